//! Repeats of a block of bits, the only dictionary entries that may outgrow a machine word.

use std::ops::Range;

use crate::bits::{Bits, width_of};

/// The most bits of an entry that is held by value. It leaves room for a borrow and a sign.
pub(crate) const WORD_BITS: usize = 61;
/// Stretches that repeat fewer bits than this arise by chance.
const LEAST_REPEATED_BITS: usize = 20;

/// Names a dictionary entry: its value if that has at most [`WORD_BITS`] bits, or else [`LONG`]
/// plus its number of blocks. Keys are ordered as their values are.
pub(crate) type Key = u64;
pub(crate) const LONG: Key = 1 << WORD_BITS;

/// An odd block that recurs every `period` bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pattern {
    pub(crate) block: u64,
    pub(crate) period: usize,
    /// The low 64 bits of the endless repeat.
    word: u64,
}

impl Pattern {
    /// Runs of ones.
    pub(crate) const ONES: Self = Self { block: 1, period: 1, word: u64::MAX };

    fn new(block: u64, period: usize) -> Self {
        Self { block, period, word: (0..64).step_by(period).map(|shift| block << shift).sum() }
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
            _ => LONG + count as Key,
        }
    }

    /// The number of blocks in the entry `key`, if it is a repeat.
    pub(crate) fn count(self, key: Key) -> Option<usize> {
        if key >= LONG {
            return Some((key - LONG) as usize);
        }
        if key != self.word & ((1 << width_of(key)) - 1) {
            return None;
        }
        let above_block = width_of(key).checked_sub(width_of(self.block))?;
        above_block.is_multiple_of(self.period).then(|| above_block / self.period + 1)
    }

    /// The number of bits in the entry `key`.
    pub(crate) fn width(self, key: Key) -> usize {
        if key < LONG { width_of(key) } else { self.repeat_width((key - LONG) as usize) }
    }

    fn repeat_width(self, count: usize) -> usize {
        (count - 1) * self.period + width_of(self.block)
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
