//! The congruent exponents with one or two one bits, which cheap squarings reach from far away.

use std::collections::HashMap;

use minchain_core::{BigUint, Costs};
use minchain_heuristic::least_depth;

use crate::request::sizes::MOST_BITS;

/// The exponents with at most two one bits, for addition chains whose squarings are no dearer than
/// their multiplications.
///
/// The binary method is then best for 2^a and for 2^a + 2^b, and its weight and depth grow with a.
/// So only the least a of each kind matters. Where a power of 2 has the residue of a lesser one, the
/// lesser serves in its place, and so the search ends when the residues repeat.
pub(super) struct Sparse {
    /// The least of either kind, as far as they matter.
    pub(super) exponents: Vec<BigUint>,
    /// The first power of 2 that was not tried, if the search was cut off.
    untried: Option<u64>,
}

impl Sparse {
    pub(super) fn new(least: &BigUint, modulus: &BigUint, costs: Costs) -> Self {
        // More squarings than this weigh more than the binary method for the least exponent.
        let most =
            least.bits() * (costs.mul_weight() + costs.square_weight()) / costs.square_weight();
        let (one, end) = (BigUint::from(1u8), (most + 1).min(MOST_BITS));
        let (residue, mut power) = (least % modulus, &one % modulus);
        let (mut exponents, mut earlier) = (Vec::new(), HashMap::new());
        for top in 0..end {
            if power == residue {
                exponents.push(&one << top);
            }
            if power == residue || earlier.contains_key(&power) {
                return Self { exponents, untried: None };
            }
            let low = earlier.get(&((&residue + modulus - &power) % modulus));
            if let Some(low) = low.filter(|_| exponents.is_empty()) {
                exponents.push((&one << top) + (&one << low));
            }
            let next = (&power << 1u8) % modulus;
            earlier.insert(std::mem::replace(&mut power, next), top);
        }
        Self { exponents, untried: Some(end) }
    }

    /// No chain within `depth` for any of these exponents weighs less.
    pub(super) fn weight(&self, depth: Option<usize>, costs: Costs) -> u64 {
        let (mul, square) = (costs.mul_weight(), costs.square_weight());
        let fits = |exponent: &&BigUint| depth.is_none_or(|depth| least_depth(exponent) <= depth);
        let within = self.exponents.iter().filter(fits);
        let weights = within.map(|n| (n.bits() - 1) * square + (n.count_ones() - 1) * mul);
        let untried = self.untried.filter(|&top| depth.is_none_or(|depth| top <= depth as u64));
        weights.chain(untried.map(|top| top * square)).min().unwrap_or(u64::MAX)
    }
}
