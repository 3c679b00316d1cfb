//! Division by multiplication: what every kernel computes.

use std::fmt::Debug;

use num_traits::{PrimInt, WrappingMul, WrappingSub};

/// A number in a table: 32 bits for chains of up to 31 steps, and 64 bits for longer ones.
pub(crate) trait Weight:
    PrimInt + WrappingMul + WrappingSub + Into<u64> + Default + Debug + Send + Sync
{
    /// The low bits of `value`.
    fn low(value: u64) -> Self;
}

impl Weight for u32 {
    #[inline(always)]
    fn low(value: u64) -> Self {
        value as u32
    }
}

impl Weight for u64 {
    #[inline(always)]
    fn low(value: u64) -> Self {
        value
    }
}

/// WebAssembly has no instruction for the high half of a product, and calls a slow function instead.
const HAS_WIDE_PRODUCTS: bool = !cfg!(target_family = "wasm");

/// `a` · `b`, or the greatest word if that is less.
#[inline(always)]
pub(crate) fn capped_product(a: u64, b: u64) -> u64 {
    if !HAS_WIDE_PRODUCTS && (a | b) >> 32 == 0 { a * b } else { a.saturating_mul(b) }
}

/// The greatest common divisor of descending `keys`.
#[inline(always)]
pub(crate) fn common_divisor(keys: impl DoubleEndedIterator<Item = u64>) -> u64 {
    // Keys are often far apart, so one division first saves the binary method many turns.
    let gcd =
        |small: u64, key: u64| if small == 1 { 1 } else { num_integer::gcd(small, key % small) };
    keys.rev().reduce(gcd).unwrap_or(0)
}

/// A key, prepared for division.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Divisor {
    pub(crate) value: u64,
    /// The inverse of its odd part modulo 2^64.
    inverse: u64,
    /// ⌊(2^64 − 1) / value⌋.
    reciprocal: u64,
    twos: u32,
    pub(crate) ones: u32,
}

impl Divisor {
    #[inline(always)]
    pub(crate) fn new(value: u64) -> Self {
        let twos = value.trailing_zeros();
        let odd = value >> twos;
        // The first guess is right to 5 bits, and each of Newton's steps doubles that.
        let newton = |guess: u64| guess.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(guess)));
        let inverse = newton(newton(newton(newton(odd.wrapping_mul(3) ^ 2))));
        Self { value, inverse, reciprocal: u64::MAX / value, twos, ones: value.count_ones() }
    }

    /// `dividend / self` if that is whole, and else a number above 2^64 / `self`.
    #[inline(always)]
    pub(crate) fn quotient(self, dividend: u64) -> u64 {
        dividend.wrapping_mul(self.inverse).rotate_right(self.twos)
    }

    #[inline(always)]
    pub(crate) fn divides(self, dividend: u64) -> bool {
        self.quotient(dividend) <= self.reciprocal
    }

    /// ⌊`dividend` / `self`⌋ or one less, since the reciprocal is within 1 of 2^64 / `self`.
    #[inline(always)]
    pub(crate) fn floor_or_less(self, dividend: u64) -> u64 {
        if !HAS_WIDE_PRODUCTS {
            return dividend / self.value;
        }
        ((u128::from(dividend) * u128::from(self.reciprocal)) >> 64) as u64
    }

    /// ⌊`dividend` / `self`⌋ or one more.
    #[inline(always)]
    pub(crate) fn floor_or_more(self, dividend: u64) -> u64 {
        self.floor_or_less(dividend) + 1
    }

    /// `value` over the odd part, modulo the width of a weight.
    #[inline(always)]
    pub(crate) fn scaled<W: Weight>(self, value: u64) -> W {
        W::low(value.wrapping_mul(self.inverse))
    }

    /// The screen for (`rest` − w·`key`) / `self` ≤ `most`.
    #[inline(always)]
    pub(crate) fn screen<W: Weight>(self, rest: u64, key: u64, most: u64) -> Screen<W> {
        Screen {
            offset: self.scaled(rest),
            slope: self.scaled(key),
            twos: self.twos.min(W::zero().count_zeros() - 1),
            most: W::low(most.min(W::max_value().into())),
        }
    }
}

/// For a whole quotient q, `offset − w·slope` is q·2^twos modulo the width of a weight. Rotating that
/// right gives q without its lost top bits, which is at most q. So w passes if q ≤ `most`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Screen<W> {
    pub(super) offset: W,
    pub(super) slope: W,
    pub(super) twos: u32,
    pub(super) most: W,
}
