//! The numbers that may yet turn out to have a chain of one length.

use minchain_core::round::{Outcome, Report};
use minchain_core::{Limits, Stop};
use serde::Serialize;

use super::bounds::{STRIDE, UpperBounds};

#[derive(Serialize)]
pub(super) struct Missing<'a> {
    pub(super) length: u32,
    bounds: &'a mut UpperBounds,
    /// The bounds say the same, but a walk looks at random places, and bits fit a nearer cache.
    bits: Vec<u64>,
}

/// A view of the set that a tight loop can keep in registers.
#[derive(Clone, Copy)]
pub(super) struct Bits<'a> {
    /// The number that the first bit stands for.
    pub(super) first: u64,
    pub(super) words: &'a [u64],
}

impl Bits<'_> {
    #[inline(always)]
    pub(super) fn contains(self, n: u64) -> bool {
        let place = n.wrapping_sub(self.first);
        let word = usize::try_from(place / 64).ok().and_then(|word| self.words.get(word));
        word.is_some_and(|word| word >> (place % 64) & 1 != 0)
    }
}

impl<'a> Missing<'a> {
    pub(super) fn new(
        bounds: &'a mut UpperBounds,
        length: u32,
        limits: &Limits,
    ) -> Result<Self, Stop> {
        let word = |bounds: &[u8]| {
            let mut flags = [0; 64];
            for (flag, &bound) in flags.iter_mut().zip(bounds) {
                *flag = u8::from(u32::from(bound) > length);
            }
            // The product gathers the low bits of eight bytes in its top byte.
            let byte = |&eight| u64::from_le_bytes(eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
            flags.as_chunks().0.iter().rev().fold(0, |word, eight| word << 8 | byte(eight))
        };
        let mut bits = Vec::new();
        for part in bounds.lengths.chunks(STRIDE) {
            limits.check()?;
            bits.extend(part.chunks(64).map(word));
        }
        Ok(Self { length, bits, bounds })
    }

    #[inline(always)]
    pub(super) fn bits(&self) -> Bits<'_> {
        Bits { first: self.bounds.first, words: &self.bits }
    }

    /// Whether every product ab with l(a) + l(b) within the length is known already.
    pub(super) fn lacks_products(&self) -> bool {
        self.bounds.first == 1
    }

    /// In ascending order.
    pub(super) fn iter(&self) -> impl Iterator<Item = u64> + '_ {
        self.bits.iter().enumerate().flat_map(move |(index, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            let ones = rests.take_while(|&rest| rest != 0).map(u64::trailing_zeros);
            ones.map(move |bit| self.bounds.first + index as u64 * 64 + u64::from(bit))
        })
    }

    pub(super) fn greatest(&self) -> Option<u64> {
        let index = self.bits.iter().rposition(|&word| word != 0)?;
        Some(self.bounds.first + index as u64 * 64 + u64::from(self.bits[index].ilog2()))
    }

    /// What stood for these numbers in the names of release 0.1.0.
    pub(super) fn former_name(&self) -> String {
        let count: u64 = self.bits.iter().map(|word| u64::from(word.count_ones())).sum();
        format!("{count}-from-{}-in-{}", self.bounds.first, self.length)
    }

    /// What a unit reports when it has found chains for `numbers`: their places, at 32 bits each.
    pub(super) fn outcome(&self, numbers: impl IntoIterator<Item = u64>) -> Outcome {
        let places = numbers.into_iter().map(|n| (n - self.bounds.first) as u32);
        Outcome::new(false, places.flat_map(u32::to_le_bytes).collect())
    }

    /// Removes the numbers that the units of `report` have found chains for.
    pub(super) fn remove_found(&mut self, report: &Report) {
        for &place in report.finished().flat_map(|(_, outcome)| outcome.data.as_chunks().0) {
            self.remove(self.bounds.first.wrapping_add(u32::from_le_bytes(place).into()));
        }
    }

    /// Records that `n` has a chain.
    pub(super) fn remove(&mut self, n: u64) {
        if self.bits().contains(n) {
            let place = (n - self.bounds.first) as usize;
            self.bits[place / 64] &= !(1 << (place % 64));
            self.bounds.lengths[place] = self.length as u8;
        }
    }
}
