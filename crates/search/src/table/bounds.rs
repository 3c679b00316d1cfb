//! The best length known for each number of a range. Each is the length of a real chain.

use std::ops::RangeInclusive;

use minchain_core::{LengthTable, Limits, Stop};
use serde::Serialize;

use super::dictionary::Known;
use super::horner;
use crate::SearchError;

/// The most numbers in a table, so that a place in it fits 32 bits.
const MOST_NUMBERS: u64 = 1 << 32;
/// The memory that a table needs besides its numbers.
const WORKING_MIB: u64 = 256;
/// The unknown lengths that can be written in a tenth of a second.
const MOST_PADDING: usize = 1 << 27;
/// The numbers that a pass over the range takes between two looks at the limits.
pub(super) const STRIDE: usize = 1 << 22;

#[derive(Serialize)]
pub(super) struct UpperBounds {
    pub(super) first: u64,
    count: usize,
    /// For the numbers that the lengths so far could reach; the others come later. A round
    /// reads only which numbers are missing.
    #[serde(skip)]
    pub(super) lengths: Vec<u8>,
}

impl UpperBounds {
    /// Sets the memory aside for `range`, which is not empty. A wide range starts from 1, since the
    /// lengths of the factors save more work than they take.
    pub(super) fn reserve(range: RangeInclusive<u64>) -> Result<Self, SearchError> {
        let (start, last) = range.into_inner();
        let first = if start <= last / 2 { 1 } else { start };
        let count = last - first + 1;
        // A byte for each number, and one for the set of missing numbers and the units' reports.
        let too_large = SearchError::TableTooLarge { needed_mib: (count >> 19) + WORKING_MIB };
        let count = usize::try_from(count).ok().filter(|_| count <= MOST_NUMBERS);
        let count = count.ok_or(too_large.clone())?;
        let mut lengths = Vec::new();
        lengths.try_reserve_exact(count.saturating_mul(2)).map_err(|_| too_large)?;
        lengths.shrink_to(count);
        Ok(Self { first, count, lengths })
    }

    pub(super) fn all_within(&self, length: u32) -> bool {
        self.lengths.len() == self.count && self.lengths.iter().all(|&l| u32::from(l) <= length)
    }

    /// Takes in the numbers that `length` steps can reach, and lowers what bounds it cheaply can.
    pub(super) fn prepare(&mut self, length: u32, limits: &Limits) -> Result<(), Stop> {
        while self.lengths.len() < self.count_within(length) {
            limits.check()?;
            self.lengths.resize(
                self.count_within(length).min(self.lengths.len() + STRIDE),
                LengthTable::UNKNOWN,
            );
        }
        if self.first == 1 {
            self.lengths[0] = 0;
        }
        // A walk finds the numbers of lower defect for less. Each octave builds on those below it.
        for bits in 1..=length.saturating_sub(4) {
            let (start, end) = (self.count_within(bits - 1), self.count_within(bits));
            let (lengths, octave) = self.lengths[..end].split_at_mut(start);
            horner::lower(Known { first: self.first, lengths }, octave, length as u8, limits)?;
        }
        self.lower_by_products(limits)?;
        // Every chain for 2 or more holds 1 and 2.
        let [_, mut older, mut newer, ref mut rest @ ..] = self.lengths[..] else {
            return Ok(());
        };
        for part in rest.chunks_mut(STRIDE) {
            limits.check()?;
            for bound in part {
                *bound = older.min(newer).saturating_add(1).min(*bound);
                (older, newer) = (newer, *bound);
            }
        }
        Ok(())
    }

    /// How many numbers of the range are at most 2^`bits`.
    fn count_within(&self, bits: u32) -> usize {
        let reach = 1u64.checked_shl(bits).unwrap_or(u64::MAX);
        reach.checked_sub(self.first).map_or(0, |gap| gap + 1).min(self.count as u64) as usize
    }

    /// l(ab) ≤ l(a) + l(b), where the range holds all three.
    fn lower_by_products(&mut self, limits: &Limits) -> Result<(), Stop> {
        let Some(gap) = self.lengths.len().checked_sub(1) else { return Ok(()) };
        let last = self.first + gap as u64;
        let place = |n: u64| (n - self.first) as usize;
        for a in self.first.max(2)..=last.isqrt() {
            limits.check()?;
            let length = self.lengths[place(a)];
            // Where a's own length is that of a product, its factors serve one after the other.
            let of_product = |d| self.lengths[place(d)].saturating_add(self.lengths[place(a / d)]);
            if (self.first.max(2)..=a.isqrt()).any(|d| a % d == 0 && of_product(d) <= length) {
                continue;
            }
            for b in a..=last / a {
                if b % STRIDE as u64 == 0 {
                    limits.check()?;
                }
                let product = length.saturating_add(self.lengths[place(b)]);
                self.lengths[place(a * b)] = self.lengths[place(a * b)].min(product);
            }
        }
        Ok(())
    }

    /// The bounds from `start` on, with those above `length` marked as unknown.
    pub(super) fn into_lengths(mut self, start: u64, length: u32) -> Vec<u8> {
        for bound in &mut self.lengths {
            *bound = if u32::from(*bound) > length { LengthTable::UNKNOWN } else { *bound };
        }
        let skipped = (start - self.first) as usize;
        self.lengths.drain(..skipped.min(self.lengths.len()));
        padded(self.lengths, self.count - skipped)
    }
}

/// `lengths`, and then unknown ones up to `count`. Very many would keep a stopped search waiting for
/// its memory, so one stands for them.
pub(crate) fn padded(mut lengths: Vec<u8>, count: usize) -> Vec<u8> {
    let count = if count - lengths.len() > MOST_PADDING { lengths.len() + 1 } else { count };
    lengths.resize(count, LengthTable::UNKNOWN);
    lengths
}
