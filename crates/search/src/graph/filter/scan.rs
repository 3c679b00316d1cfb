//! Searches rows of the weight table for weights that make the target.

use std::ops::Range;

use super::lanes::{Chunk, Divisor, Lanes, Screen, WIDTH};
use super::tables::level::{Level, Row, Rows};
use crate::graph::walk::{Counters, Rule};

/// A scan of one level. No sum of keys times weights of that level may overflow.
pub(crate) struct Scan<'a, L> {
    pub(crate) lanes: L,
    pub(crate) level: &'a Level,
    pub(crate) target: u64,
    /// Whether [`Rule::OneBits`] applies.
    pub(crate) counts_ones: bool,
    pub(crate) counters: &'a mut Counters,
}

impl<L: Lanes> Scan<'_, L> {
    /// Whether a row among `places` makes the target, with its end as the weight of `keys[0]`.
    /// If so, `keys` may be left in another order.
    #[inline(always)]
    pub(crate) fn any_row(
        &mut self,
        rows: &Rows,
        places: Range<usize>,
        keys: &mut [Divisor],
    ) -> bool {
        match *keys {
            [owner, other] => self.any_pair(rows, places, owner.value, other),
            [owner, a, b] => self.any_triple(rows, places, owner.value, a, b),
            [owner, a, b, c] => self.any_quadruple(rows, places, owner.value, [a, b, c]),
            _ => {
                for place in places {
                    let term = u64::from(rows.ends.values()[place]) * keys[0].value;
                    let Some(rest) = self.target.checked_sub(term) else { break };
                    if self.row_makes(self.level.row(rows, place), &mut keys[1..], rest) {
                        return true;
                    }
                }
                false
            }
        }
    }

    #[inline(always)]
    fn any_pair(&mut self, rows: &Rows, places: Range<usize>, owner: u64, other: Divisor) -> bool {
        for (first, ends) in rows.ends.chunks(places.clone()) {
            self.counters.rows += 1;
            let holds = |lane: usize, weight: u32| {
                first + lane < places.end && self.level.row(rows, first + lane).contains(weight)
            };
            if self.lanes.any_makes(ends, self.target, owner, other, holds) {
                return true;
            }
        }
        false
    }

    #[inline(always)]
    fn any_triple(
        &mut self,
        rows: &Rows,
        places: Range<usize>,
        owner: u64,
        a: Divisor,
        b: Divisor,
    ) -> bool {
        self.counters.rows += places.len() as u64;
        for (head, place) in rows.heads()[places.clone()].iter().zip(places) {
            let Some(rest) = self.target.checked_sub(u64::from(head[0]) * owner) else { break };
            if self.may_hold_pair(std::slice::from_ref(head), a, b, rest)
                && self.two_keys_make(self.level.row(rows, place), a, b, rest)
            {
                return true;
            }
        }
        false
    }

    /// Of three terms, let t be the largest. With end m and the other keys x ≥ y, the rest is at most
    /// 3t, 2t + my and t + m(x + y). So each key in turn is tried with the few weights that give such a t.
    #[inline(always)]
    fn any_quadruple(
        &mut self,
        rows: &Rows,
        places: Range<usize>,
        owner: u64,
        [a, b, c]: [Divisor; 3],
    ) -> bool {
        for [key, x, y] in [[a, b, c], [b, a, c], [c, a, b]] {
            // A division would cost more than the scan. This falls short by less than 2.
            let reciprocal = u128::from(u64::MAX / key.value);
            let about_quotient = |value: u64| ((u128::from(value) * reciprocal) >> 64) as u64;
            for place in places.clone().rev() {
                let end = u64::from(rows.ends.values()[place]);
                let Some(rest) = self.target.checked_sub(end * owner) else { continue };
                let without_y = rest.saturating_sub(end * y.value);
                let least =
                    (rest / 3).max(without_y / 2).max(without_y.saturating_sub(end * x.value));
                if end * key.value < least {
                    break;
                }
                self.counters.rows += 1;
                let row = self.level.row(rows, place);
                if self.lacks_ones(row, a.ones + b.ones + c.ones, rest) {
                    continue;
                }
                let (lowest, too_high) =
                    (about_quotient(least).max(1), about_quotient(rest).saturating_add(3));
                for chunk in row.chunks {
                    let mut chosen = self.lanes.passing(chunk, Screen::at_least(lowest))
                        & !self.lanes.passing(chunk, Screen::at_least(too_high));
                    self.counters.rows += u64::from(chosen.count_ones());
                    while chosen != 0 {
                        let weight = chunk[chosen.trailing_zeros() as usize % WIDTH];
                        chosen &= chosen - 1;
                        let left = rest.saturating_sub(u64::from(weight) * key.value);
                        if self.may_hold_pair(&row.chunks[..2], x, y, left)
                            && self.two_keys_make(row, x, y, left)
                        {
                            return true;
                        }
                    }
                    if u64::from(chunk[WIDTH - 1]) < lowest {
                        break;
                    }
                }
            }
        }
        false
    }

    /// False if the row that starts with `top` cannot make `rest`. Most fail here, with one branch.
    #[inline(always)]
    fn may_hold_pair(&self, top: &[Chunk], a: Divisor, b: Divisor, rest: u64) -> bool {
        let screens = [b.screen(rest, a.value), a.screen(rest, b.value)];
        self.lanes.any_passing(top, screens)
            | (u64::from(top[top.len() - 1][WIDTH - 1]) * (a.value + b.value) >= rest)
    }

    /// One bits. A product has at most the product of its factors' one bits, and a sum their sum.
    #[inline(always)]
    fn lacks_ones(&mut self, row: Row<'_>, key_ones: u32, rest: u64) -> bool {
        let lacks = self.counts_ones && rest.count_ones() > row.most_ones * key_ones;
        if lacks {
            self.counters.cut_by(Rule::OneBits);
        }
        lacks
    }

    /// Whether weights from `row` make `rest` from two keys. The larger weight is at least
    /// rest / (a + b), so only the top of the row is scanned, once for each key.
    #[inline(always)]
    fn two_keys_make(&self, row: Row<'_>, a: Divisor, b: Divisor, rest: u64) -> bool {
        for chunk in row.chunks {
            let holds = |_: usize, weight: u32| row.contains(weight);
            if self.lanes.any_makes(chunk, rest, a.value, b, holds)
                || self.lanes.any_makes(chunk, rest, b.value, a, holds)
            {
                return true;
            }
            if u64::from(chunk[WIDTH - 1]) * (a.value + b.value) < rest {
                break;
            }
        }
        false
    }

    /// Whether weights from `row` make `rest` from two keys or more.
    #[inline(always)]
    fn row_makes(&mut self, row: Row<'_>, keys: &mut [Divisor], rest: u64) -> bool {
        self.counters.rows += 1;
        if self.lacks_ones(row, keys.iter().map(|key| key.ones).sum(), rest) {
            return false;
        }
        match *keys {
            [a, b] => self.two_keys_make(row, a, b, rest),
            _ => self.many_keys_make(row, keys, rest),
        }
    }

    /// Some term is at least the mean of the terms, so each key in turn is tried with such weights.
    fn many_keys_make(&mut self, row: Row<'_>, keys: &mut [Divisor], rest: u64) -> bool {
        self.lanes.enable(
            #[inline(always)]
            || {
                let weights = row.chunks.as_flattened();
                let largest = u64::from(weights[0]);
                let total: u64 = keys.iter().map(|key| key.value).sum();
                let mean = rest.div_ceil(keys.len() as u64).max(1);
                for owner in 0..keys.len() {
                    let key = keys[owner].value;
                    let least = mean.max(rest.saturating_sub(largest * (total - key)));
                    if largest * key < least {
                        continue;
                    }
                    keys.swap(0, owner);
                    let start = weights.partition_point(|&weight| u64::from(weight) * key >= rest);
                    let terms = weights[start..].iter().map(|&weight| u64::from(weight) * key);
                    for term in terms.take_while(|&term| term >= least) {
                        if self.row_makes(row, &mut keys[1..], rest - term) {
                            return true;
                        }
                    }
                    keys.swap(0, owner);
                }
                false
            },
        )
    }
}
