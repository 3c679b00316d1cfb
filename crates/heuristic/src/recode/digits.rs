//! A dictionary's digits, indexed by their low bits.

use crate::bits::width_of;
use crate::dictionary::Dictionary;
use crate::dictionary::pattern::LONG;

const MAX_INDEX_BITS: usize = 12;

/// The odd part of an entry that fits a word, or its negative.
#[derive(Clone, Copy, Default)]
pub(crate) struct Digit {
    pub(crate) odd: i64,
    /// The entry is `odd << zeros`, so the digit cannot stand below position `zeros`.
    pub(crate) zeros: u16,
    /// Twice the entry's index, plus one if the digit is negative.
    pub(crate) code: u16,
}

/// The digits in the order of their reversed bits, so that those which end alike are adjacent.
#[derive(Default)]
pub(crate) struct Digits {
    sorted: Vec<Digit>,
    unsorted: Vec<Digit>,
    /// Where each bucket starts in `sorted`.
    starts: Vec<u16>,
    /// The bucket for each value of the `index_bits` bits above the lowest: their reversal.
    buckets: Vec<u16>,
    index_bits: usize,
}

impl Digits {
    pub(crate) fn fill(&mut self, dictionary: &Dictionary) {
        self.unsorted.clear();
        for (entry, key) in (0..).zip(dictionary.entries().iter().map(|entry| entry.key)) {
            if key < LONG {
                let zeros = key.trailing_zeros() as u16;
                let digit = Digit { odd: (key >> zeros) as i64, zeros, code: 2 * entry };
                self.unsorted.push(digit);
                if dictionary.signed {
                    self.unsorted.push(Digit { odd: -digit.odd, zeros, code: digit.code + 1 });
                }
            }
        }
        self.resize((width_of(self.unsorted.len() as u64) + 2).min(MAX_INDEX_BITS));
        self.sort();
    }

    fn resize(&mut self, index_bits: usize) {
        // A table that is one size too large stays, or a dictionary on the edge would thrash it.
        if !(index_bits..=index_bits + 1).contains(&self.index_bits) {
            self.index_bits = index_bits;
            let reversed = |low: u16| low.reverse_bits() >> (16 - index_bits);
            self.buckets = (0..1 << index_bits).map(reversed).collect();
        }
    }

    /// A counting sort.
    fn sort(&mut self) {
        self.starts.clear();
        self.starts.resize(self.buckets.len() + 1, 0);
        for digit in &self.unsorted {
            let bucket = self.bucket(digit.odd as u64);
            self.starts[bucket] += 1;
        }
        let mut total = 0;
        for start in &mut self.starts {
            total += *start;
            *start = total;
        }
        self.sorted.resize(self.unsorted.len(), Digit::default());
        for &digit in self.unsorted.iter().rev() {
            let bucket = self.bucket(digit.odd as u64);
            self.starts[bucket] -= 1;
            self.sorted[usize::from(self.starts[bucket])] = digit;
        }
    }

    fn bucket(&self, odd: u64) -> usize {
        self.buckets[(odd >> 1) as usize & (self.buckets.len() - 1)].into()
    }

    pub(crate) fn len(&self) -> usize {
        self.sorted.len()
    }

    /// Every digit whose low `bits` bits are those of `odd`, and perhaps a few more.
    pub(crate) fn ending_like(&self, odd: u64, bits: usize) -> &[Digit] {
        let span = 1 << self.index_bits.saturating_sub(bits.saturating_sub(1));
        let first = self.bucket(odd) & !(span - 1);
        &self.sorted[self.starts[first].into()..self.starts[first + span].into()]
    }
}
