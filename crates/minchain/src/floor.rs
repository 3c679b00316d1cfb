//! Lower bounds on a chain's weight that need no search.

use minchain_core::{BigUint, Costs, Ops};

/// What the theorems say of every chain that holds one target.
#[derive(Clone, Copy)]
pub(crate) struct Floor {
    costs: Costs,
    /// The fewest steps.
    pub(crate) length: u64,
    /// The fewest steps that are not squarings.
    multiplications: u64,
}

impl Floor {
    pub(crate) fn new(target: &BigUint, ops: Ops, costs: Costs) -> Self {
        let length = match ops {
            Ops::AddSub => minchain_bounds::add_sub_lower_bound(target),
            _ => minchain_bounds::lower_bound(target),
        };
        // A squaring keeps the number of nonzero digits, and any other step at most doubles it.
        let multiplications = digits(target, ops).next_power_of_two().ilog2().into();
        Self { costs, length, multiplications }
    }

    /// No chain of `length` steps or more weighs less.
    pub(crate) fn weight(self, length: u64) -> u64 {
        let (mul, square) = (self.costs.mul_weight(), self.costs.square_weight());
        // Every step pays the lower price, and some must pay more. The first is a squaring.
        let dear_steps = if square <= mul { self.multiplications } else { length.min(1) };
        length * mul.min(square) + dear_steps * mul.abs_diff(square)
    }
}

/// The fewest powers of 2 that make `target` with the steps of `ops`.
pub(crate) fn digits(target: &BigUint, ops: Ops) -> u64 {
    match ops {
        Ops::AddSub => minchain_bounds::naf_weight(target),
        _ => target.count_ones(),
    }
}

/// The least weight of a chain that reaches `value` or more, and in which at least `multiplications`
/// steps are not squarings. It never falls as `value` grows.
///
/// By Knuth's Theorem 4.6.3A, s ≥ 1 squarings and m other steps reach at most 2^(s−1)·F(m+3), where
/// F are the Fibonacci numbers. A subtraction makes nothing larger, so it holds with those too.
pub(crate) fn weight_to_reach(value: &BigUint, multiplications: u64, costs: Costs) -> u64 {
    if value.bits() <= 1 && multiplications == 0 {
        return 0;
    }
    let (mul, square) = (costs.mul_weight(), costs.square_weight());
    let (mut fibonacci, mut next) = (BigUint::from(2u8), BigUint::from(3u8));
    let mut least = u64::MAX;
    for others in 0.. {
        if others >= multiplications {
            let shift = value.bits().saturating_sub(fibonacci.bits());
            let squarings = 1 + shift + u64::from(&(&fibonacci << shift) < value);
            least = least.min(squarings * square + others * mul);
            // One more multiplication saves at most one squaring.
            if squarings == 1 || square <= mul {
                break;
            }
        }
        (fibonacci, next) = (next.clone(), fibonacci + next);
    }
    least
}
