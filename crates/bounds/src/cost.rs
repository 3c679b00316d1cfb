//! Lower bounds on a chain's cost that need no search. Every solver takes its bound from here.

use std::collections::HashSet;
use std::slice;

use minchain_core::{BigUint, Costs, Op, Ops};

use crate::{add_sub_lower_bound, lower_bound, naf_weight};

/// What the theorems say of every chain that starts from 1 alone and holds some targets.
///
/// It does not hold for chains that start from given powers.
///
/// ```
/// use minchain_bounds::Floor;
/// use minchain_core::{Costs, Ops};
///
/// // A squaring weighs 4, and any other step 5. Three steps for 191 are not squarings.
/// let floor = Floor::new(&191u8.into(), Ops::Add, Costs::new("1".parse()?, "0.8".parse()?)?);
/// assert_eq!((floor.length(), floor.weight(0)), (10, 43));
/// // A search has shown that it takes 11 steps.
/// assert_eq!(floor.weight(11), 47);
/// # Ok::<(), minchain_core::CostError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Floor {
    costs: Costs,
    length: u64,
    /// The fewest steps that are not squarings.
    multiplications: u64,
    /// Where squarings are dear: every chain has at least the steps of one of these.
    reaches: Vec<Reach>,
}

impl Floor {
    /// The bounds for one target, with the steps of `ops`.
    pub fn new(target: &BigUint, ops: Ops, costs: Costs) -> Self {
        Self::for_all(slice::from_ref(target), ops, costs)
    }

    /// The bounds for one chain through all of `targets`, which ascend and do not repeat.
    pub fn for_all(targets: &[BigUint], ops: Ops, costs: Costs) -> Self {
        let made = targets.iter().filter(|target| target.bits() > 1);
        let mut floor =
            Self { costs, length: made.count() as u64, multiplications: 0, reaches: Vec::new() };
        // A product outgrows every bound below.
        let Some(largest) = targets.last().filter(|_| floor.length > 0 && !ops.allows(Op::Mul))
        else {
            return floor;
        };
        floor.length = match ops.allows(Op::Sub) {
            true => targets.iter().map(add_sub_lower_bound).fold(floor.length, u64::max),
            false => ascending_steps(targets),
        };
        floor.multiplications = multiplications(targets, ops);
        if costs.square_weight() > costs.mul_weight() {
            floor.reaches = reaches(largest).collect();
        }
        floor
    }

    /// No chain has fewer steps.
    pub fn length(&self) -> u64 {
        self.length
    }

    /// No chain weighs less, given that none has fewer than `min_length` steps.
    pub fn weight(&self, min_length: u64) -> u64 {
        let (mul, square) = (self.costs.mul_weight(), self.costs.square_weight());
        let length = min_length.max(self.length);
        // Steps beyond those that a chain must have are charged the lower of the two prices.
        let weight = |squarings: u64, others: u64| {
            let rest = length.saturating_sub(squarings + others).saturating_mul(mul.min(square));
            (squarings * square + others * mul).saturating_add(rest)
        };
        let reaching = self.reaches.iter();
        (reaching.map(|reach| weight(reach.squarings, reach.others.max(self.multiplications))))
            .min()
            .unwrap_or_else(|| weight(0, self.multiplications))
    }
}

/// The fewest powers of 2 that make `target` with the steps of `ops`.
pub fn nonzero_digits(target: &BigUint, ops: Ops) -> u64 {
    if ops.allows(Op::Sub) { naf_weight(target) } else { target.count_ones() }
}

/// The least weight of a chain that reaches `value` or more by sums and differences, and in which at
/// least `multiplications` steps are not squarings. It never falls as `value` grows.
pub fn weight_to_reach(value: &BigUint, multiplications: u64, costs: Costs) -> u64 {
    let (mul, square) = (costs.mul_weight(), costs.square_weight());
    if value.bits() <= 1 && multiplications == 0 {
        return 0;
    }
    // One more multiplication saves at most one squaring, which pays only if that is dearer.
    let worth_trying = if square <= mul { multiplications as usize + 1 } else { usize::MAX };
    (reaches(value).take(worth_trying))
        .map(|reach| reach.squarings * square + reach.others.max(multiplications) * mul)
        .min()
        .unwrap_or(0)
}

/// So many other steps need so many squarings to reach some value.
#[derive(Clone, Copy, Debug)]
struct Reach {
    squarings: u64,
    others: u64,
}

/// The [`Reach`] for 0, 1, 2, … other steps, until one squaring is enough.
///
/// By Knuth's Theorem 4.6.3A, s ≥ 1 squarings and m other steps reach at most 2^(s−1)·F(m+3), where
/// F are the Fibonacci numbers. A subtraction makes nothing larger, so it holds with those too.
fn reaches(value: &BigUint) -> impl Iterator<Item = Reach> {
    let mut pair = Some((BigUint::from(2u8), BigUint::from(3u8)));
    (0..).map_while(move |others| {
        let (fibonacci, next) = pair.take()?;
        let shift = value.bits().saturating_sub(fibonacci.bits());
        let squarings = 1 + shift + u64::from(&(&fibonacci << shift) < value);
        pair = (squarings > 1).then(|| (next.clone(), fibonacci + next));
        Some(Reach { squarings, others })
    })
}

/// In a chain that only adds, the elements up to a target form a chain for it, and an element at
/// most doubles the one before.
fn ascending_steps(targets: &[BigUint]) -> u64 {
    let one = BigUint::from(1u8);
    let (mut steps, mut previous) = (0, &one);
    for target in targets.iter().filter(|target| target.bits() > 1) {
        let shift = target.bits().saturating_sub(previous.bits());
        let doublings = shift + u64::from(previous << shift < *target);
        steps = lower_bound(target).max(steps + doublings);
        previous = target;
    }
    steps
}

/// A squaring keeps the odd part and the number of nonzero digits. So each odd part but 1 takes
/// another step, and such a step at most doubles the most digits of any element.
fn multiplications(targets: &[BigUint], ops: Ops) -> u64 {
    let digits = targets.iter().map(|target| nonzero_digits(target, ops)).max().unwrap_or(1);
    let for_digits = u64::from(digits.next_power_of_two().ilog2());
    if targets.len() == 1 {
        return for_digits;
    }
    let odd_part = |target: &BigUint| target >> target.trailing_zeros().unwrap_or(0);
    let odd_parts: HashSet<_> = targets.iter().map(odd_part).filter(|odd| odd.bits() > 1).collect();
    for_digits.max(odd_parts.len() as u64)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Notes the last two values and the counts of steps of every chain of up to `length` steps.
    fn walk(
        values: &mut Vec<u32>,
        squarings: u64,
        (ops, length): (Ops, u64),
        ends: &mut HashSet<([u32; 2], u64, u64)>,
    ) {
        let steps = values.len() - 1;
        let mut last = [values[steps.saturating_sub(1)], values[steps]];
        last.sort_unstable();
        ends.insert((last, squarings, steps as u64 - squarings));
        if steps as u64 == length {
            return;
        }
        for (high, low) in (0..=steps).flat_map(|high| (0..=high).map(move |low| (high, low))) {
            let (a, b) = (values[high], values[low]);
            let difference = (ops == Ops::AddSub && a != b).then(|| a.abs_diff(b));
            for value in difference.into_iter().chain([a + b]) {
                if !values.contains(&value) {
                    values.push(value);
                    walk(values, squarings + u64::from(a == b), (ops, length), ends);
                    values.pop();
                }
            }
        }
    }

    #[test]
    fn no_chain_weighs_less_than_a_bound() {
        for (ops, length) in [(Ops::Add, 8), (Ops::AddSub, 7)] {
            let mut ends = HashSet::new();
            walk(&mut vec![1], 0, (ops, length), &mut ends);
            for square in ["0.01", "0.8", "1", "1.2", "2", "9"] {
                let costs = Costs::new(1.into(), square.parse().unwrap()).unwrap();
                for &(last, squarings, others) in &ends {
                    let weight = squarings * costs.square_weight() + others * costs.mul_weight();
                    let both = last.map(BigUint::from);
                    for targets in [&both[..1], &both[1..], &both[usize::from(last[1] == 1)..]] {
                        let floor = Floor::for_all(targets, ops, costs);
                        assert!(floor.weight(squarings + others) <= weight, "{last:?}, {square}");
                    }
                    assert!(weight_to_reach(&both[1], others, costs) <= weight, "{last:?}");
                }
            }
        }
    }

    #[test]
    fn the_bound_charges_the_steps_that_must_be_dear() {
        let bound = |target: &BigUint, square: &str| {
            let costs = Costs::new(1.into(), square.parse().unwrap()).unwrap();
            costs.of_weight(Floor::new(target, Ops::Add, costs).weight(0)).to_string()
        };
        assert_eq!(bound(&((BigUint::from(1u8) << 255) - 21u8), "0.8"), "210.4");
        // 1, 2, 3, 5, 8, 13 has one squaring.
        assert_eq!(bound(&13u8.into(), "9"), "13");
        assert_eq!(bound(&1u8.into(), "9"), "0");
    }
}
