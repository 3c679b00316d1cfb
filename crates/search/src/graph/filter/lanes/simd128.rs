//! The kernel for WebAssembly. A module either has these instructions or does not load.
#![allow(unsafe_code, reason = "a vector kernel")]

use std::arch::wasm32::*;

use super::{InstructionSet, Lanes, Portable, Screen};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Simd128;

/// `offset` less `slope` times each of the first 4 of `weights`.
#[inline(always)]
fn less(offset: v128, weights: &[u32], slope: u32) -> v128 {
    // SAFETY: the load reads the 4 weights of the slice, and needs no alignment.
    let weights = unsafe { v128_load(weights[..4].as_ptr().cast()) };
    u32x4_sub(offset, u32x4_mul(weights, u32x4_splat(slope)))
}

/// All ones in each lane of `scaled` whose quotient is small enough.
#[inline(always)]
fn small(scaled: v128, screen: Screen<u32>) -> v128 {
    // Shifts are modulo 32, so this rotates by 0 too.
    let quotients = v128_or(u32x4_shr(scaled, screen.twos), u32x4_shl(scaled, 32 - screen.twos));
    u32x4_le(quotients, u32x4_splat(screen.most))
}

/// One bit for each of 8 weights whose quotient is small enough, given the offsets of each 4.
#[inline(always)]
fn within([low, high]: [v128; 2], weights: &[u32], screen: Screen<u32>) -> u32 {
    let low = small(less(low, weights, screen.slope), screen);
    let high = small(less(high, &weights[4..], screen.slope), screen);
    i16x8_bitmask(i16x8_narrow_i32x4(low, high)).into()
}

impl Lanes<u32> for Simd128 {
    const WIDTH: usize = 8;

    #[inline(always)]
    fn passing(self, weights: &[u32], screen: Screen<u32>) -> u32 {
        within([u32x4_splat(screen.offset); 2], &weights[..8], screen)
    }

    #[inline(always)]
    fn passing_pairs(
        self,
        ends: &[u32],
        end_slope: u32,
        weights: &[u32],
        screen: Screen<u32>,
    ) -> u32 {
        let (ends, offset) = (&ends[..8], u32x4_splat(screen.offset));
        within(
            [less(offset, ends, end_slope), less(offset, &ends[4..], end_slope)],
            &weights[..8],
            screen,
        )
    }
}

/// Processors have no quick product of 64-bit lanes of this width.
impl Lanes<u64> for Simd128 {
    const WIDTH: usize = <Portable as Lanes<u64>>::WIDTH;

    #[inline(always)]
    fn passing(self, weights: &[u64], screen: Screen<u64>) -> u32 {
        Portable.passing(weights, screen)
    }

    #[inline(always)]
    fn passing_pairs(
        self,
        ends: &[u64],
        end_slope: u64,
        weights: &[u64],
        screen: Screen<u64>,
    ) -> u32 {
        Portable.passing_pairs(ends, end_slope, weights, screen)
    }
}

impl InstructionSet for Simd128 {
    #[inline(always)]
    fn enable<T>(self, body: impl FnOnce() -> T) -> T {
        body()
    }
}
