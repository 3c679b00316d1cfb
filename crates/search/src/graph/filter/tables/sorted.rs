//! Ascending numbers, indexed by their leading bits and laid out for the vector kernel.

use std::ops::Range;

use crate::graph::filter::lanes::{Chunk, WIDTH};

#[derive(Debug, Default)]
pub(crate) struct Sorted {
    /// The numbers, and then enough zeros that a chunk may be read from any of them.
    values: Vec<u32>,
    count: usize,
    /// `below[v >> shift]` counts the numbers below `v`, rounded down to a multiple of 2^shift.
    below: Vec<u32>,
    shift: u32,
}

impl Sorted {
    pub(crate) fn new(mut values: Vec<u32>) -> Self {
        let (count, largest) = (values.len(), values.last().copied().unwrap_or(0));
        let shift = (largest / (4 * count as u32 + 1) + 1).ilog2();
        let mut below = vec![0; (largest >> shift) as usize + 2];
        values.iter().for_each(|&value| below[(value >> shift) as usize + 1] += 1);
        (1..below.len()).for_each(|bucket| below[bucket] += below[bucket - 1]);
        values.extend([0; WIDTH]);
        Self { values, count, below, shift }
    }

    #[inline(always)]
    fn count_below(&self, value: u64) -> usize {
        let bucket = usize::try_from(value >> self.shift).unwrap_or(usize::MAX);
        let Some(&[from, to]) = self.below.get(bucket..bucket.saturating_add(2)) else {
            return self.count;
        };
        let near = &self.values[from as usize..to as usize];
        from as usize + near.partition_point(|&other| u64::from(other) < value)
    }

    pub(crate) fn place_of(&self, value: u32) -> Option<usize> {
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
    pub(crate) fn values(&self) -> &[u32] {
        &self.values[..self.count]
    }

    /// Chunks that cover `places`, each with the place of its first number. The last runs past them.
    #[inline(always)]
    pub(crate) fn chunks(&self, places: Range<usize>) -> impl Iterator<Item = (usize, &Chunk)> {
        let chunks = self.values[places.start..].as_chunks().0;
        places.step_by(WIDTH).zip(chunks)
    }
}
