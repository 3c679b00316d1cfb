//! The vector kernels, in a portable form and for AVX2, AVX-512 and WebAssembly.
//!
//! The completion filter's kernel screens many weights w at once: can (rest − w·key) / divisor be a
//! whole number of the right size? It works modulo the width of a weight, so it serves targets of any
//! size, and never turns a true case away. The table's kernel looks many sums up in a set of bits.
//!
//! Another instruction set is a file like `avx2`, and a line each in [`Kernel`], [`Kernel::available`]
//! and [`with_lanes`].

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod portable;
mod screen;
#[cfg(target_feature = "simd128")]
mod simd128;
#[cfg(test)]
mod tests;

pub(crate) use self::portable::Portable;
pub(crate) use self::screen::{Divisor, Screen, Weight, capped_product, common_divisor};

/// The most weights that a kernel takes. A list of weights has so many to spare at its end.
pub(crate) const PADDING: usize = 16;

/// The numbers that the table's kernels take at once.
pub(crate) type Eight = [u32; 8];

/// `offset` + w·`slope` modulo 2^32, for weights w from `least` up.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Line {
    pub(crate) offset: u32,
    pub(crate) slope: u32,
    pub(crate) least: u32,
}

/// A value of such a type proves that the processor has the instructions.
pub(crate) trait InstructionSet: Copy {
    /// Compiles `body` for this instruction set, so that the kernels are inlined into it.
    fn enable<T>(self, body: impl FnOnce() -> T) -> T;

    /// Writes the value of `line` at each of `weights` to `sums`. Returns how many of the weights come
    /// before the first that is too small for it.
    #[inline(always)]
    fn sums(self, weights: &Eight, line: Line, sums: &mut Eight) -> usize {
        portable::sums(weights, line, sums)
    }

    /// One bit for each of `places` at which `set` has a one. It has none past its end.
    #[inline(always)]
    fn members(self, set: &[u64], places: &Eight) -> u32 {
        portable::members(set, places)
    }
}

/// The screen for weights of one width.
pub(crate) trait Lanes<W: Weight>: InstructionSet {
    /// How many weights it takes at once.
    const WIDTH: usize;

    /// One bit for each of the first [`Self::WIDTH`] of `weights` that passes `screen`.
    fn passing(self, weights: &[W], screen: Screen<W>) -> u32;

    /// The same, where each of `ends` times `end_slope` comes off the screen's offset too.
    fn passing_pairs(self, ends: &[W], end_slope: W, weights: &[W], screen: Screen<W>) -> u32;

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

/// The instruction set that a search uses.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Kernel {
    // A second copy of every scan would only make the page larger.
    #[cfg(not(target_feature = "simd128"))]
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(avx512::Avx512),
    #[cfg(target_feature = "simd128")]
    Simd128(simd128::Simd128),
}

impl Kernel {
    /// The one that needs no look at the processor.
    #[cfg(not(target_feature = "simd128"))]
    const BASELINE: Self = Self::Portable;
    #[cfg(target_feature = "simd128")]
    const BASELINE: Self = Self::Simd128(simd128::Simd128);

    /// Those that this processor has, fastest last.
    pub(crate) fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let vector =
            [avx2::Avx2::detect().map(Self::Avx2), avx512::Avx512::detect().map(Self::Avx512)];
        #[cfg(not(target_arch = "x86_64"))]
        let vector = [None];
        [Self::BASELINE].into_iter().chain(vector.into_iter().flatten())
    }
}

impl Default for Kernel {
    fn default() -> Self {
        Self::available().last().unwrap_or(Self::BASELINE)
    }
}

/// Evaluates `body` with `lanes` as the instruction set of a [`Kernel`].
macro_rules! with_lanes {
    ($kernel:expr, |$lanes:ident| $body:expr) => {{
        match $kernel {
            #[cfg(not(target_feature = "simd128"))]
            $crate::graph::filter::lanes::Kernel::Portable => {
                let $lanes = $crate::graph::filter::lanes::Portable;
                $body
            }
            #[cfg(target_arch = "x86_64")]
            $crate::graph::filter::lanes::Kernel::Avx2($lanes) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::graph::filter::lanes::Kernel::Avx512($lanes) => $body,
            #[cfg(target_feature = "simd128")]
            $crate::graph::filter::lanes::Kernel::Simd128($lanes) => $body,
        }
    }};
}
pub(crate) use with_lanes;
