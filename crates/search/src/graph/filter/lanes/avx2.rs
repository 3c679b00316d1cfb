//! The kernel for AVX2.
#![allow(unsafe_code, reason = "a vector kernel")]

use std::arch::x86_64::*;

use super::{Lanes, Screen};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx2(());

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        let found = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt");
        found.then_some(Self(()))
    }

    /// `offset` less `slope` times each of the first 8 of `weights`.
    #[inline(always)]
    fn less(self, offset: __m256i, weights: &[u32], slope: u32) -> __m256i {
        // SAFETY: `self` proves that AVX2 is there, and the load reads the 8 weights of the slice.
        unsafe {
            let weights = _mm256_loadu_si256(weights[..8].as_ptr().cast());
            _mm256_sub_epi32(offset, _mm256_mullo_epi32(weights, self.all(slope)))
        }
    }

    #[inline(always)]
    fn all(self, value: u32) -> __m256i {
        // SAFETY: `self` proves that AVX2 is there.
        unsafe { _mm256_set1_epi32(value as i32) }
    }

    /// One bit for each lane of `scaled` whose quotient is small enough.
    #[inline(always)]
    fn within(self, scaled: __m256i, screen: Screen<u32>) -> u32 {
        // SAFETY: `self` proves that AVX2 is there.
        unsafe {
            let quotients = _mm256_or_si256(
                _mm256_srlv_epi32(scaled, self.all(screen.twos)),
                _mm256_sllv_epi32(scaled, self.all(32 - screen.twos)),
            );
            let most = self.all(screen.most);
            let within = _mm256_cmpeq_epi32(_mm256_max_epu32(quotients, most), most);
            _mm256_movemask_ps(_mm256_castsi256_ps(within)) as u32
        }
    }
}

impl Lanes<u32> for Avx2 {
    const WIDTH: usize = 16;

    #[inline(always)]
    fn passing(self, weights: &[u32], screen: Screen<u32>) -> u32 {
        let (weights, offset) = (&weights[..16], self.all(screen.offset));
        self.within(self.less(offset, weights, screen.slope), screen)
            | self.within(self.less(offset, &weights[8..], screen.slope), screen) << 8
    }

    #[inline(always)]
    fn passing_pairs(
        self,
        ends: &[u32],
        end_slope: u32,
        weights: &[u32],
        screen: Screen<u32>,
    ) -> u32 {
        let (ends, weights, mut bits) = (&ends[..16], &weights[..16], 0);
        for half in [0, 8] {
            let offsets = self.less(self.all(screen.offset), &ends[half..], end_slope);
            bits |= self.within(self.less(offsets, &weights[half..], screen.slope), screen) << half;
        }
        bits
    }

    #[inline(always)]
    fn enable<T>(self, body: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        fn run<T>(body: impl FnOnce() -> T) -> T {
            body()
        }
        // SAFETY: `self` proves that the features are there.
        unsafe { run(body) }
    }
}
