//! A number whose bits are read a word at a time, from any position.

use minchain_core::BigUint;

#[derive(Default)]
pub(crate) struct Bits {
    /// From the low end, with spare zeros for a window at the top and for a sign.
    limbs: Vec<u64>,
    len: usize,
}

impl Bits {
    pub(crate) fn new(number: &BigUint) -> Self {
        let (mut limbs, len) = (number.to_u64_digits(), number.bits() as usize);
        limbs.resize(len / 64 + 3, 0);
        Self { limbs, len }
    }

    /// Becomes a copy of `other`, without allocating.
    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.limbs.clone_from(&other.limbs);
        self.len = other.len;
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// The 64 bits from `position` up.
    #[inline]
    pub(crate) fn window(&self, position: usize) -> u64 {
        match self.limbs.get(position / 64..position / 64 + 2) {
            Some(&[low, high]) => {
                ((u128::from(high) << 64 | u128::from(low)) >> (position % 64)) as u64
            }
            _ => 0,
        }
    }

    /// Makes the first words of `windows` those of each position up to `highest`.
    #[inline(always)]
    pub(crate) fn list_windows(&self, highest: usize, windows: &mut Vec<u64>) {
        let blocks = highest / 64 + 1;
        if windows.len() < 64 * blocks {
            windows.resize(64 * blocks, 0);
        }
        let pairs = self.limbs.windows(2).take(blocks);
        for (pair, block) in pairs.zip(windows.as_chunks_mut::<64>().0) {
            let (low, high) = (pair[0], pair[1] << 1);
            for (shift, window) in block.iter_mut().enumerate() {
                *window = low >> shift | high << (63 - shift);
            }
        }
    }

    pub(crate) fn bit(&self, position: usize) -> bool {
        self.window(position) & 1 == 1
    }

    /// The `width` bits from `position` up, for a `width` below 64.
    pub(crate) fn field(&self, position: usize, width: usize) -> u64 {
        self.window(position) & ((1 << width) - 1)
    }

    /// The top `width` bits, for a `width` below 64. A shorter number is filled up with zeros.
    pub(crate) fn lead(&self, width: usize) -> u64 {
        self.window(self.len.saturating_sub(width)) << width.saturating_sub(self.len)
    }

    /// How often a bit differs from the next: half of the length of a random number.
    pub(crate) fn changes(&self) -> usize {
        let changes = |at| (self.window(at) ^ self.window(at + 1)).count_ones() as usize;
        (0..self.len).step_by(64).map(changes).sum()
    }

    /// Subtracts each `word << (position + shift)` of `words`, which add up to at most a few bits
    /// more than this number has. Keeps the magnitude, and returns whether the result is negative.
    pub(crate) fn subtract(
        &mut self,
        words: impl Iterator<Item = (i64, usize)>,
        position: usize,
    ) -> bool {
        for (word, shift) in words {
            let mut carry = -(i128::from(word) << ((position + shift) % 64));
            for limb in &mut self.limbs[(position + shift) / 64..] {
                carry += i128::from(*limb);
                (*limb, carry) = (carry as u64, carry >> 64);
                if carry == 0 {
                    break;
                }
            }
        }
        let negative = self.limbs.last().is_some_and(|&top| top != 0);
        if negative {
            let mut borrow = false;
            for limb in &mut self.limbs {
                (*limb, borrow) = 0u64.borrowing_sub(*limb, borrow);
            }
        }
        let top = self.limbs.iter().rposition(|&limb| limb != 0);
        self.len = top.map_or(0, |top| 64 * top + width_of(self.limbs[top]));
        negative
    }

    /// How many of the top bits recur every `period` bits, the first block included.
    pub(crate) fn periodic_prefix(&self, period: usize) -> usize {
        let mut end = self.len() - period;
        while end > 0 {
            let start = end.saturating_sub(63);
            match self.field(start, end - start) ^ self.field(start + period, end - start) {
                0 => end = start,
                differences => return self.len() - start - width_of(differences),
            }
        }
        self.len()
    }

    /// Halves `(self >> position) - borrow` until it is odd, and returns the position and borrow
    /// that then stand for it; `None` if it is zero.
    pub(crate) fn skip_zeros(&self, mut position: usize, mut borrow: i64) -> Option<(usize, i64)> {
        while position < self.len() || borrow != 0 {
            match (self.window(position) ^ borrow as u64).trailing_zeros() {
                64 => (position, borrow) = (position + 64, borrow >> 63),
                zeros => return Some((position + zeros as usize, borrow >> zeros)),
            }
        }
        None
    }
}

/// ⌊log2 (larger / smaller)⌋, without a division.
#[inline(always)]
pub(crate) fn log_ratio(larger: u64, smaller: u64) -> usize {
    let shift = width_of(larger) - width_of(smaller);
    shift - usize::from(smaller << shift > larger)
}

/// The number of bits in `value`.
#[inline(always)]
pub(crate) fn width_of(value: u64) -> usize {
    (u64::BITS - value.leading_zeros()) as usize
}
