//! The kernel for AVX-512. It screens weights of 32 bits, and leaves the rest to AVX2.
#![allow(unsafe_code, reason = "a vector kernel")]

use std::arch::x86_64::*;

use super::avx2::Avx2;
use super::{Eight, InstructionSet, Lanes, Line, Screen};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx512(Avx2);

impl Avx512 {
    pub(super) fn detect() -> Option<Self> {
        Avx2::detect().filter(|_| is_x86_feature_detected!("avx512f")).map(Self)
    }

    /// `offset` less `slope` times each of the first 16 of `weights`.
    #[inline(always)]
    fn less(self, offset: __m512i, weights: &[u32], slope: u32) -> __m512i {
        // SAFETY: `self` proves that AVX-512F is there, and the load reads the 16 weights of the slice.
        unsafe {
            let weights = _mm512_loadu_si512(weights[..16].as_ptr().cast());
            _mm512_sub_epi32(offset, _mm512_mullo_epi32(weights, self.all(slope)))
        }
    }

    #[inline(always)]
    fn all(self, value: u32) -> __m512i {
        // SAFETY: `self` proves that AVX-512F is there.
        unsafe { _mm512_set1_epi32(value as i32) }
    }

    /// One bit for each lane of `scaled` whose quotient is small enough.
    #[inline(always)]
    fn within(self, scaled: __m512i, screen: Screen<u32>) -> u32 {
        // SAFETY: `self` proves that AVX-512F is there.
        unsafe {
            let quotients = _mm512_rorv_epi32(scaled, self.all(screen.twos));
            _mm512_cmple_epu32_mask(quotients, self.all(screen.most)).into()
        }
    }
}

impl Lanes<u32> for Avx512 {
    const WIDTH: usize = 16;

    #[inline(always)]
    fn passing(self, weights: &[u32], screen: Screen<u32>) -> u32 {
        self.within(self.less(self.all(screen.offset), weights, screen.slope), screen)
    }

    #[inline(always)]
    fn passing_pairs(
        self,
        ends: &[u32],
        end_slope: u32,
        weights: &[u32],
        screen: Screen<u32>,
    ) -> u32 {
        let offsets = self.less(self.all(screen.offset), ends, end_slope);
        self.within(self.less(offsets, weights, screen.slope), screen)
    }
}

impl Lanes<u64> for Avx512 {
    const WIDTH: usize = <Avx2 as Lanes<u64>>::WIDTH;

    #[inline(always)]
    fn passing(self, weights: &[u64], screen: Screen<u64>) -> u32 {
        self.0.passing(weights, screen)
    }

    #[inline(always)]
    fn passing_pairs(
        self,
        ends: &[u64],
        end_slope: u64,
        weights: &[u64],
        screen: Screen<u64>,
    ) -> u32 {
        self.0.passing_pairs(ends, end_slope, weights, screen)
    }
}

impl InstructionSet for Avx512 {
    #[inline(always)]
    fn sums(self, weights: &Eight, line: Line, sums: &mut Eight) -> usize {
        self.0.sums(weights, line, sums)
    }

    #[inline(always)]
    fn members(self, set: &[u64], places: &Eight) -> u32 {
        self.0.members(set, places)
    }

    #[inline(always)]
    fn enable<T>(self, body: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx512f,avx2,bmi1,bmi2,popcnt")]
        fn run<T>(body: impl FnOnce() -> T) -> T {
            body()
        }
        // SAFETY: `self` proves that the features are there.
        unsafe { run(body) }
    }
}
