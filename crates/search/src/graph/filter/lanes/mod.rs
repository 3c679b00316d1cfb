//! The vector kernel of the completion filter, in a portable form and for AVX2 and AVX-512.
//!
//! It screens many weights w at once: can (rest − w·key) / divisor be a whole number of the right
//! size? It works modulo the width of a weight, so it serves targets of any size, and never turns a
//! true case away.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod screen;

pub(crate) use self::screen::{Divisor, Screen, Weight, common_divisor};

/// The most weights that a kernel takes. A list of weights has so many to spare at its end.
pub(crate) const PADDING: usize = 16;

/// An instruction set. A value of such a type proves that the processor has it.
pub(crate) trait Lanes<W: Weight>: Copy {
    /// How many weights it takes at once.
    const WIDTH: usize;

    /// One bit for each of the first [`Self::WIDTH`] of `weights` that passes `screen`.
    fn passing(self, weights: &[W], screen: Screen<W>) -> u32;

    /// The same, where each of `ends` times `end_slope` comes off the screen's offset too.
    fn passing_pairs(self, ends: &[W], end_slope: W, weights: &[W], screen: Screen<W>) -> u32;

    /// Compiles `body` for this instruction set, so that the screens are inlined into it.
    fn enable<T>(self, body: impl FnOnce() -> T) -> T;

    /// Whether `accepts` holds for one of `places` that passes, given the bits from each place on.
    #[inline(always)]
    fn any(
        self,
        places: std::ops::Range<usize>,
        passing: impl Fn(usize) -> u32,
        mut accepts: impl FnMut(usize) -> bool,
    ) -> bool {
        let mut first = places.start;
        // Even an empty range gets one look, which costs less than a branch that is hard to predict.
        loop {
            let mut bits = passing(first);
            while bits != 0 {
                let place = first + bits.trailing_zeros() as usize;
                if place < places.end && accepts(place) {
                    return true;
                }
                bits &= bits - 1;
            }
            first += Self::WIDTH;
            if first >= places.end {
                return false;
            }
        }
    }
}

/// The twin that runs anywhere, and that the others are tested against. It alone takes weights of
/// 64 bits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable;

impl<W: Weight> Lanes<W> for Portable {
    const WIDTH: usize = 4;

    #[inline(always)]
    fn passing(self, weights: &[W], screen: Screen<W>) -> u32 {
        self.passing_pairs(weights, W::zero(), weights, screen)
    }

    #[inline(always)]
    fn passing_pairs(self, ends: &[W], end_slope: W, weights: &[W], screen: Screen<W>) -> u32 {
        let width = <Self as Lanes<W>>::WIDTH;
        let pairs = ends[..width].iter().zip(&weights[..width]);
        pairs.enumerate().fold(0, |mask, (lane, (end, weight))| {
            let offset = screen.offset.wrapping_sub(&end.wrapping_mul(&end_slope));
            let scaled = offset.wrapping_sub(&weight.wrapping_mul(&screen.slope));
            mask | u32::from(scaled.rotate_right(screen.twos) <= screen.most) << lane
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
    Avx2(avx2::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(avx512::Avx512),
}

impl Kernel {
    /// Those that this processor has, fastest last.
    pub(crate) fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let vector =
            [avx2::Avx2::detect().map(Self::Avx2), avx512::Avx512::detect().map(Self::Avx512)];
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

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    /// Which of `PADDING` weights pass alone, and which pass with their ends.
    fn passing<W: Weight, L: Lanes<W>>(
        lanes: L,
        [ends, weights]: [&[W]; 2],
        end_slope: W,
        [single, paired]: [Screen<W>; 2],
    ) -> [u32; 2] {
        (0..PADDING).step_by(L::WIDTH).fold([0, 0], |[alone, with_end], at| {
            let pairs = lanes.passing_pairs(&ends[at..], end_slope, &weights[at..], paired);
            [alone | lanes.passing(&weights[at..], single) << at, with_end | pairs << at]
        })
    }

    /// Plants a true case among random weights, and passes what the portable kernel makes of it on.
    fn with_true_cases<W: Weight>(
        bits: u32,
        check: impl Fn([&[W]; 2], W, [Screen<W>; 2], [u32; 2]),
    ) {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for _ in 0..30_000 {
            let weight_bits = random.random_range(1..bits);
            let [ends, weights]: [[W; PADDING]; 2] = [(); 2].map(|()| {
                std::array::from_fn(|_| W::low(random.random_range(1..=1 << weight_bits)))
            });
            let [owner, key, divisor] = [(); 3].map(|()| {
                let bits = random.random_range(0..62 - weight_bits);
                let twos = random.random_range(0..=bits);
                random.random_range(1..=1u64 << (bits - twos)) << twos
            });
            let (divisor, lane) = (Divisor::new(divisor), random.random_range(0..PADDING));
            let quotient = random.random_range(1..=1 << weight_bits);
            let part = quotient * divisor.value;
            assert_eq!(divisor.quotient(part), quotient);
            assert!(
                (divisor.floor_or_less(part)..=divisor.floor_or_more(part)).contains(&quotient)
            );
            let rest = weights[lane].into() * key + part;
            let screens = [rest, rest + ends[lane].into() * owner]
                .map(|total| divisor.screen(total, key, quotient));
            let (pairs, end_slope) = ([&ends[..], &weights[..]], divisor.scaled(owner));
            let expected = passing(Portable, pairs, end_slope, screens);
            assert_eq!(expected.map(|bits| bits >> lane & 1), [1, 1]);
            check(pairs, end_slope, screens, expected);
        }
    }

    #[test]
    fn every_kernel_equals_its_twin_and_passes_true_cases() {
        with_true_cases::<u64>(60, |_, _, _, _| {});
        with_true_cases::<u32>(32, |pairs, end_slope, screens, expected| {
            for kernel in Kernel::available() {
                let found = match kernel {
                    Kernel::Portable => expected,
                    #[cfg(target_arch = "x86_64")]
                    Kernel::Avx2(lanes) => passing(lanes, pairs, end_slope, screens),
                    #[cfg(target_arch = "x86_64")]
                    Kernel::Avx512(lanes) => passing(lanes, pairs, end_slope, screens),
                };
                assert_eq!(found, expected, "{kernel:?}");
            }
        });
    }
}
