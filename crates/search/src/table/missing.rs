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
    first: u64,
    words: &'a [u64],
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
            let is_missing = bounds.iter().rev().map(|&bound| u32::from(bound) > length);
            is_missing.fold(0, |word, bit| word << 1 | u64::from(bit))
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
    pub(super) fn iter(&self) -> impl DoubleEndedIterator<Item = u64> + '_ {
        let words = self.bits.iter().enumerate().filter(|(_, word)| **word != 0);
        words.flat_map(move |(index, &word)| {
            let ones = (0..64).filter(move |bit| word >> bit & 1 != 0);
            ones.map(move |bit| self.bounds.first + index as u64 * 64 + bit)
        })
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
