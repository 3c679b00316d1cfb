//! The lower bound on the length, and the bounding sequence.

use minchain_core::{BigUint, MAX_STEPS};
use num_integer::Roots;
use serde::Serialize;

use crate::AmcError;
use crate::error::check_target;

/// No chain for `target` has fewer steps than this: ⌈log2 log2 target⌉ + 1 (Proposition 1).
///
/// The first step makes 2, and no later one does more than square the largest element.
pub fn lower_bound(target: &BigUint) -> usize {
    if target.bits() < 2 {
        return 0;
    }
    let log_rounded_up = (target - 1u8).bits();
    log_rounded_up.next_power_of_two().ilog2() as usize + 1
}

/// The least value that each element of a chain of `length` steps for `target` can have.
///
/// Each bound is the square root of the next, rounded up (equation 6), and then raised to what a
/// strictly ascending chain has at that place in any case (Remark 8).
///
/// ```
/// let bounds = minchain_amc::bounding_sequence(&921u32.into(), 7)?;
/// assert_eq!(bounds, [1u32, 2, 3, 4, 5, 6, 31, 921].map(Into::into));
/// # Ok::<(), minchain_amc::AmcError>(())
/// ```
pub fn bounding_sequence(target: &BigUint, length: usize) -> Result<Vec<BigUint>, AmcError> {
    check_target(target)?;
    if length > MAX_STEPS {
        return Err(AmcError::LengthTooLarge { length });
    }
    let mut bounds = sequence(target.clone(), length);
    if length > 0 {
        // The step from 1 to 2 outgrows a squaring, so a root bounds nothing here.
        bounds[0] = 1u8.into();
    }
    Ok(bounds)
}

fn sequence<T: Roots + Clone + From<u64>>(target: T, length: usize) -> Vec<T> {
    let mut bounds = vec![target.clone()];
    let mut root = target;
    for place in (0..length as u64).rev() {
        root = (root - T::one()).sqrt() + T::one();
        bounds.push(root.clone().max(T::from(place + 1)));
    }
    bounds.reverse();
    bounds
}

/// Theorems 7 and 9, as the least value that may follow a prefix.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Floors {
    bounds: Vec<u64>,
    may_be_square: bool,
}

impl Floors {
    pub(crate) fn new(target: u64, length: usize) -> Self {
        Self { bounds: sequence(target, length), may_be_square: target.isqrt().pow(2) == target }
    }

    /// Floors that hold for every target from `first` on, squares included.
    pub(crate) fn from_target_on(first: u64, length: usize) -> Self {
        Self { may_be_square: true, ..Self::new(first, length) }
    }

    /// Theorem 7: a smaller element at `place` falls short even if only squarings follow.
    pub(crate) fn by_squaring(&self, place: usize) -> u64 {
        self.bounds[place]
    }

    /// Theorem 9, for an element at `place` ≥ 2 that follows `previous`.
    ///
    /// Unless the target is a square, it is at most the product of the two elements before it, and
    /// each step at most squares the product of the last two elements.
    pub(crate) fn by_product(&self, place: usize, previous: u64) -> u64 {
        match self.bounds.get(place + 1) {
            Some(next) if !self.may_be_square => next.div_ceil(previous),
            _ => 0,
        }
    }
}
