//! A lower bound for a target of any size.

use minchain_bounds::Floor;
use minchain_core::{BigUint, Costs, Ops};
use num_traits::Zero;

/// Trial division goes up to 2 to this power.
const TRIAL_BITS: u64 = 16;

/// No Lucas chain for `target`, or none of the continued-fraction kind, weighs less.
pub(crate) fn least_weight(target: &BigUint, costs: Costs, continued_fraction: bool) -> u64 {
    let parts = if continued_fraction { 1 } else { most_factors(target) };
    Floor::new(target, Ops::Lucas, costs).weight(least_length(target, parts))
}

/// The fewest steps in which a product of at most `parts` [simple](crate::growth) chains reaches
/// `target`.
///
/// Simple chains of i and j steps make at most F(i + 2)·F(j + 2), which is at most 2·F(i + j + 1):
/// the difference is (F(i + 1) − F(i))·(F(j + 1) − F(j)). So a product grows most if all its parts
/// but one are single doublings, and the more of those the better.
fn least_length(target: &BigUint, parts: u64) -> u64 {
    if target.bits() <= 1 {
        return 0;
    }
    // Every part is at least 2, so the shift leaves 2 or more.
    let doublings = parts.clamp(1, target.bits() - 1) - 1;
    let rest = ((target - 1u8) >> doublings) + 1u8;
    let (mut before, mut end, mut steps) = (BigUint::from(1u8), BigUint::from(2u8), 1);
    while end < rest {
        before += &end;
        std::mem::swap(&mut before, &mut end);
        steps += 1;
    }
    doublings + steps
}

/// At least the number of prime factors of `target`, with their repeats.
fn most_factors(target: &BigUint) -> u64 {
    let (mut rest, mut count) = (target.clone(), 0);
    let trial_bits = TRIAL_BITS.min(target.bits().div_ceil(2));
    for prime in primal::Sieve::new(1 << trial_bits).primes_from(0) {
        while (&rest % prime).is_zero() {
            (rest, count) = (rest / prime, count + 1);
        }
    }
    // Every factor that is left exceeds 2^trial_bits.
    count + (rest.bits() - 1) / trial_bits
}
