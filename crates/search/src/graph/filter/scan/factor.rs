//! Shared factor. If g divides all the keys but the owner, it divides the rest. If it divides all of
//! them but one, it divides what that one's term leaves. The kernel tests either for many at once.

use std::ops::Range;

use super::row::{any_key, reach};
use super::{Scan, term};
use crate::graph::filter::lanes::{Divisor, Lanes, Weight, capped_product, common_divisor};
use crate::graph::walk::Rule;

/// For fewer rows, looking for a factor costs more than it saves.
const FEWEST_ROWS: usize = 24;
/// The least factors that beat the blocks: of all the keys, and of all but one.
const LEAST_OF_ALL: u64 = 16;
const LEAST_OF_MOST: u64 = 128;

fn factor_of(keys: &[Divisor]) -> u64 {
    common_divisor(keys.iter().map(|key| key.value))
}

fn sum_of(keys: &[Divisor]) -> u64 {
    keys.iter().map(|key| key.value).sum()
}

impl<W: Weight, L: Lanes<W>> Scan<'_, W, L> {
    /// Whether a row among `places` makes its rest, if `keys` share a factor that is large enough.
    #[inline(always)]
    pub(super) fn by_shared_factor(
        &mut self,
        places: Range<usize>,
        keys: &mut [Divisor],
    ) -> Option<bool> {
        if places.len() < FEWEST_ROWS || !self.rules.has(Rule::SharedFactor) {
            return None;
        }
        let factor = factor_of(keys);
        if factor >= LEAST_OF_ALL {
            self.counters.cut_by(Rule::SharedFactor);
            let times = sum_of(keys) / factor;
            return Some(self.any_multiple(
                places,
                Divisor::new(factor),
                times,
                #[inline(always)]
                |scan, row, rest| scan.row_makes(row, keys, rest),
            ));
        }
        let (mut best, mut index) = ((0, 0), 0);
        if keys.len() > 2 {
            any_key(keys, |_, others| {
                best = best.max((factor_of(others), index));
                index += 1;
                false
            });
        }
        let (factor, index) = Some(best).filter(|&(factor, _)| factor >= LEAST_OF_MOST)?;
        self.counters.cut_by(Rule::SharedFactor);
        keys[..=index].rotate_right(1);
        let makes = self.any_stranger(places, keys[0], Divisor::new(factor), &mut keys[1..]);
        keys[..=index].rotate_left(1);
        Some(makes)
    }

    /// Tries `key` with each weight that leaves a multiple of `factor`, which divides `multiples`.
    #[inline(always)]
    fn any_stranger(
        &mut self,
        places: Range<usize>,
        key: Divisor,
        factor: Divisor,
        multiples: &mut [Divisor],
    ) -> bool {
        let (sum, lanes) = (sum_of(multiples), self.lanes);
        let times = sum / factor.value;
        self.counters.rows += 2 * places.len() as u64;
        for place in places {
            let (row, rest) = self.row_and_rest(place);
            let (weights, most) = (row.padded(), capped_product(row.end(), times));
            let screen = factor.screen(rest, key.value, most);
            if lanes.any(
                reach(row, rest, key, sum),
                #[inline(always)]
                |at| lanes.passing(&weights[at..], screen),
                #[inline(always)]
                |place| {
                    let left = rest.wrapping_sub(term(weights[place], key.value));
                    factor.quotient(left) <= most && self.row_makes(row, multiples, left)
                },
            ) {
                return true;
            }
        }
        false
    }
}
