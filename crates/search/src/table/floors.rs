//! Common divisor, for a walk that seeks many numbers.
//!
//! A power of two that divides all the live keys divides everything that they make. So a state need
//! only reach the least missing multiple of that power. Most states have one, and their floors lie
//! far higher: an even number is seldom among the first that need so many steps.

use std::ops::RangeInclusive;

use super::missing::Bits;
use crate::graph::walk::Key;

pub(super) struct Floors {
    pub(super) range: RangeInclusive<u64>,
    /// For each t, the least missing multiple of 2^t in the range, as long as there is one.
    by_twos: Vec<u64>,
}

impl Floors {
    pub(super) fn new(missing: Bits<'_>, range: RangeInclusive<u64>) -> Self {
        // The range may start far below the table, where nothing is missing.
        let mut floor = missing.first.max(*range.start());
        let least_multiple = |twos: u32| {
            let factors = floor.div_ceil(1 << twos)..=range.end() >> twos;
            floor = factors.map(|factor| factor << twos).find(|&n| missing.contains(n))?;
            Some(floor)
        };
        Self { by_twos: (0..64).map_while(least_multiple).collect(), range }
    }

    /// No missing number of the range that `keys` can make is below this, or they can make none.
    #[inline(always)]
    pub(super) fn of(&self, keys: &[Key]) -> Option<u64> {
        let twos = keys.iter().fold(0, |bits, key| bits | key.value).trailing_zeros();
        self.by_twos.get(twos as usize).copied()
    }
}
