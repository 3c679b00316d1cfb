//! A dictionary's digits, indexed by their low bits.

use super::kernel::Operand;
use super::link::{self, FIELD, MAX_DIGITS};
use crate::bits::width_of;
use crate::dictionary::Dictionary;
use crate::dictionary::pattern::{Key, LONG};

const MAX_INDEX_BITS: usize = 12;

/// Some digits that are adjacent: the index of the first in the low half, and their number above it.
pub(super) type Span = u32;
const ONE_DIGIT: Span = 1 << 16;

/// The odd part of an entry, or its negative.
#[derive(Clone, Copy, Default)]
struct Digit {
    /// Of an entry that outgrows a word, the low 64 bits.
    odd: i64,
    /// The entry is `odd << zeros`, so the digit cannot stand below position `zeros`. A long entry
    /// has the greatest value here, which keeps it off the path for words.
    zeros: u32,
    /// Twice the entry's index, plus one if the digit is negative.
    code: u16,
}

/// The digits in the order of their reversed bits, so that those which end alike are adjacent.
#[derive(Default)]
pub(crate) struct Digits {
    unsorted: Vec<Digit>,
    operands: Vec<Operand>,
    codes: Vec<u16>,
    /// At 2^k − 1 + i, the digits that have i in the k bits above their lowest.
    spans: Vec<Span>,
}

impl Digits {
    /// Indexes the digits of `dictionary`, the more finely the wider the `beam`.
    #[inline(always)]
    pub(super) fn fill(&mut self, dictionary: &Dictionary, beam: usize) {
        self.unsorted.clear();
        let digit = |odd, zeros, code| Digit { odd, zeros, code };
        let entries = (0..MAX_DIGITS as u16 / 2).zip(dictionary.entries());
        for (index, entry) in entries.filter(|(_, entry)| entry.is_digit) {
            let (low, code) = (dictionary.pattern.low_word(entry.key), 2 * index);
            if entry.key < LONG {
                let zeros = low.trailing_zeros();
                let odd = (low >> zeros) as i64;
                self.unsorted.push(digit(odd, zeros, code));
                if dictionary.signed {
                    self.unsorted.push(digit(-odd, zeros, code + 1));
                }
            } else if low % 2 == 1 {
                self.unsorted.push(digit(low as i64, FIELD as u32, code));
            }
        }
        self.sort(1 << width_of((2 * self.len()).max(beam / 2) as u64).min(MAX_INDEX_BITS));
    }

    /// A counting sort into so many `buckets`, which also finds the spans.
    #[inline(always)]
    fn sort(&mut self, buckets: usize) {
        let finest = |digit: &Digit| buckets - 1 + ((digit.odd >> 1) as usize & (buckets - 1));
        self.spans.resize(2 * buckets - 1, 0);
        self.spans[buckets - 1..].fill(0);
        for digit in &self.unsorted {
            self.spans[finest(digit)] += ONE_DIGIT;
        }
        // One more bit splits each span into two, which follow each other. The counts are summed
        // from the finest spans up, and then the first indices are handed down.
        let sizes = (0..buckets.ilog2()).map(|bits| 1 << bits);
        for size in sizes.clone().rev() {
            for (whole, (zero, one)) in halves(&mut self.spans, size) {
                *whole = *zero + *one;
            }
        }
        for size in sizes {
            for (whole, (zero, one)) in halves(&mut self.spans, size) {
                let first = *whole % ONE_DIGIT;
                (*zero, *one) = (*zero + first, *one + first + *zero / ONE_DIGIT);
            }
        }
        self.operands.resize(self.len(), Operand::default());
        self.codes.resize(self.len(), 0);
        for digit in &self.unsorted {
            let span = &mut self.spans[finest(digit)];
            let index = (*span % ONE_DIGIT) as usize;
            *span += 1;
            let (odd, tags) = (digit.odd as u64, link::new(0, 0, index, digit.zeros as usize));
            self.operands[index] = Operand([odd.wrapping_neg(), odd, tags, 0]);
            self.codes[index] = digit.code;
        }
        for digit in &self.unsorted {
            self.spans[finest(digit)] -= 1;
        }
    }

    pub(super) fn len(&self) -> usize {
        self.unsorted.len()
    }

    pub(super) fn odd(&self, index: usize) -> i64 {
        self.operands[index].0[1] as i64
    }

    pub(super) fn operands(&self) -> &[Operand] {
        &self.operands
    }

    /// The entry that the digit at `index` stands for, and whether it is subtracted.
    pub(super) fn decode(&self, index: usize, dictionary: &Dictionary) -> (Key, bool) {
        let code = usize::from(self.codes[index]);
        (dictionary.entries()[code / 2].key, code % 2 == 1)
    }

    /// The mask with which [`ending_like`] compares `bits` bits, or as many as the index has.
    #[inline(always)]
    pub(super) fn mask(&self, bits: u32) -> u32 {
        ((1 << bits.min(MAX_INDEX_BITS as u32)) - 1) & (self.spans.len() as u32 / 2)
    }

    pub(super) fn spans(&self) -> &[Span] {
        &self.spans
    }
}

/// The digits that agree with `odd` on the bits of `mask` above the lowest.
#[inline(always)]
pub(super) fn ending_like(spans: &[Span], odd: u64, mask: u32) -> Span {
    spans[((odd as u32 >> 1 & mask) + mask) as usize]
}

/// Each of the `size` spans for some number of bits, with the two that it has for one more.
#[inline(always)]
fn halves(
    spans: &mut [Span],
    size: usize,
) -> impl Iterator<Item = (&mut Span, (&mut Span, &mut Span))> {
    let (wholes, finer) = spans[size - 1..].split_at_mut(size);
    let (zeros, ones) = finer.split_at_mut(size);
    wholes.iter_mut().zip(zeros.iter_mut().zip(ones))
}
