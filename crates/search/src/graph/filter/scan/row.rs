//! Searches one row of the weight table for weights that make what is left of the target.
//!
//! Some term is the largest. So each key in turn is tried with the few weights that would make its
//! term so, and the last key's weight comes from a division.

use std::ops::Range;

use super::{Scan, term};
use crate::graph::filter::lanes::{Divisor, Lanes, Weight, capped_product};
use crate::graph::filter::tables::level::Row;
use crate::graph::walk::Rule;

/// The least that the largest of some terms can be, if they add up to `rest`. `key` has that term,
/// the other terms are those of the descending `others`, and no weight exceeds `end`.
#[inline(always)]
pub(super) fn least_largest_term(rest: u64, end: u64, others: &[Divisor]) -> u64 {
    // Each other term is at most the largest, and at most its key times the end.
    let (mut least, mut left) = (0, rest);
    for (count, other) in others.iter().enumerate().rev() {
        // This term and those before it are `count` + 2, and make `left` or more.
        least = least.max(left / (count as u64 + 2));
        left = left.saturating_sub(capped_product(end, other.value));
    }
    least.max(left)
}

/// The places in `row` of the weights that give `key` the largest term of `rest`.
#[inline(always)]
fn window<W: Weight>(row: Row<'_, W>, rest: u64, key: Divisor, others: &[Divisor]) -> Range<usize> {
    let least = least_largest_term(rest, row.end(), others);
    row.places(key.floor_or_less(least), key.floor_or_more(rest))
}

/// The places in `row` of all the weights of `key` that leave no more of `rest` than keys that add
/// up to `others` can make.
#[inline(always)]
pub(super) fn reach<W: Weight>(
    row: Row<'_, W>,
    rest: u64,
    key: Divisor,
    others: u64,
) -> Range<usize> {
    let least = rest.saturating_sub(capped_product(row.end(), others));
    row.places(key.floor_or_less(least), key.floor_or_more(rest))
}

/// Whether weights from `row` make `rest` from two keys, where `a` is the greater.
#[inline(always)]
pub(super) fn two_keys_make<W: Weight>(
    lanes: impl Lanes<W>,
    row: Row<'_, W>,
    [a, b]: [Divisor; 2],
    rest: u64,
) -> bool {
    larger_term_is(lanes, row, a, b, rest)
        || rest / 2 <= capped_product(row.end(), b.value) && larger_term_is(lanes, row, b, a, rest)
}

#[inline(always)]
fn larger_term_is<W: Weight>(
    lanes: impl Lanes<W>,
    row: Row<'_, W>,
    key: Divisor,
    other: Divisor,
    rest: u64,
) -> bool {
    let weights = row.padded();
    let screen = other.screen(rest, key.value, row.end());
    lanes.any(
        window(row, rest, key, &[other]),
        #[inline(always)]
        |at| lanes.passing(&weights[at..], screen),
        #[inline(always)]
        |place| {
            // A small `other` lets most weights through the screen, and this spares a look at the row.
            let weight = other.quotient(rest.wrapping_sub(term(weights[place], key.value)));
            weight.count_ones() <= row.most_ones() && row.contains(weight)
        },
    )
}

/// Calls `makes` with each of `keys` in turn and the others in their order, until it says yes.
#[inline(always)]
pub(super) fn any_key(
    keys: &mut [Divisor],
    mut makes: impl FnMut(Divisor, &mut [Divisor]) -> bool,
) -> bool {
    for index in 0..keys.len() {
        // Each swap brings the next key to the front, and leaves the others in order.
        keys.swap(0, index);
        if makes(keys[0], &mut keys[1..]) {
            return true;
        }
    }
    (1..keys.len()).for_each(|index| keys.swap(index - 1, index));
    false
}

impl<W: Weight, L: Lanes<W>> Scan<'_, W, L> {
    /// One bits. A product has at most the product of its factors' one bits, and a sum their sum. So
    /// what `keys` make has at most this many times the one bits of a weight.
    #[inline(always)]
    pub(super) fn key_ones(&self, keys: &[Divisor]) -> u32 {
        if self.rules.has(Rule::OneBits) {
            keys.iter().map(|key| key.ones).sum()
        } else {
            u64::BITS
        }
    }

    /// Whether weights from `row` make `rest` from two keys or more, which descend.
    #[inline(always)]
    pub(super) fn row_makes(&mut self, row: Row<'_, W>, keys: &mut [Divisor], rest: u64) -> bool {
        self.counters.rows += 1;
        if rest.count_ones() > row.most_ones() * self.key_ones(keys) {
            self.counters.cut_by(Rule::OneBits);
            return false;
        }
        match *keys {
            [a, b] => two_keys_make(self.lanes, row, [a, b], rest),
            _ => self.many_keys_make(row, keys, rest),
        }
    }

    fn many_keys_make(&mut self, row: Row<'_, W>, keys: &mut [Divisor], rest: u64) -> bool {
        self.lanes.enable(
            #[inline(always)]
            || {
                self.counters.rows += 2;
                any_key(
                    keys,
                    #[inline(always)]
                    |key, others| {
                        for place in window(row, rest, key, others) {
                            let term = term(row.padded()[place], key.value);
                            if term < rest && self.row_makes(row, others, rest - term) {
                                return true;
                            }
                        }
                        false
                    },
                )
            },
        )
    }
}
