//! Finds the numbers of a given size in a short descending list, in two looks and with no branch.

use std::ops::Range;

/// The leading bits that tell buckets apart.
const BITS: u32 = 7;
const COUNT: usize = 1 << BITS;

#[derive(Clone, Debug)]
pub(crate) struct Buckets {
    shift: u32,
    /// How many numbers lie in each bucket or above it.
    from: [u32; COUNT + 1],
}

impl Buckets {
    /// For `numbers` in any order, none of which exceeds `largest`.
    pub(super) fn new(largest: u64, numbers: impl Iterator<Item = u64>) -> Self {
        let shift = (largest.ilog2() + 1).saturating_sub(BITS);
        let mut counts = [0u32; COUNT + 1];
        numbers.for_each(|number| counts[(number >> shift) as usize] += 1);
        (0..COUNT).rev().for_each(|bucket| counts[bucket] += counts[bucket + 1]);
        Self { shift, from: counts }
    }

    /// The places of all the numbers in `least..=most`, and of a few neighbours.
    #[inline(always)]
    pub(crate) fn places(&self, least: u64, most: u64) -> Range<usize> {
        let first = (most >> self.shift).min(COUNT as u64 - 1) + 1;
        let last = (least >> self.shift).min(COUNT as u64);
        self.from[first as usize] as usize..self.from[last as usize] as usize
    }

    /// Hands out the places of the numbers, one for each call with one of them.
    pub(super) fn dealer(&self) -> impl FnMut(u64) -> usize + use<> {
        let Self { shift, mut from } = *self;
        move |number| {
            let end = &mut from[(number >> shift) as usize];
            *end -= 1;
            *end as usize
        }
    }
}
