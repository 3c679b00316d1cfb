//! What the three searches build their chains with.

pub(crate) mod best;
pub(crate) mod descent;
pub(crate) mod draft;
pub(crate) mod knapsack;
pub(crate) mod stock;

use minchain_core::BigUint;

/// The fewest doublings that take `from`, which is positive, to `to` or beyond.
pub(crate) fn doublings(from: u64, to: u64) -> u64 {
    if from >= to {
        return 0;
    }
    let shift = from.leading_zeros() - to.leading_zeros();
    u64::from(shift) + u64::from(from << shift < to)
}

/// [`doublings`] for large numbers.
pub(crate) fn long_doublings(from: &BigUint, to: &BigUint) -> u64 {
    let shift = to.bits().saturating_sub(from.bits());
    shift + u64::from(from << shift < *to)
}

/// A positive number as its odd part and the zeros below that.
pub(crate) fn odd_part(value: &BigUint) -> (BigUint, u64) {
    let zeros = value.trailing_zeros().unwrap_or(0);
    (value >> zeros, zeros)
}
