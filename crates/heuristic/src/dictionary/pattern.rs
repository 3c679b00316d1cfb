//! Repeats of a block of bits. A dictionary entry that outgrows a machine word is such a repeat plus
//! a small offset, as 2^65 − 3 is 65 ones less 2.

use std::ops::Range;

use crate::bits::{Bits, width_of};

/// The most bits of an entry that is held by value. It leaves room for a borrow and a sign.
pub(crate) const WORD_BITS: usize = 61;
/// Stretches that repeat fewer bits than this arise by chance.
const LEAST_REPEATED_BITS: usize = 20;

/// A long entry's offset has fewer bits than this, besides its sign.
pub(crate) const OFFSET_BITS: usize = 44;
/// So many of their top bits tell how closely an entry matches a number.
pub(crate) const LEAD_BITS: usize = WORD_BITS + 1;
/// The most bits by which a long digit may overlap bits that do not match it.
const MAX_OVERLAP: usize = 32;

/// Names a dictionary entry: its value if that has at most [`WORD_BITS`] bits, or else [`LONG`]
/// plus its number of blocks, shifted by [`OFFSET_BITS`], plus its offset. Keys are ordered as their
/// values are.
pub(crate) type Key = u64;
pub(crate) const LONG: Key = 1 << WORD_BITS;

/// An odd block that recurs every `period` bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pattern {
    pub(crate) block: u64,
    pub(crate) period: usize,
    /// The low 64 bits of the endless repeat.
    word: u64,
    /// Its top [`LEAD_BITS`].
    lead: u64,
}

impl Pattern {
    /// Runs of ones.
    pub(crate) const ONES: Self =
        Self { block: 1, period: 1, word: u64::MAX, lead: (1 << LEAD_BITS) - 1 };

    fn new(block: u64, period: usize) -> Self {
        let top = block << (LEAD_BITS - width_of(block));
        let word = (0..64).step_by(period).map(|shift| block << shift).sum();
        let lead = (0..LEAD_BITS).step_by(period).map(|shift| top >> shift).sum();
        Self { block, period, word, lead }
    }

    /// The blocks, other than a lone run, of the longest periodic stretches of `bits`.
    pub(crate) fn find(bits: &Bits) -> Vec<Self> {
        let mut found = Vec::new();
        for period in 2..=WORD_BITS.min(bits.len().saturating_sub(LEAST_REPEATED_BITS)) {
            for stretch in stretches(bits, |at| bits.bit(at) == bits.bit(at + period)) {
                if stretch.len() >= LEAST_REPEATED_BITS.max(period) {
                    // The rotation that starts where the stretch does can lead the chain.
                    let top = (stretch.end + period).min(bits.len());
                    let top = (period..=top).rfind(|&end| bits.bit(end - 1)).unwrap_or(top);
                    let block = bits.field(top - period, period);
                    if top >= stretch.start + period && is_primitive(block, period) {
                        let pattern = Self::new(block >> block.trailing_zeros(), period);
                        found.push((stretch.len(), pattern));
                    }
                }
            }
        }
        found.sort_by_key(|&(length, _)| std::cmp::Reverse(length));
        found.into_iter().take(3).map(|(_, pattern)| pattern).collect()
    }

    /// The key of `count` blocks.
    pub(crate) fn key(self, count: usize) -> Key {
        match self.repeat_width(count) {
            width @ ..=WORD_BITS => self.word & ((1 << width) - 1),
            _ => LONG + ((count as Key) << OFFSET_BITS),
        }
    }

    /// The entry `key` as a number of blocks and an offset from their repeat.
    pub(crate) fn split(self, key: Key) -> Option<(usize, i64)> {
        let count = match key {
            LONG.. => Self::long_count(key),
            _ => width_of(key).checked_sub(width_of(self.block))? / self.period + 1,
        };
        Some((count, key as i64 - self.key(count) as i64))
    }

    fn long_count(key: Key) -> usize {
        ((key - LONG + (1 << (OFFSET_BITS - 1))) >> OFFSET_BITS) as usize
    }

    /// The number of blocks in the entry `key`, if it is a repeat.
    pub(crate) fn count(self, key: Key) -> Option<usize> {
        if key < LONG && key != self.word & ((1 << width_of(key)) - 1) {
            return None;
        }
        self.split(key).filter(|&(_, offset)| offset == 0).map(|(count, _)| count)
    }

    /// The key of `(high << shift) ± low`, if that is a long entry.
    pub(crate) fn long_sum(
        self,
        high: Key,
        shift: usize,
        low: Key,
        subtracts: bool,
    ) -> Option<Key> {
        let ((count, offset), blocks) = (self.split(high)?, shift / self.period);
        let repeat = Some(self.key(count + blocks)).filter(|&key| key >= LONG)?;
        let offset = match self.split(low) {
            _ if !shift.is_multiple_of(self.period) => return None,
            Some((count, low_offset)) if (offset, count, subtracts) == (0, blocks, false) => {
                low_offset.into()
            }
            _ if low >= LONG || shift > WORD_BITS => return None,
            _ => {
                let low = if subtracts { -i128::from(low) } else { low.into() };
                let gap = if blocks == 0 { 0 } else { self.key(blocks) };
                (i128::from(offset) << shift) + low - i128::from(gap)
            }
        };
        (offset.abs() < 1 << (OFFSET_BITS - 1)).then(|| repeat.wrapping_add_signed(offset as i64))
    }

    /// The number of bits in the entry `key`; of a long one, in its repeat.
    pub(crate) fn width(self, key: Key) -> usize {
        if key < LONG { width_of(key) } else { self.repeat_width(Self::long_count(key)) }
    }

    fn repeat_width(self, count: usize) -> usize {
        (count - 1) * self.period + width_of(self.block)
    }

    /// The top [`LEAD_BITS`] of the entry `key`, filled up with zeros; of a long one, of its repeat.
    pub(crate) fn lead(self, key: Key) -> u64 {
        if key < LONG { key << (LEAD_BITS - width_of(key)) } else { self.lead }
    }

    /// The low 64 bits of the entry `key`.
    pub(crate) fn low_word(self, key: Key) -> u64 {
        if key < LONG {
            return key;
        }
        let offset = key.wrapping_sub(self.key(Self::long_count(key)));
        (self.word & u64::MAX >> 64usize.saturating_sub(self.width(key))).wrapping_add(offset)
    }

    /// What the repeat of the long entry `key` has above its low `cut` bits, if that is little.
    pub(crate) fn above(self, key: Key, cut: usize) -> Option<i64> {
        let bits = Some(self.width(key) - cut).filter(|&bits| bits <= MAX_OVERLAP)?;
        Some((self.lead >> (LEAD_BITS - bits)) as i64)
    }

    /// Words and their shifts, which add up to the entry `key`.
    pub(crate) fn words(self, key: Key) -> impl Iterator<Item = (i64, usize)> {
        let long = (key >= LONG).then(|| self.split(key)).flatten();
        let ((count, offset), step) = (long.unwrap_or((0, key as i64)), WORD_BITS / self.period);
        let word =
            move |first: usize| (self.key(step.min(count - first)) as i64, first * self.period);
        (0..count).step_by(step).map(word).chain([(offset, 0)])
    }

    /// How many low bits of `(bits >> position) - borrow` follow the pattern.
    pub(crate) fn matched(self, bits: &Bits, position: usize, borrow: i64) -> usize {
        let (low, carried) = bits.window(position).overflowing_sub_signed(borrow);
        let mut matched = (low ^ self.word).trailing_zeros() as usize;
        // Stepping by whole periods keeps the phase. Each window overlaps bits that are known to
        // match, which the borrow may have changed, so those are shifted out.
        let mut offset = 0;
        while matched == offset + 64 && !carried {
            offset += 64 / self.period * self.period;
            let known = matched - offset;
            let differences = (bits.window(position + offset) ^ self.word) >> known << known;
            matched = offset + differences.trailing_zeros() as usize;
        }
        matched
    }

    /// The most blocks in a row anywhere in `bits`.
    pub(crate) fn longest(self, bits: &Bits) -> usize {
        let mut counts = vec![0; bits.len() + self.period];
        for at in (0..bits.len()).rev() {
            if bits.field(at, width_of(self.block)) == self.block {
                let continues = bits.field(at, self.period) == self.block;
                counts[at] = 1 + if continues { counts[at + self.period] } else { 0 };
            }
        }
        counts.into_iter().max().unwrap_or(0)
    }
}

/// Whether `block` holds a one and is no repeat of something shorter.
fn is_primitive(block: u64, period: usize) -> bool {
    let rotated = |by| (block >> by | block << (period - by)) & ((1 << period) - 1);
    (1..period).all(|by| rotated(by) != block)
}

/// The maximal ranges of positions in `bits` at which `holds` does.
pub(crate) fn stretches(
    bits: &Bits,
    holds: impl Fn(usize) -> bool,
) -> impl Iterator<Item = Range<usize>> {
    let (mut end, length) = (0, bits.len());
    std::iter::from_fn(move || {
        let start = (end..length).find(|&at| holds(at))?;
        end = (start..length).find(|&at| !holds(at)).unwrap_or(length);
        Some(start..end)
    })
}
