//! The kernels for AVX2.
#![allow(unsafe_code, reason = "a vector kernel")]

use std::arch::x86_64::*;

use super::{Eight, InstructionSet, Lanes, Line, Screen};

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

    /// [`Self::less`] for 4 weights of 64 bits, whose products are put together from their halves.
    #[inline(always)]
    fn less_wide(self, offset: __m256i, weights: &[u64], slope: u64) -> __m256i {
        // SAFETY: `self` proves that AVX2 is there, and the load reads the 4 weights of the slice.
        unsafe {
            let weights = _mm256_loadu_si256(weights[..4].as_ptr().cast());
            let crossed = _mm256_mullo_epi32(weights, self.all_wide(slope.rotate_left(32)));
            let high = _mm256_add_epi32(crossed, _mm256_srli_epi64::<32>(crossed));
            let low = _mm256_mul_epu32(weights, self.all_wide(slope));
            _mm256_sub_epi64(_mm256_sub_epi64(offset, low), _mm256_slli_epi64::<32>(high))
        }
    }

    #[inline(always)]
    fn all_wide(self, value: u64) -> __m256i {
        // SAFETY: `self` proves that AVX2 is there.
        unsafe { _mm256_set1_epi64x(value as i64) }
    }

    /// [`Self::within`] for lanes of 64 bits.
    #[inline(always)]
    fn within_wide(self, scaled: __m256i, screen: Screen<u64>) -> u32 {
        const SIGN: u64 = 1 << 63;
        // SAFETY: `self` proves that AVX2 is there.
        unsafe {
            let quotients = _mm256_or_si256(
                _mm256_srlv_epi64(scaled, self.all_wide(screen.twos.into())),
                _mm256_sllv_epi64(scaled, self.all_wide((64 - screen.twos).into())),
            );
            // The comparison is signed, so both sides have their signs flipped.
            let quotients = _mm256_xor_si256(quotients, self.all_wide(SIGN));
            let beyond = _mm256_cmpgt_epi64(quotients, self.all_wide(screen.most ^ SIGN));
            _mm256_movemask_pd(_mm256_castsi256_pd(beyond)) as u32 ^ 0b1111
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
}

impl Lanes<u64> for Avx2 {
    const WIDTH: usize = 8;

    #[inline(always)]
    fn passing(self, weights: &[u64], screen: Screen<u64>) -> u32 {
        let (weights, offset) = (&weights[..8], self.all_wide(screen.offset));
        self.within_wide(self.less_wide(offset, weights, screen.slope), screen)
            | self.within_wide(self.less_wide(offset, &weights[4..], screen.slope), screen) << 4
    }

    #[inline(always)]
    fn passing_pairs(
        self,
        ends: &[u64],
        end_slope: u64,
        weights: &[u64],
        screen: Screen<u64>,
    ) -> u32 {
        let (ends, weights, mut bits) = (&ends[..8], &weights[..8], 0);
        for half in [0, 4] {
            let offsets = self.less_wide(self.all_wide(screen.offset), &ends[half..], end_slope);
            let scaled = self.less_wide(offsets, &weights[half..], screen.slope);
            bits |= self.within_wide(scaled, screen) << half;
        }
        bits
    }
}

impl InstructionSet for Avx2 {
    #[inline(always)]
    fn sums(self, weights: &Eight, line: Line, sums: &mut Eight) -> usize {
        let values = self.less(self.all(line.offset), weights, line.slope.wrapping_neg());
        // SAFETY: `self` proves that AVX2 is there, and both arrays have the size of a vector.
        unsafe {
            let weights = _mm256_loadu_si256(weights.as_ptr().cast());
            _mm256_storeu_si256(sums.as_mut_ptr().cast(), values);
            let large =
                _mm256_cmpeq_epi32(_mm256_max_epu32(weights, self.all(line.least)), weights);
            _mm256_movemask_ps(_mm256_castsi256_ps(large)).trailing_ones() as usize
        }
    }

    #[inline(always)]
    fn members(self, set: &[u64], places: &Eight) -> u32 {
        // Places have 32 bits, so no more than 2^27 half words can be asked for.
        let halves = self.all(2 * set.len().min(1 << 26) as u32);
        // SAFETY: `self` proves that AVX2 is there, `places` has the size of a vector, and the gather
        // reads only half words within `set`. The low half of a word comes first on this architecture.
        unsafe {
            let places = _mm256_loadu_si256(places.as_ptr().cast());
            let indexes = _mm256_srli_epi32::<5>(places);
            let inside = _mm256_cmpgt_epi32(halves, indexes);
            let (zeros, start) = (_mm256_setzero_si256(), set.as_ptr().cast());
            let words = _mm256_mask_i32gather_epi32::<4>(zeros, start, indexes, inside);
            let signs = _mm256_sllv_epi32(words, _mm256_andnot_si256(places, self.all(31)));
            _mm256_movemask_ps(_mm256_castsi256_ps(signs)) as u32
        }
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
