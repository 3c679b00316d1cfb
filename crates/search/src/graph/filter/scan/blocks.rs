//! Searches a block of rows at once, by their pairs of an end and a second weight.
//!
//! The second weight is that of the key with the largest term of the rest. What both leave of the
//! target is for the last keys to make.

use std::ops::Range;

use super::row::{least_largest_term, reach, two_keys_make};
use super::{Scan, term};
use crate::graph::filter::lanes::{Divisor, Lanes, Weight, capped_product};
use crate::graph::filter::tables::shelf::BLOCK;
use crate::graph::walk::Rule;

/// The pairs that are sifted together.
const BATCH: usize = 64;

/// The pairs of one block that are worth a try.
struct Window {
    pairs: Range<usize>,
    /// The greatest end and the greatest rest of its rows.
    end: u64,
    rest: u64,
}

/// The blocks that hold the rows at `places`.
#[inline(always)]
fn blocks(places: &Range<usize>) -> Range<usize> {
    places.start / BLOCK..places.end.div_ceil(BLOCK)
}

impl<W: Weight, L: Lanes<W>> Scan<'_, W, L> {
    /// Whether a row among `places` makes its rest, with the largest term from `key`.
    #[inline(always)]
    pub(super) fn any_pair(
        &mut self,
        places: &Range<usize>,
        key: Divisor,
        others: &mut [Divisor],
    ) -> bool {
        match *others {
            [last] => self.any_triple(places, key, last),
            [x, y] => self.any_quadruple(places, key, [x, y]),
            _ => self.any_tuple(places, key, others),
        }
    }

    #[inline(always)]
    fn window(
        &self,
        block: usize,
        places: &Range<usize>,
        key: Divisor,
        others: &[Divisor],
    ) -> Window {
        let ends = self.shelf.ends.padded_from(0);
        let first = ends[places.start.max(block * BLOCK)].into();
        let end = ends[places.end.min((block + 1) * BLOCK) - 1].into();
        let least = least_largest_term(self.target - end * self.owner, end, others);
        let rest = self.target - first * self.owner;
        Window {
            pairs: self.shelf.pairs_of(block, key.floor_or_less(least), key.floor_or_more(rest)),
            end,
            rest,
        }
    }

    /// What the terms of a pair leave of the target.
    #[inline(always)]
    fn left_by(&self, end: W, weight: W, key: Divisor) -> u64 {
        self.target.wrapping_sub(term(end, self.owner)).wrapping_sub(term(weight, key.value))
    }

    /// Three keys: the kernel screens the pairs for the last weight.
    #[inline(always)]
    fn any_triple(&mut self, places: &Range<usize>, key: Divisor, last: Divisor) -> bool {
        let (lanes, pairs, end_slope) = (self.lanes, &self.shelf.pairs, last.scaled(self.owner));
        let leeway = self.key_ones(&[Divisor::new(1)]);
        for block in blocks(places) {
            let window = self.window(block, places, key, &[last]);
            if window.pairs.is_empty() {
                continue;
            }
            self.counters.rows += 1 + window.pairs.len() as u64 / 32;
            let most = window.end.min(last.floor_or_more(window.rest / 2));
            let screen = last.screen(self.target, key.value, most);
            if lanes.any(
                window.pairs,
                #[inline(always)]
                |at| {
                    lanes.passing_pairs(&pairs.ends[at..], end_slope, &pairs.elements[at..], screen)
                },
                #[inline(always)]
                |place| {
                    let weight =
                        last.quotient(self.left_by(pairs.ends[place], pairs.elements[place], key));
                    let row = pairs.rows[place];
                    weight.count_ones() <= row.most_ones() * leeway
                        && self.level.row(row.number()).contains(weight)
                },
            ) {
                return true;
            }
        }
        false
    }

    /// Four keys: cheap tests sift the pairs without a branch, and their rows decide those that stay.
    #[inline(always)]
    fn any_quadruple(&mut self, places: &Range<usize>, key: Divisor, [x, y]: [Divisor; 2]) -> bool {
        let (pairs, key_ones) = (&self.shelf.pairs, self.key_ones(&[x, y]));
        let shared_twos =
            (x.value | y.value).trailing_zeros() * u32::from(self.rules.has(Rule::SharedFactor));
        let low_bits = (1 << shared_twos) - 1;
        let (mut batch, mut count) = ([(0, 0); 2 * BATCH], 0);
        for block in blocks(places) {
            let window = self.window(block, places, key, &[x, y]).pairs;
            for start in window.clone().step_by(BATCH) {
                let part = start..window.end.min(start + BATCH);
                self.counters.rows += part.len() as u64 / 8;
                let weights = pairs.ends[part.clone()].iter().zip(&pairs.elements[part.clone()]);
                for ((&end, &weight), row) in weights.zip(&pairs.rows[part]) {
                    let left = self.left_by(end, weight, key);
                    batch[count % (2 * BATCH)] = (row.number(), left);
                    let is_largest = left / 2 <= term(weight, key.value);
                    let is_in_reach = left <= capped_product(end.into(), x.value + y.value);
                    let has_ones = left.count_ones() <= row.most_ones() * key_ones;
                    count +=
                        usize::from(is_largest & is_in_reach & has_ones & (left & low_bits == 0));
                }
                if count >= BATCH
                    && self.any_of_batch(&mut batch[..std::mem::take(&mut count)], [x, y])
                {
                    return true;
                }
            }
        }
        self.any_of_batch(&mut batch[..count], [x, y])
    }

    /// Whether one of the rows in `batch` makes the number beside it from two keys.
    #[inline(always)]
    fn any_of_batch(&mut self, batch: &mut [(u32, u64)], [x, y]: [Divisor; 2]) -> bool {
        let mut count = batch.len();
        // If y is small, the weight of x is all but fixed, and most rows have none of that size.
        if y.value <= x.value / 4 {
            count = 0;
            for place in 0..batch.len() {
                let (number, left) = batch[place];
                batch[count] = (number, left);
                count += usize::from(!reach(self.level.row(number), left, x, y.value).is_empty());
            }
        }
        self.counters.rows += (batch.len() / 4 + count) as u64;
        for &(number, left) in &batch[..count] {
            if two_keys_make(self.lanes, self.level.row(number), [x, y], left) {
                return true;
            }
        }
        false
    }

    /// Five keys or more.
    #[inline(always)]
    fn any_tuple(&mut self, places: &Range<usize>, key: Divisor, others: &mut [Divisor]) -> bool {
        let (pairs, sum) = (&self.shelf.pairs, others.iter().map(|other| other.value).sum());
        for block in blocks(places) {
            for place in self.window(block, places, key, others).pairs {
                let (end, weight) = (pairs.ends[place], pairs.elements[place]);
                let left = self.left_by(end, weight, key);
                let most = capped_product(term(weight, key.value), others.len() as u64);
                if left <= most.min(capped_product(end.into(), sum))
                    && self.row_makes(self.level.row(pairs.rows[place].number()), others, left)
                {
                    return true;
                }
            }
        }
        false
    }
}
