//! Ascending numbers, indexed by their leading bits and laid out for the vector kernel.

use std::ops::Range;

use crate::graph::filter::lanes::{PADDING, Weight};

#[derive(Debug, Default)]
pub(crate) struct Sorted<W = u32> {
    /// The numbers, and then enough zeros that a kernel may read from any of them.
    values: Vec<W>,
    count: usize,
    /// `below[v >> shift]` counts the numbers below `v`, rounded down to a multiple of 2^shift.
    below: Vec<u32>,
    shift: u32,
}

impl<W: Weight> Sorted<W> {
    pub(crate) fn new(mut values: Vec<W>) -> Self {
        let (count, largest) = (values.len(), values.last().map_or(0, |&last| last.into()));
        let shift = (largest / (4 * count as u64 + 1) + 1).ilog2();
        let mut below = vec![0; (largest >> shift) as usize + 2];
        values.iter().for_each(|&value| below[(value.into() >> shift) as usize + 1] += 1);
        (1..below.len()).for_each(|bucket| below[bucket] += below[bucket - 1]);
        values.extend([W::zero(); PADDING]);
        Self { values, count, below, shift }
    }

    #[inline(always)]
    fn count_below(&self, value: u64) -> usize {
        let bucket = usize::try_from(value >> self.shift).unwrap_or(usize::MAX);
        let Some(&[from, to]) = self.below.get(bucket..bucket.saturating_add(2)) else {
            return self.count;
        };
        let near = &self.values[from as usize..to as usize];
        from as usize + near.partition_point(|&other| other.into() < value)
    }

    pub(crate) fn place_of(&self, value: W) -> Option<usize> {
        Some(self.count_below(value.into()))
            .filter(|&place| self.values().get(place) == Some(&value))
    }

    /// The places of the numbers in `least..=most`.
    #[inline(always)]
    pub(crate) fn places(&self, least: u64, most: u64) -> Range<usize> {
        let start = self.count_below(least);
        start..self.count_below(most.saturating_add(1)).max(start)
    }

    #[inline(always)]
    pub(crate) fn values(&self) -> &[W] {
        &self.values[..self.count]
    }

    /// The numbers from `place` on, and the zeros after them.
    #[inline(always)]
    pub(crate) fn padded_from(&self, place: usize) -> &[W] {
        &self.values[place..]
    }
}
