//! Searches the weight table for weights that make the target.
//!
//! The *owner* is the key with the largest weight, which is the end of a row. What its term leaves of
//! the target is the *rest*, which the other keys must make.
//!
//! `row` does that for one row, and is the plain form. `blocks` takes many rows at once. `factor` and
//! `own_step` are short cuts that the keys may allow. `span` serves many targets at once.
//!
//! True weights make no sum above the target. So where a product may overflow, a bound saturates and
//! a candidate wraps: that can only let a state pass.

mod blocks;
mod factor;
mod own_step;
mod row;
pub(super) mod span;

use std::ops::Range;

use self::own_step::OwnStepScan;
use self::row::any_key;
use super::lanes::{Divisor, Lanes, Weight, capped_product};
use super::question::{KeySet, MOST_KEYS, Question};
use super::tables::level::{Level, Row};
use super::tables::shelf::{Shelf, least_paired};
use super::tables::weights::{Rows, WeightTable};
use crate::graph::walk::{Counters, Rules};

/// Fewer rows than this are scanned one by one.
const FEWEST_FOR_BLOCKS: usize = 4;

/// How many rows the newest key can own, if `table` covers `question`.
#[inline(always)]
pub(super) fn size<W: Weight>(table: &WeightTable<W>, question: &Question) -> Option<usize> {
    Some(owned_by(0, question, table.rows(question.steps.into(), question.least)?).1.len())
}

/// Whether there are weights of which one of `owners` has the largest, if `table` covers `question`.
pub(super) fn has_weights<W: Weight>(
    lanes: impl Lanes<W>,
    table: &WeightTable<W>,
    question: &Question,
    owners: KeySet,
    rules: Rules,
    counters: &mut Counters,
) -> Option<bool> {
    let (steps, keys, target) = (u32::from(question.steps), question.keys(), question.target);
    let rows = table.rows(steps, question.least)?;
    let others = &mut [Divisor::default(); MOST_KEYS][..keys.len() - 1];
    for owner in (0..keys.len()).filter(|owner| owners >> owner & 1 != 0) {
        let (shelf, places) = owned_by(owner, question, rows);
        if places.is_empty() {
            continue;
        }
        for (place, other) in others.iter_mut().enumerate() {
            let key = keys[place + usize::from(place >= owner)];
            if other.value != key {
                *other = Divisor::new(key);
            }
        }
        let makes = match OwnStepScan::new(lanes, table, question, owner, others) {
            Some(scan) => scan.any_row(counters),
            None => Scan {
                lanes,
                level: &rows.level,
                shelf,
                target,
                owner: keys[owner],
                rules,
                counters,
            }
            .any_row(places, others),
        };
        if makes {
            return Some(true);
        }
    }
    Some(false)
}

/// The rows whose ends can be the weight of `owner`.
#[inline(always)]
fn owned_by<'a, W: Weight>(
    owner: usize,
    question: &Question,
    rows: &'a Rows<W>,
) -> (&'a Shelf<W>, Range<usize>) {
    let spare = question.spare_steps(owner);
    let shelf = if spare > 0 { &rows.with_spare_step } else { &rows.all };
    let most = 1 << question.steps >> spare;
    if most < question.least {
        return (shelf, 0..0);
    }
    (shelf, shelf.ends.places(question.least, most.min(question.target / question.keys[owner])))
}

/// A candidate's term.
#[inline(always)]
fn term<W: Weight>(weight: W, key: u64) -> u64 {
    weight.into().wrapping_mul(key)
}

/// A scan of one shelf for one owner, whose terms do not exceed the target.
struct Scan<'a, W, L> {
    lanes: L,
    level: &'a Level<W>,
    shelf: &'a Shelf<W>,
    target: u64,
    owner: u64,
    rules: Rules,
    counters: &'a mut Counters,
}

impl<'a, W: Weight, L: Lanes<W>> Scan<'a, W, L> {
    /// Whether a row among `places` makes its rest from `keys`, which descend. If so, they may be left
    /// in another order.
    #[inline(always)]
    fn any_row(&mut self, mut places: Range<usize>, keys: &mut [Divisor]) -> bool {
        self.lanes.enable(
            #[inline(always)]
            || {
                if let [key] = *keys {
                    return self.any_multiple(places, key, 1, |_, row, rest| {
                        row.contains(key.quotient(rest))
                    });
                }
                if let Some(makes) = self.by_shared_factor(places.clone(), keys) {
                    return makes;
                }
                // The largest term is the mean or more. Once that takes a weight that is paired, it does so
                // in all the rows before, whose ends are less and whose rests are greater.
                let reach = capped_product(keys[0].value, keys.len() as u64);
                while let Some(last) = places.clone().next_back() {
                    let (row, rest) = self.row_and_rest(last);
                    if places.len() >= FEWEST_FOR_BLOCKS
                        && rest >= capped_product(reach, least_paired(row.end()))
                    {
                        return any_key(
                            keys,
                            #[inline(always)]
                            |key, others| self.any_pair(&places, key, others),
                        );
                    }
                    if self.row_makes(row, keys, rest) {
                        return true;
                    }
                    places.end = last;
                }
                false
            },
        )
    }

    #[inline(always)]
    fn row_and_rest(&self, place: usize) -> (Row<'a, W>, u64) {
        let row = self.level.row(self.shelf.rows[place]);
        (row, self.target - row.end() * self.owner)
    }

    /// Whether a row `makes` its rest. Only those are asked whose rest is a multiple of `divisor`,
    /// and at most `times` the greatest end times that.
    #[inline(always)]
    fn any_multiple(
        &mut self,
        places: Range<usize>,
        divisor: Divisor,
        times: u64,
        mut makes: impl FnMut(&mut Self, Row<'a, W>, u64) -> bool,
    ) -> bool {
        self.counters.rows += places.len() as u64 / 16;
        let (lanes, ends) = (self.lanes, &self.shelf.ends);
        let most = capped_product(times, ends.values()[places.end - 1].into());
        let screen = divisor.screen(self.target, self.owner, most);
        lanes.any(
            places,
            #[inline(always)]
            |at| lanes.passing(ends.padded_from(at), screen),
            #[inline(always)]
            |place| {
                let (row, rest) = self.row_and_rest(place);
                divisor.divides(rest) && makes(self, row, rest)
            },
        )
    }
}
