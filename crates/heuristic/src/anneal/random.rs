//! Seeded random choices, in integers, that are the same on every machine.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};

pub(super) struct Random(ChaCha8Rng);

impl Random {
    /// One of the independent streams of `seed`.
    pub(super) fn new(seed: u64, stream: u64) -> Self {
        let mut generator = ChaCha8Rng::seed_from_u64(seed);
        generator.set_stream(stream);
        Self(generator)
    }

    /// A number in `0..end`, for an `end` below 2^32; 0 if that is empty.
    pub(super) fn below(&mut self, end: usize) -> usize {
        ((u64::from(self.0.next_u32()) * end as u64) >> 32) as usize
    }

    pub(super) fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    pub(super) fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    pub(super) fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }

    /// 0 half of the time, 1 a quarter of the time, and so on.
    pub(super) fn geometric(&mut self) -> usize {
        self.0.next_u32().trailing_zeros() as usize
    }

    /// A nearly exponential variate: its chance to exceed x halves with every `half_life`.
    pub(super) fn exponential(&mut self, half_life: u64) -> u64 {
        self.geometric() as u64 * half_life + self.below(half_life as usize) as u64
    }
}
