//! A dictionary's digits, indexed by their low bits.

use std::ops::Range;

use crate::bits::width_of;
use crate::dictionary::Dictionary;
use crate::dictionary::pattern::{Key, LONG};

const MAX_INDEX_BITS: usize = 12;

/// The odd part of an entry, or its negative.
#[derive(Clone, Copy, Default)]
pub(super) struct Digit {
    /// Of an entry that outgrows a word, the low 64 bits.
    pub(super) odd: i64,
    /// The entry is `odd << zeros`, so the digit cannot stand below position `zeros`. A long entry
    /// has the greatest value here, which keeps it off the path for words.
    pub(super) zeros: u16,
    /// Twice the entry's index, plus one if the digit is negative.
    pub(super) code: u16,
}

impl Digit {
    /// The entry that `code` stands for, and whether it is subtracted.
    pub(super) fn decode(code: u16, dictionary: &Dictionary) -> (Key, bool) {
        (dictionary.entries()[usize::from(code / 2)].key, code % 2 == 1)
    }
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
    /// Indexes the digits of `dictionary`, the more finely the wider the `beam`.
    pub(crate) fn fill(&mut self, dictionary: &Dictionary, beam: usize) {
        self.unsorted.clear();
        for (index, entry) in (0..).zip(dictionary.entries()).filter(|(_, entry)| entry.is_digit) {
            let (low, code) = (dictionary.pattern.low_word(entry.key), 2 * index);
            if entry.key < LONG {
                let zeros = low.trailing_zeros() as u16;
                let odd = (low >> zeros) as i64;
                self.unsorted.push(Digit { odd, zeros, code });
                if dictionary.signed {
                    self.unsorted.push(Digit { odd: -odd, zeros, code: code + 1 });
                }
            } else if low % 2 == 1 {
                self.unsorted.push(Digit { odd: low as i64, zeros: u16::MAX, code });
            }
        }
        let buckets = (4 * self.unsorted.len()).max(beam);
        self.resize(width_of(buckets as u64).min(MAX_INDEX_BITS));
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

    pub(super) fn len(&self) -> usize {
        self.sorted.len()
    }

    pub(super) fn get(&self, index: u32) -> Digit {
        self.sorted[index as usize]
    }

    /// The index of every digit whose low `bits` bits are those of `odd`, and perhaps a few more.
    pub(super) fn ending_like(&self, odd: u64, bits: usize) -> Range<u32> {
        let span = 1 << self.index_bits.saturating_sub(bits.saturating_sub(1));
        let first = self.bucket(odd) & !(span - 1);
        self.starts[first].into()..self.starts[first + span].into()
    }
}
