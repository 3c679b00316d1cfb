//! The vector kernel of the completion filter, in a portable form and for AVX2 and AVX-512.
//!
//! It screens 16 weights w at once: can (rest − w·key) / divisor be a whole number no greater than w?
//! It works modulo 2^32, so it serves targets of any size, and never turns a true case away.
#![allow(unsafe_code, reason = "vector kernels")]

/// How many weights the kernel takes.
pub(crate) const WIDTH: usize = 16;
pub(crate) type Chunk = [u32; WIDTH];

/// A key, prepared for exact division.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Divisor {
    pub(crate) value: u64,
    /// The inverse of its odd part modulo 2^32.
    inverse: u32,
    twos: u32,
    pub(crate) ones: u32,
}

impl Divisor {
    #[inline(always)]
    pub(crate) fn new(value: u64) -> Self {
        let twos = value.trailing_zeros();
        let odd = (value >> twos) as u32;
        // The first guess is right to 5 bits, and each of Newton's steps doubles that.
        let newton = |guess: u32| guess.wrapping_mul(2u32.wrapping_sub(odd.wrapping_mul(guess)));
        Self {
            value,
            inverse: newton(newton(newton(odd.wrapping_mul(3) ^ 2))),
            twos,
            ones: value.count_ones(),
        }
    }

    /// `dividend / self`, if that is a whole number below 2^32.
    #[inline(always)]
    pub(crate) fn quotient(self, dividend: u64) -> Option<u32> {
        let quotient = ((dividend >> self.twos) as u32).wrapping_mul(self.inverse);
        (self.value.checked_mul(quotient.into()) == Some(dividend)).then_some(quotient)
    }

    /// The screen for (`rest` − w·`key`) / `self`.
    #[inline(always)]
    pub(crate) fn screen(self, rest: u64, key: u64) -> Screen {
        let scaled = |value: u64| (value as u32).wrapping_mul(self.inverse);
        Screen { offset: scaled(rest), slope: scaled(key), twos: self.twos.min(31) }
    }
}

/// For a whole quotient q, `offset − w·slope` is q·2^twos modulo 2^32. Rotating that right gives q
/// without its lost top bits, which is at most q.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Screen {
    offset: u32,
    slope: u32,
    twos: u32,
}

impl Screen {
    /// Passes the weights from `least` up.
    #[inline(always)]
    pub(crate) fn at_least(least: u64) -> Self {
        Self { offset: least.min(u32::MAX.into()) as u32, slope: 0, twos: 0 }
    }
}

/// An instruction set. A value of such a type proves that the processor has it.
pub(crate) trait Lanes: Copy {
    /// One bit for each of `weights` that passes `screen`.
    fn passing(self, weights: &Chunk, screen: Screen) -> u32;

    /// Whether any weight in `chunks` passes either of `screens`.
    #[inline(always)]
    fn any_passing(self, chunks: &[Chunk], screens: [Screen; 2]) -> bool {
        let mut passing = 0;
        for chunk in chunks {
            passing |= self.passing(chunk, screens[0]) | self.passing(chunk, screens[1]);
        }
        passing != 0
    }

    /// Whether `rest` is w·`key` + q·`other`, for one of `weights` and a q that `accepts(lane, q)`.
    /// It may overlook a q that is greater than its w.
    #[inline(always)]
    fn any_makes(
        self,
        weights: &Chunk,
        rest: u64,
        key: u64,
        other: Divisor,
        accepts: impl Fn(usize, u32) -> bool,
    ) -> bool {
        let mut passing = self.passing(weights, other.screen(rest, key));
        while passing != 0 {
            let lane = passing.trailing_zeros() as usize % WIDTH;
            let left = rest.wrapping_sub(u64::from(weights[lane]) * key);
            if other.quotient(left).is_some_and(|weight| accepts(lane, weight)) {
                return true;
            }
            passing &= passing - 1;
        }
        false
    }

    /// Compiles `body` for this instruction set, so that [`Self::passing`] is inlined into it.
    fn enable<T>(self, body: impl FnOnce() -> T) -> T;
}

/// The twin that runs anywhere, and that the others are tested against.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable;

impl Lanes for Portable {
    #[inline(always)]
    fn passing(self, weights: &Chunk, screen: Screen) -> u32 {
        weights.iter().enumerate().fold(0, |mask, (lane, &weight)| {
            let scaled = screen.offset.wrapping_sub(weight.wrapping_mul(screen.slope));
            mask | u32::from(scaled.rotate_right(screen.twos) <= weight) << lane
        })
    }

    #[inline(always)]
    fn enable<T>(self, body: impl FnOnce() -> T) -> T {
        body()
    }
}

/// The instruction set that a search uses.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Kernel {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(x86::Avx512),
}

impl Kernel {
    /// Those that this processor has, fastest last.
    pub(crate) fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let vector = [x86::Avx2::detect().map(Self::Avx2), x86::Avx512::detect().map(Self::Avx512)];
        #[cfg(not(target_arch = "x86_64"))]
        let vector = [None];
        [Self::Portable].into_iter().chain(vector.into_iter().flatten())
    }
}

impl Default for Kernel {
    fn default() -> Self {
        Self::available().last().unwrap_or(Self::Portable)
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::{Chunk, Lanes, Screen};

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

        /// One half of `chunk`.
        #[inline(always)]
        fn load(self, chunk: &Chunk, half: usize) -> __m256i {
            // SAFETY: `self` proves that AVX2 is there, and the load reads the 8 weights of the slice.
            unsafe { _mm256_loadu_si256(chunk[half..half + 8].as_ptr().cast()) }
        }

        /// The quotient that `screen` gives for each of `weights`.
        #[inline(always)]
        fn quotients(self, weights: __m256i, screen: Screen) -> __m256i {
            // SAFETY: `self` proves that AVX2 is there.
            unsafe {
                let terms = _mm256_mullo_epi32(weights, _mm256_set1_epi32(screen.slope as i32));
                let scaled = _mm256_sub_epi32(_mm256_set1_epi32(screen.offset as i32), terms);
                _mm256_or_si256(
                    _mm256_srlv_epi32(scaled, _mm256_set1_epi32(screen.twos as i32)),
                    _mm256_sllv_epi32(scaled, _mm256_set1_epi32(32 - screen.twos as i32)),
                )
            }
        }

        /// All ones in each lane whose quotient is at most its weight.
        #[inline(always)]
        fn within(self, quotients: __m256i, weights: __m256i) -> __m256i {
            // SAFETY: `self` proves that AVX2 is there.
            unsafe { _mm256_cmpeq_epi32(_mm256_max_epu32(quotients, weights), weights) }
        }
    }

    impl Lanes for Avx2 {
        #[inline(always)]
        fn passing(self, weights: &Chunk, screen: Screen) -> u32 {
            let mut mask = 0;
            for half in [0, 8] {
                let weights = self.load(weights, half);
                let within = self.within(self.quotients(weights, screen), weights);
                // SAFETY: `self` proves that AVX2 is there.
                mask |= unsafe { (_mm256_movemask_ps(_mm256_castsi256_ps(within)) as u32) << half };
            }
            mask
        }

        /// Masks are dear without AVX-512, so this makes only one.
        #[inline(always)]
        fn any_passing(self, chunks: &[Chunk], [first, second]: [Screen; 2]) -> bool {
            // SAFETY: `self` proves that AVX2 is there.
            unsafe {
                let mut any = _mm256_setzero_si256();
                for chunk in chunks {
                    for half in [0, 8] {
                        let weights = self.load(chunk, half);
                        let least = _mm256_min_epu32(
                            self.quotients(weights, first),
                            self.quotients(weights, second),
                        );
                        any = _mm256_or_si256(any, self.within(least, weights));
                    }
                }
                _mm256_movemask_ps(_mm256_castsi256_ps(any)) != 0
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

    #[derive(Clone, Copy, Debug)]
    pub(crate) struct Avx512(());

    impl Avx512 {
        pub(super) fn detect() -> Option<Self> {
            Avx2::detect().filter(|_| is_x86_feature_detected!("avx512f")).map(|_| Self(()))
        }
    }

    impl Lanes for Avx512 {
        #[inline(always)]
        fn passing(self, weights: &Chunk, screen: Screen) -> u32 {
            // SAFETY: `self` proves that AVX-512F is there, and the load reads the 16 weights.
            unsafe {
                let weights = _mm512_loadu_si512(weights.as_ptr().cast());
                let terms = _mm512_mullo_epi32(weights, _mm512_set1_epi32(screen.slope as i32));
                let scaled = _mm512_sub_epi32(_mm512_set1_epi32(screen.offset as i32), terms);
                let rotated = _mm512_rorv_epi32(scaled, _mm512_set1_epi32(screen.twos as i32));
                _mm512_cmple_epu32_mask(rotated, weights).into()
            }
        }

        #[inline(always)]
        fn enable<T>(self, body: impl FnOnce() -> T) -> T {
            #[target_feature(enable = "avx512f,bmi1,bmi2,popcnt")]
            fn run<T>(body: impl FnOnce() -> T) -> T {
                body()
            }
            // SAFETY: `self` proves that the features are there.
            unsafe { run(body) }
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    fn passing(kernel: Kernel, weights: &Chunk, screen: Screen) -> u32 {
        match kernel {
            Kernel::Portable => Portable.passing(weights, screen),
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx2(lanes) => lanes.passing(weights, screen),
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx512(lanes) => lanes.passing(weights, screen),
        }
    }

    fn any_passing(kernel: Kernel, chunks: &[Chunk], screens: [Screen; 2]) -> bool {
        match kernel {
            Kernel::Portable => Portable.any_passing(chunks, screens),
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx2(lanes) => lanes.any_passing(chunks, screens),
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx512(lanes) => lanes.any_passing(chunks, screens),
        }
    }

    #[test]
    fn every_kernel_equals_its_twin_and_passes_true_cases() {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for _ in 0..50_000 {
            let weight_bits = random.random_range(1..32);
            let weights: Chunk = std::array::from_fn(|_| random.random_range(1..=1 << weight_bits));
            let mut key = || {
                let bits = random.random_range(0..62 - weight_bits);
                let twos = random.random_range(0..=bits);
                random.random_range(1..=1u64 << (bits - twos)) << twos
            };
            let (key, divisor) = (key(), Divisor::new(key()));
            let lane = random.random_range(0..WIDTH);
            let quotient = random.random_range(1..=weights[lane]);
            let part = u64::from(quotient) * divisor.value;
            assert_eq!(divisor.quotient(part), Some(quotient));
            let screen = divisor.screen(u64::from(weights[lane]) * key + part, key);
            let expected = Portable.passing(&weights, screen);
            assert_ne!(expected & 1 << lane, 0);
            // These mostly fail, so the true case must be seen in each place.
            let (other, stray) = ([1; WIDTH], Divisor::new(key).screen(random.random(), 3));
            let by_chance = Portable.any_passing(&[weights, other], [stray; 2]);
            for kernel in Kernel::available() {
                assert_eq!(passing(kernel, &weights, screen), expected, "{kernel:?}");
                assert!(any_passing(kernel, &[weights, other], [stray, screen]), "{kernel:?}");
                assert!(any_passing(kernel, &[other, weights], [screen, stray]), "{kernel:?}");
                assert_eq!(any_passing(kernel, &[weights, other], [stray; 2]), by_chance);
            }
        }
    }
}
